"""Joins walls through masonry that has no two parallel faces: splayed jambs, chamfers and odd piers."""

from itertools import combinations

import shapely

from fiada.core.model.geometry import Point
from fiada.importers.dxf.piece import SLACK_M, THICKEST_M, Piece, merged

LONGEST_LINK_M = 2 * THICKEST_M


def linked(walls: list[Piece], enclosed: shapely.Geometry) -> list[Piece]:
    rest = enclosed.difference(shapely.union_all([wall.footprint for wall in walls]))
    masses = shapely.get_parts(rest.buffer(-SLACK_M, join_style="mitre"))
    tree = shapely.STRtree([wall.footprint for wall in walls])
    links: list[Piece] = []
    for mass in masses[shapely.area(masses) > 0]:
        middle = mass.centroid.coords[0]
        for a, b in combinations(sorted(tree.query(mass, "dwithin", 3 * SLACK_M)), 2):
            if SLACK_M / 4 < walls[a].footprint.distance(walls[b].footprint) < LONGEST_LINK_M:
                links += _link(walls[a], walls[b], middle, mass.buffer(THICKEST_M / 2))
    return merged(walls + links) if links else walls


def _link(first: Piece, second: Piece, middle: Point, reach: shapely.Polygon) -> list[Piece]:
    """Both walls carried on to where their axes cross or, if parallel, to a short wall between them."""
    if first.parallel_to(second):
        ends = [wall.point_at(wall.offset_of(middle)) for wall in (first, second)]
    else:
        ends = [first.point_at(-float(second.local(first.start)[1]) / second.sine_to(first))] * 2
    if not all(reach.contains(shapely.Point(end)) for end in ends):
        return []
    thickness = min(first.thickness_m, second.thickness_m)
    pieces = [
        wall.stretch(min(0, at - thickness / 2), max(wall.length_m, at + thickness / 2))
        for wall, end in zip((first, second), ends, strict=True)
        for at in [wall.offset_of(end)]
    ]
    if first.parallel_to(second) and not first.in_line_with(second):
        jog = Piece(start=ends[0], end=ends[1], thickness_m=thickness)
        if jog.length_m > SLACK_M:
            pieces.append(jog.stretch(-first.thickness_m / 2, jog.length_m + second.thickness_m / 2))
    return pieces
