"""The drawn beams and columns that hold up a storey's slab."""

from collections.abc import Sequence
from dataclasses import replace

import shapely
from shapely import Geometry

from fiada.core.model.building import DrawnPart
from fiada.core.model.geometry import Point, Segment
from fiada.core.model.plan import Beam, Column
from fiada.core.plan.floors import Floor
from fiada.core.plan.healing import ON_AXIS_M, meeting
from fiada.core.plan.runs import Run
from fiada.core.plan.square import straightened
from fiada.core.plan.words import mentions
from fiada.core.shapes import (
    PARALLEL,
    alongside,
    band,
    grown,
    inside,
    left_of,
    long_axis,
    middle,
    overlap,
    runs_forward,
    shadow,
    share_in,
    sine,
    tidy,
    tidy_point,
    total,
    union,
    without,
)

LEAST_WIDTH_M = 0.115
LEAST_DEPTH_M = 0.195
GREATEST_WIDTH_M = 1.0
LEAST_SPAN_M = 0.6
LEAST_COLUMN_M = 0.095
JOIST_SPACING_M = 0.9
CONTACT_M = 0.10
TIMBER_WORDS = (
    r"timber|wood|wooden|lumber|glulam|joist|rafter|purlin|madeira|madera|caibro|terca|barrote|"
    r"holz\w*|\w*pfette|sparren"
)
STEEL_WORDS = r"steel|aco|acero|\w*stahl\w*|metal\w*|ipe|ipn|upn|he ?[abm]|ub|uc|wide flange"
CONCRETE_WORDS = r"concret\w*|hormigon|\w*beton\w*"


def is_steel(part: DrawnPart) -> bool:
    words = f"{part.name} {part.material}"
    return mentions(words, STEEL_WORDS) and not mentions(words, CONCRETE_WORDS)


def _is_timber(part: DrawnPart) -> bool:
    return mentions(f"{part.name} {part.material}", TIMBER_WORDS)


def find_columns(
    drawn: Sequence[DrawnPart], base_m: float, above: Floor, slab: Geometry, runs: Sequence[Run]
) -> list[Column]:
    """Those that stand through the storey under its slab, clear of the bearing walls."""
    walls = union(band(run, run.finished_m + 0.02, run.finished_m / 2) for run in runs if run.bears and run.reaches)
    columns: list[Column] = []
    for part in drawn:
        over = above.slab_at(grown(part.outline, CONTACT_M))
        soffit = over.bottom_m if over else above.soffit_m()
        stands = part.bottom_m < base_m + 1.0 and part.top_m >= soffit - 0.8
        if not stands or _is_timber(part) or long_axis(part.outline)[1] < LEAST_COLUMN_M:
            continue
        taken = union([walls, *(column.outline for column in columns)])
        if part.outline.intersects(slab) and share_in(part.outline, taken) < 0.5:
            outline = shapely.Polygon(part.outline.exterior)
            columns.append(Column(id="", sources=part.sources, outline=outline, height_m=tidy(soffit - base_m)))
    return columns


def find_beams(drawn: Sequence[DrawnPart], above: Floor, slab: Geometry, runs: Sequence[Run]) -> list[Beam]:
    """The stretches of concrete-sized beams under the slab that no bearing wall holds up already."""
    beams: list[Beam] = []
    reach = grown(slab, 0.2)
    for part in drawn:
        if _is_timber(part) or abs(part.top_m - above.level_m) > 1.5:
            continue
        over = above.slab_at(grown(part.outline, CONTACT_M))
        soffit, level = (over.bottom_m, over.top_m) if over else (above.soffit_m(), above.level_m)
        axis, width = long_axis(part.outline)
        depth = level - part.bottom_m
        sized = LEAST_WIDTH_M <= width <= GREATEST_WIDTH_M and LEAST_DEPTH_M <= depth <= 1.5
        if not sized or part.top_m < soffit - CONTACT_M or axis.length_m < LEAST_SPAN_M:
            continue
        line = straightened(axis if runs_forward(axis.start, axis.end) else Segment(start=axis.end, end=axis.start))
        lines = [(run, run.finished_m) for run in runs if run.bears and run.reaches]
        held = [
            span
            for other, other_width in [*lines, *((beam, beam.width_m) for beam in beams)]
            if (span := alongside(line, other, (width + other_width) / 2))
        ]
        for near, far in without((0.0, line.length_m), held):
            start, end = tidy_point(line.point_at(near)), tidy_point(line.point_at(far))
            beam = Beam(id="", sources=part.sources, start=start, end=end, width_m=tidy(width), depth_m=tidy(depth))
            if far - near >= LEAST_SPAN_M and total(inside(beam, reach)) > beam.length_m / 2:
                beams.append(beam)
    return [beam for beam in beams if not _is_joist(beam, beams)]


def _is_joist(beam: Beam, beams: Sequence[Beam]) -> bool:
    """One of a close-set row."""
    row = [
        other
        for other in beams
        if sine(beam, other) < PARALLEL
        and abs(left_of(beam, middle(other))) < 2 * JOIST_SPACING_M
        and overlap(shadow(beam, other), (0.0, beam.length_m)) > beam.length_m / 2
    ]
    return len(row) >= 3


def heal_beams(beams: Sequence[Beam], runs: Sequence[Run], columns: Sequence[Column]) -> list[Beam]:
    """With ends on the axes of walls and other beams, or in columns. A drawn beam that rests on nothing is dropped."""
    walls: list[tuple[Segment, float]] = [(run, run.finished_m) for run in runs if run.bears and run.reaches]
    beams = [_in_line(beam, walls) for beam in beams]
    healed = []
    for beam in beams:
        others = [*walls, *((other, other.width_m) for other in beams if other is not beam)]
        start, end = (_end(beam, side, others, columns) for side in (0, 1))
        if beam.offset_of(end) - beam.offset_of(start) > LEAST_SPAN_M / 2:
            healed.append(replace(beam, start=start, end=end))
    supports = [*(wall.axis for wall, _ in walls), *(column.outline for column in columns)]
    resting: list[Beam] = []
    while more := [b for b in healed if b not in resting and shapely.dwithin(supports, b.axis, 0.1).any()]:
        resting += more
        supports = [beam.axis for beam in more]
    return [beam for beam in healed if beam in resting or not beam.sources]


def _in_line(beam: Beam, walls: Sequence[tuple[Segment, float]]) -> Beam:
    """On the axis of a wall that it carries on from."""
    for wall, width in walls:
        if sine(beam, wall) < 1e-3 and beam.axis.distance(wall.axis) < width + CONTACT_M:
            side = left_of(beam, wall.start)
            if abs(side) <= width / 2:
                start, end = (tidy_point(beam.point_at(at, side)) for at in (0.0, beam.length_m))
                return replace(beam, start=start, end=end)
    return beam


def _end(beam: Beam, side: int, others: Sequence[tuple[Segment, float]], columns: Sequence[Column]) -> Point:
    end = beam.end if side else beam.start
    found = meeting(beam, beam.width_m, side, others)
    if found:
        return found[0]
    for column in columns:
        if column.outline.distance(shapely.Point(end)) < CONTACT_M + beam.width_m / 2:
            return tidy_point(beam.point_at(beam.offset_of(column.outline.centroid.coords[0])))
    for other, width in others:
        for tip in (other.start, other.end):
            close = abs(beam.offset_of(tip) - beam.offset_of(end)) < width + CONTACT_M
            if close and abs(left_of(beam, tip)) < ON_AXIS_M and not isinstance(other, Beam):
                return tip
    return end
