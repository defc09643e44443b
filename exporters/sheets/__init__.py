"""The drawing set: `album` gathers the drawings onto pages, and `paper` holds the drafting tools and writers."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from fiada.core.model.design import Design
from fiada.exporters.sheets.album import compose
from fiada.exporters.sheets.office import Office, read_office
from fiada.exporters.sheets.paper.dxf import write_dxfs
from fiada.exporters.sheets.paper.lettering import plain
from fiada.exporters.sheets.revisions import IssuedSheet

__all__ = ["IssuedSheet", "Office", "read_office", "write_sheets"]


def write_sheets(
    design: Design, folder: Path, *, dxf: bool = True, pdf: bool = False, office: Office | None = None
) -> tuple[IssuedSheet, ...]:
    """Writes `sheets/*.dxf`, one file to a sheet, and `sheets.pdf` with the same sheets.

    With neither format asked for, it only says what the sheets would be.
    """
    office = office or read_office(design.settings.sheets)
    with _collector_paused():
        composed = compose(design, office.title_block)
        pages = [page for page, _ in composed]
        if dxf:
            (folder / "sheets").mkdir(parents=True, exist_ok=True)
            write_dxfs(pages, folder / "sheets", design.settings.project.language, office.layers)
        if pdf:
            from fiada.exporters.sheets.paper.paint import write_pdf  # matplotlib is slow to import

            folder.mkdir(parents=True, exist_ok=True)
            write_pdf(pages, folder / "sheets.pdf", plain(design.settings.project.name or design.name))
    return tuple(issued for _, issued in composed)


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Shapes hold no cycles, yet there are so many that searching them for garbage takes a sixth of the time."""
    running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if running:
            gc.enable()
