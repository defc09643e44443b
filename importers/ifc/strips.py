"""Finds the straight strips of wall in a footprint that turns corners or curves."""

import math
from dataclasses import dataclass
from itertools import combinations, pairwise
from statistics import median

import shapely
from shapely import Geometry, LineString, Polygon
from shapely.geometry.polygon import orient
from shapely.ops import substring

from fiada.core.model.geometry import Segment
from fiada.core.shapes import band, edges_of, left_of, middle, polygons, shadow, share_in, sine, union

THICKEST_M = 1.2
FACING = math.sin(math.radians(12))
FACET_ERROR_M = 0.04  # how far a facet may stray from the curve
MOST_TURN_RAD = math.radians(15)  # along one facet; square blocks leave a wedge of 2 cm at such a bend
SHORTEST_FACET_M = 0.25  # a half block and its wedges
STRAIGHT_FROM = 4  # times as long as the strips of a curve
BEND = math.sin(math.radians(35))  # a sharper turn is a corner


@dataclass(frozen=True, kw_only=True)
class Strip(Segment):
    thickness_m: float
    facet: bool = False


def find_strips(footprint: Geometry) -> list[Strip]:
    """Strips between faces that look at each other. Corners are left open; the plan closes them."""
    candidates = [strip for part in polygons(footprint) for strip in _between_faces(part)]
    taken: list[Strip] = []
    for strip in sorted(candidates, key=lambda strip: -round(strip.length_m / strip.thickness_m, 4)):
        shape = band(strip, strip.thickness_m)
        others = union(band(other, other.thickness_m) for other in taken if other.axis.distance(shape) < THICKEST_M)
        if share_in(shape, footprint) > 0.9 and share_in(shape, others) < 0.5:
            taken.append(strip)
    return [strip for chain in _chains(taken) for strip in _straightened(chain)]


def _between_faces(outline: Polygon) -> list[Strip]:
    outline = orient(outline.simplify(0.001))  # the wall is on the left of every edge
    faces = [edge for ring in (outline.exterior, *outline.interiors) for edge in edges_of(ring.coords)]
    strips = []
    for pair in combinations(faces, 2):
        a, b = sorted(pair, key=lambda face: -face.length_m)
        if sine(a, b) > FACING or a.offset_of(b.end) > a.offset_of(b.start):
            continue
        low, high = shadow(a, b)
        low, high = max(low, 0.0), min(high, a.length_m)
        thickness = left_of(a, middle(b))
        if high - low > 0.005 and 0.005 < thickness <= THICKEST_M:
            start, end = a.point_at(low, thickness / 2), a.point_at(high, thickness / 2)
            strips.append(Strip(start=start, end=end, thickness_m=thickness))
    return strips


def _chains(strips: list[Strip]) -> list[list[Strip]]:
    """Strips that follow on from each other without a corner, each turned to run the same way."""
    left = list(strips)
    chains = []
    while left:
        chain = [left.pop(0)]
        for _ in range(2):
            while following := _following(chain[-1], left):
                chain.append(following)
            chain = [_reversed(strip) for strip in reversed(chain)]
        chains.append(chain)
    return chains


def _following(last: Strip, left: list[Strip]) -> Strip | None:
    """Takes from `left` the strip that carries on from `last`."""
    options = [
        (math.dist(last.end, turned.start), index, turned)
        for index, strip in enumerate(left)
        for turned in (strip, _reversed(strip))
        if sine(last, strip) < BEND
        and abs(strip.thickness_m - last.thickness_m) < 0.02
        and last.offset_of(turned.end) > last.offset_of(turned.start)
    ]
    gap, index, strip = min(options, key=lambda option: option[:2], default=(math.inf, 0, last))
    if gap > last.thickness_m / 2:
        return None
    del left[index]
    return strip


def _reversed(strip: Strip) -> Strip:
    return Strip(start=strip.end, end=strip.start, thickness_m=strip.thickness_m)


def _facets(line: LineString) -> list[Segment]:
    """Chords of a curve. On a tight one they are shorter, as a mason turns to half blocks there."""
    chord = LineString([line.coords[0], line.coords[-1]])
    points = shapely.points(line.coords)
    strays = shapely.distance(points, chord)
    stray, at = float(strays.max()), line.project(points[strays.argmax()])
    if stray <= FACET_ERROR_M:
        # An arc turns through eight times its rise over its chord.
        if 8 * stray <= MOST_TURN_RAD * chord.length or line.length < 2 * SHORTEST_FACET_M:
            return edges_of(chord.coords)
        at = min(max(at, SHORTEST_FACET_M), line.length - SHORTEST_FACET_M)
    return [*_facets(substring(line, 0, at)), *_facets(substring(line, at, line.length))]


def _straightened(chain: list[Strip]) -> list[Strip]:
    # Strips on a curve overlap or fall short of each other a little, so each bend is taken between the two.
    bends = [middle(Segment(start=a.end, end=b.start)) for a, b in pairwise(chain)]
    points = [chain[0].start, *bends, chain[-1].end]
    # A straight stretch beside a curve keeps its own line.
    usual_m = median(strip.length_m for strip in chain)
    straight = [
        n for n, strip in enumerate(chain) if strip.length_m >= max(STRAIGHT_FROM * usual_m, 2 * SHORTEST_FACET_M)
    ]
    curved = len(_facets(LineString(points))) > 1
    breaks = sorted({0, len(chain), *(n + end for n in straight for end in (0, 1) if curved)})
    sides = [side for low, high in pairwise(breaks) for side in _facets(LineString(points[low : high + 1]))]
    thickness = max(chain, key=lambda strip: strip.length_m).thickness_m
    return [Strip(start=side.start, end=side.end, thickness_m=thickness, facet=len(sides) > 1) for side in sides]
