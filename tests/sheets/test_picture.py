"""The pictures of `fiada inspect`."""

import math
from dataclasses import replace

import pytest
from PIL import Image

from fiada.core.model.building import Building, DrawnWall, Level
from fiada.core.model.evidence import Finding
from fiada.core.model.geometry import Frame
from fiada.exporters.picture import storey_picture, write_pictures
from fiada.exporters.sheets.paper.shapes import Box, Line, Text


def texts(view):
    return [shape.text for shape in view.shapes if isinstance(shape, Text)]


def boxes(view, layer):
    """In metres. The legend's sample comes last, and is left off."""
    lines = [shape for shape in view.shapes if isinstance(shape, Line) and shape.layer == layer][:-1]
    return [pytest.approx([edge * view.scale / 1000 for edge in Box.around(line.points)], abs=1e-3) for line in lines]


def test_one_picture_for_each_storey_named_by_its_id(plan, tmp_path):
    named = replace(plan, storeys=tuple(replace(storey, name="../../x") for storey in plan.storeys[:2]))
    write_pictures(Building(), named, tmp_path, "pt")
    assert sorted(file.name for file in tmp_path.rglob("*")) == ["P1.png", "P2.png"]
    with Image.open(tmp_path / "P1.png") as image:
        assert image.width > 720  # 100 pixels to the metre
        assert (90, 100, 115) in {colour for _, colour in image.convert("RGB").getcolors(1 << 24)}  # bearing walls


def test_members_are_named_with_their_sizes_use_and_live_load(plan):
    written = texts(storey_picture(Building(), plan, plan.storeys[0], "en"))
    assert {"PAR1 e=14", "PAR6 e=10", "J1 121×121/100", "P1 81×221", "VG1 14×40", "L2"} <= set(written)
    assert {"dwelling", "q=1.5 kN/m²"} <= set(written)


def test_a_wall_left_out_is_shown_on_its_own_storey_in_the_plans_frame(plan):
    # The plan's x axis points along the world's y, so this wall runs from (9, 0) to (11, 0) on the picture.
    wall = DrawnWall(sources=("lost",), start=(100, 59), end=(100, 61), thickness_m=0.2, bottom_m=2.7, top_m=5.3)
    finding = Finding("not-checked", "warning", sources=("lost",), level_m=2.7)
    plan = replace(plan, frame=Frame((100, 50), math.pi / 2), findings=(finding,))
    ground, first = (storey_picture(Building(walls=(wall,)), plan, storey, "en") for storey in plan.storeys[:2])
    assert boxes(first, "left_out") == [[9, -0.1, 11, 0.1]]
    assert boxes(first, "source") == [[9, -0.1, 11, 0.1]]
    assert "[1]" in texts(first)
    assert "[1]" not in texts(ground)
    assert boxes(ground, "left_out") == []


def test_a_drawings_own_lines_are_shown_near_the_plan_only(plan):
    level = Level(name="Térreo", elevation_m=0, lines=(((1, 1), (2, 3)), ((500, 0), (501, 0))))
    assert boxes(storey_picture(Building(levels=(level,)), plan, plan.storeys[0], "pt"), "source") == [[1, 1, 2, 3]]


def test_a_remark_far_away_is_listed_without_shrinking_the_plan(plan):
    far = replace(plan, findings=(Finding("not-checked", "warning", at=(5000, 0)),))
    view = storey_picture(Building(), far, plan.storeys[0], "en")
    assert view.scale == 50
    assert "REMARKS" in texts(view)
