"""The command line. It imports the engine only once there is work, so that `--help` is instant."""

import signal
from typing import Annotated

import typer

from fiada import __version__
from fiada.commands.compare import compare
from fiada.commands.control import control
from fiada.commands.diff import diff
from fiada.commands.partitions import partitions
from fiada.commands.sample import sample
from fiada.process import tune_process
from fiada.terminal import NOT_PASSING, Config, Model, Only, Output, Previous, Spoken, finish, help_text, job_for

app = typer.Typer(help=help_text("fiada"), add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)
study = typer.Typer(help=help_text("study"), no_args_is_help=True)
app.add_typer(study, name="study")


def _show_version(asked: bool) -> None:
    if asked:
        typer.echo(f"fiada {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help=help_text("version"))] = False,
) -> None:
    """Holds the options that come before a command."""


@app.command(help=help_text("inspect"))
def inspect(
    model: Model, output: Output, config: Config = None, previous: Previous = None, lang: Spoken = None
) -> None:
    from fiada import pipeline, summary

    with job_for(model, output, config, lang, previous) as job:
        plan, written = pipeline.inspect(job)
    finish(job, summary.plan_summary(plan, job.settings.project.language), written)
    raise typer.Exit(NOT_PASSING if any(finding.severity == "error" for finding in plan.findings) else 0)


@app.command(help=help_text("design"))
def design(
    model: Model,
    output: Output,
    config: Config = None,
    only: Only = None,
    previous: Previous = None,
    lang: Spoken = None,
) -> None:
    from fiada import pipeline, summary
    from fiada.outputs import OUTPUTS

    with job_for(model, output, config, lang, previous) as job:
        kinds = list(OUTPUTS) if only is None else [kind.strip().lower() for kind in only.split(",")]
        result, written = pipeline.design(job, kinds)
    finish(job, summary.design_summary(result, job.settings.project.language), written)
    raise typer.Exit(0 if result.passes else NOT_PASSING)


@study.command(help=help_text("schedule"))
def schedule(model: Model, output: Output, config: Config = None, lang: Spoken = None) -> None:
    from fiada import pipeline, summary

    with job_for(model, output, config, lang) as job:
        result, written = pipeline.study_schedule(job)
    finish(job, summary.schedule_summary(result, job.settings.project.language), written)
    raise typer.Exit(0 if result.trials[0].passes else NOT_PASSING)


study.command(help=help_text("partitions"))(partitions)
for command in (diff, compare, control, sample):
    app.command(help=help_text(command.__name__))(command)


def main() -> None:
    tune_process()
    # As an exception, a request to stop unwinds like Ctrl+C and leaves the output folder as it was.
    for name in ("SIGTERM", "SIGHUP"):
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) == signal.SIG_DFL:
            signal.signal(getattr(signal, name), signal.default_int_handler)
    app(prog_name="fiada")
