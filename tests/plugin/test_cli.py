import json
import os
import shutil
import subprocess
import sys

import ifcopenshell
import pytest

from support.command import fiada
from support.shared import SAMPLES

HOUSE = SAMPLES / "house.ifc"


def results(folder):
    return json.loads((folder / "results.json").read_text(encoding="utf-8"))


def without_walls():
    model = ifcopenshell.open(str(HOUSE))
    for wall in model.by_type("IfcWall"):
        model.remove(wall)
    return model.to_string().encode()


BAD_MODELS = {
    "missing": lambda: None,
    "empty": lambda: b"",
    "truncated": lambda: HOUSE.read_bytes()[: HOUSE.stat().st_size * 3 // 4],
    "not-ifc": lambda: b"%PDF-1.4 a drawing",
    "no-walls": without_walls,
}


@pytest.mark.parametrize("command", ["design", "inspect"])
def test_each_bad_model_is_refused_by_name_for_its_own_cause(tmp_path, command):
    causes = set()
    for name, content in BAD_MODELS.items():
        model = tmp_path / f"{name}.ifc"
        if content() is not None:
            model.write_bytes(content())
        run = fiada(command, model, "-o", tmp_path / "out")
        assert run.exit_code == 2
        file, cause = run.output.splitlines()[-1].split(": ", 1)
        assert file == str(model)
        causes.add(cause)
    assert len(causes) == len(BAD_MODELS)
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("project", "word"),
    [
        ("[slabs]\ncolour = 1", "colour"),
        ("[concrete]\nfck_mpa = -5", "fck_mpa"),
        ('[walls."P1-PAR99"]\nexists = false', "P1-PAR99"),
    ],
)
def test_a_bad_setting_is_refused_and_earlier_results_stay(tmp_path, project, word):
    (tmp_path / "project.toml").write_text(project)
    (tmp_path / "out").mkdir()
    (tmp_path / "out" / "results.json").write_text("earlier")
    run = fiada("design", HOUSE, "-c", tmp_path / "project.toml", "-o", tmp_path / "out")
    assert run.exit_code == 2
    assert word in run.output
    assert "project.toml" in run.output
    assert [(file.name, file.read_text()) for file in (tmp_path / "out").iterdir()] == [("results.json", "earlier")]


def test_an_unknown_output_is_refused(tmp_path):
    run = fiada("design", HOUSE, "-o", tmp_path, "--only", "json,dwg")
    assert (run.exit_code, "dwg" in run.output) == (2, True)


def test_a_model_in_the_output_folder_is_not_overwritten(tmp_path):
    shutil.copy(HOUSE, tmp_path / "model.ifc")
    assert fiada("design", tmp_path / "model.ifc", "-o", tmp_path).exit_code == 2
    assert (tmp_path / "model.ifc").read_bytes() == HOUSE.read_bytes()


def test_a_failing_design_is_written_and_says_what_to_mend(tmp_path):
    (tmp_path / "project.toml").write_text(
        '[project]\nlanguage = "en"\n[panels."P1-L1"]\nthickness_cm = 7\nlive_kn_m2 = 30'
    )
    run = fiada("design", HOUSE, "-c", tmp_path / "project.toml", "-o", tmp_path, "--only", "json")
    assert run.exit_code == 3
    assert "Fails: P1-L1" in run.output
    assert "DO NOT ISSUE" in run.output
    assert results(tmp_path)["passes"] is False


def test_inspect_writes_a_starter_that_changes_nothing_and_never_replaces_the_drafters(tmp_path):
    assert fiada("inspect", HOUSE, "-o", tmp_path).exit_code == 0
    assert {"plan.json", "project.toml", "P1.png"} <= {file.name for file in tmp_path.iterdir()}
    starter = tmp_path / "project.toml"
    fiada("design", HOUSE, "-o", tmp_path / "plain", "--only", "json")
    fiada("design", HOUSE, "-c", starter, "-o", tmp_path / "started", "--only", "json")
    assert results(tmp_path / "plain") == results(tmp_path / "started")

    starter.write_text("# mine\n")
    assert fiada("inspect", HOUSE, "-o", tmp_path).exit_code == 0
    assert starter.read_text() == "# mine\n"
    assert (tmp_path / "project.new.toml").exists()


def test_the_module_runs_on_a_legacy_console_and_gives_the_same_bytes_each_time(tmp_path):
    for seed in "12":
        environment = {**os.environ, "PYTHONHASHSEED": seed, "PYTHONIOENCODING": "cp437"}
        command = [sys.executable, "-m", "fiada", "design", HOUSE, "-o", tmp_path / seed, "--only", "json"]
        run = subprocess.run(command, env=environment, capture_output=True, check=True)
        assert b"Warning" not in run.stderr
    assert (tmp_path / "1/results.json").read_bytes() == (tmp_path / "2/results.json").read_bytes()


def test_help_imports_no_heavy_library():
    script = "import sys, fiada.cli; print(*{'numpy', 'scipy', 'shapely', 'ezdxf', 'ifcopenshell'} & set(sys.modules))"
    assert (
        subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.strip() == ""
    )


def test_the_schedule_study_compares_the_projects_dates_with_others(tmp_path):
    (tmp_path / "project.toml").write_text("[[study_schedules]]\nprops_out_days = 300")
    assert fiada("study", "schedule", HOUSE, "-c", tmp_path / "project.toml", "-o", tmp_path).exit_code == 0
    found = json.loads((tmp_path / "schedule.json").read_text())
    own, slow = found["schedules"]
    assert (slow["walls_days"], own["curve_day_mm"][0][1]) == (300, 0)
    assert slow["curve_day_mm"][-1][1] < own["curve_day_mm"][-1][1]
    assert found["earliest_props_day"] == 7
    assert (tmp_path / "schedule.png").stat().st_size > 10_000


@pytest.mark.parametrize(("model", "output"), [("x" * 300 + ".ifc", "out"), (".", "out"), (HOUSE, "x" * 300)])
def test_a_path_that_cannot_be_used_is_refused(tmp_path, model, output):
    assert fiada("design", tmp_path / model, "-o", tmp_path / output).exit_code == 2
    assert not list(tmp_path.iterdir())
