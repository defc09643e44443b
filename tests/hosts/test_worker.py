import json
import math
import re
import subprocess
import sys
import time
import tomllib
from collections import Counter

import ifcopenshell
import numpy as np
import pytest
import shapely
from ifcopenshell.util.element import get_psets

from fiada.core.errors import InputError
from fiada.core.model.geometry import Segment
from fiada.core.model.masonry import Block
from fiada.core.text import catalogue
from fiada.host import libraries, properties
from fiada.host.client import TO_OPEN, Choice, Run
from fiada.host.display import elements_of
from fiada.host.solids import block_mesh, upright
from fiada.outputs import OUTPUTS
from support.shared import ROOT, SAMPLES

HOUSE = SAMPLES / "house.ifc"


def finish(run):
    while (outcome := run.poll()) is None:
        time.sleep(0.05)
    return outcome


def volume(mesh):
    """Right only if the surface is closed and faces outwards."""
    return np.linalg.det((np.array(mesh["vertices"]) + 1)[np.array(mesh["triangles"])]).sum() / 6


@pytest.fixture(scope="module")
def designed(tmp_path_factory):
    """The house as an open model, with one panel that cannot pass."""
    folder = tmp_path_factory.mktemp("designed")
    (folder / "project.toml").write_text("[panels.P1-L1]\nthickness_cm = 7\nlive_kn_m2 = 15\n")
    model = ifcopenshell.open(str(HOUSE))
    outcome = finish(Run(sys.executable, "design", Choice(folder=str(folder), opened=""), "en", model.to_string()))
    assert outcome.display, outcome
    return outcome.display, json.loads((folder / "results.json").read_bytes()), model


def test_the_view_shows_what_the_results_say(designed):
    display, results, _ = designed
    report, (storey,) = display["report"], results["storeys"]
    colours = {body["id"]: body["colour"] for body in display["bodies"]}
    failing = [check for check in results["checks"] if not check["passes"]]
    assert colours["P1-L1"] == "fails"
    for id, colour in colours.items():
        shares = [c["demand"] / c["capacity"] for c in results["checks"] if c["element"] == id and c["capacity"]]
        low, high = {"low": (0, 0.5), "middle": (0.5, 0.8), "high": (0.8, 1), "fails": (1, math.inf)}.get(
            colour, (0, 0)
        )
        assert low - 1e-3 <= max(shares, default=0) <= high + 1e-3, id
    assert len(report["remarks"]) == len(failing) + len(results["findings"])
    assert report["remarks"][0]["elements"] == ["P1-L1"]
    assert report["verdict"][0] == "error"
    assert len(elements_of(report, storey["panels"][0]["sources"])) == len(storey["panels"])

    counts, rods_m = Counter(), 0
    for batch in display["batches"]:
        counts[batch["shape"].split(" #")[0]] += len(batch["placements"]) * (batch["layer"] == "blocks")
        rods_m += sum(placement[5] for placement in batch["placements"]) * (batch["layer"] == "bars")
    assert +counts == Counter(block["unit"] for wall in storey["walls"] for block in wall["blocks"])
    assert rods_m == pytest.approx(sum(bar["count"] * bar["length_m"] for bar in results["bars"]), rel=0.005)


def test_property_sets_go_only_into_the_model_that_was_designed(designed):
    display, _, model = designed
    report = display["report"]
    for path in ("", str(HOUSE)):
        with pytest.raises(InputError, match="Design the open model"):
            properties.design_for(report | {"design": path}, model)
    said = properties.write_into(model, properties.design_for(report, model))
    assert said.key == "host.sets-written"
    assert "Fiada_Check" in get_psets(model.by_guid(report["elements"]["P1-PAR1"]["sources"][0]))
    with pytest.raises(InputError, match="has changed"):
        properties.design_for(report, model)


def test_a_cancelled_run_writes_nothing(tmp_path):
    run = Run(sys.executable, "export", Choice(str(HOUSE), str(tmp_path / "out")), "pt")
    while run.poll() is None and run.share == 0:
        time.sleep(0.02)
    run.cancel()
    assert finish(run).failure.startswith("Cancelado")
    assert not list(tmp_path.iterdir())


def test_a_refusal_names_the_open_model_and_not_its_copy(tmp_path):
    outcome = finish(Run(sys.executable, "inspect", Choice(opened=str(tmp_path / "obra.ifc")), "en", "no model"))
    assert outcome.failure.startswith(f"{tmp_path / 'obra.ifc'}: ")


def test_exporting_never_replaces_the_open_model(tmp_path):
    (tmp_path / "model.ifc").write_text("open")
    choice = Choice(folder=str(tmp_path), opened=str(tmp_path / "model.ifc"))
    assert "model.ifc" in finish(Run(sys.executable, "export", choice, "en", HOUSE.read_text())).failure
    assert [file.read_text() for file in tmp_path.iterdir()] == ["open"]


def test_a_worker_that_dies_or_never_starts_gives_the_cause(tmp_path, monkeypatch):
    choice = Choice(str(HOUSE), str(tmp_path / "out"))
    with pytest.raises(InputError, match="could not be started"):
        Run(str(tmp_path / "python"), "inspect", choice, "en")
    (tmp_path / "shapely.py").write_text("raise ImportError('built for another Python')")
    monkeypatch.syspath_prepend(tmp_path)
    assert "built for another Python" in finish(Run(sys.executable, "inspect", choice, "en")).failure


@pytest.mark.parametrize(
    ("choice", "code"),
    [(Choice(), "host-no-model"), (Choice(opened=""), "host-no-folder"), (Choice("a.ifc"), "host-relative-path")],
)
def test_a_job_with_nowhere_to_write_is_refused(choice, code):
    with pytest.raises(InputError) as refusal:
        Run(sys.executable, "design", choice, "en", "text")
    assert refusal.value.code == code


def test_meshes_enclose_the_volume_of_their_solid():
    # (4 x 2.6 - 1.2 x 1) x 0.14 = 1.288 m³
    elevation = shapely.box(0, 0, 4, 2.6) - shapely.box(1, 1, 2.2, 2)
    assert volume(upright(Segment(start=(1, 1), end=(4, 5)), 3, elevation, 0.14)) == pytest.approx(1.288, rel=1e-3)
    # (39 x 14 - 2 x 15 x 9) x 19 = 5244 cm³, and a channel (14 x 19 - 9 x 16.5) x 39 = 4582.5 cm³
    sizes = {"unit": "B", "course": 1, "offset_m": 0, "length_m": 0.39, "z_m": 0}
    hollow = Block(kind="whole", cells=((0.03, 0.15), (0.21, 0.15)), **sizes)
    assert volume(block_mesh(hollow, 0.14)) == pytest.approx(5244e-6)
    assert volume(block_mesh(Block(kind="channel", **sizes), 0.14)) == pytest.approx(4582.5e-6)


def test_a_host_starts_without_loading_any_library():
    code = "import sys, fiada.host.client, fiada.host.form, fiada.host.libraries, fiada.host.properties"
    loaded = subprocess.check_output([sys.executable, "-c", f"{code}; print(*sys.modules)"], text=True).split()
    assert not {library.module for library in libraries.LIBRARIES} & set(loaded)


def test_the_worker_needs_no_terminal_library():
    code = "import sys, fiada.host.worker; print(*sys.modules)"
    assert not {"typer", "rich"} & set(subprocess.check_output([sys.executable, "-c", code], text=True).split())


def test_missing_and_old_libraries_are_named(monkeypatch):
    assert list(libraries.lacks()) == []
    wanted = libraries.Library("absent", "absent_library"), libraries.Library("numpy", "numpy", "10.0")
    monkeypatch.setattr(libraries, "LIBRARIES", wanted)
    missing, old = (lack.text("en") for lack in libraries.lacks())
    assert missing == "The library absent is missing."
    assert old == f"The library numpy is at version {np.__version__}; 10.0 or later is needed."


def test_the_hosts_lists_agree_with_the_rest_of_the_product():
    declared = set(tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"])
    apart = {library.requirement for library in libraries.LIBRARIES} ^ declared
    assert {re.match(r"\w+", requirement)[0] for requirement in apart} == {"ifcopenshell", "rich", "typer"}
    assert TO_OPEN.items() <= OUTPUTS.items()
    source = "".join(file.read_text(encoding="utf-8") for file in ROOT.glob("plugin/[bf]*/*.py"))
    assert not {f"host.{key}" for key in re.findall(r'\bwords\("([\w.-]+)"', source)} - set(catalogue())
