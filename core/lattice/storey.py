"""Designs the slabs of a storey: lattice panels here, and the rest as solid slabs."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fiada.core.detailing.beam_bars import beam_bars
from fiada.core.detailing.schedule import raised, spliced
from fiada.core.lattice.assembly import JoistMarks, assembled
from fiada.core.lattice.bars import TopBar, own_bars, room_of, shared_top_bars, top_bars
from fiada.core.lattice.beams import SolvedBeam, line_of, solve_beam
from fiada.core.lattice.panel import PanelSolver, Solved
from fiada.core.lattice.sharing import Reaction
from fiada.core.lattice.split import Split
from fiada.core.lattice.statics import LIVE, MASONRY, WHOLE
from fiada.core.loads.points import PointLoads, points_on
from fiada.core.model.bars import Bar
from fiada.core.model.evidence import Finding, governing
from fiada.core.model.geometry import Floats, Segment
from fiada.core.model.lattice import LatticePanel
from fiada.core.model.plan import Beam, Panel, Storey
from fiada.core.model.slabs import PanelDesign, Sagging
from fiada.core.settings import Settings
from fiada.core.shapes import centre
from fiada.core.slabs.members import continuous_groups
from fiada.core.slabs.storey import SlabDesigner, StoreySlabs
from fiada.core.standards.nbr6118.materials import LAP_FACTOR, anchorage_m
from fiada.core.standards.nbr6118.sag import Sag
from fiada.core.standards.nbr6120 import psi
from fiada.core.text import Phrase

SETTLED_SAG_M = 1e-4


class _Detailed(NamedTuple):
    panel: LatticePanel
    bars: list[Bar]
    top_bars: list[TopBar]


class FloorDesigner:
    """Remembers the panels that it has solved, so that a repeated storey costs little."""

    def __init__(self, settings: Settings, solid: SlabDesigner | None = None) -> None:
        self.settings, self.solid = settings, solid or SlabDesigner(settings)
        self.rules = self.solid.rules
        self._marks = JoistMarks()
        self._detailed: dict[Solved, _Detailed] = {}

    @cached_property
    def _solver(self) -> PanelSolver:
        return PanelSolver(self.settings.lattice, self.rules)

    def design(
        self, storey: Storey, loads: PointLoads, *, topmost: bool, at_least: Sequence[PanelDesign] = ()
    ) -> StoreySlabs:
        """`at_least` is an earlier design of the same panels, on more supports."""
        if all((panel.type or self.settings.slabs.type) == "solid" for panel in storey.panels):
            return self.solid.design(storey, loads, topmost=topmost, at_least=at_least)
        split, result = self._settled(storey, loads, at_least)
        if topmost:
            heights = {one.panel.id: one.thickness_m for one in result.panels}
            heights |= {storey.panels[index].id: one.profile.height_m for index, one in split.lattice.items()}
            if (lowered := _on_drawn_soffit(storey, heights)) != storey:
                storey, result = lowered, self._solid_part(split, lowered, loads, at_least)
        self._add_lattice(result, split, storey)
        order = {panel.id: index for index, panel in enumerate(storey.panels)}
        result.panels.sort(key=lambda designed: order[designed.panel.id])
        result.bars.sort(key=lambda bar: order.get(bar.host, len(order)))
        return result

    def _settled(self, storey: Storey, loads: PointLoads, at_least: Sequence[PanelDesign]) -> tuple[Split, StoreySlabs]:
        """Joists sag with the beams under them, and stiffer joists load those beams more."""
        least_m, assumed = {one.panel.id: one.thickness_m for one in at_least}, dict[str, Sag]()
        layouts, schedule = self.solid.layouts.get(storey.id, ()), self.rules.schedule
        while True:
            split = Split(
                storey, loads, self.settings, self._solver, least_m=least_m, beam_sags=assumed, layouts=layouts
            )
            while True:
                result = self._solid_part(split, storey, loads, at_least)
                fallen = {finding.element for finding in result.findings if finding.code == "slab-unsupported"}
                if not split.back([index for index, panel in enumerate(storey.panels) if panel.id in fallen]):
                    break
            sags = {one.element: one.sags for one in result.saggings}
            sags |= {beam.id: solved.sags for beam, solved in self._own_beams(split, storey)}
            before = dict(assumed)
            for name in {name for index in split.lattice for name, _ in split.supports[index]}:
                for sag in sags.get(name, ()):
                    known_m = assumed[name].deflection_m(schedule) if name in assumed else 0.0
                    if sag.deflection_m(schedule) > known_m + SETTLED_SAG_M:
                        assumed[name] = sag
            if assumed == before:
                return split, result

    def _own_beams(self, split: Split, storey: Storey) -> Iterator[tuple[Beam, SolvedBeam]]:
        for beam, holds in split.own_beams.items():
            own = [(xy, forces) for name, xy, forces in _reactions(split) if name == beam.id]
            xy, forces = (
                np.vstack([np.empty((0, 2)), *(a for a, _ in own)]),
                np.vstack([np.empty((0, 4)), *(b for _, b in own)]),
            )
            loads = Reaction(((xy - beam.start) @ beam.direction).clip(0, beam.length_m), forces)
            shares = max(psi(panel.use) for panel in split.beside(beam))
            yield beam, solve_beam(beam, storey, holds, loads, shares, self.rules)

    def _solid_part(
        self, split: Split, storey: Storey, loads: PointLoads, at_least: Sequence[PanelDesign]
    ) -> StoreySlabs:
        """The solid panels, with what the joists put on their beams."""
        panels = tuple(panel for index, panel in enumerate(storey.panels) if index not in split.lattice)
        own_beams = split.own_beams
        beams = tuple(beam for beam in storey.beams if beam not in own_beams)
        ids = {beam.id for beam in beams}
        carried = [_loads(xy, forces) for name, xy, forces in _reactions(split) if name in ids]
        loads = PointLoads.join([loads[~np.isin(split.panel_of_load, list(split.lattice))], *carried])
        return self.solid.design(replace(storey, panels=panels, beams=beams), loads, topmost=False, at_least=at_least)

    def _add_lattice(self, result: StoreySlabs, split: Split, storey: Storey) -> None:
        details = {index: self._detail(solved) for index, solved in split.lattice.items()}
        tops = shared_top_bars([(split.lattice[index], detail.top_bars) for index, detail in details.items()])
        for (index, detail), top in zip(details.items(), tops, strict=True):
            panel = storey.panels[index]
            self._report(result, panel, split.lattice[index], detail.panel)
            result.bars += self._cut(raised(bar, host=panel.id, by_m=panel.level_m) for bar in (*detail.bars, *top))
        allowance_kn = sum(solved.allowance_kn for solved in split.lattice.values())

        walls = {wall.id for wall in storey.walls}
        result.on_supports += [(name, _loads(xy, forces)) for name, xy, forces in _reactions(split) if name in walls]
        levels = {panel.id: panel.level_m for panel in storey.panels}
        for beam, solved in self._own_beams(split, storey):
            self._add_beam(result, beam, solved, min(levels[panel.id] for panel in split.beside(beam)))
            allowance_kn += solved.allowance_kn

        result.edge_load_kn += float(allowance_kn)
        if allowance_kn:
            result.findings.append(Finding("lattice-allowance", "info", {"kn": float(allowance_kn)}, element=storey.id))
        for index, reason in sorted(split.reasons.items()):
            panel, values = storey.panels[index], {"reason": Phrase(f"lattice.reason.{reason}")}
            result.findings.append(
                Finding("lattice-kept-solid", "warning", values, panel.sources, panel.id, centre(panel.outline))
            )

    def _detail(self, solved: Solved) -> _Detailed:
        if solved not in self._detailed:
            room = room_of(solved)
            tops = list(top_bars(solved, room, self.rules.concrete))
            self._detailed[solved] = _Detailed(self._marks.marked(assembled(solved)), own_bars(solved, room), tops)
        return self._detailed[solved]

    def _report(self, result: StoreySlabs, panel: Panel, solved: Solved, lattice: LatticePanel) -> None:
        profile, schedule = solved.profile, self.rules.schedule
        by_camber = defaultdict(list)
        sags = {design.sag: design.camber_m for _, design in solved.ribs} | {one.sag: 0.0 for one in solved.strips}
        deflections = {sag: sag.deflection_m(schedule) for sag in sags}
        for sag in sorted(sags, key=lambda sag: -deflections[sag]):
            by_camber[sags[sag]].append(sag)
        result.saggings += [Sagging(panel.id, tuple(group), camber_m) for camber_m, group in by_camber.items()]
        result.panels.append(
            PanelDesign(
                panel=panel,
                thickness_m=profile.height_m,
                g_kn_m2=solved.own_kn / solved.bay.outline.area + solved.bay.finishes_kn_m2,
                q_kn_m2=solved.bay.live_kn_m2,
                span_moment_knm_m=max(
                    float(rib.span.moments[WHOLE]) / profile.pitch_m(rib.joists) for rib, _ in solved.ribs
                ),
                deflection_mm=1000 * max(deflections.values()),
                camber_mm=round(1000 * max(by_camber), 3),
                lattice=lattice,
            )
        )
        # Steel is cut to fit, so the most utilised rib is seldom the most loaded; the reader wants both.
        worst = governing(solved.checks, panel.id)
        greatest = max((check for check in solved.checks if check.name == "bottom-bending"), key=lambda one: one.demand)
        result.checks += [*worst, *(one for one in governing([greatest], panel.id) if one not in worst)]

    def _add_beam(self, result: StoreySlabs, beam: Beam, solved: SolvedBeam, level_m: float) -> None:
        bars = beam_bars(beam.id, line_of(beam), solved.steel, self.rules)
        result.bars += self._cut(raised(bar, host=beam.id, by_m=level_m) for bar in bars)
        result.checks += governing(solved.checks, beam.id)
        result.beams.append(beam)
        result.saggings += [Sagging(beam.id, solved.sags)] * bool(solved.sags)
        for hold, (offsets, forces) in solved.reactions:
            xy = points_on(beam, offsets)
            result.on_supports.append((hold.support, _loads(_onto(hold.line, xy) if hold.line else xy, forces)))

    def _cut(self, bars: Iterable[Bar]) -> Iterator[Bar]:
        for bar in bars:
            lap = LAP_FACTOR * anchorage_m(self.rules.concrete, bar.diameter_mm, good_bond=bar.role != "beam")
            yield from spliced(bar, lap * (3 if bar.grade == "CA-60" else 1))  # wire is stronger, and bonds less


def _reactions(split: Split) -> Iterator[tuple[str, Floats, Floats]]:
    """What the joists put on each wall and beam: its id, the places in the plan's frame, and the forces."""
    for index, solved in split.lattice.items():
        for (name, support), (offsets, forces) in zip(split.supports[index], solved.reactions, strict=True):
            yield name, _onto(support, points_on(support, offsets)), forces


def _onto(line: Segment, xy: Floats) -> Floats:
    """Kept just inside a stretch of wall, so that a load at a jamb is not taken for one over the opening."""
    return points_on(line, ((xy - line.start) @ line.direction).clip(1e-4, line.length_m - 1e-4))


def _loads(xy: Floats, forces: Floats) -> PointLoads:
    walls = forces[:, MASONRY]
    rest = PointLoads.at(xy, forces[:, :LIVE].sum(axis=1) - walls, forces[:, LIVE])
    return PointLoads.join([rest, PointLoads.at(xy, walls, 0 * walls, masonry=True)[walls > 0]])


def _on_drawn_soffit(storey: Storey, heights: dict[str, float]) -> Storey:
    """With no floor level to keep, a slab thinner than drawn comes down, rather than its walls going up."""
    panels = list(storey.panels)
    for group in continuous_groups(storey.panels):
        spare = max(min((panels[index].drawn_thickness_m or 0) - heights[panels[index].id] for index in group), 0)
        for index in group:
            panels[index] = replace(panels[index], level_m=panels[index].level_m - spare)
    return replace(storey, panels=tuple(panels))
