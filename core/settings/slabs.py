"""The `[concrete]`, `[slabs]` and `[partitions]` tables."""

from dataclasses import dataclass
from typing import Annotated, Literal

from fiada.core.model.geometry import Point
from fiada.core.settings.declare import Between

Material = Literal[
    "clay_block",
    "concrete_block",
    "solid_brick",
    "drywall",
    "structural_concrete_block",
    "structural_clay_block",
    "structural_solid_clay_block",
    "vertical_hole_clay_block",
    "hollow_brick",
    "calcium_silicate",
    "aerated_concrete",
    "mortar_block",
    "adobe",
    "rammed_earth",
    "plain_concrete",
    "reinforced_concrete",
    "gypsum",
    "glass",
    "sandstone",
    "granite",
    "marble",
    "basalt",
]


@dataclass(frozen=True, kw_only=True)
class Concrete:
    fck_mpa: Annotated[float, Between(20, 50)] = 25
    exposure: Literal["I", "II", "III", "IV"] = "II"
    aggregate: Literal["basalt", "granite", "limestone", "sandstone"] = "granite"


@dataclass(frozen=True, kw_only=True)
class Slabs:
    type: Literal["solid", "lattice"] = "solid"
    method: Literal["plate", "classical"] = "plate"
    min_thickness_cm: Annotated[int, Between(7, 40)] = 10
    max_thickness_cm: Annotated[int, Between(7, 40)] = 25
    camber: bool = True
    mesh_m: Annotated[float, Between(0.1, 0.5)] = 0.25


@dataclass(frozen=True, kw_only=True)
class AddedMaterial:
    name: str
    face_kn_m2: Annotated[float, Between(0.05, 15)]


@dataclass(frozen=True, kw_only=True)
class Layout:
    name: str
    storey: str
    walls: tuple[tuple[Point, Point], ...]  # in the source's world coordinates
    thickness_cm: Annotated[float, Between(1, 50)] | None = None
    height_m: Annotated[float, Between(0.5, 6)] | None = None


@dataclass(frozen=True, kw_only=True)
class Partitions:
    mode: Literal["placed", "spread", "unplaced", "envelope"] = "placed"
    material: Material = "clay_block"
    face_kn_m2: Annotated[float, Between(0.05, 15)] | None = None
    standard: Literal["NBR 6120:2019", "NBR 6120:1980"] = "NBR 6120:2019"
    thickness_cm: Annotated[float, Between(1, 50)] = 11
    height_m: Annotated[float, Between(0.5, 6)] = 2.6
    materials: tuple[Material, ...] = ()
    add_materials: tuple[AddedMaterial, ...] = ()
    layouts: tuple[Layout, ...] = ()
