"""What the wall checks take for granted, wherever a plan makes that doubtful."""

from collections.abc import Iterator, Sequence

import shapely

from fiada.core.masonry.heights import floor_over
from fiada.core.model.design import LintelDesign, PanelDesign
from fiada.core.model.evidence import Finding
from fiada.core.model.plan import Storey
from fiada.core.standards import nbr16868

REACH_M = 0.02


def storey_caveats(storey: Storey, panels: Sequence[PanelDesign]) -> Iterator[Finding]:
    slab = shapely.union_all([panel.outline for panel in storey.panels]).buffer(REACH_M)
    for wall in storey.bearing_walls:
        if wall.top == "slab":
            bare = max(shapely.get_parts(wall.axis - slab), key=lambda part: part.length, default=None)
            # A bond beam braces sideways over about the length at which a wall is too slender.
            if bare is not None and bare.length > nbr16868.SLENDERNESS_LIMIT * wall.thickness_m:
                middle = bare.centroid.x, bare.centroid.y
                yield Finding("wall-beside-void", "warning", {"length": bare.length}, wall.sources, wall.id, middle)
    if under_roof := [wall for wall in storey.bearing_walls if wall.top == "roof"]:
        sources = tuple(source for wall in under_roof for source in wall.sources)
        yield Finding("roof-braces-walls", "warning", {"walls": [wall.id for wall in under_roof]}, sources, storey.id)
    for designed in (p for p in panels if p.camber_mm):
        yield Finding("slab-camber", "warning", {"mm": designed.camber_mm}, designed.panel.sources, designed.panel.id)
    thicker = [p for p in panels if p.panel.drawn_thickness_m and p.thickness_m > p.panel.drawn_thickness_m + 0.005]
    for designed in thicker:
        panel = designed.panel
        values = {"designed": 100 * designed.thickness_m, "drawn": 100 * (panel.drawn_thickness_m or 0)}
        yield Finding("slab-thicker-than-drawn", "warning", values, panel.sources, panel.id)


def lost_lintels(drawn: Storey, built: Storey) -> Iterator[Finding]:
    for before, wall in zip(drawn.bearing_walls, built.bearing_walls, strict=True):
        for was, opening in zip(before.openings, wall.openings, strict=True):
            if before.has_lintel(was) and not wall.has_lintel(opening):
                yield Finding("lintel-squeezed-out", "warning", {"head": opening.head_m}, opening.sources, opening.id)


def cut_lintels(storey: Storey, panels: Sequence[PanelDesign], lintels: Sequence[LintelDesign]) -> Iterator[Finding]:
    """A lintel is designed as whole and loaded on top. A beam, or a lower slab, that meets its side breaks that."""
    walls = {wall.id: wall for wall in storey.walls}
    for lintel in lintels:
        wall = walls[lintel.wall]
        opening = next(opening for opening in wall.openings if opening.id == lintel.seat.opening)
        over = shapely.LineString([wall.point_at(opening.offset_m + REACH_M), wall.point_at(opening.end_m - REACH_M)])
        head = wall.base_m + opening.head_m
        top = head + min(lintel.depth_m, wall.headroom_m(opening))
        level, _ = floor_over(wall, panels)
        cutters = [
            beam.id
            for beam in storey.beams
            if level - beam.depth_m < top - REACH_M and beam.axis.distance(over) < beam.width_m / 2
        ]
        cutters += [
            p.panel.id
            for p in panels
            if head < p.panel.level_m
            and p.panel.level_m - p.thickness_m < top - REACH_M
            and p.panel.outline.distance(over) < REACH_M / 2
        ]
        if cutters:
            yield Finding(
                "lintel-cut", "error", {"by": cutters}, opening.sources, opening.id, wall.point_at(opening.offset_m)
            )
