"""The tables, header and layout of a sheet's DXF file."""

from collections.abc import Mapping
from typing import Any

from ezdxf import units
from ezdxf.document import Drawing
from ezdxf.filemanagement import new
from ezdxf.lldxf import const

from fiada.core.model.geometry import Point
from fiada.core.settings.sheets import OwnLayer
from fiada.core.text import Language, say
from fiada.exporters.sheets.paper.layers import DASHES_MM, INK, LAYERS
from fiada.exporters.sheets.paper.lettering import SMALL
from fiada.exporters.sheets.paper.page import Page
from fiada.exporters.sheets.paper.shapes import (
    EXTENSION_GAP_MM,
    OVERSHOOT_MM,
    TICK_MM,
)

TEXT_STYLE = "FIADA"
DIGITS = 4


class Blank:
    """A document with one page's styles and layout, and nothing drawn. Layers are added as they are used."""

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

    def point(self, point: Point) -> Point:
        return round(point[0] * self.cm, DIGITS), round(point[1] * self.cm, DIGITS)

    def layer(self, key: str) -> dict[str, Any]:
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
        centre, top_right = (size[0] / 2, size[1] / 2), self.point(size)
        self.document.layouts.rename("Layout1", page.name)
        layout = self.document.paperspace(page.name)
        layout.page_setup(size, margins=(0, 0, 0, 0), units="mm", name=f"ISO_full_bleed_{page.paper.name}")
        name, own = self._layer_name("viewport"), self.own_layers.get("viewport")
        self.document.layers.add(name, color=(own and own.colour) or INK, plot=False)
        viewport = layout.add_viewport(centre, size, self.point(centre), top_right[1], dxfattribs={"layer": name})
        viewport.dxf.flags |= const.VSF_LOCK_ZOOM
        self.document.modelspace().reset_extents((0, 0, 0), (*top_right, 0))
        self.document.modelspace().reset_limits((0, 0), top_right)
        self.document.set_modelspace_vport(top_right[1] * 1.05, self.point(centre))
