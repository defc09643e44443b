"""Names in a column beside a detail, each with a leader to what it names."""

from collections.abc import Iterable
from itertools import combinations

import shapely

from fiada.core.model.geometry import Point
from fiada.exporters.sheets.paper.dimensions import spread
from fiada.exporters.sheets.paper.lettering import NORMAL
from fiada.exporters.sheets.paper.shapes import ring
from fiada.exporters.sheets.paper.view import View

PITCH_MM = 4.4
SHOULDER_MM = 3.0
CLEAR_MM = 7.0
TIP_MM = 0.7


def callouts(view: View, named: Iterable[tuple[Point, str]]) -> None:
    """To the left of everything drawn so far, in an order in which no leaders cross."""
    rows = sorted(named, key=lambda row: (round(row[0][1], 2), row[0][0], row[1]))
    x = view.box.left - CLEAR_MM
    heights = spread([target[1] for target, _ in rows], PITCH_MM)
    _uncross(rows, [(x, y) for y in heights])
    for (target, text), y in zip(rows, heights, strict=True):
        view.line("bar_range", (x - SHOULDER_MM, y), (x, y), target)
        view.line("bar_range", *ring(target, TIP_MM, 8), closed=True)
        view.text(text, (x - SHOULDER_MM - 1, y), NORMAL, align="right")


def _uncross(rows: list[tuple[Point, str]], starts: list[Point]) -> None:
    """Swapping two leaders that cross shortens them, so this comes to an end."""
    swapped = True
    while swapped:
        swapped = False
        for i, j in combinations(range(len(rows)), 2):
            if shapely.LineString([starts[i], rows[i][0]]).crosses(shapely.LineString([starts[j], rows[j][0]])):
                rows[i], rows[j], swapped = rows[j], rows[i], True
