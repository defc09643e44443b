"""Where a floor needs top bars in one direction: by rule beside every support, and wherever it hogs."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely
from scipy import sparse
from scipy.sparse import csgraph

from fiada.core.detailing.bands import Axes
from fiada.core.detailing.voids import without_faceted_voids
from fiada.core.model.geometry import Floats, Segment
from fiada.core.shapes import common, union, without_cracks
from fiada.core.slabs.analysis import FloorModel

CONTINUOUS_REACH = 0.25  # of the larger span
EDGE_REACH = 0.15  # of the span, from the support's face
BACK_SPAN_REACH = 1.5  # of a cantilever's length
LEAST_CONTINUOUS_REACH_M = 0.60  # anchors any bar used
PAST_NEED_M = 0.30  # the shift of the moment diagram plus the least anchorage
REACH_STEP_M = 0.10  # so that many rows share a mark
SQUARE_ENOUGH = math.sin(math.radians(30))
PROBE_M = 0.03
NARROWEST_GAP_M = 0.45  # one longer bar is easier to place than two with less than this between them


@dataclass
class Crossing:
    """A stretch of support with one bay, or none, on each side. Sides are towards -u and +u."""

    ends: Floats  # (2, [u, v]), the lower v first
    bays: tuple[int | None, int | None]
    reach: list[float]

    @property
    def continuous(self) -> bool:
        return None not in self.bays

    @property
    def zone(self) -> shapely.Polygon:
        back, on = (math.ceil(reach / REACH_STEP_M - 1e-6) * REACH_STEP_M for reach in self.reach)
        (u0, v0), (u1, v1) = self.ends.round(4)
        return shapely.Polygon([(u0 - back, v0), (u0 + on, v0), (u1 + on, v1), (u1 - back, v1)])


def top_zones(model: FloorModel, axes: Axes, hogging: Floats) -> tuple[shapely.Geometry, shapely.Geometry]:
    """The area to cover, given the points that hog; and the supports over which the slab is continuous."""
    crossings = [crossing for line in model.floor.lines for crossing in _crossings(model, axes, line)]
    for hand in (-PROBE_M, PROBE_M):
        _stretch(crossings, hogging, hand, model)
    ruled = union(crossing.zone for crossing in crossings)
    shapely.prepare(ruled)
    missed = hogging[~shapely.dwithin(ruled, shapely.points(hogging), 1e-3)]
    area = union([ruled, *_patches(missed, model.rules.mesh_m)])
    area = union([area, without_cracks(area, NARROWEST_GAP_M)])
    continuous = shapely.MultiLineString([crossing.ends for crossing in crossings if crossing.continuous])
    return common(area, axes.shape(without_faceted_voids(model.floor.outline, model.floor))), continuous


def _crossings(model: FloorModel, axes: Axes, line: Segment) -> Iterator[Crossing]:
    if abs(axes.points(np.array(line.direction))[1]) < SQUARE_ENOUGH:
        return
    outlines = [bay.outline for bay in model.floor.bays]
    corners = shapely.get_coordinates(outlines)
    corners = corners[shapely.dwithin(shapely.points(corners), line.axis, PROBE_M)]
    breaks = np.unique(
        np.round([0.0, *((corners - line.start) @ line.direction).clip(0, line.length_m), line.length_m], 4)
    )
    for a, b in pairwise(breaks.tolist()):
        ends = axes.points(np.array([line.point_at(a), line.point_at(b)]))
        probes = [line.point_at((a + b) / 2, side) for side in (PROBE_M, -PROBE_M)]
        if ends[0, 1] > ends[1, 1]:
            ends, probes = ends[::-1], probes[::-1]
        back, on = (next(iter(np.flatnonzero(shapely.contains_xy(outlines, *at)).tolist()), None) for at in probes)
        if b - a > PROBE_M and (back, on) != (None, None):
            yield Crossing(ends, (back, on), [_reach(model, back, on), _reach(model, on, back)])


def _reach(model: FloorModel, into: int | None, other: int | None) -> float:
    if into is None:
        return 0.0
    span = model.spans[into]
    if other is None:
        return EDGE_REACH * span.length_m + 0.10
    beyond = model.spans[other]
    if span.cantilever:
        return span.length_m / 2
    reach = CONTINUOUS_REACH * max(span.length_m, beyond.length_m) + 0.10
    return max(reach, BACK_SPAN_REACH * beyond.length_m / 2 * beyond.cantilever, LEAST_CONTINUOUS_REACH_M)


def _stretch(crossings: list[Crossing], points: Floats, hand_m: float, model: FloorModel) -> None:
    """Lengthens the bars of the nearest support that is in line with each point, or just beside that line."""
    u, v = points.T
    sides = [
        (crossing, side, bay) for crossing in crossings for side, bay in enumerate(crossing.bays) if bay is not None
    ]
    distances = np.full((len(sides) + 1, len(points)), np.inf)
    for row, (crossing, side, bay) in zip(distances, sides, strict=False):
        away = (u - np.interp(v, crossing.ends[:, 1], crossing.ends[:, 0])) * (1 if side else -1)
        in_line = (crossing.ends[0, 1] <= v + hand_m) & (v + hand_m <= crossing.ends[1, 1])
        within = in_line & (away > -1e-3) & (away <= max(model.spans[bay].length_m / 2, crossing.reach[side]))
        row[within] = away[within]
    nearest, distance = distances.argmin(axis=0), distances.min(axis=0)
    for index, (crossing, side, _) in enumerate(sides):
        served = distance[(nearest == index) & np.isfinite(distance)]
        crossing.reach[side] = max(crossing.reach[side], float(served.max(initial=-np.inf)) + PAST_NEED_M)


def _patches(points: Floats, mesh_m: float) -> Iterator[shapely.Polygon]:
    """A box round each point, in whole steps; those that share more than a corner become one."""
    reach = (LEAST_CONTINUOUS_REACH_M, 0.6 * mesh_m)
    steps = np.hstack([np.floor((points - reach) / REACH_STEP_M), np.ceil((points + reach) / REACH_STEP_M)])
    boxes = shapely.box(*steps.T)
    a, b = shapely.STRtree(boxes).query(boxes)
    joined = (np.minimum(steps[a, 2:], steps[b, 2:]) > np.maximum(steps[a, :2], steps[b, :2])).any(axis=1)
    graph = sparse.coo_array((np.ones(joined.sum()), (a[joined], b[joined])), (len(boxes), len(boxes)))
    count, cluster = csgraph.connected_components(graph, directed=False)
    for own in (steps[cluster == index] * REACH_STEP_M for index in range(count)):
        yield shapely.box(*own[:, :2].min(axis=0), *own[:, 2:].max(axis=0))
