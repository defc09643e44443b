"""Ways to read the report, the workbook and the BCF file back."""

from dataclasses import replace

from bcf.bcfxml import load
from lxml import html
from openpyxl import load_workbook

from fiada.exporters.bcf import write_bcf
from fiada.exporters.report import write_report
from fiada.exporters.workbook import write_workbook


def in_english(design):
    settings = design.settings
    return replace(design, settings=replace(settings, project=replace(settings.project, language="en")))


def report_of(design, folder):
    write_report(design, folder / "report.html")
    return html.parse(folder / "report.html").getroot()


def workbook_of(design, folder):
    write_workbook(design, folder / "quantities.xlsx")
    return load_workbook(folder / "quantities.xlsx")


def topics_of(design, folder):
    write_bcf(design, folder / "findings.bcf")
    with load(folder / "findings.bcf") as file:
        topics = list(file.topics.values())
        # They are read on first use, which must come before the file is closed.
        assert all(topic.markup and topic.viewpoints for topic in topics)
    return topics


def records(sheet):
    """The rows of a worksheet's table, each by its column heads."""
    heads, *rows = ([cell.value for cell in row] for row in sheet[sheet.auto_filter.ref])
    return [dict(zip(heads, row, strict=True)) for row in rows]


def table_rows(node):
    return [[cell.text_content() for cell in row] for row in node.findall(".//tbody/tr")]
