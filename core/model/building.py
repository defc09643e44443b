"""What the architect drew, whatever the file format: metres, in the source's world coordinates.

Nothing here is joined or sorted into storeys; `fiada.core.plan` does that, by geometry.
`sources` are IFC GlobalIds or DXF handles.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from shapely import Polygon

from fiada.core.model.evidence import Finding
from fiada.core.model.geometry import Point, Segment

OpeningKind = Literal["door", "window", "void"]


@dataclass(frozen=True, kw_only=True)
class Level:
    """A storey as the file names it. It may be empty, repeated or at a misleading elevation."""

    name: str
    elevation_m: float
    sources: tuple[str, ...] = ()
    lines: tuple[tuple[Point, ...], ...] = ()  # the architect's own linework, where the file is a drawing


@dataclass(frozen=True, kw_only=True)
class DrawnWall(Segment):
    """One straight piece of wall on its centre line, from end face to end face, openings included."""

    sources: tuple[str, ...]
    name: str = ""
    thickness_m: float  # finished
    bottom_m: float
    top_m: float  # the highest point
    top_profile: tuple[Point, ...] = ()  # (offset, level) from end to end, where the top is not level
    marked_bearing: bool = False


@dataclass(frozen=True, kw_only=True)
class DrawnOpening(Segment):
    """A hole from jamb to jamb, on or near the centre line of the walls that it cuts."""

    sources: tuple[str, ...]  # the void and whatever fills it
    kind: OpeningKind
    bottom_m: float
    top_m: float
    depth_m: float  # across the wall: one void may cut several leaves


@dataclass(frozen=True, kw_only=True)
class DrawnPart:
    """Anything known by its shape in plan and the levels between which it lies."""

    sources: tuple[str, ...]
    name: str = ""
    outline: Polygon
    bottom_m: float
    top_m: float
    material: str = ""  # as the file names it


@dataclass(frozen=True, kw_only=True)
class Building:
    name: str = ""
    levels: tuple[Level, ...] = ()
    walls: tuple[DrawnWall, ...] = ()
    openings: tuple[DrawnOpening, ...] = ()
    slabs: tuple[DrawnPart, ...] = ()  # level plates, flat roofs included; voids are holes or notches
    roofs: tuple[DrawnPart, ...] = ()  # pitched or curved
    rooms: tuple[DrawnPart, ...] = ()  # a label on a drawing is a small room round its anchor
    beams: tuple[DrawnPart, ...] = ()
    columns: tuple[DrawnPart, ...] = ()
    stairs: tuple[DrawnPart, ...] = ()
    tanks: tuple[DrawnPart, ...] = ()
    boxes: tuple[DrawnPart, ...] = ()  # electrical
    conduits: tuple[DrawnPart, ...] = ()  # one for each upright or level leg
    findings: tuple[Finding, ...] = ()
    # Settings that the reader worked out or assumed, by dotted name ("dxf.unit"), for the starter project file.
    detected: Mapping[str, object] = field(default_factory=dict, hash=False)
