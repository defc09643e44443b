"""The `[quantities]` table: waste and unit prices. Neither changes the design."""

from dataclasses import dataclass
from typing import Annotated, Literal

from fiada.core.settings.declare import Between

Material = Literal["blocks", "grout", "mortar", "concrete", "formwork", "joists", "fillers", "steel"]


@dataclass(frozen=True, kw_only=True)
class Rate:
    """The price or waste of a material, or of those of its lines that have this `item` or strength."""

    material: Material
    item: str = ""
    strength_mpa: Annotated[float, Between(1, 100)] | None = None
    price: Annotated[float, Between(0, 1e7)] | None = None
    waste_percent: Annotated[float, Between(0, 100)] | None = None


@dataclass(frozen=True, kw_only=True)
class Quantities:
    waste_percent: Annotated[float, Between(0, 100)] = 5
    currency: str = "R$"
    rates: tuple[Rate, ...] = ()
