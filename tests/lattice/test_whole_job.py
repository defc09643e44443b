"""Whole buildings with lattice slabs, from the command line."""

import json
import re
from collections import Counter

import ezdxf
import pytest

from fiada.core.engine import design_plan
from fiada.core.model.plan import Plan
from fiada.exporters.sheets.joists import joist_series
from fiada.exporters.sheets.paper.shapes import Text
from fiada.exporters.sheets.words import Words
from support.buildings import designed, room
from support.command import fiada
from support.joists import lattice_settings
from support.shared import SAMPLES, audit_misses, real_model


def run(model, tmp_path, only, more=""):
    project = tmp_path / "project.toml"
    project.write_text(f'[slabs]\ntype = "lattice"\n{more}', encoding="utf-8")
    return fiada("design", model, "-c", project, "-o", tmp_path / "out", "--only", only)


def results(tmp_path):
    return json.loads((tmp_path / "out/results.json").read_text(encoding="utf-8"))


def test_the_walk_up_passes_every_check_and_the_audit(tmp_path):
    model = SAMPLES / "walk-up.ifc"
    done = run(model, tmp_path, "json,dxf,ifc")
    assert done.exit_code == 0, done.output
    assert not audit_misses(model, tmp_path / "out")
    found = results(tmp_path)
    panels = [panel for storey in found["storeys"] for panel in storey["panels"]]
    # Two balconies and their back spans on each of four floors are solid, and the findings say so.
    solid = {panel["id"] for panel in panels if not panel.get("lattice")}
    assert len(solid) == 16
    assert solid == {finding["element"] for finding in found["findings"] if finding["code"] == "lattice-kept-solid"}
    marks = {joist["mark"] for panel in panels if panel["id"] not in solid for joist in panel["lattice"]["joists"]}
    sheets = [ezdxf.readfile(file) for file in (tmp_path / "out/sheets").glob("*vigotas.dxf")]
    assert marks <= {text.dxf.text for sheet in sheets for layout in sheet.layouts for text in layout.query("TEXT")}


@pytest.mark.parametrize("name", ["fzk-haus", "freecad-testhouse"])
def test_real_plans_keep_all_their_load(name, tmp_path):
    model = real_model(f"{name}.ifc")
    assert run(model, tmp_path, "json,ifc").exit_code in (0, 3)
    assert not audit_misses(model, tmp_path / "out", "structure")
    assert any(panel.get("lattice") for storey in results(tmp_path)["storeys"] for panel in storey["panels"])


def test_a_fault_in_the_catalogue_names_the_project_file(tmp_path):
    done = run(SAMPLES / "house.ifc", tmp_path, "json", '[lattice]\ndisabled = ["H9"]\n')
    assert done.exit_code == 2
    assert "project.toml" in done.output
    assert "H9" in done.output


def test_the_sheet_lists_every_joist_and_its_own_bars():
    design = design_plan(Plan(storeys=(room(1, size=(4.2, 5.0)),)), lattice_settings())
    (drawing,) = joist_series(design, Words("en")).drawings
    texts = {shape.text for view in drawing.views for shape in view.shapes if isinstance(shape, Text)}
    lattice = design.storeys[0].panels[0].lattice
    assert {f"{count} {mark}" for mark, count in Counter(joist.mark for joist in lattice.joists).items()} <= texts
    assert {lattice.name, "416", str(lattice.filler_count)} <= texts  # 4.06 m clear, and 5 cm at each end
    assert {bar.role for bar in drawing.bars} == {"joist", "rib"}
    labelled = [int(text.split()[0]) for text in texts if re.fullmatch(r"\d+ N\d+ Ø.*", text)]
    assert sum(labelled) == sum(bar.count for bar in drawing.bars)
    assert not joist_series(designed(room(1)), Words("en")).drawings
