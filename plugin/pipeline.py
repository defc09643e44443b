"""The jobs, from files in to files out. It prints nothing; a caller may listen to its progress."""

import hashlib
import re
from collections.abc import Callable, Collection, Iterator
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
from fiada.core.settings import Settings
from fiada.core.slabs.schedules import ScheduleStudy, study_schedules
from fiada.core.text import Phrase
from fiada.exporters.results import write_plan, write_results
from fiada.exporters.starter import write_starter
from fiada.folder import Folder, digest

OUTPUTS = {"json": "results.json", "dxf": "sheets", "pdf": "sheets.pdf", "ifc": "model.ifc"}
SETTING_FAULTS = ("override-", "control-joint-", "unit-", "no-whole-block")  # refusals that are the project file's
STOREY_PICTURE = re.compile(r"P\d+\.png")
DRAWING_SUFFIXES = (".dxf", ".dwg")

Progress = Callable[[Phrase], None]


@dataclass(frozen=True, kw_only=True)
class Job:
    model: Path
    settings: Settings
    output: Path
    project: Path | None = None  # the file that the settings came from
    progress: Progress = lambda _: None

    def folder(self) -> Folder:
        return Folder(self.output, [self.model, *filter(None, [self.project])])

    def fingerprint(self) -> str:
        # The title block and the language change no number.
        settings = replace(self.settings, project=Settings().project)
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
        write_plan(plan, new / "plan.json", language)
        write_starter(plan, job.settings, building.detected, new / starter)
        write_pictures(building, plan, new, language)
        names = tuple(sorted(file.name for file in new.iterdir()))
    return plan, Written(names, tuple(folder.notes))


def design(job: Job, only: Collection[str] = tuple(OUTPUTS)) -> tuple[Design, Written]:
    folder = job.folder()
    names = tuple(name for kind, name in OUTPUTS.items() if kind in only)
    for name in names:
        if folder.is_input(name):
            raise InputError("output-over-input", file=job.output / name)
    result = designed(job)
    with folder.writing(job.fingerprint(), lambda name: name.split("/")[0] in names) as new:
        _write(result, job, only, new)
    return result, Written(names, tuple(folder.notes))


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


def designed(job: Job) -> Design:
    _, plan = read(job)
    job.progress(Phrase("progress.modulating"))
    with blaming(job):
        return design_plan(
            plan, job.settings, lambda storey: job.progress(Phrase("progress.storey", {"name": storey.name}))
        )


# Each format's library is slow to import, so it is imported only by a job that needs it.
def read(job: Job) -> tuple[Building, Plan]:
    job.progress(Phrase("progress.reading", {"name": job.model.name}))
    with blaming(job):
        _check_readable(job.model)
        if job.from_drawing:
            from fiada.importers.dxf import read_dxf

            building = read_dxf(job.model, job.settings)
        else:
            from fiada.importers.ifc import read_ifc

            building = read_ifc(job.model)
        job.progress(Phrase("progress.plan"))
        plan = find_plan(building, job.settings)
    return building, replace(plan, name=plan.name or job.model.stem)


def _check_readable(model: Path) -> None:
    try:
        if model.is_dir():
            raise InputError("model-is-folder")
    except OSError as error:
        raise InputError("model-unreadable", reason=error.strerror) from error


def _write(result: Design, job: Job, only: Collection[str], folder: Path) -> None:
    if "json" in only:
        write_results(result, folder / OUTPUTS["json"])
    if "dxf" in only or "pdf" in only:
        from fiada.exporters.sheets import write_sheets

        job.progress(Phrase("progress.sheets"))
        write_sheets(result, folder, dxf="dxf" in only, pdf="pdf" in only)
    if "ifc" in only:
        from fiada.exporters.ifc import write_ifc
        from fiada.importers.ifc import open_ifc

        job.progress(Phrase("progress.ifc"))
        write_ifc(result, None if job.from_drawing else open_ifc(job.model), folder / OUTPUTS["ifc"])


@contextmanager
def blaming(job: Job) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        error.file = error.file or (job.project if error.code.startswith(SETTING_FAULTS) else None) or job.model
        raise
