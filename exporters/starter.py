"""The starter project.toml: every setting with what was used, and every id that can be overridden.

What was detected or assumed is written as a comment, so that the file, as it stands, repeats the run.
"""

import json
import textwrap
from collections.abc import Iterator, Mapping
from dataclasses import is_dataclass
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

from fiada.core.loads.weights import live_kn_m2
from fiada.core.model.plan import Plan, Storey
from fiada.core.settings import Settings
from fiada.core.settings.declare import Declared, declared
from fiada.core.text import Language, catalogue, say

WIDTH = 110


def write_starter(plan: Plan, settings: Settings, detected: Mapping[str, object], path: Path) -> None:
    language = settings.project.language
    lines = [*_comment(say("starter.heading", language)), "", f"format = {settings.format}"]
    for table in declared(Settings):
        if is_dataclass(table.kind):
            lines += _table(table.name, getattr(settings, table.name), detected, language)
    lines += ["", "", *_comment(say("starter.overrides", language))]
    for table in declared(Settings):
        value = getattr(settings, table.name)
        if get_origin(table.kind) in (Mapping, tuple):
            lines += _legend(table, language)
        if isinstance(value, Mapping):
            lines += [line for key, entry in value.items() for line in _entry(f"[{table.name}.{toml(key)}]", entry)]
        elif isinstance(value, tuple):
            lines += [line for entry in value for line in _entry(f"[[{table.name}]]", entry)]
    for storey in plan.storeys:
        lines += _storey(storey, settings, language)
    lines += ["", "", *_comment(say("starter.findings", language))]
    lines += [line for finding in plan.findings for line in _comment(f"- {finding.text(language)}")]
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")


def toml(value: object) -> str:
    if is_dataclass(value):
        return "{ " + ", ".join(_given(value)) + " }"
    if isinstance(value, tuple | list):
        return "[" + ", ".join(map(toml, value)) + "]"
    return json.dumps(round(value, 6) if isinstance(value, float) else value, ensure_ascii=False).replace("\x7f", "")


def allowed(setting: Declared) -> str:
    if get_origin(setting.kind) is Literal:
        return ", ".join(map(toml, get_args(setting.kind)))
    return f"{setting.limits.low:g} … {setting.limits.high:g}" if setting.limits else ""


def described(table: str, setting: Declared, language: Language) -> str:
    key = f"setting.{table}.{setting.name}"
    words = say(key, language) if key in catalogue() else ""
    return f"{words} ({allowed(setting)})".strip() if allowed(setting) else words


def _comment(text: str) -> list[str]:
    """A name from the user's file may hold anything; none of it may end the comment."""
    return [f"# {line}" for line in textwrap.wrap("".join(c if c.isprintable() else " " for c in text), WIDTH)]


def _table(name: str, table: Any, detected: Mapping[str, object], language: Language) -> Iterator[str]:
    yield from ("", f"[{name}]")
    for setting in declared(type(table)):
        value = getattr(table, setting.name)
        yield from _comment(described(name, setting, language))
        if value != setting.default:
            yield f"{setting.name} = {toml(value)}"
        elif (found := detected.get(f"{name}.{setting.name}")) is not None and found != value:
            yield f"# {setting.name} = {toml(found)}  # {say('starter.detected', language)}"
        else:
            yield f"# {setting.name} = {'…' if value is None else toml(value)}"


def _legend(table: Declared, language: Language) -> Iterator[str]:
    by_id = get_origin(table.kind) is Mapping
    yield from ("", f'# [{table.name}."ID"]' if by_id else f"# [[{table.name}]]")
    for setting in declared(get_args(table.kind)[by_id]):
        yield from _comment(f"  {setting.name}: {described(table.name, setting, language)}")


def _given(entry: Any) -> list[str]:
    values = ((setting, getattr(entry, setting.name)) for setting in declared(type(entry)))
    return [f"{setting.name} = {toml(value)}" for setting, value in values if value != setting.default]


def _entry(header: str, entry: Any) -> list[str]:
    return ["", header, *_given(entry)]


def _storey(storey: Storey, settings: Settings, language: Language) -> Iterator[str]:
    def offered(table: str, id: str, note: str, **values: object) -> Iterator[str]:
        if id not in getattr(settings, table):
            yield from ("", f"# [{table}.{toml(id)}]" + (f"  {_comment(note)[0]}" if note.strip() else ""))
            yield from (f"# {name} = {toml(value)}" for name, value in values.items())

    yield from ("", "", *_comment(f"===== {storey.id}: {storey.name} ====="))
    for wall in storey.walls:
        yield from offered(
            "walls", wall.id, f"{wall.length_m:.2f} m", role=wall.role, thickness_cm=round(100 * wall.finished_m, 1)
        )
        for opening in wall.openings:
            sizes = {name: round(getattr(opening, name), 3) for name in ("width_m", "sill_m", "head_m")}
            yield from offered("openings", opening.id, wall.id, **sizes)
    for panel in storey.panels:
        note = ", ".join(panel.rooms) or say("starter.assumed", language)
        yield from offered(
            "panels", panel.id, f"{panel.outline.area:.1f} m², {live_kn_m2(panel):g} kN/m², {note}", use=panel.use
        )
