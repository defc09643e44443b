"""The `lattice` field of a panel in results.json."""

import math
from typing import Any

from fiada.core.model.geometry import Frame, Segment
from fiada.core.model.lattice import LatticePanel


def lattice_json(lattice: LatticePanel, frame: Frame) -> dict[str, Any]:
    def line(segment: Segment) -> dict[str, Any]:
        return {"start": frame.to_world(segment.start), "end": frame.to_world(segment.end)}

    def fields(item: object, names: str) -> dict[str, Any]:
        return {name: getattr(item, name) for name in names.split()}

    return fields(lattice, "name filler filler_material filler_height_m filler_count topping_m") | {
        **fields(lattice, "spacing_m base_m web_m prop_spacing_m concrete_m3 truss_kg"),
        "angle_deg": round(math.degrees(lattice.angle_rad + frame.angle_rad), 6) % 180,
        "joists": [
            fields(joist, "mark length_m truss added_mm steel_m camber_mm") | line(joist) for joist in lattice.joists
        ],
        "props": [line(prop) for prop in lattice.props],
        "ribs": [line(rib) | {"width_m": lattice.rib_width_m} for rib in lattice.ribs],
        "strips": [line(strip) | {"width_m": lattice.strip_width_m} for strip in lattice.strips],
    }
