"""The frame and the title block."""

from fiada.core.model.design import Design
from fiada.exporters.sheets.paper.lettering import LARGE, NORMAL, SMALL, TITLE, shortened, width_of
from fiada.exporters.sheets.paper.packing import Paper
from fiada.exporters.sheets.paper.shapes import Box
from fiada.exporters.sheets.paper.tables import COLUMN_MM
from fiada.exporters.sheets.paper.view import View
from fiada.exporters.sheets.words import Words

PADDING_MM = 2.5
WIDTH_MM, HEIGHT_MM = COLUMN_MM + 2 * PADDING_MM, 62.0


def title_block(
    design: Design, words: Words, paper: Paper, *, title: str, subjects: str, scale: str, number: str
) -> View:
    """In the coordinates of the paper."""
    project, frame, view = design.settings.project, paper.frame, View()
    view.rectangle("table", Box(0, 0, paper.width, paper.height))
    view.rectangle("frame", frame)
    left, bottom = frame.right - WIDTH_MM, frame.bottom
    view.rectangle("frame", Box(left, bottom, frame.right, bottom + HEIGHT_MM))

    def field(key: str, value: str, cell: Box, height: float = LARGE) -> None:
        box = Box(left + cell.left, bottom + cell.bottom, left + cell.right, bottom + cell.top)
        view.rectangle("table", box)
        view.text(words(f"field.{key}"), (box.left + 1.5, box.top - 2), SMALL, layer="table")
        room = box.width - 2 * PADDING_MM
        height = next((size for size in (height, LARGE) if width_of(value, size) <= room), NORMAL)
        view.text(shortened(value, height, room), (box.left + PADDING_MM, box.top - 6.8), height, layer="title")

    field("project", project.name or design.name, Box(0, 43, 110, 54), TITLE)
    field("client", project.client, Box(110, 43, WIDTH_MM, 54))
    field("sheet", title, Box(0, 26, WIDTH_MM, 43), TITLE)
    view.text(shortened(subjects, NORMAL, COLUMN_MM), (left + PADDING_MM, bottom + 30))
    field("engineer", project.engineer, Box(0, 13, 75, 26))
    field("registration", project.registration, Box(75, 13, 115, 26))
    field("signature", "", Box(115, 13, WIDTH_MM, 26))
    field("scale", scale, Box(0, 0, 30, 13))
    field("units", words("units"), Box(30, 0, 90, 13), NORMAL)
    field("paper", paper.name, Box(90, 0, 115, 13))
    field("revision", project.revision, Box(115, 0, 140, 13))
    field("number", number, Box(140, 0, WIDTH_MM, 13), TITLE)
    verdict, height, layer = ("must_sign", NORMAL, "title") if design.passes else ("does_not_pass", LARGE, "failed")
    view.text(words(verdict), (left + WIDTH_MM / 2, bottom + 58), height, layer=layer, align="center")
    return view
