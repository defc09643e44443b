"""Blocks, grout and bars, as placements of a few shapes."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from fiada.core.model.design import Design, StoreyDesign, WallDesign
from fiada.host.display import Batch, Layer, Mesh, Placement
from fiada.host.solids import SHELL_M, block_mesh, cube

CUBE = "cube"
SHY_M = 0.003  # of the wall's face, where it would flicker against the leg of a J block

Piece = tuple[Layer, str, str, tuple[float, ...]]  # layer, colour, shape and placement


def instanced(design: Design) -> tuple[dict[str, Mesh], list[Batch]]:
    shapes = {CUBE: cube()}
    names: dict[tuple[object, ...], str] = {}
    batches = []
    for storey in design.storeys:
        alike: defaultdict[tuple[Layer, str, str], list[Placement]] = defaultdict(list)
        pieces = [piece for wall in storey.walls for piece in (*_blocks(wall, shapes, names), *_grout(wall))]
        for layer, colour, shape, numbers in (*pieces, *_bars(storey)):
            x, y, z, turn, rise, length, width, height = (round(number, 5) for number in numbers)
            alike[layer, colour, shape].append((x, y, z, turn, rise, length, width, height))
        batches += [
            Batch(storey=storey.storey.id, layer=layer, colour=colour, shape=shape, placements=placements)
            for (layer, colour, shape), placements in alike.items()
        ]
    return shapes, batches


def _turn(built: WallDesign) -> float:
    ux, uy = built.wall.direction
    return math.atan2(uy, ux)


def _blocks(built: WallDesign, shapes: dict[str, Mesh], names: dict[tuple[object, ...], str]) -> Iterator[Piece]:
    wall, turn = built.wall, _turn(built)
    for block in built.blocks:
        sizes = (round(size, 3) for size in (block.length_m, block.height_m, block.leg_m, wall.thickness_m))
        key = (block.unit, block.cells, block.leg_side, *sizes)
        if key not in names:
            names[key] = f"{block.unit} #{len(names) + 1}"
            shapes[names[key]] = block_mesh(block, wall.thickness_m)
        placement = (*wall.point_at(block.offset_m), wall.base_m + block.z_m, turn, 0, 1, 1, 1)
        yield "blocks", "cut" if block.cut else block.kind, names[key], placement


def _grout(built: WallDesign) -> Iterator[Piece]:
    wall = built.wall
    for fill in built.fills:
        width = wall.thickness_m - 2 * (SHY_M if fill.kind == "make_up" else SHELL_M)
        level = wall.base_m + fill.z_m + fill.height_m / 2
        placement = (*wall.point_at(fill.offset_m), level, _turn(built), 0, fill.length_m, width, fill.height_m)
        yield "grout", "grout", CUBE, placement


def _bars(storey: StoreyDesign) -> Iterator[Piece]:
    for bar in storey.bars:
        size = bar.diameter_mm / 1000
        for a, b in (leg for path in bar.paths() for leg in pairwise(path)):
            dx, dy, dz = b[0] - a[0], b[1] - a[1], b[2] - a[2]
            if (length := math.dist(a, b)) > 1e-4:
                turn, rise = math.atan2(dy, dx), math.atan2(dz, math.hypot(dx, dy))
                yield "bars", "steel", CUBE, (*a, turn, rise, length, size, size)
