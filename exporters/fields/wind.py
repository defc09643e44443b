"""The bracing, in results.json."""

import math
from dataclasses import asdict
from typing import Any

from fiada.core.model.geometry import Frame
from fiada.core.model.wind import Bracing


def bracing_json(bracing: Bracing | None, frame: Frame) -> dict[str, Any] | None:
    """`x_axis` is the direction, in the world, of the axis that the rest calls x."""
    if bracing is None:
        return None
    return {"x_axis": (math.cos(frame.angle_rad), math.sin(frame.angle_rad)), **asdict(bracing)}
