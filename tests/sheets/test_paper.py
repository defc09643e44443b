"""The drafting tools on their own."""

import random
from itertools import combinations

import pytest
import shapely

from fiada.core.model.bars import Bar
from fiada.core.model.geometry import Segment
from fiada.exporters.bar_label import bar_label
from fiada.exporters.sheets.blocks import Piece, face_symbol, plan_symbol
from fiada.exporters.sheets.paper import packing
from fiada.exporters.sheets.paper.dimensions import spread
from fiada.exporters.sheets.paper.lettering import width_of, wrapped
from fiada.exporters.sheets.paper.shapes import Insert, Line, Text, upright
from fiada.exporters.sheets.paper.view import View
from fiada.exporters.sheets.steel import seen_along, unfolded
from fiada.exporters.sheets.words import Words


@pytest.mark.parametrize("seed", range(20))
def test_packed_views_keep_clear_of_each_other_the_title_block_and_the_frame(seed):
    chance = random.Random(seed)
    sizes = [(chance.uniform(20, 180), chance.uniform(20, 120)) for _ in range(12)]
    places = packing.pack(sizes, packing.A1, ((180, 200),))
    places = packing.balanced(places, sizes, packing.A1, ((180, 200),))
    boxes = [shapely.box(x, y - h, x + w, y) for (x, y), (w, h) in zip(places, sizes, strict=True)]
    assert all(shapely.box(25, 10, 831, 584).contains(box) for box in boxes)
    assert not any(a.intersects(b) for a, b in combinations([*boxes, shapely.box(651, 10, 831, 210)], 2))


def test_a_view_too_large_for_a0_gets_roll_paper():
    size, corner = (1500, 900), ((180, 200),)
    assert packing.pack([size], packing.A0, corner) is None
    assert packing.pack([size], packing.roll(size, corner), corner)


@pytest.mark.parametrize("seed", range(5))
def test_labels_that_all_want_one_place_are_all_written_apart(seed):
    chance, view = random.Random(seed), View()
    for index in range(30):
        view.label([f"{index} N{index} Ø6.3 C=342"], [(0, 0)], 2.0, angle=chance.choice([0, 90, 30, -55]))
    boxes = [shapely.Polygon(shape.points) for shape in view.shapes if isinstance(shape, Text)]
    assert len(boxes) == 30
    assert not any(a.intersects(b) for a, b in combinations(boxes, 2))
    assert any(isinstance(shape, Line) for shape in view.shapes)  # leaders


def test_crowded_figures_fan_out_about_their_middle():
    assert spread([0, 10, 11, 12, 30], 3) == [0, 8, 11, 14, 30]


def test_text_reads_from_the_bottom_or_the_right():
    assert [upright(angle) for angle in (0, 90, 180, -90, 135, -30)] == [0, 90, 0, 90, -45, -30]


def test_wrapping_loses_nothing_even_from_a_word_longer_than_the_line():
    text = "uma parede " + "x" * 90 + " fim"
    lines = wrapped(text, 2.0, 40)
    assert "".join(lines).replace(" ", "") == text.replace(" ", "")
    assert max(width_of(line, 2.0) for line in lines) <= 40


def test_bar_labels():
    def hooked(length_m, y):
        return (0, y, 0.08), (0, y, 0), (length_m, y, 0), (length_m, y, 0.08)

    row = {"mark": "N3", "host": "P1-L1", "role": "bottom", "diameter_mm": 6.3, "count": 18, "spacing_m": 0.15}
    assert bar_label(Bar(**row, first=hooked(3.26, 0), last=hooked(3.26, 2.5))) == "18 N3 Ø6.3 c/15 C=342"
    assert bar_label(Bar(**row, first=hooked(3.26, 0), last=hooked(2.0, 2.5))) == "18 N3 Ø6.3 c/15 C=VAR"
    pair = row | {"mark": "N5", "diameter_mm": 10, "count": 2, "spacing_m": None}
    assert bar_label(Bar(**pair, first=((0, 0, 0), (1.98, 0, 0)))) == "2 N5 Ø10.0 C=198"


def test_unfolding_keeps_leg_lengths_and_tells_a_u_from_a_z():
    assert unfolded(((1, 0, -0.1), (1, 0, 0), (1, 2, 0), (1, 2, -0.1)), 1) == ((0, -0.1), (0, 0), (2, 0), (2, -0.1))
    assert unfolded(((1, 0, -0.1), (1, 0, 0), (1, 2, 0), (1, 2, 0.1)), 1) == ((0, -0.1), (0, 0), (2, 0), (2, 0.1))


def test_a_bar_seen_along_its_wall_keeps_its_cut_length():
    # Legs of 314.5 cm, whose rounding the slightest noise would tip.
    chance = random.Random(0)
    for _ in range(50):
        wall = Segment(start=(chance.uniform(0, 30), chance.uniform(0, 30)), end=(40.0, 41.0))
        path = tuple((*wall.point_at(offset), 2.5) for offset in (0.07, 3.215))
        bar = Bar(mark="N1", host="P1-PAR1", role="bond_beam", diameter_mm=10, first=path)
        assert seen_along(wall, 0.0, bar).length_m == bar.length_m


B34 = Piece("B34", "bond", False, 0.34, 0.14, 0.19, ((0.025, 0.16), (0.21, 0.11)), 0.0)


def test_a_block_laid_the_other_way_round_has_its_own_symbol():
    turned = B34._replace(cells=((0.025, 0.11), (0.16, 0.16)))
    names = [plan_symbol(piece, 25, Words("en")).name for piece in (B34, turned)]
    assert names == ["B34_14x19x34_16-11_PLAN", "B34_14x19x34_11-16_PLAN"]


def test_a_label_keeps_off_the_text_inside_a_block():
    view, symbol = View(25), face_symbol(B34, 25, Words("en"))
    view.add(Insert(B34.layer, symbol, (10, 10)))
    (figure,) = (shape.moved((10, 10)) for shape in symbol.shapes if isinstance(shape, Text))
    view.label(["J1"], [figure.at], 2.0)
    assert not shapely.Polygon(view.shapes[-1].points).intersects(shapely.Polygon(figure.points))
