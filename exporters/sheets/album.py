"""Gathers the drawings into numbered sheets."""

from collections.abc import Sequence

from fiada.core.model.design import Design
from fiada.exporters.sheets import title_block
from fiada.exporters.sheets.beams import beam_series
from fiada.exporters.sheets.courses import course_series
from fiada.exporters.sheets.drawing import Drawing, Series
from fiada.exporters.sheets.elevations import elevation_series
from fiada.exporters.sheets.formwork import formwork_series
from fiada.exporters.sheets.foundation import foundation_series
from fiada.exporters.sheets.layout import Sheet, corner_size, corner_view, lay_out
from fiada.exporters.sheets.notes import general_notes
from fiada.exporters.sheets.paper.lettering import SMALL, wrapped
from fiada.exporters.sheets.paper.packing import A1
from fiada.exporters.sheets.paper.page import Page
from fiada.exporters.sheets.paper.tables import in_column, tables
from fiada.exporters.sheets.slabs import slab_series
from fiada.exporters.sheets.subjects import summarised
from fiada.exporters.sheets.words import Words

INDEX_CONTENT_MM = 90.0
NOTES_SCALE = 10  # makes a millimetre of paper one unit of the model


def compose(design: Design) -> list[Page]:
    words = Words(design.settings.project.language)
    every_series = [
        foundation_series(design, words),
        course_series(design, words),
        elevation_series(design, words),
        formwork_series(design, words),
        slab_series(design, words, top=False),
        slab_series(design, words, top=True),
        beam_series(design, words),
    ]
    sheets = [sheet for series in every_series for sheet in lay_out(series, words)]
    sheets = _front_sheets(design, sheets, words) + sheets
    return [_page(design, sheet, number, len(sheets), words) for number, sheet in enumerate(sheets, start=1)]


def _front_sheets(design: Design, others: Sequence[Sheet], words: Words) -> list[Sheet]:
    """The index lists these sheets too, so it is made again until it has room for all of them."""
    notes = [Drawing([in_column(view)]) for view in general_notes(design, words)]
    front = [Sheet(Series("notes", NOTES_SCALE, []), A1)]
    while True:
        rows = [
            row for number, sheet in enumerate([*front, *others], start=1) for row in _index_rows(number, sheet, words)
        ]
        index = [
            Drawing([in_column(view)]) for view in tables(words("table.index"), words.heads("index"), rows, "cllc")
        ]
        listed, front = len(front), lay_out(Series("notes", NOTES_SCALE, [*index, *notes]), words)
        if len(front) <= listed:
            return front


def _index_rows(number: int, sheet: Sheet, words: Words) -> list[list[str]]:
    first, *more = wrapped(_subjects(sheet, words), SMALL, INDEX_CONTENT_MM)
    return [
        [f"{number:02}", words(f"title.{sheet.series.key}"), first, _scale(sheet)],
        *(["", "", line, ""] for line in more),
    ]


def _subjects(sheet: Sheet, words: Words) -> str:
    return summarised((subject for drawing in sheet.drawings for subject in drawing.subjects), words)


def _scale(sheet: Sheet) -> str:
    return "-" if sheet.series.key == "notes" else f"1:{sheet.series.scale}"


def _page(design: Design, sheet: Sheet, number: int, count: int, words: Words) -> Page:
    series, frame = sheet.series, sheet.paper.frame
    page = title_block.title_block(
        design,
        words,
        sheet.paper,
        title=words(f"title.{series.key}"),
        subjects=_subjects(sheet, words),
        scale=_scale(sheet),
        number=f"{number:02}/{count:02}",
    )
    corner = corner_view(series, sheet.drawings, words)
    width, height = corner_size(corner)
    page.paste(corner, (frame.right - width + title_block.PADDING_MM, frame.bottom + height - title_block.PADDING_MM))
    for piece, place in zip(sheet.pieces, sheet.places(sheet.pieces) or (), strict=True):
        piece.paste_on(page, place)
    name = f"{number:0{max(2, len(str(count)))}}-{words(f'file.{series.key}')}"
    return Page(name, sheet.paper, series.scale, tuple(page.shapes))
