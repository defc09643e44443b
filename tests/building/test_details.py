"""Steps, seats and laps: the places where a member is weaker than its middle."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
import shapely
from shapely.affinity import affine_transform

from fiada.core.engine import design_plan
from fiada.core.model.plan import Beam, Burden, Column, Plan
from fiada.core.settings import Settings
from fiada.core.settings.modulation import ControlJoint, Modulation
from support.buildings import check, codes, designed, room
from support.plans import opening, panel, room_walls, storey, wall


def rooms_in_a_row(levels, *openings, beams=()):
    xs = 4.0 * np.arange(len(levels) + 1)
    inner = [wall(f"P1-PAR{5 + i}", (x, 0.0), (x, 6.0), *openings) for i, x in enumerate(xs[1:-1].tolist())]
    panels = [panel(f"P1-L{i + 1}", (xs[i], 0, xs[i + 1], 6), level_m=level) for i, level in enumerate(levels)]
    return storey([*room_walls(float(xs[-1]), 6.0), *([] if beams else inner)], panels, beams=beams)


def test_top_bars_that_cross_a_step_are_checked_at_the_depth_where_they_lie():
    design = designed(rooms_in_a_row([2.7, 2.7, 2.65]))
    first, second, _ = design.storeys[0].panels
    assert design.passes

    def level_over(x):
        rows = [
            bar for bar in design.bars if bar.role == "top" and bar.first[1][0] < x - 0.3 < x + 0.3 < bar.first[2][0]
        ]
        return max(bar.first[1][2] for bar in rows)

    assert level_over(4) > 2.7 - 0.04
    assert level_over(8) < 2.65 - 0.025
    assert second.thickness_m > first.thickness_m
    assert check(design, "P1-L2", "top-bending").terms["d"] <= second.thickness_m - 0.025
    for bar in (bar for bar in design.bars if bar.role in ("top", "bottom")):
        for x, y, z in (corner for path in bar.paths() for corner in path):
            over = [p for p in design.storeys[0].panels if p.panel.outline.distance(shapely.Point(x, y)) < 0.07]
            assert any(p.panel.level_m - p.thickness_m + 0.024 <= z <= p.panel.level_m - 0.024 for p in over)


def test_bottom_bars_lap_where_the_slab_sags_across_an_opening_in_the_wall():
    design = designed(rooms_in_a_row([2.7, 2.7], opening("P1-V1", 1.0, 4.0, head_m=2.6)))
    across = [path for bar in design.bars if bar.role == "bottom" for path in bar.paths() if abs(path[0][1] - 3) < 0.5]
    spans = [(min(x for x, _, _ in path), max(x for x, _, _ in path)) for path in across if path[0][1] == path[-1][1]]
    left, right = min(high for low, high in spans if low < 1), max(low for low, high in spans if high > 7)
    assert left - right >= 2 * 37.7 * 0.0063


def test_a_deep_beam_bears_on_grouted_channels_and_also_on_the_walls_that_it_crosses():
    beam = Beam(id="P1-VG1", start=(0.0, 2.6), end=(8.0, 2.6), width_m=0.14, depth_m=0.5)
    panels = [panel(f"P1-L{x}{y}", (x, y, x + 4, top)) for x in (0, 4) for y, top in ((0, 2.6), (2.6, 6))]
    design = designed(storey([*room_walls(8.0, 6.0), wall("P1-PAR5", (4.0, 0.0), (4.0, 6.0))], panels, beams=(beam,)))
    end, middle = (check(design, name, "beam-bearing") for name in ("P1-PAR3", "P1-PAR5"))
    assert middle.demand > 2 * end.demand
    assert end.capacity == pytest.approx(350 * design.storeys[0].strength.grouted_prism_mpa * 0.14**2)


def test_a_column_standing_on_a_wall_is_checked_where_it_bears():
    column = Column(id="P2-PIL1", outline=shapely.box(1.43, -0.07, 1.57, 0.07), height_m=2.6)
    design = designed(room(1), replace(room(2), columns=(column,)))
    assert check(design, "P1-PAR1", "column-bearing").demand >= 1.4 * 0.14**2 * 2.6 * 25


def test_a_beam_between_two_levels_is_an_error_and_gets_no_bars():
    beam = Beam(id="P1-VG1", start=(4.0, 0.0), end=(4.0, 6.0), width_m=0.14, depth_m=0.5)
    design = designed(rooms_in_a_row([2.7, 2.6], beams=(beam,)))
    assert "beam-not-designed" in codes(design, "error")
    assert not [bar for bar in design.bars if bar.host == "P1-VG1"]


def test_a_beam_that_ends_in_a_lintel_is_an_error():
    beam = Beam(id="P1-VG1", start=(2.0, 0.0), end=(2.0, 3.0), width_m=0.14, depth_m=0.5)
    panels = [panel("P1-L1", (0, 0, 2, 3)), panel("P1-L2", (2, 0, 4, 3))]
    design = designed(storey(room_walls(4.0, 3.0, opening("P1-J1", 1.4, 1.21, 1.0)), panels, beams=(beam,)))
    assert "lintel-cut" in codes(design, "error")
    assert "P1-J1" in design.failed


def test_a_wide_window_gets_a_concrete_lintel_whose_stirrups_rise_into_the_slab():
    design = designed(room(1, opening("P1-J1", 1.0, 3.01, 1.0), size=(5.15, 4.15)))
    (lintel,) = design.storeys[0].lintels
    (stirrups,) = (bar for bar in design.bars if bar.role == "stirrup")
    assert (lintel.concrete, design.passes) == (True, True)
    assert max(z for _, _, z in stirrups.first) == pytest.approx(2.7 - 0.025)


def test_a_control_joint_cuts_the_pier_beside_a_window():
    storeys = [room(n, opening(f"P{n}-J1", 3.0, 2.01, 1.0), size=(8.15, 4.95)) for n in (1, 2)]
    joints = tuple(ControlJoint(wall=f"P{n}-PAR1", offset_m=2.6) for n in (1, 2))
    design = design_plan(Plan(storeys=tuple(storeys)), Settings(modulation=Modulation(control_joints=joints)))
    terms = check(design, "P1-PAR1", "compression").terms
    assert (terms["from"], terms["to"]) == pytest.approx((2.6, 3.0), abs=0.05)


def test_a_stair_that_starts_on_a_slab_loads_it():
    stair = Burden(id="P2-C1", kind="stair", outline=shapely.box(1, 0.3, 2, 2.8))
    bare, loaded = designed(room(1), room(2)), designed(room(1), room(2, burdens=(stair,)))
    # Half of 2.5 m2 at 9 kN/m2, in the middle of a slab that carries 52 kN in all.
    assert (
        loaded.storeys[0].panels[0].span_moment_knm_m > (1 + 11.25 / 52) * bare.storeys[0].panels[0].span_moment_knm_m
    )
    assert "stair-on-slab" in codes(loaded, "warning")


def test_both_seats_of_a_beam_over_a_gap_are_checked():
    def seat(x):
        beam = Beam(id="P1-VG1", start=(1.9, 0.0), end=(3.3, 0.0), width_m=0.14, depth_m=0.3)
        load = Burden(id="P1-C1", kind="added", outline=shapely.box(x - 0.05, 0, x + 0.05, 0.05), permanent_kn=30)
        plan = room(1, opening("P1-V1", 2.0, 1.2, head_m=2.6), size=(5.2, 3.15), burdens=(load,))
        return check(designed(replace(plan, beams=(beam,))), "P1-PAR1", "beam-bearing").demand

    assert seat(2.15) == pytest.approx(seat(3.05), rel=0.1)


@pytest.mark.parametrize("turn", [(0, -1, 1, 0), (-1, 0, 0, -1), (-1, 0, 0, 1), (0, 1, 1, 0)])
def test_a_turned_or_mirrored_floor_gets_the_very_same_slab(turn):
    def slab(matrix):
        def moved(shape):
            return affine_transform(shape, (*matrix, 3.3, -7.1))

        outline = shapely.Polygon([(0, 0), (7, 0), (7, 3), (4, 3), (4, 6), (0, 6)])
        ends = [sorted(side) for side in pairwise(moved(outline).exterior.coords)]
        walls = [wall(f"P1-PAR{n}", *side) for n, side in enumerate(ends)]
        tank = Burden(id="P1-C1", kind="tank", outline=moved(shapely.box(1, 1, 2, 2.2)), height_m=1.0)
        design = designed(storey(walls, [panel("P1-L1", moved(outline))], burdens=(tank,)))
        bars = [bar for bar in design.bars if bar.host == "P1-L1"]
        assert all(moved(outline).buffer(0.05).covers(shapely.multipoints(bar.first)) for bar in bars)
        return sorted((bar.role, bar.diameter_mm, bar.count, bar.length_m) for bar in bars)

    assert slab(turn) == slab((1, 0, 0, 1))
