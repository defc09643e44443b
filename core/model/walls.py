"""The masonry of a design: its strength, walls and lintels. Loads are characteristic unless a name says `design`."""

from dataclasses import dataclass
from typing import Literal

from fiada.core.model.masonry import Block, Box, Fill, LintelSeat
from fiada.core.model.plan import Wall


@dataclass(frozen=True, kw_only=True)
class Strength:
    """The masonry to specify for a storey, on the gross area."""

    block_mpa: float
    mortar_mpa: float
    grout_mpa: float
    prism_mpa: float
    grouted_prism_mpa: float
    material: Literal["concrete", "clay"] = "concrete"
    weight_kn_m2: float = 2.0  # of a bare 14 cm wall
    net_share: float = 0.51  # of a block's gross area

    def prism_with(self, grouted: float) -> float:
        """The prism of a stretch of wall with this share of its cells filled."""
        return self.prism_mpa + grouted * (self.grouted_prism_mpa - self.prism_mpa)

    def solid_share(self, grouted: float) -> float:
        return self.net_share + grouted * (1 - self.net_share)


@dataclass(frozen=True, kw_only=True)
class BaseLoad:
    """An even line load at the foot of a stretch of wall."""

    start_m: float
    end_m: float
    g_kn_m: float
    q_kn_m: float


@dataclass(frozen=True, kw_only=True)
class PierDesign:
    """A solid stretch of bearing wall, and the load at its foot."""

    start_m: float
    end_m: float
    group: int  # piers of one storey with the same number even out their loads; from 1
    g_kn: float
    q_kn: float
    slenderness: float
    grouted_share: float  # of its length, as counted in its capacity
    utilisation: float  # of its worst check in compression


@dataclass(frozen=True, kw_only=True)
class WallDesign:
    wall: Wall  # as built: masonry openings, and the height under the designed slab
    blocks: tuple[Block, ...] = ()  # none in a partition
    fills: tuple[Fill, ...] = ()
    boxes: tuple[Box, ...] = ()
    sliding_top: bool = False  # a roof slab rests on it through a sliding joint
    meshed: tuple[tuple[float, float], ...] = ()  # as in `LaidWall`
    weight_kn: float  # its own, with render and grout
    piers: tuple[PierDesign, ...] = ()
    base_loads: tuple[BaseLoad, ...] = ()
    foundation_kn: float = 0.0  # the part of the base loads that goes straight to a foundation


@dataclass(frozen=True, kw_only=True)
class LintelDesign:
    wall: str
    seat: LintelSeat
    span_m: float
    depth_m: float = 0.0  # more than its courses where it takes in the make-up band, poured with it
    concrete: bool = False  # poured with the slab, in channels that are only its formwork
    design_moment_knm: float
    design_shear_kn: float
