"""One slab, joist, beam, wall or lintel without a model, by the code that designs a building."""

from os import PathLike
from pathlib import Path

from fiada.core.by_hand import cantilever_slab, section_steel, simple_beam, two_way_slab
from fiada.core.lattice.joist import check_joist
from fiada.core.masonry.single import check_wall, design_lintel, least_block
from fiada.core.settings import Settings
from fiada.importers.project import read_settings

__all__ = [
    "cantilever_slab",
    "check_joist",
    "check_wall",
    "design_lintel",
    "least_block",
    "section_steel",
    "settings_from",
    "simple_beam",
    "two_way_slab",
]


def settings_from(project: str | PathLike[str]) -> Settings:
    """What a project file says, to pass as `settings`."""
    return read_settings(Path(project))
