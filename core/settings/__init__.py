"""Everything that project.toml can say. Each dataclass is one table of that file."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Annotated, Literal

from fiada.core.model.plan import Use
from fiada.core.settings.declare import Between
from fiada.core.settings.dxf import Dxf
from fiada.core.settings.modulation import Modulation
from fiada.core.settings.overrides import (
    AddedBeam,
    AddedLoad,
    AddedVoid,
    AddedWall,
    OpeningOverride,
    PanelOverride,
    WallOverride,
)
from fiada.core.settings.schedule import Dates, Schedule
from fiada.core.text import Language


@dataclass(frozen=True, kw_only=True)
class Project:
    language: Language = "pt"
    name: str = ""
    client: str = ""
    engineer: str = ""
    registration: str = ""
    revision: str = "00"


@dataclass(frozen=True, kw_only=True)
class Concrete:
    fck_mpa: Annotated[float, Between(20, 50)] = 25
    exposure: Literal["I", "II", "III", "IV"] = "II"
    aggregate: Literal["basalt", "granite", "limestone", "sandstone"] = "granite"


@dataclass(frozen=True, kw_only=True)
class Slabs:
    min_thickness_cm: Annotated[int, Between(7, 40)] = 10
    max_thickness_cm: Annotated[int, Between(7, 40)] = 25
    camber: bool = True
    mesh_m: Annotated[float, Between(0.1, 0.5)] = 0.25


@dataclass(frozen=True, kw_only=True)
class Masonry:
    bearing_from_cm: Annotated[float, Between(9, 50)] = 14
    thick_block_from_cm: Annotated[float, Between(14, 100)] = 22
    min_block_mpa: Annotated[float, Between(4, 24)] = 4
    min_render_cm: Annotated[float, Between(0, 5)] = 1
    partitions: Literal["clay_block", "concrete_block", "solid_brick", "drywall"] = "clay_block"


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


@dataclass(frozen=True, kw_only=True)
class Settings:
    format: Literal[1] = 1
    project: Project = field(default_factory=Project)
    concrete: Concrete = field(default_factory=Concrete)
    slabs: Slabs = field(default_factory=Slabs)
    schedule: Schedule = field(default_factory=Schedule)
    masonry: Masonry = field(default_factory=Masonry)
    loads: Loads = field(default_factory=Loads)
    modulation: Modulation = field(default_factory=Modulation)
    dxf: Dxf = field(default_factory=Dxf)
    walls: Mapping[str, WallOverride] = field(default_factory=dict, hash=False)
    openings: Mapping[str, OpeningOverride] = field(default_factory=dict, hash=False)
    panels: Mapping[str, PanelOverride] = field(default_factory=dict, hash=False)
    add_walls: tuple[AddedWall, ...] = ()
    add_beams: tuple[AddedBeam, ...] = ()
    add_voids: tuple[AddedVoid, ...] = ()
    add_loads: tuple[AddedLoad, ...] = ()
    study_schedules: tuple[Dates, ...] = ()
