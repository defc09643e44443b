import numpy as np
import pytest

from fiada.core.detailing.beam_bars import beam_bars
from fiada.core.slabs.beam_steel import BeamForces, size_beam
from fiada.core.slabs.design import design_floor
from fiada.core.slabs.floor import BeamLine, Floor
from support.floors import NO_LOADS, RULES, bay, walls_round
from support.formulas import assert_follows

LIGHT = BeamForces(sagging=(20.0, 12.0), vd=20.0)


def test_a_beam_deeper_than_60_cm_gets_skin_bars_on_both_sides():
    assert size_beam(b=0.19, h=0.60, forces=LIGHT, rules=RULES).skin is None
    steel = size_beam(b=0.19, h=0.90, forces=LIGHT, rules=RULES)
    beam = BeamLine(start=(0.0, 0.0), end=(5.0, 0.0), width_m=0.19, depth_m=0.90)
    sides = [bar for bar in beam_bars("V", beam, steel, RULES) if len(bar.first) == 2]
    assert sorted(np.sign(bar.first[0][1]) for bar in sides) == [-1, 1]
    for bar in sides:
        # 0.10 % of 19 x 90 is 1.71 cm2.
        assert bar.count * np.pi * (bar.diameter_mm / 20) ** 2 >= 1.71
        assert np.diff([-0.86, *(path[0][2] for path in bar.paths()), -0.04]).max() <= 0.20
    for check in steel.checks:
        assert_follows(check)


def test_a_beam_under_12_cm_wide_fails():
    checks = size_beam(b=0.10, h=0.40, forces=BeamForces(sagging=(5.0, 3.0), vd=5.0), rules=RULES).checks
    assert [check.name for check in checks if not check.passes] == ["beam-width"]


def test_a_beam_that_ends_on_another_is_hung_from_it():
    main = BeamLine(start=(3.0, 0.0), end=(3.0, 5.0), width_m=0.19, depth_m=0.5)
    carried = BeamLine(start=(3.0, 2.5), end=(7.0, 2.5), width_m=0.14, depth_m=0.4)
    floor = Floor(bays=(bay((0, 0, 7, 5)),), walls=walls_round((0, 0, 7, 5)), beams=(main, carried))
    holder, hung = design_floor(floor, NO_LOADS, RULES).beams
    assert not hung.steel.hangers
    (check,) = (check for check in holder.checks if check.name == "hanger-steel")
    assert_follows(check)
    *_, added = beam_bars("V", main, holder.steel, RULES)
    assert (added.first[0][1] + added.last[0][1]) / 2 == pytest.approx(2.5)
    assert added.count * 2 * np.pi * (added.diameter_mm / 20) ** 2 * 43.48 >= check.demand > 5
