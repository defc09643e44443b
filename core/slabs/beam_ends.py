"""What holds each end of a beam, and so how far its bars can go into it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import shapely
from shapely import Polygon

from fiada.core.model.geometry import Segment
from fiada.core.model.plan import BEAM_END_COVER_M
from fiada.core.shapes import band, inside, sine, union
from fiada.core.slabs.floor import BeamLine

PAST_END_M = 0.04  # into the far half of the wall or beam that holds the end
USUAL_SEAT_M = 0.11  # which that leaves in a 14 cm wall
TOUCH_M = 0.03
IN_LINE_SINE = 0.05


@dataclass(frozen=True, kw_only=True)
class BeamEnd:
    """By default a free one."""

    force_kn: float = 0.0  # the design shear, which the bottom bars must anchor
    seat_m: float | None = None  # of bar past the face of its support
    past_m: float = PAST_END_M  # of bar past the end of its axis
    onward_m: float = 0.0  # the length of another beam that carries on in line with it
    same_soffit: bool = False  # as that beam's


def beam_end(
    beam: BeamLine,
    side: int,
    force_kn: float,
    *,
    walls: Iterable[tuple[Segment, float]],
    columns: Iterable[Polygon],
    others: Sequence[BeamLine],
) -> BeamEnd:
    """`side` is 0 at the start. `walls` are the stretches that reach the slab, each with its width."""
    tip, far = (beam.start, beam.end)[:: -1 if side else 1]
    inwards = Segment(start=tip, end=far)
    outside = inwards.point_at(-2 * TOUCH_M)
    in_line = [one for one in others if sine(beam, one) < IN_LINE_SINE]
    onward = next((one for one in in_line if shapely.contains_xy(band(one, one.width_m, TOUCH_M), *outside)), None)
    lines = [*walls, *((one, one.width_m) for one in others if one not in in_line)]
    holders = [band(line, width_m, beam.width_m / 2 * (sine(beam, line) >= IN_LINE_SINE)) for line, width_m in lines]
    probe = Segment(start=inwards.point_at(-1.0), end=far)
    under = union(one for one in (*holders, *columns) if one.intersects(probe.axis))
    past_m, seat_m = PAST_END_M, None
    for outer, inner in ((a - 1.0, b - 1.0) for a, b in inside(probe, under)):
        if outer - TOUCH_M <= 0 <= inner + TOUCH_M:
            # Where it only meets the end of a wall, its bars run on into that wall.
            past_m = round(max(min(USUAL_SEAT_M - inner, -outer - BEAM_END_COVER_M), PAST_END_M), 4)
            seat_m = round(inner + min(past_m, -outer), 4)
    if onward is None:
        return BeamEnd(force_kn=force_kn, seat_m=seat_m, past_m=past_m)
    same_soffit = abs(onward.depth_m - beam.depth_m) < 0.005
    if seat_m is None and not same_soffit:  # nothing holds the joint, and the bottom bars cannot lap
        seat_m = PAST_END_M
    return BeamEnd(force_kn=force_kn, seat_m=seat_m, past_m=past_m, onward_m=onward.length_m, same_soffit=same_soffit)
