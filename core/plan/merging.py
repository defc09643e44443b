"""Makes one wall of the pieces, layers and copies that an architect drew for it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

import shapely

from fiada.core.model.building import DrawnOpening
from fiada.core.model.geometry import Segment
from fiada.core.plan import elevation
from fiada.core.plan.floors import LEAST_STOREY_M
from fiada.core.plan.notes import Notes
from fiada.core.plan.runs import DRAWING_ERROR_M, REACH_M, Run
from fiada.core.settings import Masonry
from fiada.core.shapes import (
    PARALLEL,
    Span,
    alongside,
    common,
    commonest,
    is_square,
    left_of,
    middle,
    neighbours,
    overlap,
    shadow,
    sine,
    tidy,
    tidy_point,
    total,
    union,
    without,
)

CAVITY_M = 0.07  # the widest gap between the leaves of one wall
LINING_M = 0.06  # a thinner layer is never a wall of its own
SAME_AXIS_M = 0.08  # walls end to end whose axes are no further apart are built on one line
SMALL_CHANGE_M = 0.03
TOUCHING_M = 0.02
GAP_M = 0.10
WIDEST_CROSSING_M = 0.8
SHORT_M = 0.6
WIDEST_NOTCH_M = 3.0
LEAST_STRETCH_M = 0.4  # of a top that is worth a wall of its own


def merge_pieces(
    pieces: Sequence[Run], openings: Sequence[DrawnOpening], masonry: Masonry, notes: Notes
) -> tuple[list[Run], list[DrawnOpening]]:
    """Whole runs, each either up to the floor above or short of it; and the voids left between their pieces."""
    voids: list[DrawnOpening] = []
    runs = _merge_lines([*pieces, *_headers(pieces, openings)], masonry, voids)
    runs = _merge_lines(_absorb_leaves(runs, masonry, notes), masonry, voids)
    standing = []
    for run in runs:
        if run.bottom_m == run.base_m:
            standing.append(run)
        elif run.top_m - run.bottom_m >= LEAST_STOREY_M and run.bottom_m - run.base_m < LEAST_STOREY_M:
            standing.append(replace(run, base_m=run.bottom_m))  # on a higher part of the floor
        elif run.bottom_m < run.soffit_m - 0.05:
            run.report(notes, "wall-hanging", "warning")
    return [part for run in _aligned(standing) for part in _split_by_top(run, voids)], voids


def _headers(pieces: Sequence[Run], openings: Sequence[DrawnOpening]) -> Iterator[Run]:
    """Wall over a door or window that was drawn in a gap between two walls."""
    tree = shapely.STRtree([piece.axis for piece in pieces])
    for opening in openings:
        near = [pieces[i] for i in sorted(tree.query(opening.axis, predicate="dwithin", distance=0.3))]
        line = [
            piece
            for piece in near
            if sine(piece, opening) < PARALLEL
            and abs(left_of(piece, middle(opening))) < piece.finished_m
            and piece.base_m - 0.3 < opening.bottom_m < opening.top_m < piece.top_m + 0.3
        ]
        spans = [shadow(opening, piece) for piece in line]
        gaps = without((min([0.0, *(s[0] for s in spans)]), max([0.0, *(s[1] for s in spans)])), spans)
        if len(line) > 1 and len(gaps) == 1 and overlap(gaps[0], (0, opening.length_m)) > opening.length_m / 2:
            near_m, far_m = sorted(line[0].offset_of(opening.point_at(at)) for at in gaps[0])
            yield line[0].between(near_m, far_m)


def _area(run: Run) -> float:
    return run.length_m * (run.top_m - run.bottom_m)


def _greatest_first(runs: Sequence[Run]) -> list[Run]:
    return sorted(runs, key=lambda run: (-round(_area(run) * run.finished_m, 4), run.start, run.end))


def _offset(host: Segment, other: Segment) -> float:
    return max(abs(left_of(host, other.start)), abs(left_of(host, other.end)))


def _merge_lines(pieces: Sequence[Run], masonry: Masonry, voids: list[DrawnOpening]) -> list[Run]:
    pieces = _greatest_first(pieces)
    near = neighbours([piece.axis for piece in pieces], WIDEST_CROSSING_M)
    taken: set[int] = set()
    runs = []
    for seed, host in enumerate(pieces):
        if seed in taken:
            continue
        taken.add(seed)
        group = [seed]
        for member in group:
            around = [pieces[i] for i in near[member]]
            for index in near[member]:
                if index not in taken and _belongs(host, pieces[member], pieces[index], around, masonry):
                    taken.add(index)
                    group.append(index)
        runs.append(_merged([pieces[index] for index in group], voids) if len(group) > 1 else host)
    return runs


def _belongs(host: Run, member: Run, piece: Run, around: Sequence[Run], masonry: Masonry) -> bool:
    """Whether a piece carries on, or lies in, a member of the host's line."""
    if sine(host, piece) > PARALLEL:
        return False
    a, b = shadow(host, member), shadow(host, piece)
    shared, offset = overlap(a, b), _offset(host, piece)
    if shared > min(piece.length_m, member.length_m) / 2:
        stacked = overlap((member.bottom_m, member.top_m), (piece.bottom_m, piece.top_m)) < 0.1
        within = offset + piece.finished_m / 2 <= host.finished_m / 2 + DRAWING_ERROR_M
        beyond = piece.length_m - shared > SHORT_M and not _alike(host, piece, masonry)
        return not beyond and (within or offset <= (max(host.finished_m, piece.finished_m) / 2 if stacked else 0.03))
    short = piece.length_m < SHORT_M and not (piece.is_thick(masonry) and not host.is_thick(masonry))
    level = abs(host.base_m - piece.base_m) <= 0.1 and math.isclose(host.soffit_m, piece.soffit_m, abs_tol=0.25)
    if offset > min(SAME_AXIS_M, host.finished_m / 2) or not (short or (level and _alike(host, piece, masonry))):
        return False
    if shared > TOUCHING_M:
        return True
    gap = min(a[1], b[1]), max(a[0], b[0])
    return (shared >= -TOUCHING_M or _is_bridged(host, gap, around)) and not _parts_houses(host, gap, around, masonry)


def _parts_houses(host: Run, gap: Span, around: Sequence[Run], masonry: Masonry) -> bool:
    """Whether a line breaks at a double party wall, which no masonry should tie across."""
    ends = shapely.multipoints([host.point_at(at) for at in gap])
    leaves = [
        run
        for run in around
        if run.is_thick(masonry)
        and sine(run, host) > 0.5
        and run.axis.distance(ends) <= run.finished_m / 2 + TOUCHING_M
    ]
    return any(
        sine(a, b) < PARALLEL
        and overlap(shadow(a, b), (0.0, a.length_m)) > SHORT_M
        and -TOUCHING_M <= abs(left_of(a, middle(b))) - (a.finished_m + b.finished_m) / 2 <= CAVITY_M
        and min(a.finished_m, b.finished_m) > max(a.finished_m, b.finished_m) / 2
        for a, b in combinations(leaves, 2)
    )


def _alike(a: Run, b: Run, masonry: Masonry) -> bool:
    if a.is_thick(masonry) != b.is_thick(masonry):
        return False
    change = abs(a.finished_m - b.finished_m)
    same_block = a.is_thick(masonry) and a.block_m(masonry) == b.block_m(masonry)
    return change <= (2 * SMALL_CHANGE_M if same_block else SMALL_CHANGE_M) + 1e-6


def _is_bridged(host: Run, gap: Span, around: Sequence[Run]) -> bool:
    """Whether a gap in a line is a crossing wall or a slip of the pen, and not the joint between two houses."""
    line = Segment(start=host.point_at(gap[0]), end=host.point_at(gap[1]))
    crossing = [
        run
        for run in around
        if sine(run, host) > 0.5 and run.axis.distance(line.axis) < run.finished_m + host.finished_m / 2
    ]
    at = [host.offset_of(run.axis.interpolate(run.axis.project(line.axis.centroid)).coords[0]) for run in crossing]
    if at and min(at) < gap[0] and max(at) > gap[1]:
        return False
    spans = [(s - run.finished_m / 2, s + run.finished_m / 2) for s, run in zip(at, crossing, strict=True)]
    return total(without(gap, spans)) <= GAP_M


def _merged(group: Sequence[Run], voids: list[DrawnOpening]) -> Run:
    host = group[0]
    spans = [shadow(host, run) for run in group]
    faces = []
    for run, (near, far) in zip(group, spans, strict=True):
        profile = run.profile if host.offset_of(run.start) < host.offset_of(run.end) else elevation.flipped(run.profile)
        placed = [(near + offset, level) for offset, level in elevation.stretch(profile, 0.0, far - near)]
        faces.append(
            elevation.face(placed, min(host.base_m, run.base_m) if run.bottom_m == run.base_m else run.bottom_m)
        )
    shape = union(faces)
    standing = [run for run in group if run.bottom_m == run.base_m]
    base = standing[0].base_m if standing else host.base_m
    shape = common(shape, shapely.box(-1e5, base, 1e5, 1e5))
    near, bottom, far, _ = shape.bounds
    finished = commonest((run.finished_m, _area(run) * run.finished_m) for run in group)
    # A gap that was bridged is masonry, and no part of an opening beside it.
    gaps = union(shapely.box(low - 1e-6, -1e5, high + 1e-6, 1e5) for low, high in without((near, far), spans))
    bridges = common(elevation.face(elevation.skyline(shape), bottom), gaps)
    for hole in elevation.holes(union([shape, bridges])):
        left, sill, right, head = hole.bounds
        if right - left - total(without((left, right), spans)) > elevation.LEAST_HOLE_M:
            voids.append(_void(host, (left, right), sill, head))
    return replace(
        host,
        start=host.node_at(near),
        end=host.node_at(far),
        sources=tuple(sorted({source for run in group for source in run.sources})),
        finished_m=finished,
        base_m=base,
        bottom_m=base if standing else bottom,
        profile=elevation.without_nicks(elevation.stretch(elevation.skyline(shape), near, far), LEAST_STRETCH_M),
        marked_bearing=any(run.marked_bearing for run in group),
    )


def _absorb_leaves(runs: Sequence[Run], masonry: Masonry, notes: Notes) -> list[Run]:
    """Linings, leaves and overlapping copies thicken the wall that they lie along."""
    runs = sorted(_greatest_first(runs), key=lambda run: -run.finished_m)
    near = neighbours([run.footprint for run in runs], CAVITY_M + 0.1)
    hosts = dict(enumerate(runs))
    for index in range(len(runs)):
        for other in near[index] * 2:  # twice, since a layer may touch only through another
            if index not in hosts or other not in hosts or other < index:
                continue
            host, leaf = hosts[index], hosts[other]
            if _is_leaf(host, leaf, masonry):
                hosts[index] = _thickened(host, leaf)
                rest = without((0.0, leaf.length_m), [shadow(leaf, host)])
                del hosts[other]
                for span in rest:
                    if span[1] - span[0] > SHORT_M + host.finished_m:
                        hosts[max([len(runs), *hosts]) + 1] = leaf.between(*span)
                leaf.report(notes, "wall-leaf", "info")
    return list(hosts.values())


def _is_leaf(host: Run, leaf: Run, masonry: Masonry) -> bool:
    if sine(host, leaf) > PARALLEL or (host.bottom_m > host.base_m and leaf.bottom_m == leaf.base_m):
        return False
    faces = (host.finished_m + leaf.finished_m) / 2
    overlapping, beside = (total([alongside(leaf, host, faces + gap) or (0, 0)]) for gap in (-TOUCHING_M, CAVITY_M))
    shorter = min(leaf.length_m, host.length_m)
    if overlapping > shorter / 2 or (leaf.finished_m < LINING_M and beside > shorter / 2):
        return True
    # Two like walls thick enough to bear stay two, as between terraced houses.
    twins = leaf.is_thick(masonry) and leaf.finished_m > host.finished_m / 2
    return not twins and beside > host.length_m / 2


def _thickened(host: Run, leaf: Run) -> Run:
    host = replace(host, sources=tuple(sorted({*host.sources, *leaf.sources})))
    covered = overlap(shadow(host, leaf), (0.0, host.length_m)) * (leaf.top_m - leaf.bottom_m)
    if covered < _area(host) / 2:
        return host
    side = left_of(host, middle(leaf))
    right = min(-host.finished_m / 2, side - leaf.finished_m / 2)
    left = max(host.finished_m / 2, side + leaf.finished_m / 2)
    return replace(_shifted(host, (right + left) / 2), finished_m=tidy(left - right))


def _shifted(run: Run, left_m: float) -> Run:
    start, end = run.point_at(0.0, left_m), run.point_at(run.length_m, left_m)
    return replace(run, start=tidy_point(start), end=tidy_point(end))


def _aligned(runs: Sequence[Run]) -> list[Run]:
    """Walls of different thickness, end to end and flush on one face, are built on the axis of the greater."""
    runs = _greatest_first(runs)
    for index, near in enumerate(neighbours([run.axis for run in runs], 0.3)):
        run = runs[index]
        for host in (runs[other] for other in near if other < index):
            end_to_end = overlap(shadow(host, run), (0.0, host.length_m)) < run.length_m / 2
            similar = min(run.finished_m, host.finished_m) >= 0.135
            if end_to_end and similar and sine(host, run) < 1e-3 and 0 < _offset(host, run) <= SAME_AXIS_M:
                ends = [host.point_at(host.offset_of(point)) for point in (run.start, run.end)]
                start, end = map(tidy_point, ends) if is_square(host) else ends
                runs[index] = replace(run, start=start, end=end)
                break
    return runs


def _split_by_top(run: Run, voids: list[DrawnOpening]) -> list[Run]:
    """Into stretches that reach the floor above and stretches that do not. A notch between two is an opening."""
    reach = run.soffit_m - REACH_M
    if run.reaches or run.top_m <= reach:
        return [run]
    high = [span for span in elevation.spans_above(run.profile, reach) if total([span]) >= LEAST_STRETCH_M]
    if not high:
        return [run]
    low = []
    for near, far in without((0.0, run.length_m), high):
        part = run.between(near, far)
        if near > 0.01 and far < run.length_m - 0.01 and far - near <= WIDEST_NOTCH_M:
            voids.append(_void(run, (near, far), min(level for _, level in part.profile), run.soffit_m))
        elif far - near >= LEAST_STRETCH_M:
            low.append((near, far))
    raised = replace(run, profile=tuple((offset, max(level, reach)) for offset, level in run.profile))
    return [raised.between(*span) for span in without((0.0, run.length_m), low)] + [run.between(*span) for span in low]


def _void(run: Run, span: Span, bottom_m: float, top_m: float) -> DrawnOpening:
    start, end = (run.point_at(offset) for offset in span)
    return DrawnOpening(start=start, end=end, sources=(), kind="void", bottom_m=bottom_m, top_m=top_m, depth_m=0.01)
