import json

import pytest

from support.command import fiada
from support.shared import SAMPLES

HOUSE = SAMPLES / "house.ifc"
PRICES = """
[quantities]
waste_percent = 10
[[quantities.rates]]
material = "steel"
price = 8
"""


def test_each_option_has_the_figures_of_its_own_design(tmp_path):
    (tmp_path / "project.toml").write_text(PRICES)
    vary = ("--vary", "slabs.type=solid,Lattice", "--vary", "modulation.family = 15x30")
    run = fiada("compare", HOUSE, "-o", tmp_path / "out", "-c", tmp_path / "project.toml", *vary, "--lang", "en")
    solid, lattice = json.loads((tmp_path / "out" / "compare.json").read_bytes())["options"]
    assert lattice["settings"] == {"slabs.type": "lattice", "modulation.family": "15x30"}
    assert solid["quantities"]["joists"] == 0 < lattice["quantities"]["joists"]

    (tmp_path / "alone.toml").write_text('[modulation]\nfamily = "15x30"')
    alone = fiada("design", HOUSE, "-o", tmp_path / "alone", "-c", tmp_path / "alone.toml", "--only", "json")
    results = json.loads((tmp_path / "alone" / "results.json").read_bytes())
    steel = sum(bar["mass_kg"] for bar in results["bars"])
    assert solid["quantities"]["steel"] == pytest.approx(steel, abs=0.01)
    assert solid["quantities"]["blocks"] == sum(len(w["blocks"]) for s in results["storeys"] for w in s["walls"])
    assert solid["cost"] == pytest.approx(steel * 1.1 * 8, abs=0.1)
    assert (solid["passes"], run.exit_code, alone.exit_code) == (True, 0, 0)
    assert f"{solid['cost']:.2f}" in run.stdout
    assert "leaves out" in run.stdout


def test_with_no_options_family_mode_and_slab_change_one_at_a_time(tmp_path):
    assert fiada("compare", HOUSE, "-o", tmp_path).exit_code == 0
    options = json.loads((tmp_path / "compare.json").read_bytes())["options"]
    assert [" ".join(option["settings"].values()) for option in options] == [
        "15x40 keep solid",
        "15x30 keep solid",
        "20x40 keep solid",
        "15x40 snap solid",
        "15x40 keep lattice",
    ]
    assert {option["cost"] for option in options} == {None}


@pytest.mark.parametrize(("vary", "word"), [("slab=solid", "slabs.type"), ("slabs.type=waffle", "lattice")])
def test_an_option_that_does_not_exist_is_refused_with_those_that_do(tmp_path, vary, word):
    run = fiada("compare", HOUSE, "-o", tmp_path / "out", "--vary", vary)
    assert (run.exit_code, word in run.output, (tmp_path / "out").exists()) == (2, True, False)
