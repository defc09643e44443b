"""Seeded plans in each drafting style, and under each change that must not alter what is read."""

import math
import random
from dataclasses import replace

import ezdxf
import pytest
from dxf.drafting import UNITS, Style, assert_reads_as, codes, drawn, in_unit, moved, random_walls, read
from ezdxf.math import Matrix44

STYLES = {
    "lines and blocks": Style(windows="block"),
    "polylines and arcs": Style("polylines", "arc"),
    "hatches and leaves": Style("hatch", "leaf", "box"),
    "wide polylines": Style("wide"),
    "multilines": Style("multilines"),
    "overlapping rectangles": Style("rectangles", "arc"),
    "render drawn on each face": Style("plastered"),
    "bare door gaps": Style(doors="bare"),
    "symbols over unbroken walls": Style(unbroken=True),
    "one layer for doors and windows": Style(layers=("A-WALL", "ESQUADRIAS", "ESQUADRIAS"), doors="arc"),
    "numbered layers": Style(layers=("1", "2", "3"), doors="arc", furnished=True),
    "all on layer 0": Style(layers=("0", "0", "0"), doors="arc"),
}
SEEDS = (0, 2)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("style", STYLES)
def test_each_style_gives_the_walls_and_openings_that_were_drawn(style, seed, tmp_path):
    walls = random_walls(seed)
    building = read(drawn(walls, STYLES[style]), tmp_path)
    assert_reads_as(building, walls)
    assert building.detected["dxf.unit"] == "m"
    assert not codes(building, "error")


@pytest.mark.parametrize("seed", SEEDS)
def test_gaps_overshoots_and_duplicates_move_nothing_further_than_the_slip(seed, tmp_path):
    walls = random_walls(seed)
    assert_reads_as(read(drawn(walls, Style("sloppy")), tmp_path), walls, slack_m=0.02)  # lines slip by 15 mm


@pytest.mark.parametrize("seed", SEEDS)
def test_single_lines_are_walls_on_request(seed, tmp_path):
    walls = [replace(wall, thickness_m=0.15) for wall in random_walls(seed)]
    assert_reads_as(read(drawn(walls, Style("axes")), tmp_path, single_line_walls_cm=15), walls)


def test_the_width_of_a_bold_outline_is_not_added_to_the_wall(tmp_path):
    walls = random_walls(1)
    document = drawn(walls, Style("polylines"))
    for outline in document.modelspace().query("POLYLINE"):
        outline.dxf.default_start_width = outline.dxf.default_end_width = 0.035
    assert_reads_as(read(document, tmp_path), walls)


def random_placing(rng):
    mirror = Matrix44.scale(rng.choice([-1, 1]), 1, 1)
    far = rng.choice([0, 100, 7e6])  # up to survey coordinates
    return mirror @ Matrix44.z_rotate(rng.uniform(0, math.tau)) @ Matrix44.translate(far / 10, far, 0)


@pytest.mark.parametrize("seed", range(15))
def test_turning_mirroring_moving_changing_unit_and_reordering_change_nothing(seed, tmp_path):
    rng, walls, unit = random.Random(seed), random_walls(100 + seed), list(UNITS)[seed % 5]
    placing = random_placing(rng)
    style = rng.choice([style for style in STYLES.values() if style.walls != "multilines"])
    document = in_unit(moved(drawn(walls, style), placing), unit)
    document.header["$INSUNITS"] = rng.choice([0, 1, 4, 5, 6])
    rng.shuffle(document.modelspace().entity_space.entities)
    building = read(document, tmp_path)
    assert building.detected["dxf.unit"] == unit
    assert_reads_as(building, walls, placing)
    assert not codes(building, "error")


def test_reordering_keeps_even_the_order_and_sources_of_what_is_read(tmp_path):
    document = drawn(random_walls(5))
    first = read(document, tmp_path)
    random.Random(0).shuffle(document.modelspace().entity_space.entities)
    second = read(document, tmp_path)
    for before, after in zip(first.walls + first.openings, second.walls + second.openings, strict=True):
        assert after.sources == before.sources
        assert (*after.start, *after.end) == pytest.approx((*before.start, *before.end), abs=1e-9)


def test_a_plan_in_nested_and_mirrored_blocks_is_read_and_credited_to_the_outer_insert(tmp_path):
    walls = random_walls(2)
    document = drawn(walls)
    space, inner, outer = document.modelspace(), document.blocks.new("A", (1, 2)), document.blocks.new("B")
    for entity in list(space):
        space.move_to_layout(entity, inner)
    outer.add_blockref("A", (0, 0), {"xscale": -1})
    insert = space.add_blockref("B", (500, 0), {"xscale": 100, "yscale": 100, "zscale": 0, "rotation": 90})
    building = read(document, tmp_path)
    placing = Matrix44.translate(-1, -2, 0) @ Matrix44.scale(-1, 1, 1) @ Matrix44.z_rotate(math.pi / 2)
    assert_reads_as(building, walls, placing @ Matrix44.translate(5, 0, 0))
    assert {part.sources for part in building.walls + building.openings} == {(insert.dxf.handle,)}


def test_two_jambs_across_an_unbroken_wall_are_not_passed_over_in_silence(tmp_path):
    document = ezdxf.new()
    space, on = document.modelspace(), {"layer": "PAREDES"}
    for inset in (0, 0.15):
        space.add_lwpolyline(
            [(inset, inset), (5 - inset, inset), (5 - inset, 4 - inset), (inset, 4 - inset)], close=True, dxfattribs=on
        )
    assert "dxf-jambs-in-wall" not in codes(read(document, tmp_path, unit="m"))
    for x in (2.0, 3.2):
        space.add_line((x, 0), (x, 0.15), dxfattribs=on)
    assert "dxf-jambs-in-wall" in codes(read(document, tmp_path, unit="m"), "warning")
