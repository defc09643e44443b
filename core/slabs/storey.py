"""Designs the slabs of a storey: poses each floor, and puts ids and levels on the answer."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from fiada.core.classical.compare import compared, remarks
from fiada.core.detailing.beam_bars import beam_bars
from fiada.core.detailing.bottom_bars import bottom_bars, trimmers
from fiada.core.detailing.column_bars import column_bars
from fiada.core.detailing.rows import room_for_bars
from fiada.core.detailing.schedule import raised, spliced
from fiada.core.detailing.top_bars import top_bars
from fiada.core.loads.landing import nearest_of
from fiada.core.loads.points import PointLoads
from fiada.core.loads.weights import finishes_kn_m2, live_kn_m2
from fiada.core.model.bars import Bar
from fiada.core.model.classical import Classical
from fiada.core.model.design import PanelDesign, Sagging
from fiada.core.model.evidence import Check, Finding, governing
from fiada.core.model.geometry import Floats
from fiada.core.model.plan import Beam, Panel, Storey
from fiada.core.model.slabs import SlabMap
from fiada.core.settings import Settings
from fiada.core.slabs.analysis import FloorState
from fiada.core.slabs.design import STEP_M, FloorDesign, design_floor
from fiada.core.slabs.floor import Floor, LineLoad, SlabRules
from fiada.core.slabs.loading import Case
from fiada.core.slabs.members import Members, continuous_groups, members_under, posed
from fiada.core.slabs.pose import Pose
from fiada.core.slabs.reactions import column_envelope, envelope_excess_kn, wall_envelope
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


@dataclass(frozen=True)
class _Detailed:
    design: FloorDesign
    slab_bars: list[Bar]
    bar_checks: list[Check]  # of the bars as laid
    tables: list[Classical | None]  # by bay


class SlabDesigner:
    """Remembers the floors that it has solved, so that a repeated storey costs nothing."""

    def __init__(self, settings: Settings, layouts: Mapping[str, Sequence[Sequence[LineLoad]]] | None = None) -> None:
        """`layouts` are, by storey, the other ways in which partitions may stand on its slab."""
        self.settings, self.rules, self.layouts = settings, SlabRules.of(settings), layouts or {}
        self._solved: dict[tuple[Floor, bytes], _Detailed | None] = {}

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
                self._solved[key] = _detailed(floor, pose.loads(own), self.rules, from_m)
            if detailed := self._solved[key]:
                self._report(result, _on_drawn_soffit(members, detailed) if topmost else members, detailed, pose)
                result.maps.append(_map(detailed.design.state, pose, own))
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

    def _report(self, result: StoreySlabs, members: Members, detailed: _Detailed, pose: Pose) -> None:
        design, state = detailed.design, detailed.design.state
        levels = [panel.level_m for panel in members.panels]
        for index, (panel, bay) in enumerate(zip(members.panels, design.bays, strict=True)):
            deflection_mm = 1000 * max(bay.sags[0].deflection_m(self.rules.schedule), 0.0)
            designed = self._panel(panel, bay.thickness_m, bay.span_moment_knm_m, deflection_mm)
            tables = detailed.tables[index]
            result.panels.append(
                replace(designed, camber_mm=1000 * bay.camber_m, classical=tables and pose.tables_in_plan(tables))
            )
            result.findings += remarks(state, index, tables, panel)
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
        for beam, solved, sized in zip(members.beams, state.model.floor.beams, design.beams, strict=True):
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

        reactions, wall_index = wall_envelope(state)
        reactions = replace(reactions, xy=pose.in_plan(reactions.xy))
        result.on_supports += [(wall.id, reactions[wall_index == index]) for index, wall in enumerate(members.walls)]
        for column, g, q in zip(members.columns, *column_envelope(state), strict=True):
            result.on_supports.append((column.id, PointLoads.over(column.outline, g_kn=g, q_kn=q)))
        result.edge_load_kn += state.model.loading.edge_load_kn + envelope_excess_kn(state)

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


def _detailed(floor: Floor, loads: PointLoads, rules: SlabRules, from_m: Floats | None) -> _Detailed | None:
    room = room_for_bars(floor, rules.cover_m)
    while design := design_floor(floor, loads, rules, from_m):
        top, checks = top_bars(design.state, room)
        # A row that passes under a neighbour's thick bars can fail where the bay's own trial did not.
        thickness, steps = design.state.thickness, np.zeros(len(floor.bays))
        for check in checks:
            bay = int(check.element)
            if not check.passes and not floor.bays[bay].thickness_m and thickness[bay] < rules.most_m - 1e-6:
                # Capacity grows at most with the square of the depth, so this never overshoots.
                short_m = check.terms.get("d", thickness[bay]) * (math.sqrt(min(check.utilisation, 4)) - 1)
                steps[bay] = max(steps[bay], 1, math.floor(short_m / STEP_M) * (check.name == "top-bending"))
        if not steps.any():
            through, collapse = column_bars(design, room)
            bars = [*bottom_bars(design, room), *trimmers(design, room), *through, *top]
            tables = [compared(design.state, index, bay) for index, bay in enumerate(design.bays)]
            return _Detailed(design, bars, [*checks, *collapse], tables)
        from_m = np.round(thickness + STEP_M * steps, 4)
    return None


def _map(state: FloorState, pose: Pose, loads: PointLoads) -> SlabMap:
    mesh = state.model.mesh
    moments = [state.bending(angle)[0, :, Case.TOTAL] for angle in (0.0, math.pi / 2)]
    mx, my = moments[::-1] if pose.swaps_axes else moments
    return SlabMap(
        nodes=pose.in_plan(mesh.nodes),
        triangles=mesh.triangles if np.linalg.det(pose.turn) > 0 else mesh.triangles[:, ::-1],
        mx_knm_m=mx,
        my_knm_m=my,
        deflection_mm=1000 * state.deflection[:, Case.TOTAL],
        loads=loads,
    )


def _on_drawn_soffit(members: Members, detailed: _Detailed) -> Members:
    """With no floor level to keep, a slab thinner than drawn comes down, rather than its walls going up."""
    spare = min(
        (panel.drawn_thickness_m or 0) - bay.thickness_m
        for panel, bay in zip(members.panels, detailed.design.bays, strict=True)
    )
    return replace(
        members, panels=tuple(replace(panel, level_m=panel.level_m - max(spare, 0)) for panel in members.panels)
    )
