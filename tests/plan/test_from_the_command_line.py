"""As a drafter works: each kind of file and each correction, from the command line to plan.json and results.json."""

import json
import re
import zipfile
from pathlib import Path

import ezdxf
import pytest
from dxf.drafting import drawn, random_walls
from shapely import Polygon

from support.command import fiada
from support.drawn_ifc import Model


@pytest.fixture
def folder(tmp_path):
    path = tmp_path / "Área de trabalho" / "construção"
    path.mkdir(parents=True)
    return path


@pytest.fixture
def house(folder):
    """One room of 5 x 4 m with no slab drawn. PAR1 is north; PAR2, south, has the window J1."""
    model = Model()
    model.void(model.room()[3], (1, -0.2, 2.2, 0.2), 1.0, 2.2, "IfcWindow")
    return model.save(folder).rename(folder / "Casa térrea.IFC")


def run(command, model: Path, project=""):
    settings, out = model.with_name("configuração.toml"), model.with_name("saída")
    settings.write_text(project, encoding="utf-8")
    result = fiada(command, model, "-c", settings, "-o", out, *(["--only", "json"] if command == "design" else []))
    assert result.exit_code in (0, 3), result.output
    return json.loads((out / ("results.json" if command == "design" else "plan.json")).read_text(encoding="utf-8"))


def by_id(results):
    walls = [wall for storey in results["storeys"] for wall in storey["walls"]]
    panels = [panel for storey in results["storeys"] for panel in storey["panels"]]
    return {item["id"]: item for item in (*walls, *panels, *(hole for wall in walls for hole in wall["openings"]))}


def areas(results):
    panels = results["storeys"][0]["panels"]
    return [round(Polygon(panel["outline"], panel["holes"]).area, 2) for panel in panels]


def codes(results):
    return {finding["code"] for finding in results["findings"]}


def test_a_zipped_model_reads_as_the_plain_one(house):
    zipped = house.with_suffix(".ifczip")
    with zipfile.ZipFile(zipped, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.write(house, "ação.ifc")
    assert run("inspect", zipped) == run("inspect", house)


@pytest.mark.parametrize(("version", "form"), [("R12", "asc"), ("R12", "bin"), ("R2018", "bin")])
def test_old_and_binary_drawings_are_inspected(version, form, folder):
    walls = random_walls(0)
    drawn(walls, version=version).saveas(folder / "Térreo.DXF", fmt=form)
    assert ezdxf.readfile(folder / "Térreo.DXF").acad_release == version
    [storey] = run("inspect", folder / "Térreo.DXF")["storeys"]
    assert sum(len(wall["openings"]) for wall in storey["walls"]) == sum(len(wall.openings) for wall in walls)
    assert (folder / "saída" / "P1.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("name", ["planta.dwg", "planta.dxf"])
def test_a_dwg_is_refused_with_advice(name, folder):
    (folder / name).write_bytes(b"AC1032" + bytes(200))
    result = fiada("inspect", folder / name, "-o", folder / "saída", "--lang", "en")
    assert result.exit_code == 2
    assert re.search(r"DWG.*DXF", result.output, re.DOTALL)


def test_the_offers_of_the_starter_reach_the_design_once_uncommented_and_changed(house):
    run("inspect", house)
    starter = (house.with_name("saída") / "project.toml").read_text(encoding="utf-8")
    offers = re.sub(r'(?m)^# (\[\w+\."|\w+ = )', r"\1", starter[starter.index("# =====") :])
    changes = {"thickness_cm = 20.0": "thickness_cm = 25", "width_m = 1.2": "width_m = 0.81", '"roof"': '"office"'}
    for old, new in changes.items():
        offers = offers.replace(old, new, 1)
    found = by_id(run("design", house, offers + "\n"))
    assert found["P1-L1"]["use"] == "office"
    assert (found["P1-PAR1"]["finished_m"], found["P1-PAR1"]["thickness_m"]) == (0.25, 0.19)
    assert found["P1-J1"]["width_m"] == pytest.approx(0.81, abs=0.05)  # moved to the blocks


def test_a_live_load_less_than_that_of_the_use_is_pointed_out(house):
    assert "override-light" in codes(run("inspect", house, '[panels.P1-L1]\nuse = "office"\nlive_kn_m2 = 1.0'))
    assert "override-light" not in codes(run("inspect", house, '[panels.P1-L1]\nuse = "office"\nlive_kn_m2 = 3.0'))


def test_a_panel_is_designed_with_the_drafters_values(house):
    project = "[panels.P1-L1]\nthickness_cm = 16\nfinishes_kn_m2 = 2\nlive_kn_m2 = 4\nspan_angle_deg = 0"
    panel = by_id(run("design", house, project))["P1-L1"]
    assert (panel["thickness_m"], panel["g_kn_m2"], panel["q_kn_m2"]) == pytest.approx((0.16, 0.16 * 25 + 2, 4))


@pytest.mark.parametrize(
    ("project", "expected"),
    [
        ('[[add_walls]]\nstorey = "P1"\nstart = [3, 0]\nend = [3, 4]', [12, 8]),
        ('[[add_beams]]\nstorey = "P1"\nstart = [3, 0]\nend = [3, 4]', [12, 8]),
        ('[[add_voids]]\nstorey = "P1"\noutline = [[1, 1], [2, 1], [2, 3], [1, 3]]', [18]),
        ('[panels.P1-L1]\ntype = "void"', []),
        ('[walls.P1-PAR1]\nrole = "partition"', [pytest.approx(20, abs=0.8)]),
        ("[walls.P1-PAR1]\nexists = false", [20]),
        ('[walls.P1-PAR1]\nexists = false\n[[add_beams]]\nstorey = "P1"\nstart = [0, 4]\nend = [5, 4]', [20]),
    ],
    ids=["wall", "beam", "void", "no slab", "partition", "no wall", "beam for wall"],
)
def test_each_change_to_the_structure_is_designed(house, project, expected):
    assert areas(run("design", house, project)) == expected


def test_a_beam_closes_a_room_that_the_architect_left_open(folder):
    model = Model()
    model.room()
    for x in (0, 5):
        model.box("IfcWall", (x - 0.1, -3, x + 0.1, -0.1))
    path = model.save(folder)
    before = run("inspect", path)
    after = run("inspect", path, '[[add_beams]]\nstorey = "P1"\nstart = [0, -3]\nend = [5, -3]')
    assert (areas(before), "space-open" in codes(before)) == ([20], True)
    assert (areas(after), "space-open" in codes(after)) == ([20, 15], False)


def test_an_added_load_reaches_the_foundations(house):
    load = '[[add_loads]]\nstorey = "P1"\noutline = [[2, 2]]\npermanent_kn = 10\nlive_kn = 2'
    fixed = "[panels.P1-L1]\nthickness_cm = 16\n"
    before, after = (run("design", house, project)["storeys"][0]["walls"] for project in (fixed, fixed + load))
    gained = sum(wall["foundation_kn"] for wall in after) - sum(wall["foundation_kn"] for wall in before)
    assert gained == pytest.approx(12, rel=0.01)
