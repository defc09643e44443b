"""One job with every kind of result in it, taken through the command line once."""

import json

import pytest

from fiada.importers.project import read_settings
from fiada.pipeline import Job, designed
from support.command import fiada
from support.shared import SAMPLES

PROJECT = """
[modulation]
mode = "snap"
family = "15x30"
lay_partitions = true

[panels.P1-L1]
type = "lattice"

[ifc]
blocks = true

[[quantities.rates]]
material = "steel"
price = 8.5
"""


@pytest.fixture(scope="session")
def project(tmp_path_factory):
    path = tmp_path_factory.mktemp("project") / "project.toml"
    path.write_text(PROJECT, encoding="utf-8")
    return path


@pytest.fixture(scope="session")
def folder(project, tmp_path_factory):
    path = tmp_path_factory.mktemp("issued")
    run = fiada("design", SAMPLES / "house.ifc", "-c", project, "-o", path, "--only", "json,dxf,ifc,report,xlsx,bcf")
    assert run.exit_code in (0, 3), run.output
    return path


@pytest.fixture(scope="session")
def results(folder):
    return json.loads((folder / "results.json").read_text(encoding="utf-8"))


@pytest.fixture(scope="session")
def design(project, tmp_path_factory):
    """The same job, designed a second time."""
    return designed(
        Job(model=SAMPLES / "house.ifc", settings=read_settings(project), output=tmp_path_factory.mktemp("x"))
    )
