"""Paints shapes as a vector PDF or a PNG, with matplotlib. Each layer goes to the renderer as one path."""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from pathlib import Path as FilePath
from typing import Any

import matplotlib
from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from fiada.exporters.sheets.paper import ink
from fiada.exporters.sheets.paper.ink import CAPITAL_EM, FONT, INCH_MM, POINTS_PER_MM, Plates
from fiada.exporters.sheets.paper.layers import DASHES_MM, LAYERS
from fiada.exporters.sheets.paper.page import Page
from fiada.exporters.sheets.paper.shapes import Box, Points, Shape


def write_pdf(pages: Sequence[Page], path: FilePath, title: str) -> None:
    with _own_style(), PdfPages(path, metadata={"Title": title, "Creator": "Fiada", "CreationDate": None}) as pdf:
        for page in pages:
            pdf.savefig(_figure(page.shapes, Box(0, 0, page.paper.width, page.paper.height)))


def write_png(shapes: Sequence[Shape], window: Box, path: FilePath, pixels_per_mm: float) -> None:
    with _own_style():
        figure = _figure(shapes, window)
        FigureCanvasAgg(figure)
        figure.savefig(path, format="png", dpi=pixels_per_mm * INCH_MM, metadata={"Software": "Fiada"})


def _figure(shapes: Sequence[Shape], window: Box) -> Figure:
    figure = Figure(figsize=(window.width / INCH_MM, window.height / INCH_MM))
    figure.add_artist(_Painting(Plates(shapes), window))
    return figure


@contextmanager
def _own_style() -> Iterator[None]:
    """The host's own matplotlib settings must not crop or restyle a page."""
    style: Any = {
        "pdf.fonttype": 42,
        "pdf.use14corefonts": False,
        "savefig.bbox": None,
        "savefig.facecolor": "white",
        "path.simplify": False,
        "path.snap": False,
        "text.hinting": "no_hinting",
    }
    with matplotlib.rc_context(style), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # the page shows a box in its place
        yield


class _Painting(Artist):
    def __init__(self, plates: Plates, window: Box) -> None:
        super().__init__()
        self.plates, self.window = plates, window

    def draw(self, renderer: Any) -> None:
        to_device = Affine2D().translate(-self.window.left, -self.window.bottom)
        to_device.scale(renderer.points_to_pixels(POINTS_PER_MM))
        pen = renderer.new_gc()
        pen.set_joinstyle("round")
        for key, layer in LAYERS.items():
            fills, strokes = _paths(self.plates, key)
            if layer.tint and fills:
                pen.set_linewidth(0)
                renderer.draw_path(pen, Path.make_compound_path(*fills), to_device, ink.shares(layer.tint))
            if strokes:
                pen.set_foreground(ink.pen_colour(key))
                pen.set_linewidth(layer.weight_mm * POINTS_PER_MM)
                pen.set_dashes(0, [dash * POINTS_PER_MM for dash in DASHES_MM.get(layer.dashes, ())] or None)
                renderer.draw_path(pen, Path.make_compound_path(*strokes), to_device)
        for text in self.plates.texts:
            x, y = to_device.transform(ink.text_start(text))
            y = renderer.get_canvas_width_height()[1] - y if renderer.flipy() else y
            pen.set_foreground(ink.pen_colour(text.layer))
            renderer.draw_text(pen, x, y, text.text, _font(text.height / CAPITAL_EM), text.angle)
        pen.restore()


def _paths(plates: Plates, layer: str) -> tuple[list[Path], list[Path]]:
    """What to fill and what to stroke on a layer."""
    fills = [_path(ring, closed=True) for ring in plates.fills.get(layer, ())]
    strokes = [_path(line.points, closed=line.closed) for line in plates.strokes.get(layer, ())]
    symbols = {name: _paths(symbol, layer) for name, symbol in plates.symbols.items()}
    for insert in plates.inserts.get(layer, ()):
        place = Affine2D().rotate_deg(insert.angle).translate(*insert.at)
        for own, theirs in zip((fills, strokes), symbols[insert.symbol.name], strict=True):
            own += map(place.transform_path, theirs)
    return fills, strokes


def _path(points: Points, *, closed: bool) -> Path:
    return Path([*points, points[0]], closed=True) if closed else Path(points)


@cache
def _font(em_mm: float) -> FontProperties:
    return FontProperties(fname=FONT, size=em_mm * POINTS_PER_MM)
