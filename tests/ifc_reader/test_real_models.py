"""Public models by other architects and other programs."""

from functools import cache

import pytest

from fiada.core.errors import InputError
from fiada.core.plan import find_plan
from fiada.core.settings import Settings
from fiada.importers.ifc import open_ifc, read_ifc
from support.drawn import check_promises, finding
from support.shared import real_model

# The levels on which walls stand, from each file's own slabs and walls.
FLOORS = {
    "bonsai-houses": [0, 2.4, 5.6, 8.8],
    "casa-campo-grande": [0, 3.06, 6.12, 9.205],
    "duplex": [0, 3.1],
    "freecad-testhouse": [0],
    "fzk-haus": [0, 2.7],
    "grethes-hus": [0, 2.85],
    "kit-institute": [-3, 0, 3, 6, 9],
    "lake-kegonsa": [-2.438, 0, 2.451, 5.194],
    "masonry-aggregate": [0, 4, 8, 11],
    "niedriha": [-2.85, 0, 2.85, 5.7],
    "renga-house": [0, 2.85],
    "smiley-west": [-2.81, -0.25, 2.53, 5.23],
    "tall-building": [0, 4, 8, 12],
    "vectorworks-box": [0, 3],
}
# Over a fifth of the walls of these two are rightly left out. Duplex has 7 foundation walls, and 10 linings that hang
# in its skylights and stairwells; grethes-hus has 8 foundation walls and a kerb 10 cm high.
LEFT_OUT = {"duplex": {"wall-foundation": 7, "wall-hanging": 10}, "grethes-hus": {"wall-foundation": 8, "wall-tiny": 1}}


@cache
def read(name):
    drawn = read_ifc(real_model(f"{name}.ifc"))
    return drawn, find_plan(drawn, Settings())


@pytest.mark.parametrize("name", FLOORS)
def test_a_real_building_gives_a_sound_plan_with_its_walls_doors_and_windows(name):
    drawn, plan = read(name)
    check_promises(drawn, plan)
    assert [storey.base_m for storey in plan.storeys] == pytest.approx(FLOORS[name], abs=0.16)

    model = open_ifc(real_model(f"{name}.ifc"))
    walls = [wall for storey in plan.storeys for wall in storey.walls]
    missing = {wall.GlobalId for wall in model.by_type("IfcWall")} - {s for wall in walls for s in wall.sources}
    for code, count in LEFT_OUT.get(name, {}).items():
        assert len(missing & set(finding(plan, code).sources)) == count
        missing -= set(finding(plan, code).sources)
    assert len(missing) <= 0.05 * len(model.by_type("IfcWall"))
    fillings = {
        fill.RelatedBuildingElement.GlobalId
        for fill in model.by_type("IfcRelFillsElement")
        if any(void.RelatingBuildingElement.is_a("IfcWall") for void in fill.RelatingOpeningElement.VoidsElements)
    }
    assert fillings <= {source for wall in walls for opening in wall.openings for source in opening.sources}


def test_walls_that_enclose_no_room_are_told_so():
    with pytest.raises(InputError, match="enclose no room"):
        read("sketchup-ifc4x3")


def test_the_four_storeys_of_the_tall_building_are_alike():
    _, plan = read("tall-building")
    assert len({tuple((wall.start, wall.end) for wall in storey.walls) for storey in plan.storeys}) == 1
    # Eight metres between the axes of the outer walls.
    assert sum(panel.outline.area for panel in plan.storeys[0].panels) == pytest.approx(64)


def test_five_terraced_houses_have_ten_long_walls_and_five_stairs_on_each_floor():
    _, plan = read("smiley-west")
    for storey in plan.storeys[:3]:
        assert sum(wall.direction == (0, 1) and wall.length_m > 6 for wall in storey.bearing_walls) == 10
        assert sum(burden.kind == "stair" for burden in storey.burdens) == 5
