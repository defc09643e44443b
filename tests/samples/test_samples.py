import math

import ifcopenshell
import ifcopenshell.validate
import pytest
from generate import HOMES
from home import BEARING_M
from ifc_builder import build
from walk_up import walk_up

from fiada.importers.ifc import read_ifc
from support.shared import SAMPLES


@pytest.mark.parametrize("name", HOMES)
def test_the_committed_file_is_what_its_generator_makes(name, tmp_path):
    (tmp_path / name).write_text(build(HOMES[name]).to_string())
    same = read_ifc(SAMPLES / name) == read_ifc(tmp_path / name)
    assert same, "run samples/generate.py"


@pytest.mark.parametrize("name", HOMES)
def test_the_file_is_valid_ifc4(name):
    model, log = ifcopenshell.open(SAMPLES / name), ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(model, log)
    assert (model.schema, log.statements) == ("IFC4", [])


@pytest.mark.parametrize("name", HOMES)
def test_openings_in_bearing_walls_fit_whole_courses_and_half_blocks(name):
    walls = [wall for floor in HOMES[name].floors for wall in floor.walls if wall.thickness_m == BEARING_M]
    sizes = [size for wall in walls for o in wall.openings for size in (o.width_m - 0.01, o.sill_m, o.head_m - 0.01)]
    assert sizes
    assert all(abs(math.remainder(size, 0.2)) < 1e-9 for size in sizes)


def test_the_walk_up_takes_its_number_of_storeys():
    model = build(walk_up(storeys=2))
    # Two floors of flats, the roof, and the tank on its 12 cm slab.
    assert [storey.Elevation for storey in model.by_type("IfcBuildingStorey")] == pytest.approx([0, 2.7, 5.4, 8.12])
    assert [space.LongName for space in model.by_type("IfcSpace")].count("Cozinha") == 4
