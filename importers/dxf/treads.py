"""Rows of evenly spaced lines: stair treads, decking or tiles, which would otherwise pair up into walls."""

import numpy as np

from fiada.core.model.geometry import Flags, Floats, Ints
from fiada.importers.dxf.faces import SAME_LINE_M, families

SPACING_M = (0.08, 0.45)
EVEN_WITHIN = 0.15  # of the spacing
LEAST_LINES = 6  # the leaves and linings of a party wall make fewer
SHORTEST_M = 0.5


def without_treads(lines: Floats) -> Floats:
    kept = np.ones(len(lines), dtype=bool)
    for _, family, places in families(lines):
        long = family[:, 1, 0] - family[:, 0, 0] > SHORTEST_M
        if long.sum() >= LEAST_LINES:
            kept[places[long][_in_rows(family[long])]] = False
    return lines[kept]


def _in_rows(lines: Floats) -> Flags:
    """`lines` run along +x."""
    ys = lines[:, :, 1].mean(axis=1)
    above, below = _next(lines, ys), _next(lines, -ys)
    found = np.zeros(len(lines), dtype=bool)
    for first in np.flatnonzero(above >= 0):
        row, spacing = [first], ys[above[first]] - ys[first]
        while len(row) < LEAST_LINES and (after := above[row[-1]]) >= 0:
            if abs(ys[after] - ys[row[-1]] - spacing) > EVEN_WITHIN * spacing:
                break
            row.append(after)
        if len(row) == LEAST_LINES and spacing > SPACING_M[0]:
            found[row[1:-1]] = True
            # The last line is the face of a wall, unless both faces of one lie beyond it.
            for end, beyond in ((row[0], below), (row[-1], above)):
                found[end] |= beyond[end] < 0 or beyond[beyond[end]] >= 0
    # A line drawn twice goes with its copy.
    places = [tuple(place) for place in np.round(lines.reshape(-1, 4), 3).tolist()]
    gone = {place for place, in_row in zip(places, found, strict=True) if in_row}
    return np.array([place in gone for place in places])


def _next(lines: Floats, ys: Floats) -> Ints:
    """For each line, the nearest beside it towards greater `ys`; -1 if none is near enough."""
    order = np.argsort(ys, kind="stable")
    starts, ends = lines[order, 0, 0], lines[order, 1, 0]
    lows, highs = (np.searchsorted(ys[order], ys[order] + reach) for reach in (SAME_LINE_M, SPACING_M[1]))
    nearest = np.full(len(lines), -1)
    for index in np.flatnonzero(highs > lows):
        near = slice(lows[index], highs[index])
        shared = np.minimum(ends[near], ends[index]) - np.maximum(starts[near], starts[index])
        beside = np.flatnonzero(shared > (ends[index] - starts[index]) / 2)
        if len(beside):
            nearest[order[index]] = order[near][beside[0]]
    return nearest
