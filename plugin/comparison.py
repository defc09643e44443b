"""Designs one plan under several options, and measures each."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, is_dataclass, replace
from itertools import product
from typing import Literal, get_args, get_origin

from fiada import pipeline
from fiada.core.errors import InputError
from fiada.core.model.design import Design
from fiada.core.quantities import MATERIALS, take_off
from fiada.core.settings import Settings
from fiada.core.settings.declare import declared
from fiada.core.text import Phrase
from fiada.exporters.results import write_json

COMPARISON = "compare.json"
USUAL = ("modulation.family", "modulation.mode", "slabs.type")
NOT_OF_THE_DESIGN = ("project", "dxf", "sheets", "ifc", "concrete")  # a class of exposure is no option
MOST_OPTIONS = 24


@dataclass(frozen=True, kw_only=True)
class Option:
    settings: Mapping[str, str]
    passes: bool = False
    refusal: str | None = None  # why it could not be designed; it then has no figures
    quantities: Mapping[str, float] = field(default_factory=dict)  # by material, without waste
    cost: float | None = None
    unpriced: Sequence[str] = ()
    cut_blocks: int | None = None
    moves: int | None = None
    failed_checks: int | None = None
    errors: int | None = None


def compare_options(job: pipeline.Job, vary: Sequence[str]) -> tuple[list[Option], pipeline.Written]:
    folder, trials = job.folder(), _combinations(vary) if vary else _one_at_a_time(job.settings)
    building, _ = pipeline.read(job)
    options = []
    for index, values in enumerate(trials, start=1):
        job.progress(Phrase("progress.option", {"number": index, "count": len(trials)}))
        trial = replace(job, settings=_with(job.settings, values), progress=lambda _: None)
        try:
            options.append(_measured(values, pipeline.designed(trial, pipeline.read(trial, building)[1])))
        except InputError as error:  # such as pieces pinned in another family
            options.append(Option(settings=values, refusal=error.cause.text(job.settings.project.language)))
    with folder.writing(job.fingerprint(), lambda _: False) as new:
        write_json(new / COMPARISON, {"options": list(map(asdict, options))})
    return options, pipeline.Written((COMPARISON,), tuple(folder.notes))


def _choices() -> dict[str, tuple[str, ...]]:
    return {
        f"{table.name}.{setting.name}": get_args(setting.kind)
        for table in declared(Settings)
        if is_dataclass(table.kind) and table.name not in NOT_OF_THE_DESIGN
        for setting in declared(table.kind)
        if get_origin(setting.kind) is Literal and isinstance(get_args(setting.kind)[0], str)
    }


def _one_at_a_time(settings: Settings) -> list[dict[str, str]]:
    own = {name: getattr(getattr(settings, name.split(".")[0]), name.split(".")[1]) for name in USUAL}
    return [own, *(own | {name: value} for name in USUAL for value in _choices()[name] if value != own[name])]


def _combinations(vary: Sequence[str]) -> list[dict[str, str]]:
    choices, wanted = _choices(), dict[str, list[str]]()
    for text in vary:
        name, _, listed = (part.strip().casefold() for part in text.partition("="))
        if name not in choices:
            raise InputError("vary-unknown", given=name, known=list(choices))
        known = {choice.casefold(): choice for choice in choices[name]}
        for value in (part.strip() for part in listed.split(",")) if listed else known:
            if value not in known:
                raise InputError("vary-choice", name=name, given=value, known=choices[name])
            if known[value] not in wanted.setdefault(name, []):
                wanted[name].append(known[value])
    trials = [dict(zip(wanted, values, strict=True)) for values in product(*wanted.values())]
    if len(trials) > MOST_OPTIONS:
        raise InputError("vary-too-many", count=len(trials), limit=MOST_OPTIONS)
    return trials


def _with(settings: Settings, values: Mapping[str, str]) -> Settings:
    for name, value in values.items():
        table, setting = name.split(".")
        settings = replace(settings, **{table: replace(getattr(settings, table), **{setting: value})})
    return settings


def _measured(values: Mapping[str, str], design: Design) -> Option:
    bill = take_off(design)
    return Option(
        settings=values,
        passes=design.passes,
        quantities={material: bill.net(material) for material in MATERIALS},
        cost=bill.cost,
        unpriced=bill.unpriced,
        cut_blocks=sum(block.cut for storey in design.storeys for wall in storey.walls for block in wall.blocks),
        moves=len(design.moves),
        failed_checks=sum(not check.passes for check in design.checks),
        errors=sum(finding.severity == "error" for finding in design.findings),
    )
