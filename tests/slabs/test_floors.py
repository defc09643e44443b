"""Whole floors on walls, against beam theory and published plates. Loads: 25 h + 1.0 permanent, 1.5 live."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
import shapely
from scipy.optimize import nnls

from fiada.core.loads.points import PointLoads
from fiada.core.model.geometry import Segment
from fiada.core.settings.schedule import Schedule
from fiada.core.slabs.analysis import wood_armer
from fiada.core.slabs.contact import Solver
from fiada.core.slabs.design import design_floor
from fiada.core.slabs.floor import BeamLine, Floor
from fiada.core.slabs.loading import Case
from fiada.core.slabs.meshing import triangulate
from fiada.core.slabs.plate import Plate
from fiada.core.standards.nbr6118.materials import ConcreteClass
from support.floors import NO_LOADS, RULES, bay, solved, wall_line, walls_round

ALONG_X, RESTING, HELD = 0.0, 0, 1
AT_ONCE = Schedule(method="single_date")


def strip(xs, walls_at, width=8.0, **fields):
    """Bays side by side along x, on walls that run across."""
    bays = tuple(bay((a, 0, b, width), **fields) for a, b in pairwise(xs))
    return Floor(bays=bays, walls=tuple(wall_line((x, 0.0), (x, width)) for x in walls_at))


def mean_moment(state, x, width=8.0):
    mesh, xy = state.model.mesh, np.column_stack([np.full(80, x), (np.arange(80) + 0.5) * width / 80])
    return (mesh.interpolation(xy, mesh.nearest_triangles(xy)) @ state.bending(ALONG_X)[RESTING, :, Case.TOTAL]).mean()


def wall_totals(state):
    reactions, wall = state.wall_reactions()
    return np.bincount(wall, reactions.g + reactions.q)


def check(member, name):
    return max((check for check in member.checks if check.name == name), key=lambda check: check.utilisation)


def test_one_span_has_the_moment_and_shear_of_a_beam():
    state = solved(strip([0, 4], [0, 4]), 0.10)
    assert mean_moment(state, 2.0) == pytest.approx(5.0 * 4**2 / 8, rel=0.01)
    assert wall_totals(state) == pytest.approx([80, 80], rel=1e-4)
    # The free edges' twisting adds to p l / 2 = 10 at the corners.
    assert 10 <= state.shear_kn_m(0, 0.15) <= 13


def test_two_spans_have_the_moments_and_reactions_of_a_continuous_beam():
    state = solved(strip([0, 4, 8], [0, 4, 8]), 0.10)
    assert mean_moment(state, 4.0) == pytest.approx(-5.0 * 4**2 / 8, rel=0.03)
    assert wall_totals(state) == pytest.approx(np.array([3, 10, 3]) / 8 * 160, rel=0.01)


def test_a_partition_loads_the_slab_where_it_stands():
    wall = PointLoads.along(Segment(start=(1.0, 0.0), end=(1.0, 8.0)), (0, 8), g_kn=32)
    state = solved(strip([0, 4], [0, 4]), 0.10, wall)
    # 4 kN/m at a quarter of the span: 3 and 1 kN/m of reaction, and 2 kN.m/m at mid-span.
    assert wall_totals(state) == pytest.approx([80 + 24, 80 + 8], rel=1e-4)
    assert mean_moment(state, 2.0) == pytest.approx(10 + 2, rel=0.01)


def test_pereira_junior_5_m_slab_fails_at_12_cm_and_needs_about_16():
    rules = replace(RULES, concrete=ConcreteClass(30), schedule=AT_ONCE, camber=False)
    floor = strip([0, 5], [0, 5], finishes_kn_m2=1.5, live_kn_m2=2.0)
    (thinnest,) = design_floor(floor, NO_LOADS, rules).bays
    assert 0.15 <= thinnest.thickness_m <= 0.17
    assert all(check.passes for check in thinnest.checks)
    thinner = replace(floor, bays=(replace(floor.bays[0], thickness_m=round(thinnest.thickness_m - 0.01, 2)),))
    assert not check(design_floor(thinner, NO_LOADS, rules).bays[0], "deflection").passes


def test_long_term_deflection_of_an_uncracked_strip_by_hand():
    # 3 m, 12 cm: p = 3 + 1 + 0.3 x 1.5 = 4.45; EI = 24.15e6 x 1.44e-4; 5 p l^4 / (384 EI) = 1.350 mm.
    # Props out at 21 days: alpha_f = 2 - 0.68 x 0.996^0.7 x 0.7^0.32 = 1.395. A free edge sags a little more.
    (sized,) = design_floor(strip([0, 3], [0, 3], thickness_m=0.12), NO_LOADS, RULES).bays
    assert 1.350 * 2.395 <= 1000 * sized.sags[0].deflection_m(AT_ONCE) <= 1.08 * 1.350 * 2.395
    # By default t0 = (3 x 21 + 1 x 60 + 0.45 x 120) / 4.45 = 39.8 days, and alpha_f = 1.260.
    assert check(sized, "deflection").demand == pytest.approx(
        1000 * sized.sags[0].deflection_m(AT_ONCE) * 2.260 / 2.395, rel=1e-3
    )
    assert check(sized, "deflection").capacity == pytest.approx(12, rel=0.01)


def test_a_balcony_takes_its_edge_load_its_rail_and_the_cantilever_factor():
    floor = strip([0, 4, 5.2], [0, 4], width=20.0, thickness_m=0.12)
    floor = replace(floor, bays=(floor.bays[0], replace(floor.bays[1], balcony=True, live_kn_m2=2.5)))
    design = design_floor(floor, NO_LOADS, RULES)
    mesh = design.state.model.mesh
    root = np.linalg.norm(mesh.nodes - (4, 10), axis=1).argmin()
    # 6.5 x 1.2^2 / 2 + (2 + 0.3) x 1.2 + 1.1 = 8.54 kN.m/m, and gamma_n = 1.35.
    assert design.state.bending(ALONG_X)[RESTING, root, Case.TOTAL] == pytest.approx(-8.54, rel=0.03)
    assert check(design.bays[1], "top-bending").demand >= 0.97 * 1.4 * 1.35 * 8.54
    assert check(design.bays[1], "deflection").capacity == pytest.approx(2400 / 250)


def test_corners_lift_because_masonry_cannot_hold_them_down():
    state = solved(Floor(bays=(bay((0, 0, 4, 4)),), walls=walls_round((0, 0, 4, 4))), 0.10)
    corner = np.linalg.norm(state.model.mesh.nodes, axis=1).argmin()
    sagging = state.bending(ALONG_X)[:, :, Case.TOTAL].max(axis=1)
    assert state.deflection[corner, Case.TOTAL] < 0
    assert sagging[HELD] == pytest.approx(4.42 * 5.0 * 16 / 100, rel=0.02)
    assert sagging[RESTING] > 1.03 * sagging[HELD]
    assert wall_totals(state) == pytest.approx([20] * 4, rel=0.01)


@pytest.mark.parametrize("width", [0.4, 0.6, 0.8, 1.5])
def test_a_cantilever_narrower_than_its_back_span_is_designed_for_its_whole_root_moment(width):
    bays = bay((0, 0, 3, 3)), bay((3, 1.5 - width / 2, 4, 1.5 + width / 2))
    state = solved(Floor(bays=bays, walls=walls_round((0, 0, 3, 3))), 0.10)
    hogging = state.demand(ALONG_X).hogging[state.model.spans[1].nodes, Case.TOTAL]
    assert 1 <= hogging.max() / (5.0 * 1**2 / 2) < 1.1


def test_contact_equals_an_independent_least_energy_solution():
    outline = shapely.box(0, 0, 5, 3)
    lines = [outline.exterior, shapely.LineString([(4.2, 0), (4.2, 3)])]
    mesh = triangulate([outline], 0.5, lines)
    stiffness = Plate(mesh, 0.2).stiffness(np.array([2000.0]))
    held = 3 * np.unique(np.vstack([mesh.edges_on(line) for line in lines]))
    loads = np.zeros((stiffness.shape[0], 1))
    np.add.at(loads[:, 0], 3 * mesh.triangles, 5 * mesh.areas[:, None] / 3)
    found = Solver(stiffness, held, np.full(len(held), 1e5)).resting(loads).reactions[:, 0]

    # Complementary energy over reactions that are not negative; a feeble bed makes the flexibility finite.
    flexibility = np.linalg.inv(stiffness.toarray() + 1e-2 * np.eye(len(loads)))
    flexibility = (flexibility + flexibility.T) / 2
    root = np.linalg.cholesky(flexibility[np.ix_(held, held)] + np.eye(len(held)) / 1e5)
    expected, _ = nnls(root.T, np.linalg.solve(root, flexibility[held] @ loads[:, 0]))
    assert (expected == 0).sum() > 5
    assert found == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize(
    "floor", [strip([0, 2], [0]), strip([0, 1, 4], [0, 1], thickness_m=0.12)], ids=["hinge", "tips over"]
)
def test_a_floor_that_cannot_stand_is_not_designed(floor):
    assert design_floor(floor, NO_LOADS, RULES) is None


def test_a_span_too_long_for_any_thickness_keeps_its_failing_check():
    (sized,) = design_floor(strip([0, 12], [0, 12], width=3.0), NO_LOADS, replace(RULES, mesh_m=0.5)).bays
    assert sized.thickness_m == pytest.approx(0.25)
    assert not check(sized, "deflection").passes


def test_heavy_live_load_is_tried_on_one_span_at_a_time():
    state = solved(strip([0, 4, 8], [0, 4, 8], live_kn_m2=6.0), 0.10)
    # g = 3.5 on both spans and q = 6 on one: R = 3/8 g l + 7/16 q l = 15.75, M = R^2 / (2 x 9.5) = 13.06.
    assert state.demand(ALONG_X).sagging[:, Case.TOTAL :].max() >= 13.06


def test_stiff_beams_take_the_moment_and_shear_of_statics():
    beams = tuple(BeamLine(start=(0.0, y), end=(6.0, y), width_m=0.2, depth_m=0.7) for y in (0.0, 2.0))
    piers = tuple(wall_line((x, y - 0.1), (x, y + 0.1)) for x in (0.0, 6.0) for y in (0.0, 2.0))
    design = design_floor(Floor(bays=(bay((0, 0, 6, 2)),), walls=piers, beams=beams), NO_LOADS, RULES)
    # Each takes 5 kN/m: 22.5 kN.m and 15 kN, less the little that the slab carries.
    for beam in design.beams:
        assert check(beam, "bottom-bending").demand == pytest.approx(1.4 * 22.5, rel=0.04)
        assert check(beam, "shear").demand == pytest.approx(1.4 * 15, rel=0.01)
        assert all(check.passes for check in beam.checks)


def test_a_column_under_a_slab_is_checked_for_punching():
    floor = Floor(
        bays=(bay((0, 0, 8, 8)),), walls=walls_round((0, 0, 8, 8)), columns=(shapely.box(3.9, 3.9, 4.1, 4.1),)
    )
    design = design_floor(floor, NO_LOADS, RULES)
    assert design.bays[0].thickness_m >= 0.16
    # Cancelling the centre deflection of a square plate takes 0.00406 / 0.0116 = 35 % of its load.
    load = 64 * (25 * design.bays[0].thickness_m + 2.5)
    assert check(design.bays[0], "punching").demand == pytest.approx(1.4 * 1.15 * 0.35 * load, rel=0.05)


@pytest.mark.parametrize(("mx", "my", "mxy", "expected"), [(5, 3, 2, 7), (5, -4, 2, 6), (-5, 3, 2, 0), (0, 0, -3, 3)])
def test_wood_armer(mx, my, mxy, expected):
    assert wood_armer(*np.array([[mx], [my], [mxy]], dtype=float)) == pytest.approx([expected])


def test_a_slab_is_thick_enough_to_hold_its_bars_between_the_covers():
    # 2 x 4.5 cm of cover and four layers of 6.3 mm.
    floor = Floor(bays=(bay((0, 0, 2, 2)),), walls=walls_round((0, 0, 2, 2)))
    assert design_floor(floor, NO_LOADS, replace(RULES, cover_m=0.045)).bays[0].thickness_m == pytest.approx(0.12)


def test_a_long_balcony_between_wing_walls_is_still_a_cantilever_but_a_landing_is_not():
    def outer_bay(width, depth):
        wings = tuple(wall_line((x, -depth), (x, 0.0)) for x in (0.0, width))
        floor = Floor(
            bays=(bay((0, 0, width, 3)), bay((0, -depth, width, 0))), walls=walls_round((0, 0, width, 3)) + wings
        )
        return solved(floor, 0.10).model.spans[1]

    assert outer_bay(10, 1.3).overhangs.max() == pytest.approx(1.3)
    assert not outer_bay(2.5, 3).cantilever


def test_an_overhang_that_is_part_of_a_room_answers_to_its_own_length():
    walls = (*walls_round((0, 0, 8, 4))[:3], wall_line((0.0, 0.0), (7.2, 0.0)))
    (sized,) = design_floor(Floor(bays=(bay((0, -0.9, 8, 4)),), walls=walls), NO_LOADS, RULES).bays
    # Its tip is 0.9 m from the wall and, at the gap, 1.2 m from the wall's end; the room's own limit is 16 mm.
    assert 2 * 900 / 250 <= min(one.capacity for one in sized.checks if one.name == "deflection") <= 2 * 1205 / 250


def test_a_floor_that_only_its_live_load_holds_down_is_not_designed():
    # At 10 cm, about the ends of the walls: 1.4 x 5.0 x 1.7^2 / 2 = 10.1 against 3.5 x 2^2 / 2 = 7.0.
    walls = tuple(wall_line((x, 0.0), (x, 2.0)) for x in (0.0, 2.5))
    assert design_floor(Floor(bays=(bay((0, -1.7, 2.5, 2), thickness_m=0.10),), walls=walls), NO_LOADS, RULES) is None
    assert design_floor(Floor(bays=(bay((0, -1.3, 2.5, 2), thickness_m=0.10),), walls=walls), NO_LOADS, RULES)


def test_a_cantilever_droops_with_a_cracked_back_span():
    # A 10 cm back span of 4 m, a 13 cm cantilever of 1.5 m, and 2.4 kN/m of wall at its tip.
    # Branson's stiffness integrated section by section gives 8.25 mm after the wall is built.
    floor = strip([0, 4, 5.5], [0, 4], width=3.0)
    wall = PointLoads.along(Segment(start=(5.45, 0.0), end=(5.45, 3.0)), (0, 3), g_kn=7.2)
    wall = replace(wall, masonry=~wall.masonry)
    fixed = replace(
        floor, bays=tuple(replace(one, thickness_m=h) for one, h in zip(floor.bays, (0.10, 0.13), strict=True))
    )
    assert (
        check(
            design_floor(fixed, wall, replace(RULES, schedule=replace(AT_ONCE, walls_days=21))).bays[1],
            "deflection-under-walls",
        ).demand
        >= 8.25
    )
    assert all(one.passes for sized in design_floor(floor, wall, RULES).bays for one in sized.checks)


def test_camber_offsets_the_total_deflection_up_to_span_over_350():
    floor = strip([0, 5], [0, 5], width=3.0)
    flat, cambered = (
        design_floor(floor, NO_LOADS, replace(RULES, camber=allowed)).bays[0] for allowed in (False, True)
    )
    total = cambered.sags[0].deflection_m(RULES.schedule)
    assert cambered.thickness_m < flat.thickness_m
    assert flat.camber_m == 0 < total - 5 / 250 <= cambered.camber_m <= 5 / 350
    assert check(cambered, "deflection").demand == pytest.approx(1000 * (total - cambered.camber_m))
    assert design_floor(strip([0, 5], [0, 5], width=3.0, drawn_m=0.20), NO_LOADS, RULES).bays[0].camber_m == 0


def test_a_gallery_is_a_cantilever_but_the_rim_of_a_shaft_is_not():
    def span(hole):
        return solved(
            Floor(bays=(bay(shapely.box(0, 0, 9, 5) - hole),), walls=walls_round((0, 0, 9, 5))), 0.12
        ).model.spans[0]

    assert span(shapely.box(0.2, 1.5, 8.8, 4.8)).overhangs.max() == pytest.approx(1.5)
    assert not span(shapely.box(4, 2, 5, 3)).cantilever
