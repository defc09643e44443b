"""What the solver minimises. Each tier outweighs any likely sum of those below it."""

import math
from bisect import bisect_left, bisect_right
from functools import lru_cache

from fiada.core.modulation.catalogue import Family, Unit
from fiada.core.modulation.measures import Span, without

IMPOSSIBLE = math.inf
CUT = 1e11
STACKED = 1e8
# The third tier: small pieces, and whatever else keeps cells from standing over cells.
QUARTER_LAP = 1e4
OFF_CELL = QUARTER_LAP  # a junction unit whose cell is not the junction's
COMPENSATOR = 4 * QUARTER_LAP
NEAR_EDGE = 3 * QUARTER_LAP  # on top, for a small piece at a jamb, an end or a junction
OFF_PATTERN = 2 * COMPENSATOR  # a joint that the other odd or even courses do not have
# The fourth: special units, then the number of pieces.
SHORT_LAP = 4.0
BY_KIND = {"whole": 1.0, "half": 3.0, "bond": 8.0, "compensator": COMPENSATOR}

# By the distance in steps between head joints of successive courses.
BY_LAP = (STACKED, STACKED, QUARTER_LAP, SHORT_LAP)
BY_LAP_ADRIFT = (STACKED, STACKED, STACKED, SHORT_LAP)
LEAST_LAP = 2

# Masonry beside an opening repeats in about this many times more courses than that over and under it.
PIER_WEIGHT = 3


def lap_cost(distance: int) -> float:
    return BY_LAP[distance] if distance < len(BY_LAP) else 0.0


def stacked_in(cost: float) -> float:
    return cost % CUT // STACKED


def piece_cost(family: Family, span: Span, edges: tuple[int, ...], *, cut: bool) -> float:
    size = span[1] - span[0]
    unit = None if cut else family.plain[size]
    if unit and unit.kind != "compensator":
        return BY_KIND[unit.kind]
    near = bisect_right(edges, span[0] - family.half_size) < bisect_left(edges, span[1] + family.half_size)
    small = size < family.half_size or not cut
    return CUT * cut + COMPENSATOR * small + NEAR_EDGE * near


@lru_cache(maxsize=1 << 14)  # the runs of one bay ask for the same pieces
def weighted_cost(family: Family, span: Span, edges: tuple[int, ...], voids: tuple[Span, ...], *, cut: bool) -> float:
    """The cost of a piece in the solid courses, plus that of what openings leave of it in the others."""
    solid = piece_cost(family, span, edges, cut=cut)
    beside = sum(solid if part == span else _remnant_cost(family, part, edges) for part in without(span, voids))
    return solid + (PIER_WEIGHT - 1) * beside


def _remnant_cost(family: Family, span: Span, edges: tuple[int, ...]) -> float:
    size = span[1] - span[0]
    if size in family.plain:
        return piece_cost(family, span, edges, cut=False)
    # Two pieces may do, but their joint is not one that the pattern has been checked for.
    return STACKED if any(size - part in family.plain for part in family.plain) else CUT


def stub_cost(family: Family, span: Span, square: Span, voids: tuple[Span, ...]) -> float:
    """A cut, if an opening leaves of a junction unit a length that no unit longer than the square can begin."""
    size = next((high - low for low, high in without(span, voids) if low <= square[0] and square[1] <= high), 0)
    least = square[1] - square[0]
    fits = size <= least or any(least < part and size - part in (0, *family.plain) for part in family.plain)
    return 0.0 if fits else (PIER_WEIGHT - 1) * CUT


def cell_cost(unit: Unit, span: Span, square: Span) -> float:
    """Nothing if the unit, laid one way round or the other, has a cell that fills a junction's square."""
    for cells in (unit.cells, unit.cells[::-1]):
        at = span[0]
        for cell in cells:
            if (at, at + cell) == square:
                return 0.0
            at += cell
    return OFF_CELL
