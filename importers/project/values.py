"""Turns parsed TOML into settings, by their declared types. Letter case never matters."""

import math
from collections.abc import Mapping
from dataclasses import is_dataclass
from difflib import get_close_matches
from typing import Any, Literal, get_args, get_origin

from fiada.core.errors import InputError
from fiada.core.settings import Settings
from fiada.core.settings.declare import Between, declared, unwrapped
from fiada.core.text import Phrase
from fiada.importers.project.source import KeyPath, Source

LARGEST_NUMBER = 1e8  # past any survey coordinate


def read_table(table: Any, given: object, path: KeyPath, source: Source) -> Any:
    settings = {setting.name: setting for setting in declared(table)}
    values = {}
    for key, value in _entries(given, path, source).items():
        setting = settings.get(key.casefold())
        if setting is None:
            raise _refusal("unknown-setting", (*path, key), source, hint=_hint(key.casefold(), list(settings)))
        values[setting.name] = _value(setting.kind, setting.limits, value, (*path, key), source)
    for name, setting in settings.items():
        if setting.required and name not in values:
            raise _refusal("missing-setting", (*path, name), source)
    return table(**values)


def _entries(given: object, path: KeyPath, source: Source) -> dict[str, Any]:
    if not isinstance(given, dict):
        raise _wrong("table", given, path, source)
    seen: set[str] = set()
    for key in given:
        if key.casefold() in seen:
            raise _refusal("repeated-setting", (*path, key), source)
        seen.add(key.casefold())
    return given


def _value(kind: Any, limits: Between | None, given: object, path: KeyPath, source: Source) -> Any:
    origin, arguments = get_origin(kind), get_args(kind)
    if is_dataclass(kind):
        return read_table(kind, given, path, source)
    if origin is Mapping:
        entries = _entries(given, path, source).items()
        return {key.strip().upper(): read_table(arguments[1], value, (*path, key), source) for key, value in entries}
    if origin is tuple:
        return _items(arguments, given, path, source)
    if origin is Literal:
        for choice in arguments:
            if str(choice).casefold() == str(given).strip().casefold():
                return choice
        raise _refusal("setting-choice", path, source, given=_shown(given), choices=[_shown(one) for one in arguments])
    if kind in (int, float):
        return _number(kind, limits or Between(-LARGEST_NUMBER, LARGEST_NUMBER), given, path, source)
    if kind is str and type(given) is int:
        return str(given)  # revision = 2
    if not isinstance(given, kind):
        raise _wrong(kind.__name__, given, path, source)
    if isinstance(given, str) and any(ord(letter) < ord(" ") for letter in given):
        raise _refusal("control-character", path, source)
    return given


def _items(kinds: tuple[Any, ...], given: object, path: KeyPath, source: Source) -> tuple[Any, ...]:
    if kinds[-1] is Ellipsis:
        # One name or one table where a list is expected is that list.
        given = [given] if isinstance(given, str | dict) else given
        if not isinstance(given, list):
            raise _wrong("list", given, path, source)
        kinds = kinds[:1] * len(given)
    elif not isinstance(given, list) or len(given) != len(kinds):
        raise _refusal("setting-count", path, source, count=len(kinds), given=_shown(given))
    return tuple(
        _value(*unwrapped(kind), item, (*path, index), source)
        for index, (kind, item) in enumerate(zip(kinds, given, strict=True))
    )


def _number(kind: type, limits: Between, given: object, path: KeyPath, source: Source) -> Any:
    if isinstance(given, bool) or not isinstance(given, int | float):
        raise _wrong("float", given, path, source)
    if not limits.low <= given <= limits.high:
        raise _refusal("setting-range", path, source, given=_shown(given), low=limits.low, high=limits.high)
    if kind is int and not math.isclose(given, round(given)):
        raise _wrong("int", given, path, source)
    return round(given) if kind is int else float(given)


def _hint(key: str, names: list[str]) -> Phrase:
    if close := [name for name in names if name.startswith(f"{key}_")] or get_close_matches(key, names, 1):
        return Phrase("hint.misspelt", {"name": close[0]})
    for table in declared(Settings):
        if is_dataclass(table.kind) and key in [setting.name for setting in declared(table.kind)]:
            return Phrase("hint.misplaced", {"table": table.name})
    return Phrase("hint.known", {"names": names})


def _shown(value: object) -> str:
    return (f'"{value}"' if isinstance(value, str) else str(value))[:80]


def _wrong(kind: str, given: object, path: KeyPath, source: Source) -> InputError:
    return _refusal("setting-type", path, source, given=_shown(given), expected=Phrase(f"expected.{kind}"))


def _refusal(code: str, path: KeyPath, source: Source, **values: Any) -> InputError:
    name = ".".join(part for part in path if isinstance(part, str))
    return InputError(code, line=source.line_of(path), name=name, **values)
