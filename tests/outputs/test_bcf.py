from dataclasses import replace
from io import BytesIO

import numpy as np
import pytest
from PIL import Image

from fiada.core.model.evidence import Finding
from support.documents import in_english, topics_of
from support.ifc_output import SLAB, WALLS, check, room_design, written

ON_WALL = Finding("wall-over-nothing", "warning", {"length": 1.0}, (WALLS[1],), "P1-PAR2", at=(1.0, 3.0))


def view(topic):
    [viewpoint] = topic.viewpoints.values()
    return viewpoint


def xyz(point):
    return np.array([point.x, point.y, point.z])


def test_failures_and_placed_warnings_are_topics_with_their_elements(tmp_path):
    findings = (
        ON_WALL,
        Finding("not-checked", "warning"),
        replace(ON_WALL, severity="info"),
        Finding("load-without-wall", "error", {"kn": 3.0}),
    )
    design = in_english(room_design(checks=[check("P1-L1", 12)], findings=findings))
    slab, load, wall = sorted(topics_of(design, tmp_path), key=lambda one: one.topic.index)
    assert [one.topic.topic_type for one in (slab, load, wall)] == ["Error", "Error", "Warning"]
    assert "12 mm against a limit of 10 mm (NBR 1). What to do: deepen it" in slab.topic.description
    assert view(slab).get_selected_guids() == [SLAB]
    assert view(wall).get_selected_guids() == [WALLS[1]]
    assert all(Image.open(BytesIO(view(one).snapshot)).size == (480, 360) for one in (slab, load, wall))


def test_the_camera_looks_at_the_place_in_the_world_with_the_slab_cut_away(tmp_path):
    [topic] = topics_of(room_design(findings=(ON_WALL,)), tmp_path)
    info = view(topic).visualization_info
    camera = info.perspective_camera
    # Plan (1, 3) is world (97, 201), and the storey is 2.7 m high.
    sight = np.array([97, 201, 1.35]) - xyz(camera.camera_view_point)
    assert sight / np.linalg.norm(sight) == pytest.approx(xyz(camera.camera_direction), abs=1e-5)
    assert xyz(camera.camera_up_vector) @ sight == pytest.approx(0, abs=1e-4)
    [plane] = info.clipping_planes.clipping_plane
    assert 2.5 < plane.location.z < 2.6
    assert plane.direction.z == 1


def test_a_topic_keeps_its_id_when_its_figures_language_or_neighbours_change(tmp_path):
    [first] = topics_of(room_design(findings=(ON_WALL,)), tmp_path)
    revised = room_design(findings=(replace(ON_WALL, values={"length": 2.0}),), checks=[check("P1-L1", 12)])
    assert first.guid in [topic.guid for topic in topics_of(in_english(revised), tmp_path)]


def test_topics_of_a_drawing_select_the_elements_of_the_model_made_from_it(tmp_path):
    names = ("P1-L1", "P1-J1", "P1-PAR3")
    design = room_design(["A1", "A2", "A3", "A4"], ("B1",), [check(name, 12) for name in names])
    model = written(design, None, tmp_path)
    components = [
        view(topic).visualization_info.components.selection.component for topic in topics_of(design, tmp_path)
    ]
    assert {model.by_guid(own[0].ifc_guid).Name for own in components} == set(names)
    assert {one.authoring_tool_id for own in components for one in own[1:]} == {"A3", "B1"}


def test_a_storeys_moves_are_one_topic_with_a_line_for_each(design, tmp_path):
    [topic] = [topic for topic in topics_of(design, tmp_path) if "moves" in topic.topic.labels]
    assert all(move.element in topic.topic.description for move in design.moves)
    assert len(view(topic).visualization_info.lines.line) == len(design.moves) > 0


def test_a_design_with_nothing_to_show_still_gives_a_file_that_opens(tmp_path):
    assert topics_of(room_design(), tmp_path) == []
