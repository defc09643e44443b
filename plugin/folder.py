"""The output folder. Files are written aside and moved in together, and only our own are ever removed."""

import errno
import hashlib
import json
import shutil
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import NamedTuple

from fiada.core.errors import InputError
from fiada.core.text import Phrase

LEDGER = ".fiada-files.json"
WORK_PREFIX = ".fiada-"
JOURNAL = "moving.json"  # in a work folder, while its files are being moved in
ABANDONED_AFTER_S = 3600


class Entry(NamedTuple):
    digest: str  # of the file as we wrote it
    run: str  # of the model and settings that it came from


def digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


class Folder:
    def __init__(self, path: Path, inputs: Iterable[Path]) -> None:
        self.path = path
        self._inputs = list(inputs)
        try:
            if path.exists() and not path.is_dir():
                raise InputError("output-not-folder", file=path)
            (path / LEDGER).exists()  # a folder that we may not enter fails here, before any work is done
            self._recover()
        except OSError as error:
            raise InputError("output-unwritable", file=path, reason=error.strerror) from error
        self._ledger = self._read_ledger()
        self.notes: list[Phrase] = []

    def _recover(self) -> None:
        """Undoes the moves of a run that was killed among them, and clears away what killed runs left."""
        for work in self.path.glob(f"{WORK_PREFIX}*/new"):
            journal = work.with_name(JOURNAL)
            if journal.exists():
                with suppress(ValueError, TypeError):  # a journal cut short was never acted on
                    self._put_back(filter(_is_inside, json.loads(journal.read_bytes())), work)
            elif time.time() - work.stat().st_mtime < ABANDONED_AFTER_S:
                continue  # its run may still be writing
            shutil.rmtree(work.parent, ignore_errors=True)

    def _read_ledger(self) -> dict[str, Entry]:
        """With no ledger that makes sense, nothing in the folder counts as ours."""
        try:
            listed = json.loads((self.path / LEDGER).read_text(encoding="utf-8"))
            return {name: Entry(*entry) for name, entry in listed.items() if _is_inside(name)}
        except (OSError, ValueError, TypeError, AttributeError):
            return {}

    def is_input(self, name: str) -> bool:
        for source in self._inputs:
            with suppress(OSError):  # either may be absent
                if source.samefile(self.path / name):
                    return True
        return False

    def same_run(self, *names: str) -> bool:
        """Whether these files come from one model and one set of settings, so far as the ledger knows."""
        return len({self._ledger[name].run for name in names if name in self._ledger}) <= 1

    def is_free(self, name: str) -> bool:
        """Whether writing this file would lose nothing: it is absent, or just as we left it."""
        target = self.path / name
        if not target.exists():
            return True
        ours = name in self._ledger and target.is_file() and digest(target) == self._ledger[name].digest
        return ours and not self.is_input(name)

    @contextmanager
    def writing(self, run: str, supersedes: Callable[[str], bool]) -> Iterator[Path]:
        """Gives an empty folder to write in. `supersedes` picks the earlier files that must not outlive this run."""
        created = [folder for folder in (self.path, *self.path.parents) if not folder.exists()]
        try:
            self.path.mkdir(parents=True, exist_ok=True)
            with tempfile.TemporaryDirectory(prefix=WORK_PREFIX, dir=self.path, ignore_cleanup_errors=True) as work:
                new = Path(work, "new")
                new.mkdir()
                yield new
                self._move_in(new, run, supersedes)
        except BaseException as error:
            for folder in created:
                with suppress(OSError):
                    folder.rmdir()
            if fault := error if isinstance(error, OSError) else _full_disk(error):
                raise InputError("output-unwritable", file=self.path, reason=str(fault)) from error
            raise

    def _move_in(self, new: Path, run: str, supersedes: Callable[[str], bool]) -> None:
        fresh = {
            file.relative_to(new).as_posix(): Entry(digest(file), run)
            for file in sorted(new.rglob("*"))
            if file.is_file()
        }
        left = {
            name: entry for name, entry in self._ledger.items() if name not in fresh and (self.path / name).exists()
        }
        stale = [name for name in left if supersedes(name) and self.is_free(name)]
        left = {name: entry for name, entry in left.items() if name not in stale}
        for name in fresh:
            if self.is_input(name):
                raise InputError("output-over-input", file=self.path / name)
        spared = {name: self._spare_name(name) for name in fresh if not self.is_free(name)}
        (new / LEDGER).write_text(json.dumps(left | fresh, indent=1), encoding="utf-8")

        for name, spare in spared.items():
            _copy(self.path / name, new / spare)
        self._swap([*spared.values(), *fresh, *stale, LEDGER], new)
        self._ledger = left | fresh
        self.notes += [Phrase("note.kept-copy", {"name": name, "copy": spare}) for name, spare in spared.items()]
        # A sample belongs to no run.
        if older := [n for n, entry in left.items() if run and entry.run not in (run, "") and n != "project.toml"]:
            self.notes.append(Phrase("note.older-files", {"names": sorted({name.split("/")[0] for name in older})}))

    def _swap(self, names: list[str], new: Path) -> None:
        """All or none: the old files and a journal are kept beside the new until the last has moved."""
        for name in names:
            if (self.path / name).exists():
                _copy(self.path / name, new.with_name("old") / name)
        journal = new.with_name(JOURNAL)
        journal.write_text(json.dumps(names), encoding="utf-8")
        try:
            for name in names:
                if (new / name).exists():
                    (self.path / name).parent.mkdir(exist_ok=True)
                    (new / name).replace(self.path / name)
                else:
                    (self.path / name).unlink()
        except BaseException:
            self._put_back(names, new)
            raise
        finally:
            journal.unlink()

    def _put_back(self, names: Iterable[str], new: Path) -> None:
        for name in names:
            old = new.with_name("old") / name
            with suppress(OSError):
                if (new / name).exists():
                    continue  # it never moved
                if old.exists():
                    # The old file stays where it is, so that undoing can itself be cut short and taken up again.
                    spare = new.with_name("spare")
                    spare.unlink(missing_ok=True)
                    _copy(old, spare)
                    spare.replace(self.path / name)
                else:
                    (self.path / name).unlink()

    def _spare_name(self, name: str) -> str:
        return next(spare for number in count(1) if not (self.path / (spare := f"{name}.{number}.bak")).exists())


def _full_disk(error: BaseException | None) -> OSError | None:
    """A library that meets one may raise something else as it cleans up."""
    if error is None or (isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EFBIG, errno.EDQUOT)):
        return error
    return _full_disk(error.__context__)


def _is_inside(name: str) -> bool:
    return not Path(name).anchor and ".." not in Path(name).parts


def _copy(source: Path, target: Path) -> None:
    """A second name for the file where the disk allows one, since that needs no space."""
    target.parent.mkdir(parents=True, exist_ok=True)
    try:
        target.hardlink_to(source)
    except OSError:
        shutil.copy2(source, target)
