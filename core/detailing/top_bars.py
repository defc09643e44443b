"""The top bars of a floor, along its two axes. A bar's host, and a check's element, is a bay's index."""

from dataclasses import replace

import numpy as np
import shapely

from fiada.core.detailing.bands import Axes, Band, bands
from fiada.core.detailing.rows import Row
from fiada.core.detailing.top_zones import top_zones
from fiada.core.model.bars import Bar
from fiada.core.model.evidence import Check
from fiada.core.model.geometry import Floats
from fiada.core.slabs.analysis import FloorState
from fiada.core.slabs.bays import AXES, REDUCED_SHARE, load_factor, need_at
from fiada.core.slabs.loading import Case
from fiada.core.slabs.mats import Need, choose_mat

# Plain concrete's design tensile stress, as a share of fctd: 0.85 / 1.2 (NBR 6118 24.5.2).
PLAIN_SHARE = 0.85 / 1.2
OVER_EDGE_M = 0.10


def plain_moment_knm_m(state: FloorState, bay: int) -> float:
    """A design hogging moment below this is left to the concrete."""
    return PLAIN_SHARE * state.model.rules.concrete.fctd_kpa * float(state.thickness[bay]) ** 2 / 6


def top_bars(state: FloorState, room: shapely.Geometry) -> tuple[list[Bar], list[Check]]:
    model, rules = state.model, state.model.rules
    bars: list[Bar] = []
    checks: list[Check] = []
    upper: list[tuple[shapely.Polygon, float]] = []  # rows already laid, which the crossing ones pass under
    for angle in AXES:
        axes = Axes(angle)
        nodes, hogging = axes.points(model.mesh.nodes), state.demand(angle).hogging
        zones, continuous = top_zones(model, axes, nodes[_hogging_nodes(state, hogging)])
        outlines = [axes.shape(bay.outline) for bay in model.floor.bays]
        crossed = [(axes.shape(outline), diameter) for outline, diameter in upper]
        inside, slab = axes.shape(room), axes.shape(model.floor.outline)
        for band in bands(zones):
            outline = band.outline
            overlaps = shapely.area(shapely.intersection(outlines, outline))
            share = 1.0 if (continuous & outline).length > 0.01 else REDUCED_SHARE
            behind = max((diameter for other, diameter in crossed if (other & outline).area > 1e-4), default=0.0)
            needs = {
                bay: replace(need, behind_mm=behind)
                for bay, need in _needs(state, band, nodes, hogging, overlaps, share).items()
            }
            mat = choose_mat(list(needs.values()), rules)
            checks += [
                replace(c, element=str(bay)) for bay, need in needs.items() for c in mat.checks(need, rules, "top")
            ]
            z = -rules.cover_m - (behind + mat.diameter_mm / 2) / 1000
            hook_z = rules.cover_m - min(need.h for need in needs.values())
            row = Row(host=str(int(overlaps.argmax())), role="top", mat=mat, z=z, hook_z=hook_z)
            bars += row.lay(_over_edges(band, slab), axes, inside)
            upper.append((outline, mat.diameter_mm))  # the first axes are the plan's own
    return bars, checks


def _hogging_nodes(state: FloorState, hogging: Floats) -> list[int]:
    worst = hogging[:, Case.TOTAL :].max(axis=1)
    found: set[int] = set()
    for bay, span in enumerate(state.model.spans):
        found.update(span.nodes[load_factor(state, bay) * worst[span.nodes] > plain_moment_knm_m(state, bay)].tolist())
    return sorted(found)


def _needs(
    state: FloorState, band: Band, nodes: Floats, hogging: Floats, overlaps: Floats, share: float
) -> dict[int, Need]:
    """A band answers for the nodes in it and, since it may be narrower than the mesh, those just beside it."""
    u, v = nodes.T
    left, right = band.ends_at(v)
    margin = state.model.rules.mesh_m / 2
    covered = (v >= band.low - margin) & (v <= band.high + margin) & (u >= left - 0.02) & (u <= right + 0.02)
    needs = {}
    for bay in np.flatnonzero(overlaps >= min(1e-4, overlaps.max())).tolist():
        own = state.model.spans[bay].nodes
        needs[bay] = need_at(state, bay, hogging[own[covered[own]]], share)
    return needs


def _over_edges(band: Band, slab: shapely.Geometry) -> Band:
    """Carries the ends that lie on the slab's edge on over the wall there."""
    middle = (band.low + band.high) / 2
    left, right = (
        tuple(
            u + sign * OVER_EDGE_M * (not shapely.contains_xy(slab, sum(side) / 2 + sign * 0.01, middle)) for u in side
        )
        for side, sign in ((band.left, -1), (band.right, 1))
    )
    return replace(band, left=(left[0], left[1]), right=(right[0], right[1]))
