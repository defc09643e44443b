"""Electrical boxes and conduits in a wall, and what they get in the way of."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from fiada.core.errors import InputError
from fiada.core.model.evidence import Finding
from fiada.core.model.masonry import Box, Fill
from fiada.core.model.plan import Plan, Wall
from fiada.core.modulation.measures import JOINT_MM, Span, mm, overlap
from fiada.core.modulation.rules import Rules

CHASE_FROM_MM = 200  # a conduit that goes further along the wall leaves its cell, and so cuts through webs


def _along(shape: Box | Fill) -> Span:
    return mm(shape.offset_m), mm(shape.offset_m + shape.length_m)


def _up(shape: Box | Fill) -> Span:
    return mm(shape.z_m), mm(shape.z_m + shape.height_m)


def is_chase(box: Box) -> bool:
    return box.kind == "conduit" and mm(box.length_m) > CHASE_FROM_MM


def holds_box(wall: Wall, passage: Span) -> bool:
    return any(not is_chase(box) and overlap(_along(box), passage) > 0 for box in wall.boxes)


def with_listed_boxes(plan: Plan, rules: Rules) -> Plan:
    """The project file's boxes join those read from the model."""
    walls = {wall.id: wall for storey in plan.storeys for wall in storey.walls}
    for listed in rules.boxes:
        wall = walls.get(listed.wall)
        if wall is None:
            raise InputError("box-wall", wall=listed.wall)
        box = Box(**{name: value for name, value in vars(listed).items() if name != "wall"})
        if _along(box)[1] > mm(wall.length_m) or box.z_m >= wall.height_at(box.offset_m):
            raise InputError("box-place", wall=wall.id, offset=box.offset_m, z=box.z_m)
        # A conduit may be given as running on into the slab.
        box = replace(box, height_m=min(box.height_m, wall.height_at(box.offset_m) - box.z_m))
        walls[wall.id] = replace(wall, boxes=(*wall.boxes, box))
    storeys = [replace(storey, walls=tuple(walls[wall.id] for wall in storey.walls)) for storey in plan.storeys]
    return replace(plan, storeys=tuple(storeys)) if rules.boxes else plan


def _meets(box: Box, along: Span, up: Span, by_mm: int = 0) -> bool:
    return overlap(_along(box), along) > by_mm and overlap(_up(box), up) > by_mm


def box_findings(wall: Wall, fills: Sequence[Fill]) -> Iterator[Finding]:
    """A conduit may rise through a channel course, in a sleeve; a box may not sit in one."""
    for box in wall.boxes:
        values = {"offset": mm(box.offset_m) / 10, "z": mm(box.z_m) / 10, "length": mm(box.length_m) / 10}
        place = (*wall.sources, *box.sources), wall.id, wall.point_at(box.offset_m + box.length_m / 2)
        poured = {fill.kind for fill in fills if _meets(box, _along(fill), _up(fill))}
        voids = [((mm(o.offset_m), mm(o.end_m)), (mm(o.sill_m), mm(o.head_m))) for o in wall.openings]
        if is_chase(box):
            yield Finding("horizontal-chase", "error", values, *place)
        elif any(_meets(box, *void, JOINT_MM) for void in voids):
            yield Finding("box-in-opening", "warning", values, *place)
        elif "cell" in poured:
            yield Finding("box-in-grouted-cell", "warning", values, *place)
        elif poured and box.kind == "box":
            yield Finding("box-in-channel", "warning", values, *place)
