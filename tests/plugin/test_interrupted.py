"""A real process, stopped or starved of disk, leaves the earlier outputs whole."""

import os
import shutil
import signal
import subprocess
import sys

import pytest

from support.command import fiada
from support.shared import SAMPLES

resource = pytest.importorskip("resource")


@pytest.fixture(scope="module")
def earlier(tmp_path_factory):
    folder = tmp_path_factory.mktemp("earlier")
    assert fiada("design", SAMPLES / "house.dxf", "-o", folder, "--only", "json,dxf,ifc,report").exit_code == 0
    return folder


def outputs(folder):
    files = (file.relative_to(folder) for file in folder.rglob("*") if file.is_file())
    return {name: hash((folder / name).read_bytes()) for name in files if not name.parts[0].startswith(".fiada-")}


def command(folder, only):
    return [
        sys.executable,
        "-m",
        "fiada",
        "design",
        SAMPLES / "house.ifc",
        "-o",
        folder,
        "--lang",
        "en",
        "--only",
        only,
    ]


@pytest.mark.parametrize(
    ("stage", "how"), [("Designing", signal.SIGKILL), ("Drawing", signal.SIGKILL), ("IFC", signal.SIGTERM)]
)
def test_a_run_killed_at_any_stage(earlier, tmp_path, stage, how):
    folder = shutil.copytree(earlier, tmp_path / "out")
    with subprocess.Popen(command(folder, "json,dxf,ifc,report,xlsx"), stderr=subprocess.PIPE, text=True) as run:
        assert any(stage in line for line in run.stderr)
        run.send_signal(how)
    assert run.returncode not in (0, 3)
    assert outputs(folder) == outputs(earlier)


@pytest.mark.parametrize("only", ["json", "dxf", "pdf", "ifc", "report", "xlsx", "bcf"])
def test_a_disk_that_fills_up_under_any_writer(earlier, tmp_path, only):
    folder = shutil.copytree(earlier, tmp_path / "out")
    run = subprocess.run(
        command(folder, only),
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (300, 300)),
        env=os.environ | {"PYTHONDONTWRITEBYTECODE": "1"},
    )
    assert (run.returncode, "File too large" in run.stderr, "Traceback" in run.stderr) == (2, True, False), run.stderr
    assert outputs(folder) == outputs(earlier)
