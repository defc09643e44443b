"""A run is a straight wall of one storey while the plan is still being worked out."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from shapely import Geometry, Polygon

from fiada.core.model.evidence import Severity
from fiada.core.model.geometry import Point, Segment
from fiada.core.model.plan import Role
from fiada.core.plan import elevation
from fiada.core.plan.notes import Notes
from fiada.core.settings import Masonry
from fiada.core.shapes import band, grown, middle, polygons, tidy_point, union, without_cracks

THIN_BLOCK_M = 0.14
THICK_BLOCK_M = 0.19
DRAWING_ERROR_M = 0.002
MARKED_ALLOWANCE_M = 0.025  # a wall that the architect marked as bearing may be this much too thin
REACH_M = 0.45  # a wall that stops this short of the soffit was meant to reach it
DOORWAY_M = 0.4  # a narrower gap between walls does not open a room
LEAST_ROOM_M2 = 0.5


@dataclass(frozen=True, kw_only=True)
class Run(Segment):
    id: str = ""
    sources: tuple[str, ...]
    name: str = ""
    finished_m: float
    base_m: float
    bottom_m: float  # over the base where the wall hangs
    profile: elevation.Profile  # (offset, level) from end to end
    soffit_m: float  # of the floor above; infinite where there is none
    marked_bearing: bool = False
    role: Role = "partition"
    pinned: bool = False  # the drafter chose the role
    on_ground: bool = False

    @property
    def top_m(self) -> float:
        return max(level for _, level in self.profile)

    @property
    def reaches(self) -> bool:
        return min(level for _, level in self.profile) >= self.soffit_m - REACH_M - 0.01

    @property
    def bears(self) -> bool:
        return self.role == "bearing"

    @property
    def footprint(self) -> Polygon:
        return band(self, self.finished_m)

    def is_thick(self, masonry: Masonry) -> bool:
        allowance = MARKED_ALLOWANCE_M if self.marked_bearing else 0.0
        return self.finished_m + allowance + DRAWING_ERROR_M >= masonry.bearing_from_cm / 100

    def block_m(self, masonry: Masonry) -> float:
        thick = self.finished_m + DRAWING_ERROR_M >= masonry.thick_block_from_cm / 100
        return THICK_BLOCK_M if thick else THIN_BLOCK_M

    def with_ends(self, start: Point, end: Point) -> "Run":
        profile = elevation.stretch(self.profile, self.offset_of(start), self.offset_of(end))
        return replace(self, start=start, end=end, profile=profile)

    def between(self, near_m: float, far_m: float) -> "Run":
        start = self.start if abs(near_m) < 1e-4 else self.node_at(near_m)
        return self.with_ends(start, self.end if abs(far_m - self.length_m) < 1e-4 else self.node_at(far_m))

    def node_at(self, offset_m: float) -> Point:
        """Rounded only on a square run, since a skewed one would turn."""
        point = self.point_at(offset_m)
        return tidy_point(point) if 0.0 in self.direction else point

    def report(self, notes: Notes, code: str, severity: Severity) -> None:
        notes.add(code, severity, self.sources, label=self.name, at=middle(self), level_m=self.base_m)


def enclosed_rooms(runs: Iterable[Run], solids: Iterable[Geometry] = ()) -> list[Polygon]:
    """The spaces that walls, and any columns between them, close on every side."""
    shapes = [*(band(run, run.finished_m, run.finished_m / 2) for run in runs), *solids]
    walls = union(grown(shape, DOORWAY_M / 2) for shape in shapes)
    holes = [grown(Polygon(ring), DOORWAY_M / 2) for part in polygons(walls) for ring in part.interiors]
    return [room for hole in holes for room in polygons(hole, LEAST_ROOM_M2)]


def enclosure(runs: Iterable[Run], solids: Iterable[Geometry] = ()) -> Geometry:
    """The rooms and the walls between them."""
    return without_cracks(union(enclosed_rooms(runs, solids)), 1.0)
