"""Tables, legends and columns of notes."""

import math
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import accumulate, pairwise
from string import ascii_lowercase
from typing import NamedTuple

from fiada.core.model.geometry import Point
from fiada.exporters.sheets.paper.lettering import LARGE, LINE_PITCH, NORMAL, SMALL, plain, shortened, width_of, wrapped
from fiada.exporters.sheets.paper.shapes import Box, Line, Shape, Text
from fiada.exporters.sheets.paper.view import View

ROW_MM = 4.0
PADDING_MM = 1.2
WIDEST_CELL_MM = 95.0
MOST_ROWS = 60  # a longer table goes on in a second one
SQUAT_ROWS = 20
COLUMN_MM = 175.0  # of notes, and of the title block that they stand over

Cell = str | View  # a view is a sketch that fits in a row
Piece = tuple[str, int]


class Paragraph(NamedTuple):
    text: str
    layer: str = "text"


class Writing(View):
    """A table or a column of notes: lines and text that have no scale, and so may be of any size."""

    def enlarged(self, times: float) -> "Writing":
        return _Enlarged(self, times)


class _Enlarged(Writing):
    """Several sizes are tried on a sheet, so it is drawn only once its shapes are asked for."""

    def __init__(self, original: Writing, times: float) -> None:
        super().__init__()
        self.original, self.times = original, times
        self.reserve(Box(*(edge * times for edge in original.box)))

    def placed(self, by: Point) -> list[Shape]:
        times, (dx, dy) = self.times, by
        shapes: list[Shape] = []
        for shape in self.original.shapes:
            if isinstance(shape, Text):
                at = shape.at[0] * times + dx, shape.at[1] * times + dy
                shapes.append(
                    Text(shape.layer, shape.text, at, round(shape.height * times, 2), shape.angle, shape.align)
                )
            elif isinstance(shape, Line):
                shapes.append(
                    Line(shape.layer, tuple([(x * times + dx, y * times + dy) for x, y in shape.points]), shape.closed)
                )
        return shapes


class Table(Writing):
    """`aligns` has an l, c or r for each column. A head may have several lines.

    The pieces of a long table may stand apart, so each says which it is, and of how many.
    """

    def __init__(
        self, title: str, heads: Sequence[str], rows: Sequence[Sequence[Cell]], aligns: str, piece: Piece | None = None
    ) -> None:
        super().__init__()
        self.title, self.heads, self.rows, self.aligns, self.piece = title, heads, rows, aligns, piece
        title += f" [{piece[0]}/{piece[1]}]" if piece else ""
        head_lines = [head.split("\n") for head in heads]
        widths = [
            max(map(_width, {*lines, *(row[i] for row in rows)})) + 2 * PADDING_MM for i, lines in enumerate(head_lines)
        ]
        spare = max(0.0, width_of(plain(title), NORMAL) - sum(widths)) / len(widths)
        edges = [0.0, *accumulate(width + spare for width in widths)]
        head = ROW_MM + (max(map(len, head_lines)) - 1) * SMALL * LINE_PITCH
        self.text(title, (0, head + 2.4), layer="title")
        self.rectangle("table", Box(0, -len(rows) * ROW_MM, edges[-1], head))
        whole = self.box
        for edge in edges[1:-1]:
            self.line("table", (edge, head), (edge, -len(rows) * ROW_MM))
        for column, lines in enumerate(head_lines):
            for index, line in enumerate(lines):
                y = head / 2 + ((len(lines) - 1) / 2 - index) * SMALL * LINE_PITCH
                _write(self, line, edges[column], edges[column + 1], y, "c")
        for index, row in enumerate(rows):
            self.line("table", (0, -index * ROW_MM), (edges[-1], -index * ROW_MM))
            for column, cell in enumerate(row):
                _write(self, cell, edges[column], edges[column + 1], -(index + 0.5) * ROW_MM, aligns[column])
        self.fits_in(whole)

    def about(self, subject: str) -> "Table":
        return Table(f"{self.title} - {subject}", self.heads, self.rows, self.aligns, self.piece)

    @cached_property
    def squat(self) -> list[View]:
        """In pieces short enough to stand side by side along the foot of a sheet."""
        if len(self.rows) <= SQUAT_ROWS:
            return [self]
        if self.piece is None:
            return tables(self.title, self.heads, self.rows, self.aligns, SQUAT_ROWS)
        number, count = self.piece
        parts = zip(ascii_lowercase, _parted(self.rows, SQUAT_ROWS), strict=False)
        return [Table(self.title, self.heads, rows, self.aligns, (number + letter, count)) for letter, rows in parts]


def tables(
    title: str, heads: Sequence[str], rows: Sequence[Sequence[Cell]], aligns: str, most: int = MOST_ROWS
) -> list[View]:
    """A table, in as many even pieces as its length needs."""
    parts = _parted(rows, most)
    return [
        Table(title, heads, part, aligns, (str(number), len(parts)) if len(parts) > 1 else None)
        for number, part in enumerate(parts, start=1)
    ]


def _parted(rows: Sequence[Sequence[Cell]], most: int) -> list[Sequence[Sequence[Cell]]]:
    count = math.ceil(len(rows) / most)
    cuts = [math.ceil(len(rows) * index / count) for index in range(count)]
    return [rows[start:end] for start, end in pairwise([*cuts, len(rows)])]


def _width(cell: Cell) -> float:
    return cell.box.width if isinstance(cell, View) else min(WIDEST_CELL_MM, width_of(plain(cell), SMALL))


def _write(view: View, cell: Cell, left: float, right: float, y: float, align: str) -> None:
    if isinstance(cell, View):
        view.paste(cell, (left + PADDING_MM, y + cell.box.height / 2))
        return
    text = shortened(cell, SMALL, WIDEST_CELL_MM)
    if align == "l":
        view.text(text, (left + PADDING_MM, y), SMALL, layer="table")
    elif align == "r":
        view.text(text, (right - PADDING_MM, y), SMALL, layer="table", align="right")
    else:
        view.text(text, ((left + right) / 2, y), SMALL, layer="table", align="center")


def legend(title: str, entries: Sequence[tuple[View, str]]) -> View:
    """Samples and their meanings, in two columns of about one height."""
    view = View()
    view.text(title, (0, 0), LARGE, layer="title")
    sample_width = max(sample.box.width for sample, _ in entries)
    depths = list(accumulate(max(sample.box.height, SMALL * LINE_PITCH) + 1.4 for sample, _ in entries))
    half = 1 + min(range(len(depths)), key=lambda last: round(max(depths[last], depths[-1] - depths[last]), 3))
    for left, column in ((0.0, entries[:half]), (COLUMN_MM / 2, entries[half:])):
        y = -3.5
        for sample, meaning in column:
            lines = wrapped(meaning, SMALL, COLUMN_MM / 2 - sample_width - 5)
            depth = max(sample.box.height, len(lines) * SMALL * LINE_PITCH)
            view.paste(sample, (left + (sample_width - sample.box.width) / 2, y - (depth - sample.box.height) / 2))
            for index, line in enumerate(lines):
                rise = ((len(lines) - 1) / 2 - index) * SMALL * LINE_PITCH
                view.text(line, (left + sample_width + 2.5, y - depth / 2 + rise), SMALL)
            y -= depth + 1.4
    return view


def notes(title: str, paragraphs: Iterable[Paragraph], height: float = NORMAL) -> list[View]:
    """Numbered paragraphs, in as many columns as their length needs."""
    indent = 4 * height
    columns: list[View] = []
    y = 0.0
    for count, paragraph in enumerate(paragraphs, start=1):
        lines = wrapped(paragraph.text, height, COLUMN_MM - indent)
        for index, line in enumerate(lines):
            # A paragraph is split only if it is longer than a column.
            depth = len(lines) * height * LINE_PITCH if index == 0 else 0
            if not columns or y - depth < -MOST_ROWS * ROW_MM:
                columns.append(Writing())
                columns[-1].text(title + " (cont.)" * (len(columns) > 1), (0, 0), LARGE, layer="title")
                y = -5.0
            if index == 0:
                columns[-1].text(f"{count}.", (0, y), height, layer=paragraph.layer)
            columns[-1].text(line, (indent, y), height, layer=paragraph.layer)
            y -= height * LINE_PITCH
        y -= height / 2
    return columns


def stacked(views: Iterable[View], gap: float = 5.0) -> View:
    pile = View()
    for view in views:
        pile.paste_below(view, gap)
    return pile


def in_column(view: View) -> View:
    """Pads a view to the width of a column of notes, so that a sheet of them lines up."""
    view.reserve(view.box._replace(right=view.box.left + COLUMN_MM))
    return view
