"""Sizes written beside openings, and the heights assumed where there are none."""

import pytest
from dxf.drafting import codes, drawn, read
from ezdxf.enums import TextEntityAlignment
from home import Opening, Wall

from fiada.importers.dxf.labels import size_in
from fiada.importers.dxf.names import meaning

# A door from x = 0.5 to 1.3 and a window from 2.4 to 3.6, both along y = 0.
ROOM = (
    Wall((0, 0), (4.5, 0), (Opening("door", 0.5, 0.8), Opening("window", 2.4, 1.2))),
    Wall((4.5, 0), (4.5, 3)),
    Wall((4.5, 3), (0, 3)),
    Wall((0, 3), (0, 0)),
)


@pytest.mark.parametrize(
    ("words", "size"),
    [
        ("120x100/110", (1.2, 1.0, 1.1)),
        ("0,80 x 2,10", (0.8, 2.1, None)),
        (".80X2.10", (0.8, 2.1, None)),
        ("80/210", (0.8, 2.1, None)),
        ("J2 - 1.50x1.20x0.90", (1.5, 1.2, 0.9)),
        ("60 × 60 cm P=1,50", (0.6, 0.6, 1.5)),
        ("1,20m x 1,00m (peit. 1,10)", (1.2, 1.0, 1.1)),
        ("150x120\n90", (1.5, 1.2, 0.9)),
        ("900x2100", (0.9, 2.1, None)),
        ("12,50 m²", None),
        ("ESC. 1/5000", None),
        ("2668", None),
        ("300x300x300", None),
        ('1.1/2"', None),
    ],
)
def test_sizes_as_drafters_write_them(words, size):
    found = size_in(words)
    assert (found and (found.width_m, found.height_m, found.sill_m)) == pytest.approx(size)


def test_an_american_tag_is_feet_and_inches():
    found = size_in("2668", imperial=True)
    assert (found.width_m, found.height_m) == pytest.approx((30 * 0.0254, 80 * 0.0254))


def levels(tmp_path, *texts, **dxf):
    document = drawn(ROOM)
    for words, at in texts:
        document.modelspace().add_text(words, height=0.1).set_placement(at, align=TextEntityAlignment.CENTER)
    building = read(document, tmp_path, **dxf)
    return [level for opening in building.openings for level in (opening.bottom_m, opening.top_m)], codes(building)


def test_with_no_label_the_defaults_are_used_and_reported(tmp_path):
    found, said = levels(tmp_path)
    assert found == [0, 2.1, 1.1, 2.1]
    assert {"dxf-opening-heights", "dxf-storey-height", "dxf-roof-assumed", "dxf-unit", "dxf-layers"} <= said
    assert levels(tmp_path, opening_head_m=2.2, window_sill_m=0)[0] == [0, 2.2, 0, 2.2]


def test_each_label_goes_to_the_opening_of_its_width_not_just_the_nearest(tmp_path):
    found, said = levels(tmp_path, ("0,80 x 2,20", (2.1, -0.3)), ("120x60/150", (1.8, -0.5)), ("4,33 x 2,83", (2, 1.2)))
    assert found == [0, 2.2, 1.5, 2.1]
    assert not said & {"dxf-opening-heights", "dxf-label-astray"}


def test_a_sill_written_under_the_size(tmp_path):
    assert levels(tmp_path, ("1,20x1,40", (3, -0.3)), ("0,90", (3, -0.45)))[0] == [0, 2.1, 0.9, 2.3]


def test_a_window_with_no_sill_hangs_from_the_usual_head(tmp_path):
    assert levels(tmp_path, ("120x60", (3, -0.3)))[0] == [0, 2.1, 1.5, 2.1]


def test_a_label_of_another_width_is_reported_and_not_used(tmp_path):
    found, said = levels(tmp_path, ("200x60/150", (3, -0.3)))
    assert found == [0, 2.1, 1.1, 2.1]
    assert "dxf-label-astray" in said


def test_marks_are_looked_up_in_the_schedule(tmp_path):
    marks = [("P1", (0.9, -0.3)), ("J-01", (3, -0.3))]
    table = [("P01 80x220", (15, 3)), ("J1", (15, 2)), ("1,20", (16, 2)), ("0,80", (17, 2)), ("1,40", (18, 2))]
    assert levels(tmp_path, *marks, *table)[0] == [0, 2.2, 1.4, 2.2]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("ARQ-Alvenaria", "wall"),
        ("casa$0$A-WALL", "wall"),
        ("wall-xref|A-FURN", "other"),
        ("Wände", "wall"),
        ("ELETRODUTO_PAREDE", "other"),
        ("A-DOOR-IDEN", "other"),
        ("OUTDOOR", "unknown"),
        ("PORTÃO", "door"),
        ("Esquadrias", "opening"),
        ("Doors & Windows", "opening"),
        ("Fenêtres", "window"),
    ],
)
def test_what_a_layer_name_suggests(name, expected):
    assert meaning(name) == expected
