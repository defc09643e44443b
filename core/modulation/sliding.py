"""A lintel cast with a sliding slab moves with it, so no bar of the masonry may enter that lintel."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import shapely

from fiada.core.model.bars import Bar
from fiada.core.model.masonry import LaidWall, LintelSeat
from fiada.core.model.plan import Wall
from fiada.core.modulation.footprints import footprint
from fiada.core.modulation.measures import Span, mm, overlap
from fiada.core.modulation.steel import COVER_MM, END_CLEAR_MM, SHORTEST_LEG_MM


class _Moving(NamedTuple):
    plan: shapely.Geometry
    soffit_m: float


def clear_of_moving_lintels(
    laid: Sequence[LaidWall], walls: Sequence[Wall], seats: Sequence[LintelSeat]
) -> list[LaidWall]:
    cast = {seat.opening: seat for seat in seats if seat.with_slab}
    lintels = [
        _Moving(footprint(wall, _poured_mm(seat, one)), wall.base_m + hole.head_m)
        for wall, one in zip(walls, laid, strict=True)
        for hole in wall.openings
        if one.sliding_top and (seat := cast.get(hole.id))
    ]
    for lintel in lintels:
        laid = [replace(one, bars=tuple(part for bar in one.bars for part in _stopped(bar, lintel))) for one in laid]
    return list(laid)


def _poured_mm(seat: LintelSeat, laid: LaidWall) -> Span:
    """Its concrete fills whole channels, which run on past the seats."""
    span = mm(seat.start_m), mm(seat.end_m)
    fills = [(mm(fill.offset_m), mm(fill.offset_m + fill.length_m)) for fill in laid.fills if fill.concrete]
    ends = [*span, *(end for fill in fills if overlap(fill, span) > 0 for end in fill)]
    return min(ends), max(ends)


def _stopped(bar: Bar, lintel: _Moving) -> Iterator[Bar]:
    """What is left of a bar: an upright one ends under the seat, and a level one short of the lintel's end."""
    plan = shapely.LineString([point[:2] for point in bar.first]).convex_hull
    x, y, z = bar.first[-1]
    if bar.role == "vertical":
        top_m = lintel.soffit_m - COVER_MM / 1000
        in_floor = z == bar.first[-2][2]  # the tip of its bend is not where it stands
        if in_floor or z <= top_m or not shapely.intersects_xy(lintel.plan, x, y):
            yield bar
        elif top_m - bar.first[-2][2] >= SHORTEST_LEG_MM / 1000:
            yield replace(bar, first=(*bar.first[:-1], (x, y, top_m)))
    elif bar.role != "bond_beam" or z < lintel.soffit_m or not plan.intersects(lintel.plan):
        yield bar
    elif len(bar.first) == 2:  # a corner bar has nothing left to lap with
        for part in shapely.get_parts(plan - lintel.plan.buffer(END_CLEAR_MM / 1000, join_style="mitre")):
            if part.length >= 2 * SHORTEST_LEG_MM / 1000:
                yield replace(bar, first=tuple((x, y, z) for x, y in part.coords))
