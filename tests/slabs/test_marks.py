import pytest

from fiada.core.detailing.schedule import Marks
from fiada.core.model.bars import Bar


def hooked(length_m, far_hook_m=-0.04):
    path = ((0, 0, -0.04), (0, 0, 0), (length_m, 0, 0), (length_m, 0, far_hook_m))
    return Bar(host="L", role="top", diameter_mm=6.3, first=path)


@pytest.mark.parametrize("length_m", [3.64, 3.65, 3.66, 3.67])
def test_bars_cut_to_the_same_centimetre_share_a_mark(length_m):
    marks = Marks()
    assert {marks.marked(hooked(length_m + error)).mark for error in (-0.004, 0, 0.004)} == {"N1"}


def test_a_u_and_a_z_of_equal_legs_do_not():
    marks = Marks()
    assert [marks.marked(hooked(0.1, hook)).mark for hook in (-0.04, 0.04)] == ["N1", "N2"]
