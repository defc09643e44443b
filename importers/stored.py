"""Reads what an earlier run stored in its output folder."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, get_args

from fiada.core.errors import InputError
from fiada.core.model.geometry import Frame
from fiada.core.model.revision import FORMAT, Json, Member, MemberKind, Roll, RolledStorey

RESULTS = "results.json"
PLAN = "plan.json"
SHEETS = "sheets.json"


def read_stored(path: Path) -> Json:
    try:
        content = path.read_bytes()
    except OSError as error:
        raise InputError("stored-unreadable", file=path, reason=error.strerror) from error
    with understood(path):
        stored: Json = json.loads(content)
        if stored["format"] > FORMAT:
            raise InputError("stored-newer", file=path, format=stored["format"])
    return stored


@contextmanager
def understood(path: Path) -> Iterator[None]:
    """Round code that takes a stored file apart: a field that is missing or of another type means a damaged file."""
    try:
        yield
    except (LookupError, TypeError, ValueError, AttributeError, RecursionError) as error:
        raise InputError("stored-damaged", file=path) from error


def results_in(folder: Path) -> Path:
    """The folder's results, or the file itself where that was named."""
    return folder if folder.suffix.lower() == ".json" and not folder.is_dir() else folder / RESULTS


def latest_roll(folder: Path) -> Path | None:
    """The file in which the folder's latest run left its roll."""
    files = [file for name in (RESULTS, PLAN) if (file := folder / name).is_file()]
    return max(files, key=lambda file: file.stat().st_mtime_ns, default=None)


def roll_of(stored: Json) -> Roll:
    roll = stored["roll"]
    x, y = map(float, roll["origin"])
    return Roll(Frame((x, y), float(roll["angle_rad"])), tuple(map(_storey, roll["storeys"])))


def read_sheets(folder: Path) -> list[Json] | None:
    """None if that run drew no sheets."""
    if not (path := folder / SHEETS).is_file():
        return None
    with understood(path):
        names = "name", "key", "digest", "revision"
        return [{name: str(sheet[name]) for name in names} for sheet in read_stored(path)["sheets"]]


def _storey(storey: Json) -> RolledStorey:
    return RolledStorey(
        id=str(storey["id"]),
        name=str(storey["name"]),
        sources=tuple(map(str, storey["sources"])),
        base_m=float(storey["base_m"]),
        members=tuple(map(_member, storey["members"])),
    )


def _member(member: Json) -> Member:
    kind: Any = member["kind"]
    points = tuple((float(x), float(y)) for x, y in member["points"])
    if kind not in get_args(MemberKind) or len(points) < 2:
        raise ValueError(kind)
    sources = tuple(map(str, member["sources"]))
    return Member(id=str(member["id"]), kind=kind, sources=sources, points=points, state=member["state"])
