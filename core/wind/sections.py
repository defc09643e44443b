"""Legs: the solid stretches of wall that resist wind in their own plane, each with its flanges."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fiada.core.loads.landing import masonry_between
from fiada.core.model.geometry import Floats
from fiada.core.model.plan import Junction, Storey, Wall
from fiada.core.standards.edition import COLUMN_LENGTH_T

FLANGE_T = 6
PROP_SHARE = 1 / 5  # of a wall's height: the least length of a cross wall that holds it sideways
SLACK_M = 1e-3
SAME_BASE_M = 0.3
CROSSING_COSINE = 0.87


class Section(NamedTuple):
    area_m2: float
    centroid_m: float
    inertia_m4: float


def flanged_section(*, length_m: float, thickness_m: float, flanges: Sequence[tuple[float, float]] = ()) -> Section:
    """A web with flanges as thick as itself, each given by its distance from the web's near end and its outstand."""
    places = np.array([length_m / 2, *(at for at, _ in flanges)])
    areas = thickness_m * np.array([length_m, *(outstand for _, outstand in flanges)])
    depths = np.array([length_m, *(thickness_m for _ in flanges)])
    centroid = float(areas @ places / areas.sum())
    return Section(float(areas.sum()), centroid, float(areas @ (depths**2 / 12 + (places - centroid) ** 2)))


@dataclass(frozen=True, kw_only=True)
class Flange:
    """One outstand, which is a piece of another leg."""

    at_m: float  # along the web's wall
    leg: int
    node_m: float  # of the junction, along that leg's wall
    low_m: float
    high_m: float


@dataclass(frozen=True, kw_only=True)
class Leg:
    wall: Wall
    start_m: float
    end_m: float
    low_m: float  # the web's ends, which at a corner lie past the node
    high_m: float
    flanges: tuple[Flange, ...]
    props_m: tuple[float, ...]  # where cross walls hold it sideways
    section: Section  # the centroid is an offset along the wall

    @property
    def length_m(self) -> float:
        return self.high_m - self.low_m

    @property
    def column(self) -> bool:
        return self.length_m <= COLUMN_LENGTH_T * self.wall.thickness_m

    @property
    def centre(self) -> Floats:
        return np.array(self.wall.point_at(self.section.centroid_m))

    @property
    def line(self) -> Floats:
        """A unit force along it, as its parts along x and y and its torque about the origin."""
        (dx, dy), (x, y) = self.wall.direction, self.wall.start
        return np.array([dx, dy, x * dy - y * dx])


class _Stretch(NamedTuple):
    wall: Wall
    start_m: float
    end_m: float


class _Meeting(NamedTuple):
    at_m: float
    other: int
    other_at_m: float
    bonded: bool


def find_legs(storey: Storey, *, height_above_m: float | None = None) -> list[Leg]:
    """With `height_above_m`, flanges are also limited by it, as the allowable-stress method asks."""
    stretches = [_Stretch(w, a, b) for w in storey.bearing_walls for a, b in masonry_between(w, w.openings)]
    meetings = _meetings(stretches, storey.junctions)
    legs = []
    for (wall, start, end), met in zip(stretches, meetings, strict=True):
        t = wall.thickness_m
        low = min([start, *(m.at_m - t / 2 for m in met if m.bonded and abs(m.at_m - start) < SLACK_M)])
        high = max([end, *(m.at_m + t / 2 for m in met if m.bonded and abs(m.at_m - end) < SLACK_M)])
        flanges = tuple(
            flange
            for m in met
            if m.bonded
            for flange in _outstands(m, stretches[m.other], meetings[m.other], height_above_m)
        )
        section = flanged_section(
            length_m=high - low, thickness_m=t, flanges=[(f.at_m - low, f.high_m - f.low_m) for f in flanges]
        )
        props = sorted({m.at_m for m in met if _props(stretches[m.other], wall)})
        legs.append(
            Leg(
                wall=wall,
                start_m=start,
                end_m=end,
                low_m=low,
                high_m=high,
                flanges=flanges,
                props_m=tuple(props),
                section=section._replace(centroid_m=low + section.centroid_m),
            )
        )
    return legs


def _props(cross: _Stretch, wall: Wall) -> bool:
    long = cross.end_m - cross.start_m >= PROP_SHARE * wall.height_m
    return long and cross.wall.base_m + cross.wall.height_m >= wall.base_m + 0.75 * wall.height_m


def _meetings(stretches: Sequence[_Stretch], junctions: Sequence[Junction]) -> list[list[_Meeting]]:
    of_wall: dict[str, list[int]] = {}
    for index, stretch in enumerate(stretches):
        of_wall.setdefault(stretch.wall.id, []).append(index)
    meetings: list[list[_Meeting]] = [[] for _ in stretches]
    for junction in junctions:
        there: dict[str, tuple[int, float]] = {}  # a control joint at the node leaves only one side bonded
        for index in (index for id in junction.walls for index in of_wall.get(id, ())):
            wall, start, end = stretches[index]
            if start - SLACK_M <= (at := wall.offset_of(junction.at)) <= end + SLACK_M:
                there.setdefault(wall.id, (index, at))
        for index, at in there.values():
            for other, other_at in there.values():
                a, b = stretches[index].wall, stretches[other].wall
                if abs(np.dot(a.direction, b.direction)) < CROSSING_COSINE:
                    meetings[index].append(_Meeting(at, other, other_at, junction.bonded and _interlock(a, b)))
    return meetings


def _interlock(a: Wall, b: Wall) -> bool:
    """Walls of two thicknesses only butt, and a low wall is no flange to a tall one."""
    alike = a.thickness_m == b.thickness_m and abs(a.base_m - b.base_m) < SAME_BASE_M
    return alike and (a.top == "free") == (b.top == "free")


def _outstands(
    meeting: _Meeting, cross: _Stretch, others: Sequence[_Meeting], height_above_m: float | None
) -> Iterator[Flange]:
    """Each stops at an opening, or half way to the next web, so that no masonry serves two parallel webs."""
    t, node = cross.wall.thickness_m, meeting.other_at_m
    rooms = {}
    for side, end in ((-1, cross.start_m), (1, cross.end_m)):
        halves = [side * (m.at_m - node) / 2 for m in others if m.bonded and side * (m.at_m - node) > SLACK_M]
        if (room := min([side * (end - node), *halves]) - t / 2) > SLACK_M:
            rooms[side] = room
    most = FLANGE_T * t
    if height_above_m is not None:
        most = min(most, (height_above_m / 6 - t) / 2 if len(rooms) == 2 else height_above_m / 16 - t)
    for side, room in rooms.items() if most > 0 else ():
        low, high = sorted((node + side * t / 2, node + side * (t / 2 + min(room, most))))
        yield Flange(at_m=meeting.at_m, leg=meeting.other, node_m=node, low_m=low, high_m=high)
