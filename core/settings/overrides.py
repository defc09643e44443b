"""The drafter's corrections to what was read, by id, and additions to it.

Points are metres in the source's world coordinates, as plan.json gives them.
"""

from dataclasses import dataclass
from typing import Annotated, Literal

from fiada.core.model.geometry import Point
from fiada.core.model.plan import Role, Use
from fiada.core.settings.declare import Between


@dataclass(frozen=True, kw_only=True)
class WallOverride:
    role: Role | None = None
    thickness_cm: Annotated[float, Between(5, 100)] | None = None  # finished
    exists: bool = True


@dataclass(frozen=True, kw_only=True)
class OpeningOverride:
    width_m: Annotated[float, Between(0.1, 12)] | None = None  # about its middle
    sill_m: Annotated[float, Between(0, 10)] | None = None
    head_m: Annotated[float, Between(0.1, 10)] | None = None
    exists: bool = True


@dataclass(frozen=True, kw_only=True)
class PanelOverride:
    type: Literal["solid", "lattice", "void"] | None = None
    use: Use | None = None
    thickness_cm: Annotated[float, Between(7, 40)] | None = None
    finishes_kn_m2: Annotated[float, Between(0, 20)] | None = None
    live_kn_m2: Annotated[float, Between(0, 30)] | None = None
    span_angle_deg: Annotated[float, Between(-180, 180)] | None = None  # from the x axis of the sheets


@dataclass(frozen=True, kw_only=True)
class AddedWall:
    storey: str
    start: Point
    end: Point
    thickness_cm: Annotated[float, Between(5, 100)] = 15
    role: Role | None = None
    height_m: Annotated[float, Between(0.2, 10)] | None = None  # up to the slab if left out


@dataclass(frozen=True, kw_only=True)
class AddedBeam:
    storey: str
    start: Point
    end: Point
    width_cm: Annotated[float, Between(12, 100)] = 14
    depth_cm: Annotated[float, Between(20, 150)] = 40


@dataclass(frozen=True, kw_only=True)
class AddedVoid:
    storey: str
    outline: tuple[Point, ...]


@dataclass(frozen=True, kw_only=True)
class AddedLoad:
    storey: str
    outline: tuple[Point, ...]  # one point, two for a line, or three and more for an area
    permanent_kn: Annotated[float, Between(0, 5000)] = 0  # totals
    live_kn: Annotated[float, Between(0, 5000)] = 0
