"""Slides the ends of walls along their axes to the nodes where they meet."""

import math
from collections.abc import Sequence
from dataclasses import replace

import shapely

from fiada.core.model.geometry import Point, Segment
from fiada.core.plan.notes import Notes
from fiada.core.plan.runs import Run
from fiada.core.settings import Masonry
from fiada.core.shapes import band, common, crossing, is_square, left_of, neighbours, polygons, sine, without

GAP_M = 0.10  # an end this far short of a wall, or this far through it, was meant to meet it
LEAST_LENGTH_M = 0.19
CORNER = math.sin(math.radians(12))  # lines at a lesser angle are joined end to end
BEND = math.sin(math.radians(45))  # a wall that turns by less carries on
ON_AXIS_M = 1e-3


def heal(runs: Sequence[Run], masonry: Masonry, notes: Notes) -> list[Run]:
    """Bearing walls meet only each other, and never clash; partitions meet anything."""
    bearing = [run for run in runs if run.bears]
    while True:
        healed = _joined(bearing, [])
        stubs = [run for run, whole in zip(bearing, healed, strict=True) if whole is None]
        if not stubs:
            break
        for run in stubs:
            run.report(notes, "wall-tiny", "info")
        bearing = [run for run in bearing if run not in stubs]
    bearing, demoted = _without_clashes([run for run in healed if run], masonry, notes)
    partitions = [run for run in runs if not run.bears] + demoted
    healed = _joined(partitions, bearing)
    for run, whole in zip(partitions, healed, strict=True):
        if whole is None:
            run.report(notes, "wall-tiny", "info")
    return bearing + [run for run in healed if run]


def _joined(runs: Sequence[Run], fixed: Sequence[Run]) -> list[Run | None]:
    """Each run with its ends at their nodes, or None if nothing is left of it."""
    lines = [*runs, *fixed]
    near = neighbours([run.footprint for run in lines], 0.6)
    ends = [[run.start, run.end] for run in lines]
    met: dict[tuple[int, int], int] = {}
    for index, run in enumerate(runs):
        for side in (0, 1):
            rivals = _may_meet(lines, near, index, side)
            found = meeting(run, run.finished_m, side, [(lines[other], lines[other].finished_m) for other in rivals])
            if found:
                ends[index][side], met[index, side] = found[0], rivals[found[1]]
    # A wall reaches out to every end that was brought to its line.
    for (index, side), other in met.items():
        node, line = ends[index][side], lines[other]
        if other < len(runs):
            ends[other][0] = min(ends[other][0], node, key=lambda point: round(line.offset_of(point), 6))
            ends[other][1] = max(ends[other][1], node, key=lambda point: round(line.offset_of(point), 6))
    _join_end_to_end(lines, ends, near, len(runs), set(met))
    return [
        run.with_ends(start, end) if run.offset_of(end) - run.offset_of(start) >= LEAST_LENGTH_M else None
        for run, (start, end) in zip(runs, ends, strict=False)
    ]


def _may_meet(lines: Sequence[Run], near: Sequence[Sequence[int]], index: int, side: int) -> Sequence[int]:
    """A facet of a curve meets the next, or a crossing wall. The lines of later facets pass near its end too."""
    following = _round_the_bend(lines, near, index, side)
    if following is None:
        return near[index]
    other, far = following
    later = _round_the_bend(lines, near, other, 1 - far) or following
    return [n for n in near[index] if n == other or (n != later[0] and sine(lines[index], lines[n]) >= BEND)]


def _round_the_bend(
    lines: Sequence[Run], near: Sequence[Sequence[int]], index: int, side: int
) -> tuple[int, int] | None:
    """The line that carries on from this end at a slight angle, and which of its ends lies here."""
    run = lines[index]
    options = [
        (math.dist((run.start, run.end)[side], here), other, far)
        for other in near[index]
        if 1e-3 < sine(run, line := lines[other]) < BEND
        for far, (here, there) in enumerate([(line.start, line.end), (line.end, line.start)])
        if (run.offset_of(there) > run.offset_of(here)) == bool(side)
        and abs(left_of(run, here)) <= _sideways_m(run, line)
    ]
    gap, other, far = min(options, default=(math.inf, 0, 0))
    return (other, far) if gap <= GAP_M + run.finished_m else None


def meeting(
    line: Segment, width_m: float, side: int, others: Sequence[tuple[Segment, float]]
) -> tuple[Point, int] | None:
    """The node for a line's start (side 0) or end (1), and which of the others, with their widths, it lies on."""
    options = []
    for index, (other, other_width) in enumerate(others):
        angle = sine(line, other)
        if angle < CORNER:
            continue
        node = crossing(*sorted((line, other), key=lambda segment: (segment.start, segment.end)))
        at, on = line.offset_of(node), other.offset_of(node)
        short = at - line.length_m if side else -at
        beyond = max(0.0, -on, on - other.length_m)
        slant = math.sqrt(max(0.0, 1 - angle**2))
        reach, other_reach = (
            min((a + b * slant) / (2 * angle), a + b) + GAP_M
            for a, b in ((other_width, width_m), (width_m, other_width))
        )
        # The nearer end takes the node, so that a short return is not folded up.
        if abs(short) <= reach and beyond <= other_reach and short > -line.length_m / 2 - 1e-6:
            touches = short <= other_width / 2 + 0.005 and beyond <= width_m / 2 + 0.005
            options.append(((not touches, round(-short if touches else abs(short) + beyond, 4), beyond), node, index))
    if not options:
        return None
    _, node, index = min(options)
    return node, index


def _join_end_to_end(
    lines: Sequence[Run],
    ends: list[list[Point]],
    near: Sequence[Sequence[int]],
    movable: int,
    met: set[tuple[int, int]],
) -> None:
    for index in range(movable):
        run = lines[index]
        for side in (0, 1):
            if (index, side) in met:
                continue
            options = [
                (math.dist(ends[index][side], ends[other][far]), other, far)
                for other in near[index]
                for far in (0, 1)
                if sine(run, lines[other]) < CORNER
                and (run.offset_of(ends[other][1 - far]) > run.offset_of(ends[other][far])) == bool(side)
                and abs(left_of(run, ends[other][far])) <= _sideways_m(run, lines[other])
            ]
            gap, other, far = min(options, default=(math.inf, 0, 0))
            if gap <= GAP_M + run.finished_m:
                # A square wall is never turned; a skewed one gives way.
                if is_square(run) and not is_square(lines[other]) and other < movable and (other, far) not in met:
                    ends[other][far] = ends[index][side]
                elif not is_square(run) or abs(left_of(run, ends[other][far])) < 1e-9:
                    ends[index][side] = ends[other][far]
                met |= {(index, side), (other, far)}


def _sideways_m(a: Run, b: Run) -> float:
    return ON_AXIS_M if is_square(a) and is_square(b) else min(a.finished_m, b.finished_m) / 4


def share_a_node(a: Segment, b: Segment) -> bool:
    return bool(a.axis.distance(b.axis) < ON_AXIS_M)


def _without_clashes(runs: list[Run], masonry: Masonry, notes: Notes) -> tuple[list[Run], list[Run]]:
    """Where blocks would overlap away from a node, the lesser wall is cut back or, failing that, stops bearing."""
    runs = sorted(runs, key=lambda run: (-round(run.length_m, 4), run.start))
    near = neighbours([run.axis for run in runs], 0.4)
    kept: dict[int, Run] = {}
    demoted = []
    for index, run in enumerate(runs):
        around = [runs[other] for other in near[index]]
        blocks = _blocks(run, around, masonry)
        spans = []
        for other in (other for other in near[index] if other in kept):
            host = kept[other]
            if share_a_node(run, host) and (sine(run, host) >= CORNER or _end_to_end(run, host)):
                continue
            clash = common(blocks, _blocks(host, [runs[i] for i in near[other]], masonry))
            for part in polygons(clash, 1e-5):
                offsets = [run.offset_of(point) for point in part.exterior.coords]
                spans.append((min(offsets) - 0.01, max(offsets) + 0.01))
        near_m, far_m = max(without((0.0, run.length_m), spans), key=lambda s: s[1] - s[0], default=(0.0, 0.0))
        if not spans:
            kept[index] = run
        elif far_m - near_m >= max(LEAST_LENGTH_M, run.length_m - 0.6):
            kept[index] = run.between(near_m, far_m)
        else:
            run.report(notes, "wall-clashes", "warning")
            demoted.append(replace(run, role="partition"))
    return list(kept.values()), demoted


def _end_to_end(a: Run, b: Run) -> bool:
    offsets = sorted((a.offset_of(b.start), a.offset_of(b.end)))
    return offsets[1] < ON_AXIS_M or offsets[0] > a.length_m - ON_AXIS_M


def _blocks(run: Run, around: Sequence[Run], masonry: Masonry) -> shapely.Polygon:
    """The plan of a wall's blocks, which pass a corner's node by half the other wall."""
    past = [
        max(
            (
                other.block_m(masonry) / 2
                for other in around
                if sine(run, other) >= CORNER and other.axis.distance(shapely.Point(end)) < ON_AXIS_M
            ),
            default=0.0,
        )
        for end in (run.start, run.end)
    ]
    return band(Segment(start=run.point_at(-past[0]), end=run.point_at(run.length_m + past[1])), run.block_m(masonry))
