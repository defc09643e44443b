"""Choose the moves, lay the result, and choose again without whatever came out cut or stacked."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache

from fiada.core.model.plan import Storey, Wall
from fiada.core.modulation.jambs import eased
from fiada.core.modulation.junctions import find_meetings
from fiada.core.modulation.measures import mm
from fiada.core.modulation.remarks import stacked_joints_mm
from fiada.core.modulation.rules import Rules
from fiada.core.modulation.snap.choosing import Ban, find_places, least_shifts
from fiada.core.modulation.snap.following import Shifts, followed
from fiada.core.modulation.snap.layout import CUT_BLOCK, STACKED_JOINT, Layout, runs_along
from fiada.core.modulation.snap.report import jamb_moves_m
from fiada.core.modulation.walls import lay_walls

MOST_ROUNDS = 8
BLAMED_WITHIN_MM = 400  # a fault is put down to the piers this near to it


@lru_cache(maxsize=32)
def _faults(storey: Storey, rules: Rules) -> list[tuple[Wall, float, float]]:
    """Each cut block and stacked joint: its wall, its offset in mm and its penalty."""
    found = []
    for masonry in lay_walls(find_meetings(storey, rules)):
        cuts = [sum(unit.span) / 2 for course in masonry.courses for unit in course.units if unit.cut]
        found += [(masonry.wall, at, CUT_BLOCK) for at in cuts]
        found += [(masonry.wall, at, STACKED_JOINT) for at, _ in stacked_joints_mm(masonry)]
    return found


def _bans(shifts: Shifts, faults: Sequence[tuple[Wall, float, float]]) -> Iterator[Ban]:
    layout, by_mover = shifts
    for wall, offset_mm, penalty in faults:
        if runs_along(wall, layout.axis):
            at = mm(wall.start[layout.axis]) + offset_mm
            stops = sorted((stop.at + by_mover[stop.mover], stop.mover) for stop in layout.stops[wall.id].values())
            near = [stop for stop in stops if abs(stop[0] - at) <= BLAMED_WITHIN_MM]
            near += [stop for stop in stops if stop[0] < at - BLAMED_WITHIN_MM][-1:]
            near += [stop for stop in stops if stop[0] > at + BLAMED_WITHIN_MM][:1]
            yield Ban(tuple(sorted({(mover, by_mover[mover]) for _, mover in near})), penalty)


def _mended(drawn: Storey, moved: Storey, rules: Rules) -> Storey:
    """A wall that is still at fault has its jambs eased as in `keep` mode, if that helps and is within their limit."""
    faults = _faults(moved, rules)
    if not faults:
        return moved
    meetings, faulty, walls = find_meetings(moved, rules), {wall.id for wall, _, _ in faults}, {}
    for old, wall, strip in zip(drawn.bearing_walls, meetings.walls, meetings.strips, strict=True):
        new = eased(wall, strip, rules) if wall.id in faulty else wall
        if all(mm(move_m) <= mm(rules.opening_move_cm / 100) for move_m in jamb_moves_m(old, new)):
            walls[wall.id] = new
    mended = replace(moved, walls=tuple(walls.get(wall.id, wall) for wall in moved.walls))
    return min(moved, mended, key=lambda storey: sum(penalty for _, _, penalty in _faults(storey, rules)))


def snapped(storeys: Sequence[Storey], rules: Rules) -> list[Storey]:
    """The storeys, whose openings are masonry openings already, with the fewest faults that the limits allow."""
    meetings = [find_meetings(storey, rules) for storey in storeys]
    layouts = [Layout(axis, storeys, meetings, rules) for axis in (0, 1)]
    places = [find_places(layout.movers, layout.links) for layout in layouts]
    bans: list[dict[Ban, None]] = [{}, {}]
    shifts = [Shifts(layout, {}) for layout in layouts]
    tried: list[tuple[float, list[Storey]]] = []
    stale = [0, 1]
    while stale and len(tried) < MOST_ROUNDS:
        for axis in stale:
            layout = layouts[axis]
            shifts[axis] = Shifts(layout, least_shifts(layout.movers, places[axis], layout.links, bans[axis])[1])
        moved = [followed(index, storey, meetings[index].strips, shifts) for index, storey in enumerate(storeys)]
        faults = [fault for storey in moved for fault in _faults(storey, rules)]
        tried.append((sum(penalty for _, _, penalty in faults), moved))
        counts = [len(own) for own in bans]
        for own, along in zip(bans, shifts, strict=True):
            own.update(dict.fromkeys(_bans(along, faults)))
        stale = [axis for axis in (0, 1) if len(bans[axis]) > counts[axis]]
    _, best = min(tried, key=lambda attempt: attempt[0])
    return [_mended(drawn, moved, rules) for drawn, moved in zip(storeys, best, strict=True)]
