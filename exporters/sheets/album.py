"""Gathers the drawings into numbered sheets."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from fiada.core.model.design import Design
from fiada.exporters.sheets import revisions
from fiada.exporters.sheets.beams import beam_series
from fiada.exporters.sheets.courses import course_series
from fiada.exporters.sheets.details import detail_series
from fiada.exporters.sheets.drawing import Drawing, Series
from fiada.exporters.sheets.elevations import elevation_series
from fiada.exporters.sheets.formwork import formwork_series
from fiada.exporters.sheets.foundation import foundation_series
from fiada.exporters.sheets.joists import joist_series
from fiada.exporters.sheets.layout import Sheet, lay_out, pasted
from fiada.exporters.sheets.lintels import lintel_series
from fiada.exporters.sheets.moves import move_series
from fiada.exporters.sheets.notes import general_notes
from fiada.exporters.sheets.own_block import OwnBlock
from fiada.exporters.sheets.paper.lettering import SMALL, wrapped
from fiada.exporters.sheets.paper.packing import A1
from fiada.exporters.sheets.paper.page import Page
from fiada.exporters.sheets.paper.shapes import Points
from fiada.exporters.sheets.paper.tables import in_column, tables
from fiada.exporters.sheets.paper.view import View
from fiada.exporters.sheets.revisions import IssuedSheet
from fiada.exporters.sheets.sections import section_series
from fiada.exporters.sheets.slabs import slab_series
from fiada.exporters.sheets.subjects import summarised
from fiada.exporters.sheets.title_block import block_size, title_block
from fiada.exporters.sheets.words import Words

INDEX_CONTENT_MM = 80.0
NOTES_SCALE = 10  # makes a millimetre of paper one unit of the model


class Draft(NamedTuple):
    """A sheet with everything but its title block and clouds."""

    sheet: Sheet
    key: str
    body: View
    changed: list[Points]
    digest: str
    revision: str


def compose(design: Design, own: OwnBlock | None = None) -> list[tuple[Page, IssuedSheet]]:
    words = Words(design.settings.project.language)
    every_series = [
        move_series(design, words),
        foundation_series(design, words),
        course_series(design, words),
        elevation_series(design, words),
        lintel_series(design, words),
        section_series(design, words),
        detail_series(design, words),
        formwork_series(design, words),
        joist_series(design, words),
        slab_series(design, words, top=False),
        slab_series(design, words, top=True),
        beam_series(design, words),
    ]
    album = _Album(design, words, own)
    drafts = album.drafts([sheet for series in every_series for sheet in lay_out(series, words, block_size(own))])
    drafts = album.front(drafts) + drafts
    return [album.page(draft, number, len(drafts)) for number, draft in enumerate(drafts, start=1)]


class _Album:
    def __init__(self, design: Design, words: Words, own: OwnBlock | None) -> None:
        self.design, self.words, self.own = design, words, own

    def drafts(self, sheets: Sequence[Sheet]) -> list[Draft]:
        changed = self.design.revision.changed if self.design.revision else frozenset()
        drafts, kinds = [], Counter[str]()
        for sheet in sheets:
            kinds[sheet.series.key] += 1
            key = f"{sheet.series.key}-{kinds[sheet.series.key]}"
            body, outlines = pasted(sheet, changed, self.words, block_size(self.own))
            digest = revisions.digest([*self._title_block(sheet, "", "").shapes, *body.shapes])
            revision, differs = revisions.revision_of(self.design, key, digest)
            drafts.append(Draft(sheet, key, body, outlines if differs else [], digest, revision))
        return drafts

    def front(self, others: Sequence[Draft]) -> list[Draft]:
        """The index gives these sheets' own revisions too, so they are compared without those."""
        notes = [Drawing([in_column(view)]) for view in general_notes(self.design, self.words)]
        blank = self.drafts(self._front_sheets(notes, others, {}))
        filled = self.drafts(self._front_sheets(notes, others, dict(enumerate(draft.revision for draft in blank))))
        if len(filled) != len(blank):
            return blank
        return [a._replace(sheet=b.sheet, body=b.body) for a, b in zip(blank, filled, strict=True)]

    def _front_sheets(self, notes: list[Drawing], others: Sequence[Draft], own: Mapping[int, str]) -> list[Sheet]:
        """The index lists these sheets too, so it is made again until it has room for all of them."""
        words, front = self.words, [Sheet(Series("notes", NOTES_SCALE, []), A1)]
        while True:
            listed = [(sheet, own.get(index, "")) for index, sheet in enumerate(front)]
            listed += [(draft.sheet, draft.revision) for draft in others]
            rows = [row for number, entry in enumerate(listed, start=1) for row in self._index_rows(number, *entry)]
            index = [
                Drawing([in_column(view)]) for view in tables(words("table.index"), words.heads("index"), rows, "cllcc")
            ]
            series = Series("notes", NOTES_SCALE, index + notes, in_columns=True)
            count, front = len(front), lay_out(series, words, block_size(self.own))
            if len(front) <= count:
                return front

    def _index_rows(self, number: int, sheet: Sheet, revision: str) -> list[list[str]]:
        first, *more = wrapped(self._content(sheet), SMALL, INDEX_CONTENT_MM)
        return [
            [f"{number:02}", self.words(f"title.{sheet.title}"), first, _scale(sheet), revision],
            *(["", "", line, "", ""] for line in more),
        ]

    def _content(self, sheet: Sheet) -> str:
        return summarised((subject for drawing in sheet.drawings for subject in drawing.subjects), self.words)

    def _title_block(self, sheet: Sheet, revision: str, number: str) -> View:
        values = {"title": self.words(f"title.{sheet.title}"), "content": self._content(sheet)}
        values |= {"scale": _scale(sheet), "revision": revision, "number": number}
        return title_block(self.design, self.words, sheet.paper, self.own, **values)

    def page(self, draft: Draft, number: int, count: int) -> tuple[Page, IssuedSheet]:
        sheet = draft.sheet
        page = self._title_block(sheet, draft.revision, f"{number:02}/{count:02}")
        page.add(*draft.body.shapes)
        if draft.changed:
            revisions.draw_clouds(page, draft.changed, draft.revision, sheet.paper.frame)
        name = f"{number:0{max(2, len(str(count)))}}-{self.words(f'file.{sheet.series.key}')}"
        issued = IssuedSheet(name=name, key=draft.key, digest=draft.digest, revision=draft.revision)
        return Page(name, sheet.paper, sheet.series.scale, tuple(page.shapes)), issued


def _scale(sheet: Sheet) -> str:
    return "-" if sheet.series.key == "notes" else f"1:{sheet.series.scale}"
