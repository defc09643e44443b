"""The `[masonry]` and `[loads]` tables."""

from dataclasses import dataclass
from typing import Annotated, Literal

from fiada.core.model.plan import Use
from fiada.core.settings.declare import Between


@dataclass(frozen=True, kw_only=True)
class BlockClass:
    """A block that the supplier offers, with what goes with it. Strengths are on the gross area."""

    block_mpa: Annotated[float, Between(4, 40)]
    mortar_mpa: Annotated[float, Between(1.5, 30)]
    grout_mpa: Annotated[float, Between(15, 80)]
    prism_mpa: Annotated[float, Between(1, 30)]
    grouted_prism_mpa: Annotated[float, Between(1, 50)]
    weight_kn_m2: Annotated[float, Between(1, 3.5)] = 2.0


@dataclass(frozen=True, kw_only=True)
class Sharing:
    """Whether the piers that meet at the junction of two walls even out their loads."""

    walls: tuple[str, ...]
    shares: bool


@dataclass(frozen=True, kw_only=True)
class Masonry:
    standard: Literal["limit_state", "allowable_stress"] = "limit_state"
    material: Literal["concrete", "clay"] = "concrete"
    bearing_from_cm: Annotated[float, Between(9, 50)] = 14
    thick_block_from_cm: Annotated[float, Between(14, 100)] = 22
    min_block_mpa: Annotated[float, Between(4, 40)] = 4
    min_render_cm: Annotated[float, Between(0, 5)] = 1
    max_grouted_percent: Annotated[float, Between(0, 100)] = 15
    load_sharing: Literal["isolated", "groups"] = "isolated"
    junctions: tuple[Sharing, ...] = ()
    blocks: tuple[BlockClass, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Loads:
    default_use: Use = "dwelling"
    floor_finishes_kn_m2: Annotated[float, Between(0, 20)] = 1.25
    flat_roof_finishes_kn_m2: Annotated[float, Between(0, 20)] = 2.05
    ceiling_finishes_kn_m2: Annotated[float, Between(0, 20)] = 0.25
    pitched_roof_kn_m2: Annotated[float, Between(0, 20)] = 0.85
    pitched_roof_live_kn_m2: Annotated[float, Between(0, 20)] = 0.5
    stair_kn_m2: Annotated[float, Between(0, 20)] = 6.0
    stair_live_kn_m2: Annotated[float, Between(0, 20)] = 3.0
