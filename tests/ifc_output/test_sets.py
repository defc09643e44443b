import math
from dataclasses import replace

import ifcopenshell.util.pset
import pytest
from ifcopenshell.util.element import get_material, get_psets

from fiada.core.model.evidence import Finding
from fiada.exporters.ifc.properties import definitions
from fiada.importers.ifc import open_ifc
from support.ifc_output import (
    SCHEMAS,
    SLAB,
    STEEL_KG,
    WALLS,
    bounds,
    check,
    faults,
    room_design,
    rooted,
    source_model,
    tagged,
    written,
)

METRE = ("LENGTHUNIT", "METRE")


def sets_of(model, guid):
    return get_psets(model.by_guid(guid))


def verdict(model):
    return get_psets(model.by_type("IfcBuilding")[0])["Fiada_Design"]


def named(model, kind, name):
    return next(entity for entity in model.by_type(kind) if entity.Name == name)


def single(model, name, kind, value):
    return model.create_entity("IfcPropertySingleValue", name, None, model.create_entity(kind, value))


def give(model, guids, *properties):
    pset = rooted(model, "IfcPropertySet", Name="Pset_WallCommon", HasProperties=properties)
    walls = [model.by_guid(guid) for guid in guids]
    return rooted(model, "IfcRelDefinesByProperties", RelatedObjects=walls, RelatingPropertyDefinition=pset)


@pytest.mark.parametrize("schema", SCHEMAS)
@pytest.mark.parametrize(
    ("units", "per_kg", "four_mpa"),
    [
        ([], 1, 4e6),
        ([("MASSUNIT", "GRAM"), ("PRESSUREUNIT", "PASCAL", "MEGA")], 1000, 4),
        ([("MASSUNIT", "GRAM", "MEGA"), ("PRESSUREUNIT", "PASCAL", "KILO")], 0.001, 4000),
        ([("MASSUNIT", "GRAM", "KILO", 0.45359237), ("PRESSUREUNIT", "PASCAL", None, 6894.757)], 2.20462, 580.151),
    ],
    ids=["none", "g-MPa", "t-kPa", "lb-psi"],
)
def test_values_are_in_the_units_of_the_file(schema, units, per_kg, four_mpa, tmp_path):
    model = written(room_design(), source_model(schema, [("LENGTHUNIT", "METRE", "MILLI"), *units]), tmp_path)
    rows = [get_psets(row)["Qto_ReinforcingElementBaseQuantities"] for row in model.by_type("IfcReinforcingBar")]
    assert sum(row["Weight"] for row in rows) == pytest.approx(STEEL_KG * per_kg, rel=1e-4)
    assert sorted((row["Count"], row["Length"]) for row in rows) == [(1, 1700), (3, 4500), (11, 44550)]
    strength = named(model, "IfcPropertySingleValue", "BlockStrength")
    assert strength.NominalValue.is_a("IfcPressureMeasure")
    assert strength.NominalValue.wrappedValue == pytest.approx(four_mpa, rel=1e-5)
    assert (strength.Unit and strength.Unit.Name) == (None if units else "PASCAL")


def test_derived_units_and_prefixed_areas_are_followed(tmp_path):
    source = source_model("IFC2X3", [("LENGTHUNIT", "METRE", "CENTI"), ("AREAUNIT", "SQUARE_METRE", "MILLI")])
    [assignment] = source.by_type("IfcUnitAssignment")
    powers = ((source.createIfcSIUnit(None, "FORCEUNIT", "KILO", "NEWTON"), 1), (assignment.Units[0], -1))
    elements = [source.createIfcDerivedUnitElement(*power) for power in powers]
    assignment.Units = [*assignment.Units, source.createIfcDerivedUnit(elements, "LINEARFORCEUNIT")]
    model = written(room_design(), source, tmp_path)
    assert sets_of(model, WALLS[0])["Fiada_Wall"]["MaxPermanentLoad"] == pytest.approx(0.08)  # 8 kN/m in kN/cm
    assert tagged(model, "N3").CrossSectionArea == pytest.approx(25 * math.pi)


@pytest.mark.parametrize("schema", SCHEMAS)
def test_standard_sets_hold_only_what_their_templates_define(schema, tmp_path):
    model = written(room_design(), source_model(schema), tmp_path)
    templates = ifcopenshell.util.pset.get_template(model.schema)
    standard = [pset for pset in model.by_type("IfcPropertySet") if not pset.Name.startswith("Fiada_")]
    assert {"Pset_WallCommon", "Pset_SlabCommon", "Pset_ConcreteElementGeneral"} <= {pset.Name for pset in standard}
    for pset in standard:
        defined = {each.Name: each for each in templates.get_by_name(pset.Name).HasPropertyTemplates}
        for prop in pset.HasProperties:
            template = defined[prop.Name]
            if template.TemplateType == "P_ENUMERATEDVALUE":
                assert prop.EnumerationValues[0][0] in [value[0] for value in template.Enumerators.EnumerationValues]
            else:
                assert prop.NominalValue.is_a() == template.PrimaryMeasureType


def test_ifc2x3_with_no_owner_history_gets_one_for_what_is_added(tmp_path):
    source = source_model("IFC2X3")
    source.remove(source.by_type("IfcOwnerHistory")[0])
    before = len(faults(source))
    model = written(room_design(), source, tmp_path)
    assert tagged(model, "N1").OwnerHistory.OwningApplication.ApplicationIdentifier == "Fiada"
    assert len(faults(model)) == before


@pytest.mark.parametrize("schema", SCHEMAS)
def test_a_property_of_another_type_is_replaced(schema, tmp_path):
    source = source_model(schema)
    give(
        source,
        WALLS[:1],
        single(source, "LoadBearing", "IfcLabel", "no"),
        single(source, "FireRating", "IfcLabel", "1"),
    )
    model = written(room_design(), source, tmp_path)
    common = sets_of(model, WALLS[0])["Pset_WallCommon"]
    assert (common["LoadBearing"], common["FireRating"]) == (True, "1")
    assert faults(model) == []


@pytest.mark.parametrize("schema", SCHEMAS)
@pytest.mark.parametrize("shared", ["set", "property"])
def test_what_is_shared_with_another_element_is_left_as_it_was(schema, shared, tmp_path):
    source = source_model(schema)
    properties = single(source, "LoadBearing", "IfcBoolean", False), single(source, "IsExternal", "IfcBoolean", True)
    for guids in [WALLS] if shared == "set" else [[guid] for guid in WALLS]:
        give(source, guids, *properties)
    before = {entity.GlobalId for entity in source.by_type("IfcRoot")}
    model = written(room_design(wall_sources=[WALLS[0], WALLS[0], WALLS[1], WALLS[1]]), source, tmp_path)
    common = [sets_of(model, guid)["Pset_WallCommon"] for guid in WALLS]
    assert [(each["LoadBearing"], each["IsExternal"]) for each in common] == [(True, True)] * 2 + [(False, True)] * 2
    assert before <= {entity.GlobalId for entity in model.by_type("IfcRoot")}
    assert faults(model) == []


def test_a_set_that_a_type_also_uses_is_left_as_it_was(tmp_path):
    source = source_model()
    pset = give(source, WALLS[:1], single(source, "LoadBearing", "IfcBoolean", False)).RelatingPropertyDefinition
    kind = rooted(source, "IfcWallType", Name="T", HasPropertySets=[pset], PredefinedType="STANDARD")
    model = written(room_design(), source, tmp_path)
    assert [sets_of(model, guid)["Pset_WallCommon"]["LoadBearing"] for guid in (kind.GlobalId, WALLS[0])] == [
        False,
        True,
    ]


def test_an_element_that_stands_for_several_members_shows_the_worst_and_each_one(tmp_path):
    design = room_design(wall_sources=[WALLS[0], WALLS[1], WALLS[1], WALLS[3]], checks=[check("P1-PAR3", 12)])
    sets = sets_of(written(design, source_model(), tmp_path), WALLS[1])
    worst = sets["Fiada_Check"]
    assert (worst["Passes"], worst["Utilisation"], worst["FailedMembers"]) == (False, 1.2, "P1-PAR3")
    assert sets["Fiada_Wall"]["BlockThickness"] == 0.14
    assert "MemberLength" not in sets["Fiada_Wall"]
    each = [sets[f"Fiada_Wall_P1-PAR{number}"] for number in (2, 3)]
    assert [(values["Passes"], values["MemberLength"]) for values in each] == [(True, 4), (False, 3)]


@pytest.mark.parametrize("demand", [11, math.nan, math.inf])
def test_a_failed_lintel_shows_on_itself_its_bars_its_wall_and_the_building(demand, tmp_path):
    model = written(room_design(checks=[check("P1-J1", demand)]), source_model(), tmp_path)
    assert get_psets(tagged(model, "P1-J1"))["Fiada_Check"]["Passes"] is False
    assert [get_psets(tagged(model, mark))["Fiada_Bar"]["HostFails"] for mark in ("N1", "N3")] == [False, True]
    assert [sets_of(model, guid)["Fiada_Check"]["Passes"] for guid in WALLS] == [False, True, True, True]
    assert (verdict(model)["Passes"], verdict(model)["FailedMembers"]) == (False, "P1-J1")


@pytest.mark.parametrize("about", [{"element": "P1-L1"}, {"sources": (SLAB,)}])
def test_an_error_fails_its_element_whatever_the_checks_say(about, tmp_path, monkeypatch):
    monkeypatch.setattr(Finding, "text", lambda finding, language: "no support")
    model = written(room_design(findings=(Finding("any", "error", **about),)), source_model(), tmp_path)
    values = sets_of(model, SLAB)["Fiada_Check"]
    assert (values["Passes"], values["Findings"]) == (False, "no support")
    assert "Utilisation" not in values
    assert (verdict(model)["Passes"], verdict(model)["Errors"]) == (False, "no support")


def test_several_sets_given_by_one_shared_relation_are_all_kept(tmp_path):
    source = source_model()
    relation = give(source, WALLS, single(source, "LoadBearing", "IfcBoolean", False))
    own = rooted(source, "IfcPropertySet", Name="Office", HasProperties=[single(source, "Paint", "IfcLabel", "blue")])
    # Written as text: ifcopenshell 0.9 crashes when asked to create this type.
    common = relation.RelatingPropertyDefinition.id()
    both = f"),IFCPROPERTYSETDEFINITIONSET((#{common},#{own.id()})));"
    (tmp_path / "source.ifc").write_text(source.to_string().replace(f"),#{common});", both))
    source = open_ifc(tmp_path / "source.ifc")
    model = written(room_design(wall_sources=[WALLS[0]] * 4), source, tmp_path)
    given = [pset for each in model.by_guid(WALLS[0]).IsDefinedBy for pset in definitions(each)]
    values = [(prop.Name, prop[2][0]) for pset in given if "Fiada" not in pset.Name for prop in pset.HasProperties]
    assert sorted(values) == [("LoadBearing", True), ("Paint", "blue")]
    assert model.by_id(common).HasProperties[0].NominalValue[0] is False


@pytest.mark.parametrize("schema", SCHEMAS)
def test_a_concrete_lintel_says_so_and_reaches_the_top_of_the_slab(schema, tmp_path):
    design = room_design()
    [built] = design.storeys
    lintels = (replace(built.lintels[0], concrete=True, depth_m=0.49),)
    model = written(replace(design, storeys=(replace(built, lintels=lintels),)), source_model(schema), tmp_path)
    lintel = tagged(model, "P1-J1")
    assert (lintel.Name, get_material(lintel).Name) == ("Verga de concreto P1-J1", "Concreto armado")
    assert get_psets(lintel)["Fiada_Lintel"]["CastWithSlab"] is True
    assert "Pset_ConcreteElementGeneral" in get_psets(lintel)
    assert bounds(lintel)[2::3] == pytest.approx((2.21, 2.70))
    assert faults(model) == []
