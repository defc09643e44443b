"""The slabs of a design."""

from dataclasses import dataclass

from fiada.core.loads.points import PointLoads
from fiada.core.model.classical import Classical
from fiada.core.model.geometry import Floats, Ints
from fiada.core.model.lattice import LatticePanel
from fiada.core.model.plan import Panel
from fiada.core.standards.nbr6118.sag import Sag


@dataclass(frozen=True, kw_only=True)
class PanelDesign:
    panel: Panel
    thickness_m: float
    g_kn_m2: float  # self-weight and finishes, but not the walls that stand on it
    q_kn_m2: float
    span_moment_knm_m: float  # the largest sagging moment under every load; 0 if it could not be solved
    deflection_mm: float  # long term, before camber
    camber_mm: float = 0.0
    lattice: LatticePanel | None = None  # None in a solid slab
    classical: Classical | None = None  # of a solid rectangle that is held on four sides


@dataclass(frozen=True)
class Sagging:
    """Enough of a panel or beam to work out its deflection again for other dates."""

    element: str
    sags: tuple[Sag, ...]
    camber_m: float = 0.0


@dataclass(frozen=True, kw_only=True, eq=False)
class SlabMap:
    """One continuous floor as it was solved, under every characteristic load. Values are by node."""

    nodes: Floats  # (n, 2), in the plan's frame
    triangles: Ints
    mx_knm_m: Floats  # along the plan's x; sagging is positive
    my_knm_m: Floats
    deflection_mm: Floats  # elastic, on the gross section; downwards is positive
    loads: PointLoads  # what stands on it: walls, roofs, stairs and tanks
