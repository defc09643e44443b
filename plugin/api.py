"""Reading, designing and exporting from Python. Results come in the shapes of plan.json and results.json."""

from collections.abc import Collection
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from fiada import pipeline
from fiada.core.errors import InputError
from fiada.core.model.design import Design
from fiada.core.model.plan import Plan
from fiada.exporters.results import plan_json, results_json
from fiada.importers.project import read_settings
from fiada.outputs import OUTPUTS

__all__ = ["InputError", "Reading", "Result", "design", "export", "read"]

_Path = str | PathLike[str]


class Reading:
    """A plan as it was read. `read` makes it."""

    def __init__(self, job: pipeline.Job, plan: Plan) -> None:
        self._job, self._plan = job, plan

    def to_dict(self) -> dict[str, Any]:
        """The content of plan.json."""
        return plan_json(self._plan, self._job.settings.project.language)


class Result:
    """A finished design. `design` makes it."""

    def __init__(self, job: pipeline.Job, designed: Design) -> None:
        self._job, self._design = job, designed

    @property
    def passes(self) -> bool:
        """Whether every check passes and no finding is an error."""
        return self._design.passes

    def to_dict(self) -> dict[str, Any]:
        """The content of results.json."""
        return results_json(self._design)


def read(model: _Path, *, project: _Path | None = None, previous: _Path | None = None) -> Reading:
    """Reads an IFC or DXF plan under the settings of a project file. Input that cannot be used raises `InputError`.

    `previous` is the output folder of the issue that this one revises.
    """
    config, earlier = (None if path is None else Path(path).absolute() for path in (project, previous))
    source = Path(model).absolute()
    # Nothing is written before `export` names a folder.
    job = pipeline.Job(
        model=source, settings=read_settings(config), output=(config or source).parent, project=config, previous=earlier
    )
    return Reading(job, pipeline.read(job)[1])


def design(reading: Reading) -> Result:
    """A check that fails is part of the result, and raises nothing: look at `passes`."""
    return Result(reading._job, pipeline.designed(reading._job, reading._plan))


def export(result: Result, folder: _Path, *, only: Collection[str] | None = None) -> list[Path]:
    """Writes what `fiada design` writes, or `only` some of json, dxf, pdf, ifc, report, xlsx and bcf."""
    kinds = tuple(OUTPUTS) if only is None else [only] if isinstance(only, str) else only
    written = pipeline.export(replace(result._job, output=Path(folder)), result._design, kinds)
    return [Path(folder, name) for name in written.names]
