"""The architect narrows a window, adds a partition, and exports with every GlobalId changed."""

import json
import shutil
from dataclasses import replace

import ezdxf
import ifcopenshell.guid
import pytest
from home import PARTITION_M, Wall, window
from house import HOUSE, SPINE, WALLS, WIDTH
from ifc_builder import build

from support.command import fiada
from support.shared import SAMPLES


def stored(folder, name="results.json"):
    return json.loads((folder / name).read_text(encoding="utf-8"))


@pytest.fixture(scope="module")
def issues(tmp_path_factory):
    folder = tmp_path_factory.mktemp("issues")
    east = replace(WALLS[3], openings=(window(4.22, 0.61, 1.6),))
    closet = Wall((SPINE, 8.0), (WIDTH, 8.0), thickness_m=PARTITION_M)
    ground = replace(HOUSE.floors[0], walls=(*WALLS[:3], east, *WALLS[4:], closet))
    model = build(replace(HOUSE, floors=(ground, HOUSE.floors[1])))
    for number, rooted in enumerate(model.by_type("IfcRoot")):
        rooted.GlobalId = ifcopenshell.guid.compress(f"{number:032x}")
    (folder / "revised.ifc").write_text(model.to_string())
    old, new = folder / "old", folder / "new"
    assert fiada("design", SAMPLES / "house.ifc", "-o", old, "--only", "json,dxf").exit_code == 0
    assert fiada("design", folder / "revised.ifc", "-o", new, "--only", "json,dxf", "--previous", old).exit_code == 0
    return old, new


def walls(folder):
    return {(*wall["start"], *wall["end"]): wall for wall in stored(folder)["storeys"][0]["walls"]}


def test_names_and_bar_marks_are_kept(issues):
    old, new = map(walls, issues)
    assert {place: new[place]["id"] for place in old} == {place: wall["id"] for place, wall in old.items()}
    assert new[SPINE, 8.0, WIDTH, 8.0]["id"] == f"P1-PAR{len(old) + 1}"
    shapes = {(bar["mark"], bar["diameter_mm"], bar["length_m"]) for folder in issues for bar in stored(folder)["bars"]}
    assert len({mark for mark, _, _ in shapes}) == len(shapes)


def test_diff_names_the_members_quantities_and_sheets(issues):
    found = json.loads(fiada("diff", *issues, "--json").stdout)
    new = walls(issues[1])
    east = new[WIDTH, 0, WIDTH, 9.05]
    members = {member["id"]: member for member in found["members"]}
    assert [id for id in members if members[id]["change"] != "changed"] == [new[SPINE, 8.0, WIDTH, 8.0]["id"]]
    assert "size" in members[east["openings"][0]["id"]]["aspects"]
    assert "blocks" in members[east["id"]]["aspects"]
    assert new[0, 0, 0, 9.05]["id"] not in members
    steel = [sum(bar["mass_kg"] for bar in stored(folder)["bars"]) for folder in issues]
    change = sum(line["new"] - line["old"] for line in found["quantities"] if line["material"] == "steel")
    assert change == pytest.approx(steel[1] - steel[0], abs=0.01)
    sheets = stored(issues[1], "sheets.json")["sheets"]
    assert found["reissue"] == [sheet["name"] for sheet in sheets if sheet["revision"] == "01"]
    assert 0 < len(found["reissue"]) < len(sheets)
    text = fiada("diff", *issues, "--lang", "en").stdout
    assert all(word in text for word in ("Added: P1-PAR10", east["id"], *found["reissue"]))


def test_only_reissued_sheets_have_clouds(issues):
    clouded = set()
    for sheet in stored(issues[1], "sheets.json")["sheets"]:
        drawing = ezdxf.readfile(issues[1] / "sheets" / f"{sheet['name']}.dxf")
        if any("REVIS" in entity.dxf.layer for entity in drawing.modelspace()):
            clouded.add(sheet["revision"])
    assert clouded == {"01"}


def test_an_issue_differs_in_nothing_from_itself(issues):
    found = json.loads(fiada("diff", issues[0], issues[0], "--json").stdout)
    assert found == {"format": 1, "members": [], "quantities": [], "reissue": [], "withdraw": []}


def test_diff_pairs_members_whose_ids_were_not_kept(issues, tmp_path):
    assert fiada("design", issues[0].with_name("revised.ifc"), "-o", tmp_path, "--only", "json").exit_code == 0
    kept, fresh = (json.loads(fiada("diff", issues[0], new, "--json").stdout) for new in (issues[1], tmp_path))
    assert [(one["was"], one["aspects"]) for one in fresh["members"]] == [
        (one["was"], one["aspects"]) for one in kept["members"]
    ]
    assert fresh["reissue"] is None


def test_a_project_file_means_the_ids_of_the_results_beside_it(issues, tmp_path):
    shutil.copy(issues[0] / "results.json", tmp_path)
    place = (0, 3.35, WIDTH, 3.35)
    (tmp_path / "project.toml").write_text(f'[walls."{walls(issues[0])[place]["id"]}"]\nthickness_cm = 20')
    revised = issues[0].with_name("revised.ifc")
    fiada("design", revised, "-o", tmp_path / "out", "-c", tmp_path / "project.toml", "--only", "json")
    assert [at for at, wall in walls(tmp_path / "out").items() if wall["finished_m"] == 0.2] == [place]


@pytest.mark.parametrize(
    ("content", "word"),
    [
        (None, "could not be read"),
        ("{", "damaged"),
        ("[]", "damaged"),
        ('{"format": 1}', "damaged"),
        ('{"format": 2}', "newer"),
    ],
)
def test_results_that_cannot_be_used_are_refused(issues, tmp_path, content, word):
    if content:
        (tmp_path / "results.json").write_text(content)
    design = ("design", SAMPLES / "house.ifc", "-o", tmp_path / "out", "--previous", tmp_path)
    for command in (("diff", tmp_path, issues[0]), design):
        run = fiada(*command, "--lang", "en")
        assert (run.exit_code, word in run.output, "results.json" in run.output) == (2, True, True)
    assert not (tmp_path / "out").exists()
