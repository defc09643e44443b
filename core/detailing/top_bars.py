"""The top bars of a floor, along its two axes. A bar's host, and a check's element, is a bay's index."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely

from fiada.core.classical import demands
from fiada.core.detailing.bands import Axes, Band, bands
from fiada.core.detailing.rows import Row
from fiada.core.detailing.ties import TopRow, ties
from fiada.core.detailing.top_zones import top_zones
from fiada.core.model.bars import Bar
from fiada.core.model.evidence import Check
from fiada.core.model.geometry import Floats
from fiada.core.slabs.analysis import FloorState
from fiada.core.slabs.bays import REDUCED_SHARE, load_factor, need_at
from fiada.core.slabs.loading import Case
from fiada.core.slabs.mats import Need, choose_mat
from fiada.core.standards.nbr6118.flexure import FLEXURE

# Plain concrete's design tensile stress, as a share of fctd: 0.85 / 1.2 (NBR 6118 24.5.2).
PLAIN_SHARE = 0.85 / 1.2
OVER_EDGE_M = 0.10
BAR_REACH_M = 0.35  # further than this from a bar, the slab is unreinforced
NARROWEST_ROW_M = 0.6
ROW_WORTH_M2 = 0.8e-4  # the steel that one more row, with its label, must save


def plain_moment_knm_m(state: FloorState, bay: int) -> float:
    """A design hogging moment below this is left to the concrete."""
    return PLAIN_SHARE * state.model.rules.concrete.fctd_kpa * float(state.thickness[bay]) ** 2 / 6


def top_bars(state: FloorState, room: shapely.Geometry) -> tuple[list[Bar], list[Check]]:
    rules, bays = state.model.rules, state.model.floor.bays
    bars: list[Bar] = []
    checks: list[Check] = []
    upper: list[TopRow] = []  # rows already laid, which the crossing ones pass under
    for angle in state.top_angles:
        layer = _Layer(state, Axes(angle), upper)
        inside = layer.axes.shape(room)
        laid: list[Bar] = []
        for band in layer.rows():
            needs = layer.needs(band)
            mat = choose_mat(list(needs.values()), rules)
            for bay, need in needs.items():
                checks += [replace(check, element=str(bay)) for check in mat.checks(need, rules, "top")]
            host, first = next(iter(needs.items()))
            z = -bays[host].drop_m - first.sunk_m - rules.cover_m - (first.behind_mm + mat.diameter_mm / 2) / 1000
            hook_z = rules.cover_m - min(bays[bay].drop_m + need.h for bay, need in needs.items())
            row = Row(host=str(host), role="top", mat=mat, z=z, hook_z=min(hook_z, z))
            laid += row.lay(layer.over_edges(band), layer.axes, inside)
            upper.append(TopRow(Axes(-angle).shape(band.outline), angle, row, first.behind_mm))
        bars += laid
        checks += _uncovered(state, angle, laid)
    return [*bars, *ties(upper, room)], checks


def _uncovered(state: FloorState, angle_rad: float, bars: list[Bar]) -> Iterator[Check]:
    """Whatever the rows as laid have missed is checked as plain concrete."""
    hogging = state.demand(angle_rad).hogging[:, Case.TOTAL :].max(axis=1)
    ends = [path[1:3] if len(path) == 4 else path for bar in bars for path in bar.paths()]
    lines = shapely.STRtree(shapely.linestrings(np.reshape(ends, (-1, 2, 3))[..., :2]))
    bare = np.zeros(len(hogging), dtype=bool)
    bare[_hogging_nodes(state, state.demand(angle_rad).hogging)] = True
    near, _ = lines.query(shapely.points(state.model.mesh.nodes[bare]), "dwithin", BAR_REACH_M)
    bare[np.flatnonzero(bare)[near]] = False
    for bay, span in enumerate(state.model.spans):
        demand = load_factor(state, bay) * float(hogging[span.nodes][bare[span.nodes]].max(initial=0))
        if demand > (capacity := plain_moment_knm_m(state, bay)):
            yield Check(
                element=str(bay),
                name="top-bending",
                rule=FLEXURE,
                demand=demand,
                capacity=capacity,
                unit="kN.m/m",
                formula="Md ≤ 0.85/1.2·fctd·h^2/6",
                terms={"Md": demand, "fctd": state.model.rules.concrete.fctd_kpa, "h": float(state.thickness[bay])},
            )


class _Layer:
    """The top bars in one direction, worked out in their own axes."""

    def __init__(self, state: FloorState, axes: Axes, upper: list[TopRow]) -> None:
        model = state.model
        self.state, self.axes = state, axes
        self._nodes = axes.points(model.mesh.nodes)
        ordered = [span.nodes[np.argsort(self._nodes[span.nodes, 1])] for span in model.spans]
        self._by_level = [(nodes, self._nodes[nodes, 1]) for nodes in ordered]
        self._hogging = demands.hogging(state, axes.angle_rad)
        self._zones, self._continuous = top_zones(model, axes, self._nodes[_hogging_nodes(state, self._hogging)])
        shapely.prepare(self._continuous)
        self._bays = shapely.STRtree([axes.shape(bay.outline) for bay in model.floor.bays])
        self._slab = axes.shape(model.floor.outline)
        self._upper = shapely.STRtree([axes.shape(one.outline).buffer(-0.01) for one in upper])
        self._upper_mm = np.array([one.row.mat.diameter_mm for one in upper])

    def rows(self) -> Iterator[Band]:
        """A peak at one end of a band gets a row of its own, where that saves enough steel."""
        for band in bands(self._zones):
            count = math.floor((band.high - band.low) / NARROWEST_ROW_M)
            if count < 2 or self._steel_m2(band) * (band.high - band.low) < 2 * ROW_WORTH_M2:
                yield band
                continue
            cuts = np.linspace(band.low, band.high, count + 1).tolist()
            steel = [self._steel_m2(band.between(a, b)) for a, b in pairwise(cuts)]
            best = [(0.0, [0])]
            for end in range(1, count + 1):
                best.append(
                    min(
                        (
                            round(cost + ROW_WORTH_M2 + max(steel[start:end]) * (cuts[end] - cuts[start]), 10),
                            [*path, end],
                        )
                        for start, (cost, path) in enumerate(best)
                    )
                )
            yield from (band.between(cuts[a], cuts[b]) for a, b in pairwise(best[-1][1]))

    def _steel_m2(self, band: Band) -> float:
        return choose_mat(list(self.needs(band).values()), self.state.model.rules).steel_m2

    def needs(self, band: Band) -> dict[int, Need]:
        """By bay, the one most covered first. A band answers for the nodes in it and those just beside it."""
        model, outline = self.state.model, band.outline
        margin = model.rules.mesh_m / 2
        near = np.sort(self._bays.query(outline))
        overlaps = np.zeros(len(model.spans))
        overlaps[near] = shapely.area(band.parts_of(self._bays.geometries[near])).round(6)
        share = (
            1.0
            if self._continuous.intersects(outline) and (self._continuous & outline).length > 0.01
            else REDUCED_SHARE
        )
        behind = float(self._upper_mm[self._upper.query(outline, predicate="intersects")].max(initial=0))
        crossed = np.argsort(-overlaps, kind="stable")[: max((overlaps > 1e-4).sum(), 1)].tolist()
        drops = {bay: model.floor.bays[bay].drop_m for bay in crossed}
        needs = {}
        for bay, drop in drops.items():
            own, levels = self._by_level[bay]
            own = own[np.searchsorted(levels, band.low - margin) : np.searchsorted(levels, band.high + margin, "right")]
            u, v = self._nodes[own].T
            left, right = band.ends_at(v)
            covered = (u >= left - 0.02) & (u <= right + 0.02)
            need = need_at(self.state, bay, self._hogging[own[covered]], share)
            needs[bay] = replace(need, behind_mm=behind, sunk_m=max(drops.values()) - drop)
        return needs

    def over_edges(self, band: Band) -> Band:
        """Carries the ends that lie on the slab's edge on over the wall there."""

        def carried(side: tuple[float, float], sign: int) -> tuple[float, float]:
            beyond = shapely.contains_xy(self._slab, sum(side) / 2 + sign * 0.01, (band.low + band.high) / 2)
            return side if beyond else (side[0] + sign * OVER_EDGE_M, side[1] + sign * OVER_EDGE_M)

        return replace(band, left=carried(band.left, -1), right=carried(band.right, 1))


def _hogging_nodes(state: FloorState, hogging: Floats) -> list[int]:
    worst = hogging[:, Case.TOTAL :].max(axis=1)
    found: set[int] = set()
    for bay, span in enumerate(state.model.spans):
        found.update(span.nodes[load_factor(state, bay) * worst[span.nodes] > plain_moment_knm_m(state, bay)].tolist())
    return sorted(found)
