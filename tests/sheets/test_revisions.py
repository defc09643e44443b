"""Which sheets a revision renumbers, and what it clouds."""

from dataclasses import replace

import pytest
import shapely

from fiada.core.model.revision import Revision
from fiada.core.settings import Project
from fiada.exporters.sheets.album import compose
from fiada.exporters.sheets.paper.shapes import Line, Text
from fiada.exporters.sheets.revisions import following


def issued(design):
    return {sheet.key: (page, sheet) for page, sheet in compose(design)}


def after(earlier, design, *changed):
    sheets = {key: (sheet.digest, sheet.revision) for key, (_, sheet) in earlier.items()}
    return issued(replace(design, revision=Revision(changed=frozenset(changed), sheets=sheets)))


def clouds(page):
    """In the pieces that text parts them into, and without their triangles."""
    lines = [shape for shape in page.shapes if isinstance(shape, Line) and shape.layer == "revision"]
    return [shapely.LineString(line.points) for line in lines if not (line.closed and len(line.points) == 3)]


def written(page, text):
    return [shape for shape in page.shapes if isinstance(shape, Text) and shape.text == text]


def numbers(sheets):
    return {key: sheet.revision for key, (_, sheet) in sheets.items() if sheet.revision != "00"}


@pytest.fixture(scope="module")
def first(one_storey):
    return issued(one_storey)


@pytest.fixture(scope="module")
def cambered(one_storey):
    """Only the formwork plan gives a camber."""
    [storey] = one_storey.storeys
    panels = storey.panels[0], replace(storey.panels[1], camber_mm=12.0)
    return replace(one_storey, storeys=(replace(storey, panels=panels),))


@pytest.fixture(scope="module")
def second(first, cambered):
    return after(first, cambered, "P1-L2")


def test_only_a_changed_sheet_and_the_index_get_the_next_number(first, second):
    assert numbers(first) == {}
    assert numbers(second) == {"notes-1": "01", "formwork-1": "01"}
    assert len(written(second["formwork-1"][0], "01")) == 2  # in the title block, and beside the cloud
    assert not written(second["formwork-1"][0], "00")


def test_a_cloud_goes_round_the_changed_member_on_changed_sheets_only(second):
    assert [key for key, (page, _) in second.items() if clouds(page)] == ["formwork-1"]
    page = second["formwork-1"][0]
    cloud = shapely.MultiLineString(clouds(page)).convex_hull
    names = {text.text[:2]: text.at for text in page.shapes if isinstance(text, Text) and " h=" in text.text[:5]}
    assert cloud.contains(shapely.Point(names["L2"]))
    assert not cloud.contains(shapely.Point(names["L1"]))
    # The panel is 3.60 by 4.20 m at 1:50; the cloud stands 1.5 mm off it, and its puffs 1.6 mm more.
    left, bottom, right, top = cloud.bounds
    assert (right - left, top - bottom) == pytest.approx((72 + 6.2, 84 + 6.2), abs=0.5)


def test_issuing_it_again_keeps_every_number_and_drops_the_clouds(second, cambered):
    third = after(second, cambered)
    assert [sheet for _, sheet in third.values()] == [sheet for _, sheet in second.values()]
    assert not any(clouds(page) for page, _ in third.values())


def test_a_sheet_that_only_moves_in_the_set_keeps_its_key_and_revision(first, one_storey):
    [storey] = one_storey.storeys
    walls = tuple(replace(laid, foundation_kn=0.0) for laid in storey.walls)
    later = after(first, replace(one_storey, storeys=(replace(storey, walls=walls),)))
    assert "foundation-1" not in later
    assert (first["courses-1"][1].name, later["courses-1"][1].name) == ("03-fiadas", "02-fiadas")
    assert numbers(later) == {"notes-1": "01"}


def test_every_view_of_a_changed_wall_and_opening_is_clouded_inside_the_frame_and_off_the_text(first, one_storey):
    renamed = replace(one_storey, settings=replace(one_storey.settings, project=Project(client="Outro")))
    later = after(first, renamed, "P1-PAR5", "P1-J1", "P1-VG1")
    assert set(numbers(later)) == set(first)
    clouded = {key.rpartition("-")[0] for key, (page, _) in later.items() if clouds(page)}
    assert {kind for kind in (key.rpartition("-")[0] for key in later) if kind not in clouded} == {"notes"}
    for page, _ in later.values():
        assert all(shapely.box(*page.paper.frame).contains(cloud) for cloud in clouds(page))
        lettering = [shapely.Polygon(shape.points).buffer(-0.01) for shape in page.shapes if isinstance(shape, Text)]
        assert not shapely.STRtree(lettering).query(shapely.MultiLineString(clouds(page)), "intersects").size


@pytest.mark.parametrize(
    ("number", "then"),
    [("00", "01"), ("9", "10"), ("R09", "R10"), ("A", "B"), ("rev c", "rev d"), ("Z", "Z1"), ("", "1")],
)
def test_the_next_revision(number, then):
    assert following(number) == then
