"""The files of one run, read back and set against each other."""

import hashlib
import re
from collections import Counter, defaultdict

import ezdxf
import ifcopenshell
import pytest
from ifcopenshell.util.element import get_psets
from lxml import html
from openpyxl import load_workbook

from fiada.exporters.bcf import write_bcf
from fiada.exporters.ifc import write_ifc
from fiada.exporters.report import write_report
from fiada.exporters.workbook import write_workbook
from fiada.importers.ifc import open_ifc
from support.documents import records, table_rows
from support.shared import SAMPLES, audit_misses

LABEL = re.compile(r"(\d+) (N\d+) Ø[\d.]+(?: c/[\d.]+)? C=(?:\d+|VAR)")


@pytest.fixture(scope="module")
def book(folder):
    return load_workbook(folder / "quantities.xlsx")


@pytest.fixture(scope="module")
def model(folder):
    return ifcopenshell.open(folder / "model.ifc")


@pytest.fixture(scope="module")
def sheets(folder):
    return [ezdxf.readfile(file).modelspace() for file in sorted(folder.glob("sheets/*.dxf"))]


@pytest.fixture(scope="module")
def table_lines(sheets):
    lines = defaultdict(list)
    for number, sheet in enumerate(sheets):
        for text in sheet.query("TEXT[layer=='FOLHA-TABELA']"):
            lines[number, round(text.dxf.insert.y, 2)].append((text.dxf.insert.x, text.dxf.text))
    return "\n".join("|".join(cell for _, cell in sorted(cells)) for cells in lines.values())


def tally(pairs):
    counts = Counter()
    for key, count in pairs:
        counts[key] += count
    return counts


def report_totals(folder):
    table = html.parse(folder / "report.html").find(".//section[@id='quantities']//table")
    figures = (float(cell.replace(",", ".")) for cell in table_rows(table)[-1][1:])
    return dict(zip((head.text for head in table.findall(".//th")[1:]), figures, strict=True))


def test_every_file_has_the_same_bars_of_each_mark(results, book, model, sheets, table_lines):
    wanted = tally((bar["mark"], bar["count"]) for bar in results["bars"])
    assert len(wanted) > 30
    assert tally((row["Posição"], row["Quantidade"]) for row in records(book["Corte e dobra"])) == wanted
    rows = model.by_type("IfcReinforcingBar")
    assert tally((row.Tag, len(row.Representation.Representations[0].Items)) for row in rows) == wanted
    listed = re.findall(r"CA-[56]0\|(N\d+)\|[\d.]+\|(?:(\d+)x)?(\d+)\|", table_lines)
    assert tally((mark, int(times or 1) * int(count)) for mark, times, count in listed) == wanted
    # A drawing that is built several times labels its bars once, and its table says how many times.
    once = tally((mark, int(count)) for mark, _, count in listed)
    labels = (LABEL.search(text.dxf.text) for sheet in sheets for text in sheet.query("TEXT"))
    labelled = tally((found[2], int(found[1])) for found in labels if found)
    in_joists = {bar["mark"] for bar in results["bars"] if bar["role"] == "joist"}  # the joist list has those
    assert all(labelled[mark] == once[mark] for mark in wanted.keys() - in_joists)


def test_every_file_has_the_same_mass_of_steel(results, book, model, folder):
    wanted = pytest.approx(sum(bar["mass_kg"] for bar in results["bars"]), abs=0.01)
    assert sum(row["Massa (kg)"] for row in records(book["Corte e dobra"])) == wanted
    assert sum(row["Aço (kg)"] for row in records(book["Resumo"])) == wanted
    for name in ("Pedido", "Por pavimento"):
        assert sum(row["Quantidade líquida"] for row in records(book[name]) if row["Material"] == "Aço") == wanted
    rows = model.by_type("IfcReinforcingBar")
    assert sum(get_psets(row)["Qto_ReinforcingElementBaseQuantities"]["Weight"] for row in rows) == wanted
    assert get_psets(model.by_type("IfcBuilding")[0])["Fiada_Design"]["SteelMass"] == wanted
    assert report_totals(folder)["Aço (kg)"] == wanted


def test_every_file_has_the_same_blocks(results, book, model, table_lines, folder):
    wanted = Counter(b["unit"] for storey in results["storeys"] for wall in storey["walls"] for b in wall["blocks"])
    assert wanted.total() > 1000
    ordered = [row for row in records(book["Pedido"]) if row["Material"] == "Blocos"]
    assert tally((row["Código"].split("/")[0], row["Quantidade líquida"]) for row in ordered) == wanted
    assert sum(row["Total"] for row in records(book["Blocos por parede"])) == wanted.total()
    parts = [part for part in model.by_type("IfcBuildingElementPart") if part.ObjectType == "Fiada_Block"]
    assert Counter(part.Name.split("/")[0] for part in parts) == wanted
    listed = re.findall(r"(\w+)(?: cortado)?\|\d+×\d+×[\d,]+(?: \+[\d,]+)?\|(\d+)(?:\|(\d+)(?![\d,.×]))?", table_lines)
    assert tally((unit, int(total or each)) for unit, each, total in listed) == wanted
    assert report_totals(folder)["Blocos (un)"] == wanted.total()


def test_the_joists_of_the_workbook_are_those_of_the_model(book, model):
    joists = [beam for beam in model.by_type("IfcBeam") if beam.ObjectType == "Fiada_Joist"]
    rows = records(book["Vigotas"])
    assert joists
    assert tally((row["Posição"], row["Quantidade"]) for row in rows) == Counter(joist.Tag for joist in joists)
    metres = pytest.approx(sum(get_psets(joist)["Qto_BeamBaseQuantities"]["Length"] for joist in joists))
    assert sum(row["Comprimento total (m)"] for row in rows) == metres
    assert records(book["Resumo"])[0]["Vigotas (m)"] == metres


def test_no_number_in_the_workbook_is_text(book):
    texts = [cell.value for sheet in book for row in sheet.iter_rows() for cell in row if cell.data_type != "n"]
    assert not [text for text in texts if re.fullmatch(r"[\d\s.,%-]*", text)]
    steel = next(row for row in records(book["Pedido"]) if row["Material"] == "Aço")
    assert steel["Custo (R$)"] == pytest.approx(steel["Quantidade líquida"] * 1.05 * 8.5)


@pytest.mark.parametrize(
    ("name", "write"),
    [
        ("report.html", write_report),
        ("quantities.xlsx", write_workbook),
        ("findings.bcf", write_bcf),
        ("model.ifc", lambda design, path: write_ifc(design, open_ifc(SAMPLES / "house.ifc"), path)),
    ],
)
def test_the_same_input_gives_the_same_file(name, write, design, folder, tmp_path):
    write(design, tmp_path / name)
    first, second = (hashlib.sha256((place / name).read_bytes()).hexdigest() for place in (folder, tmp_path))
    assert first == second


def test_the_outside_audit_accepts_the_model(folder):
    assert audit_misses(SAMPLES / "house.ifc", folder, "ifc") == []
