"""Paints shapes as a vector PDF or a PNG, with matplotlib. Each layer goes to the renderer as one path."""

import re
import warnings
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from itertools import groupby
from pathlib import Path as FilePath
from typing import Any

import matplotlib
import numpy as np
from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from fiada.core.model.geometry import Point
from fiada.exporters.sheets.paper import ink
from fiada.exporters.sheets.paper.ink import CAPITAL_EM, FONT, INCH_MM, POINTS_PER_MM, Plates
from fiada.exporters.sheets.paper.layers import DASHES_MM, LAYERS
from fiada.exporters.sheets.paper.page import Page
from fiada.exporters.sheets.paper.shapes import Box, Line, Shape, Text, heading

SET_EM_MM = 2.5  # the size at which a word is set, before it is scaled
WORD = re.compile(r" *[^ ]+ *")

Spelt = dict[str, bytes]  # the PDF operators that show each word


def write_pdf(pages: Sequence[Page], path: FilePath, title: str) -> None:
    spelt: Spelt = {}
    with _own_style(), PdfPages(path, metadata={"Title": title, "Creator": "Fiada", "CreationDate": None}) as pdf:
        for page in pages:
            pdf.savefig(_figure(page.shapes, Box(0, 0, page.paper.width, page.paper.height), spelt))


def write_png(shapes: Sequence[Shape], window: Box, path: FilePath, pixels_per_mm: float) -> None:
    with _own_style():
        figure = _figure(shapes, window)
        FigureCanvasAgg(figure)
        figure.savefig(path, format="png", dpi=pixels_per_mm * INCH_MM, metadata={"Software": "Fiada"})


def _figure(shapes: Sequence[Shape], window: Box, spelt: Spelt | None = None) -> Figure:
    figure = Figure(figsize=(window.width / INCH_MM, window.height / INCH_MM))
    figure.add_artist(_Painting(Plates(shapes), window, spelt))
    return figure


@contextmanager
def _own_style() -> Iterator[None]:
    """The host's own matplotlib settings must not crop or restyle a page."""
    style: Any = {
        "pdf.fonttype": 42,
        "pdf.compression": 4,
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
    def __init__(self, plates: Plates, window: Box, spelt: Spelt | None) -> None:
        super().__init__()
        self.plates, self.window, self.spelt = plates, window, spelt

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
        if self.spelt is not None:
            _repeat_texts(renderer, pen, self.plates.texts, self.spelt)
        for text in self.plates.texts if self.spelt is None else ():
            x, y = to_device.transform(ink.text_start(text))
            y = renderer.get_canvas_width_height()[1] - y if renderer.flipy() else y
            pen.set_foreground(ink.pen_colour(text.layer))
            renderer.draw_text(pen, x, y, text.text, _font(text.height / CAPITAL_EM), text.angle)
        pen.restore()


def _repeat_texts(renderer: Any, pen: Any, texts: Sequence[Text], spelt: Spelt) -> None:
    """Setting text is most of the work of a PDF, so matplotlib sets each word once and that is put in each place."""
    file = renderer.file
    for layer, like in groupby(sorted(texts, key=lambda text: text.layer), key=lambda text: text.layer):
        pen.set_foreground(ink.pen_colour(layer))
        renderer.check_gc(pen, pen.get_rgb())  # so that no change of colour is among what is kept
        placed = []
        for text in like:
            (x, y), (cos, sin), em_mm = ink.text_start(text), heading(text.angle), text.height / CAPITAL_EM
            size = em_mm / SET_EM_MM
            turn = b"q %.5f %.5f %.5f %.5f " % (size * cos, size * sin, -size * sin, size * cos)
            for word in WORD.findall(text.text):
                if word not in spelt:
                    spelt[word] = _set(renderer, pen, word)
                placed.append(b"%b%.3f %.3f cm\n%bQ\n" % (turn, x * POINTS_PER_MM, y * POINTS_PER_MM, spelt[word]))
                x, y = x + cos * em_mm * ink.width_em(word), y + sin * em_mm * ink.width_em(word)
        file.write(b"".join(placed))


def _set(renderer: Any, pen: Any, word: str) -> bytes:
    written: list[bytes] = []
    renderer.file.write = written.append
    try:
        renderer.draw_text(pen, 0, 0, word, _font(SET_EM_MM), 0)
    finally:
        del renderer.file.write
    return b"".join(written)


def _paths(plates: Plates, layer: str) -> tuple[list[Path], list[Path]]:
    """What to fill and what to stroke on a layer."""
    fills = _path([Line(layer, ring, closed=True) for ring in plates.fills.get(layer, ())])
    strokes = _path(plates.strokes.get(layer, ()))
    places = defaultdict(list)
    for insert in plates.inserts.get(layer, ()):
        places[insert.symbol.name, insert.angle].append(insert.at)
    for (name, angle), ats in places.items():
        for own, theirs in zip((fills, strokes), _paths(plates.symbols[name], layer), strict=True):
            for path in theirs:
                vertices = Affine2D().rotate_deg(angle).transform(path.vertices) + np.array(ats)[:, None]
                own.append(Path(vertices.reshape(-1, 2), np.tile(np.asarray(path.codes), len(ats))))
    return fills, strokes


def _path(lines: Sequence[Line]) -> list[Path]:
    """One path of them all; none if there are no lines."""
    vertices: list[Point] = []
    codes: list[Any] = []
    for line in lines:
        vertices += line.points + line.points[:1] * line.closed
        codes += [Path.MOVETO, *[Path.LINETO] * (len(line.points) - 1), *[Path.CLOSEPOLY] * line.closed]
    return [Path(vertices, codes)] if lines else []


@cache
def _font(em_mm: float) -> FontProperties:
    return FontProperties(fname=FONT, size=em_mm * POINTS_PER_MM)
