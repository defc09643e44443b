"""Changes single settings in project.toml, and leaves every other line and comment where it is."""

import json
import re
import shutil
import tomllib
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from fiada.core.errors import InputError
from fiada.exporters.starter import toml
from fiada.importers.project import read_settings
from fiada.importers.project.source import Source

Key = tuple[str, ...]

_PART = r"""(?:"(?:[^"\\]|\\.)*"|'[^']*'|[\w-]+)"""
_ASSIGNMENT = re.compile(rf"\s*({_PART}(?:\s*\.\s*{_PART})*)\s*=\s*")


class Statement(NamedTuple):
    first: int  # lines, the last one left out
    last: int
    section: Key  # in lower case, as `key` is
    key: Key  # from the top of the file; a header's is its section

    @property
    def is_header(self) -> bool:
        return self.key == self.section


def save(path: Path, changes: Mapping[Key, object]) -> None:
    """None returns a setting to its default. Nothing is written unless the command line would accept the result."""
    path = path.resolve()
    draft = path.with_name(f".{path.name}.draft")
    try:
        source = Source.read(path) if path.exists() else Source("format = 1\n")
        source.parse()
        lines = source.text.rstrip("\n").split("\n")
        for key, value in changes.items():
            _change(lines, key, value)
        path.parent.mkdir(parents=True, exist_ok=True)
        newline = "\r\n" if path.exists() and b"\r" in path.read_bytes() else "\n"
        draft.write_text("\n".join(lines) + "\n", encoding="utf-8", newline=newline)
        read_settings(draft)
        if path.exists():
            path.open("ab").close()  # replacing would pass over a read-only mark
            shutil.copymode(path, draft)
        draft.replace(path)
    except InputError as error:
        error.file = path
        raise
    except OSError as error:
        raise InputError("host-project-unwritable", file=path, reason=error.strerror) from error
    finally:
        with suppress(OSError):
            draft.unlink()


def _change(lines: list[str], key: Key, value: object) -> None:
    wanted, statements = _lower(key), list(_statements(lines))
    holder = next((s for s in statements if not s.is_header and s.key == wanted[: len(s.key)]), None)
    if holder is None:
        if value is not None:
            _add(lines, statements, key, value)
    elif holder.key == wanted and value is None:
        # The header goes with its last setting: an empty override still names an element, which may not last.
        others = [s for s in statements if s.section == holder.section and s != holder]
        for statement in (holder, *(others if len(holder.section) > 1 and len(others) == 1 else ())):
            lines[statement.first : statement.last] = [f"# {line}" for line in lines[statement.first : statement.last]]
    else:
        _replace(lines, holder, key[len(holder.key) :], value)


def _statements(lines: list[str]) -> Iterator[Statement]:
    section: Key = ()
    first = 0
    for last in range(1, len(lines) + 1):
        text = "\n".join(lines[first:last])
        if (parsed := _parsed(text)) is None:
            continue  # a list or a string that goes on
        if assignment := _ASSIGNMENT.match(text):
            yield Statement(first, last, section, section + _path(tomllib.loads(f"{assignment[1]} = 0")))
        elif parsed:
            section = _path(parsed)
            yield Statement(first, last, section, section)
        first = last


def _replace(lines: list[str], holder: Statement, inside: Key, value: object) -> None:
    """`inside` leads to the setting within a table written in braces."""
    text = "\n".join(lines[holder.first : holder.last])
    start = next(_ASSIGNMENT.finditer(text)).end()
    end = next(i for i in range(start, len(text) + 1) if text[i : i + 1] in "#" and _parsed(text[:i]) is not None)
    old = text[start:end].rstrip()
    if inside:
        value = _with(tomllib.loads(f"value = {old}")["value"], inside, value)
    if "\n" in old and "#" in old:  # comments between the items of a list
        kept = [f"# {line}" for line in lines[holder.first : holder.last]]
        lines[holder.first : holder.last] = [*kept, text[:start] + _written(value)]
    else:
        lines[holder.first : holder.last] = [text[:start] + _written(value) + text[start + len(old) :]]


def _add(lines: list[str], statements: list[Statement], key: Key, value: object) -> None:
    table = _lower(key[:-1])
    # Where the table is declared: under its own header, or by dotted keys under another.
    kin = [s for s in statements if s.key[: len(table)] == table and len(s.section) <= len(table)]
    if not kin:
        lines += ["", f"[{_dotted(key[:-1])}]", f"{_dotted(key[-1:])} = {_written(value)}"]
        return
    at = kin[-1].last
    if kin[0].is_header:  # the starter file offers each setting in a comment
        end = next((s.first for s in statements if s.is_header and s.first > kin[0].first), len(lines))
        inner = {number for s in kin for number in range(s.first, s.last)}
        offers = (n for n in range(kin[0].last, end) if n not in inner and lines[n].startswith(f"# {key[-1]} = "))
        at = next(offers, at - 1) + 1
    lines.insert(at, f"{_dotted(key[len(kin[-1].section) :])} = {_written(value)}")


def _with(table: Any, key: Key, value: object) -> object:
    if not key:
        return value
    table = dict(table) if isinstance(table, dict) else {}
    name = next((name for name in table if _lower((name,)) == _lower(key[:1])), key[0])
    table[name] = _with(table.get(name), key[1:], value)
    return {name: item for name, item in table.items() if item is not None}


def _written(value: object) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{_dotted((name,))} = {_written(item)}" for name, item in value.items()) + " }"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(_written, value)) + "]"
    return repr(value) if isinstance(value, float) else toml(value)


def _dotted(key: Key) -> str:
    return ".".join(part if re.fullmatch("[a-z_0-9]+", part) else json.dumps(part, ensure_ascii=False) for part in key)


def _parsed(text: str) -> dict[str, Any] | None:
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        return None


def _path(nested: Any) -> Key:
    """Of the one key in `nested`. A table of an array gets a last part that no setting has."""
    if isinstance(nested, dict) and nested:
        ((name, inner),) = nested.items()
        return _lower((name,)) + _path(inner)
    return ("[]",) if isinstance(nested, list) else ()


def _lower(key: Key) -> Key:
    return tuple(part.strip().casefold() for part in key)
