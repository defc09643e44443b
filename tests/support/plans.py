"""Small plans built by hand, without a file or the plan finder."""

from itertools import combinations

from shapely import Polygon, box

from fiada.core.model.plan import Junction, Opening, Panel, Storey, Wall


def opening(id, offset_m, width_m, sill_m=0.0, head_m=2.21):
    kind = "window" if sill_m else "door"
    return Opening(id=id, kind=kind, offset_m=offset_m, width_m=width_m, sill_m=sill_m, head_m=head_m)


def wall(id, start, end, *openings, **fields):
    usual = {"role": "bearing", "thickness_m": 0.14, "finished_m": 0.16, "base_m": 0.0, "height_m": 2.6}
    return Wall(id=id, start=start, end=end, openings=openings, **{**usual, "on_ground": True, **fields})


def panel(id, outline, **fields):
    """`outline` is a polygon, or the corners (x0, y0, x1, y1) of a rectangle."""
    shape = outline if isinstance(outline, Polygon) else box(*outline)
    return Panel(id=id, outline=shape, **{"level_m": 2.7, **fields})


def square_junctions(walls):
    for a, b in combinations([w for w in walls if w.role == "bearing"], 2):
        for at in a.axis.intersection(b.axis).coords:
            through = [w for w in (a, b) if at not in (w.start, w.end)]
            ids = [w.id for w in (*through, *(w for w in (a, b) if w not in through))]
            yield Junction(at=at, kind="LTX"[len(through)], walls=tuple(ids))


def storey(walls, panels=(), id="P1", **fields):
    junctions = tuple(square_junctions(walls))
    base_m = walls[0].base_m
    return Storey(
        id=id, name=id, base_m=base_m, walls=tuple(walls), junctions=junctions, panels=tuple(panels), **fields
    )


def room_walls(width_m, depth_m, *openings, id="P1", **fields):
    """Four walls round a rectangle; the openings go in the first, along y = 0."""
    return [
        wall(f"{id}-PAR1", (0.0, 0.0), (width_m, 0.0), *openings, **fields),
        wall(f"{id}-PAR2", (0.0, depth_m), (width_m, depth_m), **fields),
        wall(f"{id}-PAR3", (0.0, 0.0), (0.0, depth_m), **fields),
        wall(f"{id}-PAR4", (width_m, 0.0), (width_m, depth_m), **fields),
    ]
