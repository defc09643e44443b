"""Turns model space into a `Drawing`: blocks are expanded, and layers inherited, as a CAD program shows them."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
from ezdxf.document import Drawing as Document
from ezdxf.lldxf.encoding import decode_dxf_unicode

from fiada.core.errors import InputError
from fiada.core.model.evidence import Finding
from fiada.core.model.geometry import Floats
from fiada.importers.dxf.drawing import Drawing, Stroke, Text
from fiada.importers.dxf.shapes import chains_of

MAX_NESTING = 32
MAX_EXPANDED = 1_000_000  # entities and polyline vertices, once every block is expanded
MAX_COORDINATE = 1e12
LETTER_WIDTH = 0.8  # of a letter's height

_DASHED = re.compile(r"dash|hidden|center|phantom|dot|trace|traco|oculta|iso0?\d", re.IGNORECASE)
# Entities that may hold walls, in a form that only their own program can read.
_OPAQUE = re.compile(r"AEC_|ACAD_PROXY_ENTITY|3DSOLID|REGION|BODY|MESH|PDF|IMAGE")

Mark = Stroke | Text


def flatten(document: Document) -> tuple[Drawing, list[Finding]]:
    flattener = _Flattener(document)
    entities = list(document.modelspace())
    flattener.measure(entities, ())
    marks = [mark for entity in entities for mark in flattener.in_model_space(entity)]
    header_unit = document.header.get("$INSUNITS", 0)
    drawing = Drawing(
        strokes=tuple(mark for mark in marks if isinstance(mark, Stroke)),
        texts=tuple(mark for mark in marks if isinstance(mark, Text)),
        hidden_layers=frozenset(flattener.hidden),
        header_unit=header_unit if isinstance(header_unit, int) else 0,
    )
    findings = [
        Finding(code, "warning", {"count": len(skipped), "names": sorted(set(skipped.values()))}, tuple(skipped))
        for code, skipped in flattener.skipped.items()
    ]
    return drawing, findings


def mended(text: str) -> str:
    """Undoes a wrong code page: files that say UTF-8 and hold cp1252, or the other way round."""
    with suppress(ValueError):
        text = decode_dxf_unicode(text)
    with suppress(UnicodeError):
        return text.encode("cp1252", "surrogateescape").decode("utf-8")
    return re.sub("[\ud800-\udfff]", lambda found: bytes([ord(found[0]) & 0xFF]).decode("cp1252", "replace"), text)


class _Flattener:
    def __init__(self, document: Document) -> None:
        self.document = document
        self.spelling: dict[str, str] = {}  # layer names ignore letter case
        self.hidden: set[str] = set()
        self.dashed: set[str] = set()
        for layer in document.layers:
            name = self._layer(layer.dxf.name or "0")
            if layer.is_off() or layer.is_frozen():
                self.hidden.add(name)
            if _DASHED.search(layer.dxf.linetype):
                self.dashed.add(name)
        self.sizes: dict[str, tuple[int, int]] = {}
        self.contents: dict[str, list[Mark]] = {}
        self.skipped: dict[str, dict[str, str]] = defaultdict(dict)  # finding code: handle: what it was
        self.handle = ""

    def measure(self, entities: Iterable[Any], inside: tuple[str, ...]) -> tuple[int, int]:
        """Expanded size and depth, found without expanding, so that a file beyond the limits is refused at once."""
        size = depth = 0
        for entity in entities:
            size += len(entity) if entity.dxftype() in ("LWPOLYLINE", "POLYLINE") else 1
            if entity.dxftype() != "INSERT" or (block := self._block(entity)) is None:
                continue
            if block.name in inside or len(inside) >= MAX_NESTING:
                raise InputError("dxf-nested-too-deep", block=mended(block.name), limit=MAX_NESTING)
            if block.name not in self.sizes:
                self.sizes[block.name] = self.measure(block, (*inside, block.name))
            block_size, block_depth = self.sizes[block.name]
            size += (block_size + 1) * max(1, entity.dxf.row_count) * max(1, entity.dxf.column_count)
            depth = max(depth, block_depth + 1)
            if depth > MAX_NESTING:
                raise InputError("dxf-nested-too-deep", block=mended(block.name), limit=MAX_NESTING)
        if size > MAX_EXPANDED:
            raise InputError("dxf-expands-too-far", limit=MAX_EXPANDED)
        return size, depth

    def in_model_space(self, entity: Any) -> Iterator[Mark]:
        self.handle = str(entity.dxf.handle)
        for mark in self._marks(entity):
            if not (np.abs(mark.at if isinstance(mark, Text) else mark.points) < MAX_COORDINATE).all():
                self.skipped["dxf-entity-broken"][self.handle] = entity.dxftype()
            elif isinstance(mark, Text):
                yield replace(mark, source=self.handle)
            else:
                yield replace(mark, source=self.handle, points=mark.points[:, :2])

    def _layer(self, name: str) -> str:
        return self.spelling.get(name.casefold()) or self.spelling.setdefault(name.casefold(), mended(name))

    def _block(self, insert: Any) -> Any:
        return self.document.blocks.get(insert.dxf.name or "")

    def _marks(self, entity: Any) -> list[Mark]:
        kind = entity.dxftype()
        if _OPAQUE.match(kind):
            self.skipped["dxf-entity-opaque"][self.handle] = kind
            return []
        if not entity.dxf.is_supported("layer") or entity.dxf.invisible:
            return []
        try:
            with np.errstate(all="ignore"):
                return list(self._drawn(entity, self._layer(entity.dxf.layer)))
        except Exception:  # ezdxf checks an entity's numbers only when they are used
            self.skipped["dxf-entity-broken"][self.handle] = kind
            return []

    def _drawn(self, entity: Any, layer: str) -> Iterator[Mark]:
        if entity.dxftype() == "INSERT":
            for insert in entity.multi_insert() if entity.mcount > 1 else [entity]:
                yield from self._inserted(insert, layer)
        elif entity.dxftype() in ("TEXT", "MTEXT", "ATTRIB"):
            if words := mended(entity.plain_text()).strip():
                yield Text(words=words, at=_middle(entity, words), layer=layer)
        else:
            linetype = entity.dxf.linetype
            dashed = layer in self.dashed if linetype.upper() == "BYLAYER" else bool(_DASHED.search(linetype))
            for points, curved, filled, width in chains_of(entity):
                if len(points) > 1:
                    yield Stroke(points=points, layer=layer, curved=curved, filled=filled, dashed=dashed, width=width)

    def _inserted(self, insert: Any, layer: str) -> Iterator[Mark]:
        block = self._block(insert)
        if block is None or (block.block.is_xref and not len(block)):
            self.skipped["dxf-block-missing"][self.handle] = mended(insert.dxf.name or "")
            return
        if block.name not in self.contents:
            self.contents[block.name] = [mark for entity in block for mark in self._marks(entity)]
        matrix: Floats = np.array(list(insert.matrix44().rows()))
        name = mended(block.name)
        for mark in self.contents[block.name]:
            own = layer if mark.layer == "0" else mark.layer
            if isinstance(mark, Text):
                x, y = np.array(mark.at) @ matrix[:2, :2] + matrix[3, :2]
                yield replace(mark, layer=own, at=(float(x), float(y)))
            else:
                points = mark.points @ matrix[:3, :3] + matrix[3, :3]
                width = mark.width and mark.width * float(np.linalg.norm(matrix[0, :2]))
                yield replace(mark, layer=own, points=points, width=width, blocks=(*mark.blocks, name))
        for attribute in insert.attribs:
            yield from self._marks(attribute)


def _middle(text: Any, words: str) -> tuple[float, float]:
    """Roughly the middle of a text: one that is set from its left end may start in the next room."""
    dxf = text.dxf
    letters = max(len(line) for line in words.splitlines())
    if text.dxftype() == "MTEXT":
        side = 1 - (dxf.attachment_point - 1) % 3  # 1 from the left, 0 centred, -1 from the right
        at = dxf.insert + text.get_text_direction().normalize(side * letters * dxf.char_height * LETTER_WIDTH / 2)
        return at.x, at.y
    _, at, other = text.get_placement()
    if other is not None:
        at = at.lerp(other)
    elif dxf.halign in (0, 2):
        at += at.from_deg_angle(dxf.rotation, (1 - dxf.halign) * letters * dxf.height * LETTER_WIDTH / 2)
    at = text.ocs().to_wcs(at)
    return at.x, at.y
