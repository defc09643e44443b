"""Panels of joists on walls and beams, and those that must stay solid."""

import math
from collections import Counter
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
import shapely

from fiada.core.lattice import panel as search
from fiada.core.lattice.storey import FloorDesigner
from fiada.core.loads.points import PointLoads
from fiada.core.model.plan import Beam, Column
from fiada.core.settings import Settings
from fiada.core.settings.slabs import Partitions
from support.formulas import assert_follows
from support.joists import greatest, kept_solid, lattice_settings, on, partition, slabs_of, walls_on
from support.plans import opening, panel, room_walls, storey, wall

RIB_KN_M = 0.815 + 0.42 * 2.5  # an LT 12 rib in a dwelling, as worked out in test_joist


def room(width=2.8, depth=4.04, *openings, outline=None, **fields):
    return storey(room_walls(width, depth, *openings), [panel("P1-L1", outline or (0, 0, width, depth), **fields)])


def passes(slabs):
    return all(check.passes for check in slabs.checks) and all(f.severity != "error" for f in slabs.findings)


def ys(lattice):
    return sorted(round(joist.start[1], 3) for joist in lattice.joists)


def test_a_room_by_hand():
    slabs = slabs_of(room())
    (designed,) = slabs.panels
    lattice = designed.lattice
    assert (lattice.name, lattice.angle_rad, passes(slabs)) == ("LT 12 (8+4)", 0, True)
    # 3.90 m clear is 9 joists of 12 cm and 10 gaps of at most 30; each is 2.66 m clear and bears 5 cm at each end.
    assert ys(lattice) == [round(0.43 + 0.42 * n, 3) for n in range(9)]
    assert {(j.mark, round(j.length_m, 3), j.steel_m) for j in lattice.joists} == {("VT1", 2.76, 2.88)}
    assert lattice.filler_count == 10 * math.ceil(2.66 / 0.20)
    solid = 2.8 * 4.04 - 2.66 * 3.90 + 9 * 2.66 * 0.09
    assert lattice.concrete_m3 == pytest.approx(2.8 * 4.04 * 0.04 + solid * 0.08 - 9 * 2.8 * 0.09 * 0.04)
    weight = 25 * (2.8 * 4.04 * 0.04 + solid * 0.08 + 9 * 2.66 * 0.0012) + (2.8 * 4.04 - solid) * 0.037 / 0.066
    assert designed.g_kn_m2 == pytest.approx(weight / (2.8 * 4.04) + 1.0)
    assert greatest(slabs, "P1-L1", "bottom-bending").demand == pytest.approx(1.4 * RIB_KN_M * 2.8**2 / 8, rel=0.015)
    assert [round(prop.start[0], 2) for prop in lattice.props] == [0.93, 1.87]
    assert not lattice.ribs
    # A side wall takes half of the way to the first joist, and nothing else.
    assert on(slabs, "P1-PAR1").q.sum() == pytest.approx(1.5 * 2.8 * 0.43 / 2)
    assert on(slabs, "P1-PAR3").q.sum() == pytest.approx(1.5 * 1.4 * (4.04 - 0.43 / 2 - 0.25 / 2))
    (mesh,) = (bar for bar in slabs.bars if bar.role == "mesh")
    assert mesh.count * math.pi * 0.25**2 / 2.8 >= 0.6
    assert mesh.count / 2.8 >= 3
    assert sum(bar.count for bar in slabs.bars if bar.role == "top") == 18
    assert sum(bar.count for bar in slabs.bars if bar.role == "joist") == sum(len(j.added_mm) for j in lattice.joists)


def test_side_walls_are_also_made_safe_for_an_eighth_of_the_span():
    plain, allowed = slabs_of(room()), slabs_of(room(), wall_allowance=True)
    even = plain.panels[0].g_kn_m2 + 1.5
    more = {name: on(allowed, name).total_kn - on(plain, name).total_kn for name in ("P1-PAR1", "P1-PAR3")}
    assert more == pytest.approx({"P1-PAR1": even * 2.8 * (2.8 / 8 - 0.43 / 2), "P1-PAR3": 0}, abs=1e-6)
    assert on(allowed, "P1-PAR1").g.sum() == pytest.approx(on(plain, "P1-PAR1").g.sum())
    assert [f.values["kn"] for f in allowed.findings if f.code == "lattice-allowance"] == [allowed.edge_load_kn]


def test_the_drafter_sets_the_direction_the_height_and_the_type():
    (turned,) = slabs_of(room(span_angle_rad=math.pi / 2)).panels
    assert {round(joist.length_m, 2) for joist in turned.lattice.joists} == {4.0}
    assert len(turned.lattice.ribs) == 1
    assert not slabs_of(room(span_angle_rad=math.pi / 2), cross_ribs=False).panels[0].lattice.ribs
    assert slabs_of(room(thickness_m=0.18)).panels[0].lattice.name == "LT 18 (12+6)"
    solid = slabs_of(room(type="solid"))
    assert (solid.panels[0].lattice, kept_solid(solid)) == (None, {})
    assert FloorDesigner(Settings()).design(room(type="lattice"), PointLoads.join([]), topmost=False).panels[0].lattice


def test_a_wall_along_the_joists_stands_on_two():
    slabs = slabs_of(room(2.4, thickness_m=0.16), partition((0.1, 2.0), (2.3, 2.0), 4.0))
    lattice = slabs.panels[0].lattice
    assert passes(slabs)
    assert {1.94, 2.06} <= set(ys(lattice))
    assert len(lattice.ribs) == 1
    assert greatest(slabs, "P1-L1", "bottom-bending").demand > 1.4 * 4.0 * 2.2 * (2.4 / 4 - 2.2 / 8)
    assert greatest(slabs, "P1-L1", "deflection-under-walls").capacity == pytest.approx(2400 / 500)


def test_drywall_is_held_to_its_own_limit():
    settings = replace(lattice_settings(), partitions=Partitions(material="drywall"))
    loads = partition((1.4, 0.5), (1.4, 3.5), 1.3)
    slabs = FloorDesigner(settings).design(room(), replace(loads, partition=loads.masonry), topmost=False)
    assert greatest(slabs, "P1-L1", "deflection-under-drywall").capacity == pytest.approx(2800 / 250)
    assert "deflection-under-walls" not in {check.name for check in slabs.checks}


def test_a_wall_across_the_joists_loads_the_nearer_support_more():
    bare, walled = (
        slabs_of(room(thickness_m=0.16), *loads, cross_ribs=False)
        for loads in ((), [partition((0.7, 1), (0.7, 3), 4.0)])
    )
    added = [on(walled, name).total_kn - on(bare, name).total_kn for name in ("P1-PAR3", "P1-PAR4")]
    assert added == pytest.approx([8 * 0.75, 8 * 0.25])


def test_joists_are_paired_under_a_tank():
    slabs = slabs_of(room(), PointLoads.over(shapely.box(0.6, 1.4, 2.2, 2.6), g_kn=15.0))
    levels = ys(slabs.panels[0].lattice)
    paired = [a for a, b in pairwise(levels) if b - a < 0.121]
    assert passes(slabs)
    assert len(paired) >= 2
    assert all(1.1 < y < 2.8 for y in paired)


def test_two_rooms_share_one_row_of_continuity_bars_and_lean_on_the_wall_between():
    walls = [*room_walls(5.6, 4.04), wall("P1-PAR5", (2.8, 0.0), (2.8, 4.04))]
    floor = storey(walls, [panel("P1-L1", (0, 0, 2.8, 4.04)), panel("P1-L2", (2.8, 0, 5.6, 4.04))])
    slabs = slabs_of(floor, wall_allowance=True)
    over = [bar for bar in slabs.bars if bar.role == "top" and bar.first[0][0] < 2.8 < bar.first[-1][0]]
    assert sum(bar.count for bar in over) == 9
    assert all(bar.first[0][0] <= 2.8 - 0.07 - 0.7 and bar.first[-1][0] >= 2.8 + 0.07 + 0.7 for bar in over)
    # Between simple spans, and the 25 % more of full continuity.
    assert 2.1 < on(slabs, "P1-PAR5").total_kn / on(slabs, "P1-PAR3").total_kn <= 2.5


def test_a_door_without_a_lintel_gets_a_strip_and_no_load():
    floor = room(4.04, 2.8, opening("P1-P1", 1.5, 1.0, head_m=2.6))
    slabs = slabs_of(floor)
    lattice = slabs.panels[0].lattice
    assert passes(slabs)
    (strip,) = lattice.strips
    assert sorted([strip.start, strip.end]) == [pytest.approx((x, 0.15), abs=2e-3) for x in (1.38, 2.62)]
    x = on(slabs, "P1-PAR1").xy[:, 0]
    assert not ((x > 1.5) & (x < 2.5)).any()
    assert any(bar.role == "rib" and len(bar.first) == 4 for bar in slabs.bars)
    for check in slabs.checks:
        assert_follows(check)


def test_a_door_without_a_lintel_in_a_side_wall_gets_a_joist_along_it():
    slabs = slabs_of(room(2.8, 4.04, opening("P1-P1", 1.0, 0.9, head_m=2.6)))
    lattice = slabs.panels[0].lattice
    assert (passes(slabs), lattice.angle_rad, lattice.strips, ys(lattice)[0]) == (True, 0, (), 0.13)


@pytest.mark.parametrize(("width", "strips"), [(0.25, 0), (0.8, 2)])
def test_no_joist_crosses_a_void(width, strips):
    void = shapely.box(1.0, 1.6, 1.7, 1.6 + width)
    slabs = slabs_of(room(outline=shapely.box(0, 0, 2.8, 4.04) - void))
    lattice = slabs.panels[0].lattice
    assert (passes(slabs), len(lattice.strips)) == (True, strips)
    assert all((joist.axis.buffer(0.06, cap_style="flat") & void).area < 1e-6 for joist in lattice.joists)


def test_an_l_has_two_lengths_and_a_skewed_bay_many():
    corners = [(0.0, 0.0), (3.4, 0.0), (3.4, 3.0), (2.0, 3.0), (2.0, 6.0), (0.0, 6.0)]
    slabs = slabs_of(storey(walls_on(corners), [panel("P1-L1", shapely.Polygon(corners))]))
    assert {round(joist.length_m, 2) for joist in slabs.panels[0].lattice.joists} == {3.36, 1.96}
    corners = [(0.0, 0.0), (3.0, 0.0), (2.0, 5.0), (0.0, 5.0)]
    slabs = slabs_of(storey(walls_on(corners), [panel("P1-L1", shapely.Polygon(corners))]))
    for joist in slabs.panels[0].lattice.joists:
        assert joist.length_m == pytest.approx(3.0 - joist.start[1] / 5 - 0.04, abs=0.011)


def test_a_beam_that_carries_only_joists_by_hand():
    beam = Beam(id="P1-VG1", start=(2.8, 0.0), end=(2.8, 4.04), width_m=0.14, depth_m=0.45)
    panels = [panel("P1-L1", (0, 0, 2.8, 4.04)), panel("P1-L2", (2.8, 0, 5.6, 4.04))]
    slabs = slabs_of(storey(room_walls(5.6, 4.04), panels, beams=(beam,)))
    assert passes(slabs)
    assert all(one.lattice for one in slabs.panels)
    # Each rib brings half of its load from each side; the slab is solid over the beam's width.
    load = RIB_KN_M / 0.42 * 2.8 + 0.14 * (1 - 0.09 / 0.42) * (2.0 - 0.56)
    assert greatest(slabs, "P1-VG1", "bottom-bending").demand == pytest.approx(1.4 * load * 4.04**2 / 8, rel=0.02)
    assert {bar.role for bar in slabs.bars if bar.host == "P1-VG1"} == {"beam", "stirrup"}
    assert "P1-VG1" in {sagging.element for sagging in slabs.saggings}

    post = Column(id="P1-PIL1", outline=shapely.box(2.7, 1.92, 2.9, 2.12), height_m=2.6)
    slabs = slabs_of(storey(room_walls(5.6, 4.04), panels, beams=(beam,), columns=(post,)))
    # Two equal continuous spans: w l2/8 over the column, which takes 1.25 w l.
    assert greatest(slabs, "P1-VG1", "top-bending").demand == pytest.approx(1.4 * load * 2.02**2 / 8, rel=0.04)
    assert on(slabs, "P1-PIL1").total_kn == pytest.approx(1.25 * load * 2.02, rel=0.04)


def test_a_joist_follows_half_the_sag_of_the_beam_under_one_end():
    beam = Beam(id="P1-VG1", start=(1.8, 0.0), end=(1.8, 4.04), width_m=0.14, depth_m=0.35)
    panels = [panel("P1-L1", (0, 0, 1.8, 4.04)), panel("P1-L2", (1.8, 0, 3.6, 4.04))]
    on_beam = slabs_of(storey(room_walls(3.6, 4.04), panels, beams=(beam,)))
    on_wall = slabs_of(storey([*room_walls(3.6, 4.04), wall("P1-PAR5", beam.start, beam.end)], panels))
    assert on_beam.panels[0].lattice.joists[0].added_mm == on_wall.panels[0].lattice.joists[0].added_mm
    beam_mm = greatest(on_beam, "P1-VG1", "deflection").demand
    assert beam_mm > 3
    assert on_beam.panels[0].deflection_mm == pytest.approx(on_wall.panels[0].deflection_mm + beam_mm / 2, rel=0.01)


def test_a_beam_beside_a_solid_panel_takes_the_joists_too():
    beam = Beam(id="P1-VG1", start=(2.8, 0.0), end=(2.8, 4.04), width_m=0.14, depth_m=0.45)
    solid = panel("P1-L1", (0, 0, 2.8, 4.04), type="solid")
    alone, both = (
        slabs_of(storey(room_walls(5.6, 4.04), panels, beams=(beam,)))
        for panels in ([solid], [solid, panel("P1-L2", (2.8, 0, 5.6, 4.04))])
    )
    assert [bool(one.lattice) for one in both.panels] == [False, True]
    added = greatest(both, "P1-VG1", "bottom-bending").demand - greatest(alone, "P1-VG1", "bottom-bending").demand
    # By statics it would take all of the joists' moment. The solid slab bends with it, and takes the lesser part.
    assert 0.5 < added / (1.4 * RIB_KN_M / 0.42 * 1.4 * 4.04**2 / 8) < 1


def test_a_cantilever_and_its_back_span_stay_solid():
    walls = [*room_walls(5.6, 3.0), wall("P1-PAR5", (2.8, 0.0), (2.8, 3.0))]
    panels = [panel("P1-L1", (0, 0, 2.8, 3)), panel("P1-L2", (2.8, 0, 5.6, 3)), panel("P1-L3", (0, -0.9, 2.8, 0))]
    slabs = slabs_of(storey(walls, panels))
    assert kept_solid(slabs) == {"P1-L1": "back-span", "P1-L3": "no-span"}
    assert [bool(one.lattice) for one in slabs.panels] == [False, True, False]
    assert passes(slabs)


POST = Column(id="P1-PIL1", outline=shapely.box(1.3, 1.9, 1.5, 2.1), height_m=2.6)
OVERHANGING = Beam(id="P1-VG1", start=(0.0, 2.0), end=(1.5, 2.0), width_m=0.14, depth_m=0.4)
OPEN_SIDED = storey(room_walls(2.8, 2.0)[1:], [panel("P1-L1", (0, 0, 2.8, 2), use="balcony")])


@pytest.mark.parametrize(
    ("floor", "loads", "reason"),
    [
        (room(use="garage"), [], "vehicles"),
        (room(thickness_m=0.10), [], "no-height"),
        (replace(room(), columns=(POST,)), [], "column"),
        (replace(room(), beams=(OVERHANGING,)), [], "beam"),
        (room(), [PointLoads.at(np.array([1.4, 2.0]), np.array([12.0]), np.zeros(1))], "point-load"),
        (OPEN_SIDED, [], "guard-rail"),
        (room(7.5, 7.5), [], "fails"),
    ],
)
def test_what_joists_cannot_do_is_solid_and_says_why(floor, loads, reason):
    slabs = slabs_of(floor, *loads)
    assert (slabs.panels[0].lattice, kept_solid(slabs)) == (None, {"P1-L1": reason})


def test_a_panel_that_the_drafter_made_lattice_fails_as_one():
    slabs = slabs_of(room(4.5, 5.0, type="lattice", thickness_m=0.12))
    assert slabs.panels[0].lattice
    assert "deflection" in {check.name for check in slabs.checks if not check.passes}


def test_the_topmost_slab_keeps_its_drawn_soffit():
    slabs = slabs_of(room(drawn_thickness_m=0.30), topmost=True)
    (designed,) = slabs.panels
    assert designed.panel.level_m - designed.thickness_m == pytest.approx(2.7 - 0.30)
    assert designed.camber_mm == 0  # the drawn thickness is used up first
    assert all(2.4 < z < designed.panel.level_m for bar in slabs.bars for _, _, z in bar.first)


def test_a_repeated_floor_is_solved_once_and_shares_its_marks(monkeypatch):
    calls, solve = Counter(), search.PanelSolver._search
    monkeypatch.setattr(search.PanelSolver, "_search", lambda *given: calls.update("n") or solve(*given))
    designer = FloorDesigner(lattice_settings())
    floors = (room(), room(level_m=5.4), room(2.0))
    marks = [
        designer.design(one, PointLoads.join([]), topmost=False).panels[0].lattice.joists[0].mark for one in floors
    ]
    assert (calls["n"], marks) == (2, ["VT1", "VT1", "VT2"])
