"""Seeded untidy plans: the finder keeps its promises, wherever and however the plan is placed."""

import json
import math
import random
from dataclasses import replace
from pathlib import Path

import pytest

from fiada.core.engine import design_plan
from fiada.core.plan import find_plan
from fiada.core.settings import Settings
from fiada.exporters.results import write_results
from fiada.importers.ifc import read_ifc
from support.drawn import building, check_promises, hole, measures, moved, part, wall


def random_building(seed, slip_m=0.0, skew_m=0.0):
    """A rectangle cut into rooms, on two storeys. Ends and axes are off by up to `slip_m`."""
    pick = random.Random(seed)
    width, depth = pick.uniform(7, 14), pick.uniform(6, 10)
    lines = [((0, y), (width, y)) for y in (0, depth)] + [((x, 0), (x, depth)) for x in (0, width)]
    rooms = [(0, 0, width, depth)]
    for _ in range(pick.randint(2, 7)):
        x0, y0, x1, y1 = rooms.pop(
            max(range(len(rooms)), key=lambda i: rooms[i][2] - rooms[i][0] + rooms[i][3] - rooms[i][1])
        )
        share = pick.uniform(0.35, 0.65)
        if x1 - x0 > y1 - y0:
            x = x0 + share * (x1 - x0)
            lines.append(((x, y0), (x, y1)))
            rooms += [(x0, y0, x, y1), (x, y0, x1, y1)]
        else:
            y = y0 + share * (y1 - y0)
            lines.append(((x0, y), (x1, y)))
            rooms += [(x0, y0, x1, y), (x0, y, x1, y1)]
    walls, openings = [], []
    for base in (0.0, 2.7):
        for index, (start, end) in enumerate(lines):
            if index >= 4 and pick.random() < 0.15:
                continue
            thickness = pick.choice([0.15, 0.17, 0.25] if index < 4 else [0.1, 0.15, 0.17, 0.25])
            whole = wall(start, end, thickness, base, base + pick.choice([2.6, 2.7]))
            cut = pick.uniform(0.3, 0.7) * whole.length_m
            for span in pick.choice([[(0, whole.length_m)], [(0, cut), (cut, whole.length_m)]]):
                side = pick.uniform(-slip_m, slip_m) / 2
                a, b = (
                    whole.point_at(at + pick.uniform(-slip_m, slip_m), side + pick.uniform(-skew_m, skew_m))
                    for at in span
                )
                walls.append(wall(a, b, thickness, base, whole.top_m))
            at = pick.uniform(0, whole.length_m - 0.9)
            openings.append(hole(whole.point_at(at), whole.point_at(at + 0.9), base + pick.choice([0, 1]), base + 2.2))
    slabs = [part((-0.07, -0.07, width + 0.07, depth + 0.07), top - 0.1, top) for top in (2.7, 5.4)]
    slabs.append(part((1, -1.3, 4, -0.07)))
    return building(walls, openings=openings, slabs=slabs), width * depth


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("skew_m", [0.0, 0.04])
def test_an_untidy_plan_keeps_every_promise_and_its_whole_slab(seed, skew_m):
    drawn, area = random_building(seed, slip_m=0.04, skew_m=skew_m)
    plan = find_plan(drawn, Settings())
    check_promises(drawn, plan)
    lower, upper = (sum(panel.outline.area for panel in storey.panels) for storey in plan.storeys)
    assert lower == pytest.approx(area + 3 * 1.3, rel=0.03)
    assert upper == pytest.approx(area, rel=0.03)


@pytest.mark.parametrize("seed", [*range(12), 40])  # the last has two walls 2.05 mm out of line, on the edge of a rule
def test_turning_mirroring_and_moving_change_no_wall_or_panel(seed):
    pick = random.Random(seed)
    drawn, _ = random_building(seed, slip_m=0.02)
    placed = moved(drawn, pick.uniform(0, math.tau), (748_213.57, 7_736_402.19), mirror=seed % 2)
    plan = find_plan(placed, Settings())
    check_promises(placed, plan)
    assert measures(plan) == pytest.approx(measures(find_plan(drawn, Settings())), abs=1e-3)
    assert all(0.0 in one.direction for storey in plan.storeys for one in storey.walls)
    assert all(abs(value) < 20 for one in plan.storeys[0].walls for value in one.start)


@pytest.mark.parametrize("seed", range(4))
def test_the_order_of_the_drawn_items_changes_nothing(seed):
    drawn, _ = random_building(seed, slip_m=0.02)
    pick = random.Random(seed)
    shuffled = {
        name: tuple(pick.sample(getattr(drawn, name), len(getattr(drawn, name))))
        for name in ("walls", "openings", "slabs")
    }
    assert find_plan(replace(drawn, **shuffled), Settings()) == find_plan(drawn, Settings())


def test_the_sample_house_gets_the_same_design_turned_by_right_angles_or_mirrored(tmp_path):
    drawn = read_ifc(Path(__file__).parents[2] / "samples" / "house.ifc")

    def designed(quarters, mirror):
        plan = find_plan(moved(drawn, quarters * math.pi / 2, mirror=mirror), Settings())
        write_results(design_plan(plan, Settings()), tmp_path / "results.json")
        results = json.loads((tmp_path / "results.json").read_text(encoding="utf-8"))
        [storey] = results["storeys"]
        return (
            sorted(panel["thickness_m"] for panel in storey["panels"]),
            sum(bar["mass_kg"] for bar in results["bars"]),
            sorted(wall["foundation_kn"] for wall in storey["walls"]),
        )

    slabs, steel, loads = designed(0, False)
    for placing in ((1, False), (2, False), (3, True)):
        assert designed(*placing) == (slabs, pytest.approx(steel, rel=0.01), pytest.approx(loads, rel=0.02))
