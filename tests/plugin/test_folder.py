import subprocess
import sys
from pathlib import Path

import pytest

from fiada.core.errors import InputError
from fiada.folder import LEDGER, Folder


def write(path, files, run="a", inputs=(), then=None):
    folder = Folder(path, inputs)
    with folder.writing(run, lambda name: name.split("/")[0] in {one.split("/")[0] for one in files}) as new:
        for name, text in files.items():
            (new / name).parent.mkdir(exist_ok=True)
            (new / name).write_text(text)
        if then:
            raise then
    return [note.text("en") for note in folder.notes]


def contents(path, ledger=False):
    files = (file for file in path.rglob("*") if file.is_file() and (ledger or file.name != LEDGER))
    return {file.relative_to(path).as_posix(): file.read_text() for file in files}


def test_our_stale_sheets_go_and_the_users_files_stay(tmp_path):
    write(tmp_path, {"results.json": "1", "sheets/a.dxf": "1", "sheets/b.dxf": "1", "sheets/edited.dxf": "1"})
    (tmp_path / "sheets/mine.dxf").write_text("mine")
    (tmp_path / "sheets/edited.dxf").write_text("edited")
    write(tmp_path, {"results.json": "2", "sheets/a.dxf": "2"})
    assert contents(tmp_path) == {
        "results.json": "2",
        "sheets/a.dxf": "2",
        "sheets/mine.dxf": "mine",
        "sheets/edited.dxf": "edited",
    }


def test_a_file_in_our_way_that_we_did_not_write_is_kept_as_a_copy(tmp_path):
    (tmp_path / "model.ifc").write_text("theirs")
    (note,) = write(tmp_path, {"model.ifc": "ours"})
    assert contents(tmp_path) == {"model.ifc": "ours", "model.ifc.1.bak": "theirs"}
    assert "model.ifc.1.bak" in note


def test_outputs_left_from_other_input_are_pointed_out(tmp_path):
    write(tmp_path, {"results.json": "1", "sheets/a.dxf": "1"})
    assert not write(tmp_path, {"results.json": "1"})
    (note,) = write(tmp_path, {"results.json": "2"}, run="b")
    assert "sheets" in note


def test_the_input_is_never_overwritten(tmp_path):
    write(tmp_path, {"model.ifc": "1"})
    with pytest.raises(InputError, match="overwrite this input"):
        write(tmp_path, {"model.ifc": "2"}, inputs=[tmp_path / "model.ifc"])
    assert contents(tmp_path) == {"model.ifc": "1"}


@pytest.mark.parametrize(
    ("fault", "seen"), [(KeyboardInterrupt, KeyboardInterrupt), (OSError(28, "No space left"), InputError)]
)
def test_a_run_that_stops_leaves_no_trace(tmp_path, fault, seen):
    with pytest.raises(seen):
        write(tmp_path / "new" / "out", {"results.json": "1"}, then=fault)
    assert not list(tmp_path.iterdir())


def test_a_locked_file_puts_back_those_already_moved(tmp_path, monkeypatch):
    write(tmp_path, {"model.ifc": "1", "sheets/a.dxf": "1"})
    before, replace = contents(tmp_path, ledger=True), Path.replace

    def locked(source, target):
        if target.name == "a.dxf":
            raise PermissionError(13, "in use by another program", str(target))
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(InputError, match=r"a\.dxf"):
        write(tmp_path, {"model.ifc": "2", "results.json": "2", "sheets/a.dxf": "2"})
    assert contents(tmp_path, ledger=True) == before


@pytest.mark.parametrize("ledger", ["not json", "[1]", '{"sheets/a.dxf": 3}'])
def test_a_damaged_ledger_makes_nothing_ours(tmp_path, ledger):
    write(tmp_path, {"sheets/a.dxf": "1"})
    (tmp_path / LEDGER).write_text(ledger)
    write(tmp_path, {"sheets/b.dxf": "2"})
    assert contents(tmp_path) == {"sheets/a.dxf": "1", "sheets/b.dxf": "2"}


KILLED = """
import os, sys
from pathlib import Path
from fiada.folder import Folder

left, replace = int(sys.argv[2]), Path.replace
def counted(source, target):
    global left
    left -= 1
    return os._exit(9) if left < 0 else replace(source, target)
Path.replace = counted
with Folder(Path(sys.argv[1]), []).writing("b", lambda name: True) as new:
    for name in ("findings.bcf", "model.ifc", "results.json"):
        (new / name).write_text("2")
"""


@pytest.mark.parametrize("moves", range(4))
def test_a_run_killed_while_moving_in_is_undone_by_the_next(tmp_path, moves):
    write(tmp_path, {"model.ifc": "1", "results.json": "1", "sheets/a.dxf": "1"})
    before = contents(tmp_path, ledger=True)
    assert subprocess.run([sys.executable, "-c", KILLED, tmp_path, str(moves)]).returncode == 9
    Folder(tmp_path, [])
    assert contents(tmp_path, ledger=True) == before
