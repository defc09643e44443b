"""What format 1 stored. These files are never rewritten: every later version must open them as they are."""

import json
import tomllib
from collections.abc import Mapping
from importlib import resources
from pathlib import Path

import ifcopenshell
import jsonschema
import pytest

from fiada.importers.project import read_settings
from support.command import fiada

STORED = Path(__file__).with_name("1")
RESULTS = json.loads((STORED / "results.json").read_bytes())


def holds(read, typed):
    if isinstance(typed, dict):
        return all(holds(read[k] if isinstance(read, Mapping) else getattr(read, k), v) for k, v in typed.items())
    if isinstance(typed, list):
        return len(read) == len(typed) and all(map(holds, read, typed))
    return read == typed


@pytest.mark.parametrize("name", ["project.toml", "every-setting.toml"])
def test_a_project_file_is_read_whole(name):
    assert holds(read_settings(STORED / name), tomllib.loads((STORED / name).read_text("utf-8")))


def test_the_results_meet_todays_schema():
    schema = json.loads(resources.files("fiada").joinpath("results.schema.json").read_bytes())
    assert jsonschema.Draft202012Validator(schema).is_valid(RESULTS)


def fields(value, path=""):
    if isinstance(value, dict) and not path.endswith("terms"):
        return {name for key, item in value.items() for name in {f"{path}.{key}"} | fields(item, f"{path}.{key}")}
    return {name for item in value for name in fields(item, path)} if isinstance(value, list) else set()


def test_the_stored_issue_can_be_revised_and_compared(tmp_path):
    options = "-c", STORED / "project.toml", "--previous", STORED, "--only", "json,dxf,ifc"
    assert fiada("design", STORED / "model.ifc", "-o", tmp_path, *options).exit_code == 0
    results = json.loads((tmp_path / "results.json").read_bytes())
    assert fields(RESULTS) <= fields(results)
    found = json.loads(fiada("diff", STORED, tmp_path, "--json").stdout)
    assert {member["change"] for member in found["members"]} <= {"changed"}
    assert found["reissue"] is not None
    # The stored model's own bars are replaced, not added to.
    bars = ifcopenshell.open(tmp_path / "model.ifc").by_type("IfcReinforcingBar")
    assert len(bars) == len(results["bars"])
