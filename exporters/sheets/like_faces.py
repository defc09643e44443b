"""Groups the walls that share one elevation."""

from collections import defaultdict
from collections.abc import Iterable

from fiada.exporters.sheets.blocks import Piece
from fiada.exporters.sheets.face import Face, NamedFace

ROUNDING_M = 0.0015  # copies in the architect's model may round to the next millimetre


def like_faces(walls: Iterable[NamedFace]) -> list[list[NamedFace]]:
    groups: list[list[NamedFace]] = []
    known: dict[Face, list[NamedFace]] = {}
    by_counts: dict[tuple[int, ...], list[list[NamedFace]]] = defaultdict(list)
    for named in walls:
        face = named.face
        if (group := known.get(face)) is None:
            rivals = by_counts[len(face.blocks), len(face.fills), len(face.steel)]
            group = next((rival for rival in rivals if _alike(rival[0].face, face)), [])
            if not group:
                rivals.append(group)
                groups.append(group)
            known[face] = group
        group.append(named)
    return groups


def _alike(a: object, b: object) -> bool:
    """Places may differ by rounding. Units and bar marks may not, since they are counted."""
    if isinstance(a, float) and isinstance(b, float):
        return abs(a - b) < ROUNDING_M
    if isinstance(a, tuple) and isinstance(b, tuple) and not isinstance(a, Piece):
        return len(a) == len(b) and all(map(_alike, a, b))
    return a == b
