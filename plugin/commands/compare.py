"""`fiada compare`: one plan under several options."""

from typing import TYPE_CHECKING, Annotated

import typer

from fiada.core.text import Language, Phrase, number, say
from fiada.terminal import NOT_PASSING, Config, Model, Output, Spoken, finish, help_text, job_for, show_table

if TYPE_CHECKING:
    from fiada.comparison import Option

Vary = Annotated[list[str] | None, typer.Option(metavar="slabs.type=solid,lattice", help=help_text("vary"))]


def compare(model: Model, output: Output, config: Config = None, vary: Vary = None, lang: Spoken = None) -> None:
    from fiada.comparison import compare_options

    with job_for(model, output, config, lang) as job:
        options, written = compare_options(job, vary or ())
    language = job.settings.project.language
    show_table(_rows(options, language))
    finish(job, (("plain", f"{n}: {_title(one, language)}") for n, one in enumerate(options, start=1)), written)
    raise typer.Exit(0 if any(option.passes for option in options) else NOT_PASSING)


def _title(option: "Option", language: Language) -> str:
    title = ", ".join(f"{name} = {value}" for name, value in option.settings.items())
    if option.refusal:
        return f"{title}. {option.refusal}"
    if option.cost is not None and option.unpriced:
        left = [Phrase(f"material.{material}") for material in option.unpriced]
        return f"{title}. {say('compare.unpriced', language, materials=left)}"
    return title


def _rows(options: list["Option"], language: Language) -> list[list[str]]:
    from fiada.core.quantities import UNITS

    def row(title: str, values: list[float | None], spec: str = ".0f") -> list[str]:
        return [title, *("-" if value is None else number(value, language, spec) for value in values)]

    rows = [["", *map(str, range(1, len(options) + 1))]]
    for material, unit in UNITS.items():
        if any(amounts := [option.quantities.get(material) for option in options]):
            title = f"{say(f'material.{material}', language)} ({unit})"
            rows.append(row(title, amounts, ".2f" if unit == "m³" else ".0f"))
    for name in ("cut_blocks", "moves", "failed_checks", "errors"):
        rows.append(row(say(f"compare.{name}", language), [getattr(option, name) for option in options]))
    rows.append(row(say("compare.cost", language), [option.cost for option in options], ".2f"))
    verdicts = (say("compare.yes" if option.passes else "compare.no", language) for option in options)
    return [*rows, [say("compare.passes", language), *verdicts]]
