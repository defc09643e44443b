"""The whole job from the command line, judged by the outside audit."""

import json

import pytest

from support.command import fiada
from support.shared import SAMPLES, audit_misses, real_model


@pytest.mark.parametrize("name", ["walk-up.ifc", "house.ifc", "house.dxf"])
def test_the_samples_pass_every_check_and_the_audit(name, tmp_path):
    model = SAMPLES / name
    before = model.read_bytes()
    run = fiada("design", model, "-o", tmp_path, "--only", "json,dxf,ifc")
    assert run.exit_code == 0, run.output
    assert str(tmp_path) in run.output
    assert model.read_bytes() == before
    assert not audit_misses(model, tmp_path)


@pytest.mark.parametrize("name", ["smiley-west.ifc", "fzk-haus.ifc", "tall-building.ifc"])
def test_real_buildings_pass_the_audit_and_exit_as_their_checks_say(name, tmp_path):
    model = real_model(name)
    run = fiada("design", model, "-o", tmp_path, "--only", "json,dxf,ifc")
    results = json.loads((tmp_path / "results.json").read_text(encoding="utf-8"))
    failing = any(not check["passes"] for check in results["checks"])
    errors = any(finding["severity"] == "error" for finding in results["findings"])
    assert run.exit_code == (3 if failing or errors else 0)
    assert not audit_misses(model, tmp_path)


OTHER_BUILDINGS = (
    "kit-institute masonry-aggregate bonsai-houses casa-campo-grande duplex freecad-testhouse grethes-hus lake-kegonsa "
    "niedriha renga-house vectorworks-box"
)


@pytest.mark.parametrize("name", OTHER_BUILDINGS.split())
def test_every_other_real_building_is_designed_drawn_and_written_back(name, tmp_path):
    """The `plan` group is judged, with its exceptions, beside the reader's tests."""
    model = real_model(f"{name}.ifc")
    assert fiada("design", model, "-o", tmp_path, "--only", "json,dxf,ifc").exit_code in (0, 3)
    assert not audit_misses(model, tmp_path, "structure", "blocks", "sheets", "ifc")


@pytest.mark.parametrize(
    "name", ["br_casa72", "br_residencial", "br_terreo", "de_r12", "es_vivienda", "fr_maison", "in_house", "us_house"]
)
def test_every_drawing_that_is_read_is_designed_and_laid(name, tmp_path):
    model = real_model(f"{name}.dxf")
    assert fiada("design", model, "-o", tmp_path, "--only", "json").exit_code in (0, 3)
    assert not audit_misses(model, tmp_path, "structure", "blocks")
