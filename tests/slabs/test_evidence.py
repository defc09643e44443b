"""What the report prints of a floor: formulas that give back each check's figures, and maps in the plan's frame."""

import numpy as np
import pytest
import shapely

from fiada.core.loads.points import PointLoads
from fiada.core.model.plan import Beam, Column
from fiada.core.settings import Settings
from fiada.core.slabs.storey import SlabDesigner
from support.formulas import assert_follows
from support.plans import panel, room_walls, storey


def test_every_formula_gives_back_its_demand_and_capacity():
    beam = Beam(id="V", start=(3.0, 0.0), end=(3.0, 4.0), width_m=0.14, depth_m=0.4)
    column = Column(id="C", outline=shapely.box(5.9, 1.9, 6.1, 2.1), height_m=2.6)
    floor = storey(
        room_walls(9, 4), [panel("L1", (0, 0, 3, 4)), panel("L2", (3, 0, 9, 4))], beams=(beam,), columns=(column,)
    )
    wall = PointLoads.at(np.array([[1.5, 2.0]]), np.array([12.0]), np.zeros(1), masonry=True)
    checks = SlabDesigner(Settings()).design(floor, wall, topmost=False).checks
    assert {"punching", "beam-anchorage", "deflection-under-walls", "least-steel"} <= {check.name for check in checks}
    for check in checks:
        assert_follows(check)


@pytest.mark.parametrize("size", [(2.0, 8.0), (8.0, 2.0)])
def test_a_map_lies_as_the_plan_does(size):
    floor = storey(room_walls(*size), [panel("L1", (0, 0, *size), finishes_kn_m2=1.0)])
    (solved,) = SlabDesigner(Settings()).design(floor, PointLoads.join([]), topmost=False).maps
    across, along = (solved.mx_knm_m, solved.my_knm_m)[:: 1 if size[0] < size[1] else -1]
    assert solved.nodes.max(axis=0) == pytest.approx(size)
    # A strip of 2 m under 5 kN/m2: p l^2 / 8 = 2.5, and 5 p l^4 / (384 D) = 0.497 mm with D = 2096 kN.m.
    # Its corners lift, which adds a few per cent.
    assert across.max() == pytest.approx(2.5, rel=0.05)
    assert along.max() < 1.0
    assert solved.deflection_mm.max() == pytest.approx(0.497, rel=0.05)
