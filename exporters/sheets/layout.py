"""Shares the drawings of a series among sheets, and chooses each sheet's paper."""

from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass, field, replace

from fiada.core.model.geometry import Point
from fiada.exporters.sheets import title_block
from fiada.exporters.sheets.drawing import Drawing, Series
from fiada.exporters.sheets.paper import packing
from fiada.exporters.sheets.paper.clusters import Cluster, below, beside, clusters
from fiada.exporters.sheets.paper.lettering import SMALL
from fiada.exporters.sheets.paper.packing import A0, A1, PAPERS, Paper
from fiada.exporters.sheets.paper.shapes import Points
from fiada.exporters.sheets.paper.tables import Writing, stacked
from fiada.exporters.sheets.paper.view import View
from fiada.exporters.sheets.steel_tables import steel_summary
from fiada.exporters.sheets.words import Words

# Tables are made with the least text that reads. Where a sheet has room, it grows to the first of these that fits.
TABLE_TEXT_MM = 2.5, 2.2
USUAL_BLOCK = title_block.block_size(None)


@dataclass
class Sheet:
    series: Series
    paper: Paper
    corner: packing.Size = (0, 0)  # kept free for the title block and what stands over it
    drawings: list[Drawing] = field(default_factory=list)
    pieces: list[Cluster] = field(default_factory=list)

    def places(self, pieces: Sequence[Cluster]) -> list[Point] | None:
        return packing.pack([piece.size for piece in pieces], self.paper, self.corner)

    def take(self, drawing: Drawing) -> bool:
        """Adds the drawing if there is room for it."""
        for pieces in self._arrangements(drawing):
            if self.places(pieces):
                self.drawings.append(drawing)
                self.pieces = pieces
                return True
        return False

    def _arrangements(self, drawing: Drawing) -> Iterator[list[Cluster]]:
        if len(self.pieces) == len(self.drawings):
            yield from ([*self.pieces, cluster] for cluster in clusters(drawing.views))
        if self.drawings:
            yield from ([way(each.views) for each in (*self.drawings, drawing)] for way in (below, beside))
        else:  # with a sheet to itself, its tables cannot be taken for another's wherever they stand
            yield [beside([view]) for view in drawing.views]


def lay_out(series: Series, words: Words, block: packing.Size = USUAL_BLOCK) -> list[Sheet]:
    """Fills A1 sheets, or larger ones where a drawing needs it; then gives each the smallest paper that will do."""
    corner = _corner_size(_corner_view(series, series.drawings, words), block)
    sheets: list[Sheet] = []
    for drawing in _fitting(series, corner):
        if not any(sheet.take(drawing) for sheet in sheets[-series.open_sheets :]):
            papers = A1, A0, packing.roll(clusters(drawing.views)[0].size, corner)
            sheets.append(next(sheet for paper in papers if (sheet := Sheet(series, paper, corner)).take(drawing)))
    return [_with_larger_tables(_shrunk(sheet)) for sheet in sheets]


def _shrunk(sheet: Sheet) -> Sheet:
    for paper in PAPERS:
        smaller = Sheet(sheet.series, paper, sheet.corner)
        if paper.width < sheet.paper.width and all(map(smaller.take, sheet.drawings)):
            return smaller
    return sheet


def _with_larger_tables(sheet: Sheet) -> Sheet:
    for height in TABLE_TEXT_MM:
        roomy = Sheet(sheet.series, sheet.paper, sheet.corner)
        if all(roomy.take(_enlarged(drawing, height / SMALL)) for drawing in sheet.drawings):
            return roomy
    return sheet


def _enlarged(drawing: Drawing, times: float) -> Drawing:
    return replace(
        drawing, views=[view.enlarged(times) if isinstance(view, Writing) else view for view in drawing.views]
    )


def _fitting(series: Series, corner: packing.Size) -> Iterator[Drawing]:
    """Where a drawing and its tables overflow the largest sheet, the tables go wherever there is room."""
    for drawing in series.drawings:
        if Sheet(series, A0, corner).take(drawing):
            yield drawing
        else:
            yield replace(drawing, views=drawing.views[:1])
            yield from (Drawing([view], drawing.subjects) for view in drawing.views[1:])


def pasted(sheet: Sheet, changed: Set[str], words: Words, block: packing.Size) -> tuple[View, list[Points]]:
    """The drawings in their places on the paper, and the outlines there of the members that changed."""
    page, frame, padding = View(), sheet.paper.frame, title_block.PADDING_MM
    corner = _corner_view(sheet.series, sheet.drawings, words)
    width, height = _corner_size(corner, block)
    page.paste(corner, (frame.right - width + padding, frame.bottom + height - padding))
    outlines = []
    for piece, place in zip(sheet.pieces, sheet.places(sheet.pieces) or (), strict=True):
        piece.paste_on(page, place)
        for view, (right, down) in zip(piece.views, piece.offsets, strict=True):
            dx, dy = place[0] + right - view.box.left, place[1] - down - view.box.top
            outlines += [tuple((x + dx, y + dy) for x, y in points) for id, points in view.members if id in changed]
    return page, outlines


def _corner_view(series: Series, drawings: Sequence[Drawing], words: Words) -> View:
    """What stands over the title block."""
    bars = [(bar, drawing.times) for drawing in drawings for bar in drawing.bars]
    return stacked([steel_summary(words("table.sheet_steel"), bars, words), *series.guides] if bars else series.guides)


def _corner_size(corner: View, block: packing.Size) -> packing.Size:
    padding = title_block.PADDING_MM
    width = max(block[0], corner.box.width + padding)
    return width, block[1] + corner.box.height + 2 * padding
