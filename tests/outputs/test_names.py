"""Names from the user's file stay text."""

from dataclasses import replace
from zipfile import ZipFile

import pytest
from ifcopenshell.util.element import get_psets

from fiada.core.model.evidence import Finding
from fiada.core.settings.quantities import Quantities
from fiada.core.settings.sheets import Project
from support.documents import records, report_of, topics_of, workbook_of
from support.ifc_output import faults, room_design, source_model, written

NAMES = [
    "</title></style><b id='mine'>&amp; <script>1</script> ]]> {element}",
    "=SUM(A1:A2)",
    "@1º andar",
    "#N/A",
    "Sala d'Água \\X2\\00E9\\X0\\ \\ 🧱);ENDSEC;",
]
DAMAGED = "Térreo\x00\x0b\ud800\uffff"


def named(name):
    finding = Finding("wall-eccentric", "error", {"cm": 3.0, "lower": name}, element="P1-PAR1")
    design = room_design(findings=(finding,))
    project = Project(client=name, engineer=name, registration=name, revision=name)
    storey = replace(design.storeys[0], storey=replace(design.storeys[0].storey, name=name))
    settings = replace(design.settings, project=project, quantities=Quantities(currency=name))
    return replace(design, name=name, settings=settings, storeys=(storey,))


@pytest.mark.parametrize(("name", "shown"), [*zip(NAMES, NAMES, strict=True), (DAMAGED, "Térreo" + 4 * "\ufffd")])
def test_a_name_reads_back_as_it_was_typed(name, shown, tmp_path):
    design = named(name)
    page, plain = report_of(design, tmp_path), report_of(named("Térreo"), tmp_path)
    assert page.findtext(".//h1") == shown
    assert [node.tag for node in page.iter()] == [node.tag for node in plain.iter()]

    book = workbook_of(design, tmp_path)
    assert records(book["Resumo"])[0]["Nome"] == shown
    assert {cell.data_type for sheet in book for row in sheet.iter_rows() for cell in row} == {"s", "n"}

    [topic] = topics_of(design, tmp_path)
    assert shown in topic.topic.description
    for file in ("findings.bcf", "quantities.xlsx"):
        with ZipFile(tmp_path / file) as archive:
            assert not [entry for entry in archive.namelist() if shown[:4] in entry]


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4"])
def test_a_name_reads_back_from_the_model(schema, tmp_path):
    for name, shown in [*zip(NAMES, NAMES, strict=True), ("a\nb\x00\ud800", "a\nb?")]:
        model = written(named(name), source_model(schema), tmp_path)
        assert get_psets(model.by_type("IfcBuilding")[0])["Fiada_Design"]["Engineer"] == shown
        assert faults(model) == []
