"""Paints pages with matplotlib, as vector PDF or as PNG. Importing this module imports matplotlib.

Each layer goes to the renderer as one path, and text stays text, which keeps large sets quick and searchable.
"""

import math
import warnings
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from pathlib import Path as FilePath
from typing import Any

import matplotlib
import numpy as np
import shapely
from ezdxf.colors import aci2rgb
from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.ft2font import FT2Font
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from fiada.core.model.geometry import Floats
from fiada.exporters.sheets.paper.layers import DASHES_MM, HATCH_PITCH_MM, INK, LAYERS, Rgb
from fiada.exporters.sheets.paper.page import Page
from fiada.exporters.sheets.paper.shapes import ALIGN_SHARE, Area, Box, Dimension, Insert, Line, Shape, Text, step

INCH_MM = 25.4
POINTS_PER_MM = 72 / INCH_MM
FONT = FilePath(matplotlib.get_data_path(), "fonts", "ttf", "DejaVuSans.ttf")
CAPITAL_EM = 0.729  # of that font


def write_pdf(pages: Iterable[Page], path: FilePath, title: str) -> None:
    with _own_style(), PdfPages(path, metadata={"Title": title, "Creator": "Fiada", "CreationDate": None}) as pdf:
        for page in pages:
            pdf.savefig(_figure(page.shapes, Box(0, 0, page.paper.width, page.paper.height)))


def write_png(shapes: Sequence[Shape], window: Box, path: FilePath, pixels_per_mm: float) -> None:
    with _own_style():
        figure = _figure(shapes, window)
        FigureCanvasAgg(figure)
        figure.savefig(path, format="png", dpi=pixels_per_mm * INCH_MM, metadata={"Software": "Fiada"})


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


def _figure(shapes: Sequence[Shape], window: Box) -> Figure:
    figure = Figure(figsize=(window.width / INCH_MM, window.height / INCH_MM))
    figure.add_artist(_Painting(shapes, window))
    return figure


class _Painting(Artist):
    def __init__(self, shapes: Sequence[Shape], window: Box) -> None:
        super().__init__()
        self.window = window
        self.fills: dict[str, list[Path]] = defaultdict(list)
        self.strokes: dict[str, list[Path]] = defaultdict(list)
        self.texts: list[Text] = []
        self.symbols: dict[str, _Painting] = {}
        for shape in shapes:
            self._add(shape)

    def _add(self, shape: Shape) -> None:
        match shape:
            case Line():
                self.strokes[shape.layer].append(_path(shape.points, closed=shape.closed))
            case Area() if LAYERS[shape.layer].tint:
                polygon = shapely.geometry.polygon.orient(shapely.Polygon(shape.points, shape.holes))
                rings = shapely.get_rings(polygon)
                self.fills[shape.layer] += [_path(ring.coords[:-1], closed=True) for ring in rings]
            case Area():
                self.strokes[shape.layer] += map(_path, _hatching(shape))
            case Text():
                self.texts.append(shape)
            case Dimension():
                for part in shape.parts:
                    self._add(part)
            case Insert():
                self._add_insert(shape)

    def _add_insert(self, insert: Insert) -> None:
        if insert.symbol.name not in self.symbols:
            self.symbols[insert.symbol.name] = _Painting(insert.symbol.shapes, self.window)
        symbol = self.symbols[insert.symbol.name]
        turn = np.array([step((0, 0), insert.angle, 1), step((0, 0), insert.angle, 0, 1)])
        for own, theirs in ((self.fills, symbol.fills), (self.strokes, symbol.strokes)):
            for layer, paths in theirs.items():
                own[layer] += [Path(path.vertices @ turn + insert.at, path.codes) for path in paths]
        for text in symbol.texts:
            at = step(insert.at, insert.angle, *text.at)
            self.texts.append(Text(text.layer, text.text, at, text.height, text.angle + insert.angle, text.align))

    def draw(self, renderer: Any) -> None:
        to_device = Affine2D().translate(-self.window.left, -self.window.bottom)
        to_device.scale(renderer.points_to_pixels(POINTS_PER_MM))
        pen = renderer.new_gc()
        pen.set_joinstyle("round")
        for key, layer in LAYERS.items():
            if layer.tint and self.fills[key]:
                pen.set_linewidth(0)
                renderer.draw_path(pen, Path.make_compound_path(*self.fills[key]), to_device, _shares(layer.tint))
            if self.strokes[key]:
                pen.set_foreground(_ink(key))
                pen.set_linewidth(layer.weight_mm * POINTS_PER_MM)
                pen.set_dashes(0, [dash * POINTS_PER_MM for dash in DASHES_MM.get(layer.dashes, ())] or None)
                renderer.draw_path(pen, Path.make_compound_path(*self.strokes[key]), to_device)
        for text in self.texts:
            em = text.height / CAPITAL_EM
            start = step(text.baseline, text.angle, -ALIGN_SHARE[text.align] * em * sum(map(_advance_em, text.text)))
            x, y = to_device.transform(start)
            y = renderer.get_canvas_width_height()[1] - y if renderer.flipy() else y
            pen.set_foreground(_ink(text.layer))
            renderer.draw_text(pen, x, y, text.text, _font(em), text.angle)
        pen.restore()


def _path(points: Any, *, closed: bool = False) -> Path:
    return Path([*points, points[0]], closed=True) if closed else Path(points)


def _hatching(area: Area) -> list[Floats]:
    box, pitch = Box.around(area.points), HATCH_PITCH_MM * math.sqrt(2)
    intercepts = np.arange(math.ceil((box.bottom - box.right) / pitch), (box.top - box.left) / pitch) * pitch
    if not len(intercepts):
        return []
    lines = shapely.linestrings([[(box.left, box.left + c), (box.right, box.right + c)] for c in intercepts])
    inside = shapely.get_parts(
        shapely.intersection(lines, shapely.make_valid(shapely.Polygon(area.points, area.holes)))
    )
    return [shapely.get_coordinates(line) for line in inside[shapely.length(inside) > 0]]


def _shares(colour: Rgb) -> tuple[float, float, float]:
    return colour[0] / 255, colour[1] / 255, colour[2] / 255


@cache
def _ink(layer: str) -> tuple[float, float, float]:
    colour = LAYERS[layer].colour
    return _shares((0, 0, 0) if colour == INK else aci2rgb(colour))


@cache
def _font(em_mm: float) -> FontProperties:
    return FontProperties(fname=FONT, size=em_mm * POINTS_PER_MM)


@cache
def _advance_em(letter: str) -> float:
    face = FT2Font(str(FONT))
    face.set_size(100, 72)
    return face.load_glyph(face.get_char_index(ord(letter))).linearHoriAdvance / 65536 / 100
