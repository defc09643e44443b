"""The one catalogue of words that users read, in Portuguese and English.

Each TOML file here covers one subject. A key is a table with `pt` and `en` format strings.
"""

import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache
from importlib import resources
from string import Formatter
from typing import Any, Literal

Language = Literal["pt", "en"]


@dataclass(frozen=True)
class Phrase:
    """Words whose language is not chosen yet. A value may itself be a phrase."""

    key: str
    values: Mapping[str, object] = field(default_factory=dict, hash=False)

    def text(self, language: Language) -> str:
        return say(self.key, language, **self.values)


class _Localiser(Formatter):
    def __init__(self, language: Language) -> None:
        self.language = language

    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, Phrase):
            return value.text(self.language)
        if isinstance(value, tuple | list):
            return ", ".join(self.format_field(item, format_spec) for item in value)
        if isinstance(value, float):
            return number(value, self.language, format_spec or "g")
        return format(value, format_spec)


def number(value: float, language: Language, spec: str = "g") -> str:
    text = format(value, spec)
    return text.replace(".", ",") if language == "pt" else text


def _entries(table: Mapping[str, Any], prefix: str) -> Iterator[tuple[str, dict[str, str]]]:
    for name, entry in table.items():
        if isinstance(entry.get("pt"), str):
            yield prefix + name, entry
        else:
            yield from _entries(entry, f"{prefix}{name}.")


@cache
def catalogue() -> dict[str, dict[str, str]]:
    entries: dict[str, dict[str, str]] = {}
    for file in resources.files(__name__).iterdir():
        if file.name.endswith(".toml"):
            for key, entry in _entries(tomllib.loads(file.read_text(encoding="utf-8")), ""):
                if entries.setdefault(key, entry) is not entry:
                    raise KeyError(f"{key} is in the catalogue twice")
    return entries


def say(key: str, language: Language, /, **values: object) -> str:
    return filled(catalogue()[key][language], language, **values)


def filled(template: str, language: Language, /, **values: object) -> str:
    return _Localiser(language).vformat(template, (), values)
