"""Bars round the holes in a slab."""

import numpy as np
import pytest
import shapely

from fiada.core.loads.points import PointLoads
from fiada.core.settings import Settings
from fiada.core.slabs.storey import SlabDesigner
from support.plans import panel, room_walls, storey

ROUND = shapely.Point(2.6, 2.9).buffer(0.7)


def bars_round(void):
    floor = storey(room_walls(5, 6), [panel("L1", shapely.box(0, 0, 5, 6) - void)])
    return SlabDesigner(Settings()).design(floor, PointLoads.join([]), topmost=False).bars


def in_plan(bars, role):
    paths = [np.array(path)[:, :2] for bar in bars if bar.role == role for path in bar.paths()]
    return shapely.MultiLineString(paths)


def test_bars_meet_a_round_void_in_rows():
    bars = bars_round(ROUND)
    # Each way: a row on either side of an octagon, and one to each of the six faces that cross the bars.
    assert sum(bar.role == "bottom" for bar in bars) == 2 * (2 + 6)
    assert 0.025 <= in_plan(bars, "bottom").distance(ROUND) < 0.10


@pytest.mark.parametrize(
    ("void", "faces"), [(ROUND, 8), (shapely.box(2, 2, 2.4, 2.4), 4), (shapely.box(1.5, 2, 3.5, 4), 4)]
)
def test_every_face_of_a_void_is_trimmed(void, faces):
    bars = bars_round(void)
    assert [bar.count for bar in bars if bar.role == "trimmer"] == [2] * faces
    assert in_plan(bars, "trimmer").buffer(0.15).covers(void.exterior)
