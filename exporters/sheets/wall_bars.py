"""What stands over an elevation: the marks of its upright bars, and its level bars drawn out."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from fiada.core.model.bars import Bar
from fiada.core.model.geometry import Point
from fiada.exporters.sheets import steel
from fiada.exporters.sheets.paper.lettering import SMALL, width_of
from fiada.exporters.sheets.paper.view import View
from fiada.exporters.sheets.words import Words

TURN_M = 0.05  # a leg that leaves the wall's plane by more than this turns a corner
UPRIGHT_ROLES = ("vertical", "stirrup", "tie")
BRACKET_MM = 1.5


def detail_bars(view: View, bars: Sequence[Bar], profile_m: Sequence[Point], top: float, words: Words) -> None:
    """Level bars are drawn out over the wall. The others carry a mark, by which the view beside it shows them."""
    marks: dict[float, dict[str, None]] = defaultdict(dict)
    for bar in (bar for bar in bars if bar.role in UPRIGHT_ROLES):
        paths = list(bar.paths())
        for path in paths if bar.role == "vertical" else [paths[len(paths) // 2]]:
            name = bar.mark if bar.role == "vertical" else f"{bar.mark} ({words(f'bar.{bar.role}')})"
            marks[round(path[steel.main_leg(path)][0], 2)][name] = None
    offsets, heights = zip(*profile_m, strict=True)
    drops = {offset: view.mm(max(heights) - float(np.interp(offset, offsets, heights))) for offset in marks}
    _write_marks(view, [((view.mm(at), top - drops[at]), _joined(list(marks[at]))) for at in sorted(marks)], top)
    level = [bar for bar in bars if bar.role not in UPRIGHT_ROLES]
    steel.pull_out(view, _gathered(level, words), max(view.box.top, top) + 3, words)


def _joined(names: Sequence[str]) -> str:
    """Vertical bars lap, as in N1+N2. A staple or stirrup at the same place stands apart from them."""
    lapped = "+".join(name for name in names if "(" not in name)
    return "; ".join(filter(None, [lapped, *(name for name in names if "(" in name)]))


def _write_marks(view: View, marks: Sequence[tuple[Point, str]], top: float) -> None:
    """Each has a line up from its point on the wall. Near bars with the same marks share a bracket."""
    groups: list[tuple[list[float], str]] = []
    for (x, y), text in marks:
        view.line("bar_range", (x, y), (x, top + BRACKET_MM))
        if not groups or text != groups[-1][1] or x - groups[-1][0][-1] > width_of(text, SMALL) + 2:
            groups.append(([], text))
        groups[-1][0].append(x)
    for xs, each in groups:
        text = each if len(xs) == 1 else f"{len(xs)}×({each})"
        x, shift = (xs[0] + xs[-1]) / 2, width_of(text, SMALL) / 2
        if len(xs) > 1:
            view.line("bar_range", (xs[0], top + BRACKET_MM), (xs[-1], top + BRACKET_MM))
        places = [(x + slide, top + rise) for rise in (3.6, 6.8) for slide in (0, shift, -shift)]
        _, y = view.label([text], places, SMALL, layer="bar_text")
        if y > top + 4:
            view.line("bar_range", (x, top + BRACKET_MM), (x, y - 1.4))


def middle_of(bar: Bar) -> float:
    offsets = [point[0] for point in (*bar.first, *(bar.last or ()))]
    return round((min(offsets) + max(offsets)) / 2, 3)


def _gathered(bars: Sequence[Bar], words: Words) -> list[tuple[Bar, str]]:
    """Rows of one mark and role that lie one over another, or turn the same corner, get one label."""
    counts: Counter[object] = Counter()
    rows: dict[object, Bar] = {}
    for bar in bars:
        turns = [round(a[0], 2) for a, b in pairwise(bar.first) if abs(a[1] - b[1]) > abs(a[0] - b[0]) + TURN_M]
        key = bar.mark, bar.role, bar.spacing_m, turns[0] if turns else middle_of(bar)
        counts[key] += bar.count
        rows.setdefault(key, bar)
    return [(replace(bar, count=counts[key]), words(f"bar.{bar.role}")) for key, bar in rows.items()]
