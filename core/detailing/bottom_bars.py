"""The bottom bars of a floor, and the bars that trim its free edges. A bar's host is its bay's index."""

import math
from collections.abc import Iterator
from itertools import pairwise

import shapely

from fiada.core.detailing.bands import Axes, bands
from fiada.core.detailing.rows import Row
from fiada.core.detailing.voids import without_faceted_voids
from fiada.core.model.bars import Bar
from fiada.core.model.geometry import Segment
from fiada.core.shapes import band as strip
from fiada.core.shapes import common, filled, grown, less, polygons, union
from fiada.core.slabs.design import FloorDesign
from fiada.core.slabs.mesh import SNAP_M
from fiada.core.standards.nbr6118.materials import LAP_FACTOR, anchorage_m

PAST_AXIS_DIAMETERS = 10
LEAST_PAST_AXIS_M = 0.10
TRIMMER_MM = 8.0
TRIMMER_INSETS_M = (0.05, 0.10)
LEAST_HOOK_M = 0.025
SHORTEST_TRIMMED_EDGE_M = 0.5
SHORTEST_TRIMMED_VOID_M = 0.2


def bottom_bars(design: FloorDesign, room: shapely.Geometry) -> Iterator[Bar]:
    model = design.state.model
    rules = model.rules
    held = model.supports.held_zone
    for index, (bay, sized) in enumerate(zip(model.floor.bays, design.bays, strict=True)):
        nearby = _room_at_soffit(design, index, room)
        # The slab sags across an edge that has no support, so the bars of the two bays must lap there.
        unsupported = less(grown(bay.outline, SNAP_M / 2), held)
        for layer in sized.bottom:
            axes, anchorage = Axes(layer.angle_rad), anchorage_m(rules.concrete, layer.mat.diameter_mm)
            past = max(PAST_AXIS_DIAMETERS * layer.mat.diameter_mm / 1000, LEAST_PAST_AXIS_M)
            row = Row(
                host=str(index),
                role="bottom",
                mat=layer.mat,
                z=-bay.drop_m - layer.mat.section(layer.need, rules).d,
                hook_z=-bay.drop_m - rules.cover_m,
                past_m=anchorage if model.spans[index].cantilever else past,
                lap_m=LAP_FACTOR * anchorage,
                lapped=axes.shape(unsupported),
            )
            for band in bands(axes.shape(without_faceted_voids(bay.outline, model.floor))):
                yield from row.lay(band, axes, axes.shape(nearby))


def _room_at_soffit(design: FloorDesign, index: int, room: shapely.Geometry) -> shapely.Geometry:
    """Bottom bars stop at the far face of their support where the next bay's soffit is higher."""
    floor, cover = design.state.model.floor, design.state.model.rules.cover_m
    soffits = design.state.thickness + [bay.drop_m for bay in floor.bays]
    around = grown(floor.bays[index].outline.envelope, 1.5)
    higher = union(
        bay.outline for bay, soffit in zip(floor.bays, soffits, strict=True) if soffit < soffits[index] - 1e-6
    )
    if not higher.intersects(around):
        return common(room, around)
    air = less(higher, union(strip(line, line.width_m, line.width_m / 2) for line in floor.lines))
    return less(common(room, around), grown(air, cover))


def trimmers(design: FloorDesign, room: shapely.Geometry) -> Iterator[Bar]:
    """Two bars beside each void, and each open edge of a spanning bay, anchored past its corners."""
    model = design.state.model
    floor = model.floor
    slab = without_faceted_voids(floor.outline, floor)
    voids = grown(less(filled(slab), slab), 2e-3)
    open_edges = slab.boundary.buffer(1e-3) - model.supports.held_by.buffer(0.02, cap_style="flat")
    past = anchorage_m(model.rules.concrete, TRIMMER_MM)
    for index, (bay, sized) in enumerate(zip(floor.bays, design.bays, strict=True)):
        outline = without_faceted_voids(bay.outline, floor)
        if model.spans[index].cantilever and not outline.intersects(voids):
            continue
        inner, own_room = sized.bottom[-1], _room_at_soffit(design, index, room)
        z = -bay.drop_m - inner.mat.section(inner.need, model.rules).d + (inner.mat.diameter_mm + TRIMMER_MM) / 2000
        levels = z, z + math.floor(100 * (-bay.drop_m - model.rules.cover_m - z) + 1e-4) / 100
        for ring in shapely.get_rings(
            [shapely.geometry.polygon.orient(one.simplify(2e-3)) for one in polygons(outline)]
        ):
            for start, end in pairwise(ring.coords):
                side = Segment(start=start, end=end)
                for part in shapely.get_parts(side.axis & open_edges):
                    at_void = voids.covers(part) and part.length >= SHORTEST_TRIMMED_VOID_M
                    if at_void or (part.length >= SHORTEST_TRIMMED_EDGE_M and not model.spans[index].cantilever):
                        low, high = sorted(side.offset_of(part.coords[k]) for k in (0, -1))
                        yield from _trimmer(str(index), side, (low - past, high + past), levels, own_room)


def _trimmer(
    host: str, side: Segment, wanted: tuple[float, float], levels: tuple[float, float], room: shapely.Geometry
) -> Iterator[Bar]:
    """`levels` are those of the bar, and of the tip of a hook where the slab ends short of its anchorage."""
    (low, high), (z, tip) = wanted, levels
    for inset in TRIMMER_INSETS_M:
        line = shapely.LineString([side.point_at(low, inset), side.point_at(high, inset)])
        part = max(shapely.get_parts(line & room), key=lambda part: part.length, default=None)
        if part is None or part.length < SHORTEST_TRIMMED_EDGE_M:
            return
        low, high = sorted(side.offset_of(part.coords[k]) for k in (0, -1))
    high = low + math.floor(100 * (high - low) + 1e-4) / 100
    hooks = [tip - z >= LEAST_HOOK_M and lost > LEAST_HOOK_M for lost in (low - wanted[0], wanted[1] - high)]
    corners = [*[(low, tip)] * hooks[0], (low, z), (high, z), *[(high, tip)] * hooks[1]]
    first, last = (tuple((*side.point_at(at, inset), up) for at, up in corners) for inset in TRIMMER_INSETS_M)
    yield Bar(host=host, role="trimmer", diameter_mm=TRIMMER_MM, count=2, first=first, last=last)
