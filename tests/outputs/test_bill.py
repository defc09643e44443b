"""Quantities of a room of 4 x 3 m between axes, with 14 cm walls and a 10 cm slab."""

from dataclasses import replace

import pytest
from shapely.affinity import rotate

from fiada.core.model.bars import Bar
from fiada.core.model.lattice import Joist, LatticePanel
from fiada.core.model.masonry import Block, Fill
from fiada.core.model.plan import Beam
from fiada.core.quantities import take_off
from fiada.core.settings.quantities import Quantities, Rate
from support.documents import in_english, records, workbook_of
from support.ifc_output import STEEL_KG, check, room_design


def changed(design, **fields):
    return replace(design, storeys=(replace(design.storeys[0], **fields),))


def with_blocks(design, *blocks):
    first, *others = design.storeys[0].walls
    return changed(design, walls=(replace(first, blocks=blocks), *others))


def block(unit="B39", **fields):
    return Block(**{"unit": unit, "kind": "whole", "course": 1, "offset_m": 0, "length_m": 0.39, "z_m": 0.01, **fields})


def priced(design, *rates, **fields):
    return replace(design, settings=replace(design.settings, quantities=Quantities(rates=rates, **fields)))


def items(design, material):
    return {line.item: line.net for line in take_off(design).lines if line.material == material}


def test_the_slab_runs_to_the_outer_faces_and_its_form_to_the_inner():
    design = room_design()
    assert items(design, "concrete") == pytest.approx({"slabs": 1.2, "slab_edges": 4.14 * 3.14 * 0.1 - 1.2})
    assert items(design, "formwork") == pytest.approx({"slabs": 3.86 * 2.86, "slab_edges": 14.56 * 0.1}, abs=1e-4)
    assert items(design, "grout") == pytest.approx({"bond_beam": 4 * 0.05})
    assert take_off(design).net("steel") == pytest.approx(STEEL_KG, abs=1e-3)


def test_a_skew_slab_on_no_wall_has_a_form_along_every_edge():
    design = room_design()
    slab = design.storeys[0].panels[0]
    slab = replace(slab, panel=replace(slab.panel, outline=rotate(slab.panel.outline, 31)))
    design = changed(design, storey=replace(design.storeys[0].storey, walls=()), walls=(), panels=(slab,))
    assert items(design, "formwork") == pytest.approx({"slabs": 12, "slab_edges": 14 * 0.1}, abs=1e-3)


def test_a_beam_adds_what_hangs_under_the_slab():
    design = room_design()
    beam = Beam(id="P1-VG1", start=(2, 0), end=(2, 3), width_m=0.2, depth_m=0.4)
    design = changed(design, storey=replace(design.storeys[0].storey, beams=(beam,)))
    assert items(design, "concrete")["beams"] == pytest.approx(3 * 0.2 * 0.3)
    forms = items(design, "formwork")
    assert (forms["beams"], forms["slabs"]) == pytest.approx((2.86 * 0.2 + 2 * 3 * 0.3, 3.66 * 2.86))


def test_a_j_block_is_the_form_of_its_edge_unless_it_was_notched_on_site():
    blocks = (block(unit, kind="j", leg_m=0.1, leg_side=1) for unit in ("J39", "B39J"))
    edges = items(with_blocks(room_design(), *blocks), "formwork")["slab_edges"]
    assert edges == pytest.approx((14.56 - 0.4) * 0.1, abs=1e-4)


def test_a_make_up_band_has_a_form_on_each_side_that_no_j_block_covers():
    design = with_blocks(room_design(), block("J39", kind="j", leg_m=0.15, leg_side=1))
    first, *others = design.storeys[0].walls
    band = Fill(kind="make_up", offset_m=0, length_m=4, z_m=2.55, height_m=0.05, volume_m3=0.028)
    forms = items(changed(design, walls=(replace(first, fills=(band,)), *others)), "formwork")
    assert (forms["make_up"], forms["slab_edges"]) == pytest.approx(((8 - 0.4) * 0.05, (14.56 - 0.4) * 0.1), abs=1e-4)


def test_a_lattice_panel_has_joists_and_fillers_and_no_soffit_form():
    joists = tuple(Joist(start=(x, 0), end=(x, 3), truss="TR08644", steel_m=3.1, truss_kg=2.3) for x in (1, 2))
    sizes = {"spacing_m": 0.42, "base_m": 0.12, "base_depth_m": 0.03, "web_m": 0.09, "topping_m": 0.04}
    fillers = {"filler": "H8", "filler_material": "eps", "filler_height_m": 0.08, "filler_count": 30}
    lattice = LatticePanel(joists=joists, angle_rad=0, concrete_m3=0.6, **sizes, **fillers)
    design = room_design()
    design = changed(design, panels=(replace(design.storeys[0].panels[0], lattice=lattice),))
    assert (items(design, "joists"), items(design, "fillers")) == ({"TR08644": 6}, {"H8": 30})
    assert items(design, "concrete")["lattice_slabs"] == 0.6
    assert "slabs" not in items(design, "concrete") | items(design, "formwork")


def test_the_most_particular_rate_gives_the_price_and_the_waste():
    design = with_blocks(room_design(), *[block()] * 20, *[block("B19", length_m=0.19)] * 10)
    bill = take_off(
        priced(
            design,
            Rate(material="blocks", item="b39/14", price=4),
            Rate(material="blocks", price=2, waste_percent=12),
            Rate(material="blocks", strength_mpa=8, price=99),
        )
    )
    # 10 and 20 blocks with 12 % are 11.2 and 22.4, and are bought whole.
    assert [(line.gross, line.cost) for line in bill.lines[:2]] == [(12, 24), (23, 92)]
    assert bill.cost == 116
    assert bill.unpriced == ("grout", "mortar", "concrete", "formwork", "steel")
    assert [rate.price for rate in bill.unused_rates] == [99]
    assert take_off(design).cost is None
    assert take_off(priced(design, waste_percent=10)).lines[1].gross == 22  # not 23, by a rounding error


def test_the_workbook_says_what_its_cost_leaves_out(tmp_path):
    rates = Rate(material="grout", price=500), Rate(material="steel", item="CA-50 Ø7.0", price=9)
    summary = workbook_of(in_english(priced(room_design(), *rates, currency="€")), tmp_path)["Summary"]
    assert records(summary)[0]["Cost (€)"] == pytest.approx(0.2 * 1.05 * 500)
    notes = " ".join(str(cell.value) for cell in summary["A"])
    assert "missing in: Concrete, Formwork, Steel" in notes
    assert "quantities.rates: steel, CA-50 Ø7.0" in notes


def test_the_cutting_list_has_each_length_of_a_varying_row_and_tells_a_u_from_a_z(tmp_path):
    def bent(mark, z):
        return Bar(
            mark=mark, host="P1-L1", role="top", diameter_mm=8, first=((0, 0, 0.1), (0, 0, 0), (2, 0, 0), (2, 0, z))
        )

    bars = (*room_design().bars, bent("N4", 0.1), bent("N10", -0.1))
    book = workbook_of(in_english(room_design(bars=bars, checks=[check("P1-J1", 11)])), tmp_path)
    rows = records(book["Cut and bend"])
    assert [(row["Mark"], row["Count"], row["A (cm)"], row["B (cm)"], row["Bends"]) for row in rows] == [
        ("N1", 11, 5, 400, "90°"),
        *(("N2", 1, length, None, None) for length in (100, 150, 200)),
        ("N3", 1, 170, None, None),
        ("N4", 1, 10, 200, "90° 90°"),
        ("N10", 1, 10, 200, "90° -90°"),
    ]
    assert [row["Mark"] for row in rows if row["Warning"]] == ["N3"]
    assert all("DO NOT BUILD" in sheet["A2"].value for sheet in book)
