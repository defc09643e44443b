"""The moves of `snap` mode, for results.json."""

from fiada.core.model.design import Design
from fiada.core.model.geometry import Frame, Segment


def _line(line: Segment, frame: Frame) -> list[list[float]]:
    return [[round(value, 4) for value in frame.to_world(point)] for point in (line.start, line.end)]


def moves_fields(design: Design) -> list[dict[str, object]]:
    return [
        {
            "storey": move.storey,
            "element": move.element,
            "sources": list(move.sources),
            "drawn": _line(move.drawn, design.frame),
            "built": _line(move.built, design.frame),
            "distance_m": round(move.distance_m, 4),
        }
        for move in design.moves
    ]
