"""Chooses the unit and the layers: each likely choice is traced, and the one most like a dwelling wins."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from difflib import SequenceMatcher

import numpy as np
import shapely

from fiada.core.errors import InputError
from fiada.core.model.evidence import Finding, Severity
from fiada.core.settings.dxf import Dxf, Unit
from fiada.importers.dxf import names
from fiada.importers.dxf.drawing import Drawing, lengths
from fiada.importers.dxf.faces import strips_between
from fiada.importers.dxf.openings import WIDE_FRAME_M
from fiada.importers.dxf.site import without_plot_walls
from fiada.importers.dxf.symbols import Ink, Layers, Survey, Symbols
from fiada.importers.dxf.trace import MAX_WALL_LINES, METRES, Tracing, likeness, trace
from fiada.importers.dxf.walls import WINDOW_WIDTHS_M

HEADER_UNITS: dict[int, Unit] = {1: "inch", 2: "ft", 4: "mm", 5: "cm", 6: "m"}
HEADER_WEIGHT = 1.3  # it is wrong in most real files, so it only breaks a near tie
RIVAL_SHARE = 0.5  # a second unit that scores this share of the best is plausible too
OUTSIDER_SHARE = 0.05
CONVINCING_SCORE = 2.0
LEAST_LIKENESS = 0.05
MOST_TRIALS = 6  # of unnamed layers


def detect(drawing: Drawing, settings: Dxf) -> tuple[Tracing, list[Finding]]:
    search = _Search(drawing, settings)
    best = search.first_guess()
    findings: list[Finding] = []
    if not settings.wall_layers:
        best, findings = search.with_best_walls(best)
    best = search.with_opening_layers(best)
    return best, findings + search.doubts_on_unit(best)


class _Search:
    def __init__(self, drawing: Drawing, settings: Dxf) -> None:
        self.drawing, self.settings, self.survey = drawing, settings, Survey(drawing)
        self.units = [settings.unit] if settings.unit else list(METRES)
        self.single_line_m = settings.single_line_walls_cm and settings.single_line_walls_cm / 100
        self.tracings: dict[tuple[Unit, Layers], Tracing] = {}
        given = self._spelt((*settings.wall_layers, *settings.door_layers, *settings.window_layers))
        self.free = [layer for layer in drawing.layers if layer not in given | drawing.hidden_layers]
        self.openings = Layers(
            doors=self._spelt(settings.door_layers) or self._named("door", "opening"),
            windows=self._spelt(settings.window_layers) or self._named("window", "opening"),
        )

    def _spelt(self, layers: Iterable[str]) -> frozenset[str]:
        wanted = {layer.casefold() for layer in layers}
        return frozenset(layer for layer in self.drawing.layers if layer.casefold() in wanted)

    def _named(self, *meanings: names.Meaning) -> frozenset[str]:
        return frozenset(layer for layer in self.free if names.meaning(layer) in meanings)

    def _trace(self, unit: Unit, layers: Layers) -> Tracing:
        if (unit, layers) not in self.tracings:
            self.tracings[unit, layers] = trace(self.survey, unit, layers, self.single_line_m)
        return self.tracings[unit, layers]

    def _with_walls(self, unit: Unit, walls: Iterable[str]) -> Tracing:
        return self._trace(unit, replace(self.openings, walls=frozenset(walls)))

    def _rank(self, tracing: Tracing) -> float:
        return tracing.score * (HEADER_WEIGHT if HEADER_UNITS.get(self.drawing.header_unit) == tracing.unit else 1)

    def first_guess(self) -> Tracing:
        """Layers named as walls; failing that, whichever layer draws the best plan, even a hidden one."""
        walls = self._spelt(self.settings.wall_layers) or names.wall_layers(self.free)
        best = max((self._with_walls(unit, walls) for unit in self.units), key=self._rank)
        if self.settings.wall_layers:
            return self._with_walls(best.unit, self._spelt(self.settings.wall_layers))
        if best.score < CONVINCING_SCORE:
            rival = max([best, *self._trials(self._named("unknown", "wall"))], key=self._rank)
            best = rival if rival.score > 2 * best.score else best
        if not (best.blocks and best.blocks[0].spaces):
            hidden = names.wall_layers(sorted(self.drawing.hidden_layers))
            others = [self._with_walls(unit, hidden) for unit in self.units] + self._trials(self._named("other"))
            best = max([best, *(other for other in others if other.score > CONVINCING_SCORE)], key=self._rank)
        return best

    def _trials(self, layers: frozenset[str]) -> list[Tracing]:
        trials = []
        for unit in self.units:  # ranked apart, since a larger unit makes every layer longer
            promise = {layer: self._paired(unit, layer, None) for layer in sorted(layers)}
            likely = [layer for layer, (length, share) in promise.items() if length > 6 and share > 0.15]
            likely.sort(key=lambda layer: -promise[layer][0] * promise[layer][1])
            trials += [self._with_walls(unit, [layer]) for layer in likely[:MOST_TRIALS]]
        return trials

    def _paired(self, unit: Unit, layer: str, within: shapely.Geometry | None) -> tuple[float, float]:
        """How much wall a layer's long lines would make by themselves, and the share of them that it takes."""
        lines = Symbols(self.survey, METRES[unit], Layers(frozenset([layer]))).wall_lines
        if len(lines) > MAX_WALL_LINES:
            return 0.0, 0.0
        lines = lines[(lengths(lines) > 0.25) & (lengths(lines) < 200)]
        if within is not None:
            lines = lines[shapely.contains_xy(within, *lines.mean(axis=1).T)]
        if len(lines) < 2:
            return 0.0, 0.0
        total = float(lengths(lines).sum())
        if self.single_line_m:
            return total, 1.0
        strips = strips_between(lines, shapely.Polygon())
        length = sum(strip.length_m for strip in strips if strip.length_m > 3 * strip.thickness_m > 0.2)
        return length, min(1.0, 2 * length / total)

    def with_best_walls(self, best: Tracing) -> tuple[Tracing, list[Finding]]:
        """Part of the walls may look better in a wrong unit, so the runner-up is completed too."""
        starts = [best]
        if others := [tracing for tracing in self.tracings.values() if tracing.unit != best.unit]:
            second = max(others, key=self._rank)
            starts += [second] if second.score > OUTSIDER_SHARE * best.score else []
        completed = [self._with_more_walls(self._with_fewer_walls(start)) for start in starts]
        return max(completed, key=lambda found: self._rank(found[0]))

    def _with_fewer_walls(self, best: Tracing) -> Tracing:
        """Drops a layer that is named like walls but spoils the plan."""
        for layer in sorted(best.layers.walls)[:MOST_TRIALS]:
            trial = self._with_walls(best.unit, best.layers.walls - {layer})
            if trial.score > 1.5 * best.score:
                best = trial
        return best

    def _with_more_walls(self, best: Tracing) -> tuple[Tracing, list[Finding]]:
        """Adds layers whose walls have openings of their own. Beams and footings pair up too, but have none."""
        if not best.blocks:
            return best, []
        around = shapely.multipolygons([wall.footprint for wall in best.blocks[0].walls]).convex_hull.buffer(1.0)
        others = self._named("unknown") - best.layers.walls
        promise = {layer: self._paired(best.unit, layer, around) for layer in sorted(others)}
        likely = [layer for layer, (length, share) in promise.items() if length > 1.5 and share > 0.6]
        passed_over = []
        for layer in sorted(likely, key=lambda layer: -promise[layer][0])[:MOST_TRIALS]:
            trial = self._with_walls(best.unit, best.layers.walls | {layer})
            if trial.score > best.score and _brings_openings(trial, best):
                best = trial
            elif promise[layer][0] > 5 and not self.single_line_m:
                passed_over.append(layer)
        return best, [Finding("dxf-layers-like-walls", "warning", {"layers": passed_over})] if passed_over else []

    def with_opening_layers(self, best: Tracing) -> Tracing:
        """Trusts an unnamed layer with doors and windows if most of what it draws in the plan lies at openings."""
        if not best.blocks:
            return best
        block, symbols, strokes = best.blocks[0], best.symbols, self.drawing.strokes

        found = np.unique(self.drawing.owners[symbols.touching(block.solid.convex_hull)])
        used = {index for hole in block.holes for index in hole.strokes}
        frames = shapely.union_all([hole.span.grown(WIDE_FRAME_M) for hole in block.holes])
        balance: Counter[str] = Counter()  # centimetres drawn at openings, less twice those drawn elsewhere
        for index in found[symbols.ink[found] == Ink.UNKNOWN]:
            line = shapely.LineString(strokes[index].points * symbols.scale)
            if index in used or frames.covers(line):
                balance[strokes[index].layer] += round(100 * line.length)
            elif line.length > WINDOW_WIDTHS_M[1] or not block.solid.covers(line):  # else it may be a window missed
                balance[strokes[index].layer] -= round(200 * line.length)
        served = Counter(layer for hole in block.holes for layer in {strokes[index].layer for index in hole.strokes})
        extra = {layer for layer, holes in served.items() if holes > 1 and balance[layer] > 0}
        layers = replace(
            best.layers,
            doors=best.layers.doors | (set() if self.settings.door_layers else extra),
            windows=best.layers.windows | (set() if self.settings.window_layers else extra),
        )
        return self._trace(best.unit, layers)

    def doubts_on_unit(self, best: Tracing) -> list[Finding]:
        if not best.blocks:
            return []
        unusual = likeness(best.blocks[0]) < LEAST_LIKENESS
        if self.settings.unit and not unusual:
            return []
        own = self._with_walls(best.unit, best.layers.walls)
        rival = max((self._rival(unit, own) for unit in METRES if unit != best.unit), key=self._rank)
        if self._rank(rival) > RIVAL_SHARE * self._rank(own):
            severity: Severity = "warning" if self.settings.unit else "error"
            return [Finding("dxf-unit-ambiguous", severity, {"unit": best.unit, "other": rival.unit})]
        return [Finding("dxf-unusual-size", "error", {"unit": best.unit})] if unusual and not self.settings.unit else []

    def _rival(self, unit: Unit, own: Tracing) -> Tracing:
        """The best reading already made in another unit, the same layers included."""
        self._trace(unit, own.layers)
        return max((tracing for tracing in self.tracings.values() if tracing.unit == unit), key=self._rank)


def _brings_openings(trial: Tracing, best: Tracing) -> bool:
    """Whether new walls have openings in them. The gate of a plot wall does not count, nor does a door that
    merely hangs between two new lines.
    """
    house, _ = without_plot_walls(trial.blocks[0], [])
    if len(house.holes) <= len(without_plot_walls(best.blocks[0], [])[0].holes):
        return False
    new = [wall for wall in house.walls if wall.axis.difference(best.blocks[0].solid).length > wall.length_m / 2]
    return any(
        wall.footprint.contains(shapely.Point(hole.span.middle))
        and wall.parallel_to(hole.span)
        and wall.length_m > 2 * hole.span.length_m
        for hole in house.holes
        for wall in new
    )


def refuse_missing_layers(settings: Dxf, drawings: Iterable[Drawing]) -> None:
    present = sorted({layer for drawing in drawings for layer in drawing.layers})
    folded = {layer.casefold() for layer in present}
    for layer in (*settings.wall_layers, *settings.door_layers, *settings.window_layers):
        if layer.casefold() not in folded:
            alike = sorted(present, key=lambda name: -SequenceMatcher(None, name.lower(), layer.lower()).ratio())
            raise InputError("dxf-no-such-layer", layer=layer, layers=alike[:5])
