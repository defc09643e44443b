"""The slab over a storey: what is drawn of it, what has to be assumed, and which bays rest on the ground instead."""

from collections.abc import Sequence
from dataclasses import dataclass

from shapely import Geometry, Polygon

from fiada.core.model.building import Building
from fiada.core.model.plan import Beam, Column, Panel
from fiada.core.plan.bays import Bay, Support, find_bays
from fiada.core.plan.floors import LEAST_STOREY_M, Floor
from fiada.core.plan.notes import Notes
from fiada.core.plan.runs import LEAST_ROOM_M2, Run, enclosed_rooms, enclosure
from fiada.core.shapes import (
    band,
    centre,
    common,
    filled,
    grown,
    less,
    polygons,
    share_in,
    tidy,
    union,
    without_cracks,
    without_slivers,
)

WIDEST_WALL_M = 0.4
LONGEST_OVERHANG_M = 3.5  # a slab that lies further from every support can only be on the ground
VOID_SHARE = 0.45  # of a room that lies in a hole or a notch of a slab


@dataclass(frozen=True)
class Deck:
    """The floor over a storey, and what is known of its surroundings."""

    floor: Floor
    base_m: float  # of the storey under it
    upper_runs: Sequence[Run]
    at_ground: bool  # the storey under it is a basement


def slab_outline(deck: Deck, runs: Sequence[Run], beams: Sequence[Beam], building: Building) -> Geometry:
    """The drawn slabs, and those assumed over rooms that have none. The drafter's `beams` close a room as walls do."""
    reaching = [run for run in runs if run.reaches]
    drawn = union(slab.outline for slab in deck.floor.slabs)
    posts = [c.outline for c in building.columns if c.bottom_m < deck.base_m + 1 < deck.floor.level_m - 1 < c.top_m]
    spans = [band(beam, beam.width_m, beam.width_m / 2) for beam in beams]
    bare = union(_bare_rooms(deck, enclosed_rooms(reaching, [*posts, *spans]), drawn, building))
    sides = union([_plan_of(reaching), *(grown(span, 0.02) for span in spans)])
    assumed = union([bare, common(grown(bare, WIDEST_WALL_M), sides)])
    # A cupboard too small to count as a room is roofed with the rest.
    assumed = union([assumed, *(gap for gap in polygons(less(filled(assumed), assumed)) if gap.area < LEAST_ROOM_M2)])
    slab = union([drawn, without_slivers(assumed, WIDEST_WALL_M + 0.1)])
    # Slabs drawn room by room stop at the faces of the walls under and over them.
    return union([slab, common(without_cracks(slab, 2 * WIDEST_WALL_M), _plan_of([*reaching, *deck.upper_runs]))])


def _plan_of(runs: Sequence[Run]) -> Geometry:
    return union(band(run, run.finished_m + 0.04, run.finished_m / 2) for run in runs)


def _bare_rooms(deck: Deck, rooms: Sequence[Polygon], drawn: Geometry, building: Building) -> list[Polygon]:
    level = deck.floor.level_m
    rooms = [room for room in rooms if share_in(room, drawn) < 0.1]
    if not rooms:
        return []
    stairs = union(s.outline for s in building.stairs if s.bottom_m < level - 0.3 and s.top_m > deck.base_m + 1.0)
    roofs = union(roof.outline for roof in building.roofs if roof.top_m > deck.base_m + LEAST_STOREY_M)
    upstairs = enclosure(deck.upper_runs)
    hulls = [slab.outline.convex_hull for slab in deck.floor.slabs]
    return [
        less(room, stairs.convex_hull if share_in(stairs, room) > 0.8 else stairs)
        for room in rooms
        if not any(share_in(room, hull) > VOID_SHARE for hull in hulls)
        and (deck.floor.ceiling or share_in(room, upstairs) > 0.5 or share_in(room, roofs) < 0.5)
    ]


def find_panels(
    deck: Deck,
    slab: Geometry,
    runs: Sequence[Run],
    supports: Sequence[Support],
    columns: Sequence[Column],
    notes: Notes,
) -> tuple[list[Panel], Geometry]:
    """The panels, and the parts of the floor that lie on the ground."""
    held = union([*(band(line, 0.01) for line, _ in supports), *(column.outline for column in columns)])
    indoors = enclosure(run for run in runs if run.reaches)
    posts = grown(union(column.outline for column in columns), 0.05)
    panels, ground = [], []
    for bay in find_bays(slab, supports):
        if share_in(bay.outline, posts) > 0.8:  # the head of a column, in the corner of a void
            continue
        if not bay.enclosed and deck.at_ground:
            ground.append(bay.outline)
            sources = _panel(bay.outline, deck.floor).sources
            notes.add("slab-beside-basement", "warning", sources, at=centre(bay.outline), level_m=deck.floor.level_m)
            inner = polygons(without_slivers(common(bay.outline, grown(indoors, 0.3)), 0.7))
            panels += [_panel(outline, deck.floor) for outline in inner]
        elif not bay.enclosed and _is_out_of_reach(bay, held, indoors):
            ground.append(bay.outline)
            sources = _panel(bay.outline, deck.floor).sources
            notes.add("slab-out-of-reach", "warning", sources, at=centre(bay.outline), level_m=deck.floor.level_m)
        else:
            panels.append(_panel(bay.outline, deck.floor))
    return panels, union(ground)


def _is_out_of_reach(bay: Bay, held: Geometry, indoors: Geometry) -> bool:
    if held.is_empty or bay.outline.distance(held) > 0.01:
        return True
    far = less(bay.outline, held.buffer(LONGEST_OVERHANG_M))
    return bool(far.area > 0.1 * bay.outline.area and share_in(bay.outline, indoors) < 0.5)


def _panel(outline: Polygon, floor: Floor) -> Panel:
    shares = [
        (round(share_in(outline, slab.outline), 3), slab) for slab in floor.slabs if slab.outline.intersects(outline)
    ]
    slabs = [
        slab
        for share, slab in sorted(shares, key=lambda pair: -pair[0])
        if share > 0.1 or share_in(slab.outline, outline) > 0.5
    ]
    if not slabs or sum(share for share, _ in shares) < 0.25:
        return Panel(id="", outline=outline, level_m=floor.level_m)
    return Panel(
        id="",
        sources=tuple(dict.fromkeys(source for slab in slabs for source in slab.sources)),
        outline=outline,
        level_m=slabs[0].top_m,
        drawn_thickness_m=tidy(slabs[0].top_m - slabs[0].bottom_m),
    )
