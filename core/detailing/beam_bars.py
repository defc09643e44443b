"""The bars of a concrete beam. Levels are from the top of the slab."""

import math
from collections.abc import Iterator

from fiada.core.model.bars import Bar, Path3
from fiada.core.slabs.beam_steel import CLOSEST_STIRRUPS_CM, HAIRPIN_STEP_M, BeamSteel
from fiada.core.slabs.floor import BeamLine, SlabRules
from fiada.core.standards.nbr6118.materials import LAP_FACTOR, anchorage_m

STIRRUP_TAIL_M = 0.07


def beam_bars(host: str, beam: BeamLine, design: BeamSteel, rules: SlabRules) -> Iterator[Bar]:
    def path(*corners: tuple[float, float, float]) -> Path3:
        return tuple((*beam.point_at(offset, left), z) for offset, left, z in corners)

    cover = rules.beam_cover_m
    (near_end, _), (far_end, _) = design.ends
    length_m = round(beam.length_m, 2)
    start, end = -round(near_end.past_m, 2), length_m + round(far_end.past_m, 2)
    for chord, face, inwards in ((design.bottom, -beam.depth_m, 1), (design.top, 0.0, -1)):
        inset = cover + (design.stirrup_mm + chord.diameter_mm / 2) / 1000
        z = face + inwards * inset
        hook = math.floor(100 * min(anchorage_m(rules.concrete, chord.diameter_mm), beam.depth_m - 2 * inset)) / 100
        # The bars of two beams in line each pass the joint by half of a lap.
        half_lap = LAP_FACTOR / 2 * anchorage_m(rules.concrete, chord.diameter_mm, good_bond=inwards > 0)
        sides = []
        for one, hooked_at, joint, outwards in ((near_end, start, 0.0, -1), (far_end, end, length_m, 1)):
            if one.onward_m and (inwards < 0 or one.same_soffit):
                sides.append([(joint + outwards * math.ceil(100 * min(half_lap, one.onward_m)) / 100, z)])
            else:
                sides.append([(hooked_at, z), (hooked_at, z + inwards * hook)])
        first, last = (
            path(*((offset, left, level) for offset, level in (*sides[0][::-1], *sides[1])))
            for left in (inset - beam.width_m / 2, beam.width_m / 2 - inset)
        )
        yield Bar(host=host, role="beam", diameter_mm=chord.diameter_mm, count=chord.count, first=first, last=last)

    for (one, hairpins), bend, inwards in zip(design.ends, (start, end), (1, -1), strict=True):
        if hairpins:
            lap = LAP_FACTOR * anchorage_m(rules.concrete, hairpins.diameter_mm)
            tip = bend + inwards * math.ceil(100 * min((one.seat_m or 0.0) + lap, length_m)) / 100
            inset = cover + (design.stirrup_mm + hairpins.diameter_mm / 2) / 1000
            half, lowest = math.floor(100 * (beam.width_m - 2 * inset)) / 200, inset - beam.depth_m
            first, last = (
                path((tip, -half, z), (bend, -half, z), (bend, half, z), (tip, half, z))
                for z in (lowest + HAIRPIN_STEP_M, lowest + hairpins.count * HAIRPIN_STEP_M)
            )
            yield Bar(
                host=host,
                role="beam",
                diameter_mm=hairpins.diameter_mm,
                count=hairpins.count,
                first=first,
                last=last if hairpins.count > 1 else None,
            )

    side, top, bottom = beam.width_m / 2 - cover, -cover, cover - beam.depth_m
    if skin := design.skin:
        step = (top - bottom) / (skin.count + 1)
        across = side - (design.stirrup_mm + skin.diameter_mm / 2) / 1000
        for left in (-across, across):
            first, last = (path((start, left, z), (end, left, z)) for z in (bottom + step, top - step))
            yield Bar(host=host, role="beam", diameter_mm=skin.diameter_mm, count=skin.count, first=first, last=last)

    tail = STIRRUP_TAIL_M / math.sqrt(2)
    hook_end = (-side + min(tail, 2 * side), top - tail)
    loop = (hook_end, (-side, top), (-side, bottom), (side, bottom), (side, top), (-side, top), hook_end)

    def stirrups(diameter_mm: float, count: int, spacing_m: float, ends: tuple[float, float]) -> Bar:
        first, last = (path(*((offset, left, z) for left, z in loop)) for offset in ends)
        return Bar(
            host=host,
            role="stirrup",
            diameter_mm=diameter_mm,
            grade="CA-60" if diameter_mm == 5 else "CA-50",
            count=count,
            spacing_m=spacing_m,
            first=first,
            last=last,
        )

    count = math.ceil(beam.length_m / design.stirrup_spacing_m - 1e-6) + 1
    yield stirrups(design.stirrup_mm, count, design.stirrup_spacing_m, (0.0, beam.length_m))
    for offset, hangers in design.hangers:
        spacing = CLOSEST_STIRRUPS_CM / 100
        length = spacing * (hangers.count - 1)
        near = max(min(offset - length / 2, beam.length_m - length), 0.0)
        yield stirrups(hangers.diameter_mm, hangers.count, spacing, (near, near + length))
