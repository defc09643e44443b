"""Nine plans drawn by people, against the model-labelled facts of their manifest."""

import tomllib
from collections import Counter
from functools import cache

import ezdxf
import pytest
import shapely

from fiada.core.plan import find_plan
from fiada.core.settings import Settings
from fiada.core.settings.dxf import Dxf
from fiada.importers.dxf import read_dxf
from support.shared import real_model, shared_file

PLANS = ["br_casa72", "br_terreo", "br_residencial", "es_vivienda", "fr_maison", "us_house", "de_r12", "in_house"]


def labels_of(name):
    return tomllib.loads(shared_file("models/dxf/manifest.toml").read_text(encoding="utf-8"))[name]["model_labelled"]


@cache
def reading(name, given):
    labels = labels_of(name)
    layers = {key: tuple(labels[key]) for key in ("wall_layers", "door_layers", "window_layers")}
    settings = Settings(dxf=Dxf(unit=labels["true_unit"], **layers) if given else Dxf())
    return read_dxf(real_model(f"{name}.dxf"), settings), settings


@pytest.mark.parametrize("given", [False, True], ids=["detected", "given"])
@pytest.mark.parametrize("name", PLANS)
def test_unit_size_doors_and_windows_of_the_plan(name, given):
    labels, (building, settings) = labels_of(name), reading(name, given)
    assert (settings.dxf.unit or building.detected["dxf.unit"]) == labels["true_unit"]
    assert not [finding for finding in building.findings if finding.severity == "error"]
    plan = find_plan(building, settings)
    [storey] = plan.storeys
    faces = shapely.union_all([wall.axis.buffer(wall.finished_m / 2, cap_style="flat") for wall in storey.walls])
    x0, y0, x1, y1 = shapely.MultiPoint([plan.frame.to_world(p) for p in shapely.get_coordinates(faces)]).bounds
    assert [x1 - x0, y1 - y0] == pytest.approx(labels["outer_size_m"], rel=0.05)
    assert sum(len(wall.openings) for wall in storey.walls) == len(building.openings)
    thicknesses = Counter(wall.finished_m for wall in storey.walls)
    assert min(abs(thicknesses.most_common(1)[0][0] - known) for known in labels["wall_thicknesses_m"]) < 0.005
    kinds = Counter(opening.kind for wall in storey.walls for opening in wall.openings)
    assert kinds["door"] == pytest.approx(labels["doors"], rel=0.15)
    assert kinds["window"] == pytest.approx(labels["windows"], rel=0.15)


@pytest.mark.parametrize("given", [False, True], ids=["detected", "given"])
def test_fallingwater_is_beyond_the_reader_which_says_so(given):
    # Its rooms are closed by glazing and by piers over a metre thick, neither of which is a wall to the reader.
    building, _ = reading("fallingwater", given)
    assert building.detected.get("dxf.unit", "m") == "m"
    assert any(finding.severity == "error" for finding in building.findings)


@pytest.mark.parametrize("name", ["br_casa72", "br_terreo", "es_vivienda", "fr_maison", "in_house", "fallingwater"])
def test_each_entity_on_a_wall_or_opening_layer_is_used_or_reported(name):
    building, settings = reading(name, True)
    layers = settings.dxf.wall_layers + settings.dxf.door_layers + settings.dxf.window_layers
    space = ezdxf.readfile(real_model(f"{name}.dxf")).modelspace()
    drawn = {entity.dxf.handle for entity in space.query("* !POINT") if entity.dxf.layer in layers}
    named = {source for item in building.walls + building.openings + building.findings for source in item.sources}
    assert drawn
    assert drawn <= named
