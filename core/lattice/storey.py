"""Designs the slabs of a storey, as solid or lattice panels."""

from collections.abc import Sequence

from fiada.core.loads.points import PointLoads
from fiada.core.model.plan import Storey
from fiada.core.model.slabs import PanelDesign
from fiada.core.settings import Settings
from fiada.core.slabs.storey import SlabDesigner, StoreySlabs


class FloorDesigner:
    def __init__(self, settings: Settings, solid: SlabDesigner | None = None) -> None:
        self.solid = solid or SlabDesigner(settings)
        self.rules = self.solid.rules

    def design(
        self, storey: Storey, loads: PointLoads, *, topmost: bool, at_least: Sequence[PanelDesign] = ()
    ) -> StoreySlabs:
        return self.solid.design(storey, loads, topmost=topmost, at_least=at_least)
