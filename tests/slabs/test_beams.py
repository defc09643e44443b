import numpy as np
import pytest
import shapely

from fiada.core.detailing.beam_bars import beam_bars
from fiada.core.model.plan import Beam, Column
from fiada.core.settings import Settings
from fiada.core.slabs.beam_ends import BeamEnd
from fiada.core.slabs.beam_steel import BeamForces, size_beam
from fiada.core.slabs.design import design_floor
from fiada.core.slabs.floor import BeamLine, Floor
from fiada.core.slabs.storey import SlabDesigner
from support.floors import NO_LOADS, RULES, bay, walls_round
from support.formulas import assert_follows
from support.plans import panel, room_walls, storey, wall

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


def designed(walls, panels, *beams, **fields):
    return SlabDesigner(Settings()).design(storey(walls, panels, beams=beams, **fields), NO_LOADS, topmost=False)


def beam(name, start, end, depth_m=0.45):
    return Beam(id=name, start=start, end=end, width_m=0.19, depth_m=depth_m)


def chords(slabs, host):
    """The bottom bars, then the top ones."""
    return [bar for bar in slabs.bars if (bar.host, bar.role) == (host, "beam")][:2]


@pytest.mark.parametrize("y", [1.5, 4.5])
@pytest.mark.parametrize("x", [3.0, 5.0])
def test_hangers_lie_under_the_beam_that_they_hang_whichever_way_the_floor_is_posed(x, y):
    beams = beam("V1", (x, 0.0), (x, 6.0), 0.55), beam("V2", (x, y), (8.0 if x < 4 else 0.0, y))
    slabs = designed(room_walls(8, 6), [panel("L1", (0, 0, 8, 6))], *beams)
    *_, hangers = (bar for bar in slabs.bars if (bar.host, bar.role) == ("V1", "stirrup"))
    assert (hangers.first[0][1] + hangers.last[0][1]) / 2 == pytest.approx(y)


def test_hairpins_anchor_what_an_11_cm_seat_cannot():
    # In C25, lb = 37.7 diameters. A hooked 12.5 mm bar needs at least 0.3 lb = 14.1 cm. Four legs of 8 mm under
    # 45 kN need 0.7 x 30.1 x 45 / (2.01 x 43.5) = 10.9 cm, and six of 6.3 mm need 9.2 cm, and so the least, 10.
    end = BeamEnd(force_kn=45.0, seat_m=0.11)
    steel = size_beam(
        b=0.14, h=0.4, forces=BeamForces(sagging=(32.0, 18.0), vd=45.0, ends=(end, BeamEnd())), rules=RULES
    )
    (check,) = (one for one in steel.checks if one.name == "beam-anchorage")
    assert (steel.bottom.diameter_mm, check.demand, check.capacity) == (12.5, 10, 11)
    assert_follows(check)
    line = BeamLine(start=(0.0, 0.0), end=(4.0, 0.0), width_m=0.14, depth_m=0.4)
    (hairpins,) = (bar for bar in beam_bars("V", line, steel, RULES) if bar.diameter_mm == 6.3)
    assert (hairpins.count, hairpins.legs_cm, hairpins.first[1][0]) == (3, (59, 6, 59), -0.04)


def test_a_seat_under_10_cm_fails():
    forces = BeamForces(sagging=(5.0, 3.0), vd=5.0, ends=(BeamEnd(force_kn=5.0, seat_m=0.08), BeamEnd()))
    checks = size_beam(b=0.14, h=0.4, forces=forces, rules=RULES).checks
    assert [check.name for check in checks if not check.passes] == ["beam-anchorage"]


def test_the_bars_of_a_beam_that_carries_on_from_a_wall_run_into_it():
    walls = [*room_walls(6, 6), wall("M", (3.0, 0.0), (3.0, 2.0))]
    slabs = designed(walls, [panel("L1", (0, 0, 3, 6)), panel("L2", (3, 0, 6, 6))], beam("V", (3.0, 2.0), (3.0, 6.0)))
    along = [y for _, y, _ in chords(slabs, "V")[0].first]
    assert (min(along), max(along)) == pytest.approx((2.0 - 0.11, 6.04))
    assert all(check.passes for check in slabs.checks)


def test_two_beams_in_line_lap_their_bars_over_the_column_between_them():
    post = Column(id="C", outline=shapely.box(2.9, 3.9, 3.1, 4.1), height_m=2.6)
    beams = beam("V1", (3.0, 0.0), (3.0, 4.0)), beam("V2", (3.0, 4.0), (3.0, 8.0))
    slabs = designed(room_walls(6, 8), [panel("L1", (0, 0, 3, 8)), panel("L2", (3, 0, 6, 8))], *beams, columns=(post,))
    first, second = (chords(slabs, name)[1] for name in ("V1", "V2"))
    lap_m = max(y for _, y, _ in first.first) - min(y for _, y, _ in second.first)
    # Twice the anchorage length in poor bond, which is 37.7 / 0.7 diameters.
    assert lap_m >= 2 * 53.8 * first.diameter_mm / 1000
