"""Writes a page as DXF.

The whole sheet, frame included, stands in model space at real size in centimetres, and the layout shows it
through a viewport at the sheet's scale. So it reads the same in a program that ignores or overlays paper space.
"""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import ezdxf
from ezdxf import units
from ezdxf.document import Drawing
from ezdxf.entities.dxfgfx import DXFGraphic
from ezdxf.filemanagement import new
from ezdxf.layouts.base import BaseLayout
from ezdxf.lldxf import const
from ezdxf.lldxf.tagwriter import AbstractTagWriter

from fiada.core.model.geometry import Point
from fiada.core.text import Language, say
from fiada.exporters.sheets.paper.entities import DIGITS, TEXT_STYLE, Entities
from fiada.exporters.sheets.paper.layers import DASHES_MM, LAYERS
from fiada.exporters.sheets.paper.lettering import SMALL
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
)


def write_dxf(page: Page, path: Path, language: Language) -> None:
    with _without_timestamps():
        writer = _Writer(page, language)
        pile = {layer: index for index, layer in enumerate(LAYERS)}
        shapes = sorted(page.shapes, key=lambda shape: (isinstance(shape, Text), pile[shape.layer]))
        writer.fill(writer.document.modelspace(), shapes)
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


class _Written(DXFGraphic):
    """Entities that are already text. ezdxf writes the rest of the file around them."""

    text = ""

    def export_dxf(self, tagwriter: AbstractTagWriter) -> None:
        tagwriter.write_str(self.text)


def _add_text(layout: BaseLayout, entities: Iterable[str]) -> None:
    written = _Written.new(doc=layout.doc)
    written.text = "".join(entities)
    layout.add_entity(written)


class _Writer:
    def __init__(self, page: Page, language: Language) -> None:
        self.cm = page.scale / 10  # in the model, for a millimetre of paper
        self.language = language
        self.dimension_style = f"FIADA-{page.scale}"
        self.layers: dict[str, str] = {}
        self.symbols: set[str] = set()
        self.document: Drawing = new("R2010", units=units.CM)
        self.entities = Entities(self.cm, self.document.entitydb.next_handle, self._layer)
        self.document.styles.add(TEXT_STYLE, font="arial.ttf")
        self.document.header["$LWDISPLAY"] = 1
        self.document.header["$PSLTSCALE"] = 0  # dashes are already at the sheet's scale
        for name, dashes in DASHES_MM.items():
            pattern = [length * self.cm * (-1) ** index for index, length in enumerate(dashes)]
            self.document.linetypes.add(name, [sum(dashes) * self.cm, *pattern])
        self._add_dimension_style()
        self._add_layout(page)

    def fill(self, layout: BaseLayout, shapes: Iterable[Shape]) -> None:
        owner = layout.block_record_handle
        _add_text(layout, [self._entity(owner, shape) for shape in shapes])

    def _entity(self, owner: str, shape: Shape) -> str:
        match shape:
            case Line():
                return self.entities.polyline(owner, shape)
            case Area():
                return self.entities.hatch(owner, shape)
            case Text():
                return self.entities.text(owner, shape)
            case Insert():
                if shape.symbol.name not in self.symbols:
                    self.symbols.add(shape.symbol.name)
                    self.fill(self.document.blocks.new(shape.symbol.name), shape.symbol.shapes)
                return self.entities.insert(owner, shape)
            case Dimension():
                return self.entities.dimension(owner, shape, picture=self._picture(shape), style=self.dimension_style)

    def _picture(self, dimension: Dimension) -> str:
        """Stores a dimension as it was placed, clear of other text, and returns the name of that block."""
        block = self.document.blocks.new_anonymous_block("D")
        owner = block.block_record_handle
        lines = [self.entities.segment(owner, line) for line in dimension.lines]
        _add_text(block, [*lines, self.entities.text(owner, dimension.label)])
        return str(block.name)

    def _point(self, point: Point) -> Point:
        return round(point[0] * self.cm, DIGITS), round(point[1] * self.cm, DIGITS)

    def _layer(self, key: str) -> str:
        if key not in self.layers:
            layer = LAYERS[key]
            self.layers[key] = say(f"layer.{key}", self.language)
            self.document.layers.add(
                self.layers[key],
                color=layer.colour,
                linetype=layer.dashes or "Continuous",
                lineweight=round(layer.weight_mm * 100),
            )
        return self.layers[key]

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
        layer = self.document.layers.add(say("layer.viewport", self.language), plot=False)
        viewport = layout.add_viewport(
            centre, size, self._point(centre), top_right[1], dxfattribs={"layer": layer.dxf.name}
        )
        viewport.dxf.flags |= const.VSF_LOCK_ZOOM
        self.document.modelspace().reset_extents((0, 0, 0), (*top_right, 0))
        self.document.modelspace().reset_limits((0, 0), top_right)
        self.document.set_modelspace_vport(top_right[1] * 1.05, self._point(centre))
