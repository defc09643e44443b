"""Small things that a drafter would otherwise touch up."""

from collections import defaultdict
from dataclasses import replace
from itertools import combinations

import pytest
import shapely

from fiada.core.model.evidence import Finding
from fiada.exporters.sheets.elevations import elevation_series
from fiada.exporters.sheets.footprints import reach
from fiada.exporters.sheets.formwork import formwork_series
from fiada.exporters.sheets.notes import general_notes
from fiada.exporters.sheets.paper.callouts import callouts
from fiada.exporters.sheets.paper.shapes import Box, Dimension, Line, Text
from fiada.exporters.sheets.paper.view import View
from fiada.exporters.sheets.slabs import slab_series
from fiada.exporters.sheets.steel_tables import steel_summary
from fiada.exporters.sheets.words import Words
from support.buildings import designed
from support.plans import opening, panel, room_walls, storey, wall

WORDS = Words("en")


def texts(*views):
    return [shape.text for view in views for shape in view.shapes if isinstance(shape, Text)]


def test_leaders_do_not_cross():
    # By height alone, the near target would take the middle name and cut the leader of the far one above it.
    view = View()
    view.rectangle("outline", Box(0, -10, 60, 10))
    callouts(view, [((50, 0.0), "a"), ((1, 1.0), "b"), ((55, 1.1), "c"), ((2, 1.2), "d")])
    leaders = [shapely.LineString(s.points) for s in view.shapes if isinstance(s, Line) and len(s.points) == 3]
    assert len(leaders) == 4
    assert not any(a.crosses(b) for a, b in combinations(leaders, 2))
    ends = {round(leader.coords[0][1], 3): leader.coords[-1] for leader in leaders}
    assert ends[next(round(s.at[1], 3) for s in view.shapes if isinstance(s, Text) and s.text == "b")] == (1, 1.0)


def test_a_summarys_masses_add_up_to_its_total(one_storey):
    # 1 m each of 6.3, 10 and 12.5 mm: 0.245, 0.617 and 0.963 kg. Twice: 0.49, 1.23 and 1.93.
    bar = replace(one_storey.bars[0], first=((0, 0, 0), (1, 0, 0)), last=None, count=1, grade="CA-50")
    written = texts(steel_summary("", [(replace(bar, diameter_mm=mm), 2) for mm in (6.3, 10.0, 12.5)], WORDS))
    masses = [float(written[index + 1]) for index, text in enumerate(written) if text == "2.00"]
    assert masses == pytest.approx([0.49, 1.23, 1.93], abs=0.011)
    assert sum(masses) == pytest.approx(float(written[-1]))


def test_notes_for_the_site_keep_the_warning_and_drop_the_setting(one_storey):
    tank = Finding("tank-load-assumed", "warning", {"g": 10.0, "area": 1.0}, (), "P1-C1")
    written = " ".join(texts(*general_notes(replace(one_storey, findings=(tank,)), WORDS)))
    assert "A concrete tank weighs more." in written
    assert "add_loads" in tank.text("en")
    assert "add_loads" not in written


def test_an_eave_past_the_corners_is_measured_from_the_walls_face():
    slabs = panel("P1-L1", (0, 0, 3.15, 3.15), use="roof"), panel("P1-L2", (-0.1, 3.15, 3.25, 3.72), use="roof")
    [drawing] = formwork_series(designed(storey(room_walls(3.15, 3.15), slabs)), WORDS).drawings
    figures = [shape.label.text for shape in drawing.views[0].shapes if isinstance(shape, Dimension)]
    assert figures.count("50") == 2  # 57 cm from the axis
    assert "57" not in figures


def test_top_steel_is_drawn_large_where_the_plan_fits(one_storey, long_design):
    assert [slab_series(design, WORDS, top=True).scale for design in (one_storey, long_design)] == [25, 50]


@pytest.mark.parametrize(("use", "inset_m"), [("dwelling", 0.03), ("roof", 0.045)])
def test_slab_bars_stop_short_of_the_compressible_strip(use, inset_m):
    design = designed(storey(room_walls(3.15, 3.15), [panel("P1-L1", (0, 0, 3.15, 3.15), use=use)]))
    xs = [x for bar in design.bars if bar.host == "P1-L1" for path in bar.paths() for x, _, _ in path]
    assert min(xs) == pytest.approx(-0.07 + inset_m, abs=0.006)  # lengths are in whole centimetres


def test_the_formwork_plan_shows_which_walls_slide_and_which_carry_nothing():
    garden = wall("P1-PAR5", (3.15, 1.6), (5.15, 1.6), top="free", height_m=1.0)
    design = designed(storey([*room_walls(3.15, 3.15), garden], [panel("P1-L1", (0, 0, 3.15, 3.15), use="roof")]))
    [drawing] = formwork_series(design, WORDS).drawings
    drawn = defaultdict(list)
    for shape in (shape for shape in drawing.views[0].shapes if isinstance(shape, Line)):
        drawn[shape.layer].append(shapely.LineString(shape.points))
    assert sum(line.length for line in drawn["joint"]) == pytest.approx(4 * 3.15 * 20)
    assert [max(line.bounds[2] for line in drawn[layer]) for layer in ("wall", "crossing")] == pytest.approx(
        [64.4, 103]
    )


def test_a_partition_just_past_a_corner_starts_at_the_masonrys_face():
    garden = wall("P1-PAR5", (-0.025, 3.15), (-0.025, 5.15), role="partition", thickness_m=0.1)
    assert reach(garden, storey([*room_walls(3.15, 3.15), garden])) == pytest.approx((0.07, 2.0))


def test_trimmers_that_the_slabs_edge_cuts_short_are_hooked():
    # The slab's open edge runs from wall to wall, so neither end has room for its 30 cm of anchorage.
    design = designed(storey(room_walls(3.15, 3.15), [panel("P1-L1", (0, 0, 3.15, 2.2))]))
    [bar] = [bar for bar in design.bars if bar.role == "trimmer"]
    start, low, _, end = (z for _, _, z in bar.first)
    assert low + 0.025 <= start == end <= 2.7 - 0.025 + 1e-6


@pytest.fixture(scope="module")
def wide_window():
    walls = room_walls(6.35, 5.15, opening("P1-J1", 1.47, 2.41, 1.0))
    return designed(storey(walls, [panel("P1-L1", (0, 0, 6.35, 5.15))]))


def test_a_stirrups_leg_passes_outside_a_pair_of_bars(wide_window):
    [pair] = [bar for bar in wide_window.bars if bar.role == "lintel" and bar.count == 2]
    [stirrup] = [bar for bar in wide_window.bars if bar.role == "stirrup"]
    apart_mm = 1000 * (abs(stirrup.first[1][1]) - abs(pair.first[0][1]))
    assert apart_mm >= (pair.diameter_mm + stirrup.diameter_mm) / 2 - 1


def test_names_of_whole_channels_leave_the_stirrups_whole(wide_window):
    [stirrup] = [bar for bar in wide_window.bars if bar.role == "stirrup"]
    view = elevation_series(wide_window, WORDS).drawings[0].views[0]
    assert sum(isinstance(shape, Line) and shape.layer == "stirrup" for shape in view.shapes) == stirrup.count
