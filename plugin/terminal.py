"""What every command shares: its options, its refusals and its last lines."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from rich.console import Console
from rich.text import Text

from fiada.core.errors import InputError
from fiada.core.text import Language, Phrase, say

if TYPE_CHECKING:
    from fiada.pipeline import Job, Written
    from fiada.summary import Line

REFUSED = 2
NOT_PASSING = 3
STYLES = {"plain": "", "good": "bold green", "warning": "yellow", "error": "bold red"}


class Lang(StrEnum):
    pt = "pt"
    en = "en"


def help_text(key: str) -> str:
    # Help is built before the options are parsed.
    return say(f"help.{key}", "en" if {"en", "--lang=en"} & set(sys.argv) else "pt")


Model = Annotated[Path, typer.Argument(metavar="MODEL", help=help_text("model"), show_default=False)]
Output = Annotated[Path, typer.Option("--output", "-o", metavar="DIR", help=help_text("output"), show_default=False)]
Config = Annotated[Path | None, typer.Option("--config", "-c", metavar="project.toml", help=help_text("config"))]
Spoken = Annotated[Lang | None, typer.Option("--lang", case_sensitive=False, help=help_text("lang"))]
Only = Annotated[str | None, typer.Option(metavar="json,dxf,pdf,ifc,report,xlsx,bcf", help=help_text("only"))]
Previous = Annotated[Path | None, typer.Option(metavar="OLD", help=help_text("previous"))]


@contextmanager
def job_for(
    model: Path, output: Path, config: Path | None, lang: Lang | None, previous: Path | None = None
) -> Iterator["Job"]:
    """Sets a job up, and turns any refusal along the way into its message and exit code."""
    from fiada.importers.project import read_settings
    from fiada.pipeline import Job

    language: Language = "en" if lang == Lang.en else "pt"

    def progress(step: Phrase) -> None:
        show(f"· {step.text(language)}", "dim", stderr=True)

    with refusing(lambda: language):
        settings = read_settings(config)
        language = language if lang else settings.project.language
        settings = replace(settings, project=replace(settings.project, language=language))
        yield Job(model=model, settings=settings, output=output, project=config, previous=previous, progress=progress)


@contextmanager
def refusing(language: Callable[[], Language]) -> Iterator[None]:
    """The language is asked for late, since a project file may set it."""
    try:
        yield
    except InputError as error:
        show(error.text(language()), STYLES["error"], stderr=True)
        raise typer.Exit(REFUSED) from None


def finish(job: "Job", lines: Iterable["Line"], written: "Written") -> None:
    language = job.settings.project.language
    show("")
    for tone, line in lines:
        show(line, STYLES[tone])
    for note in written.notes:
        show(note.text(language), STYLES["warning"])
    show(say("summary.files", language, folder=str(job.output.resolve()), names=written.names))


def show_table(rows: Sequence[Sequence[str]]) -> None:
    """Titles on the left, figures to the right."""
    first, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
    show("")
    for title, *cells in rows:
        show("  ".join([title.ljust(first), *map(str.rjust, cells, widths)]))


def show(line: str, style: str = "", *, stderr: bool = False) -> None:
    """Names from the user's file are neither markup nor terminal codes, and any code page can show the line."""
    console = Console(stderr=stderr, soft_wrap=True)
    line = "".join(letter if letter.isprintable() else " " for letter in line)
    console.print(Text(line.encode(console.encoding, "replace").decode(console.encoding), style))
