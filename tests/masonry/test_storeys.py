"""Whole small buildings: what is chosen for them, and why."""

from dataclasses import replace

import numpy as np
import pytest
import shapely

from fiada.core.errors import InputError
from fiada.core.masonry.grout import grouted_cells
from fiada.core.model.plan import Burden
from fiada.core.settings import Settings
from fiada.core.settings.masonry import Masonry, Sharing
from fiada.core.settings.wind import Wind
from support.buildings import check, codes, designed, room
from support.formulas import assert_follows
from support.plans import opening, panel, room_walls, storey, wall


def calm(**masonry):
    return Settings(masonry=Masonry(**masonry), wind=Wind(speed_m_s=20))


def on_wall(g_kn, q_kn=0.0, x=(0.0, 3.15), id="P1-C1"):
    """A load on the first wall, from just outside the slab."""
    return Burden(id=id, kind="added", outline=shapely.box(x[0], -0.06, x[1], -0.01), permanent_kn=g_kn, live_kn=q_kn)


def cells(built):
    return len(grouted_cells(built.wall, built.fills, 0, built.wall.length_m))


def test_one_heavy_wall_is_grouted_and_the_storey_keeps_its_block():
    # 1.4 x (360 + 35) / 3.15 = 176 kN/m, against 141 for hollow 4 MPa blocks and 198 for 6 MPa.
    heavy = room(1, burdens=(on_wall(360),))
    light, grouted = designed(room(1), settings=calm()), designed(heavy, settings=calm())
    raised = designed(heavy, settings=calm(max_grouted_percent=0))
    assert [d.storeys[0].strength.block_mpa for d in (light, grouted, raised)] == [4, 4, 6]
    assert grouted.passes
    before, after, strong = (d.storeys[0].walls for d in (light, grouted, raised))
    assert [cells(a) > cells(b) for a, b in zip(after, before, strict=True)] == [True, False, False, False]
    assert list(map(cells, strong)) == list(map(cells, before))
    assert cells(after[0]) < 10  # of 16
    added = sum(f.volume_m3 for f in after[0].fills) - sum(f.volume_m3 for f in before[0].fills)
    assert after[0].weight_kn - before[0].weight_kn == pytest.approx(24 * added)
    # The share that the check counts is in cells of the first course that are really there.
    hollows = [
        (b.offset_m + at, b.offset_m + at + size) for b in after[0].blocks if b.course == 1 for at, size in b.cells
    ]
    for pier in after[0].piers:
        inside = grouted_cells(after[0].wall, after[0].fills, pier.start_m, pier.end_m)
        assert 0.2 < pier.grouted_share <= 0.2 * len(inside) / (pier.end_m - pier.start_m)
        for fill in (fill for fill in inside if 0.1 < fill.offset_m < 2.9):
            assert any(a - 1e-6 <= fill.offset_m and fill.offset_m + fill.length_m <= b + 1e-6 for a, b in hollows)


def lines(design):
    return [sum(p.g_kn + p.q_kn for p in one.piers) / one.wall.length_m for one in design.storeys[0].walls]


def test_bonded_walls_share_when_asked_and_the_project_file_can_part_them():
    plan = room(1, burdens=(on_wall(40),))
    apart, together = (designed(plan, settings=calm(load_sharing=how)) for how in ("isolated", "groups"))
    assert lines(apart)[0] - lines(apart)[1] == pytest.approx(40 / 3.15, abs=0.5)
    assert lines(together) == pytest.approx([np.mean(lines(apart))] * 4)
    # Three quarters of the 40 kN leave by two corners.
    shear = check(together, "P1-PAR1", "junction-shear")
    assert (shear.demand, shear.capacity) == pytest.approx((1.4 * 15, 175 * 0.14 * 2.6), rel=0.03)
    parted = tuple(Sharing(walls=("P1-PAR1", other), shares=False) for other in ("P1-PAR3", "P1-PAR4"))
    edited = designed(plan, settings=calm(load_sharing="groups", junctions=parted))
    assert lines(edited)[0] == pytest.approx(lines(apart)[0])
    assert [{pier.group for pier in one.piers} for one in edited.storeys[0].walls] == [{1}, {2}, {2}, {2}]
    joined = designed(plan, settings=calm(junctions=(Sharing(walls=("P1-PAR3", "P1-PAR1"), shares=True),)))
    assert lines(joined)[2] > lines(apart)[2] + 2
    assert lines(joined)[3] == pytest.approx(lines(apart)[3])


def test_walls_that_do_not_meet_cannot_be_told_to_share():
    with pytest.raises(InputError, match="P1-PAR1, P1-PAR2"):
        designed(room(1), settings=calm(junctions=(Sharing(walls=("P1-PAR1", "P1-PAR2"), shares=True),)))


def test_a_wall_off_the_axis_below_bends_it():
    def shifted(offset_m):
        walls = room_walls(3.15, 3.15 - offset_m, id="P2", base_m=2.7, on_ground=False)
        upper = storey(walls, [panel("P2-L1", (0, 0, 3.15, 3.15 - offset_m), level_m=5.4)], id="P2")
        return designed(room(1), upper, settings=calm())

    design = shifted(0.05)
    found = check(design, "P1-PAR2", "eccentric-compression")
    # Worst with no live load: the wall above, over that and a quarter of this slab with its edge.
    above = sum(pier.g_kn for pier in design.storeys[1].walls[1].piers)
    assert found.terms["e"] == pytest.approx(0.05 * above / (above + 3.15**2 / 4 * 3.75 + 3.15 * 0.07 * 2.5), rel=0.03)
    assert "wall-eccentric" in codes(design, "warning")
    assert {c.element for c in design.checks if c.name == "eccentric-compression"} == {"P1-PAR2"}


def test_a_tall_wall_arches_over_its_own_door():
    def shear(offset_m):
        plan = room(1, opening("P1-P1", offset_m, 0.81), height_m=3.2, burdens=(on_wall(63),))
        return check(designed(plan, settings=calm()), "P1-P1", "lintel-shear").demand

    # At most four grouted courses: 0.8 x (2.3 + 1.85) = 3.3 kN/m. Beside a corner the 20 kN/m come down as well.
    assert shear(1.27) == pytest.approx(1.4 * 3.32 * 0.81 / 2, rel=0.02)
    assert shear(0.27) > 1.4 * 20 * 0.81 / 2


def test_windows_with_only_a_mullion_between_them_share_one_lintel():
    windows = opening("P1-J1", 0.67, 0.81, 1.0), opening("P1-J2", 1.57, 0.81, 1.0)
    design = designed(room(1, *windows), settings=calm())
    (lintel,) = design.storeys[0].lintels
    assert design.passes
    assert lintel.seat.start_m < 0.67 < 2.38 < lintel.seat.end_m
    assert len(design.storeys[0].walls[0].piers) == 2


def test_lintels_whose_seats_meet_are_of_one_depth():
    def courses(gap_m):
        windows = opening("P1-J1", 0.47, 0.61, 1.0), opening("P1-J2", 1.08 + gap_m, 1.61, 1.0)
        return [one.seat.courses for one in designed(room(1, *windows, size=(4.75, 3.15))).storeys[0].lintels]

    assert (courses(0.39), courses(1.19)) == ([2, 2], [1, 2])


def test_a_wide_window_under_a_sliding_roof_gets_a_concrete_lintel_that_no_bar_leaves():
    plan = room(1, opening("P1-J1", 1.0, 2.61, 1.0), size=(5.15, 3.15))
    design = designed(replace(plan, panels=(replace(plan.panels[0], use="roof"),)), settings=calm())
    assert design.passes
    assert "lintel-of-concrete-alone" in codes(design, "warning")
    assert max(z for bar in design.bars if bar.host == "P1-J1" for _, _, z in bar.first) < 2.6


def test_clay_is_lighter_than_concrete_by_the_table():
    concrete, clay = (designed(room(1), settings=calm(material=m)).storeys[0] for m in ("concrete", "clay"))
    for level, face in ((concrete, 2.3), (clay, 2.1)):
        grout = sum(fill.volume_m3 for fill in level.walls[0].fills)
        assert level.walls[0].weight_kn == pytest.approx(3.15 * 2.6 * face + 24 * grout)
    assert (clay.strength.material, clay.strength.prism_mpa) == ("clay", 2.0)


def test_the_two_methods_share_their_loads_and_none_of_their_factors():
    plan = room(1, opening("P1-J1", 1.07, 1.01, 1.0))
    new, old = (designed(plan, settings=calm(standard=name)) for name in ("limit_state", "allowable_stress"))
    assert check(new, "P1-PAR2", "compression").demand == pytest.approx(
        1.4 * check(old, "P1-PAR2", "compression").demand
    )
    assert not [c for c in old.checks if "16868" in c.rule.clause]
    assert not [c for c in new.checks if "Oliveira" in c.rule.clause]
    assert "allowable-stress" in codes(old, "warning") - codes(new, "warning")
    for one in (one for design in (new, old) for one in design.checks if one.element in ("P1-PAR1", "P1-J1")):
        assert_follows(one)


def random_building(rng, scale):
    """Two storeys with different openings, a cross wall, and a heavy load on the roof."""
    storeys = []
    for number in (1, 2):
        width = 0.61 + 0.2 * rng.integers(4)
        holes = [
            opening(f"P{number}-J{n}", start + 0.2 * rng.integers(3), width, 1.0)
            for n, start in enumerate((0.27, 2.67))
        ]
        cross = wall(f"P{number}-PAR5", (2.2, 0.0), (2.2, 2.35), base_m=2.7 * (number - 1), on_ground=number == 1)
        storeys.append(room(number, *holes, size=(4.75, 2.35), extra=[cross]))
    start, weight = rng.uniform(0, 2), rng.uniform(30, 60)
    outline = shapely.box(start, 2.36, start + 2.5, 2.41)
    loads = (
        Burden(id="P2-C1", kind="added", outline=outline, permanent_kn=2 * scale * weight, live_kn=scale * weight),
        on_wall(scale * weight / 4, x=(0, 4.75), id="P2-C2"),
    )
    return storeys[0], replace(storeys[1], burdens=loads)


@pytest.mark.parametrize("seed", range(4))
def test_every_storey_is_in_equilibrium_and_more_load_never_lowers_a_strength(seed):
    settings = calm(
        load_sharing=("isolated", "groups")[seed % 2], standard=("limit_state", "allowable_stress")[seed // 2]
    )
    blocks = []
    for scale in (1, 2, 4, 7):
        plan = random_building(np.random.default_rng(seed), scale)
        design = designed(*plan, settings=settings)
        g, q = (sum(getattr(one, name) for one in plan[1].burdens) for name in ("permanent_kn", "live_kn"))
        for level in reversed(design.storeys):
            slabs = [(p.panel.outline.area, p) for p in level.panels]
            # The walls' outer halves carry 7 cm of slab edge.
            rim = 2 * (4.75 + 2.35) * 0.07 * 25 * level.panels[0].thickness_m
            g += sum(area * p.g_kn_m2 for area, p in slabs) + sum(one.weight_kn for one in level.walls) + rim
            q += sum(area * p.q_kn_m2 for area, p in slabs)
            feet = [(load.end_m - load.start_m, load) for one in level.walls for load in one.base_loads]
            assert sum(length * load.g_kn_m for length, load in feet) == pytest.approx(g, rel=1e-4)
            assert sum(length * load.q_kn_m for length, load in feet) == pytest.approx(q, rel=1e-4)
        blocks.append([level.strength.block_mpa for level in design.storeys])
    assert (np.diff(blocks, axis=0) >= 0).all()
    assert (np.diff(blocks, axis=1) <= 0).all()
    assert blocks[-1][0] > blocks[0][0]


def test_a_stub_that_alone_sets_a_storeys_block_is_named():
    # 1.4 x 190 kN on 0.14 x 0.39 m is 4.9 MPa. Grouted 10 MPa blocks give a column 0.9 x 0.35 x 12.3 x 0.9 = 3.5.
    windows = opening("P1-J1", 0.67, 0.61, 1.0), opening("P1-J2", 1.67, 0.61, 1.0)
    design = designed(room(1, *windows, burdens=(on_wall(190, x=(1.3, 1.65)),)), settings=calm())
    (found,) = (finding for finding in design.findings if finding.code == "stub-sets-block")
    assert (found.element, found.values["cm"]) == ("P1-PAR1", pytest.approx(39))
    assert found.values["rest"] < 10 < found.values["block"] == design.storeys[0].strength.block_mpa
