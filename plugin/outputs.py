"""Writes a design's files. Each format's library is slow to import, so it is imported only when it is asked for."""

from collections.abc import Callable, Collection
from dataclasses import asdict
from pathlib import Path

from fiada.core.errors import InputError
from fiada.core.model.design import Design
from fiada.core.text import Phrase
from fiada.exporters.results import write_json, write_results
from fiada.importers.stored import RESULTS, SHEETS

OUTPUTS = {
    "json": RESULTS,
    "dxf": "sheets",
    "pdf": "sheets.pdf",
    "ifc": "model.ifc",
    "report": "report.html",
    "xlsx": "quantities.xlsx",
    "bcf": "findings.bcf",
}

Progress = Callable[[Phrase], None]


def output_names(kinds: Collection[str]) -> tuple[str, ...]:
    if unknown := [kind for kind in kinds if kind not in OUTPUTS]:
        raise InputError("unknown-output", given=unknown[0], known=list(OUTPUTS))
    return tuple(name for kind, name in OUTPUTS.items() if kind in kinds)


def write_outputs(design: Design, ifc: Path | None, kinds: Collection[str], folder: Path, progress: Progress) -> None:
    """`ifc` is the architect's model, if it is one."""
    if "json" in kinds:
        write_results(design, folder / OUTPUTS["json"])
    if "dxf" in kinds or "pdf" in kinds:
        from fiada.exporters.sheets import write_sheets

        progress(Phrase("progress.sheets"))
        sheets = write_sheets(design, folder, dxf="dxf" in kinds, pdf="pdf" in kinds)
        write_json(folder / SHEETS, {"sheets": list(map(asdict, sheets))})
    if "ifc" in kinds:
        from fiada.exporters.ifc import write_ifc
        from fiada.importers.ifc import open_ifc

        progress(Phrase("progress.ifc"))
        write_ifc(design, open_ifc(ifc) if ifc else None, folder / OUTPUTS["ifc"])
    if "report" in kinds:
        from fiada.exporters.report import write_report

        progress(Phrase("progress.report"))
        write_report(design, folder / OUTPUTS["report"])
    if "xlsx" in kinds:
        from fiada.exporters.workbook import write_workbook

        write_workbook(design, folder / OUTPUTS["xlsx"])
    if "bcf" in kinds:
        from fiada.exporters.bcf import write_bcf

        write_bcf(design, folder / OUTPUTS["bcf"])
