"""Where a design has control joints, which a mason cannot tell from the blocks alone."""

from fiada.core.model.design import Design, WallDesign
from fiada.core.model.plan import JOINT_M


def control_joints(design: Design, laid: WallDesign) -> tuple[float, ...]:
    """Offsets of the head joints that were left open for the control joints asked of a wall."""
    asked = [joint.offset_m for joint in design.settings.modulation.control_joints if joint.wall == laid.wall.id]
    heads = [round(block.offset_m - JOINT_M / 2, 3) for block in laid.blocks if asked]
    return tuple(min(heads, key=lambda head: abs(head - offset), default=offset) for offset in asked)
