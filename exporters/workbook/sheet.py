"""A table on a worksheet. Text stays text, whatever it starts with, and numbers stay numbers."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter

from fiada.exporters.documents import xml_text

Value = str | float | None

TEXT, WHOLE, TENTHS, HUNDREDTHS, THOUSANDTHS = "General", "#,##0", "#,##0.0", "#,##0.00", "#,##0.000"
HEAD_ROW = 4
MOST_CHARACTERS = 32767  # of a cell
WIDEST = 45
_BOLD, _FAILED = Font(bold=True), Font(bold=True, color="B3261E")


class Column(NamedTuple):
    head: str
    format: str = TEXT


class Sheet:
    def __init__(self, book: Workbook, name: str, title: str, verdict: str, *, passes: bool) -> None:
        self._sheet = book.create_sheet(name)
        self._sheet.page_setup.orientation, self._sheet.page_setup.paperSize = "landscape", 9  # A4
        self._sheet.sheet_properties.pageSetUpPr.fitToPage, self._sheet.page_setup.fitToHeight = True, 0
        self._put(1, 1, title).font = Font(bold=True, size=13)
        self._put(2, 1, verdict).font = Font() if passes else _FAILED
        self._row = HEAD_ROW

    def table(self, columns: Sequence[Column], rows: Iterable[Sequence[Value]], total: Sequence[Value] = ()) -> None:
        sheet = self._sheet
        widths = [max(map(len, column.head.split()), default=0) + 2 for column in columns]
        for place, column in enumerate(columns, 1):
            cell = self._put(HEAD_ROW, place, column.head)
            cell.font, cell.fill = _BOLD, PatternFill("solid", fgColor="E3E7EB")
            cell.alignment = Alignment(horizontal="center", vertical="center", wrap_text=True)
        for row in rows:
            self._row += 1
            for place, (column, value) in enumerate(zip(columns, row, strict=True), 1):
                if value is not None and value != "":
                    self._put(self._row, place, value, column.format)
                    shown = value if isinstance(value, str) else f"{value:,.2f}"
                    widths[place - 1] = max(widths[place - 1], len(shown))
        sheet.auto_filter.ref = f"A{HEAD_ROW}:{get_column_letter(len(columns))}{self._row}"
        if total:
            self._row += 2  # apart, so that sorting and filtering leave it alone
            for place, (column, value) in enumerate(zip(columns, total, strict=True), 1):
                self._put(self._row, place, value, column.format).font = _BOLD
        for place, width in enumerate(widths, 1):
            sheet.column_dimensions[get_column_letter(place)].width = min(width, WIDEST) + 3
        sheet.row_dimensions[HEAD_ROW].height = 32
        sheet.freeze_panes, sheet.print_title_rows = f"A{HEAD_ROW + 1}", f"{HEAD_ROW}:{HEAD_ROW}"

    def notes(self, lines: Iterable[str]) -> None:
        self._row += 1
        for line in lines:
            self._row += 1
            self._put(self._row, 1, line)

    def _put(self, row: int, column: int, value: Value, number_format: str = TEXT) -> Cell:
        cell = self._sheet.cell(row, column)
        if isinstance(value, str):
            cell.value = xml_text(value)[:MOST_CHARACTERS]
            cell.data_type = "s"  # or =A1 would be a formula, and #N/A an error
            if value.lstrip().startswith(("=", "+", "-", "@")):
                cell.quotePrefix = True  # so that it stays text when it is edited
        elif value is not None:
            cell.value = value if isinstance(value, int) else round(float(value), 6)
            if number_format != TEXT:
                cell.number_format = number_format
        return cell
