"""Which panels of a storey can be of joists, and why the others stay solid."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np
import shapely

from fiada.core.lattice.bay import LIP_M, JoistBay, Reason, Support
from fiada.core.lattice.beams import Hold, holds_of
from fiada.core.lattice.panel import PanelSolver, Solved
from fiada.core.loads.landing import bearing_stretches, nearest_of
from fiada.core.loads.points import PointLoads
from fiada.core.loads.weights import finishes_kn_m2, live_kn_m2
from fiada.core.model.plan import Beam, Panel, Storey
from fiada.core.modulation.slab_edges import has_edge_strip
from fiada.core.settings import Settings
from fiada.core.shapes import band, grown, hull, inside, less, neighbours, union
from fiada.core.slabs.floor import LineLoad
from fiada.core.slabs.loading import partition_loads
from fiada.core.slabs.members import CONTINUOUS_STEP_M, SHORTEST_SHARED_EDGE_M, members_under
from fiada.core.standards.nbr6118.sag import Sag
from fiada.core.standards.nbr6120 import psi

SAME_LEVEL_M = 0.01
SHORTEST_CONTACT_M = 0.3  # of a beam along a panel; less is only its end
SHORTEST_RAIL_M = 0.5


class Split:
    """Panels are known by their index in the storey."""

    def __init__(
        self,
        storey: Storey,
        loads: PointLoads,
        settings: Settings,
        solver: PanelSolver,
        *,
        least_m: Mapping[str, float],
        beam_sags: Mapping[str, Sag],
        layouts: Sequence[Sequence[LineLoad]],
    ) -> None:
        """`least_m` is by panel, and `beam_sags` by beam. `layouts` are the partitions of an envelope."""
        self.storey, self._settings = storey, settings
        self.lattice: dict[int, Solved] = {}
        self.supports: dict[int, list[tuple[str, Support]]] = {}  # by panel: each with its wall's or beam's id
        self.reasons: dict[int, Reason] = {}
        self.panel_of_load, _ = nearest_of([panel.outline for panel in storey.panels], loads.xy)
        self._near = neighbours([panel.outline for panel in storey.panels], 1e-3)
        self._lines = [(name, replace(line, sag=beam_sags.get(name))) for name, line in _support_lines(storey)]
        self._holds = {beam: holds_of(beam, storey) for beam in storey.beams}
        self._beside = {beam: self._panels_along(beam) for beam in storey.beams}
        for index, panel in enumerate(storey.panels):
            self.supports[index] = self._supports_of(panel)
        hanging = [index for index in range(len(storey.panels)) if self._hangs(index)]
        moving = PointLoads.join(
            partition_loads(one, union(panel.outline for panel in storey.panels)) for one in layouts
        )
        under_layouts, _ = nearest_of([panel.outline for panel in storey.panels], moving.xy)
        for index, panel in enumerate(storey.panels):
            if (panel.type or settings.slabs.type) == "lattice":
                own = loads[self.panel_of_load == index]
                bay = self._bay(index, own, least_m.get(panel.id, 0.0))
                objection: Reason | None = "layouts" if index in under_layouts else self._objection(panel, bay)
                found = objection or solver.solve(bay, own)
                if isinstance(found, str):
                    self.reasons[index] = found
                elif found.passes or panel.type or panel.thickness_m:
                    self.lattice[index] = found
                else:
                    self.reasons[index] = "fails"
        self.back([index for index in hanging if index not in self.lattice])

    @property
    def own_beams(self) -> dict[Beam, list[Hold]]:
        """Those that carry joists and no solid slab."""
        return {
            beam: holds
            for beam, holds in self._holds.items()
            if holds and self._beside[beam] and all(index in self.lattice for index in self._beside[beam])
        }

    def beside(self, beam: Beam) -> list[Panel]:
        return [self.storey.panels[index] for index in self._beside[beam]]

    def back(self, solid: list[int]) -> bool:
        """Makes solid the panels that these need behind them, and then any that beams need. Says if any changed."""
        before = len(self.lattice)
        for index in solid:
            for other in self._continuous(index, CONTINUOUS_STEP_M):
                self._keep_solid(other, "back-span")
        while spoilt := [beam for beam in self.storey.beams if not self._designable(beam)]:
            for index in (index for beam in spoilt for index in self._beside[beam]):
                self._keep_solid(index, "beam")
        return len(self.lattice) < before

    def _keep_solid(self, index: int, reason: Reason) -> None:
        if self.lattice.pop(index, None):
            self.reasons[index] = reason

    def _designable(self, beam: Beam) -> bool:
        """By statics, or as part of the solid slab that lies along the whole of it."""
        beside = self._beside[beam]
        solid = tuple(self.storey.panels[index] for index in beside if index not in self.lattice)
        if len(solid) == len(beside):
            return True
        if solid:
            under = members_under(self.storey, solid).beams
            return beam in under and (bool(self._holds[beam]) or not self._meets_another(beam))
        return bool(self._holds[beam]) and np.ptp([panel.level_m for panel in self.beside(beam)]) <= CONTINUOUS_STEP_M

    def _meets_another(self, beam: Beam) -> bool:
        return any(other is not beam and other.axis.distance(beam.axis) < beam.width_m for other in self.storey.beams)

    def _panels_along(self, beam: Beam) -> list[int]:
        return [
            index
            for index, panel in enumerate(self.storey.panels)
            if panel.outline.distance(beam.axis) < beam.width_m
            and (beam.axis & grown(panel.outline, beam.width_m / 2)).length > min(SHORTEST_CONTACT_M, beam.length_m / 2)
        ]

    def _continuous(self, index: int, step_m: float) -> list[int]:
        panel = self.storey.panels[index]
        edge = grown(panel.outline, 1e-3)
        return [
            other
            for other in self._near[index]
            if abs(self.storey.panels[other].level_m - panel.level_m) <= step_m
            and (self.storey.panels[other].outline.boundary & edge).length >= SHORTEST_SHARED_EDGE_M
        ]

    def _supports_of(self, panel: Panel) -> list[tuple[str, Support]]:
        """The parts of walls and beams that lie under it. One that only touches it with its end is left out."""
        found = []
        for name, line in self._lines:
            if line.axis.distance(panel.outline) <= line.width_m / 2:
                close = grown(panel.outline, line.width_m / 2)
                for a, b in inside(line, close):
                    if b - a > min(line.width_m / 2 + 0.01, 0.9 * line.length_m):
                        found.append((name, replace(line, start=line.point_at(a), end=line.point_at(b))))
        return found

    def _hangs(self, index: int) -> bool:
        """Whether any of it lies outside its own supports."""
        outline = self.storey.panels[index].outline
        columns = [column.outline for column in self.storey.columns if column.outline.intersects(outline)]
        held = hull([*(support.axis for _, support in self.supports[index]), *columns])
        return bool(held.area < 0.1 * outline.area or less(outline, held.buffer(2 * LIP_M)).area > 0.01)

    def _bay(self, index: int, loads: PointLoads, least_m: float) -> JoistBay:
        panel = self.storey.panels[index]
        return JoistBay(
            outline=panel.outline,
            supports=tuple(support for _, support in self.supports[index]),
            beyond=union(
                grown(self.storey.panels[other].outline, 1e-3) for other in self._continuous(index, SAME_LEVEL_M)
            ),
            finishes_kn_m2=finishes_kn_m2(panel, self._settings),
            live_kn_m2=live_kn_m2(panel),
            psi=psi(panel.use),
            roof=panel.use in ("roof", "ceiling"),
            light_partitions=self._settings.partitions.material == "drywall"
            and bool(loads.partition[loads.masonry].all()),
            thickness_m=panel.thickness_m,
            least_m=least_m,
            drawn_m=round(panel.drawn_thickness_m or 0.0, 2),
            span_angle_rad=panel.span_angle_rad,
        )

    def _objection(self, panel: Panel, bay: JoistBay) -> Reason | None:
        if panel.use == "garage":
            return "vehicles"
        lines = [line.axis for _, line in self._lines]
        for column in self.storey.columns:
            if column.outline.intersects(panel.outline) and not shapely.intersects(column.outline, lines).any():
                return "column"
        if panel.use in ("balcony", "terrace"):
            walls = [band(wall, 2 * LIP_M, LIP_M) for wall in self.storey.bearing_walls]
            others = [
                grown(self.storey.panels[other].outline, 0.01) for other in self._near[self.storey.panels.index(panel)]
            ]
            if (bay.outline.boundary - union([*walls, *others])).length > SHORTEST_RAIL_M:
                return "guard-rail"
        return None


def _support_lines(storey: Storey) -> Iterator[tuple[str, Support]]:
    for wall in storey.bearing_walls:
        lined = has_edge_strip(wall, storey)
        for a, b in bearing_stretches(wall) if wall.top == "slab" else ():
            yield (
                wall.id,
                Support(start=wall.point_at(a), end=wall.point_at(b), width_m=wall.thickness_m, edge_strip=lined),
            )
    for beam in storey.beams:
        yield beam.id, Support(start=beam.start, end=beam.end, width_m=beam.width_m)
