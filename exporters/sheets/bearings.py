"""Details cut across a wall: each way in which a slab bears on its bond beam, a grouted cell, and a sill beam."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

import shapely

from fiada.core.model.design import Design
from fiada.core.model.geometry import Point, Segment
from fiada.core.model.plan import JOINT_M
from fiada.exporters.sheets.bearing_places import Kind, Place, typical_places
from fiada.exporters.sheets.blocks import SHELL_M
from fiada.exporters.sheets.cut import Cut, CutBar, CutWall
from fiada.exporters.sheets.cut_view import draw_bars, draw_cut, edge_strip
from fiada.exporters.sheets.drawing import Drawing, caption, level_mark, mark_failed
from fiada.exporters.sheets.face import slab_top
from fiada.exporters.sheets.paper.callouts import callouts
from fiada.exporters.sheets.paper.dimensions import chain, dimension, distinct
from fiada.exporters.sheets.paper.lettering import NORMAL
from fiada.exporters.sheets.paper.shapes import Box, between
from fiada.exporters.sheets.paper.view import View
from fiada.exporters.sheets.slab_outline import panel_name
from fiada.exporters.sheets.steel import bar_name
from fiada.exporters.sheets.words import Words, short

SCALE = 10
BESIDE_M = 0.42  # of slab shown on each side of a wall's axis
BELOW_M, ABOVE_M = 0.46, 0.30  # of wall shown under and over a slab
JAMB_M = 0.05  # shown over a sill


def bearing_details(design: Design, words: Words) -> list[Drawing]:
    return [_drawing(design, kind, place, words) for kind, place in typical_places(design)]


def _drawing(design: Design, kind: Kind, place: Place, words: Words) -> Drawing:
    wall, view, middle = place.laid.wall, View(SCALE), 2 * BESIDE_M
    start, end = (wall.point_at(place.offset_m, way * place.side * middle) for way in (-1, 1))
    cuts = [Cut(Segment(start=start, end=end), storey) for storey in design.storeys[place.storey : place.storey + 2]]
    own = next(cut for cut in cuts[0].walls if cut.laid is place.laid)
    slabs = cuts[0].carried(own) if kind.name != "sill" else []
    rim_m = slab_top(wall, cuts[0].storey) if kind.name == "beside_void" else None  # the slab's concrete on the wall
    top_m = max([place.level_m, *(slab.top for slab in slabs), wall.base_m + (rim_m or 0)])
    stacked = [
        other.box
        for cut in cuts
        for other in cut.walls
        if other.box.left < own.box.right and other.box.right > own.box.left
    ]
    half = BESIDE_M if slabs else max(max(middle - box.left, box.right - middle) for box in stacked) + JOINT_M
    above_m = JAMB_M if kind.name == "sill" else ABOVE_M
    window = Box(middle - half, place.level_m - BELOW_M, middle + half, top_m + above_m)
    bars = [bar for cut in cuts for bar in cut.bars(window)]
    for cut in cuts:
        draw_cut(view, cut, window)
    draw_bars(view, bars)
    body, panels = view.box, [(panel, box) for panel, box in cuts[0].panels if box in slabs]
    rims = [own.box._replace(bottom=own.box.top, top=top_m)] if rim_m else []
    _dimension(view, cuts[0], own, [*slabs, *rims], window, words)
    level_mark(view, (view.box.right + 1, view.mm(top_m)), words.level(top_m))
    names = [*_names(cuts[0], own, window, words)]
    names += [((rim.left + SHELL_M, rim.centre[1]), words("detail.rim")) for rim in rims]
    named = {text: at for at, text in (*reversed(names), *_bar_names(bars, words))}
    callouts(view, [(view.at(at), text) for text, at in named.items()])
    for panel, box in panels:
        x, y = view.at((middle + (0.6 if box.right > own.box.right else -0.6) * BESIDE_M, box.top))
        places = [(x, y + rise) for rise in (3, 7, 11)]
        view.label([panel_name(panel, words)], places, NORMAL, layer="panel_text")
    view.part_lines_at_text({"bar_range"})
    shown = [wall.id, *(panel.panel.id for panel, _ in panels)]
    view.shows(shown, body)
    for id in (id for id in shown if id in design.failed):
        mark_failed(view, short(id), [(body.centre[0], view.box.top + 3)], words)
    where = words("detail.cut_at", scale=SCALE, wall=wall.id, offset=words.cm(round(place.offset_m, 2)))
    title = words(f"detail.{kind.name}")
    lines = [where]
    if kind.slabs and any(panel.lattice for storey in design.storeys for panel in storey.panels):
        lines.insert(0, "; ".join(words(f"detail.{slab}") for slab in kind.slabs).capitalize())
    caption(view, words("detail.under_roof", title=title) if kind.sliding else title, lines)
    return Drawing([view])


def _dimension(view: View, cut: Cut, wall: CutWall, slabs: Sequence[Box], window: Box, words: Words) -> None:
    box = wall.box
    dimension(view, (box.left, window.bottom), (box.right, window.bottom), -5, words.language)
    troughs = [wall.between(b.z_m, b.height_m) for b in wall.blocks if b.kind in ("channel", "j")]
    right = [slab for slab in slabs if slab.right >= box.right]
    levels = [z for part in (*troughs, *right) for z in (part.bottom, part.top)] + [box.top] * bool(slabs)
    edge = min(window.right, max(part.right for part in (box, *right)))
    chain(view, [(edge, z) for z in distinct(z for z in levels if window.bottom < z < window.top)], -6, words.language)
    for panel, slab in cut.panels:
        for base in cut.precast(panel, slab)[0] if slab in right else ():
            if base.left < box.right - JOINT_M and base.right > window.right:
                dimension(view, (base.left, base.top), (box.right, base.top), view.mm(slab.height) + 4, words.language)


def _names(cut: Cut, wall: CutWall, window: Box, words: Words) -> Iterator[tuple[Point, str]]:
    shell = wall.box.left + SHELL_M / 2
    blocks = [block for block in wall.blocks if window.holds(wall.between(block.z_m, block.height_m).centre)]
    for block in blocks:
        at = shell, max(wall.between(block.z_m, block.height_m).bottom, window.bottom) + 2 * SHELL_M
        yield at, words("detail.channel" if block.kind in ("channel", "j") else "detail.block", unit=block.unit)
    named = set()
    for fill in wall.fills:
        box = wall.between(fill.z_m, fill.height_m)
        low, high = max(box.bottom, window.bottom), min(box.top, window.top)
        key = "make_up" if fill.kind == "make_up" else "concrete" if fill.concrete else "grout"
        if high - low > SHELL_M / 2 and key not in named:
            named.add(key)
            yield (box.left + 1.5 * SHELL_M, (low + high) / 2 - 0.01 * (key == "grout")), words(f"detail.{key}")
    slabs = cut.carried(wall)
    if wall.laid.sliding_top and slabs and wall.box.top < window.top:
        yield (wall.box.left + 1.5 * SHELL_M, wall.box.top), words("detail.sliding")
        if not (strip := edge_strip(wall)).is_empty:
            yield (strip.coords[0][0], strip.bounds[3] - SHELL_M / 2), words("detail.strip")
    for panel, box in cut.panels:
        bases, fillers = cut.precast(panel, box)
        for key, area in (("joist", shapely.union_all([shapely.box(*base) for base in bases])), ("filler", fillers)):
            if box in slabs and (shown := area & shapely.box(*window)).area:
                point = min(shapely.get_parts(shown), key=lambda part: part.bounds).representative_point()
                yield (point.x, point.y), words(f"detail.{key}")


def _bar_names(bars: Sequence[CutBar], words: Words) -> Iterator[tuple[Point, str]]:
    """Each mark once, at its leftmost bar."""
    targets: dict[str, list[Point]] = defaultdict(list)
    dots = [cut.points[0] for cut in bars if len(cut.points) == 1]
    for cut in bars:
        legs = sorted(pairwise(cut.points), key=lambda leg: -round(shapely.LineString(leg).length, 3))
        if cut.bar.role == "vertical":  # not at its bend, which would belie the name
            legs.sort(key=lambda leg: abs(leg[0][0] - leg[1][0]) > abs(leg[0][1] - leg[1][1]))
        places = [between(min(leg), max(leg), share) for leg in legs[:1] for share in (0.3, 0.45, 0.6, 0.15)]
        at = min(places or cut.points, key=lambda at: any(math.dist(at, dot) < SHELL_M for dot in dots))
        role = "detail.bend" if cut.bar.role == "vertical" and not legs else f"bar.{cut.bar.role}"
        targets[f"{bar_name(cut.bar, words)} ({words(role)})"].append(at)
    return ((min(points), text) for text, points in targets.items())
