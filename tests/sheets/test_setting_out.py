"""Whether a sheet gives the mason, the carpenter and the steel fixer the figures that they work from."""

from dataclasses import replace

import pytest
import shapely

from fiada.core.engine import design_plan
from fiada.core.model.bars import Bar
from fiada.core.model.plan import Beam, Junction, Plan
from fiada.core.settings import Settings
from fiada.exporters.sheets.beams import beam_series
from fiada.exporters.sheets.courses import course_series
from fiada.exporters.sheets.elevations import elevation_series
from fiada.exporters.sheets.formwork import formwork_series
from fiada.exporters.sheets.foundation import foundation_series
from fiada.exporters.sheets.layout import lay_out
from fiada.exporters.sheets.paper.packing import A2, pack
from fiada.exporters.sheets.paper.shapes import Area, Box, Dimension, Line, Text
from fiada.exporters.sheets.paper.tables import Table, tables
from fiada.exporters.sheets.paper.view import View
from fiada.exporters.sheets.slabs import slab_series
from fiada.exporters.sheets.steel import pull_out
from fiada.exporters.sheets.subjects import runs
from fiada.exporters.sheets.words import Words
from support.plans import opening, panel, room_walls, storey, wall

WORDS = Words("pt")


def shapes(drawing, kind, layer=None):
    return [s for s in drawing.views[0].shapes if isinstance(s, kind) and layer in (None, s.layer)]


def written(drawing, kind=Text, layer=None):
    return [shape.text for shape in shapes(drawing, kind, layer)]


def rows(drawing, title):
    return [row for v in drawing.views if isinstance(v, Table) and v.title.startswith(title) for row in v.rows]


def elevation(design, id):
    return next(drawing for drawing in elevation_series(design, WORDS).drawings if id in drawing.subjects)


def with_bars(design, *bars):
    return replace(design, storeys=(replace(design.storeys[0], bars=bars),))


@pytest.fixture(scope="module")
def house():
    """A room of 4.20 by 3.00 m between axes, with a balcony, a beam, a door up to the slab and a low garden wall."""
    door = opening("P1-P1", 1.07, 0.81, head_m=2.6)
    walls = room_walls(4.2, 3.0, door)
    panels = [panel("P1-L1", (0, 0, 4.2, 3.0)), panel("P1-L2", (1.0, 3.0, 3.5, 4.0))]
    room = storey(walls, panels, beams=(Beam(id="P1-VG1", start=(2.6, 0), end=(2.6, 3), width_m=0.14, depth_m=0.3),))
    garden = wall("P1-PAR5", (4.2, 0.0), (6.27, 0.0), height_m=1.0, top="free")
    corners = [junction for junction in room.junctions if junction.at != (4.2, 0.0)]
    meeting = Junction(at=(4.2, 0.0), kind="skew", walls=("P1-PAR1", "P1-PAR4", "P1-PAR5"))
    return design_plan(
        Plan(storeys=(replace(room, walls=(*walls, garden), junctions=(*corners, meeting)),)), Settings()
    )


def test_a_wall_that_butts_against_another_is_dimensioned_to_its_last_block(house):
    # The room's outer face is 434 cm from the origin. After a joint, the garden wall runs from 435 to 634.
    first_course = course_series(house, WORDS).drawings[0]
    assert ["PAR5", "estrutural", "14", "199", "435", "0", "634", "0"] in rows(first_course, "LOCAÇÃO")
    assert "199" in written(first_course, Dimension)
    face = elevation(house, "P1-PAR5")
    assert written(face, Dimension) == ["199"]
    assert [text for text in written(face) if "PAR4" in text] == ["PAR1/PAR4"]


def test_the_formwork_plan_locates_free_edges_and_beams_from_the_origin(house):
    # The origin is 7 cm left of and below the first node; the beam's left face is at 260 - 7.
    [drawing] = formwork_series(house, WORDS).drawings
    assert {"107", "357", "407", "260"} <= set(written(drawing, layer="dimension"))


def test_the_formwork_plan_shows_no_wall_under_the_slab_at_an_opening_with_no_lintel(house):
    [drawing] = formwork_series(house, WORDS).drawings
    walls = shapely.union_all([shapely.Polygon(a.points, a.holes) for a in shapes(drawing, Area, "wall")])
    assert not walls.contains(shapely.Point(1.5 * 20, 0))  # at 1:50
    assert walls.contains(shapely.Point(0.5 * 20, 0))
    assert written(drawing, layer="opening") == ["P1"]


def test_an_elevation_shows_where_a_beam_is_seated(house):
    face = elevation(house, "P1-PAR2")
    [seat] = shapes(face, Line, "beam_seat")
    assert Box.around(seat.points) == pytest.approx((2.53 * 40, 2.4 * 40, 2.67 * 40, 2.7 * 40))  # at 1:25
    assert written(face, layer="beam_seat") == ["VG1 (+2,40)"]


def test_a_beam_names_its_supports_and_gives_its_clear_span_and_cover(house):
    [drawing] = beam_series(house, WORDS).drawings
    assert {"PAR1", "PAR2", "Escala 1:20; cobrimento de 3 cm"} <= set(written(drawing))  # exposure class II
    assert {"286", "314"} <= set(written(drawing, Dimension))


def test_starters_are_located_on_the_foundation_plan_and_their_height_is_on_the_elevation(house):
    def upright(mark, x, low, high):
        return Bar(mark=mark, host="P1-PAR2", role="vertical", diameter_mm=10, first=((x, 3, low), (x, 3, high)))

    design = with_bars(house, upright("N1", 2.0, -0.3, 0.5), upright("N1", 0.4, -0.3, 0.5), upright("N2", 2.0, 0, 2.5))
    [drawing] = foundation_series(design, WORDS).drawings
    assert rows(drawing, "ESPERAS") == [["PAR2", "2 N1 Ø10.0", "47; 207", "307"]]
    assert len(shapes(drawing, Area, "bar")) == 2
    assert "esperas N1 até 50 cm acima da base" in " ".join(written(elevation(design, "P1-PAR2")))


@pytest.mark.parametrize(("role", "outer_m", "inner_m"), [("bottom", 2.63, 2.64), ("top", 2.67, 2.66)])
def test_a_ring_marks_the_slab_bars_that_lie_further_from_the_cover(house, role, outer_m, inner_m):
    row = {"host": "P1-L1", "role": role, "diameter_mm": 10, "count": 5, "spacing_m": 0.2}
    along_x = [((0.5, y, outer_m), (3.5, y, outer_m)) for y in (1.0, 1.8)]
    along_y = [((x, 0.2, inner_m), (x, 2.8, inner_m)) for x in (1.0, 1.8)]
    bars = [Bar(mark=f"N{n}", first=first, last=last, **row) for n, (first, last) in enumerate((along_x, along_y), 1)]
    [drawing] = slab_series(with_bars(house, *bars), WORDS, top=role == "top").drawings
    [ring], [dot] = shapes(drawing, Line, "bar_layer"), shapes(drawing, Area, "bar")
    level, upright = sorted(shapes(drawing, Line, "bar"), key=lambda line: Box.around(line.points).height)
    assert Box.around(ring.points).centre[0] == pytest.approx(upright.points[0][0])
    assert Box.around(dot.points).centre[1] == pytest.approx(level.points[0][1])


def test_a_sheet_with_one_course_is_titled_for_that_course(house):
    series = course_series(house, WORDS)
    assert [sheet.title for sheet in lay_out(series, WORDS)] == ["courses"]
    assert [sheet.title for sheet in lay_out(replace(series, drawings=series.drawings[1:]), WORDS)] == ["course_2"]


def test_notes_are_packed_in_the_order_in_which_they_are_read():
    # The third would fit under the first, but comes after the second, which does not.
    first, second, third = pack([(175, 300), (175, 200), (175, 40)], A2, ((175, 60),), in_columns=True)
    assert first[0] < second[0] == third[0]
    assert third[1] < second[1]


def test_the_pieces_of_a_long_table_are_numbered():
    parts = tables("T", ["A"], [[str(row)] for row in range(63)], "l")
    assert [part.shapes[0].text for part in parts] == ["T [1/2]", "T [2/2]"]
    assert [part.shapes[0].text for part in parts[1].about("P1").squat] == ["T - P1 [2a/2]", "T - P1 [2b/2]"]


@pytest.mark.parametrize(("numbers", "text"), [((1, 2), "J1, J2"), ((1, 2, 3), "J1 a 3"), ((1, 5, 6), "J1, 5, 6")])
def test_only_three_or_more_names_make_a_range(numbers, text):
    assert runs([f"J{number}" for number in numbers], WORDS) == text


def test_the_label_of_a_hairpin_stands_clear_of_both_its_legs():
    legs = ((0.6, 0.0, 0.1), (0.0, 0.0, 0.1), (0.0, 0.06, 0.1), (0.6, 0.06, 0.1))
    view = View(20)
    pull_out(view, [(Bar(host="P1-VG1", role="bottom", diameter_mm=6.3, count=2, first=legs), "")], 0, WORDS)
    (bar,) = [shape for shape in view.shapes if isinstance(shape, Line) and shape.layer == "bar"]
    (label,) = [shape for shape in view.shapes if isinstance(shape, Text) and "C=126" in shape.text]
    assert label.baseline[1] > Box.around(bar.points).top


@pytest.mark.parametrize("thickness_m", [0.14, 0.19])
def test_every_column_has_its_clean_out_drawn_though_its_cells_are_out_of_line(thickness_m):
    walls = [replace(one, thickness_m=thickness_m) for one in room_walls(4.31, 3.0, opening("P1-P1", 0.82, 0.86))]
    design = design_plan(Plan(storeys=(storey(walls, [panel("P1-L1", (0, 0, 4.31, 3.0))]),)), Settings())
    laid = design.storeys[0].walls[0]
    feet = [block for block in laid.blocks if block.clean_out]
    middles = [fill.offset_m + fill.length_m / 2 for fill in laid.fills if fill.kind == "cell" and fill.z_m < 0.1]
    columns = [x for x in middles if any(0 < x - block.offset_m < block.length_m for block in feet)]
    boxes = [Box.around(line.points) for line in shapes(elevation(design, laid.wall.id), Line, "outline")]
    assert len([box for box in boxes if (box.width, box.height) == pytest.approx((3, 3.2))]) == len(columns) > 1


def test_a_beam_has_the_same_bearing_on_its_sheet_and_on_the_wall(house):
    # Its bars pass each 14 cm wall's axis by 4 cm, and have 3 cm of cover: 300 + 2 x 7.
    (built,) = house.storeys
    assert built.cast_between(built.storey.beams[0]) == pytest.approx((-0.07, 3.07))
    (drawing,) = beam_series(house, WORDS).drawings
    assert sorted(written(drawing, Dimension)[:4]) == ["14", "14", "286", "314"]
