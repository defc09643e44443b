"""Grout and bars that the structure asks for. A 3.99 m wall has 20 cells, 20 cm apart, the first at 9.5 cm."""

import numpy as np
import pytest

from fiada.core.model.masonry import GroutNeed, LintelSeat
from fiada.core.modulation import laying
from support.masonry import Built, random_storey
from support.plans import opening, panel, room_walls, storey, wall

WALL = storey([wall("W", (0.0, 0.0), (3.99, 0.0))])


def need(cells, **fields):
    return GroutNeed(**{"wall": "W", "start_m": 0.0, "end_m": 3.99, "cells": cells, **fields})


def cells(built, id="W"):
    """The bar in each grouted cell, by the cell's number from 0."""
    return {int((fill.offset_m + fill.length_m / 2) / 0.2): fill.bar_mm for fill in built.fills(id, "cell")}


def test_cells_grouted_by_rule_count_towards_a_need():
    assert Built(WALL, needs=[need(3)]).laid == Built(WALL).laid


def test_cells_for_compression_are_spread_and_have_a_clean_out_but_no_bar():
    built = Built(WALL, needs=[need(5)])
    assert max(np.diff(sorted(cells(built)))) == 5
    assert list(cells(built).values()) == [10, None, 10, None, 10]
    assert len(built.bars("vertical")) == 6
    assert sum(block.clean_out for block in built.course("W", 1)) == 5


def test_tension_steel_is_packed_at_an_end_with_a_starter_lapped_50_diameters():
    built = Built(WALL, needs=[need(3, bar_mm=12.5, pack="end")])
    assert {at: bar for at, bar in cells(built).items() if at > 12} == {17: 12.5, 18: 12.5, 19: 12.5}
    tops = sorted(bar.first[-1][2] for bar in built.bars("vertical") if bar.diameter_mm == 12.5)
    assert tops == pytest.approx([0.63] * 3 + [2.57] * 3)


def test_a_need_gets_no_more_cells_than_there_are():
    built = Built(WALL, needs=[need(30)])
    assert sorted(cells(built)) == list(range(20))
    # Twelve courses under the bond beam: six of 20 cells of 157.5 mm, and six of 18 such and two of 140 mm.
    volume_m3 = 6 * (38 * 0.1575 + 2 * 0.14) * 0.09 * 0.2
    assert sum(fill.volume_m3 for fill in built.fills("W", "cell")) == pytest.approx(volume_m3, rel=0.005)


def test_a_corner_has_one_bar_whichever_wall_asks_for_it():
    room = storey(room_walls(2.35, 2.35), [panel("L", (0, 0, 2.35, 2.35))])
    built = Built(room, needs=[need(1, wall="P1-PAR3", start_m=-0.07, bar_mm=16, pack="start")])
    assert [built.fills(id, "cell")[0].bar_mm for id in ("P1-PAR1", "P1-PAR3")] == [16, 16]
    assert sum(bar.diameter_mm == 16 for bar in built.bars("vertical")) == 2  # the bar and its starter


def test_needs_do_not_solve_the_bond_again():
    Built(WALL)
    misses = laying._standing.cache_info().misses
    Built(WALL, needs=[need(7, bar_mm=10)])
    assert laying._standing.cache_info().misses == misses


@pytest.mark.parametrize("seed", range(2))
def test_every_bar_asked_for_stands_in_open_cells(seed):
    drawn = random_storey(seed)
    built = Built(drawn, needs=[need(99, wall=w.id, start_m=-1, end_m=99, bar_mm=12.5) for w in drawn.walls])
    assert {bar.diameter_mm for bar in built.bars("vertical")} == {12.5}
    points = [(*bar.first[1][:2], z) for bar in built.bars("vertical") for z in np.arange(0.105, 2.4, 0.2)]
    assert built.hollows().missed(points) == []


def test_two_openings_may_share_one_seat():
    pair = storey(
        [wall("W", (0.0, 0.0), (3.99, 0.0), opening("A", 0.79, 0.81, 0, 2.01), opening("B", 1.79, 0.81, 0, 2.01))]
    )
    [fill] = Built(pair, [LintelSeat(opening="A", courses=1, start_m=0.5, end_m=2.9)]).fills("W", "lintel")
    assert fill.offset_m <= 0.5 < 2.9 <= fill.offset_m + fill.length_m
