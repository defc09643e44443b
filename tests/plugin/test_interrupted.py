"""A real process, stopped or starved of disk, leaves the earlier outputs whole."""

import shutil
import signal
import subprocess
import sys

import pytest

from support.command import fiada
from support.shared import SAMPLES

pytest.importorskip("resource")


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


FULL_DISK = """
import resource, sys, fiada, matplotlib.font_manager
result = fiada.design(fiada.read(sys.argv[1]))
resource.setrlimit(resource.RLIMIT_FSIZE, (300, 300))
for job in [*"json dxf pdf ifc report xlsx bcf".split(), None]:
    try:
        fiada.export(result, sys.argv[2], only=job) if job else fiada.read(sys.argv[3])
    except fiada.InputError as error:
        print(error)
"""


def test_a_disk_that_fills_up_under_any_writer_or_the_reader(earlier, tmp_path):
    folder = shutil.copytree(earlier, tmp_path / "out")
    arguments = [sys.executable, "-B", "-c", FULL_DISK, SAMPLES / "house.dxf", folder, SAMPLES / "house.ifc"]
    run = subprocess.run(arguments, capture_output=True, text=True)
    assert (run.returncode, run.stdout.count("File too large")) == (0, 8), run.stdout + run.stderr
    assert outputs(folder) == outputs(earlier)
