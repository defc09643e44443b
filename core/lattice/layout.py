"""Lays the ribs of one panel. Here they run along u, and are spaced along v."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from shapely.affinity import translate

from fiada.core.lattice.bay import LIP_M, PARALLEL_M, JoistBay, Support
from fiada.core.lattice.catalogue import Profile
from fiada.core.loads.points import AREA_STEP_M, LINE_STEP_M, PointLoads
from fiada.core.model.geometry import Floats, Segment
from fiada.core.shapes import band, grown, inside, less, union

STRIP_M = 0.30  # the width of solid slab that carries joists cut short by an opening
LONGEST_STRIP_M = 2.5
SQUARE = math.sin(math.radians(5))
SHORTEST_SPAN_M = 0.30
SHORTEST_WALL_M = 0.5  # that gets joists of its own
LOADED_EDGE_KN_M = 1.0
HEAVY_KN_M2 = 4.0
SLACK_M = 0.03


class NoSpanError(Exception):
    """Joists in this direction would leave some of the slab unsupported."""


class Grouping(NamedTuple):
    """How many joists make one rib."""

    usual: int
    loaded: int  # under a wall or a tank, or beside an opening


class Lane(NamedTuple):
    """The stretch of v that one rib's bases take."""

    low: float
    high: float

    def meets(self, other: "Lane") -> bool:
        return self.low < other.high - 1e-6 and other.low < self.high - 1e-6


class InnerWall(NamedTuple):
    """A support along the joists for part of their length, as in an L. A joist lies beside it, never on it."""

    lane: Lane
    slab_above: bool  # on the side of greater v

    def beside(self, width_m: float) -> Lane:
        low, high = self.lane
        return Lane(high, high + width_m) if self.slab_above else Lane(low - width_m, low)


@dataclass(frozen=True, kw_only=True)
class RibLine(Segment):
    """From the axis of one support to that of the next."""

    joists: int
    on: tuple[int, int]  # those supports


@dataclass(frozen=True, kw_only=True)
class Layout:
    ribs: tuple[RibLine, ...]
    supports: tuple[Support, ...]  # the bay's, then the strips
    first_strip: int

    @property
    def strips(self) -> tuple[Support, ...]:
        return self.supports[self.first_strip :]

    @property
    def effort(self) -> float:
        """Grows with the steel that the ribs will need. A strip is worth avoiding."""
        lengths = np.array([rib.length_m for rib in self.ribs])
        return float((lengths**3).sum() / lengths.sum()) * (1.5 if self.strips else 1.0)


def lay_out(bay: JoistBay, loads: PointLoads, profile: Profile, grouping: Grouping) -> Layout:
    strips = tuple(_strips(bay, profile.spacing_m - profile.base_m))
    supports = (*bay.supports, *strips)
    low, high = _limits(bay)
    walls = _inner_walls(bay)
    fixed: list[Lane] = []
    for lane in _wanted_lanes(bay, Lane(low, high), loads, profile, grouping):
        if lane.high <= low + profile.base_m / 2 or lane.low >= high - profile.base_m / 2:
            continue
        shift = max(low - lane.low, 0.0) + min(high - lane.high, 0.0)
        lane = Lane(lane.low + shift, lane.high + shift)
        aside = (wall.beside(lane.high - lane.low) for wall in walls if wall.lane.meets(lane))
        _fit(fixed, next(aside, lane), profile.base_m)
    ribs: list[RibLine] = []
    for lane in _filled(sorted(fixed), Lane(low, high), walls, profile, _heavy_levels(loads), grouping):
        joists = round((lane.high - lane.low) / profile.base_m)
        ribs += _ribs_at((lane.low + lane.high) / 2, joists, bay, supports)
    if not ribs or not _covers(bay, supports, ribs, profile):
        raise NoSpanError
    return Layout(ribs=tuple(ribs), supports=supports, first_strip=len(bay.supports))


def _covers(bay: JoistBay, supports: Sequence[Support], ribs: Sequence[RibLine], profile: Profile) -> bool:
    """Whether the ribs keep out of every void, and leave no gap wider than a filler."""
    tops = union(band(one, one.width_m) for one in supports)
    bases = union(band(rib, rib.joists * profile.base_m) for rib in ribs)
    astray = less(bases, grown(union([bay.outline, tops]), 1.5 * SLACK_M))
    bare = less(bay.outline, union([tops, bases]).buffer((profile.spacing_m - profile.base_m) / 2 + SLACK_M))
    return bool(astray.area <= 0.01 and bare.area <= 0.005)


def _across(edge: Segment) -> tuple[float, float]:
    return min(edge.start[1], edge.end[1]), max(edge.start[1], edge.end[1])


def _strips(bay: JoistBay, clear_m: float) -> Iterator[Support]:
    """An opening no wider than a filler needs none: it lies between two joists."""
    for edge in bay.free_edges:
        low, high = _across(edge)
        if high - low > clear_m + 1e-6:
            if abs(edge.direction[0]) > SQUARE or edge.length_m > LONGEST_STRIP_M:
                raise NoSpanError
            start, end = sorted((edge.point_at(at, STRIP_M / 2) for at in (0, edge.length_m)), key=lambda uv: uv[1])
            yield Support(start=start, end=end, width_m=STRIP_M)


def _limits(bay: JoistBay) -> tuple[float, float]:
    """Where fillers or joists may begin and end: at the face of a side wall, or else at the panel's edge."""
    _, low, _, high = bay.outline.bounds
    sides = [(one.start[1], one.width_m / 2) for one in bay.supports if one.along_joists]
    return (
        max([low, *(v + half for v, half in sides if abs(v - low) <= LIP_M)]),
        min([high, *(v - half for v, half in sides if abs(v - high) <= LIP_M)]),
    )


def _wanted_lanes(bay: JoistBay, room: Lane, loads: PointLoads, profile: Profile, grouping: Grouping) -> Iterator[Lane]:
    """Those that cannot move come first."""
    usual, grouped = grouping
    base, clear = profile.base_m, profile.spacing_m - profile.base_m
    for edge in bay.free_edges:
        low, high = _across(edge)
        if high - low > PARALLEL_M:
            width = base * (grouped if high - low > clear + 1e-6 else usual)
            yield from (Lane(low - width, low), Lane(high, high + width))
    for edge in bay.free_edges:
        low, high = _across(edge)
        if high - low <= PARALLEL_M:
            on_edge = loads[shapely.dwithin(shapely.points(loads.xy), edge.axis, base)]
            width = base * (grouped if on_edge.total_kn > LOADED_EDGE_KN_M * edge.length_m else usual)
            low, high = min(low, room.high), max(high, room.low)  # at a doorway, clear of the wall's face
            yield Lane(high, high + width) if edge.direction[0] > 0 else Lane(low - width, low)
    for v in _walls_along(loads):
        yield Lane(v - grouped * base / 2, v + grouped * base / 2)
    for wall in _inner_walls(bay):
        yield wall.beside(usual * base)


def _inner_walls(bay: JoistBay) -> list[InnerWall]:
    _, bottom, _, top = bay.outline.bounds
    found = []
    for wall in bay.supports:
        if wall.along_joists and bottom + LIP_M < (v := wall.start[1]) < top - LIP_M:
            half = wall.width_m / 2
            above, below = (translate(wall.axis, 0, side * 2 * half) & bay.outline for side in (1, -1))
            found.append(InnerWall(Lane(v - half, v + half), above.length >= below.length))
    return found


def _walls_along(loads: PointLoads) -> list[float]:
    """The v of each wall that runs with the joists. Its points are close together, unlike a spread allowance's."""
    u, v = loads.xy[loads.masonry].T
    v = (v + 1e-4).round(2)
    order = np.lexsort((u, v))
    steps = np.diff(u[order])
    steps *= (np.diff(v[order]) == 0) & (steps <= 1.1 * LINE_STEP_M)
    levels, level = np.unique(v[order][1:], return_inverse=True)
    lengths = np.bincount(level, steps, len(levels))
    return [float(one) for one in levels[lengths >= SHORTEST_WALL_M - LINE_STEP_M]]


def _fit(fixed: list[Lane], lane: Lane, base_m: float) -> None:
    """A lane that clashes with one already there gives way, and hands it any joists that it had more."""
    clashes = [other for other in fixed if other.meets(lane)]
    if not clashes:
        fixed.append(lane)
        return
    other, rest = clashes[0], [one for one in fixed if one is not clashes[0]]
    width = lane.high - lane.low
    if width > other.high - other.low + base_m / 2:
        upwards = lane.low + lane.high >= other.low + other.high
        wider = Lane(other.low, other.low + width) if upwards else Lane(other.high - width, other.high)
        if not any(one.meets(wider) for one in rest):
            fixed[:] = [*rest, wider]


def _heavy_levels(loads: PointLoads) -> Floats:
    """The v of each piece of a tank, or of anything else as heavy."""
    return loads.xy[~loads.masonry & (loads.g + loads.q >= HEAVY_KN_M2 * AREA_STEP_M**2), 1]


def _filled(
    fixed: Sequence[Lane], room: Lane, walls: Sequence[InnerWall], profile: Profile, heavy: Floats, grouping: Grouping
) -> Iterator[Lane]:
    """Whole fillers from each fixed lane on; the last before the next one is cut."""
    base, clear, cursor = profile.base_m, profile.spacing_m - profile.base_m, room.low
    for lane in (*fixed, Lane(room.high, room.high)):
        while lane.low - cursor > clear + 1e-6:
            loaded = (np.abs(heavy - (cursor + clear + base / 2)) < profile.spacing_m / 2).any()
            wanted = grouping.loaded if loaded else grouping.usual
            ahead = [wall.lane.low for wall in walls if wall.lane.low - cursor >= base]
            limit = min([lane.low, *ahead])
            width = base * max(min(wanted, math.floor((limit - cursor) / base)), 1)
            start = min(cursor + clear, limit - width)
            cursor = start + width
            yield Lane(start, cursor)
        if lane.high > lane.low:
            yield lane
        cursor = lane.high


def _ribs_at(v: float, joists: int, bay: JoistBay, supports: Sequence[Support]) -> Iterator[RibLine]:
    v = round(v, 5)
    left, _, right, _ = bay.outline.bounds
    crossings = sorted(
        (round(float(np.interp(v, *zip(*sorted(end[::-1] for end in (one.start, one.end)), strict=True))), 5), index)
        for index, one in enumerate(supports)
        if not one.along_joists and _across(one)[0] - 1e-3 <= v <= _across(one)[1] + 1e-3
    )
    line = Segment(start=(left, v), end=(right, v))
    for a, b in ((left + a, left + b) for a, b in inside(line, bay.outline)):
        near = [(u, index) for u, index in crossings if a - LIP_M <= u <= b + LIP_M]
        if b - a < SHORTEST_SPAN_M:
            continue
        if not near or max(near[0][0] - a, b - near[-1][0]) > LIP_M + SLACK_M:
            raise NoSpanError
        for (u0, first), (u1, last) in pairwise(near):
            if u1 - u0 >= SHORTEST_SPAN_M:
                yield RibLine(start=(u0, v), end=(u1, v), joists=joists, on=(first, last))
