"""Where a design has movement joints, which a mason cannot tell from the blocks alone."""

from typing import cast

from fiada.core.model.design import Design, WallDesign
from fiada.core.model.plan import JOINT_M


def sliding_walls(design: Design) -> frozenset[str]:
    """Ids of the walls on which a roof slab slides."""
    lists = [cast(list[str], f.values["walls"]) for f in design.findings if f.code == "roof-slab-slides"]
    return frozenset(wall for walls in lists for wall in walls)


def control_joints(design: Design, laid: WallDesign) -> tuple[float, ...]:
    """Offsets of the head joints that were left open for the control joints asked of a wall."""
    asked = [joint.offset_m for joint in design.settings.modulation.control_joints if joint.wall == laid.wall.id]
    heads = [round(block.offset_m - JOINT_M / 2, 3) for block in laid.blocks if asked]
    return tuple(min(heads, key=lambda head: abs(head - offset), default=offset) for offset in asked)
