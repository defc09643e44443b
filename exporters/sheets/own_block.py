"""Reads an office's title block from a DXF file, as shapes that both the DXF and the PDF can show."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path
from typing import Any

import shapely
from ezdxf import path as curves
from ezdxf import recover, units
from ezdxf.lldxf.const import DXFError

from fiada.core.errors import InputError
from fiada.core.model.geometry import Point
from fiada.exporters.sheets.paper.lettering import LINE_PITCH, SMALL, plain, shortened, width_of, wrapped
from fiada.exporters.sheets.paper.packing import A1, Size
from fiada.exporters.sheets.paper.shapes import ALIGN_SHARE, Align, Area, Box, Line, Points, Text, step

FIELDS = "project", "client", "engineer", "registration", "title", "content", "scale", "paper", "revision", "number"
FIELD = re.compile(rf"\{{({'|'.join(FIELDS)})\}}", re.IGNORECASE)
SMALLEST_MM, LARGEST_MM = (50.0, 10.0), (A1.frame.width / 2, A1.frame.height - 200)
MOST_ENTITIES = 20_000
DEEPEST_NESTING = 16
CHORD_MM = 0.03  # how far a curve's chords may stray from it
HEAVY = 35  # the line weight, in hundredths of a millimetre, from which a line is drawn like the frame
CURVES = {"LINE", "LWPOLYLINE", "POLYLINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE"}
UNIT_MM = {units.CM: 10.0, units.M: 1000.0, units.IN: 25.4}
UNSEEN = {"POINT", "VIEWPORT"}
ALIGNS: tuple[Align, ...] = "left", "center", "right"

Part = Line | Area | Text


@dataclass(frozen=True)
class OwnBlock:
    """In millimetres from its lower left corner."""

    shapes: tuple[Part, ...]
    size: Size

    @property
    def fields(self) -> set[str]:
        return {name.lower() for shape in self.shapes if isinstance(shape, Text) for name in FIELD.findall(shape.text)}

    def filled(self, values: Mapping[str, str]) -> Iterator[Part]:
        """A value too long for its cell is written smaller, and then cut short."""
        for shape in self.shapes:
            if not isinstance(shape, Text) or not FIELD.search(shape.text):
                yield shape
            elif (text := plain(FIELD.sub(lambda found: values[found[1].lower()], shape.text))).strip():
                room = self._room(shape)
                height = min(shape.height, max(SMALL, math.floor(10 * room / width_of(text, 1.0)) / 10))
                yield replace(shape, text=shortened(text, height, room), height=height)

    def _room(self, text: Text) -> float:
        """Along its own line, up to the nearest line or other text."""
        fences = [Box(0, 0, *self.size).corners]
        fences += [shape.points for shape in self.shapes if isinstance(shape, Text) and shape is not text]
        lines = [ring + ring[:1] for ring in fences]
        lines += [s.points + s.points[:1] * s.closed for s in self.shapes if isinstance(s, Line)]
        fence, share, rooms = shapely.MultiLineString(lines), ALIGN_SHARE[text.align], []
        for way, part in ((1, 1 - share), (-1, share)):
            ray = shapely.LineString([step(text.at, text.angle, way * far) for far in (0.1, sum(self.size))])
            if part and not (hits := ray & fence).is_empty:
                rooms.append((hits.distance(shapely.Point(text.at)) - 0.5) / part)
        return max(min(rooms, default=self.size[0]), text.height)


def read_own_block(file: Path) -> OwnBlock:
    try:
        document, _ = recover.readfile(file)
        drawn = [list(islice(_exploded(layout), MOST_ENTITIES + 1)) for layout in document.layouts]
        entities = next(filter(None, drawn), [])  # the model, or else the first layout in use
        if not entities:
            raise InputError("title-block-empty")
        if len(entities) > MOST_ENTITIES:
            raise InputError("title-block-too-full", most=MOST_ENTITIES)
        # Title blocks are drawn in paper millimetres whatever unit their file declares, so that reading comes first.
        block = _block(entities, 1.0)
        if not _fits(block.size) and document.units in UNIT_MM:
            other = _block(entities, UNIT_MM[document.units])
            block = other if _fits(other.size) else block
        if not _fits(block.size):
            size, least, most = (f"{x:.0f} × {y:.0f}" for x, y in (block.size, SMALLEST_MM, LARGEST_MM))
            raise InputError("title-block-size", size=size, least=least, most=most)
    except InputError as error:
        error.file = file
        raise
    except OSError as error:
        raise InputError("title-block-unreadable", file=file, reason=error.strerror or "DXF") from error
    except (DXFError, ValueError, ArithmeticError, LookupError) as error:
        raise InputError("title-block-unreadable", file=file, reason="DXF") from error
    return block


def _fits(size: Size) -> bool:
    return all(low <= length <= high for low, length, high in zip(SMALLEST_MM, size, LARGEST_MM, strict=True))


def _exploded(entities: Iterable[Any], depth: int = 0) -> Iterator[Any]:
    if depth > DEEPEST_NESTING:
        raise InputError("title-block-unreadable", reason="INSERT")
    for entity in entities:
        layers = entity.doc.layers if entity.doc else ()
        layer = layers.get(entity.dxf.layer) if entity.dxf.layer in layers else None  # type: ignore[union-attr]
        if layer and (layer.is_off() or layer.is_frozen() or not layer.dxf.plot):
            continue
        if entity.dxftype() == "INSERT":
            yield from _exploded([*entity.virtual_entities(), *entity.attribs], depth + 1)
        elif entity.dxftype() not in UNSEEN and not getattr(entity, "is_invisible", False):
            yield entity


def _block(entities: Iterable[Any], mm: float) -> OwnBlock:
    parts = [part for entity in entities for part in _parts(entity, mm)]
    if not (lines := [point for part in parts if not isinstance(part, Text) for point in part.points]):
        return OwnBlock((), (0.0, 0.0))
    box = Box.around([*lines, *(part.at for part in parts if isinstance(part, Text))])
    return OwnBlock(tuple(part.moved((-box.left, -box.bottom)) for part in parts), (box.width, box.height))


def _parts(entity: Any, mm: float) -> Iterator[Part]:
    def flattened(curve: Any) -> Points:
        # A curve far larger than any sheet would otherwise take for ever.
        chord = max(CHORD_MM / mm, curve.bbox().size.magnitude / 10_000) if len(curve) else 1.0
        return tuple((point.x * mm, point.y * mm) for point in curve.flattening(chord))

    kind = entity.dxftype()
    if kind in ("TEXT", "ATTRIB", "ATTDEF"):
        yield from _text(entity, mm)
    elif kind == "MTEXT":
        yield from _paragraphs(entity, mm)
    elif kind in CURVES and not (kind == "POLYLINE" and (entity.is_polygon_mesh or entity.is_poly_face_mesh)):
        if len(points := flattened(curves.make_path(entity))) > 1:
            yield Line("frame" if _weight(entity) >= HEAVY else "table", points)
    elif kind in ("HATCH", "SOLID"):
        rings = map(flattened, curves.from_hatch(entity) if kind == "HATCH" else [curves.make_path(entity)])
        area = shapely.Polygon()
        for ring in rings:
            area ^= shapely.Polygon(ring).buffer(0) if len(ring) > 3 else shapely.Polygon()
        for piece in shapely.get_parts(area) if area.area else ():
            outer, *holes = (tuple(ring.coords[:-1]) for ring in shapely.get_rings(piece))
            yield Area("symbol" if kind == "SOLID" or entity.dxf.solid_fill else "table", outer, tuple(holes))
    else:
        raise InputError("title-block-entity", kind=kind)


def _weight(entity: Any) -> int:
    if entity.dxf.lineweight < 0 and entity.doc and entity.dxf.layer in entity.doc.layers:
        return int(entity.doc.layers.get(entity.dxf.layer).dxf.lineweight)
    return int(entity.dxf.lineweight)


def _text(entity: Any, mm: float) -> Iterator[Text]:
    """An attribute whose tag names a field stands for that field."""
    dxf = entity.dxf
    tag = f"{{{dxf.tag}}}" if entity.dxftype() != "TEXT" else ""
    text, height = tag if FIELD.fullmatch(tag) else plain(entity.plain_text()), dxf.height * mm
    _, first, second = entity.get_placement()
    anchor = entity.ocs().to_wcs(first if second is None else first.lerp(second))  # fitted text has two ends
    rise = 0.0 if dxf.halign == 4 else {2: 0.0, 3: -0.5}.get(dxf.valign, 0.5)  # to the middle of its capitals
    if text.strip():
        at = step((anchor.x * mm, anchor.y * mm), dxf.rotation, 0, rise * height)
        yield Text("text", text, at, height, dxf.rotation, ALIGNS[dxf.halign if dxf.halign < 3 else 1])


def _paragraphs(entity: Any, mm: float) -> Iterator[Text]:
    dxf, angle = entity.dxf, entity.get_rotation()
    height, width = dxf.char_height * mm, dxf.get("width", 0) * mm
    lines = entity.plain_text(split=True)
    lines = [
        part
        for line in lines
        for part in (wrapped(line, height, width) if width and not FIELD.search(line) else [plain(line)])
    ]
    row, column = divmod(dxf.attachment_point - 1, 3)
    pitch = LINE_PITCH * height * dxf.line_spacing_factor
    top = row / 2 * (height + pitch * (len(lines) - 1)) - height / 2
    anchor: Point = dxf.insert.x * mm, dxf.insert.y * mm
    for index, line in enumerate(lines):
        if line.strip():
            yield Text("text", line, step(anchor, angle, 0, top - index * pitch), height, angle, ALIGNS[column])
