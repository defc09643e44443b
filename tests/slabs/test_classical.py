"""The table method on whole floors. Loads: 2.5 + 1.0 permanent and 1.5 live, unless a test says otherwise."""

from dataclasses import replace

import numpy as np
import pytest
import shapely
from shapely import affinity

from fiada.core.classical.rules import spread_kn_m2
from fiada.core.loads.points import PointLoads
from fiada.core.model.bars import bar_area_m2
from fiada.core.model.geometry import Frame
from fiada.core.model.plan import Beam
from fiada.core.settings import Loads, Settings, Slabs
from fiada.core.slabs.storey import SlabDesigner
from fiada.exporters.fields.classical import classical_json
from support.plans import panel, room_walls, storey, wall

NOTHING = PointLoads.join([])


def designed(walls, panels, method="classical", loads=NOTHING, **fields):
    return SlabDesigner(Settings(slabs=Slabs(method=method), loads=Loads(floor_finishes_kn_m2=1.0))).design(
        storey(walls, panels, **fields), loads, topmost=False
    )


def pair(left, right, depth, **fields):
    walls = [*room_walls(left + right, depth), wall("M", (left, 0.0), (left, depth))]
    return designed(walls, [panel("L1", (0, 0, left, depth)), panel("L2", (left, 0, left + right, depth))], **fields)


def demand(slabs, element, name):
    return max(check.demand for check in slabs.checks if (check.element, check.name) == (element, name))


def test_two_panels_by_hand_from_the_printed_tables():
    # Case 3. L1 is 4 x 5: mu_x = 5.03 and mu'_x = 10.07 (Levy's series), times 0.8. L2 is 2.5 x 5: mu'_x = 12.1,
    # times 0.3125. So X = 8.06 and 3.78; max(0.8 x 8.06, 5.92) = 6.45; and mx = 4.02 + (8.06 - 6.45) / 2 = 4.83.
    slabs = pair(4.0, 2.5, 5.0)
    large, small = (one.classical for one in slabs.panels)
    (shared,) = (edge for edge in large.edges if edge.hogging)
    assert (large.cases, small.cases, large.p_kn_m2, large.sizes_steel) == ((3,), (3,), 5.0, True)
    assert (shared.start[0], shared.end[0], shared.fixity) == (4, 4, "clamped")
    assert (shared.hogging.alone_knm_m, shared.hogging.shared_knm_m) == pytest.approx((8.06, 6.45), rel=0.005)
    assert (large.mx.alone_knm_m, large.mx.shared_knm_m) == pytest.approx((4.02, 4.83), rel=0.005)
    assert small.mx.shared_knm_m == small.mx.alone_knm_m
    # The trapezium on the clamped edge is 4 x 1.732 / 2.732 = 2.536 m deep, and 5 m and 2.072 m long.
    assert shared.reaction_kn_m == pytest.approx(5.0 * 2.536 * (5 + 2.072) / 2 / 5, rel=0.001)
    assert demand(slabs, "L1", "bottom-bending") == pytest.approx(1.4 * 4.83, rel=0.005)
    assert demand(slabs, "L1", "top-bending") == pytest.approx(1.4 * 6.45, rel=0.005)
    over_wall = [bar for bar in slabs.bars if bar.role == "top" and bar.first[0][0] < 4 < bar.first[-1][0]]
    assert over_wall
    for bar in over_wall:
        assert 1e4 * bar_area_m2(bar.diameter_mm) / bar.spacing_m >= shared.hogging.flexure.steel_cm2


def test_the_tables_are_reported_beside_the_plate_which_they_leave_alone():
    slabs = pair(4.0, 4.0, 5.0, method="plate")
    tables = slabs.panels[0].classical
    assert not tables.sizes_steel
    assert not slabs.findings
    # Equal panels clamp each other exactly, so the two methods differ only by lifting corners and soft walls.
    (shared,) = (edge.hogging for edge in tables.edges if edge.hogging)
    assert shared.plate_knm_m == pytest.approx(shared.shared_knm_m, rel=0.1)
    assert tables.mx.plate_knm_m == pytest.approx(tables.mx.shared_knm_m, rel=0.1)
    assert demand(slabs, "L1", "bottom-bending") != pytest.approx(1.4 * tables.mx.shared_knm_m, rel=0.01)
    assert classical_json(tables, Frame(origin=(100.0, 0.0)))["edges"][0]["start"][0] >= 100


@pytest.mark.parametrize(("shared_m", "fixity", "cases"), [(1.5, "simple", (1,)), (2.5, "partial", (1, 3))])
def test_a_partly_continuous_edge(shared_m, fixity, cases):
    lobby = [wall("A", (4.0, 0.0), (7.0, 0.0)), wall("B", (4.0, shared_m), (7.0, shared_m))]
    walls = [*room_walls(4, 5), *lobby, wall("C", (7.0, 0.0), (7.0, shared_m))]
    tables = designed(walls, [panel("L1", (0, 0, 4, 5)), panel("L2", (4, 0, 7, shared_m))]).panels[0].classical
    assert ([edge.fixity for edge in tables.edges if edge.hogging], tables.cases) == ([fixity], cases)
    assert tables.mx.shared_knm_m == pytest.approx(6.27 * 0.8, rel=0.01)  # case 1 governs the span


def test_a_narrow_neighbour_is_not_trusted_to_clamp():
    assert pair(4.0, 1.2, 5.0).panels[0].classical.cases == (1, 3)


def test_where_the_plate_asks_for_more_than_the_tables_the_bars_cover_it():
    # A 3.9 m wall of 5 kN/m across the middle, which the tables spread.
    line = PointLoads.along(wall("W", (0.05, 2.5), (3.95, 2.5)), (0, 3.9), g_kn=19.5)
    line = replace(line, partition=~line.partition)
    slabs = designed(room_walls(4, 5), [panel("L1", (0, 0, 4, 5))], loads=line)
    assert slabs.panels[0].classical.p_kn_m2 == pytest.approx(5 + 19.5 / 20)
    assert [(one.code, one.severity) for one in slabs.findings] == [("tables-below-plate", "info")]
    # Navier's series gives 5.02 for the even load at the centre, and 2.0 for the wall; the tables give 6.0 in all.
    assert demand(slabs, "L1", "bottom-bending") > 1.4 * 7.0
    assert all(check.passes for check in slabs.checks)


def turned_room():
    outline = affinity.rotate(shapely.box(0, 0, 3, 4), 30)
    corners = outline.exterior.coords
    return [wall(f"W{k}", corners[k], corners[k + 1]) for k in range(4)], [panel("L1", outline)], {}


ROOM = [panel("L1", (0, 0, 4, 5))]
OBSTACLES = {
    "shape": (room_walls(4, 5), [panel("L1", shapely.box(0, 0, 4, 5) - shapely.box(1, 1, 2, 2))], {}),
    "supports": (
        room_walls(4, 5)[1:],
        ROOM,
        {"beams": (Beam(id="V", start=(0.0, 0.0), end=(4.0, 0.0), width_m=0.14, depth_m=0.4),)},
    ),
    "skew": turned_room(),
    "patterns": (room_walls(4, 5), [panel("L1", (0, 0, 4, 5), live_kn_m2=6.0)], {}),
    "concentrated": (room_walls(4, 5), ROOM, {"loads": PointLoads.over(shapely.box(1.5, 2, 2.5, 3), g_kn=10)}),
}


@pytest.mark.parametrize("obstacle", OBSTACLES)
def test_where_the_tables_do_not_hold_the_plate_sizes_the_steel_and_a_finding_says_why(obstacle):
    walls, panels, fields = OBSTACLES[obstacle]
    slabs = designed(walls, panels, **fields)
    assert [one.values["reason"].key for one in slabs.findings] == [f"classical.obstacle.{obstacle}"]
    assert slabs.bars == designed(walls, panels, "plate", **fields).bars


def test_walls_on_a_one_way_panel_by_hand():
    steps = (np.arange(200) + 0.5) / 200
    # 4 kN/m along the 3 m span loads a strip 2 m wide; across it, at mid-span, w l / 4 = p l^2 / 8.
    along = np.column_stack([3 * steps, np.full(200, 4.0)])
    assert spread_kn_m2(along, np.full(200, 12 / 200), lx=3, ly=8) == pytest.approx(1.5 * 12 / 3**2)
    across = np.column_stack([np.full(200, 1.5), 8 * steps])
    assert spread_kn_m2(across, np.full(200, 32 / 200), lx=3, ly=8) == pytest.approx(2 * 4 / 3)
