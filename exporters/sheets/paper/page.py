"""A finished sheet, ready for any writer."""

from dataclasses import dataclass

from fiada.exporters.sheets.paper.packing import Paper
from fiada.exporters.sheets.paper.shapes import Shape


@dataclass(frozen=True)
class Page:
    name: str  # safe as a file name and as a layout name
    paper: Paper
    scale: int
    shapes: tuple[Shape, ...]  # from the lower left corner of the paper
