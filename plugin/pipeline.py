"""The jobs, from files in to files out. It prints nothing; a caller may listen to its progress."""

import hashlib
import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from fiada import __version__
from fiada.core.engine import design_plan
from fiada.core.errors import InputError
from fiada.core.model.building import Building
from fiada.core.model.design import Design
from fiada.core.model.plan import Plan
from fiada.core.plan import find_plan
from fiada.core.revisions.orphans import without_orphans
from fiada.core.settings import Settings
from fiada.core.slabs.schedules import ScheduleStudy, study_schedules
from fiada.core.text import Phrase
from fiada.earlier import as_revision, named_roll, presumed_roll
from fiada.exporters.results import write_plan
from fiada.exporters.starter import write_starter
from fiada.folder import Folder, digest
from fiada.importers.stored import PLAN
from fiada.outputs import OUTPUTS, Progress, output_names, write_outputs

SETTING_FAULTS = ("override-", "sheet-layer-")  # refusals in reading and drawing that are the project file's
STOREY_PICTURE = re.compile(r"P\d+\.png")
DRAWING_SUFFIXES = (".dxf", ".dwg")


@dataclass(frozen=True, kw_only=True)
class Job:
    model: Path
    settings: Settings
    output: Path
    project: Path | None = None  # the file that the settings came from
    previous: Path | None = None  # the folder of the issue that this one revises
    progress: Progress = lambda _: None

    def folder(self) -> Folder:
        return Folder(self.output, [self.model, *filter(None, [self.project])])

    def fingerprint(self) -> str:
        # The title block and the language change no number.
        plain = Settings()
        settings = replace(self.settings, project=plain.project, sheets=plain.sheets, ifc=plain.ifc)
        return hashlib.sha256(f"{__version__} {digest(self.model)} {settings}".encode()).hexdigest()

    @property
    def from_drawing(self) -> bool:
        return self.model.suffix.lower() in DRAWING_SUFFIXES


@dataclass(frozen=True)
class Written:
    names: tuple[str, ...]
    notes: tuple[Phrase, ...]


def inspect(job: Job) -> tuple[Plan, Written]:
    from fiada.exporters.picture import write_pictures

    folder, language = job.folder(), job.settings.project.language
    building, plan = read(job)
    # A project file that the drafter has worked on stays where it is.
    starter = "project.toml" if folder.is_free("project.toml") else "project.new.toml"
    job.progress(Phrase("progress.pictures"))
    with folder.writing(job.fingerprint(), lambda name: bool(STOREY_PICTURE.fullmatch(name))) as new:
        write_plan(plan, new / PLAN, language)
        write_starter(plan, job.settings, building.detected, new / starter)
        write_pictures(building, plan, new, language)
        names = tuple(sorted(file.name for file in new.iterdir()))
    return plan, Written(names, tuple(folder.notes))


def design(job: Job, only: Collection[str] = tuple(OUTPUTS)) -> tuple[Design, Written]:
    _check_outputs(job, only)
    result = designed(job)
    return result, export(job, result, only)


def export(job: Job, result: Design, only: Collection[str]) -> Written:
    folder, names = job.folder(), output_names(only)
    with folder.writing(job.fingerprint(), lambda name: name.split("/")[0] in names) as new, blaming(job):
        write_outputs(result, None if job.from_drawing else job.model, only, new, job.progress)
    return Written(names, tuple(folder.notes))


def study_schedule(job: Job) -> tuple[ScheduleStudy, Written]:
    from fiada.exporters.schedule_study import write_schedule_study

    folder = job.folder()
    study = study_schedules(designed(job))
    if study is None:
        raise InputError("nothing-to-study", file=job.model)
    with folder.writing(job.fingerprint(), lambda _: False) as new:
        write_schedule_study(study, new, job.settings.project.language)
        names = tuple(sorted(file.name for file in new.iterdir()))
    return study, Written(names, tuple(folder.notes))


def designed(job: Job, plan: Plan | None = None) -> Design:
    """`plan` is the job's own, where it has been read already."""
    plan = plan or read(job)[1]
    settings, _ = without_orphans(job.settings, plan.roll.gone)
    job.progress(Phrase("progress.modulating"))
    # A flaw of the plan is a finding by now, so whatever the design refuses is a setting.
    with blaming(job, settings=True):
        result = design_plan(plan, settings, lambda one: job.progress(Phrase("progress.storey", {"name": one.name})))
    result = replace(result, roll=plan.roll)
    return as_revision(result, job.previous) if job.previous else result


def read(job: Job, building: Building | None = None) -> tuple[Building, Plan]:
    """`building` is the job's own, where it has been read already."""
    # The ids in a project file must go on meaning the members that the drafter saw.
    seen_in = [job.output, job.project.parent] if job.project else []
    earlier = named_roll(job.previous) if job.previous else presumed_roll(seen_in)
    with blaming(job):
        building = building or _building(job)
        job.progress(Phrase("progress.plan"))
        plan = find_plan(building, job.settings, earlier, presumed=not job.previous)
    return building, replace(plan, name=plan.name or job.model.stem)


def _building(job: Job) -> Building:
    job.progress(Phrase("progress.reading", {"name": job.model.name}))
    try:
        if job.model.is_dir():
            raise InputError("model-is-folder")
    except OSError as error:
        raise InputError("model-unreadable", reason=error.strerror) from error
    # Each format's library is slow to import, so it is imported only by a job that needs it.
    if job.from_drawing:
        from fiada.importers.dxf import read_dxf

        return read_dxf(job.model, job.settings)
    from fiada.importers.ifc import read_ifc

    try:
        return read_ifc(job.model)
    except OSError as error:  # the model itself has been read by then
        raise InputError("no-working-copy", reason=error.strerror) from error


def _check_outputs(job: Job, only: Collection[str]) -> None:
    """Refuses before the design, rather than after it, what is sure to be refused."""
    folder = job.folder()
    for name in output_names(only):
        if folder.is_input(name):
            raise InputError("output-over-input", file=job.output / name)
    if {"dxf", "pdf"} & set(only):
        from fiada.exporters.sheets import read_office

        with blaming(job):
            read_office(job.settings.sheets)


@contextmanager
def blaming(job: Job, *, settings: bool = False) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        error.file = (
            error.file or (job.project if settings or error.code.startswith(SETTING_FAULTS) else None) or job.model
        )
        raise
