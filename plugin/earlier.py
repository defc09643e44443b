"""What a run takes from an earlier one: its ids and bar marks, and what has changed since."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from fiada.core.detailing.schedule import Marks
from fiada.core.errors import InputError
from fiada.core.model.design import Design
from fiada.core.model.revision import Json, Revision, Roll
from fiada.core.revisions.changes import MemberChange, QuantityChange, member_changes, quantity_changes, sheet_changes
from fiada.exporters.results import results_json
from fiada.folder import Folder
from fiada.importers import stored


@dataclass(frozen=True)
class Difference:
    members: list[MemberChange]
    quantities: list[QuantityChange]
    reissue: list[str] | None  # None where either run drew no sheets
    withdraw: list[str] | None


def difference(old: Path, new: Path) -> Difference:
    paths = stored.results_in(old), stored.results_in(new)
    then, now = map(_whole_results, paths)
    members = member_changes(then, now, stored.roll_of(then), stored.roll_of(now))
    # Sheets left from an earlier run of that folder say nothing of these results.
    was, drawn = (
        stored.read_sheets(path.parent) if Folder(path.parent, []).same_run(path.name, stored.SHEETS) else None
        for path in paths
    )
    sheets = (None, None) if was is None or drawn is None else sheet_changes(was, drawn)
    return Difference(members, quantity_changes(then, now), *sheets)


def _whole_results(path: Path) -> Json:
    results = stored.read_stored(path)
    with stored.understood(path):
        # Compared with itself, a file shows any fault that is its own.
        roll = stored.roll_of(results)
        member_changes(results, results, roll, roll)
        quantity_changes(results, results)
    return results


def named_roll(previous: Path) -> Roll:
    path = (stored.latest_roll(previous) if previous.is_dir() else None) or stored.results_in(previous)
    with stored.understood(path):
        return stored.roll_of(stored.read_stored(path))


def presumed_roll(folders: Iterable[Path]) -> Roll | None:
    """The roll that a project file's ids were most likely read from. Nobody named it, so it need not be there."""
    for folder in folders:
        with suppress(InputError, OSError):
            return named_roll(folder)
    return None


def as_revision(design: Design, previous: Path) -> Design:
    """With the earlier issue's bar marks, and what the sheets need to number and cloud their changes."""
    path = stored.results_in(previous)
    if previous.is_dir() and not path.exists():
        return design  # only inspected
    old = stored.read_stored(path)
    with stored.understood(path):
        marks = Marks({bar["shape"]: bar["mark"] for bar in old["bars"]})
        old_roll = stored.roll_of(old)
    design = replace(design, storeys=tuple(replace(s, bars=tuple(map(marks.marked, s.bars))) for s in design.storeys))
    new = results_json(design)
    with stored.understood(path):
        changes = member_changes(old, new, old_roll, design.roll)
    sheets = {sheet["key"]: (sheet["digest"], sheet["revision"]) for sheet in stored.read_sheets(path.parent) or ()}
    return replace(design, revision=Revision(changed=frozenset(c.id for c in changes if c.is_drawn), sheets=sheets))
