"""The sample house, designed by the real engine and read back by the real importer."""

from functools import cache

import ifcopenshell
import numpy as np
import pytest
from ifcopenshell.util.element import get_psets

from fiada.core.engine import design_plan
from fiada.core.plan import find_plan
from fiada.core.settings import Settings
from fiada.importers.ifc import open_ifc, read_ifc
from support.ifc_output import bounds, faults, world_points, written
from support.shared import SAMPLES


def plan_of(path):
    return find_plan(read_ifc(path), Settings())


@pytest.fixture(scope="module")
def design():
    return design_plan(plan_of(SAMPLES / "house.ifc"), Settings())


@pytest.fixture(scope="module")
def output(design, tmp_path_factory):
    folder = tmp_path_factory.mktemp("house")
    written(design, open_ifc(SAMPLES / "house.ifc"), folder)
    return folder / "model.ifc"


def inside(points, boxes, margin):
    low, high = np.array(boxes)[:, None, :3] - margin, np.array(boxes)[:, None, 3:] + margin
    return ((low <= points) & (points <= high)).all(axis=2).any(axis=0)


def test_the_steel_adds_up_to_that_of_the_design(design, output):
    model = ifcopenshell.open(output)
    rows = model.by_type("IfcReinforcingBar")
    totals = [get_psets(row)["Qto_ReinforcingElementBaseQuantities"] for row in rows]
    assert sum(total["Weight"] for total in totals) == pytest.approx(sum(bar.mass_kg for bar in design.bars))
    assert [len(row.Representation.Representations[0].Items) for row in rows] == [bar.count for bar in design.bars]
    assert faults(model) == []


def test_bars_lie_in_their_hosts_and_cross_no_opening(output):
    model = ifcopenshell.open(output)
    box_of = cache(bounds)
    solids = [box_of(element) for element in (*model.by_type("IfcWall"), *model.by_type("IfcSlab"))]
    voids = [bounds(void) for void in model.by_type("IfcOpeningElement")]
    for row in model.by_type("IfcReinforcingBar"):
        points, hosts = world_points(row), [assignment.RelatingProduct for assignment in row.HasAssignments]
        assert inside(points, solids, 1e-4).all(), row.Name
        assert not inside(points, voids, -1e-4).any(), row.Name
        if hosts[0].is_a("IfcSlab"):
            assert inside(points, [box_of(hosts[0])], 1e-4).all(), row.Name
        else:  # it may lap into the slab, or round a corner into the next wall
            assert inside(points, [box_of(host) for host in hosts], 1.0).all(), row.Name


def test_the_building_says_what_was_not_checked(output):
    model = ifcopenshell.open(output)
    assert "vento" in get_psets(model.by_type("IfcBuilding")[0])["Fiada_Design"]["NotChecked"].lower()


def test_designing_the_output_again_changes_nothing(design, output, tmp_path):
    again = design_plan(plan_of(output), Settings())
    assert again.bars == design.bars
    first, second = ifcopenshell.open(output), written(again, open_ifc(output), tmp_path)
    assert len(list(second)) == len(list(first))
    assert {each.GlobalId for each in second.by_type("IfcRoot")} == {each.GlobalId for each in first.by_type("IfcRoot")}


def test_a_new_model_reads_back_as_the_same_plan(design, tmp_path):
    written(design, None, tmp_path)
    [before], [after] = [built.storey for built in design.storeys], plan_of(tmp_path / "model.ifc").storeys

    def figures(storey):
        for wall in storey.walls:
            yield from (wall.id, wall.role, *wall.start, *wall.end, wall.finished_m, wall.height_m)
            for opening in wall.openings:
                yield from (opening.id, opening.offset_m, opening.width_m, opening.sill_m, opening.head_m)
        for panel in storey.panels:
            yield from (panel.id, panel.level_m, *panel.outline.bounds, panel.outline.area)

    assert list(figures(after)) == pytest.approx(list(figures(before)), abs=1e-3)
