"""Starts the worker from a host, and follows it without ever waiting for it."""

import atexit
import hashlib
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import NamedTuple, TypedDict

from fiada.core.errors import InputError
from fiada.core.text import Language, say
from fiada.host.display import Display, Report, Task
from fiada.process import ONE_THREAD

REQUEST, PROGRESS, CANCEL, ANSWER, LOG = "request.json", "progress.jsonl", "cancel", "answer.json", "log.txt"
PROJECT = "project.toml"
POLL_S = 0.2
GRACE_S = 10  # for a cancelled worker to unwind, before it is killed
TO_OPEN = {"dxf": "sheets", "pdf": "sheets.pdf", "report": "report.html", "xlsx": "quantities.xlsx", "ifc": "model.ifc"}


class Request(TypedDict):
    task: Task
    model: str  # the file to read
    opened: str  # where the open model is saved, if `model` is a copy of it
    digest: str  # of the open model; empty if a file was picked
    folder: str
    chosen_folder: str
    language: Language  # of the host; the sheets' is a setting


@dataclass(frozen=True)
class Choice:
    """What the drafter has chosen. An empty `model` means the open one, and an empty `folder` the usual one."""

    model: str = ""
    folder: str = ""
    opened: str | None = None  # the open model's path, empty if it was never saved; None if none is open

    def output(self) -> Path:
        if self.folder:
            if not Path(self.folder).is_absolute():
                raise InputError("host-relative-path", given=self.folder)
            return Path(self.folder)
        if not (source := self.model or self.opened):
            raise InputError("host-no-model" if self.opened is None else "host-no-folder")
        if not Path(source).is_absolute():
            raise InputError("host-relative-path", given=source)
        return Path(source).with_name(f"{Path(source).stem}-fiada")

    def project(self) -> Path:
        return self.output() / PROJECT

    @property
    def is_drawing(self) -> bool:
        return self.model.lower().endswith(".dxf")

    def to_open(self, report: Report | None) -> dict[str, Path]:
        """By kind: the files of the run that is shown, and the project file, if they are there."""
        folder, written = (Path(report["folder"]), report["outputs"]) if report else (Path(), [])
        paths = {kind: folder / name for kind, name in TO_OPEN.items() if kind in written}
        with suppress(InputError):
            paths["project"] = self.project()
        return {kind: path for kind, path in paths.items() if os.access(path, os.R_OK)}


class Outcome(NamedTuple):
    display: Display | None = None
    failure: str = ""  # why there is no display
    log: str = ""  # of a crash


def digest_of(ifc_text: str) -> str:
    """Of the entities alone: saving rewrites the header. In any order, since undo may change it."""
    entities = sorted(line for line in ifc_text.splitlines() if line.startswith("#"))
    return hashlib.sha256("\n".join(entities).encode()).hexdigest()


@cache
def scratch() -> Path:
    """A private folder that lasts as long as the host."""
    folder = Path(tempfile.mkdtemp(prefix="fiada-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder


class Run:
    def __init__(self, python: str, task: Task, choice: Choice, language: Language, ifc_text: str = "") -> None:
        """`ifc_text` is the open model, and is used if no file was chosen."""
        folder = choice.output()
        if not (choice.model or ifc_text):
            raise InputError("host-no-model")
        self.language = language
        self.share, self.step = 0.0, say("host.starting", language)
        self._cancelled_at: float | None = None
        self._ended: Outcome | None = None
        request = Request(
            task=task,
            model=choice.model,
            opened="",
            digest="",
            folder=str(folder),
            chosen_folder=choice.folder,
            language=language,
        )
        try:
            scratch().mkdir(mode=0o700, exist_ok=True)  # a system may sweep it during a long session
            self._work = Path(tempfile.mkdtemp(dir=scratch()))
            if not choice.model:
                copy = self._work / "open" / f"{Path(choice.opened or 'model').stem}.ifc"
                copy.parent.mkdir()
                copy.write_text(ifc_text, encoding="utf-8", newline="\n")
                request.update({"model": str(copy), "opened": choice.opened or "", "digest": digest_of(ifc_text)})
            (self._work / REQUEST).write_text(json.dumps(request), encoding="utf-8")
            self._process = self._start(python)
        except OSError as error:
            raise InputError("host-no-worker", python=python, reason=error.strerror) from error

    def _start(self, python: str) -> "subprocess.Popen[bytes]":
        # The host adds its add-ons' libraries to the path as it starts; a bare child would not find them.
        paths = os.pathsep.join(str(Path(path).absolute()) for path in sys.path if path)
        with (self._work / LOG).open("wb") as log:
            return subprocess.Popen(
                [python, "-P", "-m", "fiada.host.worker", str(self._work)],
                env=os.environ | ONE_THREAD | {"PYTHONPATH": paths, "PYTHONIOENCODING": "utf-8"},
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )

    def cancel(self) -> None:
        if self._cancelled_at is None:
            self._cancelled_at = time.monotonic()
            self.step = say("host.cancelling", self.language)
            with suppress(OSError):  # it is killed in the end
                (self._work / CANCEL).touch()

    def poll(self) -> Outcome | None:
        """None while the worker is at it."""
        if self._process.poll() is not None:
            if self._ended is None:
                self._ended = self._outcome()
                shutil.rmtree(self._work / "open", ignore_errors=True)
                (self._work / ANSWER).unlink(missing_ok=True)
            return self._ended
        if self._cancelled_at is None:
            with suppress(OSError, ValueError, IndexError):  # nothing yet, or half a line
                self.share, self.step = json.loads((self._work / PROGRESS).read_bytes().splitlines()[-1])
        elif time.monotonic() - self._cancelled_at > GRACE_S:
            self._process.kill()
        return None

    def _outcome(self) -> Outcome:
        with suppress(OSError, ValueError):
            return Outcome(**json.loads((self._work / ANSWER).read_bytes()))
        if self._cancelled_at is not None:
            return Outcome(failure=say("host.cancelled", self.language))
        log = ""
        with suppress(OSError):
            log = (self._work / LOG).read_text(encoding="utf-8", errors="replace").strip()
        cause = log.splitlines()[-1][:300] if log else "-"
        return Outcome(failure=say("host.crashed", self.language, code=self._process.returncode, cause=cause), log=log)
