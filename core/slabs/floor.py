"""One continuous slab as a problem of its own. It holds no id or level, so like floors are solved once."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from shapely import LineString, Polygon

from fiada.core.model.geometry import Segment
from fiada.core.settings import Settings
from fiada.core.settings.schedule import Schedule
from fiada.core.shapes import grown, union
from fiada.core.standards.nbr6118 import materials
from fiada.core.standards.nbr6118.materials import ConcreteClass
from fiada.core.standards.nbr6120 import Psi


@dataclass(frozen=True, kw_only=True)
class Bay:
    outline: Polygon
    finishes_kn_m2: float
    live_kn_m2: float
    point_kn: float = 0.0  # a worker or a wheel, anywhere, in place of the live load
    psi: Psi = Psi(0.4, 0.3)  # noqa: RUF009 - a tuple
    least_m: float = 0.08  # what the standard allows for its use
    thickness_m: float | None = None  # None asks for the thinnest that passes
    drawn_m: float = 0.0  # the architect's thickness, which is used up before any camber
    drop_m: float = 0.0  # of its top, below the floor's highest
    span_angle_rad: float | None = None
    balcony: bool = False

    @cached_property
    def own_angle_rad(self) -> float:
        """Bars follow its longest edge, unless the floor's own axes are nearly as good."""
        edges = np.diff(np.array(self.outline.exterior.coords) @ (1, 1j))
        mean = (np.abs(edges) * np.exp(4j * np.angle(edges))).sum()
        skewed = abs(np.angle(mean)) / 4 > math.radians(10)
        return float(np.angle(edges[np.abs(edges).argmax()]) % (math.pi / 2)) if skewed else 0.0


@dataclass(frozen=True, kw_only=True)
class WallLine(Segment):
    width_m: float
    bearing: tuple[tuple[float, float], ...]  # the stretches that reach the slab
    edge_strip: bool = False  # the slab slides on it, and ends against a compressible strip

    @property
    def supports(self) -> list[LineString]:
        return [LineString([self.point_at(a), self.point_at(b)]) for a, b in self.bearing]


@dataclass(frozen=True, kw_only=True)
class BeamLine(Segment):
    width_m: float
    depth_m: float


@dataclass(frozen=True, kw_only=True)
class LineLoad(Segment):
    kn: float  # in all


@dataclass(frozen=True, kw_only=True)
class Floor:
    bays: tuple[Bay, ...]
    walls: tuple[WallLine, ...]
    beams: tuple[BeamLine, ...] = ()
    columns: tuple[Polygon, ...] = ()
    layouts: tuple[tuple[LineLoad, ...], ...] = ()  # each is tried in place of the partitions drawn
    spread_partitions: bool = False
    drywall: bool = False  # the partitions are light, and bear more movement than masonry

    @cached_property
    def outline(self) -> shapely.Geometry:
        # The small closing hides the hairline cracks that rounding leaves between skewed bays.
        return grown(union(grown(bay.outline, 1e-4) for bay in self.bays), -1e-4)

    @property
    def lines(self) -> tuple[WallLine | BeamLine, ...]:
        return (*self.walls, *self.beams)


@dataclass(frozen=True, kw_only=True)
class SlabRules:
    concrete: ConcreteClass
    cover_m: float
    beam_cover_m: float
    crack_limit_mm: float
    schedule: Schedule
    camber: bool
    least_m: float
    most_m: float
    mesh_m: float
    method: str = "plate"

    @classmethod
    def of(cls, settings: Settings) -> "SlabRules":
        concrete = settings.concrete
        return cls(
            concrete=ConcreteClass(concrete.fck_mpa, materials.ALPHA_E[concrete.aggregate]),
            cover_m=materials.SLAB_COVER_M[concrete.exposure],
            beam_cover_m=materials.BEAM_COVER_M[concrete.exposure],
            crack_limit_mm=materials.CRACK_LIMIT_MM[concrete.exposure],
            schedule=settings.schedule,
            camber=settings.slabs.camber,
            least_m=settings.slabs.min_thickness_cm / 100,
            most_m=settings.slabs.max_thickness_cm / 100,
            mesh_m=settings.slabs.mesh_m,
            method=settings.slabs.method,
        )
