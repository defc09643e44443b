"""Shapes as the text of DXF entities. A large set has 100 000 of them, too many to build as ezdxf objects."""

import math
from collections.abc import Callable

from fiada.core.model.geometry import Point
from fiada.exporters.sheets.paper.layers import LAYERS
from fiada.exporters.sheets.paper.lettering import plain
from fiada.exporters.sheets.paper.shapes import Area, Dimension, Insert, Line, Points, Text, step

TEXT_STYLE = "FIADA"
DIGITS = 4
HALIGN = {"left": 0, "center": 1, "right": 2}
ANSI31_ANGLE, ANSI31_PITCH = 45.0, 3.175  # of the standard metric pattern, at scale 1
OUTER_RING, INNER_RING = 3, 18  # a hatch's boundary is a polyline (2), and external (1) or next inside it (16)
PLACED_LINEAR = 160  # a linear dimension with a picture of its own (32), whose figure stays where it was put (128)


class Entities:
    """Each method returns one R2010 entity, a group code and its value on alternate lines.

    `owner` is the handle of the layout or block that holds it.
    """

    def __init__(self, cm: float, new_handle: Callable[[], str], layer_name: Callable[[str], str]) -> None:
        self._cm = cm  # in the model, for a millimetre of paper
        self._new_handle = new_handle
        self._layer_name = layer_name

    def polyline(self, owner: str, line: Line) -> str:
        head = self._head("LWPOLYLINE", owner, line.layer)
        return f"{head}100\nAcDbPolyline\n90\n{len(line.points)}\n70\n{line.closed:d}\n{self._vertices(line.points)}"

    def segment(self, owner: str, line: Line) -> str:
        start, end = line.points
        return f"{self._head('LINE', owner, line.layer)}100\nAcDbLine\n{self._point(10, start)}{self._point(11, end)}"

    def hatch(self, owner: str, area: Area) -> str:
        """A cross-hatch is two entities, one each way, because LibreCAD has no ANSI37 pattern."""
        layer = LAYERS[area.layer]
        if layer.tint:
            return self._hatch(owner, area, f"420\n{int.from_bytes(layer.tint)}\n", "SOLID\n70\n1", "75\n0\n76\n1\n")
        patterns = [self._pattern(angle, layer.hatch.pitch_mm * self._cm) for angle in layer.hatch.angles]
        return "".join(self._hatch(owner, area, "", "ANSI31\n70\n0", pattern) for pattern in patterns)

    def _hatch(self, owner: str, area: Area, colour: str, name: str, pattern: str) -> str:
        rings = [self._ring(area.points, OUTER_RING), *(self._ring(hole, INNER_RING) for hole in area.holes)]
        return (
            f"{self._head('HATCH', owner, area.layer)}{colour}100\nAcDbHatch\n"
            f"10\n0.0\n20\n0.0\n30\n0.0\n210\n0.0\n220\n0.0\n230\n1.0\n2\n{name}\n71\n0\n"
            f"91\n{len(rings)}\n{''.join(rings)}{pattern}98\n0\n"
        )

    def text(self, owner: str, text: Text) -> str:
        at, words = text.baseline, plain(text.text).replace("^", "^ ")  # as DXF spells a caret
        return (
            f"{self._head('TEXT', owner, text.layer)}100\nAcDbText\n{self._point(10, at)}"
            f"40\n{text.height * self._cm}\n1\n{words}\n50\n{text.angle}\n7\n{TEXT_STYLE}\n"
            f"72\n{HALIGN[text.align]}\n{self._point(11, at)}100\nAcDbText\n"
        )

    def insert(self, owner: str, insert: Insert) -> str:
        return (
            f"{self._head('INSERT', owner, insert.layer)}100\nAcDbBlockReference\n"
            f"2\n{insert.symbol.name}\n{self._point(10, insert.at)}50\n{insert.angle}\n"
        )

    def dimension(self, owner: str, dimension: Dimension, *, picture: str, style: str) -> str:
        """`picture` names the block that holds its lines and figure."""
        start, end, angle = dimension.start, dimension.end, dimension.angle
        return (
            f"{self._head('DIMENSION', owner, dimension.layer)}100\nAcDbDimension\n280\n0\n2\n{picture}\n3\n{style}\n"
            f"{self._point(10, step(end, angle, 0, dimension.offset))}{self._point(11, dimension.text_at)}"
            f"70\n{PLACED_LINEAR}\n71\n5\n42\n{round(math.dist(start, end) * self._cm, DIGITS)}\n1\n<>\n"
            f"100\nAcDbAlignedDimension\n{self._point(13, start)}{self._point(14, end)}50\n{angle}\n"
            "100\nAcDbRotatedDimension\n"
        )

    def _head(self, kind: str, owner: str, layer: str) -> str:
        return f"0\n{kind}\n5\n{self._new_handle()}\n330\n{owner}\n100\nAcDbEntity\n8\n{self._layer_name(layer)}\n"

    def _point(self, code: int, point: Point) -> str:
        x, y = point[0] * self._cm, point[1] * self._cm
        return f"{code}\n{x:z.4f}\n{code + 10}\n{y:z.4f}\n{code + 20}\n0.0\n"

    def _vertices(self, points: Points) -> str:
        cm = self._cm
        return "".join([f"10\n{x * cm:z.4f}\n20\n{y * cm:z.4f}\n" for x, y in points])

    def _pattern(self, angle: float, pitch: float) -> str:
        x, y = step((0, 0), angle + 90, pitch)
        return (
            f"75\n1\n76\n1\n52\n{angle - ANSI31_ANGLE}\n41\n{pitch / ANSI31_PITCH}\n77\n0\n"
            f"78\n1\n53\n{angle}\n43\n0.0\n44\n0.0\n45\n{x:.10f}\n46\n{y:.10f}\n79\n0\n"
        )

    def _ring(self, points: Points, kind: int) -> str:
        return f"92\n{kind}\n72\n0\n73\n1\n93\n{len(points)}\n{self._vertices(points)}97\n0\n"
