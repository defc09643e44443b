"""The command line. It imports the engine only once there is work, so that `--help` is instant."""

import signal
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from rich.console import Console
from rich.text import Text

from fiada import __version__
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


def _help(key: str) -> str:
    # Help is built before the options are parsed.
    return say(f"help.{key}", "en" if {"en", "--lang=en"} & set(sys.argv) else "pt")


Model = Annotated[Path, typer.Argument(metavar="MODEL", help=_help("model"), show_default=False)]
Output = Annotated[Path, typer.Option("--output", "-o", metavar="DIR", help=_help("output"), show_default=False)]
Config = Annotated[Path | None, typer.Option("--config", "-c", metavar="project.toml", help=_help("config"))]
Spoken = Annotated[Lang | None, typer.Option("--lang", case_sensitive=False, help=_help("lang"))]
Only = Annotated[str | None, typer.Option(metavar="json,dxf,pdf,ifc", help=_help("only"))]

app = typer.Typer(help=_help("fiada"), add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)
study = typer.Typer(help=_help("study"), no_args_is_help=True)
app.add_typer(study, name="study")


def _show_version(asked: bool) -> None:
    if asked:
        typer.echo(f"fiada {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help=_help("version"))] = False,
) -> None:
    """Holds the options that come before a command."""


@app.command(help=_help("inspect"))
def inspect(model: Model, output: Output, config: Config = None, lang: Spoken = None) -> None:
    from fiada import pipeline, summary

    with _job(model, output, config, lang) as job:
        plan, written = pipeline.inspect(job)
    _finish(job, summary.plan_summary(plan, job.settings.project.language), written)
    raise typer.Exit(NOT_PASSING if any(finding.severity == "error" for finding in plan.findings) else 0)


@app.command(help=_help("design"))
def design(model: Model, output: Output, config: Config = None, only: Only = None, lang: Spoken = None) -> None:
    from fiada import pipeline, summary

    with _job(model, output, config, lang) as job:
        kinds = list(pipeline.OUTPUTS) if only is None else [kind.strip().lower() for kind in only.split(",")]
        if unknown := [kind for kind in kinds if kind not in pipeline.OUTPUTS]:
            raise InputError("unknown-output", given=unknown[0], known=list(pipeline.OUTPUTS))
        result, written = pipeline.design(job, kinds)
    _finish(job, summary.design_summary(result, job.settings.project.language), written)
    raise typer.Exit(0 if result.passes else NOT_PASSING)


@study.command(help=_help("schedule"))
def schedule(model: Model, output: Output, config: Config = None, lang: Spoken = None) -> None:
    from fiada import pipeline, summary

    with _job(model, output, config, lang) as job:
        result, written = pipeline.study_schedule(job)
    _finish(job, summary.schedule_summary(result, job.settings.project.language), written)
    raise typer.Exit(0 if result.trials[0].passes else NOT_PASSING)


@contextmanager
def _job(model: Path, output: Path, config: Path | None, lang: Lang | None) -> Iterator["Job"]:
    """Sets a job up, and turns any refusal along the way into its message and exit code."""
    from fiada.importers.project import read_settings
    from fiada.pipeline import Job

    language: Language = "en" if lang == Lang.en else "pt"

    def progress(step: Phrase) -> None:
        _print(f"· {step.text(language)}", "dim", stderr=True)

    try:
        settings = read_settings(config)
        language = language if lang else settings.project.language
        settings = replace(settings, project=replace(settings.project, language=language))
        yield Job(model=model, settings=settings, output=output, project=config, progress=progress)
    except InputError as error:
        _print(error.text(language), STYLES["error"], stderr=True)
        raise typer.Exit(REFUSED) from None


def _finish(job: "Job", lines: Iterable["Line"], written: "Written") -> None:
    language = job.settings.project.language
    _print("")
    for tone, line in lines:
        _print(line, STYLES[tone])
    for note in written.notes:
        _print(note.text(language), STYLES["warning"])
    _print(say("summary.files", language, folder=str(job.output.resolve()), names=written.names))


def _print(line: str, style: str = "", *, stderr: bool = False) -> None:
    """Names from the user's file are neither markup nor terminal codes, and any code page can show the line."""
    console = Console(stderr=stderr, soft_wrap=True)
    line = "".join(letter if letter.isprintable() else " " for letter in line)
    console.print(Text(line.encode(console.encoding, "replace").decode(console.encoding), style))


def main() -> None:
    # As an exception, a request to stop unwinds like Ctrl+C and leaves the output folder as it was.
    for name in ("SIGTERM", "SIGHUP"):
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) == signal.SIG_DFL:
            signal.signal(getattr(signal, name), signal.default_int_handler)
    app(prog_name="fiada")
