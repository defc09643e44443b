"""Ids survive a revised model. Each expected id is that of the member at the same place before."""

import math
import random

import pytest

from fiada.core.errors import InputError
from fiada.core.model.building import Level
from fiada.core.plan import find_plan
from fiada.core.settings import Settings
from fiada.core.settings.overrides import AddedWall, PanelOverride, WallOverride
from support.drawn import axes, building, finding, hole, moved, part, ring, wall


def flat(*crossings, width=12.0, floors=1, names=(), ids=()):
    """Every call draws with new source ids, as an exporter that keeps none."""
    walls, slabs, openings = [], [], []
    for z in (2.7 * floor for floor in range(floors)):
        heights = {"bottom": z, "top": z + 2.6}
        walls += ring(0, 0, width, 4, **heights)
        for x, id in zip(crossings, ids or [None] * len(crossings), strict=True):
            walls.append(wall((x, 0.075), (x, 3.925), **heights, **({"sources": (id,)} if id else {})))
            openings.append(hole((x, 1.0), (x, 1.8), z, z + 2.1, "door"))
        openings.append(hole((0.6, 0), (1.6, 0), z + 1, z + 2.2))
        slabs.append(part((-0.075, -0.075, width + 0.075, 4.075), z + 2.6, z + 2.7))
    levels = [Level(name=name, elevation_m=2.7 * floor) for floor, name in enumerate(names)]
    return building(walls, slabs=slabs, openings=openings, levels=levels)


def plan(drawn, earlier=None, presumed=False, **settings):
    return find_plan(drawn, Settings(**settings), earlier and earlier.roll, presumed=presumed)


def crossing(found, x, storey=0):
    (one,) = (w for w in found.storeys[storey].walls if axes(found, [w]) == [(x, 0, x, 4)])
    return one


def ids(found):
    walls = [w for s in found.storeys for w in s.walls]
    return [
        m.id for m in (*walls, *(o for w in walls for o in w.openings), *(p for s in found.storeys for p in s.panels))
    ]


def test_a_new_wall_renumbers_nothing_though_every_source_id_changed():
    first = plan(flat(6, 9))
    assert crossing(plan(flat(2.5, 6.2, 9)), 9).id != crossing(first, 9).id
    second = plan(flat(2.5, 6.2, 9), first)
    for was, now in ((6, 6.2), (9, 9)):
        assert crossing(second, now).id == crossing(first, was).id
        assert crossing(second, now).openings[0].id == crossing(first, was).openings[0].id
    assert (crossing(second, 2.5).id, crossing(second, 2.5).openings[0].id) == ("P1-PAR7", "P1-P3")
    # The split bay's id goes to its larger part.
    assert [panel.id for panel in second.storeys[0].panels] == ["P1-L4", "P1-L1", "P1-L2", "P1-L3"]


def test_a_global_id_follows_a_wall_anywhere_but_a_dxf_handle_does_not():
    for id, follows in (("2O2Fr$t4X7Zf8NOew3FLOH", True), ("2F1", False)):
        first = plan(flat(4, ids=[id]))
        assert (crossing(plan(flat(8, ids=[id]), first), 8).id == crossing(first, 4).id) == follows


def test_an_override_follows_its_wall():
    first = plan(flat(6, 9))
    second = plan(flat(3, 6, 9), first, walls={crossing(first, 9).id: WallOverride(role="partition")})
    assert [crossing(second, x).role for x in (3, 6, 9)] == ["bearing", "bearing", "partition"]


def test_an_override_of_a_member_that_is_gone_is_a_finding_in_every_later_issue():
    first = plan(flat(6, 9))
    gone = crossing(first, 6).id
    overrides = {"walls": {gone: WallOverride(thickness_cm=25)}}
    second = plan(flat(9), first, **overrides)
    third = plan(flat(3, 9), second, **overrides)
    for later in (second, third):
        assert gone in finding(later, "override-orphaned").text("en")
        assert {one.finished_m for one in later.storeys[0].walls} == {0.15}
    assert gone not in ids(third)
    assert crossing(plan(flat(3, 6, 9), third, **overrides), 6).finished_m == 0.25


def test_loads_lost_with_a_panel_are_an_error_and_a_typing_slip_is_refused():
    first = plan(flat(6, 9))
    second = plan(flat(9), first, panels={"P1-L2": PanelOverride(live_kn_m2=5)})
    assert finding(second, "override-orphaned").severity == "error"
    with pytest.raises(InputError, match="P1-L9"):
        plan(flat(9), first, panels={"P1-L9": PanelOverride(live_kn_m2=5)})


def test_a_wall_that_the_drafter_removed_or_added_keeps_its_id():
    added = (AddedWall(storey="P1", start=(10.5, 0), end=(10.5, 4), role="bearing"),)
    corrections = {"add_walls": added, "walls": {"P1-PAR4": WallOverride(exists=False)}}
    first = plan(flat(6, 9), **corrections)
    second = plan(flat(3, 6, 9), first, **corrections)
    assert crossing(second, 10.5).id == crossing(first, 10.5).id == "P1-PAR7"
    assert sorted(axes(second, [w])[0][0] for w in second.storeys[0].walls if w.direction[1]) == [0, 3, 9, 10.5, 12]
    assert len(set(ids(second))) == len(ids(second))
    assert plan(flat(6, 9), first, **corrections).roll.gone == set()


def test_a_storey_put_in_between_takes_a_new_id():
    first = plan(flat(6, floors=2, names=("Térreo", "Cobertura")))
    second = plan(flat(6, floors=3, names=("Térreo", "Tipo", "Cobertura")), first)
    assert [(storey.id, storey.name) for storey in second.storeys] == [
        ("P1", "Térreo"),
        ("P3", "Tipo"),
        ("P2", "Cobertura"),
    ]
    assert crossing(second, 6, storey=2).id == crossing(first, 6, storey=1).id
    assert len(set(ids(second))) == len(ids(second))


@pytest.mark.parametrize("seed", range(4))
def test_a_building_moved_and_turned_keeps_its_names_and_says_so(seed):
    chance = random.Random(seed)
    first = plan(flat(3, 7))
    second = plan(moved(flat(3, 7), chance.uniform(0, 2 * math.pi), (chance.uniform(50, 5e5), 7e6)), first)
    assert finding(second, "building-moved")

    def sizes(found):
        storey = found.storeys[0]
        walls = {w.id: (round(w.length_m, 2), [o.id for o in w.openings]) for w in storey.walls}
        return walls | {panel.id: round(panel.outline.area, 1) for panel in storey.panels}

    assert sizes(second) == sizes(first)


def test_the_same_model_gives_the_same_plan_with_or_without_its_own_roll():
    drawn = flat(3, 7, floors=2)
    assert plan(drawn, plan(drawn)) == plan(drawn)


def test_another_buildings_roll_is_passed_over_unless_it_was_named():
    other = plan(flat(1.5, 3, width=4.5))
    drawn = building(ring(20, 20, 29, 27), slabs=[part((19.9, 19.9, 29.1, 27.1))])
    assert plan(drawn, other, presumed=True) == plan(drawn)
    assert finding(plan(drawn, other), "previous-unlike")
