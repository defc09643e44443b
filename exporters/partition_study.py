"""partitions.json and partitions.html: a floor designed for each layout and material of its partitions."""

from collections.abc import Sequence
from dataclasses import asdict
from importlib import resources
from pathlib import Path

from lxml import etree

from fiada.core.partitions.study import STANDARDS, PartitionStudy, Trial
from fiada.core.text import Language, Phrase, catalogue, number, say
from fiada.exporters.report.page import NONE, table, tag
from fiada.exporters.results import write_json

COLUMNS = "layout material wall load spread equal 2019 1980 span support deflection thickness steel concrete passes"


def names(trial: Trial) -> dict[str, object]:
    """Of its layout and its material. Those that the user gave stay as typed."""
    key = f"partitions.material.{trial.material}"
    return {
        "layout": Phrase(f"partitions.kind.{trial.kind}", {"name": trial.name}),
        "material": Phrase(key) if key in catalogue() else trial.material or NONE,
    }


def write_partition_study(studies: Sequence[PartitionStudy], folder: Path, language: Language) -> None:
    floors = [
        {
            "storey": study.storey,
            "trials": [
                asdict(trial)
                | {"equal_effect_kn_m2": trial.equal_effect_kn_m2, "allowances_kn_m2": trial.allowances_kn_m2}
                for trial in study.trials
            ],
        }
        for study in studies
    ]
    write_json(folder / "partitions.json", {"floors": floors})

    title = say("partitions.title", language)
    body = tag("main", tag("h1", title))
    heads = [say(f"partitions.column.{name}", language) for name in COLUMNS.split()]
    for study in studies:
        body.append(tag("h2", say("partitions.floor", language, storey=study.storey)))
        body.append(table(heads, (_row(trial, language) for trial in study.trials), text_columns=2))
        body.append(tag("p", say("partitions.governing", language, **names(study.governing))))
    body.append(tag("p.note", say("partitions.note", language)))
    style = resources.files("fiada.exporters.report").joinpath("report.css").read_text(encoding="utf-8")
    head = tag("head", tag("meta", charset="utf-8"), tag("title", title), tag("style", style + "body{max-width:90rem}"))
    page = etree.tostring(tag("html", head, tag("body", body), lang=language), method="html", encoding="unicode")
    (folder / "partitions.html").write_text(f"<!DOCTYPE html>\n{page}\n", encoding="utf-8")


def _row(trial: Trial, language: Language) -> list[str]:
    figures = [
        (trial.wall_kn_m, 2),
        (trial.load_kn, 1),
        (trial.most("spread_kn_m2"), 2),
        (trial.equal_effect_kn_m2, 2),
        *((trial.allowances_kn_m2.get(standard), 2) for standard in STANDARDS),
        (trial.most("span_moment_knm_m"), 2),
        (trial.most("support_moment_knm_m"), 2),
        (trial.most("deflection_mm"), 1),
        (100 * trial.most("thickness_m"), 0),
        (trial.steel_kg, 0),
        (trial.concrete_m3, 2),
    ]
    return [
        *(name.text(language) if isinstance(name, Phrase) else str(name) for name in names(trial).values()),
        *(NONE if value is None else number(value, language, f".{digits}f") for value, digits in figures),
        say("partitions.passes" if trial.passes else "partitions.fails", language),
    ]
