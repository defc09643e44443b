"""What to build, with its checks. Loads are characteristic unless a name says `design`."""

from dataclasses import dataclass
from functools import cached_property

from fiada.core.model.bars import Bar
from fiada.core.model.evidence import Check, Finding
from fiada.core.model.geometry import Frame
from fiada.core.model.masonry import Block, Fill, LintelSeat
from fiada.core.model.plan import Panel, Storey, Wall
from fiada.core.settings import Settings
from fiada.core.standards.nbr6118.sag import Sag


@dataclass(frozen=True, kw_only=True)
class Strength:
    """The masonry to specify for a storey, on the gross area."""

    block_mpa: float
    mortar_mpa: float
    grout_mpa: float
    prism_mpa: float
    grouted_prism_mpa: float


@dataclass(frozen=True, kw_only=True)
class BaseLoad:
    """An even line load at the foot of a stretch of wall."""

    start_m: float
    end_m: float
    g_kn_m: float
    q_kn_m: float


@dataclass(frozen=True, kw_only=True)
class WallDesign:
    wall: Wall  # as built: masonry openings, and the height under the designed slab
    blocks: tuple[Block, ...] = ()  # none in a partition
    fills: tuple[Fill, ...] = ()
    sliding_top: bool = False  # a roof slab rests on it through a sliding joint
    weight_kn: float  # its own, with render and grout
    base_loads: tuple[BaseLoad, ...] = ()
    foundation_kn: float = 0.0  # the part of the base loads that goes straight to a foundation


@dataclass(frozen=True, kw_only=True)
class LintelDesign:
    wall: str
    seat: LintelSeat
    span_m: float
    depth_m: float = 0.0  # more than its courses where it takes in the make-up band, poured with it
    concrete: bool = False  # cast with the slab, in channels that are only its formwork
    design_moment_knm: float
    design_shear_kn: float


@dataclass(frozen=True, kw_only=True)
class PanelDesign:
    panel: Panel
    thickness_m: float
    g_kn_m2: float  # self-weight and finishes, but not the walls that stand on it
    q_kn_m2: float
    span_moment_knm_m: float  # the largest sagging moment under every load; 0 if it could not be solved
    deflection_mm: float  # long term, before camber
    camber_mm: float = 0.0


@dataclass(frozen=True)
class Sagging:
    """Enough of a panel or beam to work out its deflection again for other dates."""

    element: str
    sags: tuple[Sag, ...]
    camber_m: float = 0.0


@dataclass(frozen=True, kw_only=True)
class StoreyDesign:
    storey: Storey  # as built
    strength: Strength
    walls: tuple[WallDesign, ...]
    lintels: tuple[LintelDesign, ...] = ()
    panels: tuple[PanelDesign, ...] = ()
    saggings: tuple[Sagging, ...] = ()
    bars: tuple[Bar, ...] = ()
    checks: tuple[Check, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Design:
    name: str
    frame: Frame
    settings: Settings
    storeys: tuple[StoreyDesign, ...]  # from the lowest up
    findings: tuple[Finding, ...]  # of every stage
    cover_m: float  # to the slab bars
    other_loads_kn: float = 0.0  # roofs, tanks, stairs, slab edges: whatever is not a wall or a panel
    other_supports_kn: float = 0.0  # what reaches the ground other than through walls

    @property
    def bars(self) -> tuple[Bar, ...]:
        return tuple(bar for storey in self.storeys for bar in storey.bars)

    @property
    def checks(self) -> tuple[Check, ...]:
        return tuple(check for storey in self.storeys for check in storey.checks)

    @cached_property
    def failed(self) -> frozenset[str]:
        """Ids of members that fail a check or could not be designed. No output may show them as passing."""
        failing = {check.element for check in self.checks if not check.passes}
        return frozenset(failing | {f.element for f in self.findings if f.severity == "error" and f.element})

    @property
    def passes(self) -> bool:
        return not self.failed and all(finding.severity != "error" for finding in self.findings)
