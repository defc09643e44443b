"""Draws the sample house as a Brazilian drafter would, into house.dxf: `python samples/house_dxf.py`."""

import math
from itertools import pairwise
from pathlib import Path

import ezdxf
import shapely
from ezdxf.document import Drawing
from ezdxf.enums import TextEntityAlignment
from ezdxf.layouts import Modelspace
from ezdxf.math import Vec2
from home import Floor, Opening, Wall
from house import HOUSE

LAYERS = {"ARQ-PAREDES": 3, "ARQ-PORTAS": 1, "ARQ-JANELAS": 4, "ARQ-PROJEÇÃO": 8, "ARQ-TEXTO": 7, "ARQ-COTAS": 2}
LEAF = 0.04  # the thickness of a door leaf, as a share of its width


def draw(floor: Floor) -> Drawing:
    document = ezdxf.new("R2010", units=ezdxf.units.M)
    document.linetypes.add("TRACEJADA", [0.15, 0.1, -0.05])
    for name, colour in LAYERS.items():
        document.layers.add(name, color=colour, linetype="TRACEJADA" if "PROJ" in name else "Continuous")
    door = document.blocks.new("PORTA")  # one metre wide, hinged at the origin, shut along +x
    door.add_lwpolyline([(0, 0), (LEAF, 0), (LEAF, 1), (0, 1)], close=True)
    door.add_arc((0, 0), 1, 0, 90)
    space = document.modelspace()
    for ring in shapely.get_rings(shapely.get_parts(masonry(floor.walls))):
        for start, end in pairwise(ring.coords):
            space.add_line(start, end, {"layer": "ARQ-PAREDES"})
    for wall in floor.walls:
        for opening in wall.openings:
            _draw_opening(space, wall, opening)
    for room in floor.rooms:
        x0, y0, x1, y1 = room.bounds
        _write(space, room.name.upper(), Vec2((x0 + x1) / 2, (y0 + y1) / 2), 0.09)
    _dimension(space, floor)
    return document


def masonry(walls: tuple[Wall, ...]) -> shapely.Geometry:
    """The walls as the plan cuts them: one outline, broken at every opening."""
    solid = shapely.union_all([_band(wall, 0, math.dist(wall.start, wall.end), "square") for wall in walls])
    holes = [
        _band(wall, opening.offset_m, opening.offset_m + opening.width_m, "flat")
        for wall in walls
        for opening in wall.openings
    ]
    return shapely.difference(solid, shapely.union_all(holes), grid_size=1e-6).simplify(1e-6)


def point_on(wall: Wall, offset_m: float, left_m: float = 0.0) -> Vec2:
    along = (Vec2(wall.end) - Vec2(wall.start)).normalize()
    return Vec2(wall.start) + along * offset_m + along.orthogonal() * left_m


def _band(wall: Wall, start_m: float, end_m: float, cap: str) -> shapely.Polygon:
    axis = shapely.LineString([tuple(point_on(wall, start_m)), tuple(point_on(wall, end_m))])
    return axis.buffer(wall.thickness_m / 2, cap_style=cap)


def _draw_opening(space: Modelspace, wall: Wall, opening: Opening) -> None:
    near, far, half = opening.offset_m, opening.offset_m + opening.width_m, wall.thickness_m / 2
    angle = (Vec2(wall.end) - Vec2(wall.start)).angle_deg
    size = f"{opening.width_m * 100:.0f}x{(opening.head_m - opening.sill_m) * 100:.0f}"
    if opening.kind == "door":
        placing = {"layer": "ARQ-PORTAS", "rotation": angle, "xscale": opening.width_m, "yscale": opening.width_m}
        space.add_blockref("PORTA", point_on(wall, near, half), placing)
    elif opening.kind == "window":
        size += f"/{opening.sill_m * 100:.0f}"
        for left in (-half, -0.015, 0.015, half):
            space.add_line(point_on(wall, near, left), point_on(wall, far, left), {"layer": "ARQ-JANELAS"})
    else:
        size = f"VÃO {size}"
        for left in (-half, half):
            space.add_line(point_on(wall, near, left), point_on(wall, far, left), {"layer": "ARQ-PROJEÇÃO"})
    _write(space, size, point_on(wall, (near + far) / 2, -half - 0.12), 0.08, angle)


def _write(space: Modelspace, words: str, at: Vec2, height_m: float, angle: float = 0) -> None:
    text = space.add_text(words, height=height_m, rotation=angle, dxfattribs={"layer": "ARQ-TEXTO"})
    text.set_placement(at, align=TextEntityAlignment.MIDDLE_CENTER)


def _dimension(space: Modelspace, floor: Floor) -> None:
    """A chain between the axes of the walls, under the plan and to its left."""
    style = {"dimtxt": 0.12, "dimtsz": 0.05, "dimexo": 0.5, "dimexe": 0.05, "dimgap": 0.03, "dimtad": 1}
    space.doc.dimstyles.new("COTA", {**style, "dimlfac": 100, "dimdec": 0})
    for axis, angle in ((0, 0), (1, 90)):
        stops = sorted({end[axis] for wall in floor.walls for end in (wall.start, wall.end)})
        for ends in pairwise(Vec2.from_deg_angle(angle, stop) for stop in stops):
            attributes = {"layer": "ARQ-COTAS"}
            space.add_linear_dim((-1, -1), *ends, angle=angle, dimstyle="COTA", dxfattribs=attributes).render()


if __name__ == "__main__":
    ezdxf.options.write_fixed_meta_data_for_testing = True  # no date or random id, so the file stays the same
    draw(HOUSE.floors[0]).saveas(Path(__file__).with_name("house.dxf"))
