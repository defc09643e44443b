import pytest

from fiada.core.control.acceptance import judge_lot
from fiada.core.control.estimators import characteristic_strength, student_strength, student_t
from fiada.core.control.lots import blocks_to_crush, masonry_lots
from fiada.core.model.control import Lot, Sampling
from support.formulas import assert_follows


def judged(material, specified, results, standard="limit_state"):
    sampling = Sampling(storey="P1", material=material, specified_mpa=specified, lots=1, specimens=6)
    verdict = judge_lot(Lot(sampling=sampling, name="", results_mpa=tuple(results)), standard)
    for check in verdict.checks:
        assert_follows(check)
    return verdict


@pytest.mark.parametrize(
    ("results", "expected"),
    [
        ([9, 6.0, 8, 6.2, 9, 6.4], 5.8),  # 6.0 + 6.2 - 6.4, between 0.89 x 6 and 0.85 x 7.43
        ([5, 6, 8, 8, 8, 8], 4.45),  # 5 + 6 - 8 is under 0.89 x 5
        ([8] * 6, 6.8),  # 0.85 of the mean
        ([6.0, 6.2, 6.4, 6.6, 9, 9, 9, 9, 30], 5.8),  # nine count as eight: 2 x 6.2 - 6.6
        ([7, 9] * 10, 8 - 1.65 * (20 / 19) ** 0.5),
    ],
)
def test_the_characteristic_strength_of_prisms(results, expected):
    assert characteristic_strength(results) == pytest.approx(expected)
    assert judged("prism", expected, results).accepted
    assert not judged("prism", expected + 0.01, results).accepted


def test_blocks_are_not_capped_and_the_older_rule_uses_students_t():
    assert judged("block", 8, [8] * 6).accepted
    assert [student_t(size) for size in (6, 12, 30)] == pytest.approx([2.015, 1.796, 1.699], abs=5e-4)
    expected = 8 - 2.015 * 1.2**0.5
    assert student_strength([7, 9] * 3) == pytest.approx(expected, abs=1e-3)
    assert judged("block", 6, [7, 9] * 3, "allowable_stress").strength_mpa == pytest.approx(expected, abs=1e-3)
    # Nine take the psi of eight, and twenty still take the small-sample rule.
    assert characteristic_strength([5, 6, 8, 9, 9, 9, 9, 9, 9], older=True) == pytest.approx(0.93 * 5)
    assert judged("grout", 6, [7, 9] * 10, "allowable_stress").strength_mpa == pytest.approx(6.8)


def test_mortar_is_judged_by_its_mean_and_its_scatter():
    assert judged("mortar", 6, [5.5, 6.5] * 3).accepted
    assert not judged("mortar", 6.1, [5.5, 6.5] * 3).accepted
    assert not judged("mortar", 6, [6, 10] * 3).accepted  # 2.19 / 8 is 27 %
    assert not judged("mortar", 6, [5.5, 6.5] * 3, "allowable_stress").accepted


def test_five_results_are_not_a_sample():
    with pytest.raises(ValueError, match="at least 6"):
        characteristic_strength([8] * 5)


def test_lots_and_samples_grow_with_the_work():
    sizes = [(200, 500), (201, 100), (150, 1100), (0, 10)]
    assert [masonry_lots(floor_m2=floor, wall_m2=walls) for floor, walls in sizes] == [1, 2, 3, 1]
    assert [blocks_to_crush(count) for count in (1, 10_000, 10_001, 35_000)] == [6, 6, 7, 9]
