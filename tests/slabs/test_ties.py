"""Bars that no moment asks for: ties under the top rows, and bars through the head of a column."""

import numpy as np
import pytest
import shapely

from fiada.core.detailing.schedule import Marks, shape_of
from fiada.core.loads.points import PointLoads
from fiada.core.model.bars import Bar
from fiada.core.model.plan import Beam, Column
from fiada.core.settings import Settings
from fiada.core.slabs.storey import SlabDesigner
from support.formulas import assert_follows
from support.plans import panel, room_walls, storey, wall


def designed(walls, panels, **fields):
    return SlabDesigner(Settings()).design(storey(walls, panels, **fields), PointLoads.join([]), topmost=False)


def lines(bars):
    return [shapely.LineString(np.array(path)[:, :2]) for bar in bars for path in bar.paths()]


def test_every_top_bar_is_tied_at_least_twice_and_a_corner_has_bars_both_ways():
    walls = [*room_walls(8, 5), wall("M", (4.0, 0.0), (4.0, 5.0))]
    bars = designed(walls, [panel("L1", (0, 0, 4, 5)), panel("L2", (4, 0, 8, 5))]).bars
    top = lines(bar for bar in bars if bar.role == "top")
    ties = [bar for bar in bars if bar.role == "distribution"]
    assert {(bar.diameter_mm, bar.spacing_m) for bar in ties} == {(6.3, 0.33)}  # 0.94 cm2/m, for the least 0.9
    for line in top:
        assert shapely.crosses(line, [*top, *lines(ties)]).sum() >= 2
    corner = [line for line in top if line.intersects(shapely.box(0.5, 0.5, 0.69, 0.69))]
    assert {round(line.bounds[2] - line.bounds[0], 2) > 0 for line in corner} == {True, False}


@pytest.mark.parametrize(("at", "faces"), [((3.0, 3.0), 4), ((3.0, 0.0), 3)])
def test_bars_through_a_column_could_hang_one_and_a_half_times_its_load(at, faces):
    column = Column(id="C", outline=shapely.Point(at).buffer(0.1, cap_style="square"), height_m=2.6)
    slabs = designed(room_walls(6, 6)[4 - faces :], [panel("L1", (0, 0, 6, 6))], columns=(column,))
    load = next(loads.total_kn for support, loads in slabs.on_supports if support == "C")
    through = [bar for bar in slabs.bars if bar.role == "bottom" and bar.length_m < 2]
    assert all(line.intersects(column.outline.buffer(0.03)) for line in lines(through))
    ring = column.outline.buffer(0.25, join_style="mitre").exterior
    crossings = sum(len(shapely.get_parts(line & ring)) for line in lines(through))
    assert crossings * np.pi * (through[0].diameter_mm / 20) ** 2 * 43.48 >= 1.5 * 1.4 * load
    (check,) = (check for check in slabs.checks if check.name == "collapse-steel")
    assert check.passes
    assert_follows(check)


def test_a_shape_keeps_its_earlier_mark_and_a_new_one_never_takes_an_old_number():
    old, new = (Bar(host="L", role="top", diameter_mm=8, first=((0, 0, 0), (length, 0, 0))) for length in (1, 2))
    marks = Marks({shape_of(old): "N3", "gone": "N7"})
    assert [marks.marked(bar).mark for bar in (new, old, new)] == ["N8", "N3", "N8"]


@pytest.mark.parametrize("on_beams", [False, True])
def test_a_terrace_that_no_wall_touches(on_beams):
    corners = [(0.0, 0.0), (3.0, 0.0), (3.0, 3.0), (0.0, 3.0)]
    columns = tuple(
        Column(id=f"C{k}", outline=shapely.Point(at).buffer(0.1, cap_style="square"), height_m=2.6)
        for k, at in enumerate(corners)
    )
    beams = tuple(Beam(id=f"V{k}", start=corners[k - 1], end=corners[k], width_m=0.14, depth_m=0.3) for k in range(4))
    terrace = panel("L1", (0, 0, 3, 3), use="terrace")
    slabs = designed([wall("A", (9.0, 0.0), (9.0, 3.0))], [terrace], columns=columns, beams=beams * on_beams)
    (slab,) = slabs.panels
    # Its 12 m of edge take 2.3 kN/m.
    load = 9 * (slab.g_kn_m2 + slab.q_kn_m2) + 12 * 2.3
    assert [loads.total_kn for _, loads in slabs.on_supports] == pytest.approx([load / 4] * 4, rel=0.01)
    assert [check.passes for check in slabs.checks if check.name == "collapse-steel"] == [True] * (not on_beams)
