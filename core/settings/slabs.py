"""The `[concrete]`, `[slabs]` and `[partitions]` tables."""

from dataclasses import dataclass
from typing import Annotated, Literal

from fiada.core.settings.declare import Between


@dataclass(frozen=True, kw_only=True)
class Concrete:
    fck_mpa: Annotated[float, Between(20, 50)] = 25
    exposure: Literal["I", "II", "III", "IV"] = "II"
    aggregate: Literal["basalt", "granite", "limestone", "sandstone"] = "granite"


@dataclass(frozen=True, kw_only=True)
class Slabs:
    type: Literal["solid", "lattice"] = "solid"
    min_thickness_cm: Annotated[int, Between(7, 40)] = 10
    max_thickness_cm: Annotated[int, Between(7, 40)] = 25
    camber: bool = True
    mesh_m: Annotated[float, Between(0.1, 0.5)] = 0.25


@dataclass(frozen=True, kw_only=True)
class Partitions:
    material: Literal["clay_block", "concrete_block", "solid_brick", "drywall"] = "clay_block"
