"""Picking the building out of what surrounds it, saying what is in doubt, and stacking storeys."""

import math
from dataclasses import replace
from itertools import pairwise

import pytest
import shapely
from dxf.drafting import Style, add_plan, assert_reads_as, codes, drawn, in_unit, moved, random_walls, read
from ezdxf.math import Matrix44
from home import Opening, Wall

from fiada.core.errors import InputError
from fiada.core.plan import find_plan
from fiada.core.settings import Settings
from fiada.core.settings.dxf import DxfStorey
from fiada.core.settings.overrides import AddedBeam

WALLS = random_walls(0)
WIDTH, DEPTH = WALLS[1].end
LEFT, RIGHT = ((-2, -2), (20, 20)), ((28, -2), (50, 20))


def shifted(walls, x, y):
    return [replace(w, start=(w.start[0] + x, w.start[1] + y), end=(w.end[0] + x, w.end[1] + y)) for w in walls]


def ring(x0, y0, x1, y1, *openings):
    corners = [(x0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0)]
    first, *rest = (Wall(start, end, thickness_m=0.2) for start, end in pairwise(corners))
    return [replace(first, openings=openings), *rest]


def two_plans():
    return drawn([*WALLS, *shifted(WALLS, 30.37, 1.5)])


@pytest.mark.parametrize("gates", [(), (Opening("door", 2, 1.0),), (Opening("void", 2, 3.0),)])
@pytest.mark.parametrize("tied", [False, True])
def test_plot_walls_are_left_out_and_reported(tied, gates, tmp_path):
    tie = [Wall((WIDTH, DEPTH), (WIDTH + 2, DEPTH), thickness_m=0.2)] if tied else []
    building = read(drawn([*WALLS, *ring(-2, -5, WIDTH + 2, DEPTH + 4, *gates), *tie]), tmp_path)
    assert_reads_as(building, WALLS)
    assert ("dxf-plot-walls" if tied else "dxf-walls-apart") in codes(building)
    assert not codes(building, "error")


def test_a_house_built_against_its_plot_wall_keeps_that_stretch(tmp_path):
    house = [replace(wall, thickness_m=0.2, openings=() if n == 3 else wall.openings) for n, wall in enumerate(WALLS)]
    building = read(drawn([*house, *ring(0, -5, WIDTH + 2, DEPTH + 4)]), tmp_path)
    assert_reads_as(building, house)


def test_a_named_room_with_blank_outer_walls_is_not_taken_for_a_yard(tmp_path):
    corners = [(WIDTH, 0), (WIDTH + 4, 0), (WIDTH + 4, DEPTH), (WIDTH, DEPTH)]
    blank = replace(WALLS[1], openings=WALLS[1].openings[:1])
    document = drawn([WALLS[0], blank, *WALLS[2:], *(Wall(a, b) for a, b in pairwise(corners))])
    assert "dxf-plot-walls" in codes(read(document, tmp_path))
    document.modelspace().add_text("DEPÓSITO", height=0.1).set_placement((WIDTH + 1, 2))
    assert "dxf-plot-walls" not in codes(read(document, tmp_path))


def test_a_named_room_that_no_wall_closes_is_an_error(tmp_path):
    wings = [Wall((WIDTH, y), (WIDTH + 4, y)) for y in (0, DEPTH)]
    document = drawn([*WALLS, *wings])
    document.modelspace().add_text("SALA", height=0.1).set_placement((WIDTH + 1, 2))
    building = read(document, tmp_path)
    assert codes(find_plan(building, Settings()), "error") == {"dxf-room-unclosed"}
    beam = AddedBeam(storey="P1", start=(WIDTH + 3.9, 0), end=(WIDTH + 3.9, DEPTH))
    assert not codes(find_plan(building, Settings(add_beams=(beam,))), "error")


def test_two_wings_with_an_open_room_between_them_are_an_error(tmp_path):
    wings = [*ring(0, 0, 4, 5, Opening("door", 1, 0.8)), *ring(11, 0, 15, 5, Opening("door", 1, 0.8))]
    building = read(drawn([*wings, Wall((4, 5), (11, 5), thickness_m=0.2)]), tmp_path, unit="m")
    assert codes(building, "error") == {"dxf-rooms-apart"}


def test_partitions_on_an_unnamed_layer_are_added_but_beams_are_not(tmp_path):
    document = drawn(WALLS[:4])
    add_plan(document.modelspace(), WALLS[4:], Style(layers=("P2", "PORTAS", "JANELAS")))
    beams = [Wall((0, y), (WIDTH, y)) for y in (1.9, DEPTH - 1.3)]
    add_plan(document.modelspace(), beams, Style(layers=("V", "", "")))
    building = read(document, tmp_path)
    assert_reads_as(building, WALLS)
    assert [f.values["layers"] for f in building.findings if f.code == "dxf-layers-like-walls"] == [["V"]]


def test_walls_that_stop_at_columns_run_on_through_them(tmp_path):
    walls = ring(0, 0, 8, 4, Opening("door", 1, 0.8), Opening("window", 4.2, 1.5))
    document = drawn(walls, Style(layers=("UNCUT", "PORTAS", "JANELAS")))
    space = document.modelspace()
    columns = [shapely.box(x - 0.2, y - 0.2, x + 0.2, y + 0.2) for x in (0, 4, 8) for y in (0, 4)]
    for line in space.query('LINE[layer=="UNCUT"]'):
        rest = shapely.LineString([line.dxf.start.xyz, line.dxf.end.xyz]).difference(shapely.union_all(columns))
        for part in shapely.get_parts(rest)[: None if rest.length else 0]:
            space.add_line(*part.coords, {"layer": "PAREDES"})
        line.destroy()
    for column in columns:
        space.add_lwpolyline(column.exterior.coords, dxfattribs={"layer": "EST-PILARES"})
    building = read(document, tmp_path)
    assert "dxf-columns" in codes(building)
    [storey] = find_plan(building, Settings()).storeys
    assert [panel.outline.area for panel in storey.panels] == pytest.approx([8 * 4], rel=1e-3)
    assert [o.width_m for wall in storey.walls for o in wall.openings] == pytest.approx([0.8, 1.5], abs=0.003)


def test_furniture_on_the_wall_layer_is_an_error(tmp_path):
    document = drawn(ring(0, 0, 8, 6, Opening("door", 1, 0.8)))
    for x in (1, 3.4, 5.8):
        for y in (1.3, 2.6, 3.9):
            shelf = shapely.box(x + y / 5, y + x / 9, x + y / 5 + 0.8, y + x / 9 + 0.25)
            document.modelspace().add_lwpolyline(shelf.exterior.coords, dxfattribs={"layer": "PAREDES"})
    assert codes(read(document, tmp_path, unit="m"), "error") == {"dxf-walls-cluttered"}


def test_a_curved_wall_becomes_facets_on_its_axis(tmp_path):
    document = drawn(ring(0, 0, 6, 4, Opening("door", 1, 0.8)))
    for radius in (1.9, 2.1):
        document.modelspace().add_arc((6, 2), radius, -90, 90, dxfattribs={"layer": "PAREDES"})
    building = read(document, tmp_path)
    facets = [wall for wall in building.walls if wall.axis.centroid.x > 6.1]
    assert len(facets) == 12
    assert sum(wall.length_m for wall in facets) == pytest.approx(math.pi * 2, rel=0.06)
    assert all(math.dist(wall.end, (6, 2)) == pytest.approx(2, abs=0.02) for wall in facets)
    assert "dxf-curved-walls" in codes(building)
    assert len(find_plan(building, Settings()).storeys[0].panels) == 2


def test_a_skewed_wall_meets_its_neighbours(tmp_path):
    corners = [(0, 0), (7, 0), (7, 3), (4, 6), (0, 6), (0, 0)]
    holes = {0: (Opening("door", 1, 0.8),), 2: (Opening("window", 1.5, 1.2),)}
    walls = [Wall(a, b, holes.get(n, ())) for n, (a, b) in enumerate(pairwise(corners))]
    assert_reads_as(read(drawn(walls), tmp_path), walls)


def test_two_plausible_units_are_an_error_until_one_is_set(tmp_path):
    # 12 units thick and 250 by 200: a hut with 12 cm walls, or a hall of 6 by 5 m with walls of a foot.
    walls = [replace(wall, thickness_m=0.12) for wall in ring(0, 0, 2.5, 2.0)]
    document = in_unit(drawn(walls), "cm")
    [doubt] = [f for f in read(document, tmp_path).findings if f.severity == "error"]
    assert (doubt.code, set(doubt.values.values())) == ("dxf-unit-ambiguous", {"cm", "inch"})
    assert not codes(read(document, tmp_path, unit="cm"), "error")


def test_a_plan_drawn_at_paper_scale_is_never_read_in_silence(tmp_path):
    document = moved(drawn(WALLS), Matrix44.scale(1000 / 50))
    assert codes(read(document, tmp_path), "error")


def test_a_shell_that_would_make_a_good_room_in_feet_is_still_read_in_metres(tmp_path):
    document = drawn(WALLS[:4], Style(doors="bare"))
    add_plan(document.modelspace(), WALLS[4:], Style(doors="bare", layers=("P2", "", "")))
    assert_reads_as(read(document, tmp_path), WALLS)


def test_a_wrong_unit_in_the_settings_is_questioned(tmp_path):
    assert "dxf-unit-ambiguous" in codes(read(in_unit(drawn(WALLS), "cm"), tmp_path, unit="inch"))


def test_detected_settings_give_the_same_reading_when_written_down(tmp_path):
    document = drawn(WALLS, Style(layers=("1", "2", "3"), furnished=True))
    first = read(document, tmp_path)
    again = read(document, tmp_path, **{name.removeprefix("dxf."): value for name, value in first.detected.items()})
    assert (again.walls, again.openings) == (first.walls, first.openings)
    assert not again.detected


def test_plans_side_by_side_are_an_error_that_names_their_regions(tmp_path):
    building = read(two_plans(), tmp_path)
    assert_reads_as(building, WALLS)
    [doubt] = [finding for finding in building.findings if finding.severity == "error"]
    assert (doubt.code, doubt.values["count"]) == ("dxf-several-plans", 2)
    chosen = read(two_plans(), tmp_path, storeys=building.detected["dxf.storeys"])
    assert_reads_as(chosen, WALLS)
    assert not codes(chosen, "error")


def test_regions_are_stacked_by_their_walls_with_heights_and_repeats(tmp_path):
    storeys = (DxfStorey(region=LEFT, height_m=3.0), DxfStorey(name="Tipo", region=RIGHT, repeat=2))
    building = read(two_plans(), tmp_path, storeys=storeys, storey_height_m=2.8, roof="pitched", eaves_m=0.6)
    assert [(v.name, v.elevation_m) for v in building.levels] == [("Térreo", 0), ("Tipo 1", 3.0), ("Tipo 2", 5.8)]
    [shift] = [finding.values for finding in building.findings if finding.code == "dxf-shifted"]
    assert (shift["x"], shift["y"], shift["share"]) == pytest.approx((-30.37, -1.5, 100))
    assert {(wall.bottom_m, wall.top_m) for wall in building.walls} == {(0, 2.9), (3.0, 5.7), (5.8, 8.5)}
    [roof] = building.roofs
    margin = WALLS[0].thickness_m + 2 * 0.6
    assert (roof.bottom_m, roof.outline.area) == pytest.approx((8.6, (WIDTH + margin) * (DEPTH + margin)))
    plan = find_plan(building, Settings())
    assert [len(storey.walls) for storey in plan.storeys] == [len(WALLS)] * 3


def test_a_file_per_storey_in_its_own_unit_with_base_points(tmp_path):
    (tmp_path / "plantas").mkdir()
    in_unit(drawn(shifted(WALLS, 7, 9)), "cm").saveas(tmp_path / "plantas" / "1º andar.dxf")
    storeys = (DxfStorey(base_point=(0, 0)), DxfStorey(file="plantas\\1º andar.dxf", base_point=(700, 900)))
    building = read(drawn(WALLS), tmp_path, storeys=storeys)
    upper = replace(
        building,
        walls=[wall for wall in building.walls if wall.bottom_m > 2],
        openings=[opening for opening in building.openings if opening.bottom_m > 2],
    )
    assert_reads_as(upper, WALLS)
    assert "dxf.unit" not in building.detected


def test_a_storey_that_fits_in_two_places_is_an_error(tmp_path):
    door = Opening("door", 1, 0.8)
    lower = [*ring(0, 0, 8, 4, door), Wall((4, 0), (4, 4), (door,), 0.2)]
    document = drawn([*lower, *ring(30, 0, 34, 4, door)])
    building = read(document, tmp_path, unit="m", storeys=(DxfStorey(region=LEFT), DxfStorey(region=RIGHT)))
    assert codes(building, "error") == {"dxf-shift-unsure"}


@pytest.mark.parametrize(
    ("dxf", "code"),
    [
        ({"storeys": (DxfStorey(file="absent.dxf"),)}, "dxf-not-opened"),
        ({"storeys": (DxfStorey(region=((90, 90), (99, 99))),)}, "dxf-region-empty"),
        ({"storeys": (DxfStorey(), DxfStorey(base_point=(0, 0)))}, "dxf-first-base-point"),
        ({"storeys": (DxfStorey(), DxfStorey(repeat=40))}, "dxf-too-many-storeys"),
        ({"window_sill_m": 2.5}, "dxf-sill-above-head"),
    ],
)
def test_settings_that_cannot_be_followed_are_refused(dxf, code, tmp_path):
    with pytest.raises(InputError) as caught:
        read(drawn(WALLS), tmp_path, **dxf)
    assert caught.value.code == code
    assert caught.value.text("pt") != caught.value.text("en")


@pytest.mark.parametrize("first_m", [0.38, 0.5], ids=["from the wall's face", "clear of it"])
def test_stair_treads_on_the_wall_layer_make_no_walls(first_m, tmp_path):
    walls = ring(0, 0, 8, 6, Opening("door", 1, 0.8))
    document = drawn(walls)
    on = {"layer": "PAREDES"}
    for step in range(10):
        x = first_m + 0.28 * step
        document.modelspace().add_line((x, 4.9), (x, 5.9), on)
    building = read(document, tmp_path, unit="m")
    assert_reads_as(building, walls)
    assert "dxf-lines-unpaired" in codes(building)


def test_a_loose_stub_in_a_room_holds_up_no_slab(tmp_path):
    walls = ring(0, 0, 8, 6, Opening("door", 1, 0.8))
    document = drawn(walls)
    stub = document.modelspace().add_lwpolyline(shapely.box(4, 3, 4.6, 3.15).exterior.coords)
    stub.dxf.layer = "PAREDES"
    building = read(document, tmp_path, unit="m")
    assert_reads_as(building, walls)
    assert [f.sources for f in building.findings if f.code == "dxf-stubs"] == [(stub.dxf.handle,)]


def test_doors_over_unbroken_walls_are_found_on_the_wall_layer_too(tmp_path):
    building = read(drawn(WALLS, Style(doors="arc", unbroken=True, layers=("0", "0", "JANELAS"))), tmp_path)
    assert_reads_as(building, WALLS)
    assert "dxf-room-doorless" not in codes(building)


def test_a_room_with_no_door_is_reported(tmp_path):
    building = read(drawn([*ring(0, 0, 8, 4, Opening("door", 1, 0.8)), Wall((5, 0), (5, 4))]), tmp_path, unit="m")
    [sealed] = (finding for finding in building.findings if finding.code == "dxf-room-doorless")
    assert (sealed.at[0] > 5, sealed.severity) == (True, "warning")
    walls = [*ring(0, 0, 8, 4, Opening("door", 1, 0.8)), Wall((3, 0), (3, 4)), Wall((5, 0), (5, 4))]
    assert "dxf-room-doorless" in codes(read(drawn(walls), tmp_path, unit="m"), "error")


def test_a_swing_between_two_jambs_is_a_door_on_any_layer(tmp_path):
    document = drawn(ring(0, 0, 8, 4))
    space, on = document.modelspace(), {"layer": "PAREDES"}
    space.add_arc((2, 0.1), 0.8, 0, 90, dxfattribs=on)
    assert not read(document, tmp_path, unit="m").openings
    for x in (2, 2.8):
        space.add_line((x, -0.1), (x, 0.1), on)
    assert_reads_as(read(document, tmp_path, unit="m"), ring(0, 0, 8, 4, Opening("door", 2, 0.8)))
