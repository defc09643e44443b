"""Seeded bays of any shape, turned any way, with voids, doorways and walls on them."""

import math
from dataclasses import replace
from functools import cache
from itertools import combinations

import numpy as np
import pytest
import shapely
from shapely import affinity

from fiada.core.loads.landing import bearing_stretches
from fiada.core.loads.points import PointLoads
from fiada.core.shapes import band, edges_of, union
from support.formulas import assert_follows
from support.joists import partition, slabs_of, walls_on
from support.plans import opening, panel, storey

SEEDS = (*range(16), 31, 97)


@cache
def case(seed):
    random = np.random.default_rng(seed)
    w, d = random.uniform(2.2, 3.8), random.uniform(3.5, 6.0)
    a, b = random.uniform(0.5, 0.75, 2)
    corners = [
        [(0, 0), (w, 0), (w, d), (0, d)],
        [(0, 0), (w, 0), (w, b * d), (a * w, b * d), (a * w, d), (0, d)],
        [(0, 0), (w, 0), (a * w, d), (0, d)],
        [(0, 0), (w, 0.4), (w, b * d), (a * w, d), (0.2, d - 0.3)],
    ][seed % 4]
    angle = random.choice([0, 90, random.uniform(0, 180)])

    def turned(shape):
        return affinity.translate(affinity.rotate(shape, angle, origin=(0, 0)), 20, -7)

    outline = turned(shapely.Polygon(corners))
    walls = walls_on(outline.exterior.coords[:-1])
    if random.random() < 0.4:
        door = opening("P1-P1", random.uniform(0.2, 1.0), random.uniform(0.7, 1.1), head_m=2.6)
        walls[-1] = replace(walls[-1], openings=(door,))
    if random.random() < 0.4:
        outline -= turned(shapely.box(0.7, 0.8, 1.2, 0.8 + random.uniform(0.2, 0.7)))
    ends = [(0.3, 1.7), (w - 0.5, 1.7)] if random.random() < 0.5 else [(0.45, 1.6), (0.45, d - 0.6)]
    loads = partition(*turned(shapely.LineString(ends)).coords, random.uniform(0.0, 4.0))
    floor = storey(walls, [panel("P1-L1", outline)])
    return floor, loads, slabs_of(floor, loads, filler=["ceramic", "eps"][seed // 4 % 2])


def lattices():
    return [(*case(seed), case(seed)[2].panels[0].lattice) for seed in SEEDS if case(seed)[2].panels[0].lattice]


def test_nearly_all_are_of_joists_and_pass():
    assert len(lattices()) >= 0.85 * len(SEEDS)
    for *_, slabs, _ in lattices():
        for check in slabs.checks:
            assert check.passes
            assert_follows(check)


def test_reactions_balance_the_live_load_in_moment_too():
    for floor, _, slabs, _ in lattices():
        carried, outline = PointLoads.join(loads for _, loads in slabs.on_supports), floor.panels[0].outline
        assert carried.q.sum() == pytest.approx(1.5 * outline.area)
        assert carried.q @ carried.xy / carried.q.sum() == pytest.approx(outline.centroid.coords[0], abs=0.02)
        assert (carried.g >= 0).all()


def test_joists_bear_at_both_ends_never_overlap_and_leave_no_wide_gap():
    for floor, _, _, lattice in lattices():
        tops = [
            shapely.LineString([wall.point_at(a), wall.point_at(b)]).buffer(0.07)
            for wall in floor.walls
            for a, b in bearing_stretches(wall)
        ]
        held = shapely.union_all([*tops, *(band(strip, lattice.strip_width_m) for strip in lattice.strips)])
        bases = [band(joist, lattice.base_m) for joist in lattice.joists]
        for joist in lattice.joists:
            for offset in (0.045, joist.length_m - 0.045):
                assert held.distance(shapely.Point(joist.point_at(offset))) < 1e-3
        assert all(shapely.intersection(a, b, grid_size=1e-6).area < 1e-3 for a, b in combinations(bases, 2))
        reach = (lattice.spacing_m - lattice.base_m) / 2 + 0.01
        assert (floor.panels[0].outline - union([held, *bases]).buffer(reach)).area < 1e-3


def test_every_joist_has_the_steel_that_its_own_strip_of_floor_needs():
    for *_, slabs, lattice in lattices():
        designed = slabs.panels[0]
        for joist in lattice.joists:
            others = [one.axis.distance(joist.axis.centroid) for one in lattice.joists if one is not joist]
            md = 1.4 * (1.3 + 1.0 + 1.5) * min(*others, lattice.spacing_m) * (joist.length_m - 0.1) ** 2 / 8
            wire = {"4": 4.2, "5": 5.0, "6": 6.0}[joist.truss[-1]]
            pull = sum(
                math.pi * size**2 / 4 * (0.6 if wired else 0.5) / 1.15
                for size, wired in [(wire, True)] * 2 + [(s, s <= 5) for s in joist.added_mm]
            )
            assert pull * (designed.thickness_m - 0.03 - 0.01) >= md
        listed = sorted((size, joist.steel_m) for joist in lattice.joists for size in joist.added_mm)
        laid = sorted(
            (bar.diameter_mm, math.dist(*path)) for bar in slabs.bars if bar.role == "joist" for path in bar.paths()
        )
        assert np.reshape(laid, (-1, 2)) == pytest.approx(np.reshape(listed, (-1, 2)), abs=0.015)


def test_bars_lie_in_the_concrete_and_props_are_close_enough():
    for floor, _, slabs, lattice in lattices():
        concrete = shapely.union_all([floor.panels[0].outline, *(band(wall, 0.14, 0.07) for wall in floor.walls)])
        concrete = concrete.buffer(0.005)
        for bar in slabs.bars:
            for path in bar.paths():
                assert concrete.contains(shapely.LineString([point[:2] for point in path])), bar
                assert all(2.7 - slabs.panels[0].thickness_m + 0.025 <= z <= 2.7 - 0.025 for *_, z in path)
        lines = shapely.union_all([prop.axis for prop in lattice.props])
        for joist in lattice.joists:
            stops = sorted(map(joist.offset_of, shapely.get_coordinates(joist.axis & lines)))
            clear = edges_of([(at, 0) for at in (0.05, *stops, joist.length_m - 0.05)])
            assert max(piece.length_m for piece in clear) <= lattice.prop_spacing_m + 0.01
