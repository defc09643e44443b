"""Through the engine, with real weights and the choice of block."""

from itertools import pairwise

import pytest

from fiada.core.engine import design_plan
from fiada.core.model.plan import Plan
from support.bracing import ring, tower, windy
from support.buildings import check, room
from support.formulas import assert_follows
from support.plans import opening


def designed(storeys, standard="limit_state", **wind):
    lines = [*ring(0, 0, 6.3, 3.15, opening("J", 0.87, 1.21, 1.0)), ((3.15, 0), (3.15, 3.15), opening("P", 1.07, 0.81))]
    plan = Plan(storeys=tuple(tower(storeys, lines, [(0, 0, 3.15, 3.15), (3.15, 0, 6.3, 3.15)])))
    return design_plan(plan, windy(standard, **wind))


@pytest.mark.parametrize("standard", ["limit_state", "allowable_stress"])
def test_more_wind_never_lowers_a_strength(standard):
    designs = [designed(4, standard, speed_m_s=speed) for speed in (20, 35, 45, 55)]
    blocks = [[storey.strength.block_mpa for storey in design.storeys] for design in designs]
    for calm, windier in pairwise(blocks):
        assert all(a <= b for a, b in zip(calm, windier, strict=True))
    assert blocks[0][0] < blocks[-1][0]
    assert designs[1].passes
    for one in designs[2].checks:
        if one.name.startswith(("wind", "face", "tension")):
            assert_follows(one)
    older = standard == "allowable_stress"
    assert any("16868" in one.rule.clause for one in designs[2].checks if one.name.startswith("wind")) != older


def test_the_whole_weight_leans_and_the_foundation_gets_the_whole_moment():
    design = designed(3)
    (part,) = design.bracing.parts
    weight = sum(wall.foundation_kn for wall in design.storeys[0].walls)
    # Only the masonry under the lowest window does not lean: it stands by itself.
    (sill,) = (load for load in design.storeys[0].walls[0].base_loads if load.start_m < 1.5 < load.end_m)
    weight -= (sill.g_kn_m + sill.q_kn_m) * (sill.end_m - sill.start_m)
    for sway in part.sways:
        assert sum(floor.plumb_kn for floor in sway.floors) == pytest.approx(weight / (100 * 8.1**0.5), rel=1e-3)
    founded = [share for share in design.bracing.walls if share.on_foundation]
    assert {share.storey for share in founded} == {"P1"}
    assert sum(share.share_y for share in founded if share.wall[-1] in "345") == pytest.approx(1)
    assert sum(share.moment_knm for share in founded if share.wall[-1] in "345") >= part.sways[1].floors[0].moment_knm


def test_a_wall_past_the_usual_slenderness_takes_the_higher_material_factor_in_wind_too():
    def factor(height_m):
        design = design_plan(Plan(storeys=(room(1, size=(7.15, 7.15), height_m=height_m),)), windy(speed_m_s=30))
        return check(design, "P1-PAR1", "wind-shear").terms["gamma_m"]

    assert (factor(23 * 0.14), factor(27 * 0.14)) == (2, 3)


def test_shear_gets_a_better_mortar_before_a_better_block():
    lines = {(one.strength.block_mpa, one.strength.mortar_mpa) for one in designed(4, speed_m_s=45).storeys}
    assert (6, 8) in lines  # the catalogue's first 8 MPa mortar comes with a 10 MPa block
