"""Designs the slabs of a storey: poses each floor, and puts ids and levels on the answer."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import shapely
from scipy.sparse import csgraph

from fiada.core.detailing.beam_bars import beam_bars
from fiada.core.detailing.bottom_bars import bottom_bars, trimmers
from fiada.core.detailing.rows import room_for_bars
from fiada.core.detailing.schedule import raised, spliced
from fiada.core.detailing.top_bars import top_bars
from fiada.core.loads.landing import bearing_stretches, nearest_of
from fiada.core.loads.points import PointLoads
from fiada.core.loads.weights import finishes_kn_m2, live_kn_m2
from fiada.core.model.bars import Bar
from fiada.core.model.design import PanelDesign, Sagging
from fiada.core.model.evidence import Check, Finding, governing
from fiada.core.model.geometry import Floats
from fiada.core.model.plan import Beam, Column, Panel, Storey, Wall
from fiada.core.settings import Settings
from fiada.core.slabs.analysis import permanent_and_live
from fiada.core.slabs.design import STEP_M, FloorDesign, design_floor
from fiada.core.slabs.floor import Bay, BeamLine, Floor, SlabRules, WallLine
from fiada.core.slabs.mesh import SNAP_M
from fiada.core.standards.nbr6118.materials import LAP_FACTOR, anchorage_m
from fiada.core.standards.nbr6120 import CONCRETE_KN_M3, psi

CONTINUOUS_STEP_M = 0.06  # top bars cannot cross a higher step
SHORTEST_SHARED_EDGE_M = 0.10
LEAST_THICKNESS_M = {"roof": 0.07, "ceiling": 0.07, "garage": 0.10}


@dataclass
class StoreySlabs:
    panels: list[PanelDesign] = field(default_factory=list)
    saggings: list[Sagging] = field(default_factory=list)
    bars: list[Bar] = field(default_factory=list)
    checks: list[Check] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    on_supports: list[tuple[str, PointLoads]] = field(default_factory=list)  # by wall or column
    beams: list[Beam] = field(default_factory=list)  # those designed
    unplaced: list[PointLoads] = field(default_factory=list)  # the weight of floors that cannot stand
    edge_load_kn: float = 0.0


@dataclass(frozen=True)
class _Members:
    panels: tuple[Panel, ...]
    walls: tuple[Wall, ...]
    beams: tuple[Beam, ...]
    columns: tuple[Column, ...]


@dataclass(frozen=True)
class _Detailed:
    design: FloorDesign
    slab_bars: list[Bar]
    top_checks: list[Check]


class SlabDesigner:
    """Remembers the floors that it has solved, so that a repeated storey costs nothing."""

    def __init__(self, settings: Settings) -> None:
        self.settings, self.rules = settings, SlabRules.of(settings)
        self._solved: dict[tuple[Floor, bytes], _Detailed | None] = {}

    def design(
        self, storey: Storey, loads: PointLoads, *, topmost: bool, at_least: Sequence[PanelDesign] = ()
    ) -> StoreySlabs:
        """`at_least` is an earlier design of the same panels, on more supports."""
        result = StoreySlabs()
        if not storey.panels:
            result.unplaced.append(loads)
        nearest, _ = nearest_of([panel.outline for panel in storey.panels], loads.xy)
        for group in _continuous(storey.panels):
            members = _members(storey, tuple(storey.panels[index] for index in group))
            floor, own = self._floor(members), loads[np.isin(nearest, group)]
            from_m = np.array([at_least[index].thickness_m for index in group]) if at_least else None
            key = floor, own.fingerprint
            if key not in self._solved:
                self._solved[key] = _detailed(floor, own, self.rules, from_m)
            if detailed := self._solved[key]:
                self._report(result, _on_drawn_soffit(members, detailed) if topmost else members, detailed)
            else:
                self._give_up(result, members, own)
        order = {panel.id: index for index, panel in enumerate(storey.panels)}
        result.panels.sort(key=lambda designed: order[designed.panel.id])
        # A beam between two levels was sized for each side's load alone, which is no design.
        spoilt = [beam for beam in storey.beams if result.beams.count(beam) != 1]
        hosts = {beam.id for beam in spoilt}
        result.bars = [bar for bar in result.bars if bar.host not in hosts]
        result.checks = [check for check in result.checks if check.element not in hosts]
        result.findings += [
            Finding("beam-not-designed", "error", sources=beam.sources, element=beam.id, at=beam.start)
            for beam in spoilt
        ]
        return result

    def _floor(self, members: _Members) -> Floor:
        bays = tuple(
            Bay(
                outline=panel.outline,
                finishes_kn_m2=finishes_kn_m2(panel, self.settings),
                live_kn_m2=live_kn_m2(panel),
                psi=psi(panel.use),
                least_m=LEAST_THICKNESS_M.get(panel.use, 0.08),
                thickness_m=panel.thickness_m,
                drawn_m=round(panel.drawn_thickness_m or 0.0, 2),
                drop_m=round(max(other.level_m for other in members.panels) - panel.level_m, 4),
                span_angle_rad=panel.span_angle_rad,
                balcony=panel.use in ("balcony", "terrace"),
            )
            for panel in members.panels
        )
        return Floor(
            bays=bays,
            walls=tuple(
                WallLine(start=w.start, end=w.end, width_m=w.thickness_m, bearing=bearing_stretches(w))
                for w in members.walls
            ),
            beams=tuple(
                BeamLine(start=b.start, end=b.end, width_m=b.width_m, depth_m=b.depth_m) for b in members.beams
            ),
            columns=tuple(column.outline for column in members.columns),
        )

    def _panel(self, panel: Panel, thickness_m: float, moment: float = 0.0, deflection: float = 0.0) -> PanelDesign:
        return PanelDesign(
            panel=panel,
            thickness_m=thickness_m,
            g_kn_m2=thickness_m * CONCRETE_KN_M3 + finishes_kn_m2(panel, self.settings),
            q_kn_m2=live_kn_m2(panel),
            span_moment_knm_m=moment,
            deflection_mm=deflection,
        )

    def _report(self, result: StoreySlabs, members: _Members, detailed: _Detailed) -> None:
        design, state = detailed.design, detailed.design.state
        levels = [panel.level_m for panel in members.panels]
        for index, (panel, bay) in enumerate(zip(members.panels, design.bays, strict=True)):
            deflection_mm = 1000 * max(bay.sags[0].deflection_m(self.rules.schedule), 0.0)
            designed = self._panel(panel, bay.thickness_m, bay.span_moment_knm_m, deflection_mm)
            result.panels.append(replace(designed, camber_mm=1000 * bay.camber_m))
            result.saggings.append(Sagging(panel.id, bay.sags, bay.camber_m))
            # The rows really laid answer for the top face, not the bay's trial mats.
            checks = [check for check in bay.checks if check.name != "top-bending" or not check.passes]
            checks += [check for check in detailed.top_checks if check.element == str(index)]
            worst = governing(checks, panel.id)
            # Steel is cut to fit, so the most utilised layer is seldom the most loaded; the reader wants both.
            for name in ("bottom-bending", "top-bending"):
                greatest = max(
                    (check for check in checks if check.name == name), key=lambda check: check.demand, default=None
                )
                worst += [one for one in governing(filter(None, [greatest]), panel.id) if one not in worst]
            result.checks += worst
        for bar in detailed.slab_bars:
            result.bars += self._cut([raised(bar, host=members.panels[int(bar.host)].id, by_m=max(levels))])
        for beam, line, sized in zip(members.beams, state.model.floor.beams, design.beams, strict=True):
            level = min(panel.level_m for panel in members.panels if panel.outline.distance(beam.axis) < beam.width_m)
            result.bars += self._cut(
                raised(bar, host=beam.id, by_m=level) for bar in beam_bars(beam.id, line, sized, self.rules)
            )
            result.checks += governing(sized.checks, beam.id)
            result.beams.append(beam)
            result.saggings.append(Sagging(beam.id, (sized.sag,)))

        reactions, wall_index = state.wall_reactions()
        result.on_supports += [(wall.id, reactions[wall_index == index]) for index, wall in enumerate(members.walls)]
        for column, g, q in zip(members.columns, *permanent_and_live(state.column_reactions()), strict=True):
            result.on_supports.append((column.id, PointLoads.over(column.outline, g_kn=g, q_kn=q)))
        result.edge_load_kn += state.model.loading.edge_load_kn

    def _cut(self, bars: Iterable[Bar]) -> Iterator[Bar]:
        for bar in bars:
            lap = LAP_FACTOR * anchorage_m(self.rules.concrete, bar.diameter_mm, good_bond=bar.role != "beam")
            yield from spliced(bar, lap)

    def _give_up(self, result: StoreySlabs, members: _Members, loads: PointLoads) -> None:
        result.unplaced.append(loads)
        for panel in members.panels:
            designed = self._panel(panel, panel.thickness_m or max(panel.drawn_thickness_m or 0, self.rules.least_m))
            area, spot = panel.outline.area, panel.outline.representative_point()
            result.panels.append(designed)
            result.unplaced.append(
                PointLoads.over(panel.outline, g_kn=area * designed.g_kn_m2, q_kn=area * designed.q_kn_m2)
            )
            result.findings.append(
                Finding("slab-unsupported", "error", sources=panel.sources, element=panel.id, at=(spot.x, spot.y))
            )


def _detailed(floor: Floor, loads: PointLoads, rules: SlabRules, from_m: Floats | None) -> _Detailed | None:
    room = room_for_bars(floor, rules.cover_m)
    while design := design_floor(floor, loads, rules, from_m):
        top, checks = top_bars(design.state, room)
        # A row that passes under a neighbour's thick bars can fail where the bay's own trial did not.
        failing = {int(check.element) for check in checks if not check.passes}
        thickness = design.state.thickness
        grow = [
            i in failing and not bay.thickness_m and thickness[i] < rules.most_m - 1e-6
            for i, bay in enumerate(floor.bays)
        ]
        if not any(grow):
            return _Detailed(design, [*bottom_bars(design, room), *trimmers(design, room), *top], checks)
        from_m = np.round(thickness + STEP_M * np.array(grow), 4)
    return None


def _on_drawn_soffit(members: _Members, detailed: _Detailed) -> _Members:
    """With no floor level to keep, a slab thinner than drawn comes down, rather than its walls going up."""
    spare = min(
        (panel.drawn_thickness_m or 0) - bay.thickness_m
        for panel, bay in zip(members.panels, detailed.design.bays, strict=True)
    )
    return replace(
        members, panels=tuple(replace(panel, level_m=panel.level_m - max(spare, 0)) for panel in members.panels)
    )


def _continuous(panels: tuple[Panel, ...]) -> list[list[int]]:
    """Groups of panels that are cast as one plate."""
    if not panels:
        return []
    outlines = np.array([panel.outline for panel in panels])
    a, b = shapely.STRtree(outlines).query(outlines, predicate="dwithin", distance=1e-3)
    shared = shapely.length(shapely.intersection(shapely.boundary(outlines[a]), shapely.buffer(outlines[b], 1e-3)))
    levels = np.array([panel.level_m for panel in panels])
    joined = np.zeros((len(panels), len(panels)), dtype=bool)
    joined[a, b] = (shared >= SHORTEST_SHARED_EDGE_M) & (np.abs(levels[a] - levels[b]) <= CONTINUOUS_STEP_M)
    count, labels = csgraph.connected_components(joined, directed=False)
    return [np.flatnonzero(labels == label).tolist() for label in range(count)]


def _members(storey: Storey, panels: tuple[Panel, ...]) -> _Members:
    near = shapely.union_all([panel.outline for panel in panels]).buffer(SNAP_M / 2)
    walls = tuple(
        wall for wall in storey.bearing_walls if wall.top == "slab" and (wall.axis & near).length > 2 * SNAP_M
    )
    # A beam that runs off the slab has a part that the plate model cannot see.
    beams = tuple(beam for beam in storey.beams if (beam.axis - near).length < beam.width_m)
    return _Members(panels, walls, beams, tuple(column for column in storey.columns if column.outline.intersects(near)))
