"""Draws a cut: masonry, concrete and bars. Blocks are loose lines here, so that inserts still count real blocks."""

from collections.abc import Iterable, Sequence

import shapely
from shapely.geometry.base import BaseGeometry

from fiada.core.model.bars import Bar
from fiada.core.model.geometry import Point
from fiada.core.model.masonry import Block
from fiada.exporters.sheets import footprints
from fiada.exporters.sheets.blocks import SHELL_M, Piece
from fiada.exporters.sheets.cut import Cut, CutBar, CutWall
from fiada.exporters.sheets.lintel_runs import LintelRun, lintel_runs
from fiada.exporters.sheets.paper.shapes import Area, Box, ring
from fiada.exporters.sheets.paper.view import View

HOLLOW_UP_TO = 25  # the smallest scale at which the shells of a block can be told apart
LEAST_DOT_MM = 0.35
STRIP_M = 0.01


def draw_cut(view: View, cut: Cut, window: Box) -> None:
    frame = shapely.box(*window)
    masonry = [_draw_wall(view, wall, frame) for wall in cut.walls]
    precast = [cut.precast(panel, box) for panel, box in cut.panels]
    bases = _joined(base for boxes, _ in precast for base in boxes)
    fillers = footprints.joined([filler for _, filler in precast])
    beams, columns = (_joined(box for _, box in members) for members in (cut.beams, cut.columns))
    make_up = footprints.joined(_make_up(wall) for wall in cut.walls)
    slab = footprints.joined([cut.concrete(), make_up]) - footprints.joined([*masonry, bases, fillers, beams])
    for layer, area in (("slab", slab), ("joist", bases), ("filler", fillers), ("beam", beams), ("column", columns)):
        _draw_area(view, layer, area, frame)
    runs = {
        run.wall.id: run for run in lintel_runs(cut.storey) if run.concrete and run.axis.axis.intersects(cut.line.axis)
    }
    for wall in cut.walls:
        if run := runs.get(wall.laid.wall.id):
            lintel = shapely.box(*wall.between(run.openings[0].head_m, run.depth_m))
            view.fill("concrete_lintel", lintel & slab & frame)
        if wall.laid.sliding_top and cut.carried(wall):
            view.outline("joint", _sliding_joint(wall, run) & frame)


def _sliding_joint(wall: CutWall, lintel: LintelRun | None) -> BaseGeometry:
    if lintel and lintel.with_slab:  # it slides with the slab, on its seats
        return shapely.LineString(() if wall.hole else wall.between(lintel.openings[0].head_m, 0).corners[:2])
    if wall.hole and not wall.laid.wall.has_lintel(wall.hole):
        return shapely.LineString()
    legs = footprints.joined(_leg(wall, block) for block in wall.blocks)
    return footprints.joined([shapely.LineString(wall.box.corners[2:]) - legs, edge_strip(wall)])


def edge_strip(wall: CutWall) -> BaseGeometry:
    """The compressible strip that lets a sliding slab grow against a J block's leg, and a parapet slide over it."""
    for block in wall.blocks:
        if block.leg_m and wall.laid.sliding_top:
            left, _, right, top = _leg(wall, block).bounds
            x, face = (right + STRIP_M / 2, left) if block.leg_side == wall.left_side else (left - STRIP_M / 2, right)
            return shapely.LineString([(x, wall.box.top), (x, top), (face, top)])
    return shapely.LineString()


def _make_up(wall: CutWall) -> BaseGeometry:
    """On a gable it is a wedge, of which the plane cuts only the part under the slope."""
    boxes = [wall.between(fill.z_m, fill.height_m) for fill in wall.fills if fill.kind == "make_up"]
    if wall.laid.wall.top_profile:
        boxes = [box._replace(top=min(box.top, wall.box.top)) for box in boxes if box.bottom < wall.box.top]
    return _joined(boxes)


def _draw_area(view: View, layer: str, area: BaseGeometry, frame: BaseGeometry) -> None:
    """What runs on out of the window is left open there."""
    if frame.contains(area):
        view.outline(layer, area, filled=True)
    elif not (shown := area & frame).is_empty:
        view.fill(layer, shown)
        view.outline(layer, shapely.line_merge(area.boundary & frame))


def _draw_wall(view: View, wall: CutWall, frame: BaseGeometry) -> BaseGeometry:
    """Returns the room that its blocks take."""
    if wall.hole:
        gap = wall.between(wall.hole.sill_m, wall.hole.head_m - wall.hole.sill_m)
        view.outline("opening", shapely.box(*gap).boundary & frame)
    bearing = wall.laid.wall.role == "bearing"
    if not wall.blocks:
        _draw_area(view, "wall" if bearing else "partition", wall.solid, frame)
        return shapely.Polygon()
    taken: list[BaseGeometry] = []
    for block in wall.blocks:
        box = wall.between(block.z_m, block.height_m)
        if not frame.intersects(outside := shapely.box(*box)):
            continue
        layer = Piece.of(block, box.width).layer if bearing else "partition"
        if view.scale > HOLLOW_UP_TO or not block.cells:
            shells = footprints.joined([outside, _leg(wall, block)]) if block.leg_m else outside
        else:
            shells = shell_of(box, trough=block.kind in ("channel", "j") and not _poured_through(wall, block))
            shells = footprints.joined([shells, _leg(wall, block)])
            if block.kind not in ("channel", "j"):
                _draw_lines(view, "block_cell", box, frame)
        _draw_area(view, "wall" if layer == "block_whole" else layer, shells, frame)
        taken += outside, shells
    solid = footprints.joined(taken)
    for layer, concrete in (("grout", False), ("concrete_lintel", True)):
        fills = [fill for fill in wall.fills if fill.kind != "make_up" and fill.concrete == concrete]
        poured = _joined(wall.between(fill.z_m, fill.height_m) for fill in fills)
        view.fill(layer, (poured - footprints.joined(taken[1::2]) if view.scale <= HOLLOW_UP_TO else poured) & frame)
    return solid


def shell_of(box: Box, *, trough: bool) -> BaseGeometry:
    """The two faces of a block that is cut across, and the bottom of a channel."""
    hollow = Box(box.left + SHELL_M, box.bottom + (SHELL_M if trough else -1), box.right - SHELL_M, box.top + 1)
    return shapely.box(*box) - shapely.box(*hollow)


def _poured_through(wall: CutWall, block: Block) -> bool:
    """A channel's bottom is opened over a grouted cell, and in the upper courses of a lintel."""
    under = block.z_m - 2 * SHELL_M
    return any(f.kind in ("cell", "lintel") and f.z_m < under < f.z_m + f.height_m for f in wall.fills)


def _leg(wall: CutWall, block: Block) -> BaseGeometry:
    if not block.leg_m:
        return shapely.Polygon()
    box = wall.between(block.z_m, block.height_m + block.leg_m)
    left = box.left if block.leg_side == wall.left_side else box.right - SHELL_M
    return shapely.box(left, box.bottom, left + SHELL_M, box.top)


def _draw_lines(view: View, layer: str, box: Box, frame: BaseGeometry) -> None:
    """The edges of the web behind a hollow."""
    edges = [((box.left + SHELL_M, z), (box.right - SHELL_M, z)) for z in (box.bottom, box.top)]
    view.outline(layer, shapely.MultiLineString(edges) & frame)


def _joined(boxes: Iterable[Box]) -> BaseGeometry:
    return footprints.merged(shapely.box(*box) for box in boxes)


def draw_bars(view: View, bars: Sequence[CutBar]) -> None:
    for cut in bars:
        if len(cut.points) == 1:
            bar_dot(view, cut.bar, cut.points[0])
        else:
            view.line("stirrup" if cut.bar.role == "stirrup" else "bar", *map(view.at, cut.points))


def bar_dot(view: View, bar: Bar, at_m: Point) -> None:
    radius = max(LEAST_DOT_MM, bar.diameter_mm / 2 / view.scale)
    view.add(Area("bar", ring(view.at(at_m), radius)))
