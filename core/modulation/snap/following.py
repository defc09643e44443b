"""The plan after its walls have moved: whatever lies between two lines of walls stretches with them."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely
from shapely.affinity import translate

from fiada.core.model.geometry import Point
from fiada.core.model.plan import Opening, Storey, Wall
from fiada.core.modulation.measures import mm
from fiada.core.modulation.openings import span_of, with_span
from fiada.core.modulation.snap.layout import Layout, is_skewed, runs_along
from fiada.core.modulation.strips import Strip
from fiada.core.plan.junctions import find_junctions
from fiada.core.shapes import centre, polygons, tidy_point

ON_WALL_M = 0.002
CLEAR_MM = 50  # between a storey's own line and one that it borrows, however both move


class Shifts(NamedTuple):
    """Along one axis."""

    layout: Layout
    by_mover: Mapping[int, int]

    def knots(self, index: int) -> tuple[list[float], list[float]]:
        """Coordinates and their shifts, in m. Where a storey has no line of its own it follows the nearest storey's."""
        lines, clear = self.layout.lines, 2 * self.layout.wall_limit + CLEAR_MM
        found = {line.at: self.by_mover[line.mover] for line in lines[index]}
        for other in sorted(range(len(lines)), key=lambda other: abs(other - index)):
            for line in sorted(lines[other]):
                if all(abs(line.at - at) > clear for at in found):
                    found[line.at] = self.by_mover[line.mover]
        # A knot is a millimetre wide, since the coordinates that it stands for were rounded.
        knots = [(at + side, shift) for at, shift in sorted(found.items()) for side in (-0.5, 0.5)] or [(0, 0)]
        return [at / 1000 for at, _ in knots], [shift / 1000 for _, shift in knots]


class _Mover:
    def __init__(self, index: int, storey: Storey, shifts: Sequence[Shifts]) -> None:
        self.shifts = shifts
        self.knots = [along.knots(index) for along in shifts]
        self.skewed = [wall.axis for wall in storey.bearing_walls if is_skewed(wall)]
        self.ids = {wall.id for wall in storey.bearing_walls}

    def point(self, point: Point) -> Point:
        if any(axis.distance(shapely.Point(point)) <= ON_WALL_M for axis in self.skewed):
            return point
        dx, dy = (float(np.interp(at, *knots)) for at, knots in zip(point, self.knots, strict=True))
        return tidy_point((point[0] + dx, point[1] + dy)) if dx or dy else point

    def outline(self, outline: shapely.Polygon) -> shapely.Polygon:
        moved = shapely.transform(outline, lambda points: np.array([self.point((x, y)) for x, y in points.tolist()]))
        parts = polygons(shapely.make_valid(shapely.remove_repeated_points(moved)), 0.0)
        return max(parts, key=lambda part: part.area, default=self.carried(outline))

    def carried(self, outline: shapely.Polygon) -> shapely.Polygon:
        """The same shape where its middle goes, so that a column keeps its size and a tank its weight."""
        old = centre(outline)
        new = self.point(old)
        return translate(outline, new[0] - old[0], new[1] - old[1])

    def end(self, wall: Wall, end: Point) -> Point:
        """A free end has a move of its own, which a partition that goes on from it shares."""
        moved = list(self.point(end))
        for axis, (layout, by_mover) in enumerate(self.shifts):
            for (id, at), mover in layout.free_ends.items() if runs_along(wall, axis) else ():
                ours = id == wall.id or (wall.role == "partition" and id in self.ids)
                if ours and math.dist(at, end) <= ON_WALL_M:
                    moved[axis] = round(end[axis] + by_mover[mover] / 1000, 9)
        return moved[0], moved[1]

    def wall(self, wall: Wall, strip: Strip | None) -> Wall:
        if strip and is_skewed(wall):
            return wall
        moved = replace(wall, start=self.end(wall, wall.start), end=self.end(wall, wall.end))
        scale = moved.length_m / wall.length_m
        moved = replace(moved, top_profile=tuple((at * scale, height) for at, height in wall.top_profile))

        def offset_m(old_m: float) -> float:
            return moved.offset_of(self.point(wall.point_at(old_m)))

        moved = replace(moved, boxes=tuple(replace(box, offset_m=offset_m(box.offset_m)) for box in wall.boxes))
        if strip is None:
            starts = [offset_m(o.offset_m + o.width_m / 2) - o.width_m / 2 for o in wall.openings]
            return replace(moved, openings=tuple(_slid(wall.openings, starts, moved.length_m)))
        layout, by_mover = self.shifts[int(runs_along(wall, 1))]
        back = mm(moved.start[layout.axis]) - mm(wall.start[layout.axis])
        shift = {at: by_mover[stop.mover] - back for at, stop in layout.stops[wall.id].items()}
        length = int(1000 * moved.length_m + 1e-6)
        openings = [
            with_span(
                opening, (max(span_of(opening)[0] + shift[low], 0), min(span_of(opening)[1] + shift[high], length))
            )
            for opening, (low, high) in zip(wall.openings, strip.voids, strict=True)
        ]
        joints = [(sum(gap) // 2 + shift[gap[0]]) / 1000 for gap in strip.controls]
        return replace(moved, openings=tuple(openings), control_joints_m=tuple(joints))


def _slid(openings: Sequence[Opening], starts_m: Sequence[float], length_m: float) -> Iterator[Opening]:
    """A partition's openings keep their widths, and slide to stay inside it and clear of each other."""
    reached_m, left_m = 0.0, sum(opening.width_m for opening in openings)
    for opening, start_m in zip(openings, starts_m, strict=True):
        start_m = max(min(round(start_m, 4), length_m - left_m), reached_m)
        yield replace(opening, offset_m=start_m, width_m=min(opening.width_m, length_m - start_m))
        reached_m, left_m = start_m + opening.width_m, left_m - opening.width_m


def followed(index: int, storey: Storey, strips: Sequence[Strip], shifts: Sequence[Shifts]) -> Storey:
    mover = _Mover(index, storey, shifts)
    strip_of = {wall.id: strip for wall, strip in zip(storey.bearing_walls, strips, strict=True)}
    walls = tuple(mover.wall(wall, strip_of.get(wall.id)) for wall in storey.walls)
    return replace(
        storey,
        walls=walls,
        junctions=find_junctions(walls),
        panels=tuple(replace(panel, outline=mover.outline(panel.outline)) for panel in storey.panels),
        beams=tuple(replace(beam, start=mover.point(beam.start), end=mover.point(beam.end)) for beam in storey.beams),
        columns=tuple(replace(column, outline=mover.carried(column.outline)) for column in storey.columns),
        burdens=tuple(
            replace(one, outline=(mover.outline if one.kind in ("roof", "stair") else mover.carried)(one.outline))
            for one in storey.burdens
        ),
    )
