"""What may move along one axis of the plan, and what ties those things together. Lengths are in mm.

Walls drawn on one line move as one, on whatever storey. Ends and jambs move along their walls.
"""

import math
from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import cache, partial
from itertools import combinations, pairwise, product
from typing import NamedTuple

import shapely

from fiada.core.model.geometry import Point, Segment
from fiada.core.model.plan import Opening, Storey, Wall
from fiada.core.modulation import costs
from fiada.core.modulation.jambs import pier_faults
from fiada.core.modulation.junctions import LEAST_BAY_MM, Meetings
from fiada.core.modulation.measures import (
    HALF_JOINT_MM,
    JOINT_MM,
    JOINT_PLAY_MM,
    ROUNDING_MM,
    STEP_MM,
    Span,
    mm,
    overlap,
    steps,
    without,
)
from fiada.core.modulation.rules import Rules
from fiada.core.modulation.snap.choosing import NEVER, Link, Mover
from fiada.core.modulation.strips import Bay, Strip

WALL_WEIGHT = 10  # a wall that moves 1 cm costs as much as a jamb that moves 10
# In the same measure. Each outweighs any likely movement.
NARROWED_WINDOW = 1e5
STRETCHED_JOINTS = 2e5
STACKED_JOINT = 1e6
CUT_BLOCK = 1e7

STACKING_SLACK_MM = 20
HELD_WITHIN_M = 0.15  # a beam or a column this near to a wall's end must keep its place against it
SAME_LINE_BELOW_MM = 100  # lines nearer than this may come to lie on one
DOOR_SPARE_MM = 190  # what a partition keeps beside its doors, for the walls at its ends


class Stop(NamedTuple):
    """A place along a wall where blocks must end."""

    at: int  # as a coordinate
    mover: int


def runs_along(line: Segment, axis: int) -> bool:
    return line.start[1 - axis] == line.end[1 - axis]


def is_skewed(line: Segment) -> bool:
    return not (runs_along(line, 0) or runs_along(line, 1))


def _extent(line: Segment, axis: int) -> Span:
    low, high = sorted((mm(line.start[axis]), mm(line.end[axis])))
    return low, high


def _partners(storey: Storey, meetings: Meetings, wall: Wall) -> list[Wall]:
    pairs = [(meetings.walls[butt.stops].id, meetings.walls[butt.goes_on].id) for butt in meetings.butts]
    ids = {id for group in (*pairs, *(j.walls for j in storey.junctions)) if wall.id in group for id in group}
    return [other for other in meetings.walls if other.id in ids and other is not wall]


def _no_less(least: int, change: int) -> bool:
    return change >= least


def _pitch_mm(strip: Strip) -> int:
    return STEP_MM * math.gcd(*strip.family.plain)


def _slack_mm(length: int, pitch: int) -> int:
    return abs((length + pitch // 2) % pitch - pitch // 2)


def _on_module(length: int, pitch: int, change: int) -> bool:
    return _slack_mm(length + change, pitch) <= ROUNDING_MM


class Layout:
    def __init__(self, axis: int, storeys: Sequence[Storey], meetings: Sequence[Meetings], rules: Rules) -> None:
        self.axis = axis
        self.wall_limit, self.jamb_limit = mm(rules.wall_move_cm / 100), mm(rules.opening_move_cm / 100)
        self.movers: list[Mover] = []
        self.links: list[Link] = []
        self.lines: list[set[Stop]] = [set() for _ in storeys]  # what the rest of each storey follows
        self.stops: dict[str, dict[int, Stop]] = {}  # by wall, then by the place on its strip
        self.free_ends: dict[tuple[str, Point], int] = {}
        self._numbers: dict[Hashable, int] = {}
        self._linked: set[Hashable] = set()
        self._line_of: dict[str, int] = {}
        for index, storey in enumerate(storeys):
            self._add_lines(index, storey, meetings[index])
        for index, storey in enumerate(storeys):
            for wall, strip in zip(meetings[index].walls, meetings[index].strips, strict=True):
                if runs_along(wall, axis):
                    self._add_wall(index, storey, wall, strip, _partners(storey, meetings[index], wall))
        for index, (lower, upper) in enumerate(pairwise(storeys)):
            self._keep_stacked(index, lower, upper)
        for index, storey in enumerate(storeys):
            self._keep_apart(index, storey)

    def _mover(self, key: Hashable, datum: int, limit: int, weight: int) -> int:
        number = self._numbers.setdefault(key, len(self.movers))
        if number == len(self.movers):
            self.movers.append(Mover(datum, limit, 0))
        known = self.movers[number]
        self.movers[number] = known._replace(limit=min(known.limit, limit), weight=known.weight + weight)
        return number

    def _link(self, low: int, high: int, holds: Callable[[int], bool], penalty: float = NEVER, grid: int = 0) -> None:
        if low != high:
            self.links.append(Link(low, high, cache(holds), penalty, grid))

    def _across(self, storey: Storey) -> list[Wall]:
        return [wall for wall in storey.bearing_walls if runs_along(wall, 1 - self.axis)]

    def _add_lines(self, index: int, storey: Storey, meetings: Meetings) -> None:
        """A skewed wall stays as drawn, and so holds the walls that it meets."""
        for wall in self._across(storey):
            at, half = mm(wall.start[self.axis]), mm(wall.thickness_m) // 2 + HALF_JOINT_MM
            limit = 0 if any(map(is_skewed, _partners(storey, meetings, wall))) else self.wall_limit
            self._line_of[wall.id] = self._mover(("line", at, half), at + half, limit, WALL_WEIGHT)
            self.lines[index].add(Stop(at, self._line_of[wall.id]))

    def _end(self, index: int, storey: Storey, wall: Wall, at: int, partners: Sequence[Wall]) -> int:
        """The mover of a bay's end: the wall that crosses there, or else the end itself."""
        axis = self.axis
        place = wall.point_at(at / 1000 - wall.start[axis])
        near = [o for o in partners if o.axis.distance(shapely.Point(place)) <= o.thickness_m + wall.thickness_m]
        if faces := [
            (abs(abs(mm(other.start[axis]) - at) - mm(other.thickness_m) // 2 - HALF_JOINT_MM), self._line_of[other.id])
            for other in near
            if runs_along(other, 1 - axis) and abs(mm(other.start[axis]) - at) <= mm(other.thickness_m) // 2 + JOINT_MM
        ]:
            return min(faces)[1]
        end = min(wall.start, wall.end, key=lambda point: math.dist(point, place))
        node = mm(end[axis])
        if any(map(is_skewed, near)) or abs(node - at) > JOINT_MM:
            return self._mover(("fixed", wall.id, at), at, 0, 0)
        held = [*(beam.axis for beam in storey.beams), *(column.outline for column in storey.columns)]
        if any(shape.distance(shapely.Point(end)) <= HELD_WITHIN_M for shape in held):
            mover = self._mover(("held", node, at), at, self.wall_limit, WALL_WEIGHT)
            self.lines[index].add(Stop(node, mover))
            return mover
        # Two walls end to end share the end, and so do like walls one over another.
        joined = any(math.dist(end, point) < 0.002 for other in near for point in (other.start, other.end))
        key = "end", mm(wall.start[1 - axis]), node, None if joined else at
        self.free_ends[wall.id, end] = self._mover(key, at, self.wall_limit, WALL_WEIGHT)
        return self.free_ends[wall.id, end]

    def _add_wall(self, index: int, storey: Storey, wall: Wall, strip: Strip, partners: Sequence[Wall]) -> None:
        start, side = mm(wall.start[self.axis]), mm(wall.start[1 - self.axis])
        stops = self.stops[wall.id] = {}
        for low, high in strip.controls:
            mover = self._mover(("control", side, start + low), start + low, self.jamb_limit, 1)
            stops |= {low: Stop(start + low, mover), high: Stop(start + high, mover)}
        for at in sorted({*strip.span, *(at for bay in strip.bays for at in bay.span)} - set(stops)):
            stops[at] = Stop(start + at, self._end(index, storey, wall, start + at, partners))
        ends = dict(stops)
        for bay in strip.bays:
            # Like bays one over another keep their openings in line.
            like = side, strip.family, tuple(start + at for span in (bay.span, *bay.voids) for at in span)
            for at in (at for void in bay.voids for at in void if at not in ends):
                stops[at] = Stop(start + at, self._mover((like, start + at), start + at, self.jamb_limit, 1))
            for pier in {bay.span, *without(bay.span, bay.voids)}:
                self._close(strip, bay, pier, stops[pier[0]], stops[pier[1]])
        for opening, void in zip(wall.openings, strip.voids, strict=True):
            for at in void:  # one that lies in a junction goes with it
                stops.setdefault(at, Stop(start + at, ends[min(ends, key=lambda end: abs(end - at))].mover))
            self._keep_open(opening, strip, stops[void[0]], stops[void[1]])
        for at in (at for span in (*strip.controls, *strip.voids) for at in span) if strip.controls else ():
            if at not in ends or any(at in gap for gap in strip.controls):
                self.movers[stops[at].mover] = self.movers[stops[at].mover]._replace(astray=JOINT_MM)

    def _keep_open(self, opening: Opening, strip: Strip, low: Stop, high: Stop) -> None:
        """An opening comes onto the module too. A window may lose a step if nothing else will do; a door, nothing."""
        if low.mover == high.mover or (low, high, opening.kind) in self._linked:
            return
        self._linked.add((low, high, opening.kind))
        pitch, penalty = _pitch_mm(strip), NARROWED_WINDOW if opening.kind == "window" else NEVER
        self.links.append(Link(low.mover, high.mover, partial(_no_less, 0), penalty, pairs=True))
        self._link(low.mover, high.mover, partial(_no_less, -STEP_MM))
        self._link(low.mover, high.mover, partial(_on_module, high.at - low.at, pitch), STRETCHED_JOINTS, pitch)

    def _close(self, strip: Strip, bay: Bay, pier: Span, low: Stop, high: Stop) -> None:
        """A pier, or a bay over its openings, must be a length that the units make."""
        family, length = strip.family, high.at - low.at
        if (low, high, family) in self._linked:
            return
        self._linked.add((low, high, family))
        pitch, half = _pitch_mm(strip), STEP_MM * family.half_size

        def within_play(change: int) -> bool:
            joints = steps(length + change) // family.whole.size
            return _slack_mm(length + change, pitch) <= ROUNDING_MM + JOINT_PLAY_MM * joints

        @cache
        def faults(size: int) -> float:
            ample = size >= family.whole.size + family.half_size
            return 0 if ample or size < 0 or STEP_MM * size % pitch else pier_faults(strip, bay, pier, size)

        backed = any(at == end and butts for at, end, butts in zip(pier, bay.span, bay.butts, strict=True))
        least = LEAST_BAY_MM if pier == bay.span else 0 if backed else half
        cut = costs.CUT // costs.STACKED
        link = partial(self._link, low.mover, high.mover)
        link(partial(_no_less, min(least - length, 0)))
        link(partial(_on_module, length, pitch), STRETCHED_JOINTS, pitch)
        link(lambda change: within_play(change) and faults(steps(length + change)) < cut, CUT_BLOCK)
        link(lambda change: not faults(steps(length + change)), STACKED_JOINT)

    def _together(self, a: Wall, b: Wall, within: int) -> bool:
        beside = overlap(_extent(a, 1 - self.axis), _extent(b, 1 - self.axis)) > 0
        return beside and abs(mm(a.start[self.axis] - b.start[self.axis])) <= within

    def _keep_stacked(self, index: int, lower: Storey, upper: Storey) -> None:
        """A wall gets no further off the one below than it was drawn, or than flush with one of its faces."""
        for below, above in product(self._across(lower), self._across(upper)):
            if self._together(below, above, mm(max(below.finished_m, above.finished_m)) // 2 + STACKING_SLACK_MM):
                off = mm(above.start[self.axis]) - mm(below.start[self.axis])
                flush = abs(mm(above.thickness_m - below.thickness_m)) // 2
                holds = partial(_stays_within, off, max(abs(off), flush))
                # Half steps let a storey of thin walls stay centred on one of thick walls.
                grid = STEP_MM // 2 if flush else 3 * STEP_MM
                self._link(self._line_of[below.id], self._line_of[above.id], holds, NEVER, grid)
        for beam, above in product(lower.beams, self._across(upper)):
            if beam.axis.buffer(beam.width_m, cap_style="flat").intersection(above.axis).length > 3 * beam.width_m:
                self.lines[index].add(Stop(mm(above.start[self.axis]), self._line_of[above.id]))

    def _keep_apart(self, index: int, storey: Storey) -> None:
        """Lines keep their order, walls side by side their joint, and partitions the room for their doors."""
        lines = sorted(self.lines[index])
        for low, high in pairwise(lines):
            if apart := high.at - low.at:
                self._link(low.mover, high.mover, partial(_no_less, STEP_MM * (apart >= SAME_LINE_BELOW_MM) - apart))
            else:
                self._link(low.mover, high.mover, lambda change: change == 0)
        for a, b in combinations(sorted(self._across(storey), key=lambda wall: wall.start[self.axis]), 2):
            least = mm(a.thickness_m + b.thickness_m) // 2 + JOINT_MM
            if self._together(a, b, least + 2 * self.wall_limit):
                spare = max(mm(b.start[self.axis] - a.start[self.axis]) - least, 0)
                self._link(self._line_of[a.id], self._line_of[b.id], partial(_no_less, -spare))
        for wall in storey.walls:
            if wall.role == "partition" and wall.openings and not runs_along(wall, 1 - self.axis):
                spare = max(mm(wall.length_m - sum(o.width_m for o in wall.openings)) - DOOR_SPARE_MM, 0)
                for low, high in combinations(_spanning(lines, _extent(wall, self.axis)), 2):
                    self._link(low.mover, high.mover, partial(_no_less, -spare))


def _stays_within(off: int, most: int, change: int) -> bool:
    return abs(off + change) <= most


def _spanning(lines: Sequence[Stop], extent: Span) -> Iterator[Stop]:
    """The lines that cross a stretch, and the next one beyond each of its ends."""
    yield from [line for line in lines if line.at <= extent[0]][-1:]
    yield from (line for line in lines if extent[0] < line.at < extent[1])
    yield from [line for line in lines if line.at >= extent[1]][:1]
