"""Writes a page as DXF.

The whole sheet, frame included, stands in model space at real size in centimetres, and the layout shows it
through a viewport at the sheet's scale. So it reads the same in a program that ignores or overlays paper space.
"""

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import ezdxf
from ezdxf import units
from ezdxf.document import Drawing
from ezdxf.entities.hatch import Hatch
from ezdxf.filemanagement import new
from ezdxf.layouts.base import BaseLayout
from ezdxf.lldxf import const

from fiada.core.model.geometry import Point
from fiada.core.settings.sheets import OwnLayer
from fiada.core.text import Language, say
from fiada.exporters.sheets.paper.layers import DASHES_MM, INK, LAYERS
from fiada.exporters.sheets.paper.lettering import SMALL, plain
from fiada.exporters.sheets.paper.page import Page
from fiada.exporters.sheets.paper.shapes import (
    EXTENSION_GAP_MM,
    OVERSHOOT_MM,
    TICK_MM,
    Area,
    Dimension,
    Insert,
    Line,
    Shape,
    Text,
    step,
)

TEXT_STYLE = "FIADA"
HALIGN = {"left": const.LEFT, "center": const.CENTER, "right": const.RIGHT}
ANSI31_ANGLE, ANSI31_PITCH = 45.0, 3.175  # of the standard metric pattern, at scale 1
DIGITS = 4


def write_dxf(page: Page, path: Path, language: Language, own_layers: Mapping[str, OwnLayer]) -> None:
    with _without_timestamps():
        writer = _Writer(page, language, own_layers)
        pile = {layer: index for index, layer in enumerate(LAYERS)}
        model = writer.document.modelspace()
        for shape in sorted(page.shapes, key=lambda shape: (isinstance(shape, Text), pile[shape.layer])):
            writer.add(model, shape)
        # Left to itself, ezdxf lists these classes in the order of a set, which changes from run to run.
        for kind in sorted(writer.document.entitydb.dxf_types_in_use()):
            writer.document.classes.add_class(kind)
        writer.document.saveas(path)


@contextmanager
def _without_timestamps() -> Iterator[None]:
    options = ezdxf.options  # type: ignore[attr-defined]
    before = options.write_fixed_meta_data_for_testing
    options.write_fixed_meta_data_for_testing = True
    try:
        yield
    finally:
        options.write_fixed_meta_data_for_testing = before


class _Writer:
    def __init__(self, page: Page, language: Language, own_layers: Mapping[str, OwnLayer]) -> None:
        self.own_layers = own_layers
        self.cm = page.scale / 10  # in the model, for a millimetre of paper
        self.language = language
        self.dimension_style = f"FIADA-{page.scale}"
        self.layers: dict[str, dict[str, Any]] = {}
        self.document: Drawing = new("R2010", units=units.CM)
        self.document.styles.add(TEXT_STYLE, font="arial.ttf")
        self.document.header["$LWDISPLAY"] = 1
        self.document.header["$PSLTSCALE"] = 0  # dashes are already at the sheet's scale
        for name, dashes in DASHES_MM.items():
            pattern = [length * self.cm * (-1) ** index for index, length in enumerate(dashes)]
            self.document.linetypes.add(name, [sum(dashes) * self.cm, *pattern])
        self._add_dimension_style()
        self._add_layout(page)

    def add(self, layout: BaseLayout, shape: Shape) -> None:
        attributes = dict(self._layer(shape.layer))
        match shape:
            case Line():
                layout.add_lwpolyline(map(self._point, shape.points), "xy", close=shape.closed, dxfattribs=attributes)
            case Area():
                self._add_area(layout, shape, attributes)
            case Text():
                at = self._point(shape.baseline)
                attributes |= {"style": TEXT_STYLE, "insert": at, "align_point": at, "halign": HALIGN[shape.align]}
                text = plain(shape.text).replace("^", "^ ")  # as DXF spells a caret
                layout.add_text(text, height=shape.height * self.cm, rotation=shape.angle, dxfattribs=attributes)
            case Insert():
                if shape.symbol.name not in self.document.blocks:
                    block = self.document.blocks.new(shape.symbol.name)
                    for part in shape.symbol.shapes:
                        self.add(block, part)
                layout.add_blockref(shape.symbol.name, self._point(shape.at), attributes | {"rotation": shape.angle})
            case Dimension():
                self._add_dimension(layout, shape, attributes)

    def _point(self, point: Point) -> Point:
        return round(point[0] * self.cm, DIGITS), round(point[1] * self.cm, DIGITS)

    def _layer(self, key: str) -> dict[str, Any]:
        """An entity's attributes on a layer. Where an office merges layers, each entity keeps its own pen."""
        if key not in self.layers:
            layer, own, table = LAYERS[key], self.own_layers.get(key), self.document.layers
            name = self._layer_name(key)
            pen: dict[str, Any] = {
                "color": (own and own.colour) or layer.colour,
                "linetype": layer.dashes or "Continuous",
                "lineweight": round(layer.weight_mm * 100),
            }
            shared = (table.get(name) if name in table else table.add(name, **pen)).dxf
            self.layers[key] = {"layer": shared.name} | {k: v for k, v in pen.items() if shared.get(k) != v}
        return self.layers[key]

    def _layer_name(self, key: str) -> str:
        return self.own_layers[key].name if key in self.own_layers else say(f"layer.{key}", self.language)

    def _add_area(self, layout: BaseLayout, area: Area, attributes: dict[str, Any]) -> None:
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

    def _add_hatch(self, layout: BaseLayout, area: Area, attributes: dict[str, Any]) -> Hatch:
        hatch = layout.add_hatch(const.BYLAYER, attributes)
        hatch.paths.add_polyline_path(map(self._point, area.points), flags=const.BOUNDARY_PATH_EXTERNAL)
        for hole in area.holes:
            hatch.paths.add_polyline_path(map(self._point, hole), flags=const.BOUNDARY_PATH_OUTERMOST)
        return hatch

    def _add_dimension(self, layout: BaseLayout, dimension: Dimension, attributes: dict[str, Any]) -> None:
        """A true dimension, whose stored picture is the one that was placed clear of other text."""
        picture = self.document.blocks.new_anonymous_block("D")
        for line in dimension.lines:
            picture.add_line(self._point(line.points[0]), self._point(line.points[1]), attributes)
        self.add(picture, dimension.label)
        layout.new_entity(
            "DIMENSION",
            attributes
            | {
                "geometry": picture.name,
                "dimstyle": self.dimension_style,
                "dimtype": const.DIM_LINEAR | const.DIM_BLOCK_EXCLUSIVE | const.DIM_USER_LOCATION_OVERRIDE,
                "defpoint": self._point(step(dimension.end, dimension.angle, 0, dimension.offset)),
                "defpoint2": self._point(dimension.start),
                "defpoint3": self._point(dimension.end),
                "text_midpoint": self._point(dimension.text_at),
                "angle": dimension.angle,
                "text": "<>",
                "actual_measurement": round(math.dist(dimension.start, dimension.end) * self.cm, DIGITS),
            },
        )

    def _add_dimension_style(self) -> None:
        sizes_mm = {
            "dimtxt": SMALL,
            "dimtsz": TICK_MM,
            "dimasz": TICK_MM,
            "dimexe": OVERSHOOT_MM,
            "dimexo": EXTENSION_GAP_MM,
            "dimgap": 0.8,
        }
        variables: dict[str, Any] = {name: size * self.cm for name, size in sizes_mm.items()} | {
            "dimscale": 1.0,
            "dimlfac": 1.0,
            "dimlunit": 2,  # decimal
            "dimdec": 1,
            "dimzin": 8,  # no trailing zeros
            "dimdsep": ord("," if self.language == "pt" else "."),
            "dimtad": 1,  # figures over the line
            "dimtih": 0,  # and along it
            "dimtoh": 0,
            "dimtmove": 2,  # moving a figure leaves the line in place
            "dimtxsty": TEXT_STYLE,
        }
        self.document.dimstyles.new(self.dimension_style, dxfattribs=dict(variables))
        # LibreCAD redraws dimensions from the header alone.
        for name, value in (variables | {"dimstyle": self.dimension_style}).items():
            self.document.header[f"${name.upper()}"] = value

    def _add_layout(self, page: Page) -> None:
        size = page.paper.width, page.paper.height
        centre, top_right = (size[0] / 2, size[1] / 2), self._point(size)
        self.document.layouts.rename("Layout1", page.name)
        layout = self.document.paperspace(page.name)
        layout.page_setup(size, margins=(0, 0, 0, 0), units="mm", name=f"ISO_full_bleed_{page.paper.name}")
        name, own = self._layer_name("viewport"), self.own_layers.get("viewport")
        self.document.layers.add(name, color=(own and own.colour) or INK, plot=False)
        viewport = layout.add_viewport(centre, size, self._point(centre), top_right[1], dxfattribs={"layer": name})
        viewport.dxf.flags |= const.VSF_LOCK_ZOOM
        self.document.modelspace().reset_extents((0, 0, 0), (*top_right, 0))
        self.document.modelspace().reset_limits((0, 0), top_right)
        self.document.set_modelspace_vport(top_right[1] * 1.05, self._point(centre))
