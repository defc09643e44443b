"""The `[wind]` table."""

from dataclasses import dataclass
from typing import Annotated, Literal

from fiada.core.settings.declare import Between


@dataclass(frozen=True, kw_only=True)
class Wind:
    speed_m_s: Annotated[float, Between(20, 70)] | None = None
    terrain: Literal["I", "II", "III", "IV", "V"] = "III"
    s1: Annotated[float, Between(0.9, 2)] = 1.0
    importance: Literal["essential", "crowded", "ordinary", "storage", "temporary"] = "ordinary"
    neighbour_factor: Annotated[float, Between(1, 1.3)] | None = None
    drag_x: Annotated[float, Between(0.5, 2.5)] | None = None
    drag_y: Annotated[float, Between(0.5, 2.5)] | None = None
    face_coefficient: Annotated[float, Between(0.7, 2.5)] | None = None
    roof_slope_percent: Annotated[float, Between(0, 200)] = 35
    coupled: bool = False
