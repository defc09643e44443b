"""The advice under a failure names its cause."""

import pytest

from fiada.core.advice import advice
from fiada.core.model.evidence import Check, Rule
from fiada.core.settings import Settings
from fiada.core.settings.masonry import Masonry
from fiada.exporters.documents import failure_text
from fiada.host.captions import of_check
from fiada.summary import design_summary
from support.buildings import check, designed, room
from support.formulas import assert_follows
from support.ifc_output import room_design
from support.plans import panel, room_walls, storey


def edge(*, g, wind, face=0.0, limit=1000.0):
    """A pier that takes 1000 kPa if its load is centred."""
    terms = {"gamma_f": 1.4, "sigma_g": g, "sigma_q": 0.0, "sigma_w": wind, "sigma_face": face, "Fc": limit}
    terms |= {"Fc_0": 1000.0} if limit < 1000 else {}
    figures = {"demand": 1.4 * (g + wind + face), "capacity": limit, "unit": "kPa", "terms": terms}
    return Check(element="P1-PAR1", name="wind-compression", rule=Rule("NBR 1"), **figures)


@pytest.mark.parametrize(
    ("failing", "words"),
    [
        (edge(g=800, wind=10), "vertical load"),  # 1120 kPa in still air
        (edge(g=300, wind=400, limit=400), "takes 60 % of"),  # 420 kPa in still air
        (edge(g=300, wind=100, limit=500), "takes 50 % of"),  # eccentricity doubles it; wind adds a third
        (edge(g=300, wind=10, limit=0), "takes 100 % of"),
        (edge(g=300, wind=450, limit=900), "add long walls"),  # eccentricity adds a ninth; wind, 150 %
        (edge(g=300, wind=100, face=400), "wall's face"),
        (edge(g=0, wind=800), "add long walls"),
    ],
)
def test_compression_with_wind_is_put_down_to_its_main_cause(failing, words):
    assert not failing.passes
    assert words in failure_text(failing, "en")
    assert words in of_check(failing).text("en")
    assert any(words in line for _, line in design_summary(room_design(checks=[failing]), "en"))


@pytest.mark.parametrize("standard", ["limit_state", "allowable_stress"])
@pytest.mark.parametrize("offset_m", [0.025, 0.07])
def test_the_limit_under_a_wall_off_the_axis_can_be_followed_by_hand(offset_m, standard):
    depth = 3.15 - offset_m
    walls = room_walls(3.15, depth, id="P2", base_m=2.7, on_ground=False)
    upper = storey(walls, [panel("P2-L1", (0, 0, 3.15, depth), level_m=5.4)], id="P2")
    design = designed(room(1), upper, settings=Settings(masonry=Masonry(standard=standard)))
    found = check(design, "P1-PAR2", "wind-compression")
    assert "; Fc = " in found.formula
    assert 0 < found.terms["e"] < offset_m
    assert_follows(found)
    assert advice(found).text("pt")
    assert "Fc_0" not in check(design, "P1-PAR1", "wind-compression").terms
