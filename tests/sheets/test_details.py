"""The lintel, section, detail and moves sheets, and what newer results add to the others."""

import re
from collections import Counter
from dataclasses import replace

import pytest
import shapely

from fiada.core.engine import design_plan
from fiada.core.model.bars import Bar
from fiada.core.model.geometry import Segment
from fiada.core.model.masonry import Box as WallBox
from fiada.core.model.moves import Move
from fiada.core.settings import Masonry, Settings, Slabs
from fiada.core.settings.modulation import Modulation
from fiada.exporters.sheets.album import compose
from fiada.exporters.sheets.details import detail_series
from fiada.exporters.sheets.elevations import elevation_series
from fiada.exporters.sheets.formwork import formwork_series
from fiada.exporters.sheets.foundation import foundation_series
from fiada.exporters.sheets.lintels import lintel_series
from fiada.exporters.sheets.moves import move_series
from fiada.exporters.sheets.notes import general_notes
from fiada.exporters.sheets.paper.shapes import Area, Box, Dimension, Line, Text
from fiada.exporters.sheets.paper.tables import Table
from fiada.exporters.sheets.sections import section_series
from fiada.exporters.sheets.slabs import slab_series
from fiada.exporters.sheets.words import Words

WORDS = Words("pt")
LABEL = re.compile(r"(\d+) (N\d+) Ø[\d.]+(?: c/[\d.]+)? C=")


def shapes(view, kind, layer=None):
    return [shape for shape in view.shapes if isinstance(shape, kind) and layer in (None, shape.layer)]


def texts(*views):
    return [text.text for view in views for text in shapes(view, Text)]


def rows(series, title):
    views = (view for drawing in series.drawings for view in drawing.views)
    return [
        list(row) for view in views if isinstance(view, Table) and view.title.startswith(title) for row in view.rows
    ]


def titled(series, title):
    return next(drawing.views[0] for drawing in series.drawings if title in texts(drawing.views[0]))


def tinted(view, layer):
    return shapely.union_all([shapely.Polygon(area.points, area.holes) for area in shapes(view, Area, layer)])


def with_storey(design, **changes):
    return replace(design, storeys=(replace(design.storeys[0], **changes),))


@pytest.fixture(scope="module")
def unusual(plan):
    """Lattice slabs on clay blocks by allowable stress, with the partition laid out."""
    masonry = Masonry(material="clay", standard="allowable_stress")
    settings = Settings(slabs=Slabs(type="lattice"), masonry=masonry, modulation=Modulation(lay_partitions=True))
    return design_plan(replace(plan, storeys=plan.storeys[:1]), settings)


def test_the_lintel_schedule_accounts_for_every_lintel_and_its_bars(design):
    schedule = [row for row in rows(lintel_series(design, WORDS), "QUADRO") if row[0]]
    assert Counter(span for row in schedule for span in [row[1]] * int(row[9])) == {"81": 8, "121": 4}
    listed = Counter()
    for row in schedule:
        for count, mark in re.findall(r"(\d+) (N\d+)", row[5] + " " + row[6]):
            listed[mark] += int(count) * int(row[9])
    wanted, openings = Counter(), {lintel.seat.opening for storey in design.storeys for lintel in storey.lintels}
    for bar in (bar for bar in design.bars if bar.host in openings):
        wanted[bar.mark] += bar.count
    assert listed == wanted


def test_a_lintel_over_two_openings_is_drawn_once(one_storey):
    lintels = [lintel for lintel in one_storey.storeys[0].lintels if lintel.wall == "P1-PAR1"]
    seats = [replace(lintel.seat, start_m=0.47, end_m=6.08, courses=2) for lintel in lintels]
    joined = tuple(replace(one, seat=seat, depth_m=0.39) for one, seat in zip(lintels, seats, strict=True))
    series = lintel_series(with_storey(one_storey, lintels=joined), WORDS)
    [row] = rows(series, "QUADRO")
    assert row[:5] == ["VE1", "81 + 121", "14×39", "2", "40 / 40"]
    # The pier between them runs from 0.87 + 0.81 to 4.47 m.
    assert "279" in [dimension.text for dimension in shapes(series.drawings[0].views[0], Dimension)]


def test_a_section_shows_every_storey_at_its_level(design):
    series = section_series(design, WORDS)
    view = titled(series, "CORTE A-A")
    assert {"+0,00", "+2,70", "+5,40", "+8,10", "+10,80"} <= set(texts(view))
    assert "734" in [dimension.text for dimension in shapes(view, Dimension)]  # 720 between axes, and a wall
    tops = sorted(part.bounds[3] * series.scale / 1000 for part in shapely.get_parts(tinted(view, "slab")))
    assert tops == pytest.approx([2.7, 5.4, 8.1, 10.8], abs=1e-3)
    assert sum("PAR1 (J1)" in text for text in texts(titled(series, "CORTE B-B"))) == 4


def test_an_edge_detail_has_the_j_leg_outside_the_slab_and_the_bar_in_the_grout(design):
    view = titled(detail_series(design, WORDS), "CINTA E APOIO DA LAJE NA BORDA")
    j, slab, grout = (tinted(view, layer) for layer in ("block_j", "slab", "grout"))
    left, _, right, top = j.bounds
    assert (right - left, top) == pytest.approx((14, slab.bounds[3]), abs=0.01)  # at 1:10, a millimetre is 1 cm
    assert slab.bounds[0] == pytest.approx(left + 2.5, abs=0.01)
    assert (j & slab).area < 0.01
    assert sum(grout.contains(shapely.Polygon(dot.points)) for dot in shapes(view, Area, "bar")) == 1
    marks = {bar.mark for bar in design.bars if bar.role == "bond_beam"}
    assert [text.split()[0] in marks for text in texts(view) if text.endswith("(cinta)")] == [True]


def test_junction_details_name_the_units_that_are_laid_and_count_no_bar(design):
    series = detail_series(design, WORDS)
    corner, tee = (texts(titled(series, f"ENCONTRO EM {kind}")) for kind in "LT")
    assert corner.count("B34") >= 2
    assert "B54" in tee
    assert any("de 16 encontros" in text for text in corner)  # four corners in each of four storeys
    assert not any(LABEL.match(text) for drawing in series.drawings for text in texts(*drawing.views))


def test_moves_are_drawn_over_the_original_and_listed(one_storey):
    assert move_series(one_storey, WORDS).drawings == []
    wall = Segment(start=(3.57, 0.0), end=(3.57, 4.2)), Segment(start=(3.6, 0.0), end=(3.6, 4.2))
    window = Segment(start=(4.5, 0.0), end=(5.68, 0.0)), Segment(start=(4.47, 0.0), end=(5.68, 0.0))
    moves = [
        Move(storey="P1", element=id, drawn=drawn, built=built, distance_m=0.03)
        for id, (drawn, built) in (("P1-PAR5", wall), ("P1-J1", window))
    ]
    series = move_series(replace(one_storey, moves=tuple(moves)), WORDS)
    assert rows(series, "AJUSTES") == [
        ["J1", "3", "118", "121", "-3", "0", "0", "0"],
        ["PAR5", "3", "420", "420", "+3", "0", "+3", "0"],
    ]
    view = series.drawings[0].views[0]
    # At 1:50: the faces of the wall as drawn, at 3.50 and 3.64 m, and the jambs at 4.50 and 5.68 m.
    assert sorted(line.points[0][0] for line in shapes(view, Line, "as_drawn")) == pytest.approx([70, 72.8, 90, 113.6])
    shafts = [line.points for line in shapes(view, Line, "move") if len(line.points) == 2]
    assert [tip[0] > tail[0] for tail, tip in shafts] == [True, False]


def test_labels_in_a_crowd_of_single_bars_cross_none_and_still_add_up(one_storey):
    def bar(index, *ends):
        first = tuple((x, y, 2.67) for x, y in ends)
        return Bar(mark=f"N{index}", host="P1-L1", role="top", diameter_mm=6.3, first=first)

    bars = [bar(i, (0.2, 0.3 * i), (3.4 - 0.1 * i, 0.3 * i)) for i in range(1, 13)]
    bars += [bar(20 + i, (0.45 * i, 0.1), (0.45 * i, 4.0)) for i in range(1, 8)]
    [drawing] = slab_series(with_storey(one_storey, bars=tuple(bars)), WORDS, top=True).drawings
    steel = shapely.MultiLineString([line.points for line in shapes(drawing.views[0], Line, "bar")])
    labels = shapes(drawing.views[0], Text, "bar_text")
    assert len(labels) == len(bars)
    assert any("C=" not in label.text for label in labels)
    assert [label.text for label in labels if steel.intersects(shapely.Polygon(label.points))] == []
    in_full = [found[2] for found in map(LABEL.match, texts(*drawing.views)) if found]
    assert sorted(in_full) == sorted(bar.mark for bar in bars)


def test_a_box_is_drawn_and_located_on_its_elevation(one_storey):
    box = WallBox(kind="box", offset_m=2.0, length_m=0.1, z_m=1.25, height_m=0.1)
    walls = one_storey.storeys[0].walls
    design = with_storey(one_storey, walls=(replace(walls[0], boxes=(box,)), *walls[1:]))
    view = titled(elevation_series(design, WORDS), "PAR1 - P1")
    assert Box.around(shapes(view, Line, "box")[0].points) == pytest.approx((80, 50, 84, 54))  # at 1:25
    assert "(212; 130)" in texts(view)  # the wall's end is 7 cm before its node


def test_the_foundation_sheet_and_the_notes_give_the_wind(design):
    shares = [share for share in design.bracing.walls if share.storey == "P1"]
    listed = rows(foundation_series(design, WORDS), "VENTO")
    assert len(listed) == len(shares)
    moments = sorted(float(row[4].lstrip("±").replace(",", ".")) for row in listed)
    assert moments == pytest.approx(sorted(share.moment_knm for share in shares), abs=0.051)
    notes = " ".join(texts(*general_notes(design, WORDS)))
    assert all(words in notes for words in ("V0 foi ADOTADA", "NBR 6123", "ENSAIOS EM CADA PAVIMENTO", "prisma oco"))


def test_the_notes_follow_the_material_and_the_edition(unusual):
    notes = " ".join(texts(*general_notes(unusual, WORDS)))
    assert "cerâmicos" in notes
    assert "tensões admissíveis" in notes
    assert "estados-limite" not in notes


def test_a_laid_partition_has_an_elevation_that_claims_no_strength(unusual):
    written = " ".join(texts(titled(elevation_series(unusual, WORDS), "PAR6 - P1 - VEDAÇÃO")))
    assert "não estrutural" in written
    assert "fbk" not in written


def test_a_lattice_floor_has_its_joist_plan_and_every_bar_labelled_once(unusual):
    pages = [page for page, _ in compose(unusual)]
    assert "vigotas" in [page.name[3:] for page in pages]
    labelled = Counter()
    for found in filter(None, map(LABEL.match, texts(*pages))):
        labelled[found[2]] += int(found[1])
    wanted = Counter()
    for bar in unusual.bars:
        wanted[bar.mark] += bar.count
    assert labelled == wanted
    [drawing] = formwork_series(unusual, WORDS).drawings
    panel = unusual.storeys[0].panels[0]
    assert f"L1 {panel.lattice.name}" in texts(drawing.views[0])
    arrow = next(line.points for line in shapes(drawing.views[0], Line, "symbol") if len(line.points) == 4)
    assert Segment(start=arrow[1], end=arrow[2]).direction == pytest.approx(panel.lattice.joists[0].direction)
