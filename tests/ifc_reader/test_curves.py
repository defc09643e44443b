"""Curved walls become facets that square blocks can follow."""

import math
from itertools import pairwise

import shapely

from fiada.core.shapes import sine
from fiada.importers.ifc.strips import find_strips


def apse(radius_m):
    """A half circle between two straight walls 1.5 m long."""
    arc = [(radius_m * math.cos(math.pi * n / 32), radius_m * math.sin(math.pi * n / 32)) for n in range(33)]
    axis = shapely.LineString([(radius_m, -1.5), *arc, (-radius_m, -1.5)])
    return axis, find_strips(axis.buffer(0.075, cap_style="flat", join_style="mitre"))


def test_a_tight_curve_has_facets_of_about_a_half_block_and_its_straight_ends_stay_straight():
    _, strips = apse(1.0)
    assert all(0.24 < strip.length_m < 0.5 for strip in strips[1:-1])
    assert all(sine(a, b) < math.sin(math.radians(25)) for a, b in pairwise(strips))
    assert all(abs(strip.direction[0]) < 0.002 for strip in (strips[0], strips[-1]))


def test_a_wide_curve_has_long_facets_within_four_centimetres_of_it():
    axis, strips = apse(6.0)
    assert len(strips) <= 18
    assert all(axis.distance(strip.axis.centroid) <= 0.04 for strip in strips)
