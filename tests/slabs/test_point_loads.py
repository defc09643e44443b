"""The standard's point loads, which act anywhere in place of the even live load."""

import math

import pytest

from fiada.core.by_hand import two_way_slab
from fiada.core.loads.points import PointLoads
from fiada.core.settings import Settings
from fiada.core.slabs.storey import SlabDesigner
from support.plans import panel, room_walls, storey


def designed(walls, *panels):
    return SlabDesigner(Settings()).design(storey(walls, panels), PointLoads.join([]), topmost=False)


def demand(slabs, element, name):
    return max(check.demand for check in slabs.checks if (check.element, check.name) == (element, name))


def test_a_wheel_governs_a_short_garage_span_and_leaves_the_walls_their_even_load():
    slabs = designed(room_walls(2, 8), panel("L1", (0, 0, 2, 8), use="garage", finishes_kn_m2=1.0, thickness_m=0.10))
    # Timoshenko's endless strip, at y from the load along mid-span: mx = P (1 + v) / (4 pi) ln coth(pi y / 2 l)
    # + P (1 - v) y / (4 l sinh(pi y / l)). Its mean over 0.6 m is 0.300 P. The even live load gives only 1.5.
    mean = sum(
        1.2 / (4 * math.pi) * -math.log(math.tanh(math.pi * y / 4)) + 0.8 * y / (8 * math.sinh(math.pi * y / 2))
        for y in ((step + 0.5) * 0.3 / 300 for step in range(300))
    )
    assert demand(slabs, "L1", "bottom-bending") == pytest.approx(1.4 * (3.5 * 2**2 / 8 + 12 * mean / 300), rel=0.05)
    assert demand(slabs, "L1", "punching") == pytest.approx(1.4 * 12)
    assert demand(slabs, "L1", "shear") >= 1.4 * (3.5 + 12)
    assert sum(loads.total_kn for _, loads in slabs.on_supports) == pytest.approx(16 * 6.5)
    assert not slabs.findings


def test_a_worker_on_the_tip_of_a_narrow_eave():
    fields = {"use": "roof", "finishes_kn_m2": 0.0, "thickness_m": 0.10}
    slabs = designed(room_walls(3, 3), panel("L1", (0, 0, 3, 3), **fields), panel("L2", (3, 1.2, 4, 1.8), **fields))
    # By statics, over its 0.6 m of width: 2.5 / 2 + 1 / 0.6, where the even load gives 3.5 / 2. Gamma_n is 1.45.
    assert 1 <= demand(slabs, "L2", "top-bending") / (1.4 * 1.45 * (1.25 + 1 / 0.6)) < 1.1


def test_the_tables_refuse_a_garage():
    with pytest.raises(ValueError, match="wheel"):
        two_way_slab(lx=2, ly=3, h=0.1, finishes=1, live=3, use="garage")
