"""The bars of a concrete beam. Levels are from the top of the slab."""

import math
from collections.abc import Iterator

from fiada.core.model.bars import Bar, Path3
from fiada.core.slabs.beam_steel import CLOSEST_STIRRUPS_CM, BeamSteel
from fiada.core.slabs.floor import BeamLine, SlabRules
from fiada.core.standards.nbr6118.materials import anchorage_m

PAST_NODE_M = 0.04  # into the far half of the wall or beam that holds the end
STIRRUP_TAIL_M = 0.07


def beam_bars(host: str, beam: BeamLine, design: BeamSteel, rules: SlabRules) -> Iterator[Bar]:
    def path(*corners: tuple[float, float, float]) -> Path3:
        return tuple((*beam.point_at(offset, left), z) for offset, left, z in corners)

    cover = rules.beam_cover_m
    start, end = -PAST_NODE_M, round(beam.length_m, 2) + PAST_NODE_M
    for chord, face, inwards in ((design.bottom, -beam.depth_m, 1), (design.top, 0.0, -1)):
        inset = cover + (design.stirrup_mm + chord.diameter_mm / 2) / 1000
        z = face + inwards * inset
        hook = math.floor(100 * min(anchorage_m(rules.concrete, chord.diameter_mm), beam.depth_m - 2 * inset)) / 100
        tip = z + inwards * hook
        first, last = (
            path((start, left, tip), (start, left, z), (end, left, z), (end, left, tip))
            for left in (inset - beam.width_m / 2, beam.width_m / 2 - inset)
        )
        yield Bar(host=host, role="beam", diameter_mm=chord.diameter_mm, count=chord.count, first=first, last=last)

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
