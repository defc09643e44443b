import json
import runpy
import sys

import pytest

import fiada
from support.command import fiada as command
from support.shared import ROOT, SAMPLES

HOUSE = SAMPLES / "house.ifc"


def test_the_example_writes_what_the_command_line_writes(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", ["example.py", str(HOUSE), str(tmp_path / "api")])
    runpy.run_path(str(ROOT / "docs" / "example.py"))
    assert "Passes: True" in capsys.readouterr().out
    assert command("design", HOUSE, "-o", tmp_path / "cli", "--only", "json,dxf").exit_code == 0
    for name in ("results.json", "sheets.json"):
        assert (tmp_path / "api" / name).read_bytes() == (tmp_path / "cli" / name).read_bytes()


def test_a_project_file_applies_and_results_are_plain_data(tmp_path):
    (tmp_path / "project.toml").write_text("[slabs]\nmin_thickness_cm = 13")
    reading = fiada.read(str(HOUSE), project=tmp_path / "project.toml")
    assert len(reading.to_dict()["storeys"][0]["panels"]) == 6
    result = fiada.design(reading)
    assert {panel["thickness_m"] for panel in result.to_dict()["storeys"][0]["panels"]} == {0.13}
    (file,) = fiada.export(result, tmp_path / "out", only="json")
    assert json.loads(file.read_bytes()) == result.to_dict()
    with pytest.raises(fiada.InputError, match="dwg"):
        fiada.export(result, tmp_path / "other", only=["dwg"])
    assert not (tmp_path / "other").exists()


def test_bad_input_names_the_file_and_only_public_names_are_offered(tmp_path):
    with pytest.raises(fiada.InputError, match=r"absent\.ifc"):
        fiada.read(tmp_path / "absent.ifc")
    assert not hasattr(fiada, "write_json")
