"""Lays a row of slab bars over a band, and keeps every bar inside the concrete."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from fiada.core.detailing.bands import Axes, Band
from fiada.core.detailing.voids import without_faceted_voids
from fiada.core.model.bars import Bar, BarRole, Path3
from fiada.core.model.geometry import Flags, Floats
from fiada.core.shapes import band as strip
from fiada.core.shapes import common, grown, less, union
from fiada.core.slabs.floor import Floor
from fiada.core.slabs.mats import Mat

# From a wall's outer face: clear of a J block's leg, and 4 cm past the axis of a 14 cm wall (NBR 6118 20.1).
WALL_INSET_M = 0.03
# With a strip inside that leg the slab bears on 10.5 cm, and the bar still ends 4 cm past the middle of that.
STRIP_INSET_M = 0.045
SHORTEST_M = 0.15
ALIKE_M = 0.026  # no more than the difference between a 14 and a 19 cm wall's half
OUTWARDS = np.array([-1.0, 1.0])


def room_for_bars(floor: Floor, cover_m: float) -> shapely.Geometry:
    """The slab less its cover, with the part of the wall tops and beams that it is cast over."""
    tops = union(strip(line, line.width_m, line.width_m / 2) for line in floor.lines)
    rim = common(tops, grown(floor.outline, max((line.width_m for line in floor.lines), default=0)))
    slab = without_faceted_voids(floor.outline, floor)
    lined = [strip(wall, wall.width_m, wall.width_m / 2) for wall in floor.walls if wall.edge_strip]
    return room_in(slab, rim, lined, cover_m)


def room_in(
    slab: shapely.Geometry, tops: shapely.Geometry, lined: Sequence[shapely.Geometry], cover_m: float
) -> shapely.Geometry:
    """Where bars may lie in a slab that is cast over the `tops` of its supports. `lined` tops have an edge strip."""
    cast = union([slab, tops])
    room = grown(cast, -max(WALL_INSET_M, cover_m))
    if lined:
        room = less(room, less(union(lined), grown(cast, -STRIP_INSET_M)))
    return union([grown(slab, -cover_m), room])


@dataclass(frozen=True, kw_only=True)
class Row:
    """How the bars of a band lie. Levels are from the highest top of the floor."""

    host: str
    role: BarRole
    mat: Mat
    z: float
    hook_z: float  # where a hook ends
    past_m: float = 0.0  # how far bars run past the band, where there is concrete for it
    lap_m: float = 0.0  # how far instead, where they end in `lapped`
    lapped: shapely.Geometry | None = None  # in the bars' axes

    def lay(self, band: Band, axes: Axes, room: shapely.Geometry) -> Iterator[Bar]:
        """`room` is in the bars' axes. Bottom bars are hooked where they stop short; top bars always, to stand on."""
        v = band.stations(self.mat.spacing_m)
        left, right = band.ends_at(v)
        back, on = (np.where(shapely.contains_xy(self.lapped, u, v), self.lap_m, self.past_m) for u in (left, right))
        sides, wanted = np.column_stack([left, right]), np.column_stack([back, on])
        ends = _clipped(sides + wanted * OUTWARDS, v, room)
        past = _evened((ends - sides) * OUTWARDS, ends[:, 1] - ends[:, 0] >= SHORTEST_M)
        for run in _like_runs(past):
            # The shortest of a run fits wherever any of them lies.
            reach = past[run].min(axis=0)
            hooked = ((reach < wanted[run].min(axis=0) - 1e-3) | (self.role == "top")).tolist()
            first, last = (self._path(axes, sides[i] + reach * OUTWARDS, v[i], hooked) for i in (run[0], run[-1]))
            yield Bar(
                host=self.host,
                role=self.role,
                diameter_mm=self.mat.diameter_mm,
                count=len(run),
                spacing_m=self.mat.spacing_m,
                first=first,
                last=last if len(run) > 1 else None,
            )

    def _path(self, axes: Axes, ends: Floats, v: float, hooked: list[bool]) -> Path3:
        # Whole centimetres, so that the bar drawn is the bar cut.
        spare = (ends[1] - ends[0] + 1e-4) % 0.01 - 1e-4
        start, end = ends[0] + spare / 2, ends[1] - spare / 2
        hook = math.trunc(round(100 * (self.hook_z - self.z), 4)) / 100
        corners = [(start, self.z), (end, self.z)]
        if hook:
            corners = [(start, self.z + hook)] * hooked[0] + corners + [(end, self.z + hook)] * hooked[1]
        return tuple(axes.in_plan(u, v, z) for u, z in corners)


def _clipped(wanted: Floats, v: Floats, room: shapely.Geometry) -> Floats:
    """The longest part of each bar that lies in the room."""
    lines = shapely.linestrings(wanted, np.column_stack([v, v]))
    shapely.prepare(room)
    cut = ~shapely.covers(room, lines)
    lines[cut] = shapely.intersection(lines[cut], room)
    parts, bar = shapely.get_parts(lines, return_index=True)
    order = np.argsort(shapely.length(parts))
    order = order[~shapely.is_empty(parts[order])]
    ends = np.zeros_like(wanted)
    ends[bar[order]] = shapely.bounds(parts[order])[:, ::2]  # the longest comes last, and stays
    return ends


def _evened(past: Floats, laid: Flags) -> Floats:
    """How far each bar passes its band; NaN for none. An outermost bar finds more room only by lying along a wall."""
    past = np.where(laid[:, None], past, np.nan)
    for outer, inner in ((0, 1), (-1, -2)) if len(past) > 2 else ():
        if laid[inner]:
            past[outer] = np.minimum(past[outer], past[inner])
    return past


def _like_runs(past: Floats) -> Iterator[list[int]]:
    """Neighbouring bars that pass the band by nearly the same."""
    run: list[int] = []
    backs, ons = past.T.tolist()
    for bar in np.flatnonzero(~np.isnan(past[:, 0])).tolist():
        if run:
            back, on = backs[run[0] : bar + 1], ons[run[0] : bar + 1]
            if bar > run[-1] + 1 or max(max(back) - min(back), max(on) - min(on)) > ALIKE_M:
                yield run
                run = []
        run.append(bar)
    if run:
        yield run
