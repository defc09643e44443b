"""A panel's figures by the classical tables, for results.json."""

from dataclasses import asdict
from typing import Any

from fiada.core.model.classical import Classical
from fiada.core.model.geometry import Frame


def classical_json(tables: Classical, frame: Frame) -> dict[str, Any]:
    edges = [
        asdict(edge) | {"start": frame.to_world(edge.start), "end": frame.to_world(edge.end)} for edge in tables.edges
    ]
    return asdict(tables) | {"edges": edges}
