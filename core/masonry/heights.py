"""Fits the walls under the slabs as designed. Floor levels stay put, so a thicker slab means a lower wall."""

from collections.abc import Sequence
from dataclasses import replace

from fiada.core.model.design import PanelDesign
from fiada.core.model.plan import Storey, Wall
from fiada.core.shapes import common

REACH_M = 0.02
SAME_LEVEL_M = 0.06
ASSUMED_SLAB_M = 0.10


def floor_over(wall: Wall, panels: Sequence[PanelDesign]) -> tuple[float, float]:
    """The level of the floor that a wall reaches, and the depth of concrete from there down to the wall."""
    middle = wall.axis.buffer(REACH_M, cap_style="flat")
    touched = (p for p in panels if p.panel.outline.intersects(middle))
    carried = [p for p in touched if common(p.panel.outline, middle).area > REACH_M**2]
    top = wall.base_m + wall.height_m
    # Beside a void a wall carries nothing, yet rises to the same floor.
    near = carried or [p for p in panels if abs(p.panel.level_m - p.thickness_m - top) < 0.3]
    if not near:
        return top + ASSUMED_SLAB_M, ASSUMED_SLAB_M
    level = max(p.panel.level_m for p in near)
    soffits = [p.panel.level_m - p.thickness_m for p in near if level - p.panel.level_m <= SAME_LEVEL_M]
    return level, level - (min(soffits) if carried else max(soffits))


def fitted(storey: Storey, panels: Sequence[PanelDesign]) -> Storey:
    walls = tuple(_fitted(wall, panels) for wall in storey.walls)
    return replace(storey, walls=walls, panels=tuple(designed.panel for designed in panels))


def _fitted(wall: Wall, panels: Sequence[PanelDesign]) -> Wall:
    if wall.top != "slab" or wall.top_profile:
        return wall
    level, depth = floor_over(wall, panels)
    height = round(level - depth - wall.base_m, 4)
    if height <= 0:
        return wall
    lowered = replace(wall, height_m=height)
    # An opening that once reached the slab always does, so that this settles.
    openings = (
        opening
        if wall.has_lintel(opening) and lowered.has_lintel(opening)
        else replace(opening, sill_m=min(opening.sill_m, height), head_m=height)
        for opening in wall.openings
    )
    return replace(lowered, openings=tuple(openings))
