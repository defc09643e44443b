"""The steel table of a drawing, and the summary by diameter."""

import math
from collections.abc import Iterable, Sequence

from fiada.core.model.bars import Bar
from fiada.exporters.sheets.paper.lettering import SMALL
from fiada.exporters.sheets.paper.shapes import Box
from fiada.exporters.sheets.paper.tables import Cell, Table, tables
from fiada.exporters.sheets.paper.view import View
from fiada.exporters.sheets.steel import STRAIGHT_M, by_mark, leg_texts, main_leg, unfolded
from fiada.exporters.sheets.words import Words

SKETCH_MM = 7.0, 2.2


def steel_tables(bars: Iterable[Bar], times: int, subject: str, words: Words) -> list[View]:
    """Quantities read 3x18 where the drawing is built three times, and totals cover all three."""
    rows: list[list[Cell]] = []
    for like in by_mark(bars):
        bar, count = like[0], sum(row.count for row in like)
        rows.append(
            [
                bar.grade,
                bar.mark,
                f"{bar.diameter_mm:.1f}",
                f"{times}x{count}" if times > 1 else str(count),
                "VAR" if bar.varies else str(sum(bar.legs_cm)),
                f"{times * sum(row.count * row.length_m for row in like) * 100:.0f}",
                _sketch(bar, words),
            ]
        )
    return tables(f"{words('table.steel')} - {subject}", words.heads("steel"), rows, "ccrrrrl")


def _sketch(bar: Bar, words: Words) -> View:
    """The bent shape, out of scale, and its legs in order."""
    points = unfolded(bar.first, main_leg(bar.first))
    if len(points) > 2:
        points = tuple((x, math.copysign(abs(y) ** 0.5, y)) for x, y in points)  # short hooks must show
    box, (width, height) = Box.around(points), SKETCH_MM
    view = View()
    flat = box.height < STRAIGHT_M**0.5
    view.line(
        "table",
        *(
            ((x - box.left) / box.width * width, 0 if flat else (y - box.centre[1]) / box.height * height)
            for x, y in points
        ),
    )
    view.text(
        "+".join(leg if leg.isdigit() else f"({leg})" for leg in leg_texts(bar, words)),
        (width + 1.5, 0),
        SMALL,
        layer="table",
    )
    return view


def steel_summary(title: str, bars: Sequence[tuple[Bar, int]], words: Words) -> View:
    """Length and mass by diameter, of each row times its number."""
    rows: list[list[Cell]] = []
    for grade in sorted({bar.grade for bar, _ in bars}):
        sizes = sorted({bar.diameter_mm for bar, _ in bars if bar.grade == grade})
        like = [[(bar, n) for bar, n in bars if (bar.grade, bar.diameter_mm) == (grade, size)] for size in sizes]
        hundredths = _adding_up([100 * sum(times * bar.mass_kg for bar, times in one) for one in like])
        for size, one, mass in zip(sizes, like, hundredths, strict=True):
            length = sum(times * bar.count * bar.length_m for bar, times in one)
            rows.append([grade, f"{size:.1f}", words.number(length, ".2f"), words.number(mass / 100, ".2f")])
        rows.append([words("total", grade=grade), "", "", words.number(sum(hundredths) / 100, ".2f")])
    return Table(title, words.heads("summary"), rows, "lrrr")


def _adding_up(values: Sequence[float]) -> list[int]:
    """Whole numbers whose sum is the rounded sum: the largest fractions go up."""
    floors = [math.floor(value) for value in values]
    order = sorted(range(len(values)), key=lambda index: round(floors[index] - values[index], 6))
    raised = order[: round(sum(values)) - sum(floors)]
    return [floor + (index in raised) for index, floor in enumerate(floors)]
