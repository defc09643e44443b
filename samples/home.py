"""The plain data in which a sample is drawn, in metres.

Bearing walls follow the 15 x 40 block family: axes lie 0.15 + 0.20 k apart, a jamb lies 0.07 + 0.20 k from
the axis before it, and an opening is 0.01 + 0.20 k wide.
"""

from dataclasses import dataclass
from typing import Literal

Point = tuple[float, float]
Rectangle = tuple[float, float, float, float]  # x0, y0, x1, y1

BEARING_M = 0.17  # a 14 cm block, rendered on both faces
PARTITION_M = 0.11
CLEAR_HEIGHT_M = 2.60
SLAB_M = 0.10
STOREY_M = CLEAR_HEIGHT_M + SLAB_M
HEAD_M = 2.21


@dataclass(frozen=True)
class Opening:
    kind: Literal["door", "window", "void"]
    offset_m: float  # from the wall's start to the near jamb
    width_m: float
    sill_m: float = 0.0
    head_m: float = HEAD_M


@dataclass(frozen=True)
class Wall:
    """On its axis, from node to node. Walls do not cross, and at a corner the one listed first runs through."""

    start: Point
    end: Point
    openings: tuple[Opening, ...] = ()
    thickness_m: float = BEARING_M
    height_m: float = CLEAR_HEIGHT_M
    name: str = "Parede"


@dataclass(frozen=True)
class Room:
    name: str
    bounds: Rectangle  # on the axes of its walls


@dataclass(frozen=True)
class Slab:
    name: str
    parts: tuple[Rectangle, ...]  # joined into one outline
    voids: tuple[Rectangle, ...] = ()
    thickness_m: float = SLAB_M  # more than that raises the floor, so that the walls under it keep whole courses


@dataclass(frozen=True)
class Beam:
    """Its top is the top of the slab overhead."""

    bounds: Rectangle
    depth_m: float


@dataclass(frozen=True)
class Railing:
    """Round the front and the sides of a balcony whose wall is at y1."""

    bounds: Rectangle
    height_m: float = 1.10


@dataclass(frozen=True)
class Stair:
    """Two flights side by side, out along +y to a landing and back."""

    bounds: Rectangle
    risers_per_flight: int = 8
    tread_m: float = 0.28
    width_m: float = 1.15


@dataclass(frozen=True)
class HipRoof:
    """Four slopes, with the ridge along y."""

    bounds: Rectangle  # of the slab that it stands on
    eaves_m: float
    slope: float


@dataclass(frozen=True)
class Tank:
    centre: Point
    diameter_m: float
    height_m: float


@dataclass(frozen=True)
class Floor:
    """What stands on one level, and the slab under it."""

    name: str
    slab: Slab
    walls: tuple[Wall, ...] = ()
    rooms: tuple[Room, ...] = ()
    stair: Stair | None = None
    beams: tuple[Beam, ...] = ()
    railings: tuple[Railing, ...] = ()
    roof: HipRoof | None = None
    tank: Tank | None = None


@dataclass(frozen=True)
class Home:
    name: str
    floors: tuple[Floor, ...]  # from the ground up


def grown(bounds: Rectangle, margin_m: float) -> Rectangle:
    x0, y0, x1, y1 = bounds
    return x0 - margin_m, y0 - margin_m, x1 + margin_m, y1 + margin_m


def door(offset_m: float, width_m: float = 0.81) -> Opening:
    return Opening("door", offset_m, width_m)


def window(offset_m: float, width_m: float = 1.21, sill_m: float = 1.0) -> Opening:
    return Opening("window", offset_m, width_m, sill_m)


def passage(offset_m: float, width_m: float) -> Opening:
    return Opening("void", offset_m, width_m)
