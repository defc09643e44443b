"""What the written files say, against the design that they came from."""

import re
from collections import Counter, defaultdict
from itertools import groupby

import ezdxf
import pytest

LABEL = re.compile(r"(\d+) (N\d+) Ø([\d.]+)(?: c/[\d.]+)? C=(\d+|VAR)")
ROW_CM = 0.01


def texts(sheet):
    return [text.dxf.text for text in sheet.modelspace().query("TEXT")]


def table_rows(sheet):
    """The cells of every table, read from left to right along each line of the sheet."""
    lines = defaultdict(list)
    for text in sheet.modelspace().query("TEXT[layer=='FOLHA-TABELA']"):
        lines[round(text.dxf.insert.y / ROW_CM)].append((text.dxf.insert.x, text.dxf.text))
    return ["|".join(cell for _, cell in sorted(cells)) for cells in lines.values()]


def steel_rows(sheet):
    """(mark, diameter, repeats, count, unit length, total length)"""
    pattern = r"CA-[56]0\|(N\d+)\|([\d.]+)\|(?:(\d+)x)?(\d+)\|(\d+|VAR)\|(\d+)"
    found = [match for row in table_rows(sheet) for match in re.findall(pattern, row)]
    return [(mark, float(d), int(times or 1), int(n), each, int(total)) for mark, d, times, n, each, total in found]


def summary_kg(sheet):
    found = [mass for row in table_rows(sheet) for mass in re.findall(r"Total CA-[56]0\|([\d,]+)", row)]
    return sum(float(mass.replace(",", ".")) for mass in found)


@pytest.fixture(params=["flats", "long"])
def issued(request, design, sheets, long_design, long_sheets):
    return (design, sheets) if request.param == "flats" else (long_design, long_sheets)


def test_steel_tables_list_every_bar_once(issued):
    design, sheets = issued
    counts, lengths_cm = Counter(), Counter()
    for sheet in sheets.values():
        for mark, _, times, count, _, total_cm in steel_rows(sheet):
            counts[mark] += times * count
            lengths_cm[mark] += total_cm
    for bar in design.bars:
        counts[bar.mark] -= bar.count
        lengths_cm[bar.mark] -= 100 * bar.count * bar.length_m
    assert counts
    assert set(counts.values()) == {0}
    assert max(map(abs, lengths_cm.values())) <= 1  # a row of varying bars may total a half centimetre


def test_labels_agree_with_the_tables_on_their_sheet(issued):
    for name, sheet in issued[1].items():
        labelled, listed = Counter(), Counter()
        for count, mark, diameter, length in (m.groups() for m in map(LABEL.match, texts(sheet)) if m):
            labelled[mark, float(diameter), length] += int(count)
        for mark, diameter, _, count, length, _ in steel_rows(sheet):
            listed[mark, diameter, length] += count
        assert labelled == listed, name


def test_sheet_summaries_add_up_to_the_buildings(issued):
    design, sheets = issued
    front, *others = map(summary_kg, sheets.values())
    mass_kg = sum(bar.mass_kg for bar in design.bars)
    # Each total is rounded to 0.1 kg, and a sheet has up to two.
    assert front == pytest.approx(mass_kg, abs=0.1)
    assert sum(others) == pytest.approx(mass_kg, abs=0.1 * len(others))


def test_block_tables_list_every_block_once(issued):
    design, sheets = issued
    listed = Counter()
    for sheet in sheets.values():
        for row in table_rows(sheet):
            for unit, each, total in re.findall(
                r"(\w+)(?: cortado)?\|\d+×\d+×[\d,]+(?: \+[\d,]+)?\|(\d+)(?:\|(\d+))?", row
            ):
                listed[unit] += int(total or each)
    assert listed == Counter(block.unit for storey in design.storeys for wall in storey.walls for block in wall.blocks)


def test_every_block_is_an_insert_named_after_its_unit(one_storey, one_storey_folder):
    inserted = Counter(
        (insert.dxf.name.split("_")[0], insert.dxf.name.split("_")[-1])
        for sheet in map(ezdxf.readfile, one_storey_folder.glob("sheets/*.dxf"))
        for insert in sheet.modelspace().query("INSERT[name!='BARRA_VERTICAL']")
    )
    blocks = [block for wall in one_storey.storeys[0].walls for block in wall.blocks]
    wanted = Counter((block.unit, "VISTA") for block in blocks)
    assert inserted == wanted + Counter((block.unit, "PLANTA") for block in blocks if block.course <= 2)


def test_like_storeys_are_drawn_once(design, sheets):
    def laid(storey):
        cells = [[fill.offset_m for fill in wall.fills if fill.kind == "cell"] for wall in storey.walls]
        return cells, [[block for block in wall.blocks if block.course == 1] for wall in storey.walls]

    groups = [[storey.storey.id for storey in like] for _, like in groupby(design.storeys, laid)]
    assert len(groups) < 4
    titles = [text for sheet in sheets.values() for text in texts(sheet) if text.startswith("1ª FIADA")]
    assert titles == [f"1ª FIADA - {', '.join(ids)}" + f" ({len(ids)}×)" * (len(ids) > 1) for ids in groups]


def test_first_course_can_be_set_out_from_the_sheet(sheets):
    # By hand: axes at x = 0, 360 and 720 with 14 cm blocks, so the origin is at (-7, -7).
    rows = "\n".join(table_rows(sheets["03-fiadas"]))
    assert "PAR1|estrutural|14|734|0|0|734|0" in rows
    assert "PAR5|estrutural|14|434|360|0|360|434" in rows
    # The partition, 10 thick on y = 280, starts at the inner face of the wall on x = 0.
    assert "PAR6|vedação|10|193|14|282|207|282" in rows
    measured = {round(d.get_measurement(), 1) for d in sheets["03-fiadas"].modelspace().query("DIMENSION")}
    assert {734, 434, 346, 14, 94, 81, 121} <= measured  # 94 is from the corner to the door


def test_a_long_plan_is_split_with_a_key_plan_and_a_long_wall_in_stretches(long_sheets):
    written = [text for sheet in long_sheets.values() for text in texts(sheet)]
    assert {"1ª FIADA - P1 - trecho 1 de 2", "1ª FIADA - P1 - trecho 2 de 2", "PLANTA-CHAVE (sem escala)"} <= set(
        written
    )
    assert "PAR1 - P1 - trecho 3 de 3" in written
    assert any("C=VAR" in text for text in written)


def test_walls_drawn_once_keep_their_own_neighbours_names(long_sheets):
    rows = "\n".join(row for sheet in long_sheets.values() for row in table_rows(sheet))
    # Each inner cross wall has a door of its own.
    assert "PAR5|P1|P1" in rows
    assert "PAR6|P1|P2" in rows
