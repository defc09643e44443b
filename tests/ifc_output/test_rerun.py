from collections import Counter

import ifcopenshell
import pytest
from ifcopenshell.util.element import get_psets

from fiada.exporters.ifc import write_properties
from fiada.exporters.ifc.earlier import remove_results
from support.ifc_output import BARS, SCHEMAS, SLAB, WALLS, check, faults, room_design, source_model, written


def census(model):
    return Counter(entity.is_a() for entity in model)


def guids(model):
    return sorted(entity.GlobalId for entity in model.by_type("IfcRoot"))


@pytest.mark.parametrize("schema", [*SCHEMAS, None])
def test_the_same_input_gives_the_same_bytes(schema, tmp_path):
    files = []
    for _ in range(2):
        written(room_design(), schema and source_model(schema), tmp_path)
        files.append((tmp_path / "model.ifc").read_bytes())
    assert files[0] == files[1]


@pytest.mark.parametrize("schema", SCHEMAS)
def test_a_second_run_duplicates_nothing_and_keeps_every_id(schema, tmp_path):
    design = room_design(wall_sources=[WALLS[0], WALLS[0], WALLS[1], "added"], slab_sources=())
    first = written(design, source_model(schema), tmp_path)
    second = written(design, ifcopenshell.open(tmp_path / "model.ifc"), tmp_path)
    assert census(second) == census(first)
    assert guids(second) == guids(first)
    assert faults(second) == []


@pytest.mark.parametrize("schema", SCHEMAS)
def test_taking_the_results_out_leaves_the_source(schema, tmp_path):
    model = written(room_design(slab_sources=()), source_model(schema), tmp_path)
    remove_results(model)
    assert sorted(map(str, model)) == sorted(map(str, source_model(schema)))


def test_a_second_run_replaces_what_no_longer_holds(tmp_path):
    first = written(room_design(checks=[check("P1-L1", 20)]), source_model(), tmp_path)
    second = written(room_design(wall_sources=[WALLS[0]] * 4, bars=BARS[:1]), first, tmp_path)
    assert [row.Tag for row in second.by_type("IfcReinforcingBar")] == ["N1"]
    assert get_psets(second.by_guid(SLAB))["Fiada_Check"]["Passes"] is True
    assert get_psets(second.by_guid(WALLS[1])) == {}


def test_an_architects_own_course_of_blocks_is_not_taken_for_a_result(tmp_path):
    source = source_model()
    source.by_guid(WALLS[0]).ObjectType = "Fiada de respaldo"
    assert written(room_design(), source, tmp_path).by_guid(WALLS[0]).ObjectType == "Fiada de respaldo"


@pytest.mark.parametrize("schema", SCHEMAS)
def test_sets_alone_can_be_written_into_an_open_model_again_and_undone(schema, tmp_path):
    def lines(model):
        return sorted(map(str, model))

    for model in (source_model(schema), written(room_design(), source_model(schema), tmp_path)):
        products = sorted(map(str, model.by_type("IfcProduct")))
        for demand in (7, 20):
            before, design = lines(model), room_design(checks=[check("P1-L1", demand)])
            model.begin_transaction()
            write_properties(design, model)
            model.end_transaction()
            model.undo()
            assert lines(model) == before
            assert write_properties(design, model) == 5  # four walls and the slab
            assert get_psets(model.by_guid(SLAB))["Fiada_Check"]["Utilisation"] == demand / 10
        names = [
            relation.RelatingPropertyDefinition.Name
            for relation in model.by_guid(SLAB).IsDefinedBy
            if relation.is_a("IfcRelDefinesByProperties")
        ]
        assert len(names) == len(set(names))
        assert sorted(map(str, model.by_type("IfcProduct"))) == products
        assert not faults(model)
