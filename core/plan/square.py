"""Turns a building square and brings it near the origin."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np
import shapely

from fiada.core.model.building import Building, DrawnOpening, DrawnPart, DrawnWall
from fiada.core.model.geometry import Frame, Segment
from fiada.core.plan import elevation
from fiada.core.shapes import middle, polygons, runs_forward, tidy, tidy_point

SAME_ANGLE_RAD = 2e-4
SQUARE_WITHIN_M = 0.012  # a wall that strays less from end to end was meant to be square
SQUARE_WITHIN_RAD = 0.02
SAME_LINE_M = 0.00205

_Line = TypeVar("_Line", DrawnWall, DrawnOpening)


def find_frame(walls: Sequence[DrawnWall]) -> Frame:
    """Along the direction shared by most length of wall, with the least turn; the origin is on the outer axes."""
    lengths = np.array([wall.length_m for wall in walls])
    turns = np.array([complex(*wall.direction) ** 4 for wall in walls])  # the same for all four square directions
    likely = turns[np.argsort(-lengths, kind="stable")[:300]]
    apart = np.angle(turns[None, :] / likely[:, None]) / 4
    best = int(np.argmax(np.round((np.abs(apart) < SAME_ANGLE_RAD) @ lengths, 3)))
    angle = float(np.angle(likely[best])) / 4
    angle = 0.0 if abs(angle) < 1e-7 else math.pi / 4 if abs(angle) > math.pi / 4 - 1e-7 else angle
    turned = Frame(walls[0].start, angle)
    xs, ys = zip(*(turned.to_plan(middle(wall)) for wall in walls), strict=True)
    # Rounding is counted from the longest wall each way, so that it falls alike however the plan is turned.
    corner = []
    for axis, values in enumerate((xs, ys)):
        reach = [abs(turned.to_plan(wall.end)[1 - axis] - turned.to_plan(wall.start)[1 - axis]) for wall in walls]
        datum = values[int(np.argmax(reach))]
        corner.append(datum - tidy(datum - min(values)))
    x, y = turned.to_world((corner[0], corner[1]))
    return Frame((round(x, 9), round(y, 9)), angle)


def squared(building: Building, frame: Frame) -> Building:
    """The building in the plan's frame, without numerical dust."""
    walls = _on_common_lines([_wall(wall, frame) for wall in building.walls])
    openings = [_line(opening, frame) for opening in building.openings]

    def parts(drawn: Sequence[DrawnPart]) -> tuple[DrawnPart, ...]:
        moved = [piece for part in drawn for piece in _part(part, frame)]
        return tuple(sorted(moved, key=lambda part: (part.bottom_m, part.outline.bounds, part.sources)))

    return replace(
        building,
        walls=tuple(sorted(walls, key=lambda wall: (wall.bottom_m, wall.start, wall.end, wall.sources))),
        openings=tuple(sorted(openings, key=lambda opening: (opening.bottom_m, opening.start, opening.sources))),
        slabs=parts(building.slabs),
        roofs=parts(building.roofs),
        rooms=parts(building.rooms),
        beams=parts(building.beams),
        columns=parts(building.columns),
        stairs=parts(building.stairs),
        tanks=parts(building.tanks),
        boxes=parts(building.boxes),
        conduits=parts(building.conduits),
        findings=tuple(replace(f, at=f.at and tidy_point(frame.to_plan(f.at))) for f in building.findings),
    )


def straightened(line: Segment) -> Segment:
    """Exactly square if it nearly is."""
    (x0, y0), (x1, y1) = line.start, line.end
    limit = min(SQUARE_WITHIN_M, SQUARE_WITHIN_RAD * line.length_m)
    if abs(y1 - y0) <= limit:
        y0 = y1 = (y0 + y1) / 2
    elif abs(x1 - x0) <= limit:
        x0 = x1 = (x0 + x1) / 2
    return Segment(start=tidy_point((x0, y0)), end=tidy_point((x1, y1)))


def _line(drawn: _Line, frame: Frame) -> _Line:
    line = straightened(Segment(start=frame.to_plan(drawn.start), end=frame.to_plan(drawn.end)))
    return replace(drawn, start=line.start, end=line.end, bottom_m=tidy(drawn.bottom_m), top_m=tidy(drawn.top_m))


def _wall(drawn: DrawnWall, frame: Frame) -> DrawnWall:
    wall = replace(_line(drawn, frame), thickness_m=tidy(drawn.thickness_m))
    profile = wall.top_profile or ((0.0, wall.top_m), (wall.length_m, wall.top_m))
    profile = elevation.stretch([(offset, tidy(level)) for offset, level in profile], 0.0, wall.length_m)
    if runs_forward(wall.start, wall.end):
        return replace(wall, top_profile=profile)
    return replace(wall, start=wall.end, end=wall.start, top_profile=elevation.flipped(profile))


def _on_common_lines(walls: list[DrawnWall]) -> list[DrawnWall]:
    """Square walls a hair apart, on whatever storey, take the coordinate of the greatest among them."""
    order = sorted(range(len(walls)), key=lambda i: (-round(walls[i].length_m, 3), walls[i].bottom_m, walls[i].start))
    for axis in (0, 1):
        lines: list[float] = []
        for index in (index for index in order if walls[index].start[axis] == walls[index].end[axis]):
            wall = walls[index]
            at = next((line for line in lines if abs(line - wall.start[axis]) < SAME_LINE_M), None)
            if at is None:
                lines.append(wall.start[axis])
            else:
                start, end = ((point[0], at) if axis else (at, point[1]) for point in (wall.start, wall.end))
                walls[index] = replace(wall, start=start, end=end)
    return walls


def _part(part: DrawnPart, frame: Frame) -> list[DrawnPart]:
    outline = shapely.transform(
        part.outline, lambda points: np.reshape([tidy_point(frame.to_plan(point)) for point in points], (-1, 2))
    )
    return [
        replace(part, outline=piece, bottom_m=tidy(part.bottom_m), top_m=tidy(part.top_m))
        for piece in polygons(shapely.make_valid(outline))
    ]
