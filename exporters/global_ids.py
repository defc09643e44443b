"""GlobalIds that are the same on every run."""

import base64
import hashlib
import string
import uuid
from collections.abc import Iterable

from fiada.core.model.design import Design
from fiada.exporters.whereabouts import spots

NAMESPACE = uuid.UUID("6f1c2d0e-7a54-4b1f-9c3e-f1ada0000001")
LABEL_CHARACTERS = 255
_NAMESPACE = NAMESPACE.bytes
_TO_IFC = str.maketrans(
    string.ascii_uppercase + string.ascii_lowercase + string.digits + "+/",
    string.digits + string.ascii_uppercase + string.ascii_lowercase + "_$",
)
_CLASSES = {"panel": "IfcSlab", "wall": "IfcWall", "partition": "IfcWall", "beam": "IfcBeam", "column": "IfcColumn"}


class GlobalIds:
    def __init__(self, seed: str, taken: Iterable[str] = ()) -> None:
        self._seed, self._taken = seed, set(taken)

    def new(self, kind: str, key: str) -> str:
        name = f"{self._seed}/{kind}/{key}"
        while (guid := _global_id(name)) in self._taken:
            name += "+"
        self._taken.add(guid)
        return guid


def drawn_ids(design: Design) -> dict[str, str]:
    """By member, the elements of the model that is drawn for a DXF plan. An opening's is its door, window or void."""
    ids, found = GlobalIds(label(design.name)), {}
    for built in design.storeys:
        storey = ids.new("IfcBuildingStorey", label(built.storey.name))
        for spot in spots(built):
            if spot.kind in _CLASSES:
                found[spot.id] = ids.new(_CLASSES[spot.kind], f"{storey}/{spot.id}")
        for wall in (one.wall for one in built.walls):
            for opening in wall.openings:
                if opening.kind == "void":
                    found[opening.id] = ids.new("IfcOpeningElement", f"{found[wall.id]}/{opening.id}")
                else:
                    found[opening.id] = ids.new(f"Ifc{opening.kind.capitalize()}", f"{storey}/{opening.id}")
    return found


def plain(text: str) -> str:
    """Text that a file can hold: a name read from a damaged drawing may have nulls, or halves of characters."""
    return text.encode("utf-8", "replace").decode("utf-8").replace("\0", "")


def label(text: str) -> str:
    return plain(text)[:LABEL_CHARACTERS]


def _global_id(name: str) -> str:
    """A version 5 UUID in IFC's base 64, which has its own alphabet and its padding in front. `uuid` is slow."""
    octets = bytearray(hashlib.sha1(_NAMESPACE + name.encode(), usedforsecurity=False).digest()[:16])
    octets[6], octets[8] = octets[6] & 0x0F | 0x50, octets[8] & 0x3F | 0x80
    return base64.b64encode(b"\0\0" + octets).decode()[2:].translate(_TO_IFC)
