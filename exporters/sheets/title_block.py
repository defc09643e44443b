"""The frame and the title block."""

from collections.abc import Mapping

from fiada.core.model.design import Design
from fiada.exporters.sheets.own_block import OwnBlock
from fiada.exporters.sheets.paper.lettering import LARGE, LINE_PITCH, NORMAL, SMALL, TITLE, shortened, width_of, wrapped
from fiada.exporters.sheets.paper.packing import Paper, Size
from fiada.exporters.sheets.paper.shapes import Box
from fiada.exporters.sheets.paper.tables import COLUMN_MM
from fiada.exporters.sheets.paper.view import View
from fiada.exporters.sheets.words import Words

PADDING_MM = 2.5
WIDTH_MM, HEIGHT_MM = COLUMN_MM + 2 * PADDING_MM, 62.0
VERDICT_MM = 8.0  # the strip along the top, which an office's own block gets too
NEEDED = "title", "scale", "revision", "number"  # written in that strip if an office's block has no place for them


def block_size(own: OwnBlock | None) -> Size:
    if own is None:
        return WIDTH_MM, HEIGHT_MM
    return max(WIDTH_MM, own.size[0]), own.size[1] + VERDICT_MM * (1 + bool(set(NEEDED) - own.fields))


def title_block(design: Design, words: Words, paper: Paper, own: OwnBlock | None, **of_sheet: str) -> View:
    """In the coordinates of the paper. `of_sheet` has its title, content, scale, revision and number."""
    project, frame, view = design.settings.project, paper.frame, View()
    values = {
        "project": project.name or design.name,
        "client": project.client,
        "engineer": project.engineer,
        "registration": project.registration,
        "paper": paper.name,
        **of_sheet,
    }
    view.rectangle("table", Box(0, 0, paper.width, paper.height))
    view.rectangle("frame", frame)
    width, height = block_size(own)
    box = Box(frame.right - width, frame.bottom, frame.right, frame.bottom + height)
    if own is None:
        view.rectangle("frame", box)
        _fields(view, box, values, words)
    else:
        strip = box._replace(bottom=box.bottom + own.size[1])
        view.rectangle("frame", strip)
        view.add(*(shape.moved((frame.right - own.size[0], frame.bottom)) for shape in own.filled(values)))
        missing = [f"{words(f'field.{key}')}: {values[key]}" for key in NEEDED if key not in own.fields]
        for index, line in enumerate(wrapped("   ".join(missing), NORMAL, width - 2 * PADDING_MM)[:2]):
            view.text(line, (box.left + PADDING_MM, strip.bottom + 6 - index * NORMAL * LINE_PITCH), layer="title")
    verdict, size, layer = ("must_sign", NORMAL, "title") if design.passes else ("does_not_pass", LARGE, "failed")
    view.text(words(verdict), (box.centre[0], box.top - VERDICT_MM / 2), size, layer=layer, align="center")
    return view


def _fields(view: View, block: Box, values: Mapping[str, str], words: Words) -> None:
    left, bottom = block.left, block.bottom

    def field(key: str, value: str, cell: Box, height: float = LARGE) -> None:
        box = Box(left + cell.left, bottom + cell.bottom, left + cell.right, bottom + cell.top)
        view.rectangle("table", box)
        view.text(words(f"field.{key}"), (box.left + 1.5, box.top - 2), SMALL, layer="table")
        room = box.width - 2 * PADDING_MM
        height = next((size for size in (height, LARGE) if width_of(value, size) <= room), NORMAL)
        view.text(shortened(value, height, room), (box.left + PADDING_MM, box.top - 6.8), height, layer="title")

    field("project", values["project"], Box(0, 43, 110, 54), TITLE)
    field("client", values["client"], Box(110, 43, WIDTH_MM, 54))
    field("sheet", values["title"], Box(0, 26, WIDTH_MM, 43), TITLE)
    view.text(shortened(values["content"], NORMAL, COLUMN_MM), (left + PADDING_MM, bottom + 30))
    field("engineer", values["engineer"], Box(0, 13, 75, 26))
    field("registration", values["registration"], Box(75, 13, 115, 26))
    field("signature", "", Box(115, 13, WIDTH_MM, 26))
    field("scale", values["scale"], Box(0, 0, 30, 13))
    field("units", words("units"), Box(30, 0, 90, 13), NORMAL)
    field("paper", values["paper"], Box(90, 0, 115, 13))
    field("revision", values["revision"], Box(115, 0, 140, 13))
    field("number", values["number"], Box(140, 0, WIDTH_MM, 13), TITLE)
