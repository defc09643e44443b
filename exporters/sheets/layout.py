"""Shares the drawings of a series among sheets, and chooses each sheet's paper."""

from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass, field, replace
from itertools import product, tee

from fiada.core.model.geometry import Point
from fiada.exporters.sheets import title_block
from fiada.exporters.sheets.drawing import Drawing, Series
from fiada.exporters.sheets.paper import packing
from fiada.exporters.sheets.paper.clusters import Cluster, beside, clusters
from fiada.exporters.sheets.paper.lettering import SMALL
from fiada.exporters.sheets.paper.packing import A0, A1, PAPERS, Corner, Paper, Size
from fiada.exporters.sheets.paper.shapes import Points
from fiada.exporters.sheets.paper.tables import Table, Writing, stacked
from fiada.exporters.sheets.paper.view import View
from fiada.exporters.sheets.steel_tables import steel_summary
from fiada.exporters.sheets.title_block import PADDING_MM
from fiada.exporters.sheets.words import Words

# Tables are made with the least text that reads. Where a sheet has room, it grows to the first of these that fits.
TABLE_TEXT_MM = 2.5, 2.2, 2.0
USUAL_BLOCK = title_block.block_size(None)
MIXED_UP_TO = 3  # drawings on a sheet, of which every way of setting the tables is tried
GUIDE_GAP_MM = 6.0


@dataclass
class Sheet:
    series: Series
    paper: Paper
    corners: Sequence[Corner] = ()  # the room for the title block and guides, in each way of setting them
    drawings: list[Drawing] = field(default_factory=list)
    pieces: list[Cluster] = field(default_factory=list)
    way: int = 0  # which of the corners it has
    places: list[Point] = field(default_factory=list)

    @property
    def title(self) -> str:
        """Its key under `sheet.title` in the catalogue."""
        titles = {drawing.title for drawing in self.drawings}
        return (titles.pop() if len(titles) == 1 else "") or self.series.key

    def take(self, drawing: Drawing, times: float = 1.0) -> bool:
        """Adds the drawing if there is room for it, with all tables enlarged `times` over."""
        arrangements = tee(self._arrangements([*self.drawings, drawing], times), len(self.corners))
        for way, corner in enumerate(self.corners):
            for pieces in arrangements[way]:
                if places := packing.pack([piece.size for piece in pieces], self.paper, corner, self.series.in_columns):
                    self.drawings.append(drawing)
                    self.pieces, self.way, self.places = pieces, way, places
                    return True
        return False

    def refilled(self, paper: Paper, times: float = 1.0) -> "Sheet | None":
        other = Sheet(self.series, paper, self.corners if times == 1 else self.corners[: self.way + 1])
        return other if all(other.take(drawing, times) for drawing in self.drawings) else None

    def _arrangements(self, drawings: Sequence[Drawing], times: float) -> Iterator[list[Cluster]]:
        """With each drawing's tables against it; failing that, anywhere, if they cannot be taken for another's."""
        if len(drawings) <= MIXED_UP_TO:
            yield from map(list, product(*(_clusters(each, times) for each in drawings)))
        else:
            if len(self.pieces) == len(self.drawings):
                yield from ([*self.pieces, cluster] for cluster in _clusters(drawings[-1], times))
            yield from ([_clusters(each, times)[way] for each in drawings] for way in (0, -1))
        tabled = [each for each in drawings if len(each.views) > 1]
        if len(tabled) == 1 or (tabled and all(each.named for each in tabled)):
            plans, tables = [each.views[0] for each in drawings], [view for each in tabled for view in each.views[1:]]
            yield [beside([view]) for view in _enlarged([*plans, *tables], times)]
            tables = [part for view in tables for part in (view.squat if isinstance(view, Table) else [view])]
            yield [beside([view]) for view in _enlarged([*plans, *tables], times)]


def _clusters(drawing: Drawing, times: float) -> list[Cluster]:
    return clusters(_enlarged(drawing.views, times))


def _enlarged(views: Sequence[View], times: float) -> list[View]:
    return [view.enlarged(times) if times != 1 and isinstance(view, Writing) else view for view in views]


def lay_out(series: Series, words: Words, block: Size = USUAL_BLOCK) -> list[Sheet]:
    """Fills A1 sheets, or larger ones where a drawing needs it; then gives each the smallest paper that will do."""
    corners = [_corner(view, way, block) for way, view in enumerate(_guides(series, series.drawings, words))]
    sheets: list[Sheet] = []
    for drawing in _fitting(series, corners):
        if not any(sheet.take(drawing) for sheet in sheets[-series.open_sheets :]):
            papers = A1, A0, packing.roll(clusters(drawing.views)[0].size, corners[0])
            sheets.append(next(sheet for paper in papers if (sheet := Sheet(series, paper, corners)).take(drawing)))
    return [_with_larger_tables(_shrunk(sheet)) for sheet in sheets]


def _shrunk(sheet: Sheet) -> Sheet:
    smaller = (sheet.refilled(paper) for paper in PAPERS if paper.width < sheet.paper.width)
    return next(filter(None, smaller), sheet)


def _with_larger_tables(sheet: Sheet) -> Sheet:
    return next(filter(None, (sheet.refilled(sheet.paper, height / SMALL) for height in TABLE_TEXT_MM)), sheet)


def _fitting(series: Series, corners: Sequence[Corner]) -> Iterator[Drawing]:
    """Where a drawing and its tables overflow the largest sheet, the tables go wherever there is room."""
    for drawing in series.drawings:
        if Sheet(series, A0, corners).take(drawing):
            yield drawing
        else:
            yield replace(drawing, views=drawing.views[:1])
            yield from (Drawing([view], drawing.subjects, title=drawing.title) for view in drawing.views[1:])


def pasted(sheet: Sheet, changed: Set[str], words: Words, block: Size) -> tuple[View, list[Points]]:
    """The drawings in their places on the paper, and the outlines there of the members that changed."""
    page, frame = View(), sheet.paper.frame
    guides = _guides(sheet.series, sheet.drawings, words)[sheet.way]
    width, height = _corner(guides, sheet.way, block)[-1]
    page.paste(guides, (frame.right - width + PADDING_MM, frame.bottom + height - PADDING_MM))
    places, outlines = sheet.places, []
    if not sheet.series.in_columns:
        places = packing.balanced(places, [piece.size for piece in sheet.pieces], sheet.paper, sheet.corners[sheet.way])
    for piece, place in zip(sheet.pieces, places, strict=True):
        piece.paste_on(page, place)
        for view, (right, down) in zip(piece.views, piece.offsets, strict=True):
            dx, dy = place[0] + right - view.box.left, place[1] - down - view.box.top
            outlines += [tuple((x + dx, y + dy) for x, y in points) for id, points in view.members if id in changed]
    return page, outlines


def _guides(series: Series, drawings: Sequence[Drawing], words: Words) -> list[View]:
    """The steel summary, legend and notes: to stand over the title block; or beside it, in a column or in a row."""
    bars = [(bar, drawing.times) for drawing in drawings for bar in drawing.bars]
    views = series.own_guides(drawings) if series.own_guides else series.guides
    views = [steel_summary(words("table.sheet_steel"), bars, words), *views] if bars else views
    column, row = stacked(views), View()
    for view in views:
        row.paste_beside(view, GUIDE_GAP_MM)
    return [column, column, row] if views else [column]


def _corner(guides: View, way: int, block: Size) -> Corner:
    width, height = guides.box.width + PADDING_MM, guides.box.height + 2 * PADDING_MM
    if way == 0:
        return ((max(block[0], width), block[1] + height),)
    return block, (block[0] + width + PADDING_MM, height)
