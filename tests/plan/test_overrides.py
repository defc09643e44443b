"""The drafter's corrections."""

import math

import pytest

from fiada.core.errors import InputError
from fiada.core.model.building import Level
from fiada.core.plan import find_plan
from fiada.core.settings import Settings
from fiada.core.settings.overrides import (
    AddedBeam,
    AddedLoad,
    AddedVoid,
    AddedWall,
    OpeningOverride,
    PanelOverride,
    WallOverride,
)
from support.drawn import axes, bounds, building, check_promises, hole, measures, moved, ring, wall

# On each of two storeys: PAR1 north, PAR2 south with J1 and J2, then PAR3 to PAR6 at x = 0, 3, 5 and 8.
HOUSE = building(
    [
        one
        for at in ({}, {"bottom": 2.7, "top": 5.3})
        for one in (*ring(0, 0, 8, 4, **at), wall((3, 0), (3, 4), **at), wall((5, 0), (5, 4), 0.1, **at))
    ],
    openings=[hole((1, 0), (2, 0)), hole((6, 0), (7, 0))],
    levels=[Level(name="Térreo", elevation_m=0.0)],
)


def corrected(drawn=HOUSE, **tables):
    plan = find_plan(drawn, Settings(**tables))
    check_promises(drawn, plan)
    return plan


def by_id(plan):
    walls = [one for storey in plan.storeys for one in storey.walls]
    items = [*walls, *(o for one in walls for o in one.openings), *(p for s in plan.storeys for p in s.panels)]
    return {item.id: item for item in items}


def test_a_correction_that_changes_nothing_leaves_the_plan_alone():
    assert corrected(walls={"P1-PAR1": WallOverride()}) == corrected()


def test_removing_a_wall_renumbers_nothing_and_unseats_the_wall_above():
    before, after = by_id(corrected()), by_id(corrected(walls={"p1-par4": WallOverride(exists=False)}))
    assert set(before) - set(after) == {"P1-PAR4", "P1-L1", "P2-L1"}
    assert (after["P1-PAR6"], after["P1-J2"]) == (before["P1-PAR6"], before["P1-J2"])
    assert (after["P1-L2"].outline.area, after["P2-PAR4"].role) == (32, "partition")


def test_a_wall_made_to_bear_does_so_with_nothing_under_it_and_splits_the_panel():
    items = by_id(corrected(walls={"P2-PAR5": WallOverride(role="bearing")}))
    assert (items["P2-PAR5"].role, items["P2-PAR5"].thickness_m) == ("bearing", 0.14)
    assert [items[f"P2-L{number}"].outline.area for number in (1, 2, 3)] == [12, 12, 8]


def test_a_new_thickness_chooses_the_role_and_block_again():
    one = by_id(corrected(walls={"P1-PAR5": WallOverride(thickness_cm=23)}))["P1-PAR5"]
    assert (one.role, one.thickness_m, one.finished_m) == ("bearing", 0.19, 0.23)


def test_openings_are_resized_about_their_middle_or_closed():
    items = by_id(
        corrected(openings={"P1-J1": OpeningOverride(exists=False), "P1-J2": OpeningOverride(width_m=1.6, sill_m=0.05)})
    )
    assert [(o.id, o.offset_m, o.width_m, o.sill_m, o.head_m) for o in items["P1-PAR2"].openings] == [
        ("P1-J2", 5.7, 1.6, 0.05, 2.2)
    ]


def test_panels_take_the_drafters_values_or_go():
    wanted = PanelOverride(use="office", thickness_cm=12, finishes_kn_m2=2, live_kn_m2=3, span_angle_deg=90)
    (panel,) = corrected(panels={"P1-L1": PanelOverride(type="void"), "P1-L2": wanted}).storeys[0].panels
    assert (panel.id, panel.use, panel.thickness_m, panel.finishes_kn_m2, panel.live_kn_m2) == (
        "P1-L2",
        "office",
        0.12,
        2,
        3,
    )
    assert panel.span_angle_rad == math.pi / 2


def additions(place=lambda point: point):
    return {
        "add_walls": (AddedWall(storey="terreo", start=place((2.95, 2)), end=place((0.05, 2))),),
        "add_beams": (AddedBeam(storey="P1", start=place((6, 0.05)), end=place((6, 3.95))),),
        "add_voids": (
            AddedVoid(storey="P1", outline=tuple(map(place, ((6.05, 3), (7.95, 3), (7.95, 3.95), (6.05, 3.95))))),
        ),
        "add_loads": (AddedLoad(storey="p2", outline=(place((1, 1)),), permanent_kn=10),),
    }


def test_additions_are_joined_to_the_plan():
    plan = corrected(**additions())
    lower, upper = plan.storeys
    assert (lower.walls[-1].id, axes(plan, lower.walls[-1:])) == ("P1-PAR7", [(0, 2, 3, 2)])
    assert axes(plan, lower.beams) == [(6, 0, 6, 4)]
    assert bounds(plan, lower.panels) == [(0, 0, 3, 2), (0, 2, 3, 4), (3, 0, 6, 4), (6, 0, 8, 3)]
    assert [(burden.kind, burden.permanent_kn) for burden in upper.burdens] == [("added", 10)]


def test_additions_are_given_in_the_coordinates_of_the_source():
    def place(point):
        x, y = point
        return 500 + x * math.cos(0.4) - y * math.sin(0.4), 900 + x * math.sin(0.4) + y * math.cos(0.4)

    turned = corrected(moved(HOUSE, 0.4, (500, 900)), **additions(place))
    assert measures(turned) == pytest.approx(measures(corrected(**additions())), abs=1e-4)


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"walls": {"P1-PAR44": WallOverride()}}, "nearest id is P1-PAR4"),
        ({"openings": {"P1-J22": OpeningOverride()}}, "nearest id is P1-J2"),
        ({"panels": {"P2L2": PanelOverride()}}, "nearest id is P2-L2"),
        ({"openings": {"P1-J1": OpeningOverride(width_m=4)}}, "P1-J1 does not fit"),
        ({"openings": {"P1-J1": OpeningOverride(sill_m=2.3)}}, "P1-J1 does not fit"),
        ({"openings": {"P1-J1": OpeningOverride(head_m=3)}}, "P1-J1 does not fit"),
        ({"add_walls": (AddedWall(storey="P9", start=(0, 2), end=(3, 2)),)}, "P1 .Térreo., P2"),
        ({"add_walls": (AddedWall(storey="P1", start=(3, 1), end=(3, 3)),)}, "along P1-PAR4"),
        ({"add_walls": (AddedWall(storey="P1", start=(0, 200), end=(300, 200)),)}, "far from the building"),
        ({"add_walls": (AddedWall(storey="P1", start=(1, 1), end=(1, 1)),)}, "under 0.3 m"),
        ({"add_beams": (AddedBeam(storey="P1", start=(10, 0), end=(10, 4)),)}, "off the slab"),
        ({"add_voids": (AddedVoid(storey="P1", outline=((1, 1), (2, 2), (2, 1), (1, 2))),)}, "encloses no area"),
        ({"add_loads": (AddedLoad(storey="P1", outline=((10, 1),)),)}, "off the slab"),
    ],
)
def test_a_correction_that_cannot_be_obeyed_is_refused(tables, words):
    with pytest.raises(InputError, match=words) as caught:
        corrected(**tables)
    assert caught.value.text("pt")
