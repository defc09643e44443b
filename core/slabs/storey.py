"""Designs the slabs of a storey: poses each floor, and puts ids and levels on the answer."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from fiada.core.detailing.beam_bars import beam_bars
from fiada.core.detailing.schedule import raised, spliced
from fiada.core.loads.landing import nearest_of
from fiada.core.loads.points import PointLoads
from fiada.core.loads.weights import finishes_kn_m2, live_kn_m2
from fiada.core.model.bars import Bar
from fiada.core.model.design import PanelDesign, Sagging
from fiada.core.model.evidence import Check, Finding, governing
from fiada.core.model.plan import Beam, Panel, Storey
from fiada.core.model.slabs import SlabMap
from fiada.core.settings import Settings
from fiada.core.slabs.floor import Floor, LineLoad, SlabRules
from fiada.core.slabs.members import Members, continuous_groups, members_under, posed
from fiada.core.slabs.pose import Pose
from fiada.core.slabs.solved import SolvedFloor, solve_floor
from fiada.core.standards.nbr6118.materials import LAP_FACTOR, anchorage_m
from fiada.core.standards.nbr6120 import CONCRETE_KN_M3


@dataclass
class StoreySlabs:
    panels: list[PanelDesign] = field(default_factory=list)
    saggings: list[Sagging] = field(default_factory=list)
    maps: list[SlabMap] = field(default_factory=list)
    bars: list[Bar] = field(default_factory=list)
    checks: list[Check] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    on_supports: list[tuple[str, PointLoads]] = field(default_factory=list)  # by wall or column
    beams: list[Beam] = field(default_factory=list)  # those designed
    unplaced: list[PointLoads] = field(default_factory=list)  # the weight of floors that cannot stand
    edge_load_kn: float = 0.0  # on balcony edges; and what the envelope of layouts adds to the reactions


class SlabDesigner:
    """Remembers the floors that it has solved, so that a repeated storey costs nothing."""

    def __init__(self, settings: Settings, layouts: Mapping[str, Sequence[Sequence[LineLoad]]] | None = None) -> None:
        """`layouts` are, by storey, the other ways in which partitions may stand on its slab."""
        self.settings, self.rules, self.layouts = settings, SlabRules.of(settings), layouts or {}
        self._solved: dict[tuple[Floor, bytes], SolvedFloor | None] = {}

    def design(
        self, storey: Storey, loads: PointLoads, *, topmost: bool, at_least: Sequence[PanelDesign] = ()
    ) -> StoreySlabs:
        """`at_least` is an earlier design of the same panels, on more supports."""
        result, earlier = StoreySlabs(), {one.panel.id: one.thickness_m for one in at_least}
        if not storey.panels:
            result.unplaced.append(loads)
        nearest, _ = nearest_of([panel.outline for panel in storey.panels], loads.xy)
        for group in continuous_groups(storey.panels):
            own = loads[np.isin(nearest, group)]
            members, floor, pose = posed(
                members_under(storey, tuple(storey.panels[index] for index in group)),
                own,
                self.settings,
                self.layouts.get(storey.id, ()),
            )
            from_m = np.array([earlier[panel.id] for panel in members.panels]) if earlier else None
            key = floor, pose.loads(own).fingerprint
            if key not in self._solved:
                self._solved[key] = solve_floor(floor, pose.loads(own), self.rules, from_m)
            if detailed := self._solved[key]:
                self._report(result, _on_drawn_soffit(members, detailed) if topmost else members, detailed, pose)
                result.maps.append(_in_plan(detailed.map, pose, own))
            else:
                self._give_up(result, members, own)
        order = {panel.id: index for index, panel in enumerate(storey.panels)}
        result.panels.sort(key=lambda designed: order[designed.panel.id])
        result.bars.sort(key=lambda bar: order.get(bar.host, len(order)))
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

    def _panel(self, panel: Panel, thickness_m: float, moment: float = 0.0, deflection: float = 0.0) -> PanelDesign:
        return PanelDesign(
            panel=panel,
            thickness_m=thickness_m,
            g_kn_m2=thickness_m * CONCRETE_KN_M3 + finishes_kn_m2(panel, self.settings),
            q_kn_m2=live_kn_m2(panel),
            span_moment_knm_m=moment,
            deflection_mm=deflection,
        )

    def _report(self, result: StoreySlabs, members: Members, detailed: SolvedFloor, pose: Pose) -> None:
        levels = [panel.level_m for panel in members.panels]
        for index, (panel, bay) in enumerate(zip(members.panels, detailed.bays, strict=True)):
            deflection_mm = 1000 * max(bay.sags[0].deflection_m(self.rules.schedule), 0.0)
            designed = self._panel(panel, bay.thickness_m, bay.span_moment_knm_m, deflection_mm)
            tables = detailed.tables[index]
            result.panels.append(
                replace(designed, camber_mm=1000 * bay.camber_m, classical=tables and pose.tables_in_plan(tables))
            )
            spot = panel.outline.representative_point()
            result.findings += [
                replace(remark, sources=panel.sources, element=panel.id, at=(spot.x, spot.y))
                for remark in detailed.remarks[index]
            ]
            result.saggings.append(Sagging(panel.id, bay.sags, bay.camber_m))
            # The rows really laid answer for the top face, not the bay's trial mats.
            checks = [check for check in bay.checks if check.name != "top-bending" or not check.passes]
            checks += [check for check in detailed.bar_checks if check.element == str(index)]
            worst = governing(checks, panel.id)
            # Steel is cut to fit, so the most utilised layer is seldom the most loaded; the reader wants both.
            for name in ("bottom-bending", "top-bending"):
                greatest = max(
                    (check for check in checks if check.name == name), key=lambda check: check.demand, default=None
                )
                worst += [one for one in governing(filter(None, [greatest]), panel.id) if one not in worst]
            result.checks += worst
        for bar in detailed.slab_bars:
            result.bars += self._cut(
                [raised(pose.bar_in_plan(bar), host=members.panels[int(bar.host)].id, by_m=max(levels))]
            )
        for beam, solved, sized in zip(members.beams, detailed.floor.beams, detailed.beams, strict=True):
            # The design's offsets run from the start of the beam as posed, which may be either end in the plan.
            start, end = sorted((beam.start, beam.end), key=partial(math.dist, pose.in_plan(np.array(solved.start))))
            line = replace(solved, start=start, end=end)
            level = min(panel.level_m for panel in members.panels if panel.outline.distance(beam.axis) < beam.width_m)
            result.bars += self._cut(
                raised(bar, host=beam.id, by_m=level) for bar in beam_bars(beam.id, line, sized.steel, self.rules)
            )
            result.checks += governing(sized.checks, beam.id)
            result.beams.append(beam)
            result.saggings.append(Sagging(beam.id, sized.sags))

        reactions, wall_index = detailed.on_walls
        reactions = replace(reactions, xy=pose.in_plan(reactions.xy))
        result.on_supports += [(wall.id, reactions[wall_index == index]) for index, wall in enumerate(members.walls)]
        for column, g, q in zip(members.columns, *detailed.on_columns, strict=True):
            result.on_supports.append((column.id, PointLoads.over(column.outline, g_kn=g, q_kn=q)))
        result.edge_load_kn += detailed.edge_load_kn

    def _cut(self, bars: Iterable[Bar]) -> Iterator[Bar]:
        for bar in bars:
            lap = LAP_FACTOR * anchorage_m(self.rules.concrete, bar.diameter_mm, good_bond=bar.role != "beam")
            yield from spliced(bar, lap)

    def _give_up(self, result: StoreySlabs, members: Members, loads: PointLoads) -> None:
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


def _in_plan(posed_map: SlabMap, pose: Pose, loads: PointLoads) -> SlabMap:
    moments, triangles = (posed_map.mx_knm_m, posed_map.my_knm_m), posed_map.triangles
    mx, my = moments[::-1] if pose.swaps_axes else moments
    return replace(
        posed_map,
        nodes=pose.in_plan(posed_map.nodes),
        triangles=triangles if np.linalg.det(pose.turn) > 0 else triangles[:, ::-1],
        mx_knm_m=mx,
        my_knm_m=my,
        loads=loads,
    )


def _on_drawn_soffit(members: Members, detailed: SolvedFloor) -> Members:
    """With no floor level to keep, a slab thinner than drawn comes down, rather than its walls going up."""
    spare = min(
        (panel.drawn_thickness_m or 0) - bay.thickness_m
        for panel, bay in zip(members.panels, detailed.bays, strict=True)
    )
    return replace(
        members, panels=tuple(replace(panel, level_m=panel.level_m - max(spare, 0)) for panel in members.panels)
    )
