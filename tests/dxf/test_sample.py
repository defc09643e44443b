"""The sample house, drawn as a DXF, against the same house modelled in IFC."""

import json

import pytest
from dxf.drafting import read
from house import HOUSE
from house_dxf import draw

from fiada.core.engine import design_plan
from fiada.core.plan import find_plan
from fiada.core.settings import Settings
from fiada.exporters.results import write_results
from fiada.importers.dxf import read_dxf
from fiada.importers.ifc import read_ifc
from fiada.importers.project import read_settings
from support.shared import SAMPLES


def test_the_committed_drawing_is_what_the_script_draws(tmp_path):
    fresh, kept = read(draw(HOUSE.floors[0]), tmp_path), read_dxf(SAMPLES / "house.dxf", Settings())
    for new, old in zip(fresh.walls + fresh.openings, kept.walls + kept.openings, strict=True):
        assert (*new.start, *new.end, new.top_m) == pytest.approx((*old.start, *old.end, old.top_m), abs=1e-6)
    assert {room.name for room in kept.rooms} == {room.name.upper() for room in HOUSE.floors[0].rooms}


def test_dxf_and_ifc_give_the_same_walls_panels_and_steel(tmp_path):
    settings = read_settings(SAMPLES / "house.toml")
    plans = [
        find_plan(b, settings) for b in (read_dxf(SAMPLES / "house.dxf", settings), read_ifc(SAMPLES / "house.ifc"))
    ]
    [drawn], [modelled] = (plan.storeys for plan in plans)

    def wall_facts(wall):
        holes = [value for o in wall.openings for value in (o.offset_m, o.width_m, o.sill_m, o.head_m)]
        return (*wall.start, *wall.end, wall.thickness_m, wall.finished_m, wall.height_m, *holes)

    for ours, theirs in zip(drawn.walls, modelled.walls, strict=True):
        assert (ours.role, [o.kind for o in ours.openings]) == (theirs.role, [o.kind for o in theirs.openings])
        assert wall_facts(ours) == pytest.approx(wall_facts(theirs), abs=0.002)
    for ours, theirs in zip(drawn.panels, modelled.panels, strict=True):
        assert ours.use == theirs.use
        assert ours.outline.symmetric_difference(theirs.outline).area < 0.01 * theirs.outline.area

    def results(plan):
        write_results(design_plan(plan, settings), tmp_path / "results.json")
        return json.loads((tmp_path / "results.json").read_text(encoding="utf-8"))

    ours, theirs = map(results, plans)
    assert ours["other_loads_kn"] == pytest.approx(theirs["other_loads_kn"], rel=0.01)
    assert sum(b["mass_kg"] for b in ours["bars"]) == pytest.approx(sum(b["mass_kg"] for b in theirs["bars"]), rel=0.01)
