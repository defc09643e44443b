"""The `[masonry]` and `[loads]` tables."""

from dataclasses import dataclass
from typing import Annotated, Literal

from fiada.core.model.plan import Use
from fiada.core.settings.declare import Between


@dataclass(frozen=True, kw_only=True)
class Masonry:
    standard: Literal["limit_state", "allowable_stress"] = "limit_state"
    material: Literal["concrete", "clay"] = "concrete"
    bearing_from_cm: Annotated[float, Between(9, 50)] = 14
    thick_block_from_cm: Annotated[float, Between(14, 100)] = 22
    min_block_mpa: Annotated[float, Between(4, 24)] = 4
    min_render_cm: Annotated[float, Between(0, 5)] = 1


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
