"""The building as a structure: storeys of joined wall lines, and the slab panels that they carry.

Points are in the plan's own frame, in which most walls run along x or y. Ids are unique in the building.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from shapely import Polygon

from fiada.core.model.building import OpeningKind
from fiada.core.model.evidence import Finding
from fiada.core.model.geometry import Frame, Point, Segment
from fiada.core.model.masonry import Box
from fiada.core.model.moves import Move
from fiada.core.model.revision import Roll

Role = Literal["bearing", "partition"]
Use = Literal[
    "dwelling",
    "laundry",
    "attic",
    "office",
    "balcony",
    "terrace",  # a flat roof that people use
    "private_stair",
    "common_area",
    "classroom",
    "restaurant",
    "garage",
    "shop",
    "storage",
    "roof",  # open to the sky, walked on for upkeep only
    "ceiling",  # under a pitched roof, with no room on it
]

COURSE_M = 0.20
BEAM_END_COVER_M = 0.03
JOINT_M = 0.01


@dataclass(frozen=True, kw_only=True)
class Opening:
    id: str  # P1-J1 for a window, P1-P1 for a door, P1-V1 for a void
    sources: tuple[str, ...] = ()
    kind: OpeningKind
    offset_m: float  # from the wall's start to the near jamb
    width_m: float
    sill_m: float  # from the wall's base
    head_m: float

    @property
    def end_m(self) -> float:
        return self.offset_m + self.width_m


@dataclass(frozen=True, kw_only=True)
class Wall(Segment):
    """A straight wall from node to node, running on through its T and X junctions.

    A node is where axes meet, or the end face of a free end. A wall runs towards +x, or towards +y if it
    is nearer to that axis.
    """

    id: str  # P1-PAR1
    sources: tuple[str, ...] = ()
    role: Role
    thickness_m: float  # its block, centred on the axis; the finished thickness of a partition that is not laid
    finished_m: float  # as drawn, render included
    base_m: float  # level
    height_m: float  # to the underside of the slab; the lowest point of a sloping top
    top_profile: tuple[Point, ...] = ()  # (offset, height) from end to end, where the top is not level
    top: Literal["slab", "roof", "free"] = "slab"  # "slab" if it reaches the floor above, even beside a void
    on_ground: bool = False  # any part with no wall or slab under it stands on a foundation
    openings: tuple[Opening, ...] = ()  # by offset; inside the wall's length; no two share a stretch of it
    control_joints_m: tuple[float, ...] = ()  # offsets at which the masonry is cut from foot to top
    boxes: tuple[Box, ...] = ()  # electrical

    def height_at(self, offset_m: float) -> float:
        if not self.top_profile:
            return self.height_m
        offsets, heights = zip(*self.top_profile, strict=True)
        return float(np.interp(offset_m, offsets, heights))

    def headroom_m(self, opening: Opening) -> float:
        """The least height of wall over an opening."""
        return min(self.height_at(opening.offset_m), self.height_at(opening.end_m)) - opening.head_m

    def has_lintel(self, opening: Opening) -> bool:
        """Whether a whole block fits over the opening. If none does, the opening reaches the top of the wall."""
        return self.headroom_m(opening) >= COURSE_M - JOINT_M - 1e-6


@dataclass(frozen=True, kw_only=True)
class Junction:
    """A node where the axes of bearing walls meet. `I` is two walls end to end; `skew` is any other meeting."""

    at: Point
    kind: Literal["L", "T", "X", "I", "skew"]
    walls: tuple[str, ...]  # in a T, the through wall comes first

    @property
    def bonded(self) -> bool:
        return self.kind in ("L", "T", "X")


@dataclass(frozen=True, kw_only=True)
class Panel:
    """One bay of slab, bounded by the axes of bearing walls and by free edges.

    Panels never overlap. Two that share an edge at about one level are continuous across it.
    """

    id: str  # P1-L1
    sources: tuple[str, ...] = ()
    outline: Polygon  # voids are holes or notches
    level_m: float  # of its top, which stays put whatever thickness is designed
    drawn_thickness_m: float | None = None  # None where the slab is assumed
    use: Use = "dwelling"
    rooms: tuple[str, ...] = ()  # names of the rooms that chose the use; none if it is assumed
    # Set by the drafter; None leaves each to the design.
    type: Literal["solid", "lattice"] | None = None
    thickness_m: float | None = None
    finishes_kn_m2: float | None = None
    live_kn_m2: float | None = None
    span_angle_rad: float | None = None  # direction of the main bars


@dataclass(frozen=True, kw_only=True)
class Beam(Segment):
    """A concrete beam whose top is the top of the storey's slab."""

    id: str  # P1-VG1
    sources: tuple[str, ...] = ()
    width_m: float
    depth_m: float  # slab included


@dataclass(frozen=True, kw_only=True)
class Column:
    id: str  # P1-PIL1
    sources: tuple[str, ...] = ()
    outline: Polygon
    height_m: float


@dataclass(frozen=True, kw_only=True)
class Burden:
    """Something other than a wall that rests on a storey's slab, or on its walls where there is no slab."""

    id: str  # P1-C1
    sources: tuple[str, ...] = ()
    kind: Literal["roof", "stair", "tank", "added"]
    outline: Polygon  # the load is spread evenly over it
    height_m: float = 0.0  # a tank's depth of water
    # Totals given by the drafter, for kind "added"; the other kinds take theirs from the settings.
    permanent_kn: float = 0.0
    live_kn: float = 0.0


@dataclass(frozen=True, kw_only=True)
class Storey:
    """Walls, and what they carry: the slab is the one overhead. The lowest floor rests on the ground."""

    id: str  # P1 is the lowest
    name: str
    sources: tuple[str, ...] = ()
    base_m: float
    walls: tuple[Wall, ...] = ()
    junctions: tuple[Junction, ...] = ()
    panels: tuple[Panel, ...] = ()
    beams: tuple[Beam, ...] = ()
    columns: tuple[Column, ...] = ()
    burdens: tuple[Burden, ...] = ()

    @property
    def bearing_walls(self) -> tuple[Wall, ...]:
        return tuple(wall for wall in self.walls if wall.role == "bearing")


@dataclass(frozen=True, kw_only=True)
class Plan:
    name: str = ""
    frame: Frame = Frame()  # noqa: RUF009 - it is frozen
    storeys: tuple[Storey, ...]  # from the lowest up
    findings: tuple[Finding, ...] = ()  # the reader's included
    moves: tuple[Move, ...] = ()  # made by modulation
    roll: Roll = Roll()  # noqa: RUF009 - it is frozen
