"""How the building stands up to wind and out-of-plumb. Actions are characteristic, and act in either sense.

`x` and `y` are the plan's own axes, along which most walls run.
"""

import math
from dataclasses import dataclass
from typing import Literal

Axis = Literal["x", "y"]


@dataclass(frozen=True, kw_only=True)
class FloorForce:
    """What reaches the top of one storey along one axis."""

    storey: str
    level_m: float
    area_m2: float  # of face: half this storey, half the next, and any roof, parapet or tank
    pressure_kpa: float  # q, the mean over that area
    wind_kn: float
    weight_kn: float  # that leans with this floor
    plumb_kn: float
    shear_kn: float  # in the storey, from this floor and all above
    moment_knm: float  # at its foot
    drift_mm: float  # of its worst corner from the ground, under the frequent wind


@dataclass(frozen=True, kw_only=True)
class Sway:
    """One part of the building under wind along one axis."""

    axis: Axis
    width_m: float  # facing the wind
    depth_m: float
    size_class: Literal["A", "B", "C"]
    drag: float  # Ca
    eccentricity_m: float
    floors: tuple[FloorForce, ...]  # from the lowest up
    gamma_z: float
    alpha: float
    magnified: float = 1.0  # for second-order effects: in the walls' actions, and not in `floors`


@dataclass(frozen=True, kw_only=True)
class BracedPart:
    """A building, or a part of one between joints, that takes its own wind."""

    number: int  # from 1
    height_m: float
    plumb_rad: float
    sways: tuple[Sway, ...]  # along x, then y


@dataclass(frozen=True, kw_only=True)
class WallShare:
    """A solid stretch of wall with its flanges. Actions are at its foot, in its plane: the greatest of any case."""

    storey: str
    wall: str
    part: int
    start_m: float
    end_m: float
    area_m2: float
    inertia_m4: float
    share_x: float  # of its floor's shear, under wind with no eccentricity
    share_y: float
    shear_kn: float
    moment_knm: float
    axial_kn: float  # where it is coupled to another stretch, or shares the wall above with one
    steel_cm2: float  # that must be anchored at its worse end; 0 where the masonry needs none
    on_foundation: bool

    @property
    def stated_steel_cm2(self) -> float:
        """Rounded up to the two decimals that the sheets and the report print."""
        return math.ceil(self.steel_cm2 * 100 - 1e-6) / 100


@dataclass(frozen=True, kw_only=True)
class Bracing:
    speed_m_s: float  # V0
    speed_assumed: bool
    terrain: str  # category I to V
    s1: float
    s3: float
    coupled: bool
    parts: tuple[BracedPart, ...] = ()
    walls: tuple[WallShare, ...] = ()  # from the lowest storey up
