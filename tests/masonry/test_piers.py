"""Walls under known loads, without slabs."""

import doctest
from dataclasses import replace

import numpy as np
import pytest

from fiada.core.errors import InputError
from fiada.core.masonry import single
from fiada.core.masonry.groups import Link, PierLoad, share_loads
from fiada.core.masonry.grout import pier_share
from fiada.core.masonry.materials import catalogue
from fiada.core.masonry.piers import find_piers, wall_piers
from fiada.core.model.masonry import Fill
from fiada.core.settings import Settings
from fiada.core.settings.masonry import BlockClass, Masonry
from fiada.core.standards.allowable import AllowableStress
from fiada.core.standards.nbr16868 import LimitState
from support.formulas import assert_follows
from support.plans import opening, room_walls, storey, wall

OLDER = Settings(masonry=Masonry(standard="allowable_stress"))
METRE = {"length_m": 1, "height_m": 2.8, "g_kn": 50, "q_kn": 10, "block_mpa": 6}  # R = 0.875


def named(checks):
    for check in checks:
        assert_follows(check)
    return {check.name: check for check in checks}


def test_the_examples_in_the_docstrings():
    failed, tried = doctest.testmod(single)
    assert not failed
    assert tried


@pytest.mark.parametrize(
    ("changes", "demand", "capacity"),
    [
        ({}, 84, 0.7 * 4500 / 2 * 0.14 * 0.875),
        ({"settings": Settings(masonry=Masonry(material="clay"))}, 84, 0.7 * 3000 / 2 * 0.14 * 0.875),
        ({"grouted_share": 0.5}, 84, 0.7 * 6200 / 2 * 0.14 * 0.875),
        ({"length_m": 0.6}, 84, 0.9 * 0.7 * 4500 / 2 * 0.6 * 0.14 * 0.875),
        ({"height_m": 1.4, "free_top": True}, 84, 0.7 * 4500 / 2 * 0.14 * 0.875),
        # No factor on the load. 6 / 0.51 = 11.8 MPa net gives a prism of 8.6 net, or 4.4 gross.
        ({"settings": OLDER}, 60, 0.20 * 4400 * 0.14 * 0.875),
    ],
)
def test_compression_by_hand(changes, demand, capacity):
    check = named(single.check_wall(**METRE | changes))["compression"]
    assert (check.demand, check.capacity) == pytest.approx((demand, capacity))


@pytest.mark.parametrize(
    ("offset_m", "settings", "capacity"),
    [
        (0.014, None, 192.94 / 1.6),  # 1 + 6 e / t
        (0.04, None, 1378.1 * 0.09 / 2),  # a triangle 3 x (7 - 4) cm wide
        (0.08, None, 0),
        (0.014, OLDER, 0.14 / (1 / 770 + 0.6 / 1320)),
    ],
)
def test_an_eccentric_load_by_hand(offset_m, settings, capacity):
    check = named(single.check_wall(**METRE, eccentricity_m=offset_m, settings=settings))["eccentric-compression"]
    assert check.capacity == pytest.approx(capacity, rel=1e-3)


def test_the_older_method_has_its_own_limits_of_shape():
    column = {**METRE, "length_m": 0.6, "height_m": 3.0}
    assert not [c for c in named(single.check_wall(**column)).values() if not c.passes]
    assert {c.name for c in named(single.check_wall(**column, settings=OLDER)).values() if not c.passes} >= {
        "slenderness",
        "column-thickness",
    }


@pytest.mark.parametrize("changes", [{"block_mpa": 5}, {"g_kn": -1}, {"height_m": np.nan}, {"thickness_m": 14}])
def test_a_wall_that_makes_no_sense_is_refused(changes):
    with pytest.raises(ValueError, match=next(iter(changes))):
        single.check_wall(**METRE | changes)


def test_no_block_is_offered_for_a_wall_that_none_can_save():
    assert single.least_block(length_m=1, height_m=2.8, g_kn=1000) is None


def slenderness(height_m, width_m, *openings, edition=None):
    plan = storey(room_walls(width_m, 3.0, *openings, height_m=height_m))
    return max(pier.slenderness for pier in find_piers(plan, edition or LimitState()) if pier.wall.id == "P1-PAR1")


def test_crossing_walls_stiffen_a_wall_that_is_solid_between_them():
    # 1.4 / 0.14 = 10 widths apart, and deeper than three thicknesses: 1.4 t.
    assert slenderness(2.8, 1.4) == pytest.approx(20 / 1.4)
    assert slenderness(2.8, 1.4, opening("P1-J1", 0.5, 0.4, 1.0)) == pytest.approx(20)
    assert slenderness(2.8, 3.0) == pytest.approx(20)


def test_corners_bring_a_tall_wall_down_to_the_limit_and_no_further():
    assert slenderness(4.2, 6.0) == pytest.approx(0.7 * (4.2 * 6) ** 0.5 / 0.14)
    assert slenderness(4.2, 3.0) == pytest.approx(24)
    assert slenderness(4.2, 3.0, edition=AllowableStress()) == pytest.approx(30)
    # The middle pier has no corner.
    assert slenderness(4.2, 3.0, opening("a", 0.4, 0.4), opening("b", 2.2, 0.4)) == pytest.approx(30)


def piers_of(*lengths):
    return [next(wall_piers(wall(str(n), (0, n), (length, n)), LimitState())) for n, length in enumerate(lengths)]


def test_load_passes_along_a_chain_of_piers_as_statics_says():
    # 90 kN on the first of three like piers: 60 cross the first junction and 30 the second.
    links, loads = [Link(0, 1, 2.0, 0.1), Link(1, 2, 2.0, 0.1)], [PierLoad(60, 30), PierLoad(0, 0), PierLoad(0, 0)]
    even = share_loads(piers_of(1, 1, 1), links, loads, junction_kpa=1000)
    assert [(one.g_kn, one.q_kn) for one in even] == [pytest.approx((20, 10))] * 3
    assert [kn for _, kn in even[1].transfers] == pytest.approx([60, 30])
    # A junction good for only 30 kN passes half of that.
    held = share_loads(piers_of(1, 1, 1), links, loads, junction_kpa=150)
    assert [one.g_kn + one.q_kn for one in held] == pytest.approx([60, 15, 15])


def test_grouted_cells_count_only_where_they_are_close_enough():
    def share(*middles, height_m=2.6):
        cell = {"kind": "cell", "length_m": 0.157, "z_m": 0, "height_m": height_m, "volume_m3": 0.03}
        return pier_share(*piers_of(2.4), [Fill(offset_m=middle - 0.0785, **cell) for middle in middles])

    assert share(0.1, 2.3) == 0
    assert share(0.1, 0.9, 1.5, 2.3) == pytest.approx(4 * 0.2 / 2.4)
    assert share(0.1, 0.9, 1.5, 2.3, height_m=1.0) == 0


BLOCK = BlockClass(block_mpa=5, mortar_mpa=4, grout_mpa=15, prism_mpa=4, grouted_prism_mpa=7)


def test_the_suppliers_blocks_replace_the_catalogue():
    own = Masonry(blocks=(replace(BLOCK, block_mpa=9, prism_mpa=6), BLOCK))
    assert (
        single.least_block(length_m=1, height_m=2.8, g_kn=120, settings=Settings(masonry=own)).block_mpa == 5
    )  # 168 <= 171.5
    assert single.least_block(length_m=1, height_m=2.8, g_kn=125, settings=Settings(masonry=own)).block_mpa == 9


@pytest.mark.parametrize(
    ("masonry", "code"),
    [
        (Masonry(blocks=(BLOCK, BLOCK)), "blocks-out-of-order"),
        (Masonry(blocks=(BLOCK, replace(BLOCK, block_mpa=8, prism_mpa=3))), "blocks-out-of-order"),
        (Masonry(blocks=(replace(BLOCK, grouted_prism_mpa=3),)), "grout-weakens-prism"),
        (Masonry(material="clay", min_block_mpa=20), "no-block-strong-enough"),
    ],
)
def test_a_catalogue_that_makes_no_sense_is_refused(masonry, code):
    with pytest.raises(InputError) as refusal:
        catalogue(masonry)
    assert refusal.value.code == code


def test_the_older_method_asks_for_mortar_and_grout_that_its_tables_cover():
    assert all(line.mortar_mpa >= 5 and line.grout_mpa >= 2 * line.block_mpa for line in catalogue(OLDER.masonry))
