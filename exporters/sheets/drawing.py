"""What each kind of sheet hands to the album, and the marks that they all use."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from fiada.core.model.bars import Bar
from fiada.core.model.geometry import Point
from fiada.exporters.sheets.paper.lettering import LARGE, LINE_PITCH, NORMAL, TITLE, width_of, wrapped
from fiada.exporters.sheets.paper.shapes import Area, Box
from fiada.exporters.sheets.paper.tables import legend
from fiada.exporters.sheets.paper.view import View
from fiada.exporters.sheets.words import Words

NARROWEST_CAPTION_MM = 120.0
TALLEST_IN_ROW = 1.5  # times the middling height


@dataclass
class Drawing:
    """Views that belong on one sheet. It is built `times` over, each time with these bars."""

    views: list[View]
    subjects: tuple[str, ...] = ()  # ids, for the title block and the index
    bars: Sequence[Bar] = ()
    times: int = 1
    named: bool = False  # its tables all name it, and so may stand anywhere on its sheet
    title: str = ""  # takes the place of its series' key in the title of a sheet that shows no other kind


@dataclass
class Series:
    """Drawings of one kind. Its title is `sheet.title.<key>` in the catalogue."""

    key: str
    scale: int
    drawings: list[Drawing]
    guides: list[View] = field(default_factory=list)  # legend and notes, repeated on each of its sheets
    in_columns: bool = False  # text, to be read down the sheet from its top left
    open_sheets: int = 1  # how many sheets back a drawing may go to fill a gap; 1 keeps the drawings in order
    own_guides: Callable[[Sequence[Drawing]], list[View]] | None = (
        None  # in place of `guides`, for one sheet's drawings
    )


def caption(view: View, title: str, lines: Iterable[str]) -> None:
    box = view.box
    width = max(box.width, NARROWEST_CAPTION_MM)
    y = box.bottom - 6
    for line in wrapped(title, TITLE, width):
        view.text(line, (box.left, y), TITLE, layer="title")
        y -= TITLE * LINE_PITCH
    y += 2.6
    view.line("title", (box.left, y), (box.left + min(width, width_of(title, TITLE)), y))
    for line in (part for text in lines for part in wrapped(text, NORMAL, width)):
        y -= NORMAL * LINE_PITCH
        view.text(line, (box.left, y))


def levelled(drawings: list[Drawing]) -> list[Drawing]:
    """Pads small drawings to one height, so that they are packed in rows with their captions in line."""
    heights = sorted(drawing.views[0].box.height for drawing in drawings)
    usual = [height for height in heights if height <= TALLEST_IN_ROW * heights[len(heights) // 2]]
    for view in (drawing.views[0] for drawing in drawings):
        view.reserve(view.box._replace(top=view.box.bottom + usual[-1]))
    return drawings


def mark_failed(view: View, name: str, places: Sequence[Point], words: Words, angle: float = 0.0) -> None:
    view.label([words("failed", name=name).strip()], places, LARGE, angle=angle, layer="failed")


def level_mark(view: View, at: Point, text: str, *, under: bool = False) -> None:
    """It hangs `under` its line where another level is close above."""
    (x, y), width, way = at, width_of(text, NORMAL), -1 if under else 1
    view.line("dimension", (x, y), (x + 6, y))
    view.add(Area("symbol", ((x + 4, y), (x + 5, y + 1.4 * way), (x + 3, y + 1.4 * way))))
    view.label([text], [(x + 7 + width / 2 + shift, y + (-1.9 if under else 0.9)) for shift in (0, width + 1)], NORMAL)


def legend_of(samples: Mapping[str, View], drawings: Iterable[Drawing], words: Words) -> list[View]:
    """Of those samples, by their keys in the catalogue, whose layers the drawings use."""
    used = {shape.layer for drawing in drawings for shape in drawing.views[0].shapes}
    entries = [(view, words(f"legend.{key}")) for key, view in samples.items() if view.shapes[0].layer in used]
    return [legend(words("legend.title"), entries)] if entries else []


def swatch(layer: str, *, filled: bool = True) -> View:
    view = View()
    view.rectangle(layer, Box(0, 0, 8, 3), filled=filled)
    return view


def stroke(layer: str) -> View:
    view = View()
    view.line(layer, (0, 0), (8, 0))
    return view
