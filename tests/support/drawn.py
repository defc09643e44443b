"""Buildings drawn by hand for the plan finder, and the promises that every plan must keep."""

import math
from dataclasses import replace
from itertools import combinations, count, pairwise

import shapely
from shapely import Polygon, box

from fiada.core.model.building import Building, DrawnOpening, DrawnPart, DrawnWall
from fiada.core.plan import find_plan
from fiada.core.settings import Settings

PART_FIELDS = ("slabs", "roofs", "rooms", "beams", "columns", "stairs", "tanks")
_numbers = count()


def wall(start, end, thickness=0.15, bottom=0.0, top=2.6, **fields):
    fields.setdefault("sources", (f"wall{next(_numbers)}",))
    return DrawnWall(start=start, end=end, thickness_m=thickness, bottom_m=bottom, top_m=top, **fields)


def ring(x0, y0, x1, y1, thickness=0.15, **fields):
    """Four walls on the axes of a rectangle, butted as architects draw them: south, north, west, east."""
    half = thickness / 2
    ends = [((x0 - half, y), (x1 + half, y)) for y in (y0, y1)] + [((x, y0 + half), (x, y1 - half)) for x in (x0, x1)]
    return [wall(start, end, thickness, **fields) for start, end in ends]


def hole(start, end, bottom=1.0, top=2.2, kind="window", depth=0.2):
    sources = (f"{kind}{next(_numbers)}",)
    return DrawnOpening(start=start, end=end, sources=sources, kind=kind, bottom_m=bottom, top_m=top, depth_m=depth)


def part(outline, bottom=2.6, top=2.7, **fields):
    """`outline` is a polygon, or the corners (x0, y0, x1, y1) of a rectangle."""
    shape = outline if isinstance(outline, Polygon) else box(*outline)
    return DrawnPart(sources=(f"part{next(_numbers)}",), outline=shape, bottom_m=bottom, top_m=top, **fields)


def building(walls, **parts):
    return Building(walls=tuple(walls), **{name: tuple(items) for name, items in parts.items()})


def plan_of(walls, settings=None, **parts):
    drawn = building(walls, **parts)
    plan = find_plan(drawn, settings or Settings())
    check_promises(drawn, plan)
    return plan


def finding(plan, code):
    return next((found for found in plan.findings if found.code == code), None)


def axes(plan, walls):
    """The ends of each wall in the source's coordinates, to the millimetre."""
    return sorted(tuple(round(v, 3) for p in (w.start, w.end) for v in plan.frame.to_world(p)) for w in walls)


def bounds(plan, items):
    """The corners of each item's outline, for a plan that is not turned."""
    x, y = plan.frame.origin
    return sorted(tuple(round(a + b, 3) for a, b in zip(i.outline.bounds, (x, y, x, y), strict=True)) for i in items)


def moved(drawn, angle=0.0, shift=(0.0, 0.0), mirror=False):
    def place(point):
        x, y = -point[0] if mirror else point[0], point[1]
        cos, sin = math.cos(angle), math.sin(angle)
        return shift[0] + x * cos - y * sin, shift[1] + x * sin + y * cos

    def lines(items):
        return tuple(replace(item, start=place(item.start), end=place(item.end)) for item in items)

    def outlined(item):
        rings = [[place(point) for point in one.coords] for one in (item.outline.exterior, *item.outline.interiors)]
        return replace(item, outline=Polygon(rings[0], rings[1:]))

    parts = {name: tuple(map(outlined, getattr(drawn, name))) for name in PART_FIELDS}
    return replace(drawn, walls=lines(drawn.walls), openings=lines(drawn.openings), **parts)


def measures(plan):
    """What does not change when a plan is turned, mirrored or moved, as one list of numbers."""
    numbers = []
    for storey in plan.storeys:
        openings = [opening for one in storey.walls for opening in one.openings]
        for values in (
            [one.length_m for one in storey.bearing_walls],
            [one.length_m for one in storey.walls],
            [one.height_m + one.thickness_m for one in storey.walls],
            [opening.width_m + opening.sill_m + opening.head_m for opening in openings],
            [math.sqrt(item.outline.area) for item in (*storey.panels, *storey.burdens)],
        ):
            numbers += [len(values), *sorted(values)]
        numbers.append(sum(junction.bonded for junction in storey.junctions))
    return numbers


def check_promises(drawn, plan):
    """What the comments of the plan's data model promise to the later stages."""
    items = [item for s in plan.storeys for item in (*s.walls, *s.panels, *s.beams, *s.columns, *s.burdens)]
    items += [opening for storey in plan.storeys for one in storey.walls for opening in one.openings]
    assert len({item.id for item in items}) == len(items)
    named = {source for item in (*items, *plan.findings) for source in item.sources}
    assert {source for item in (*drawn.walls, *drawn.openings) for source in item.sources} <= named
    assert all(found.text(language) for found in plan.findings for language in ("pt", "en"))
    assert any(storey.panels for storey in plan.storeys)
    for storey in plan.storeys:
        for one in storey.walls:
            _check_wall(one)
        _check_meetings(storey)
        _check_panels(storey)


def _check_wall(one):
    dx, dy = one.direction
    assert (dx if abs(dx) > abs(dy) - 1e-3 else dy) > 0 or abs(abs(dx) - abs(dy)) < 1e-3, one
    assert one.length_m > 0.1, one
    assert one.height_m > 0.1, one
    assert all(a[0] < b[0] for a, b in pairwise(one.top_profile)), one
    assert all(a.end_m <= b.offset_m + 1e-6 for a, b in pairwise(one.openings)), one
    for opening in one.openings:
        assert 0 <= opening.offset_m < opening.end_m <= one.length_m + 1e-9, one
        assert 0 <= opening.sill_m < opening.head_m, one


def _check_meetings(storey):
    joined = {frozenset(pair) for junction in storey.junctions for pair in combinations(junction.walls, 2)}
    blocks = {w.id: w.axis.buffer(w.thickness_m / 2 - 0.002, cap_style="flat") for w in storey.bearing_walls}
    for a, b in combinations(storey.bearing_walls, 2):
        if frozenset((a.id, b.id)) not in joined:
            assert blocks[a.id].intersection(blocks[b.id]).area < 1e-4, (a, b)
            continue
        for one, other in ((a, b), (b, a)):
            for opening in one.openings:
                gap = shapely.LineString([one.point_at(opening.offset_m), one.point_at(opening.end_m)])
                assert gap.intersection(blocks[other.id]).length < 0.002, (one, other)


def _check_panels(storey):
    for a, b in combinations(storey.panels, 2):
        assert a.outline.intersection(b.outline).area < 2e-3, (a.id, b.id)
    supports = [w.axis for w in storey.bearing_walls if w.top == "slab"] + [beam.axis for beam in storey.beams]
    for panel in storey.panels:
        assert panel.outline.is_valid, panel.id
        assert not panel.outline.buffer(-0.05).is_empty, panel.id
        for axis in supports:
            # An edge lies on an axis, or well clear of it.
            near, on = (axis.intersection(panel.outline.boundary.buffer(by)).length for by in (0.04, 5e-4))
            assert near - on < 0.5, (panel.id, axis.wkt)
