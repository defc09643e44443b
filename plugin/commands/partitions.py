"""`fiada study partitions`."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import typer

from fiada.core.errors import InputError
from fiada.core.text import Language, Phrase, say
from fiada.terminal import NOT_PASSING, Config, Model, Output, Spoken, finish, job_for

if TYPE_CHECKING:
    from fiada.core.partitions.study import PartitionStudy
    from fiada.summary import Line


def partitions(model: Model, output: Output, config: Config = None, lang: Spoken = None) -> None:
    from fiada import pipeline
    from fiada.core.partitions.study import study_partitions
    from fiada.exporters.partition_study import write_partition_study

    with job_for(model, output, config, lang) as job:
        folder, table, language = job.folder(), job.settings.partitions, job.settings.project.language
        # The study tries for itself what the other modes would add.
        table = table if table.mode == "spread" else replace(table, mode="placed")
        design = pipeline.designed(replace(job, settings=replace(job.settings, partitions=table)))
        with pipeline.blaming(job):
            studies = study_partitions(design, lambda name: job.progress(Phrase("progress.storey", {"name": name})))
            if not studies:
                raise InputError("no-partitions-to-study")
        with folder.writing(job.fingerprint(), lambda _: False) as new:
            write_partition_study(studies, new, language)
            written = tuple(sorted(file.name for file in new.iterdir()))
    finish(job, _summary(studies, language), pipeline.Written(written, tuple(folder.notes)))
    raise typer.Exit(0 if all(trial.passes for study in studies for trial in study.pairs) else NOT_PASSING)


def _summary(studies: Sequence["PartitionStudy"], language: Language) -> Iterator["Line"]:
    from fiada.exporters.partition_study import names

    for study in studies:
        yield "plain", say("partitions.floor", language, storey=study.storey)
        for trial in study.trials:
            values = {
                "equal": trial.equal_effect_kn_m2,
                "cm": 100 * trial.most("thickness_m"),
                "kg": trial.steel_kg,
                "m3": trial.concrete_m3,
                "verdict": Phrase("partitions.passes" if trial.passes else "partitions.fails"),
            }
            yield "plain" if trial.passes else "error", say("partitions.trial", language, **names(trial), **values)
        yield "plain", say("partitions.governing", language, **names(study.governing))
