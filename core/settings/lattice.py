"""The `[lattice]` table: slabs of precast lattice joists."""

from dataclasses import dataclass
from typing import Annotated, Literal

from fiada.core.settings.declare import Between

FillerMaterial = Literal["ceramic", "eps"]


@dataclass(frozen=True, kw_only=True)
class Filler:
    """A block between joists. One that is added replaces the catalogue's of the same name."""

    name: str
    material: FillerMaterial
    height_cm: Annotated[float, Between(6, 35)]
    width_cm: Annotated[float, Between(20, 60)]  # clear, between the ribs
    length_cm: Annotated[float, Between(10, 200)]
    mass_kg: Annotated[float, Between(0, 40)]


@dataclass(frozen=True, kw_only=True)
class Truss:
    """A welded lattice of CA-60 wire. One that is added replaces the catalogue's of the same name."""

    name: str
    height_cm: Annotated[float, Between(6, 35)]
    top_mm: Annotated[float, Between(5, 12.5)]
    bottom_mm: Annotated[float, Between(4.2, 10)]  # each of two
    mass_kg_m: Annotated[float, Between(0.3, 5)]


@dataclass(frozen=True, kw_only=True)
class Lattice:
    filler: FillerMaterial = "ceramic"
    topping_cm: Annotated[int, Between(4, 10)] = 4
    base_cm: Annotated[float, Between(10, 16)] = 12
    cross_ribs: bool = True
    prop_spacing_m: Annotated[float, Between(0.5, 2)] = 1.3
    wall_allowance: bool = True
    disabled: tuple[str, ...] = ()
    add_fillers: tuple[Filler, ...] = ()
    add_trusses: tuple[Truss, ...] = ()
