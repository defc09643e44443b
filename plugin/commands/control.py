"""`fiada control`: judges the site's test results against a design."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from fiada.core.errors import InputError
from fiada.core.text import Language, Phrase, say
from fiada.terminal import NOT_PASSING, REFUSED, STYLES, Lang, Spoken, help_text, show

if TYPE_CHECKING:
    from fiada.core.model.control import Sampling, Verdict

DESIGN_FILE = "results.json"
CONTROL_FILE = "control.json"

Results = Annotated[Path, typer.Argument(metavar="RESULTS.csv", help=help_text("control-results"), show_default=False)]
Designed = Annotated[Path | None, typer.Option("--design", "-d", metavar=DESIGN_FILE, help=help_text("control-design"))]
Record = Annotated[Path | None, typer.Option("--output", "-o", metavar="DIR", help=help_text("control-output"))]


def control(results: Results, design: Designed = None, output: Record = None, lang: Spoken = None) -> None:
    from fiada.core.control.acceptance import judge_lot, untested
    from fiada.importers.control import read_lots, read_specification

    language: Language = "en" if lang == Lang.en else "pt"
    try:
        design = _design_file(results, design, output)
        specification = read_specification(design)
        lots, notes = read_lots(results, specification)
        verdicts = [judge_lot(lot, specification.standard) for lot in lots]
        missing = list(untested(specification, lots))
        if output:
            notes += _write(verdicts, missing, output, [results, design])
    except InputError as error:
        error.file = error.file or results
        show(error.text(language), STYLES["error"], stderr=True)
        raise typer.Exit(REFUSED) from None
    show(say("control.against", language, file=str(design)))
    for tone, phrase in (*(("warning", note) for note in notes), *_lines(verdicts, missing)):
        show(phrase.text(language), STYLES[tone])
    if output:
        show(say("summary.files", language, folder=str(output.resolve()), names=[CONTROL_FILE]))
    raise typer.Exit(0 if all(verdict.accepted for verdict in verdicts) else NOT_PASSING)


def _design_file(results: Path, design: Path | None, output: Path | None) -> Path:
    for folder in [design] if design else filter(None, (results.parent, output, Path())):
        with suppress(OSError):
            if (folder / DESIGN_FILE).is_file():
                return folder / DESIGN_FILE
    if design:
        return design
    raise InputError("design-not-found")


def _write(
    verdicts: Sequence["Verdict"], missing: Sequence[tuple["Sampling", int]], output: Path, inputs: Sequence[Path]
) -> tuple[Phrase, ...]:
    from fiada.exporters.fields.control import verdict_json
    from fiada.exporters.results import check_json, write_json
    from fiada.folder import Folder, digest

    content = {
        "passes": all(verdict.accepted for verdict in verdicts),
        "lots": [verdict_json(one) | {"checks": list(map(check_json, one.checks))} for one in verdicts],
        "untested": [{"storey": one.storey, "material": one.material, "lots": count} for one, count in missing],
    }
    folder = Folder(output, inputs)
    with folder.writing(digest(inputs[-1]), lambda _: False) as new:
        write_json(new / CONTROL_FILE, content)
    # The design's own files may share the folder, and are no older for it.
    return tuple(note for note in folder.notes if note.key != "note.older-files")


def _lines(verdicts: Sequence["Verdict"], missing: Sequence[tuple["Sampling", int]]) -> Iterator[tuple[str, Phrase]]:
    from fiada.core.control.acceptance import lot_title

    for verdict in verdicts:
        lot, failed = verdict.lot, [check for check in verdict.checks if not check.passes]
        values = {
            "lot": lot_title(lot),
            "count": len(lot.results_mpa),
            "mean": verdict.mean_mpa,
            "strength": verdict.strength_mpa,
            "specified": lot.sampling.specified_mpa,
        }
        yield ("error", Phrase("control.rejected", values)) if failed else ("plain", Phrase("control.accepted", values))
        for check in failed:
            reason = {"check": Phrase(f"check.{check.name}"), "mend": Phrase(f"mend.{check.name}"), "unit": check.unit}
            yield "error", Phrase("control.reason", reason | {"demand": check.demand, "capacity": check.capacity})
    if missing:
        storeys = list(dict.fromkeys(sampling.storey for sampling, _ in missing))
        yield "warning", Phrase("control.untested", {"count": sum(count for _, count in missing), "storeys": storeys})
    if rejected := sum(not verdict.accepted for verdict in verdicts):
        yield "error", Phrase("control.fails", {"rejected": rejected, "count": len(verdicts)})
    else:
        yield "good", Phrase("control.passes", {"count": len(verdicts)})
