"""The supports, edges, steps and voids of a slab: the background of the formwork and reinforcement plans."""

from functools import lru_cache
from itertools import combinations

import shapely
from shapely import Polygon

from fiada.core.model.design import PanelDesign, StoreyDesign
from fiada.core.model.plan import Opening, Storey, Wall
from fiada.exporters.sheets import annotations, footprints
from fiada.exporters.sheets.paper.lettering import NORMAL
from fiada.exporters.sheets.paper.view import View
from fiada.exporters.sheets.plans import Part
from fiada.exporters.sheets.words import Words, short

CAVITY_M = 0.15  # a narrower gap, such as that in a double wall, is not marked as a void
LEAST_STEP_M = 0.005


def draw_slab(view: View, storey: StoreyDesign, part: Part) -> None:
    plan = storey.storey
    walls = footprints.masonry(plan)
    gaps = footprints.joined(
        footprints.strip(wall, wall.thickness_m + 2 * footprints.JOIN_M, hole.offset_m, hole.end_m)
        for wall, hole in open_to_slab(plan)
    )
    under = [wall for wall in plan.bearing_walls if wall.top == "slab"]
    if len(under) < len(plan.bearing_walls):
        every, walls = walls, footprints.merged(footprints.footprint(wall, plan) for wall in under)
        view.outline(
            "crossing", part.clip(footprints.merged([every - walls.buffer(footprints.JOIN_M, join_style="mitre")]))
        )
    view.outline("wall", part.clip(walls if gaps.is_empty else walls - gaps), filled=True)
    view.outline("opening_above", part.clip(walls & gaps))
    beams = footprints.merged(footprints.strip(beam, beam.width_m, *storey.cast_between(beam)) for beam in plan.beams)
    view.outline("beam", part.clip(beams), filled=True)
    for column in plan.columns:
        view.outline("column", part.clip(column.outline), filled=True)
    view.outline("outline", part.clip(free_edges(plan)))
    joints = shapely.union_all([panel.outline.boundary for panel in plan.panels], grid_size=footprints.JOIN_M / 10)
    view.outline(
        "hidden", part.clip(joints.difference(footprints.merged([walls, beams, free_edges(plan).buffer(0.01)])))
    )
    for edge in steps(plan):
        view.outline("step", part.clip(edge))
    for void in _voids(plan):
        a, b, c, d = void.minimum_rotated_rectangle.normalize().exterior.coords[:4]
        view.outline("hidden", part.clip(shapely.MultiLineString([(a, c), (b, d)]).intersection(void)))


def open_to_slab(storey: Storey) -> list[tuple[Wall, Opening]]:
    """The openings with no lintel: over them the slab has nothing under it but its formwork."""
    walls = [wall for wall in storey.bearing_walls if wall.top == "slab"]
    return [(wall, hole) for wall in walls for hole in wall.openings if not wall.has_lintel(hole)]


def panel_size(panel: PanelDesign, words: Words) -> str:
    return panel.lattice.name if panel.lattice else f"h={words.cm(panel.thickness_m)}"


def panel_name(panel: PanelDesign, words: Words) -> str:
    return f"{short(panel.panel.id)} {panel_size(panel, words)}"


def name_voids(view: View, storey: Storey, part: Part, words: Words) -> None:
    for void in _voids(storey):
        if (shown := part.clip(void)).area > 0:
            view.label([words("void")], annotations.inside(view, shown), NORMAL)


def steps(storey: Storey) -> list[shapely.Geometry]:
    """The edges at which panels of different levels meet."""
    pairs = [(a, b) for a, b in combinations(storey.panels, 2) if abs(a.level_m - b.level_m) >= LEAST_STEP_M]
    edges = [a.outline.boundary & b.outline.buffer(footprints.JOIN_M, join_style="mitre") for a, b in pairs]
    return [edge for edge in edges if edge.length > CAVITY_M]


def _beams(storey: Storey) -> shapely.Geometry:
    return footprints.merged(footprints.strip(beam, beam.width_m, 0, beam.length_m) for beam in storey.beams)


@lru_cache(maxsize=footprints.STOREYS_KEPT)
def free_edges(storey: Storey) -> shapely.Geometry:
    slab = footprints.merged(panel.outline for panel in storey.panels)
    return shapely.line_merge(slab.boundary - footprints.masonry(storey) - _beams(storey)) if storey.panels else slab


@lru_cache(maxsize=footprints.STOREYS_KEPT)
def _voids(storey: Storey) -> list[Polygon]:
    floor = footprints.merged([footprints.masonry(storey), _beams(storey), *(panel.outline for panel in storey.panels)])
    holes = [Polygon(ring) for piece in shapely.get_parts(floor) for ring in piece.interiors]
    return [hole for hole in holes if not hole.buffer(-CAVITY_M / 2).is_empty]
