"""Panels, what stands on them, and their uses."""

from dataclasses import replace

import pytest
from shapely import box

from fiada.core.plan.rooms import uses_named
from support.drawn import bounds, finding, hole, part, plan_of, ring, wall

UPPER = {"bottom": 2.7, "top": 5.3}
ROOF = (-0.5, -0.5, 6.5, 4.5)


def house(storeys=1):
    """Two bays of 3 x 4 m."""
    heights = [{}, UPPER][:storeys]
    return [one for at in heights for one in (*ring(0, 0, 6, 4, **at), wall((3, 0), (3, 4), **at))]


@pytest.mark.parametrize(
    "slabs",
    [
        [(-0.075, -0.075, 6.075, 4.075)],
        [(0.075, 0.075, 2.925, 3.925), (3.075, 0.075, 5.925, 3.925)],
        [(0.075, 0.075, 2.925, 3.925)],
        [],
    ],
    ids=["one for the floor", "one for each room", "one missing", "none"],
)
def test_however_slabs_are_drawn_the_panels_lie_on_the_axes(slabs):
    plan = plan_of(house(), slabs=map(part, slabs))
    assert [panel.outline.normalize() for panel in plan.storeys[0].panels] == [
        box(0, 0, 3, 4).normalize(),
        box(3, 0, 6, 4).normalize(),
    ]


def test_a_void_snaps_to_the_walls_and_a_balcony_shares_their_axis():
    slab = box(-0.075, -0.075, 6.075, 4.075).difference(box(0.075, 2, 2.925, 3.925)).union(box(3.5, -1.2, 5.5, 0))
    plan = plan_of(house(2), slabs=[part(slab)], openings=[hole((4, 0), (5, 0), 2.7, 4.8, "door")])
    panels = plan.storeys[0].panels
    assert bounds(plan, panels) == [(0, 0, 3, 2), (3, 0, 6, 4), (3.5, -1.2, 5.5, 0)]
    assert [panel.use for panel in panels] == ["dwelling", "dwelling", "balcony"]
    assert finding(plan, "void-without-stair")


@pytest.mark.parametrize(("stair", "warned"), [((2.2, 2.2, 3.4, 3.4), False), ((3.3, 2.2, 4.5, 3.4), True)])
def test_a_small_stair_at_the_edge_of_a_gallerys_void_is_its_stair(stair, warned):
    # The void is 3 x 4 m. The first stair has two thirds of its 1.44 m² in it, which is 8 % of the void.
    walls = [*ring(0, 0, 6, 4), *ring(0, 0, 6, 4, **UPPER)]
    plan = plan_of(walls, slabs=[part((3, 0, 6, 4))], stairs=[part(stair, 0, 2.7)])
    assert bool(finding(plan, "void-without-stair")) == warned


def test_a_wall_that_ends_in_a_bay_leaves_one_whole_panel():
    (panel,) = plan_of([*ring(0, 0, 6, 4), wall((3, 0), (3, 2.5))], slabs=[part((0, 0, 6, 4))]).storeys[0].panels
    assert panel.outline.equals(box(0, 0, 6, 4))


def test_finishes_and_paving_are_no_panels():
    slab, tiles, paving = part((0, 0, 6, 4)), part((0.1, 0.1, 2.9, 3.9), 2.7, 2.75), part((-3, -3, 9, 7), -0.1, 0)
    plan = plan_of(house(2), slabs=[slab, tiles, paving])
    assert {(panel.sources, panel.level_m) for panel in plan.storeys[0].panels} == {(slab.sources, 2.7)}
    assert (finding(plan, "slab-finish").sources, finding(plan, "slab-on-ground").sources) == (
        tiles.sources,
        paving.sources,
    )


def test_split_levels_keep_their_own_heights():
    walls = [*ring(0, 0, 6, 4, top=3.2), wall((3, 0), (3, 4), top=3.2)]
    plan = plan_of(walls, slabs=[part((0, 0, 3, 4)), part((3, 0, 6, 4), 3.2, 3.3)])
    assert [panel.level_m for panel in plan.storeys[0].panels] == [2.7, 3.3]


def test_a_room_under_a_pitched_roof_gets_a_slab_only_if_the_building_has_no_other():
    (only,) = plan_of(house(), roofs=[part(ROOF, 2.5, 4)]).storeys
    assert [panel.use for panel in only.panels] == ["ceiling"] * 2
    lower, upper = plan_of(house(2), roofs=[part(ROOF, 5.2, 7)]).storeys
    assert (len(lower.panels), upper.panels, {one.top for one in upper.walls}) == (2, (), {"roof"})
    assert (lower.burdens, [burden.kind for burden in upper.burdens]) == ((), ["roof"])


def test_burdens_go_to_the_storey_that_carries_them_and_overlap_once():
    plan = plan_of(
        house(2),
        slabs=[part((0, 0, 6, 4)), part((0, 0, 6, 4), 5.3, 5.4)],
        roofs=[part((0, 0, 3.2, 4), 5.4, 7), part((2.8, 0, 6, 4), 5.4, 7)],
        stairs=[part((0.1, 0.1, 1.1, 3.1), 0, 3.7)],  # with its handrail
        tanks=[part((4, 1, 5, 2), 5.6, 6.4)],
    )
    found = [[(b.kind, round(b.outline.area, 3), b.height_m) for b in storey.burdens] for storey in plan.storeys]
    assert found == [[("stair", 3, 0)], [("roof", 24, 0), ("tank", 1, 0.8)]]


def test_only_members_that_could_hold_up_a_concrete_slab_are_kept():
    joists = [part((x, 0, x + 0.12, 4), 2.4, 2.6) for x in (0.6, 1.2, 1.8, 2.4)]
    timber, ring_beam = part((4, 0, 4.2, 4), 2.2, 2.6, material="Madeira"), part((0, -0.07, 6, 0.07), 2.4, 2.7)
    column, post = part((4.9, 1.9, 5.1, 2.1), 0, 2.6), part((8, 0, 8.2, 0.2), 0, 2.6)
    plan = plan_of(house(), slabs=[part((0, 0, 6, 4))], beams=[*joists, timber, ring_beam], columns=[column, post])
    assert (plan.storeys[0].beams, len(finding(plan, "beam-left-out").sources)) == ((), 6)
    assert [one.sources for one in plan.storeys[0].columns] == [column.sources]


def test_the_heaviest_room_on_a_panel_chooses_its_use():
    places = {"Quarto": (0, 0, 3.1, 2), "Área de Serviço": (0, 2, 3.1, 4), "Xyz": (3.1, 0, 6, 4)}
    rooms = [part(corners, 2.7, 5.3, name=name) for name, corners in places.items()]
    plan = plan_of(house(2), rooms=[*rooms, part((0, 0, 6, 4), 0, 2.6, name="Loja")])
    assert [(p.use, p.rooms) for p in plan.storeys[0].panels] == [("laundry", ("Área de Serviço",)), ("dwelling", ())]
    assert finding(plan, "use-assumed").values["items"] == ("P1-L2",)
    assert [panel.use for panel in plan.storeys[1].panels] == ["roof"] * 2


@pytest.mark.parametrize(("door", "use"), [(True, "dwelling"), (False, "common_area")])
def test_a_corridor_is_common_unless_a_bedroom_opens_on_it(door, use):
    rooms = [part((0.1, 0.1, 2.9, 3.9), 2.7, 5.3, name="Quarto"), part((3.1, 0.1, 4.3, 3.9), 2.7, 5.3, name="Corredor")]
    plan = plan_of(house(2), rooms=rooms, openings=[hole((3, 1), (3, 1.8), 2.7, 4.8, "door")] * door)
    assert plan.storeys[0].panels[1].use == use


@pytest.mark.parametrize(
    ("name", "use"),
    [
        ("DORMITÓRIO 02", "dwelling"),
        ("Baño", "dwelling"),
        ("MasterBedroom", "dwelling"),
        ("A.S.", "laundry"),
        ("Sala de aula", "classroom"),
        ("Depósito", "storage"),
        ("Escada", "common_area"),
        ("Escada privativa", "private_stair"),
        ("Terraza", "balcony"),
        ("Büro", "office"),
    ],
)
def test_room_names_are_understood(name, use):
    assert use in uses_named(name, private=False)


def test_eaves_do_not_run_into_the_joint_between_two_houses():
    plan = plan_of([*ring(0, 0, 6, 4), *ring(6.18, 0, 12, 4)], slabs=[part((-0.07, -0.07, 12.07, 4.6))])
    assert bounds(plan, plan.storeys[0].panels) == [(-0.07, 4, 12.07, 4.6), (0, 0, 6, 4), (6.18, 0, 12, 4)]


def test_an_assumed_slab_covers_a_cupboard_too():
    (panel,) = plan_of([*ring(0, 0, 6, 4), *ring(2, 2, 2.7, 2.7, 0.1)]).storeys[0].panels
    assert panel.outline.area == 24


def test_a_slab_on_columns_over_an_open_terrace_is_a_storey_of_its_own():
    walls = [*house(), *ring(0, 0, 6, 4, bottom=2.7, top=3.8)]
    columns = [part((x - 0.15, y - 0.15, x + 0.15, y + 0.15), 0, 5.3) for x in (0, 6) for y in (0, 4)]
    slabs = [part((0, 0, 6, 4)), part((-0.1, -0.1, 6.1, 4.1), 5.3, 5.4)]
    plan = plan_of(walls, slabs=slabs, columns=columns)
    assert [[panel.level_m for panel in storey.panels] for storey in plan.storeys] == [[2.7, 2.7], [5.4]]
    adrift = plan_of(walls, slabs=slabs)
    assert [[panel.level_m for panel in storey.panels] for storey in adrift.storeys] == [[2.7, 2.7], []]
    assert finding(adrift, "slab-left-out").sources == slabs[1].sources


@pytest.mark.parametrize(
    ("other", "code"),
    [
        (part((1, 1, 2.5, 2.5), 3.8, 3.9), "slab-left-out"),
        (part((0, 0, 6, 4), 2.2, 2.25), "slab-finish"),
        (part((0, 0, 8, 4), 2.2, 2.25, name="Forro de gesso"), "slab-finish"),
    ],
    ids=["a tank's", "a ceiling", "a named ceiling"],
)
def test_a_slab_clear_over_or_under_another_is_named_and_not_merged(other, code):
    slab = part((0, 0, 6, 4))
    plan = plan_of(house(), slabs=[slab, other])
    assert {(panel.sources, panel.level_m) for panel in plan.storeys[0].panels} == {(slab.sources, 2.7)}
    assert finding(plan, code).sources == other.sources


@pytest.mark.parametrize(("step", "severity"), [(0.05, None), (0.3, "warning"), (0.9, "error")])
def test_a_step_within_a_bay_is_reported(step, severity):
    plan = plan_of(ring(0, 0, 6, 4), slabs=[part((0, 0, 4, 4)), part((4, 0, 6, 4), 2.6 + step, 2.7 + step)])
    assert getattr(finding(plan, "slab-stepped"), "severity", None) == severity


def test_a_landing_drawn_as_a_slab_joins_its_stair_and_leaves_the_well_open():
    flight, landing = part((3.1, 0.1, 5.9, 2.9), 0, 2.7), part((3.1, 2.9, 5.9, 3.9), 1.3, 1.4)
    storey = plan_of(house(2), slabs=[part((0, 0, 3, 4)), landing], stairs=[flight]).storeys[0]
    assert [panel.outline.area for panel in storey.panels] == [12]
    assert [(b.kind, b.outline.area) for b in storey.burdens] == [("stair", pytest.approx(2.8 * 3.8))]


def test_a_flat_roof_that_a_stair_comes_up_to_is_a_terrace():
    for rise, use in ((2.7, "terrace"), (1.0, "roof")):
        plan = plan_of(house(), slabs=[part((0, 0, 6, 4))], stairs=[part((6.1, 0, 7, 4), 0, rise)])
        assert {panel.use for panel in plan.storeys[0].panels} == {use}


def test_an_uncovered_slab_over_a_basement_is_walked_on():
    walls = [*ring(0, 0, 6, 4, bottom=-2.7, top=-0.1), wall((3, 0), (3, 4), bottom=-2.7, top=-0.1), *ring(0, 0, 3, 4)]
    plan = plan_of(walls, slabs=[part((0, 0, 6, 4), -0.1, 0)])
    assert [panel.use for panel in plan.storeys[0].panels] == ["dwelling", "terrace"]


def test_a_room_named_for_the_roof_over_it_is_no_flat_roof():
    plan = plan_of(house(), roofs=[part(ROOF, 2.5, 4)], rooms=[part((0, 0, 6, 4), 2.7, 3.5, name="Telhado")])
    assert {panel.use for panel in plan.storeys[0].panels} == {"ceiling"}


def test_walls_drawn_up_to_beams_get_their_slab_at_the_top_of_the_beams():
    walls = ring(0, 0, 6, 4)
    (storey,) = plan_of(walls, beams=[part(one.axis.buffer(0.1, cap_style="flat"), 2.6, 3.2) for one in walls]).storeys
    assert {one.height_m for one in storey.walls} == {3.2}


@pytest.mark.parametrize(
    ("words", "steel"),
    [({"material": "Aço ASTM A36"}, True), ({"name": "IPE 300"}, True), ({"material": "Concreto e aço CA-50"}, False)],
)
def test_a_steel_beam_is_said_to_be_designed_in_concrete(words, steel):
    plan = plan_of(ring(0, 0, 6, 4), slabs=[part((0, 0, 6, 4))], beams=[part((2.92, 0, 3.08, 4), 2.3, 2.6, **words)])
    assert (len(plan.storeys[0].beams), bool(finding(plan, "beam-steel"))) == (1, steel)


def test_a_floor_on_pilotis_is_not_put_on_the_ground_in_silence():
    columns = [part((x - 0.1, y - 0.1, x + 0.1, y + 0.1)) for x in (0, 6) for y in (0, 4)]
    for foot, reported in ((0.0, True), (2.0, False)):
        stubs = [replace(column, bottom_m=foot, top_m=2.6) for column in columns]
        plan = plan_of(ring(0, 0, 6, 4, **UPPER), slabs=[part((0, 0, 6, 4))], columns=stubs)
        assert bool(finding(plan, "floor-on-columns")) == reported


def test_a_storey_with_no_walls_between_two_others_is_an_error():
    slabs = [part((0, 0, 6, 4), level - 0.1, level) for level in (2.7, 5.4, 8.1)]
    plan = plan_of([*house(), *ring(0, 0, 6, 4, bottom=5.4, top=8.0)], slabs=slabs)
    assert finding(plan, "storey-without-walls").severity == "error"


def test_a_porch_roof_is_not_put_on_the_basement_beside_it():
    porch = part((1, -1.5, 4, -0.08), 2.1, 2.5)
    slabs = [part((0, 0, 6, 4), -0.1, 0), part((0, 0, 6, 4))]
    plan = plan_of([*ring(0, 0, 6, 4, bottom=-2.7, top=-0.1), *house()], slabs=slabs, roofs=[porch])
    assert finding(plan, "roof-left-out").sources == porch.sources


@pytest.mark.parametrize(("name", "heavy"), [("Laje inclinada", True), ("Telha de concreto", False)])
def test_a_sloping_slab_is_not_weighed_as_tiles_in_silence(name, heavy):
    assert bool(finding(plan_of(house(), roofs=[part(ROOF, 2.5, 4, name=name)]), "roof-concrete")) == heavy
