from dataclasses import replace

import pytest
from ifcopenshell.util.element import get_container, get_psets, get_type

from fiada.core.model.geometry import Frame
from fiada.core.model.masonry import Fill
from support.ifc_output import (
    BARS,
    LOWER,
    SCHEMAS,
    UPPER,
    bounds,
    faults,
    room_design,
    source_model,
    tagged,
    written,
)

LENGTH_UNITS = {"m": ("METRE",), "mm": ("METRE", "MILLI"), "ft": ("METRE", None, 0.3048)}


@pytest.mark.parametrize("schema", SCHEMAS)
@pytest.mark.parametrize("length", LENGTH_UNITS)
def test_bars_and_lintels_stand_where_they_were_designed(schema, length, tmp_path):
    model = written(room_design(), source_model(schema, [("LENGTHUNIT", *LENGTH_UNITS[length])]), tmp_path)
    # Plan (x, y) is world (100 - y, 200 + x), and a bar reaches one radius past its centre line.
    expected = {
        "N1": (97.246, 199.996, 2.626, 99.754, 204.0, 2.68),
        "N2": (98.0, 200.996, 2.666, 100.0, 202.004, 2.674),
        "N3": (99.995, 200.75, 2.255, 100.005, 202.45, 2.265),
        "P1-J1": (99.93, 200.7, 2.21, 100.07, 202.5, 2.40),
        "P1-PAR4.1": (97.0, 203.93, 2.41, 100.0, 204.07, 2.60),
    }
    for tag, box in expected.items():
        assert bounds(tagged(model, tag)) == pytest.approx(box, abs=3e-4), tag
    assert model.schema_identifier == schema
    assert faults(model) == []


@pytest.mark.parametrize("schema", [*SCHEMAS, None])
def test_the_rules_of_the_schema_hold(schema, tmp_path):
    design = room_design(wall_sources=["added"] * 4, slab_sources=())
    assert faults(written(design, schema and source_model(schema), tmp_path), rules=True) == []


def test_survey_coordinates_keep_their_millimetres(tmp_path):
    design = replace(room_design(), frame=Frame((700_000.0, 7_500_000.0)))
    box = (700_000.75, 7_499_999.995, 2.255, 700_002.45, 7_500_000.005, 2.265)
    assert bounds(tagged(written(design, source_model(), tmp_path), "N3")) == pytest.approx(box, abs=3e-4)


@pytest.mark.parametrize("schema", SCHEMAS)
def test_each_result_is_in_the_storey_of_its_host_and_assigned_to_it(schema, tmp_path):
    model = written(room_design(), source_model(schema), tmp_path)
    assert [get_container(tagged(model, tag)).GlobalId for tag in ("N1", "N3", "P1-J1")] == [UPPER, LOWER, LOWER]
    assert tagged(model, "N3").HasAssignments[0].RelatingProduct == tagged(model, "P1-J1")
    assert get_type(tagged(model, "P1-J1")).PredefinedType == "LINTEL"


def test_a_model_with_no_storeys_or_building_still_holds_the_results(tmp_path):
    source = source_model()
    for kind in ("IfcRelationship", "IfcSpatialStructureElement"):
        for entity in source.by_type(kind):
            source.remove(entity)
    model = written(room_design(), source, tmp_path)
    assert get_psets(get_container(tagged(model, "N3")))["Fiada_Design"]["Passes"] is True
    assert faults(model) == []


def test_rows_of_one_shape_share_a_solid_but_each_has_its_own_body(tmp_path):
    """Some viewers show only one of several rows that are written as loose swept solids."""
    model = written(room_design(bars=(BARS[0], replace(BARS[0], mark="N9"))), source_model(), tmp_path)
    bodies = [row.Representation.Representations[0] for row in model.by_type("IfcReinforcingBar")]
    assert [(body.RepresentationType, len(body.Items)) for body in set(bodies)] == [("MappedRepresentation", 11)] * 2
    assert len(model.by_type("IfcSweptDiskSolid")) == 1


def test_a_bent_bar_has_no_arc_and_no_repeated_point(tmp_path):
    """Viewers disagree about arcs in a bar's path."""
    bar = replace(BARS[2], first=((0, 0, 0.1), (0, 0, 0), (0, 0, 0), (1, 0, 0)))
    [solid] = written(room_design(bars=(bar,)), source_model(), tmp_path).by_type("IfcSweptDiskSolid")
    assert solid.Directrix.is_a("IfcPolyline")
    assert [point.Coordinates for point in solid.Directrix.Points] == [(0, 0, 0), (0, 0, -0.1), (1, 0, -0.1)]


def test_a_new_model_has_walls_that_meet_without_overlap_and_a_slab_out_to_their_faces(tmp_path):
    model = written(room_design(), None, tmp_path)
    boxes = {element.Name: bounds(element) for element in model.by_type("IfcElement") if not element.ObjectType}
    assert boxes["P1-PAR1"] == pytest.approx((99.92, 199.92, 0, 100.08, 204.08, 2.6))
    assert boxes["P1-PAR3"] == pytest.approx((97.08, 199.92, 0, 99.92, 200.08, 2.6))
    assert boxes["P1-L1"] == pytest.approx((96.92, 199.92, 2.6, 100.08, 204.08, 2.7))
    [window] = model.by_type("IfcWindow")
    assert window.FillsVoids[0].RelatingOpeningElement.VoidsElements[0].RelatingBuildingElement.Name == "P1-PAR1"
    assert all("Fiada_Wall" in get_psets(wall) for wall in model.by_type("IfcWall"))


def test_an_assumed_slab_is_drawn_and_marked_as_a_result(tmp_path):
    model = written(room_design(slab_sources=()), source_model(), tmp_path)
    [slab] = [slab for slab in model.by_type("IfcSlab") if slab.ObjectType == "Fiada_Slab"]
    assert bounds(slab) == pytest.approx((96.92, 199.92, 2.6, 100.08, 204.08, 2.7))
    assert get_psets(slab)["Fiada_Slab"]["Thickness"] == 0.1


def test_any_name_can_be_written(tmp_path):
    model = written(replace(room_design(), name="d'água \\X2\\ \udce9\0" + "x" * 300), None, tmp_path)
    assert model.by_type("IfcBuilding")[0].Name == "d'água \\X2\\ ?".ljust(255, "x")


def test_a_context_with_its_own_origin_moves_the_bars_no_more_than_the_walls(tmp_path):
    source = written(room_design(), None, tmp_path)
    source.by_type("IfcGeometricRepresentationContext", False)[0].WorldCoordinateSystem.Location[0] = (5.0, 6.0, 7.0)
    model = written(room_design(), source, tmp_path)
    assert bounds(model.by_type("IfcWindow")[0])[1:3] == pytest.approx((201, 1))
    assert bounds(tagged(model, "N3"))[1:3] == pytest.approx((200.75, 2.255), abs=3e-4)


def test_a_bond_beam_runs_on_through_a_lintel_that_takes_in_the_top_of_the_wall(tmp_path):
    design = room_design()
    [built] = design.storeys
    courses = [
        ("lintel", 0.6, 2, 2.21),
        ("bond_beam", 0, 0.6, 2.41),
        ("lintel", 0.6, 2, 2.41),
        ("bond_beam", 2.6, 1.4, 2.41),
    ]
    fills = [
        Fill(kind=kind, offset_m=x, length_m=length, z_m=z, height_m=0.19, volume_m3=0)
        for kind, x, length, z in courses
    ]
    built = replace(
        built, walls=(replace(built.walls[0], fills=fills),), lintels=(replace(built.lintels[0], depth_m=0.39),)
    )
    model = written(replace(design, storeys=(built,)), source_model(), tmp_path)
    lintel, bond_beam = map(bounds, model.by_type("IfcBeam"))
    assert lintel == pytest.approx((99.93, 200.7, 2.21, 100.07, 202.5, 2.6))
    assert bond_beam == pytest.approx((99.93, 200, 2.41, 100.07, 204, 2.6))
