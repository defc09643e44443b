"""Everything that project.toml can say. Each dataclass is one table of that file."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from fiada.core.settings.dxf import Dxf
from fiada.core.settings.lattice import Lattice
from fiada.core.settings.masonry import Loads, Masonry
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
from fiada.core.settings.quantities import Quantities
from fiada.core.settings.schedule import Dates, Schedule
from fiada.core.settings.sheets import Ifc, Project, Sheets
from fiada.core.settings.slabs import Concrete, Partitions, Slabs
from fiada.core.settings.wind import Wind

__all__ = ["Concrete", "Loads", "Masonry", "Project", "Settings", "Slabs"]


@dataclass(frozen=True, kw_only=True)
class Settings:
    format: Literal[1] = 1
    project: Project = field(default_factory=Project)
    concrete: Concrete = field(default_factory=Concrete)
    slabs: Slabs = field(default_factory=Slabs)
    lattice: Lattice = field(default_factory=Lattice)
    partitions: Partitions = field(default_factory=Partitions)
    schedule: Schedule = field(default_factory=Schedule)
    masonry: Masonry = field(default_factory=Masonry)
    loads: Loads = field(default_factory=Loads)
    wind: Wind = field(default_factory=Wind)
    modulation: Modulation = field(default_factory=Modulation)
    sheets: Sheets = field(default_factory=Sheets)
    ifc: Ifc = field(default_factory=Ifc)
    quantities: Quantities = field(default_factory=Quantities)
    dxf: Dxf = field(default_factory=Dxf)
    walls: Mapping[str, WallOverride] = field(default_factory=dict, hash=False)
    openings: Mapping[str, OpeningOverride] = field(default_factory=dict, hash=False)
    panels: Mapping[str, PanelOverride] = field(default_factory=dict, hash=False)
    add_walls: tuple[AddedWall, ...] = ()
    add_beams: tuple[AddedBeam, ...] = ()
    add_voids: tuple[AddedVoid, ...] = ()
    add_loads: tuple[AddedLoad, ...] = ()
    study_schedules: tuple[Dates, ...] = ()
