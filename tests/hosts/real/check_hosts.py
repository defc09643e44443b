"""`make hosts`: the built zips, in the real FreeCAD and Blender."""

import json
import os
import shutil
import tomllib
import zipfile

import ifcopenshell
import pytest

from support.command import fiada
from support.hosts import HOSTS, ROOT, Blender
from support.shared import SAMPLES

SAMPLE = os.environ.get("FIADA_SAMPLE", "walk-up")  # "house" is quicker


def differences(ours, theirs, place=""):
    """The hosts have other versions of Python and of each library, so the last written digit may differ."""
    if isinstance(ours, dict) and isinstance(theirs, dict) and ours.keys() == theirs.keys():
        for key in ours:
            yield from differences(ours[key], theirs[key], f"{place}.{key}")
    elif isinstance(ours, list) and isinstance(theirs, list) and len(ours) == len(theirs):
        for index, pair in enumerate(zip(ours, theirs, strict=True)):
            yield from differences(*pair, f"{place}[{index}]")
    elif ours != (pytest.approx(theirs, rel=1e-6, abs=2e-5) if isinstance(theirs, float) else theirs):
        yield f"{place}: {ours!s:.80} != {theirs!s:.80}"


@pytest.mark.parametrize(("name", "first", "second"), [("freecad", "en", "pt"), ("blender", "pt", "en")])
def test_a_drafter_installs_the_zip_and_does_the_whole_job(tmp_path, name, first, second):
    host = HOSTS[name](tmp_path)
    host.install()
    host.drive("without_libraries", first)
    host.add_libraries()
    host.drive("whole_job", second, SAMPLE)

    ours, theirs = tmp_path / "obra nº 1" / f"{SAMPLE}-fiada", tmp_path / "command-line"
    theirs.mkdir()
    project = shutil.copy(ours / "project.toml", theirs)
    assert fiada("design", SAMPLES / f"{SAMPLE}.ifc", "-c", project, "-o", theirs, "--only", "json").exit_code == 3
    results = [json.loads((folder / "results.json").read_bytes()) for folder in (ours, theirs)]
    assert list(differences(*results))[:20] == []
    assert (ours / "sheets.pdf").read_bytes().startswith(b"%PDF")
    assert len(list(ours.glob("sheets/*.dxf"))) == len(json.loads((ours / "sheets.json").read_bytes())["sheets"]) > 0
    assert "Edifício Ipê" in (ours / "report.html").read_text(encoding="utf-8")
    assert ifcopenshell.open(str(ours / "model.ifc")).by_type("IfcReinforcingBar")
    assert (ours.parent / f"{SAMPLE}.ifc").read_bytes() == (SAMPLES / f"{SAMPLE}.ifc").read_bytes()


def test_every_blender_zip_is_valid_and_holds_the_wheels_of_its_system(tmp_path):
    host, seen = Blender(tmp_path), set()
    marks = {"linux-x64": "manylinux", "windows-x64": "win_amd64", "macos-arm64": "arm64", "macos-x64": "x86_64"}
    for built in (ROOT / "dist").glob("*-blender-*.zip"):
        copy = host.zip_in(built.name)
        assert "Success" in host.must("blender", "--command", "extension", "validate", f"/mnt/{copy.name}")
        with zipfile.ZipFile(copy) as archive:
            manifest = tomllib.loads(archive.read("blender_manifest.toml").decode())
        copy.unlink()
        wheels = {path.removeprefix("./wheels/").split("-")[0]: path for path in manifest["wheels"]}
        assert {"fiada", "scipy", "matplotlib", "openpyxl"} <= set(wheels)
        assert not {"numpy", "ifcopenshell"} & set(wheels)
        (platform,) = manifest["platforms"]
        assert marks[platform] in wheels["scipy"]
        seen.add(platform)
    assert seen == set(marks)
