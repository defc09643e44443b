"""What particular designs look like, and how drawings are set on paper."""

from dataclasses import replace

import pytest
import shapely

from fiada.core.engine import design_plan
from fiada.core.model.masonry import Fill
from fiada.core.plan import find_plan
from fiada.core.settings import Settings
from fiada.exporters.sheets.courses import course_series
from fiada.exporters.sheets.drawing import Drawing, Series
from fiada.exporters.sheets.elevations import elevation_series
from fiada.exporters.sheets.formwork import formwork_series
from fiada.exporters.sheets.layout import USUAL_BLOCK, lay_out, pasted
from fiada.exporters.sheets.paper.ink import Plates
from fiada.exporters.sheets.paper.shapes import Area, Box, Insert, Line, Text
from fiada.exporters.sheets.paper.tables import tables
from fiada.exporters.sheets.paper.view import View
from fiada.exporters.sheets.slabs import slab_series
from fiada.exporters.sheets.words import Words
from fiada.importers.ifc import read_ifc
from support.shared import real_model

WORDS = Words("pt")


def shapes(drawing, kind, layer=None):
    return [s for view in drawing.views for s in view.shapes if isinstance(s, kind) and layer in (None, s.layer)]


def texts(drawing):
    return [shape.text for shape in shapes(drawing, Text)]


@pytest.fixture
def with_concrete_lintel(one_storey):
    """J1's lintel is 2 m long. It takes in 0.05 m³ of channel, and 2 m of a make-up band that is 5 m long."""
    [storey] = one_storey.storeys
    lintel = next(lintel for lintel in storey.lintels if lintel.seat.opening == "P1-J1")
    seat = replace(lintel.seat, start_m=4.0, end_m=6.0, concrete=True)
    fills = (
        Fill(kind="lintel", offset_m=4.0, length_m=2.0, z_m=2.21, height_m=0.19, volume_m3=0.05, concrete=True),
        Fill(kind="make_up", offset_m=2.0, length_m=5.0, z_m=2.4, height_m=0.2, volume_m3=0.14),
    )
    walls = tuple(replace(laid, fills=fills) if laid.wall.id == lintel.wall else laid for laid in storey.walls)
    lintels = (replace(lintel, seat=seat, concrete=True, depth_m=0.49),)
    return replace(one_storey, storeys=(replace(storey, walls=walls, lintels=lintels),))


def test_an_elevation_names_and_hatches_a_concrete_lintel_and_counts_it_apart(with_concrete_lintel):
    series = elevation_series(with_concrete_lintel, WORDS)
    written = texts(series.drawings[0])
    assert {"VERGA DE CONCRETO 14×49", "concretar com a laje"} <= set(written)
    [hatch] = shapes(series.drawings[0], Area, "concrete_lintel")
    assert Box.around(hatch.points) == pytest.approx((160, 88.4, 240, 108))  # at 1:25
    assert written[written.index("Concreto da verga (m³)") + 1] == "0,106"
    assert written[written.index("Graute (m³)") + 1] == "0,084"
    assert "no concreto da laje" in " ".join(texts(Drawing(series.own_guides(series.drawings[:1]))))


def test_the_formwork_plan_shows_a_concrete_lintel(with_concrete_lintel):
    [drawing] = formwork_series(with_concrete_lintel, WORDS).drawings
    [hatch] = shapes(drawing, Area, "concrete_lintel")
    assert Box.around(hatch.points) == pytest.approx((80, -1.4, 120, 1.4))  # at 1:50
    assert "verga J1 14×49" in texts(drawing)


def test_the_formwork_plan_gives_each_panels_level_and_the_step_between(one_storey):
    [storey] = one_storey.storeys
    high, low = storey.panels
    low = replace(low, panel=replace(low.panel, level_m=2.65))
    storey = replace(storey, panels=(high, low), storey=replace(storey.storey, panels=(high.panel, low.panel)))
    [drawing] = formwork_series(replace(one_storey, storeys=(storey,)), WORDS).drawings
    levels = [text for text in texts(drawing) if text.startswith(("topo", "desnível"))]
    assert levels == ["topo +2,70", "topo +2,65", "desnível -5 cm"]
    step = Box.around(point for line in shapes(drawing, Line, "step") for point in line.points)
    assert step == pytest.approx((72, 0, 72, 84), abs=0.05)


@pytest.mark.parametrize("top", [False, True])
def test_labels_keep_off_the_bars_of_a_slab_that_has_room(one_storey, top):
    [drawing] = slab_series(one_storey, WORDS, top=top).drawings
    bars = shapely.MultiLineString([line.points for line in shapes(drawing, Line, "bar")])
    labels = [text for text in shapes(drawing, Text, "bar_text") if "Ø" in text.text]
    assert labels
    assert [text.text for text in labels if bars.intersects(shapely.Polygon(text.points))] == []


def test_a_plan_that_fits_a1_stays_there_and_its_table_grows_into_the_room_left():
    # Under the plan, the table would reach the title block's level; beside it, there is no room.
    plan = View()
    plan.rectangle("outline", Box(0, 0, 780, 400))
    [table] = tables("T", ["A"], [["x" * 20]] * 24, "l")
    [sheet] = lay_out(Series("courses", 25, [Drawing([plan, table])]), WORDS)
    assert sheet.paper.name == "A1"
    page, _ = pasted(sheet, set(), WORDS, USUAL_BLOCK)
    assert min(text.height for text in page.shapes if isinstance(text, Text)) == 2.5


def test_a_long_table_is_parted_evenly():
    parts = tables("T", ["A"], [[str(row)] for row in range(63)], "l")
    assert [len(texts(Drawing([part]))) - 2 for part in parts] == [32, 31]  # less the title and head


@pytest.mark.parametrize(("layer", "mm_per_mm2"), [("grout", 1.0), ("concrete_lintel", 2 / 2.0)])
def test_hatching_covers_an_area_evenly_and_leaves_its_holes(layer, mm_per_mm2):
    outer, hole = Box(0, 0, 80, 60).corners, Box(20, 20, 50, 40).corners
    lines = shapely.MultiLineString([line.points for line in Plates([Area(layer, outer, (hole,))]).strokes[layer]])
    assert shapely.Polygon(outer, [hole]).buffer(1e-6).contains(lines)
    assert lines.length == pytest.approx((80 * 60 - 30 * 20) * mm_per_mm2, rel=0.01)


def test_the_formwork_plan_gives_each_camber(one_storey):
    (storey,) = one_storey.storeys
    storey = replace(storey, panels=(replace(storey.panels[0], camber_mm=10.0), *storey.panels[1:]))
    [drawing] = formwork_series(replace(one_storey, storeys=(storey,)), WORDS).drawings
    assert texts(drawing).count("contraflecha 10 mm") == 1


def test_every_vertical_bar_of_an_off_module_plan_is_drawn_in_a_grouted_cell():
    design = design_plan(find_plan(read_ifc(real_model("fzk-haus.ifc")), Settings()), Settings())
    for drawing in course_series(design, WORDS).drawings:
        grout = shapely.union_all([shapely.Polygon(area.points) for area in shapes(drawing, Area, "grouted_cell")])
        bars = [insert.at for insert in shapes(drawing, Insert, "bar")]
        assert bars
        assert shapely.contains_xy(grout, bars).all()
