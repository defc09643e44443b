import pytest

from fiada.core.loads.points import PointLoads
from fiada.core.masonry.seats import beam_seats
from fiada.core.model.plan import Beam
from support.plans import storey, wall


@pytest.mark.parametrize(
    ("thickness_m", "start", "end", "area_cm2"),
    [
        (0.14, (1, 0), (1, 3), 20 * 14),
        (0.19, (1, 0), (1, 3), 20 * (9.5 + 7)),
        (0.19, (1, -2), (1, 3), 20 * 19),
        (0.19, (2, 0), (5, 0), 19 * 14),
    ],
    ids=["ends on a thin wall", "ends on a thick wall", "passes over", "carries on from the wall's end"],
)
def test_a_beam_bears_only_on_what_it_covers(thickness_m, start, end, area_cm2):
    under = wall("W", (0.0, 0.0), (2.0, 0.0), thickness_m=thickness_m)
    level = storey([under], beams=(Beam(id="V", start=start, end=end, width_m=0.2, depth_m=0.4),))
    seats = list(beam_seats(level, under, PointLoads.join([])))
    assert seats
    assert [1e4 * seat.area_m2 for seat in seats] == pytest.approx([area_cm2] * len(seats))
