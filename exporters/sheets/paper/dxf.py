"""Writes a page as DXF.

The whole sheet, frame included, stands in model space at real size in centimetres, and the layout shows it
through a viewport at the sheet's scale. So it reads the same in a program that ignores or overlays paper space.
"""

import math
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from itertools import chain
from pathlib import Path
from typing import Any

import ezdxf
from ezdxf.entities.hatch import Hatch
from ezdxf.layouts.base import BaseLayout, VirtualLayout
from ezdxf.lldxf import const

from fiada.core.model.geometry import Point
from fiada.core.settings.sheets import OwnLayer
from fiada.core.text import Language
from fiada.exporters.sheets.paper.dxf_blank import TEXT_STYLE, Blank
from fiada.exporters.sheets.paper.layers import LAYERS
from fiada.exporters.sheets.paper.lettering import plain
from fiada.exporters.sheets.paper.page import Page
from fiada.exporters.sheets.paper.shapes import (
    Area,
    Dimension,
    Insert,
    Line,
    Shape,
    Symbol,
    Text,
    step,
)
from fiada.exporters.sheets.paper.stencil import Stamped, Stencil

HALIGN = {"left": const.LEFT, "center": const.CENTER, "right": const.RIGHT}
ANSI31_ANGLE, ANSI31_PITCH = 45.0, 3.175  # of the standard metric pattern, at scale 1
PILE = {layer: index for index, layer in enumerate(LAYERS)}

Stencils = dict[tuple[object, ...], list[Stencil]]


def write_dxfs(pages: Iterable[Page], folder: Path, language: Language, own_layers: Mapping[str, OwnLayer]) -> None:
    stencils: Stencils = {}
    with _without_timestamps():
        for page in pages:
            writer = Writer(Blank(page, language, own_layers), stencils)
            shapes = sorted(page.shapes, key=lambda shape: (type(shape) is Text, PILE[shape.layer]))
            document = writer.blank.document
            writer.stamp(document.modelspace(), shapes)
            # Left to itself, ezdxf lists these classes in the order of a set, which changes from run to run.
            for kind in sorted(document.entitydb.dxf_types_in_use()):
                document.classes.add_class(kind)
            document.saveas(folder / f"{page.name}.dxf")


@contextmanager
def _without_timestamps() -> Iterator[None]:
    options = ezdxf.options  # type: ignore[attr-defined]
    before = options.write_fixed_meta_data_for_testing
    options.write_fixed_meta_data_for_testing = True
    try:
        yield
    finally:
        options.write_fixed_meta_data_for_testing = before


class Writer:
    """`add` makes a shape's entities with ezdxf. `stamp` does so for the first of a kind, and repeats those."""

    def __init__(self, blank: Blank, stencils: Stencils) -> None:
        self.blank, self.stencils, self.cm = blank, stencils, blank.cm
        self._symbols: set[str] = set()

    def stamp(self, layout: BaseLayout, shapes: Iterable[Shape], *, segments: bool = False) -> None:
        cm, handles, owner = self.cm, self.blank.document.entitydb.handles, layout.block_record_handle
        written = []
        for shape in shapes:
            points, kind, name, measure = self._particulars(shape)
            key = type(shape), shape.layer, cm, segments, kind, *self.blank.layer(shape.layer).values()
            if key not in self.stencils:
                self.add(first := VirtualLayout(), shape, segments=segments)
                self.stencils[key] = [Stencil(entity) for entity in first]
            coordinates = [length * cm for point in points for length in point]
            for stencil in self.stencils[key]:
                written.append(stencil.filled(handles.next(), owner, coordinates, name, measure))
        stamped = Stamped.new(doc=self.blank.document)
        stamped.written = "".join(written)
        layout.add_entity(stamped)

    def _particulars(self, shape: Shape) -> tuple[Iterable[Point], object, str, float]:
        """Its points, what else an entity must share with it to use its stencil, its words, and its length."""
        if type(shape) is Text:
            return (shape.baseline,) * 2, (shape.height, shape.angle, shape.align), _spelt(shape.text), 0
        if type(shape) is Insert:
            self._define(shape.symbol)
            return (shape.at,), (shape.symbol.name, shape.angle), "", 0
        if type(shape) is Line:
            return shape.points, (len(shape.points), shape.closed), "", 0
        if isinstance(shape, Area):  # a hatch starts with its elevation
            rings = shape.points, *shape.holes
            return chain([(0.0, 0.0)], *rings), tuple(map(len, rings)), "", 0
        assert isinstance(shape, Dimension)
        # Its stored picture is the one that was placed clear of other text.
        picture = self.blank.document.blocks.new_anonymous_block("D")
        self.stamp(picture, shape.parts, segments=True)
        return _definition(shape), shape.angle, picture.name, math.dist(shape.start, shape.end) * self.cm

    def _define(self, symbol: Symbol) -> None:
        if symbol.name not in self._symbols:
            self._symbols.add(symbol.name)
            self.stamp(self.blank.document.blocks.new(symbol.name), symbol.shapes)

    def add(self, layout: BaseLayout | VirtualLayout, shape: Shape, *, segments: bool = False) -> None:
        attributes, point = dict(self.blank.layer(shape.layer)), self.blank.point
        match shape:
            case Line() if segments:
                layout.add_line(point(shape.points[0]), point(shape.points[1]), attributes)
            case Line():
                layout.add_lwpolyline(map(point, shape.points), "xy", close=shape.closed, dxfattribs=attributes)
            case Area():
                self._add_area(layout, shape, attributes)
            case Text():
                at, height = point(shape.baseline), shape.height * self.cm
                attributes |= {"style": TEXT_STYLE, "insert": at, "align_point": at, "halign": HALIGN[shape.align]}
                layout.add_text(_spelt(shape.text), height=height, rotation=shape.angle, dxfattribs=attributes)
            case Insert():
                layout.add_blockref(shape.symbol.name, point(shape.at), attributes | {"rotation": shape.angle})
            case Dimension():
                names = "defpoint", "text_midpoint", "defpoint2", "defpoint3"
                attributes |= dict(zip(names, map(point, _definition(shape)), strict=True)) | {
                    "geometry": "*D",
                    "dimstyle": self.blank.dimension_style,
                    "dimtype": const.DIM_LINEAR | const.DIM_BLOCK_EXCLUSIVE | const.DIM_USER_LOCATION_OVERRIDE,
                    "angle": shape.angle,
                    "text": "<>",
                    "actual_measurement": math.dist(shape.start, shape.end) * self.cm,
                }
                layout.new_entity("DIMENSION", attributes)

    def _add_area(self, layout: BaseLayout | VirtualLayout, area: Area, attributes: dict[str, Any]) -> None:
        """A cross-hatch is two entities, one each way, because LibreCAD has no ANSI37 pattern."""
        layer = LAYERS[area.layer]
        if layer.tint:
            self._add_hatch(layout, area, attributes).rgb = layer.tint
            return
        pitch = layer.hatch.pitch_mm * self.cm
        for angle in layer.hatch.angles:
            hatch = self._add_hatch(layout, area, attributes)
            lines = [[angle, (0.0, 0.0), step((0, 0), angle + 90, pitch), []]]
            hatch.set_pattern_fill("ANSI31", const.BYLAYER, definition=lines)
            hatch.dxf.pattern_scale, hatch.dxf.pattern_angle = pitch / ANSI31_PITCH, angle - ANSI31_ANGLE

    def _add_hatch(self, layout: BaseLayout | VirtualLayout, area: Area, attributes: dict[str, Any]) -> Hatch:
        hatch = layout.add_hatch(const.BYLAYER, attributes)
        hatch.paths.add_polyline_path(map(self.blank.point, area.points), flags=const.BOUNDARY_PATH_EXTERNAL)
        for hole in area.holes:
            hatch.paths.add_polyline_path(map(self.blank.point, hole), flags=const.BOUNDARY_PATH_OUTERMOST)
        return hatch


def _spelt(text: str) -> str:
    return plain(text).replace("^", "^ ")  # as DXF spells a caret


def _definition(dimension: Dimension) -> tuple[Point, ...]:
    on_line = step(dimension.end, dimension.angle, 0, dimension.offset)
    return on_line, dimension.text_at, dimension.start, dimension.end
