"""Bars placed by rule: in sill and bond beams, round corners, up grouted columns and across butt joints."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise, product

from fiada.core.model.bars import Bar, BarRole, Path3
from fiada.core.model.evidence import Finding
from fiada.core.model.geometry import Point
from fiada.core.model.plan import Storey, Wall
from fiada.core.modulation.columns import Column, Grouting, nearest
from fiada.core.modulation.footprints import AT_END_MM, IN_LINE_FROM, cosine
from fiada.core.modulation.junctions import Butt, Meetings
from fiada.core.modulation.measures import COURSE_MM, HALF_JOINT_MM, Span, mm, overlap
from fiada.core.modulation.slab_edges import ROOF_USES, panels_beside, under_floor
from fiada.core.modulation.troughs import SILL_BEARING_MM, Trough
from fiada.core.modulation.walls import Masonry, sill_course

LAP_DIAMETERS = 50
LONGEST_BAR_MM = 12_000
LONGEST_UPRIGHT_MM = 6_000
SILL_BAR_MM = 8.0
TIE_BAR_MM = 6.3
TIE_LEG_MM = 120
TIE_COURSES = 2
IN_SLAB_MM = 50  # how far a vertical bar enters a slab before it bends
SHORTEST_LEG_MM = 100
COVER_MM = 30
END_CLEAR_MM = 50  # from the end of a bar to the end of its channel
# Above the bed of a channel course, so that bars which cross or lap pass one another.
SILL_BAR_UP_MM = 70
CORNER_BAR_UP_MM = 110
BOND_BAR_UP_MM = (130, 145)  # in walls along x, and along y
ASIDE_MM = 20  # horizontal bars pass beside the vertical ones


def lap_mm(diameter_mm: float) -> int:
    return 10 * math.ceil(LAP_DIAMETERS * diameter_mm / 10)


def _lapped(span: Span, longest_mm: int, diameter_mm: float) -> Iterator[Span]:
    lap = lap_mm(diameter_mm)
    count = max(math.ceil((span[1] - span[0] - lap) / (longest_mm - lap)), 1)
    starts = [span[0] + (span[1] - span[0] - lap) * index // count for index in range(count + 1)]
    return ((low, high + lap) for low, high in pairwise(starts))


def _bar(wall: Wall, role: BarRole, diameter_mm: float, *points: tuple[Point, float]) -> Bar:
    """Each point is a place in plan and a height in mm above the wall's base."""
    return Bar(host=wall.id, role=role, diameter_mm=diameter_mm, first=_path(wall, *points))


def _path(wall: Wall, *points: tuple[Point, float]) -> Path3:
    return tuple((x, y, wall.base_m + up_mm / 1000) for (x, y), up_mm in points)


def _along(wall: Wall, role: BarRole, diameter_mm: float, span: Span, up_mm: int) -> Iterator[Bar]:
    if span[1] - span[0] >= 2 * SHORTEST_LEG_MM:
        for piece in _lapped(span, LONGEST_BAR_MM, diameter_mm):
            yield _bar(wall, role, diameter_mm, *((wall.point_at(at / 1000, ASIDE_MM / 1000), up_mm) for at in piece))


def _inside(span: Span) -> Span:
    """Clear of the shell of a wall that crosses at the end, and covered at a free one."""
    return span[0] + END_CLEAR_MM, span[1] - END_CLEAR_MM


def trough_bars(masonry: Masonry, troughs: Sequence[Trough], diameter_mm: float) -> Iterator[Bar]:
    wall = masonry.wall
    along_y = abs(wall.direction[1]) > abs(wall.direction[0])
    sills = [(sill_course(opening) - 1, void) for opening, void in zip(wall.openings, masonry.strip.voids, strict=True)]
    for kind, course, span in troughs:
        low, high = _inside(span)
        if kind == "bond_beam" and course == masonry.bond_course:
            yield from _along(wall, kind, diameter_mm, (low, high), COURSE_MM * course + BOND_BAR_UP_MM[along_y])
        elif kind == "sill" and (over := [void for at, void in sills if at == course and overlap(void, span) > 0]):
            reach = max(low, over[0][0] - SILL_BEARING_MM), min(high, over[-1][1] + SILL_BEARING_MM)
            yield from _along(wall, kind, SILL_BAR_MM, reach, COURSE_MM * course + SILL_BAR_UP_MM)


def partition_lintel_bars(masonry: Masonry, troughs: Sequence[Trough]) -> Iterator[Bar]:
    for kind, course, span in troughs:
        if kind == "lintel":
            yield from _along(masonry.wall, kind, SILL_BAR_MM, _inside(span), COURSE_MM * course + SILL_BAR_UP_MM)


def _legs(masonry: Masonry, troughs: Sequence[Trough], at: Point, lap: int) -> list[Point]:
    """Where the legs of corner bars may end in a wall's bond beam."""
    here = mm(masonry.wall.offset_of(at))
    beams = [t.span for t in troughs if t.kind == "bond_beam" and t.course == masonry.bond_course]
    spans = [_inside(span) for span in beams if overlap(span, (here, here)) >= -AT_END_MM]
    legs = [leg for low, high in spans for leg in (max(min(high - here, lap), 0), min(max(low - here, -lap), 0))]
    return [masonry.wall.point_at((here + leg) / 1000) for leg in legs if abs(leg) >= SHORTEST_LEG_MM]


def _meeting_points(meetings: Meetings, storey: Storey) -> Iterator[tuple[Point, tuple[int, int]]]:
    yield from meetings.nodes
    for butt in meetings.butts:
        ids = {meetings.walls[butt.stops].id, meetings.walls[butt.goes_on].id}
        yield from (
            (j.at, (butt.stops, butt.goes_on)) for j in storey.junctions if ids <= set(j.walls) and not j.bonded
        )


def _step_mm(a: Masonry, b: Masonry) -> int:
    return abs(mm(a.wall.base_m - b.wall.base_m) + COURSE_MM * (a.bond_course - b.bond_course))


def bond_beams_apart(meetings: Meetings, storey: Storey, walls: Sequence[Masonry]) -> Iterator[Finding]:
    """Where both walls reach the slab, a drafter expects the lap bar that `corner_bars` cannot place."""
    for at, pair in _meeting_points(meetings, storey):
        host, other = (walls[index] for index in pair)
        if (
            all(one.wall.top == "slab" and one.bond_course >= 0 for one in (host, other))
            and _step_mm(host, other) > ASIDE_MM
        ):
            yield Finding("bond-beams-apart", "info", {"other": other.wall.id}, host.wall.sources, host.wall.id, at)


def corner_bars(
    meetings: Meetings,
    storey: Storey,
    walls: Sequence[Masonry],
    troughs: Sequence[Sequence[Trough]],
    diameter_mm: float,
) -> Iterator[Bar]:
    """A lap bar where two bond beams in one course meet, and two at a T. At an X both beams' bars run through."""
    for at, pair in _meeting_points(meetings, storey):
        host, other = (walls[index] for index in pair)
        firsts, seconds = (_legs(walls[index], troughs[index], at, lap_mm(diameter_mm)) for index in pair)
        if _step_mm(host, other) <= ASIDE_MM and min(len(firsts), len(seconds)) == 1:
            up_mm = COURSE_MM * host.bond_course + CORNER_BAR_UP_MM
            in_line = abs(cosine(host.wall, other.wall)) > IN_LINE_FROM
            for a, b in product(firsts, seconds):
                path = (a, b) if in_line else (a, at, b)
                yield _bar(host.wall, "bond_beam", diameter_mm, *((point, up_mm) for point in path))


def _stand(meetings: Meetings, groutings: Sequence[Grouting], index: int, column: Column) -> Point | None:
    """Where a column's bar stands. A junction has one bar, given to the wall whose column is taller."""
    wall = meetings.walls[index]
    x, y = wall.point_at(column.middle_mm / 1000)
    if column.node is None:
        return x, y
    node = meetings.nodes[column.node]
    other = sum(node.walls) - index
    theirs = next((c for c in groutings[other].columns if c.node == column.node), None)
    if theirs is None:
        return x, y
    if (theirs.courses + meetings.lifts[other], -other) > (column.courses + meetings.lifts[index], -index):
        return None
    their_x, their_y = meetings.walls[other].point_at(theirs.middle_mm / 1000)
    return x + their_x - node.at[0], y + their_y - node.at[1]


def _feet_m(columns: Sequence[Column], length_mm: int) -> Iterator[float]:
    """How far along the wall each bar is bent: towards its middle, or away if that clears a neighbour."""
    for column in columns:
        at, full = column.middle_mm, lap_mm(column.bar_mm) - IN_SLAB_MM
        way = 1 if 2 * at <= length_mm else -1
        rooms = {1: length_mm - at - COVER_MM, -1: at - COVER_MM}
        gaps = {s: min((d for c in columns if (d := s * (c.middle_mm - at)) > 0), default=math.inf) for s in rooms}
        if gaps[way] < full <= rooms[-way] and gaps[-way] > 2 * full:
            way = -way
        yield way * min(full, max(rooms[way], SHORTEST_LEG_MM) // 10 * 10) / 1000


def vertical_bars(meetings: Meetings, storey: Storey, groutings: Sequence[Grouting], index: int) -> Iterator[Bar]:
    """A starter cast in the floor below, and a bar lapped with it that bends into a floor slab above."""
    wall, columns = meetings.walls[index], [column for column in groutings[index].columns if column.bar_mm]
    offsets_m = [column.middle_mm / 1000 for column in columns]
    sides = zip(*(panels_beside(wall, storey, offsets_m, side) for side in (1, -1)), strict=True)
    for column, foot_m, panels in zip(columns, _feet_m(columns, mm(wall.length_m)), sides, strict=True):
        at = _stand(meetings, groutings, index, column)
        if at is None:
            continue
        diameter_mm, lap = column.bar_mm, lap_mm(column.bar_mm)
        foot = at[0] + foot_m * wall.direction[0], at[1] + foot_m * wall.direction[1]
        top_mm = COURSE_MM * column.courses - COVER_MM
        yield _bar(wall, "vertical", diameter_mm, (foot, -IN_SLAB_MM), (at, -IN_SLAB_MM), (at, min(lap, top_mm)))
        uses = [panel.use for panel in panels if panel]
        floor = not wall.top_profile and (
            any(use not in ROOF_USES for use in uses) if uses else under_floor(wall, storey)
        )
        top_mm = mm(wall.height_m) + IN_SLAB_MM if floor else top_mm
        for low, high in _lapped((0, top_mm), LONGEST_UPRIGHT_MM, diameter_mm) if top_mm > lap else ():
            bend = [(foot, high)] if floor and high == top_mm else []
            yield _bar(wall, "vertical", diameter_mm, (at, low), (at, high), *bend)


def butt_ties(meetings: Meetings, groutings: Sequence[Grouting], butt: Butt) -> Iterator[Bar]:
    """Staples in every other bed joint, from the last grouted cell of one wall to the nearest of the other."""
    wall, other = meetings.walls[butt.stops], meetings.walls[butt.goes_on]
    theirs = _column_by(meetings, groutings, butt.goes_on, sum(butt.face) // 2)
    for end in butt.gap:
        mine = _column_by(meetings, groutings, butt.stops, end)
        if mine is None or theirs is None:
            continue
        a, b = wall.point_at(mine.middle_mm / 1000), other.point_at(theirs.middle_mm / 1000)
        rise_mm = mm(other.base_m - wall.base_m)
        top_mm = min(COURSE_MM * mine.courses, COURSE_MM * theirs.courses + rise_mm)
        beds = range(COURSE_MM + HALF_JOINT_MM, top_mm, TIE_COURSES * COURSE_MM)
        paths = [
            _path(wall, (a, up - TIE_LEG_MM), (a, up), (b, up), (b, up - TIE_LEG_MM))
            for up in beds
            if up - TIE_LEG_MM > rise_mm
        ]
        if paths:
            yield Bar(
                host=wall.id,
                role="tie",
                diameter_mm=TIE_BAR_MM,
                count=len(paths),
                spacing_m=TIE_COURSES * COURSE_MM / 1000,
                first=paths[0],
                last=paths[-1] if len(paths) > 1 else None,
            )


def _column_by(meetings: Meetings, groutings: Sequence[Grouting], index: int, at_mm: int) -> Column | None:
    """The nearest column in the pier at a place, if there is one."""
    piers = [pier for pier in meetings.strips[index].piers if pier[0] - ASIDE_MM <= at_mm <= pier[1] + ASIDE_MM]
    return nearest(groutings[index].columns, at_mm, piers[0]) if piers else None
