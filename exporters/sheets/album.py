"""Gathers the drawings into numbered sheets."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from fiada.core.model.design import Design
from fiada.core.model.geometry import Point
from fiada.exporters.sheets import title_block
from fiada.exporters.sheets.beams import beam_series
from fiada.exporters.sheets.courses import course_series
from fiada.exporters.sheets.drawing import Drawing, Series
from fiada.exporters.sheets.elevations import elevation_series
from fiada.exporters.sheets.formwork import formwork_series
from fiada.exporters.sheets.foundation import foundation_series
from fiada.exporters.sheets.notes import general_notes
from fiada.exporters.sheets.paper import packing
from fiada.exporters.sheets.paper.clusters import Cluster, clusters
from fiada.exporters.sheets.paper.lettering import SMALL, wrapped
from fiada.exporters.sheets.paper.packing import A0, A1, PAPERS, Paper
from fiada.exporters.sheets.paper.page import Page
from fiada.exporters.sheets.paper.tables import in_column, stacked, tables
from fiada.exporters.sheets.paper.view import View
from fiada.exporters.sheets.slabs import slab_series
from fiada.exporters.sheets.steel import mark_order, steel_summary
from fiada.exporters.sheets.words import Words

INDEX_CONTENT_MM = 90.0
NOTES_SCALE = 10  # makes a millimetre of paper one unit of the model


@dataclass
class _Sheet:
    series: Series
    paper: Paper
    corner: packing.Size = (0, 0)  # kept free for the title block and what stands over it
    drawings: list[Drawing] = field(default_factory=list)
    pieces: list[Cluster] = field(default_factory=list)

    def places(self, paper: Paper, *more: Cluster) -> list[Point] | None:
        return packing.pack([piece.size for piece in (*self.pieces, *more)], paper, self.corner)

    def take(self, drawing: Drawing) -> bool:
        """Adds the drawing if there is room for it."""
        for cluster in clusters(drawing.views):
            if self.places(self.paper, cluster):
                self.drawings.append(drawing)
                self.pieces.append(cluster)
                return True
        return False

    @property
    def subjects(self) -> list[str]:
        ids = {subject for drawing in self.drawings for subject in drawing.subjects}
        return sorted(ids, key=lambda subject: tuple(map(mark_order, subject.split("-"))))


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
    sheets = [sheet for series in every_series for sheet in _lay_out(series, words)]
    sheets = _front_sheets(design, sheets, words) + sheets
    return [_page(design, sheet, number, len(sheets), words) for number, sheet in enumerate(sheets, start=1)]


def _front_sheets(design: Design, others: Sequence[_Sheet], words: Words) -> list[_Sheet]:
    """The index lists these sheets too, so it is made again until it has room for all of them."""
    notes = [Drawing([in_column(view)]) for view in general_notes(design, words)]
    front = [_Sheet(Series("notes", NOTES_SCALE, []), A1)]
    while True:
        rows = [
            row for number, sheet in enumerate([*front, *others], start=1) for row in _index_rows(number, sheet, words)
        ]
        index = [
            Drawing([in_column(view)]) for view in tables(words("table.index"), words.heads("index"), rows, "cllc")
        ]
        listed, front = len(front), _lay_out(Series("notes", NOTES_SCALE, [*index, *notes]), words)
        if len(front) <= listed:
            return front


def _index_rows(number: int, sheet: _Sheet, words: Words) -> list[list[str]]:
    first, *more = wrapped(_subjects(sheet, words), SMALL, INDEX_CONTENT_MM)
    return [
        [f"{number:02}", words(f"title.{sheet.series.key}"), first, _scale(sheet)],
        *(["", "", line, ""] for line in more),
    ]


def _lay_out(series: Series, words: Words) -> list[_Sheet]:
    """Fills A1 sheets, or larger ones where a drawing needs it; then gives each the smallest paper that will do."""
    corner = _corner_size(_corner(stacked(series.guides), series.drawings, words))
    sheets: list[_Sheet] = []
    for drawing in _fitting(series, corner):
        if not any(sheet.take(drawing) for sheet in sheets[-series.open_sheets :]):
            papers = A1, A0, packing.roll(clusters(drawing.views)[0].size, corner)
            sheets.append(next(sheet for paper in papers if (sheet := _Sheet(series, paper, corner)).take(drawing)))
    return list(map(_shrunk, sheets))


def _shrunk(sheet: _Sheet) -> _Sheet:
    for paper in PAPERS:
        smaller = _Sheet(sheet.series, paper, sheet.corner)
        if paper.width < sheet.paper.width and all(map(smaller.take, sheet.drawings)):
            return smaller
    return sheet


def _fitting(series: Series, corner: packing.Size) -> Iterator[Drawing]:
    """Where a drawing and its tables overflow the largest sheet, the tables go wherever there is room."""
    for drawing in series.drawings:
        if _Sheet(series, A0, corner).take(drawing):
            yield drawing
        else:
            yield replace(drawing, views=drawing.views[:1])
            yield from (Drawing([view], drawing.subjects) for view in drawing.views[1:])


def _corner(guides: View, drawings: Sequence[Drawing], words: Words) -> View:
    """What stands over the title block."""
    bars = [(bar, drawing.times) for drawing in drawings for bar in drawing.bars]
    return stacked([steel_summary(words("table.sheet_steel"), bars, words), guides]) if bars else guides


def _corner_size(corner: View) -> packing.Size:
    padding = title_block.PADDING_MM
    return max(
        title_block.WIDTH_MM, corner.box.width + padding
    ), title_block.HEIGHT_MM + corner.box.height + 2 * padding


def _subjects(sheet: _Sheet, words: Words) -> str:
    """The storeys; or for members, each storey's first and last."""
    storeys: dict[str, list[str]] = {}
    for subject in sheet.subjects:
        storey, _, member = subject.partition("-")
        storeys.setdefault(storey, []).extend(filter(None, [member]))
    members: dict[str, list[str]] = {}
    for storey, names in storeys.items():
        members.setdefault(_runs(names, words), []).append(storey)
    return "; ".join(", ".join(ids) + f": {names}" * bool(names) for names, ids in members.items())


def _runs(names: Sequence[str], words: Words) -> str:
    """PAR1 a 3, 7 for PAR1, PAR2, PAR3 and PAR7."""
    stem = names[0].rstrip("0123456789") if names else ""
    if not all(name.removeprefix(stem).isdigit() for name in names):
        return ", ".join(names)
    runs: list[list[int]] = []
    for number in (int(name.removeprefix(stem)) for name in names):
        if not runs or number != runs[-1][-1] + 1:
            runs.append([])
        runs[-1].append(number)
    return stem + ", ".join(words("range", low=r[0], high=r[-1]) if len(r) > 1 else str(r[0]) for r in runs)


def _scale(sheet: _Sheet) -> str:
    return "-" if sheet.series.key == "notes" else f"1:{sheet.series.scale}"


def _page(design: Design, sheet: _Sheet, number: int, count: int, words: Words) -> Page:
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
    corner = _corner(stacked(series.guides), sheet.drawings, words)
    width, height = _corner_size(corner)
    page.paste(corner, (frame.right - width + title_block.PADDING_MM, frame.bottom + height - title_block.PADDING_MM))
    for piece, place in zip(sheet.pieces, sheet.places(sheet.paper) or (), strict=True):
        piece.paste_on(page, place)
    name = f"{number:0{max(2, len(str(count)))}}-{words(f'file.{series.key}')}"
    return Page(name, sheet.paper, series.scale, tuple(page.shapes))
