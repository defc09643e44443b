"""Pairs the lines of the wall layers into strips of wall.

Lines of one direction are swept together. At each stretch they are sorted across the direction, and those
near enough to one another bound a wall. No outline has to be closed, and duplicates do no harm.
"""

import math
from collections.abc import Iterator
from itertools import groupby, pairwise

import numpy as np
import shapely

from fiada.core.model.geometry import Floats, Frame, Ints
from fiada.importers.dxf.drawing import lengths
from fiada.importers.dxf.piece import PARALLEL, SLACK_M, THICKEST_M, THINNEST_M, Piece, merged

SAME_LINE_M = 0.004
RENDER_M = 0.026  # so thin a coat leaves no closed area of its own
WIDEST_CAVITY_M = 0.2  # between two leaves of one wall
SURELY_ONE_WALL_M = 0.32  # lines within this width are one wall, whatever lies between them


def enclosed_ground(lines: Floats) -> shapely.Geometry:
    """The closed areas between the lines that are too narrow to be rooms."""
    ink = shapely.union_all(shapely.buffer(shapely.linestrings(lines), SLACK_M / 2, cap_style="square"))
    areas = shapely.get_parts(ink.envelope.buffer(2 * THICKEST_M, join_style="mitre").difference(ink))
    # Where thick walls cross, a wider circle fits than in either wall.
    cores = shapely.buffer(areas, -THICKEST_M / 2 - SLACK_M, quad_segs=2)
    narrow = shapely.multipolygons(areas[shapely.area(cores) < 0.01 * shapely.area(areas)])
    shapely.prepare(narrow)
    return narrow


def strips_between(lines: Floats, enclosed: shapely.Geometry) -> list[Piece]:
    strips = [strip for frame, family, _ in families(lines) for strip in _sweep(frame, family, enclosed)]
    return [strip for strip in merged(strips) if strip.length_m > SLACK_M]


def families(lines: Floats) -> Iterator[tuple[Frame, Floats, Ints]]:
    """Lines by direction, each set turned to run along +x, with their places among those given."""
    places = np.argsort(-lengths(lines), kind="stable")
    places = places[lengths(lines[places]) > SLACK_M]
    lines = lines[places]
    while len(lines) > 1:
        (x, y), (dx, dy) = lines[0, 0], lines[0, 1] - lines[0, 0]
        frame = Frame((float(x), float(y)), math.atan2(dy, dx))
        cos, sin = math.cos(frame.angle_rad), math.sin(frame.angle_rad)
        turned = (lines - frame.origin) @ np.array([[cos, -sin], [sin, cos]])
        along = np.abs(turned[:, 1, 1] - turned[:, 0, 1]) < PARALLEL * lengths(turned)
        family = turned[along]
        backwards = family[:, 0, 0] > family[:, 1, 0]
        family[backwards] = family[backwards, ::-1]
        if len(family) > 1:
            yield frame, family, places[along]
        lines, places = lines[~along], places[~along]


def _sweep(frame: Frame, lines: Floats, enclosed: shapely.Geometry) -> Iterator[Piece]:
    starts, ends = lines[:, 0, 0], lines[:, 1, 0]
    slopes = (lines[:, 1, 1] - lines[:, 0, 1]) / (ends - starts)
    heights = lines[:, 0, 1] - slopes * starts
    stops = np.sort(np.concatenate([starts, ends]))
    stops = stops[np.diff(stops, prepend=-np.inf) > 1e-4]
    stretches: dict[tuple[int, int], list[list[float]]] = {}  # by the pair of lines that bounds them
    for left, right in pairwise(stops.tolist()):
        x = (left + right) / 2
        here = np.flatnonzero((starts < x) & (x < ends))
        ys = heights[here] + slopes[here] * x
        order = np.argsort(ys, kind="stable")
        order = order[np.diff(ys[order], prepend=-np.inf) > SAME_LINE_M]
        line_at = dict(zip(ys[order].tolist(), here[order].tolist(), strict=True))
        for low, high in _walls_across(list(line_at), frame, x, enclosed):
            runs = stretches.setdefault((line_at[low], line_at[high]), [])
            if runs and runs[-1][1] == left:
                runs[-1][1] = right
            else:
                runs.append([left, right])
    for pair, runs in stretches.items():
        for run in runs:
            faces = heights[list(pair), None] + slopes[list(pair), None] * run
            start, end = (frame.to_world(point) for point in zip(run, faces.mean(axis=0).tolist(), strict=True))
            yield Piece(start=start, end=end, thickness_m=float((faces[1] - faces[0]).mean()))


def _walls_across(ys: list[float], frame: Frame, x: float, enclosed: shapely.Geometry) -> Iterator[tuple[float, float]]:
    """The two faces of each wall, given where a cut across the direction meets lines."""
    breaks = [index + 1 for index, (low, high) in enumerate(pairwise(ys)) if high - low > THICKEST_M]
    for first, last in pairwise([0, *breaks, len(ys)]):
        chain = ys[first:last]
        if len(chain) > 2:
            middles = np.array([frame.to_world((x, (low + high) / 2)) for low, high in pairwise(chain)])
            closed = (shapely.contains_xy(enclosed, *middles.T) | (np.diff(chain) < RENDER_M)).tolist()
            yield from _by_closure(chain, closed)
        else:
            yield from _by_spacing(chain, closed=False)


def _by_closure(ys: list[float], closed: list[bool]) -> Iterator[tuple[float, float]]:
    """Where outlines are closed they tell wall from air; the lines left over are judged by spacing alone."""
    done = 0
    for is_closed, cells in groupby(range(len(closed)), key=closed.__getitem__):
        run = list(cells)
        first, last = run[0], run[-1] + 1
        if is_closed and ys[last] - ys[first] >= THINNEST_M:
            yield from _by_spacing(ys[done:first], closed=False)
            yield from _by_spacing(ys[first : last + 1], closed=True)
            done = last + 1
    yield from _by_spacing(ys[done:], closed=False)


def _by_spacing(ys: list[float], *, closed: bool) -> Iterator[tuple[float, float]]:
    pending = [ys]
    while pending:
        ys = pending.pop()
        if len(ys) < 2 or ys[-1] - ys[0] < THINNEST_M:
            continue
        gaps = [high - low for low, high in pairwise(ys)]
        cut = gaps.index(max(gaps)) + 1
        sides = ys[cut - 1] - ys[0], ys[-1] - ys[cut]
        width = ys[-1] - ys[0]
        two_walls = max(gaps) > WIDEST_CAVITY_M and min(sides) >= THINNEST_M
        stray_line = not closed and width > SURELY_ONE_WALL_M and max(sides) >= THINNEST_M > min(sides)
        if width > THICKEST_M or two_walls or stray_line:
            pending += [ys[:cut], ys[cut:]]
        else:
            yield ys[0], ys[-1]
