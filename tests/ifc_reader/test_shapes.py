"""Walls, openings and parts, in each of the ways that exporters draw them."""

import math
import random

import pytest

from fiada.core.plan import find_plan
from fiada.core.settings import Settings
from fiada.importers.ifc import read_ifc
from support.drawn import axes, bounds, check_promises, finding, measures
from support.drawn_ifc import Model, rectangle

ROOM = [(0, 0, 0, 4), (0, 0, 5, 0), (0, 4, 5, 4), (5, 0, 5, 4)]
SOUTH = (-0.1, -0.1, 5.1, 0.1)


@pytest.fixture
def read(tmp_path):
    def read(model):
        drawn = read_ifc(model.save(tmp_path))
        plan = find_plan(drawn, Settings())
        check_promises(drawn, plan)
        return plan

    return read


def openings(storey):
    return [(o.kind, o.offset_m, o.width_m, o.sill_m, o.head_m) for wall in storey.walls for o in wall.openings]


def furnished(**placing):
    model = Model(**placing)
    _, west, _, south = model.room()
    model.void(south, (1, -0.3, 1.9, 0.3), 0, 2.1, "IfcDoor")
    model.void(west, (-0.3, 1, 0.3, 2.2), 1, 2.2, "IfcWindow")
    model.box("IfcSlab", (-0.1, -1.3, 5.1, 4.1), 2.6, 2.7)
    return model


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X3"])
@pytest.mark.parametrize("unit", ["m", "mm", "ft"])
def test_every_schema_and_unit_gives_the_same_room(read, schema, unit):
    plan = read(furnished(schema=schema, unit=unit))
    (storey,) = plan.storeys
    assert axes(plan, storey.walls) == ROOM
    assert openings(storey) == [("door", 1, 0.9, 0, 2.1), ("window", 1, 1.2, 1, 2.2)]
    assert bounds(plan, storey.panels) == [(-0.1, -1.3, 5.1, 0), (0, 0, 5, 4)]


@pytest.mark.parametrize("seed", range(4))
def test_a_model_turned_at_survey_coordinates_gives_the_same_plan(read, seed):
    angle = random.Random(seed).uniform(0, math.tau)
    plan = read(furnished(unit="mm", origin=(748_213.57, 7_736_402.19), angle=angle))
    assert measures(plan) == pytest.approx(measures(read(furnished())), abs=1e-6)
    corners = [plan.frame.to_world(wall.start) for wall in plan.storeys[0].walls]
    corners += [plan.frame.to_world(wall.end) for wall in plan.storeys[0].walls]
    assert min(math.dist(corner, (748_213.57, 7_736_402.19)) for corner in corners) < 1e-3


def test_the_order_of_the_lines_of_the_file_changes_nothing(tmp_path):
    path = furnished().save(tmp_path)
    before = read_ifc(path)
    lines = path.read_text().splitlines()
    entities = [line for line in lines if line.startswith("#")]
    random.Random(0).shuffle(entities)
    path.write_text("\n".join(entities.pop() if line.startswith("#") else line for line in lines))
    assert read_ifc(path) == before


def test_walls_that_share_one_shape_keep_their_own_places_and_directions(read):
    model = Model()
    long, short = (model.body(model.prism(rectangle(0, -0.1, length, 0.1))) for length in (5, 4))
    for y in (0, 4):
        model.add("IfcWall", long, (0, y, 0))
    for x in (0, 5):
        model.add("IfcWall", short, (x, 0, 0), math.pi / 2)
    plan = read(model)
    assert axes(plan, plan.storeys[0].walls) == ROOM


@pytest.mark.parametrize("kind", ["face set", "mapped", "parts", "mitred"])
def test_any_kind_of_body_in_millimetres_is_the_same_wall(read, kind):
    model = Model(unit="mm")
    model.room(south=False)
    if kind == "face set":
        model.add("IfcWall", model.body(model.face_set(rectangle(*SOUTH)), kind="Tessellation"))
    elif kind == "mapped":
        model.add("IfcWall", model.body(model.mapped(model.prism(rectangle(*SOUTH))), kind="MappedRepresentation"))
    elif kind == "mitred":
        model.add("IfcWall", model.prism([(-0.1, -0.1), (5.1, -0.1), (4.9, 0.1), (0.1, 0.1)]))
    else:
        layers = [model.box("IfcBuildingElementPart", (-0.1, a, 5.1, b)) for a, b in ((-0.1, 0.07), (0.07, 0.1))]
        model.rooted("IfcRelAggregates", RelatingObject=model.add("IfcWall"), RelatedObjects=layers)
    plan = read(model)
    assert axes(plan, plan.storeys[0].walls) == ROOM
    assert {wall.finished_m for wall in plan.storeys[0].walls} == {0.2}


def test_one_wall_that_turns_corners_is_three(read):
    model = Model()
    corners = [(-0.1, 0.1), (0.1, 0.1), (0.1, 3.9), (4.9, 3.9), (4.9, 0.1), (5.1, 0.1), (5.1, 4.1), (-0.1, 4.1)]
    model.add("IfcWall", model.prism(corners))
    model.box("IfcWall", SOUTH)
    plan = read(model)
    assert axes(plan, plan.storeys[0].walls) == ROOM


@pytest.mark.parametrize("steps", [24, 37, 48, 61, 96])
@pytest.mark.parametrize("half", [0.07, 0.1, 0.15])
def test_a_curved_wall_becomes_facets_with_a_finding(read, steps, half):
    model = Model()
    model.room(south=False)
    turn = [math.pi * step / steps for step in range(steps + 1)]
    outer, inner = ([(2.5 + r * math.cos(a), -r * math.sin(a)) for a in turn] for r in (2.5 + half, 2.5 - half))
    curved = model.add("IfcWall", model.prism(outer + inner[::-1]))
    plan = read(model)
    assert finding(plan, "wall-curved").sources == (curved.GlobalId,)
    (panel,) = plan.storeys[0].panels
    assert panel.outline.area == pytest.approx(5 * 4 + math.pi * 2.5**2 / 2, rel=0.015)
    walls = plan.storeys[0].walls
    assert {wall.role for wall in walls} == {"bearing"}
    assert sum(wall.length_m for wall in walls) == pytest.approx(4 + 5 + 4 + math.pi * 2.5, abs=0.15)


def test_a_gable_keeps_its_slope(tmp_path):
    model = Model()
    model.add("IfcWall", model.slice([(0, 0), (6, 0), (6, 2.6), (3, 4.1), (0, 2.6)], -0.1, 0.1))
    (wall,) = read_ifc(model.save(tmp_path)).walls
    assert [value for point in wall.top_profile for value in point] == pytest.approx([0, 2.6, 3, 4.1, 6, 2.6], abs=1e-3)


def test_a_wall_too_low_for_any_section_is_still_read(read):
    model = Model()
    model.room()
    low = model.box("IfcWall", (5.1, -0.1, 8, 0.1), 0, 0.6)
    (wall,) = [wall for wall in read(model).storeys[0].walls if wall.top == "free"]
    assert (wall.height_m, wall.length_m, low.GlobalId in wall.sources) == (0.6, 3, True)


@pytest.mark.parametrize("with_door", [False, True])
def test_a_doorway_cut_in_the_body_is_an_opening_and_takes_a_loose_door(read, with_door):
    model = Model()
    model.room(south=False)
    corners = [(-0.1, 0), (1, 0), (1, 2.1), (1.9, 2.1), (1.9, 0), (5.1, 0), (5.1, 2.6), (-0.1, 2.6)]
    model.add("IfcWall", model.slice(corners, -0.1, 0.1))
    if with_door:
        model.box("IfcDoor", (1.02, -0.02, 1.88, 0.02), 0, 2.08)
    assert openings(read(model).storeys[0]) == [("door" if with_door else "void", 1, 0.9, 0, 2.1)]


def test_a_window_with_no_void_finds_its_wall_and_only_its_storey(read):
    model = Model()
    model.room()
    model.room(2.7, 5.3)
    model.box("IfcWindow", (4.95, 1, 5.05, 2.4), 3.7, 4.9, OverallWidth=1.2)
    lower, upper = read(model).storeys
    assert (openings(lower), openings(upper)) == ([], [("window", 1.1, 1.2, 1, 2.2)])


def test_an_opening_beyond_the_end_of_its_wall_cuts_the_wall_that_is_there(read):
    model = Model()
    model.room()
    lining = model.box("IfcWall", (0.1, 0.1, 1, 0.12))
    model.void(lining, (3, -0.3, 4, 0.3), 1, 2.2, "IfcWindow")
    assert openings(read(model).storeys[0]) == [("window", 3, 1, 1, 2.2)]


def test_one_void_cuts_both_of_two_walls(read):
    model = Model()
    south = model.room()[3]
    model.box("IfcWall", (-0.1, -0.33, 5.1, -0.13))
    model.void(south, (1, -0.5, 2, 0.5), 0, 2.1)
    assert [(kind, width) for kind, _, width, *_ in openings(read(model).storeys[0])] == [("void", 1)] * 2


def test_a_skylight_is_a_hole_in_the_slab_and_in_no_wall(read):
    model = Model()
    model.room()
    skylight = model.void(model.box("IfcRoof", (-0.1, -0.1, 5.1, 4.1), 2.6, 2.7), (1, 1, 2, 2), 2.5, 2.8, "IfcWindow")
    plan = read(model)
    assert finding(plan, "opening-skylight").sources == (skylight.GlobalId,)
    assert [(panel.outline.area, panel.drawn_thickness_m) for panel in plan.storeys[0].panels] == [(19, 0.1)]


def test_the_pier_between_a_door_and_a_junction_stays(read):
    model = Model()
    south = model.room()[3]
    model.box("IfcWall", (1.9, 0.1, 2.1, 3.9))
    model.void(south, (2.15, -0.3, 3.05, 0.3), 0, 2.1, "IfcDoor")
    plan = read(model)
    assert axes(plan, plan.storeys[0].walls) == sorted([*ROOM, (2, 0, 2, 4)])
    assert openings(plan.storeys[0]) == [("door", 2.15, 0.9, 0, 2.1)]


def test_a_recess_is_no_opening(read):
    model = Model()
    recess = model.void(model.room()[3], (1, 0.05, 2, 0.3), 1, 2)
    plan = read(model)
    assert (openings(plan.storeys[0]), finding(plan, "opening-recess").sources) == ([], (recess.GlobalId,))


def test_parts_are_told_by_shape_and_name(tmp_path):
    model = Model()
    model.room()
    model.add("IfcSlab", model.slice([(0, 2.7), (5, 4), (5, 4.1), (0, 2.8)], 0, 4), PredefinedType="FLOOR")
    model.box("IfcSlab", (0, 0, 1, 1), 1.2, 1.3, PredefinedType="LANDING")
    model.box("IfcBuildingElementProxy", (1, 1, 2, 2), 2.7, 3.5, Name="Caixa d'Água 1000 L")
    model.box("IfcBuildingElementProxy", (1, 1, 2, 2), 0, 1, Name="Vaso com caixa acoplada")
    model.box("IfcSpace", (0, 0, 5, 4), Name="12", LongName="Área de serviço")
    drawn = read_ifc(model.save(tmp_path))
    assert [len(parts) for parts in (drawn.slabs, drawn.roofs, drawn.stairs, drawn.tanks)] == [0, 1, 1, 1]
    assert drawn.rooms[0].name == "Área de serviço"


def test_our_own_earlier_output_is_passed_over(tmp_path):
    model = furnished()
    before = read_ifc(model.save(tmp_path))
    model.box("IfcBeam", (0, 1, 5, 1.2), 2.3, 2.7, ObjectType="Fiada_beam")
    model.box("IfcWall", (0, 2, 5, 2.2), ObjectType="Fiada_wall")
    assert read_ifc(model.save(tmp_path)) == before


def test_a_wall_with_no_shape_is_an_error(read):
    model = furnished()
    ghost = model.add("IfcWall")
    found = finding(read(model), "wall-no-shape")
    assert (found.severity, found.sources) == ("error", (ghost.GlobalId,))


def test_a_wall_exported_as_a_proxy_is_named_in_a_warning(read):
    model = furnished()
    proxy = model.box("IfcBuildingElementProxy", (2, 0, 2.15, 4), Name="Parede 15cm")
    model.box("IfcBuildingElementProxy", (3, 1, 4, 2), Name="Mesa")
    assert finding(read(model), "masonry-not-read").sources == (proxy.GlobalId,)


@pytest.mark.parametrize(("with_slab", "counts"), [(True, (1, 1)), (False, (1, 0))])
def test_almost_level_sheeting_is_a_roof_only_over_a_slab(with_slab, counts, tmp_path):
    model = Model()
    model.room()
    model.add("IfcRoof", model.slice([(0, 3.0), (5, 3.25), (5, 3.35), (0, 3.1)], 0, 4))
    if with_slab:
        model.box("IfcSlab", (0, 0, 5, 4), 2.6, 2.7)
    drawn = read_ifc(model.save(tmp_path))
    assert (len(drawn.slabs), len(drawn.roofs)) == counts


def test_a_rolled_section_with_no_material_is_steel(read):
    model = Model()
    model.room()
    model.box("IfcSlab", (0, 0, 5, 4), 2.6, 2.7)
    section = model.file.createIfcIShapeProfileDef("AREA", None, None, 0.15, 0.3, 0.007, 0.011)
    axes = model.axes((2.5, 4, 2.45), up=(0, -1, 0))
    beam = model.add("IfcBeam", model.file.createIfcExtrudedAreaSolid(section, axes, model.direction(0, 0, 1), 4.0))
    assert finding(read(model), "beam-steel").sources == (beam.GlobalId,)


def test_of_two_storeys_at_one_level_that_with_the_walls_lends_its_name(read):
    model = Model()
    model.add("IfcBuildingStorey", Name="Forro")
    storey = model.add("IfcBuildingStorey", Name="Térreo")
    model.rooted("IfcRelContainedInSpatialStructure", RelatedElements=model.room(), RelatingStructure=storey)
    assert read(model).storeys[0].name == "Térreo"
