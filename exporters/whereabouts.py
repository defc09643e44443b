"""Where each member of a design is, by its id."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from shapely import Polygon

from fiada.core.model.design import StoreyDesign
from fiada.core.model.geometry import Segment
from fiada.core.shapes import band

Kind = Literal["panel", "partition", "wall", "opening", "beam", "column", "burden"]

LOW_STOREY_M = 1.0  # the height given to a storey that has no walls


@dataclass(frozen=True)
class Spot:
    id: str
    kind: Kind
    sources: tuple[str, ...]
    outline: Polygon  # in the plan's frame
    axis: Segment | None = None


def spots(design: StoreyDesign) -> Iterator[Spot]:
    """In the order in which a plan draws them."""
    storey = design.storey
    for slab in design.panels:
        yield Spot(slab.panel.id, "panel", slab.panel.sources, slab.panel.outline)
    for burden in storey.burdens:
        yield Spot(burden.id, "burden", burden.sources, burden.outline)
    walls = sorted((built.wall for built in design.walls), key=lambda wall: wall.role == "bearing")
    for wall in walls:
        kind: Kind = "wall" if wall.role == "bearing" else "partition"
        yield Spot(wall.id, kind, wall.sources, band(wall, wall.thickness_m, wall.thickness_m / 2), wall)
    for wall in walls:
        for opening in wall.openings:
            axis = Segment(start=wall.point_at(opening.offset_m), end=wall.point_at(opening.end_m))
            yield Spot(opening.id, "opening", opening.sources, band(axis, wall.thickness_m), axis)
    for beam in storey.beams:
        yield Spot(beam.id, "beam", beam.sources, band(beam, beam.width_m), beam)
    for column in storey.columns:
        yield Spot(column.id, "column", column.sources, column.outline)


def top_m(design: StoreyDesign) -> float:
    """The level of a storey's slab, or of its highest wall."""
    levels = [slab.panel.level_m for slab in design.panels]
    levels += [built.wall.base_m + built.wall.height_m for built in design.walls]
    return max(levels, default=design.storey.base_m + LOW_STOREY_M)
