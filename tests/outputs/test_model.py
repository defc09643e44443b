"""Blocks, grout, joists and moves in model.ifc, and the IDS that describes it."""

from dataclasses import replace
from importlib import resources

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.util.shape
import numpy as np
import pytest
from ifcopenshell.util.element import get_psets
from ifcopenshell.util.pset import get_template
from ifctester import ids

from fiada.core.model.geometry import Segment
from fiada.core.model.lattice import Joist, LatticePanel
from fiada.core.model.masonry import Block, Fill
from fiada.core.model.moves import Move
from fiada.core.settings.sheets import Ifc
from fiada.exporters.ifc.drafts import Drafts
from fiada.exporters.ifc.earlier import remove_results
from fiada.exporters.ifc.enrich import Enricher
from fiada.importers.ifc import read_ifc
from support.ifc_output import (
    SCHEMAS,
    SLAB,
    WALLS,
    bounds,
    faults,
    room_design,
    source_model,
    tagged,
    world_points,
    written,
)
from support.shared import SAMPLES

MILLIMETRES = (("LENGTHUNIT", "METRE", "MILLI"),)
CELLS = ((0.025, 0.1575), (0.2075, 0.1575))


def full_design():
    """The room with three blocks and a grouted cell in its first wall, which has moved, and a slab of two joists."""
    design = room_design()
    [built] = design.storeys
    blocks = (
        Block(unit="B39", kind="whole", course=1, offset_m=0, length_m=0.39, z_m=0.01, cells=CELLS),
        Block(unit="B39", kind="whole", course=2, offset_m=0.2, length_m=0.39, z_m=0.21, cells=CELLS),
        Block(unit="J39", kind="j", course=13, offset_m=1, length_m=0.39, z_m=2.41, leg_m=0.1, leg_side=-1),
    )
    cell = Fill(kind="cell", offset_m=0.225, length_m=0.14, z_m=0, height_m=2.4, volume_m3=0.03)
    wall = replace(built.walls[0], blocks=blocks, fills=(*built.walls[0].fills, cell))
    joists = tuple(Joist(start=(x, 0), end=(x, 3), mark="VT1", truss="TR08644", steel_m=3, truss_kg=2) for x in (1, 2))
    sizes = {"spacing_m": 0.42, "base_m": 0.12, "base_depth_m": 0.03, "web_m": 0.09, "topping_m": 0.04}
    fillers = {"filler": "H6", "filler_material": "eps", "filler_height_m": 0.06, "filler_count": 30}
    slab = replace(
        built.panels[0], lattice=LatticePanel(joists=joists, angle_rad=0, concrete_m3=0.6, **sizes, **fillers)
    )
    drawn = Segment(start=(0, 0.03), end=(4, 0.03))
    return replace(
        design,
        settings=replace(design.settings, ifc=Ifc(blocks=True)),
        storeys=(replace(built, walls=(wall, *built.walls[1:]), panels=(slab,)),),
        moves=(Move(storey="P1", element="P1-PAR1", drawn=drawn, built=wall.wall, distance_m=0.03),),
    )


def of_type(model, object_type):
    return [element for element in model.by_type("IfcElement") if element.ObjectType == object_type]


def volume(element):
    shape = ifcopenshell.geom.create_shape(ifcopenshell.geom.settings(), element)
    return ifcopenshell.util.shape.get_volume(shape.geometry)


def checked(model):
    with resources.as_file(resources.files("fiada.exporters.ifc") / "fiada.ids") as path:
        rules = ids.open(str(path), validate=True)
    rules.validate(model)
    return rules.specifications


@pytest.mark.parametrize("schema", SCHEMAS)
def test_pieces_stand_where_they_were_laid_on_shared_shapes(schema, tmp_path):
    model = written(full_design(), source_model(schema, MILLIMETRES), tmp_path)
    first, second, j = of_type(model, "Fiada_Block")
    # Plan (x, y) is world (100 - y, 200 + x).
    assert bounds(second) == pytest.approx((99.93, 200.2, 0.21, 100.07, 200.59, 0.40))
    assert volume(first) == pytest.approx((0.39 * 0.14 - 2 * 0.1575 * 0.09) * 0.19)
    assert first.Representation.Representations[0].Items == second.Representation.Representations[0].Items
    assert bounds(j) == pytest.approx((99.93, 201, 2.41, 100.07, 201.39, 2.70))
    assert volume(j) == pytest.approx(0.025 * (0.19 + 0.29 + 0.09) * 0.39)
    assert bounds(of_type(model, "Fiada_Grout")[0]) == pytest.approx((99.955, 200.225, 0, 100.045, 200.365, 2.4))
    assert bounds(of_type(model, "Fiada_Joist")[1]) == pytest.approx((97, 201.94, 2.6, 100, 202.06, 2.63))
    assert first.Decomposes[0].RelatingObject.HasAssignments[0].RelatingProduct.GlobalId == WALLS[0]
    assert faults(model) == []


def test_the_long_leg_of_a_j_block_is_on_its_side(tmp_path):
    model = written(full_design(), None, tmp_path)
    points = world_points(of_type(model, "Fiada_Block")[2])
    assert points[points[:, 2] > 2.65, 0].min() == pytest.approx(100.045)  # the wall's right is the world's +x


def test_blocks_are_left_out_unless_asked_for(tmp_path):
    design = full_design()
    model = written(replace(design, settings=replace(design.settings, ifc=Ifc())), None, tmp_path)
    assert not model.by_type("IfcBuildingElementPart")
    assert get_psets(model.by_type("IfcBuilding")[0])["Fiada_Design"]["BlockCount"] == 3


@pytest.mark.parametrize("schema", SCHEMAS)
def test_moves_and_lattice_slabs_are_described_in_the_files_units(schema, tmp_path):
    model = written(full_design(), source_model(schema, MILLIMETRES), tmp_path)
    wall = get_psets(model.by_guid(WALLS[0]))["Fiada_Wall"]
    assert (wall["MovedBy"], wall["MovedEndX"], wall["MovedEndY"]) == (30, 100_000, 204_000)
    assert "MovedBy" not in get_psets(model.by_guid(WALLS[1]))["Fiada_Wall"]
    sets = get_psets(model.by_guid(SLAB))
    assert (sets["Fiada_Slab"]["Section"], sets["Fiada_Slab"]["JoistSpacing"]) == ("LT 10 (6+4)", 420)
    assert sets.get("Pset_PrecastSlab", {}).get("NominalToppingThickness") == (None if schema == "IFC2X3" else 40)
    for pset in model.by_type("IfcPropertySet"):
        if pset.Name.startswith("Pset_"):
            defined = {
                one.Name for one in get_template(model.schema_identifier).get_by_name(pset.Name).HasPropertyTemplates
            }
            assert {prop.Name for prop in pset.HasProperties} <= defined


@pytest.mark.parametrize("schema", SCHEMAS)
def test_pieces_are_all_taken_out_again(schema, tmp_path):
    model = written(full_design(), source_model(schema), tmp_path)
    remove_results(model)
    assert len(list(model)) == len(list(source_model(schema)))


@pytest.mark.parametrize("schema", SCHEMAS)
def test_drafted_entities_are_those_that_ifcopenshell_would_make(schema):
    made, drafted = source_model(schema), source_model(schema)
    Enricher(made, full_design(), {}).run()
    drafts = Drafts(drafted)
    Enricher(drafted, full_design(), {}).run(drafts)

    def content(text):
        model = ifcopenshell.file.from_string(text)
        return {e.GlobalId: e.get_info(include_identifier=False, recursive=True) for e in model.by_type("IfcRoot")}

    ours, theirs = content(drafts.file_text()), content(made.to_string())
    assert ours.keys() == theirs.keys()
    assert [guid for guid in ours if ours[guid] != theirs[guid]] == []


def test_the_bars_and_joists_of_a_lattice_panel_lie_in_the_slab(design, tmp_path):
    model = written(replace(design, settings=replace(design.settings, ifc=Ifc())), None, tmp_path)
    slabs = np.array([bounds(slab) for slab in model.by_type("IfcSlab")])
    [panel] = [slab for slab in model.by_type("IfcSlab") if slab.Name == "P1-L1"]
    hosted = [element for relation in panel.ReferencedBy for element in relation.RelatedObjects]
    assert {element.ObjectType for element in hosted} == {"Fiada_Bar", "Fiada_Joist"}
    for element in hosted:
        points = world_points(element)[:, None]
        inside = (slabs[:, :3] - 1e-4 <= points) & (points <= slabs[:, 3:] + 1e-4)
        assert inside.all(axis=2).any(axis=1).all(), element.Name


def test_the_output_with_blocks_reads_as_the_architects_model(folder):
    output, source = read_ifc(folder / "model.ifc"), read_ifc(SAMPLES / "house.ifc")
    assert (output.walls, output.openings, output.beams) == (source.walls, source.openings, source.beams)
    assert output.findings == source.findings


def test_openings_under_one_lintel_have_one_beam(tmp_path):
    design = room_design()
    [built] = design.storeys
    wall, [lintel] = built.walls[0].wall, built.lintels
    second = replace(wall.openings[0], id="P1-J2", offset_m=2.25, width_m=0.1)
    walls = (replace(built.walls[0], wall=replace(wall, openings=(*wall.openings, second))), *built.walls[1:])
    lintels = (lintel, replace(lintel, seat=replace(lintel.seat, opening="P1-J2")))
    model = written(replace(design, storeys=(replace(built, walls=walls, lintels=lintels),)), None, tmp_path)
    [beam] = of_type(model, "Fiada_Lintel")
    assert get_psets(beam)["Fiada_Check"]["Members"] == "P1-J1, P1-J2"


@pytest.mark.parametrize("schema", [*SCHEMAS, None])
def test_every_rule_of_the_ids_applies_and_holds(schema, tmp_path):
    rules = checked(written(full_design(), schema and source_model(schema), tmp_path))
    assert [rule.name for rule in rules if not (rule.status and rule.applicable_entities)] == []


def test_the_ids_holds_for_the_sample_and_catches_what_is_missing(folder, tmp_path):
    assert [rule.name for rule in checked(ifcopenshell.open(folder / "model.ifc")) if not rule.status] == []
    assert not checked(source_model())[0].status
    model = written(room_design(), source_model(), tmp_path)
    tagged(model, "N3").Name = "bar"
    assert [rule.name for rule in checked(model) if not rule.status] == ["A row of bars can be ordered and placed"]
