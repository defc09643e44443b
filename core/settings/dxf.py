"""The `[dxf]` table: how to read a drawing. Whatever is left out is detected or assumed."""

from dataclasses import dataclass
from typing import Annotated, Literal

from fiada.core.settings.declare import Between


@dataclass(frozen=True, kw_only=True)
class Dxf:
    unit: Literal["m", "cm", "mm", "inch", "ft"] | None = None
    wall_layers: tuple[str, ...] = ()
    storey_height_m: Annotated[float, Between(2.0, 6.0)] = 2.7
