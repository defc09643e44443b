"""Mortar, from the blocks laid."""

from fiada.core.model.plan import JOINT_M
from fiada.core.model.walls import WallDesign
from fiada.core.modulation.catalogue import family_for
from fiada.core.modulation.rules import rules_of
from fiada.core.settings import Settings


def mortar_m3(built: WallDesign, settings: Settings) -> float:
    """In the finished joints, with no waste: each block has a bed under its shells and webs, and two head beads."""
    if not built.blocks:
        return 0.0
    width_m, shells_m = built.wall.thickness_m, 2 * family_for(built.wall, rules_of(settings)).shell_mm / 1000
    area_m2 = 0.0
    for block in built.blocks:
        hollow_m = sum(length_m for _, length_m in block.cells)
        area_m2 += block.length_m * width_m - hollow_m * (width_m - shells_m) + block.height_m * shells_m
    return area_m2 * JOINT_M
