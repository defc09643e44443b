"""The forms of a host, made from the settings' declarations. Every value is text, and empty text is the default."""

import math
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, get_args, get_origin

from fiada.core.errors import InputError
from fiada.core.text import Language, catalogue, number, say
from fiada.host.client import PROJECT, Choice
from fiada.host.display import Report, to_override

if TYPE_CHECKING:
    from fiada.core.settings.declare import Declared

# Headings, and the settings under each: one by its dotted name, or all of a table.
OPTIONS = {
    "masonry": ("masonry.standard", "masonry.material", "modulation.family", "modulation.mode"),
    "slabs": ("slabs.type", "concrete"),
    "wind": ("wind.speed_m_s",),
    "schedule": ("schedule",),
    "project": ("project",),
}
TO_CONFIRM = ("dxf.unit", "dxf.wall_layers", "dxf.door_layers", "dxf.window_layers")
DRAWING = {"dxf": (*TO_CONFIRM, "dxf.storey_height_m", "dxf.roof")}
SEPARATOR = ";"  # no layer's name may hold one


@dataclass(frozen=True, kw_only=True)
class Field:
    key: tuple[str, ...]  # its place in project.toml
    setting: "Declared"
    heading: str
    label: str
    tooltip: str
    choices: dict[str, str]  # labels, by text; none where the value is typed
    saved: str  # what the file says now
    text: str  # what the form starts with
    default: str

    @property
    def name(self) -> str:
        return f"{self.key[0]}.{self.key[-1]}"


@dataclass(frozen=True)
class Form:
    title: str
    note: str
    project: Path
    fields: tuple[Field, ...]

    def save(self, texts: Mapping[str, str]) -> bool:
        """Writes the fields, by name, that differ from the file. Says whether there were any."""
        from fiada.host.project_file import save

        typed = [(field, texts.get(field.name, field.text).strip()) for field in self.fields]
        changes = {field.key: _value(field, text) for field, text in typed if text != field.saved}
        if changes:
            save(self.project, changes)
        return bool(changes)


def options_form(choice: Choice, language: Language) -> Form:
    project = choice.project()
    return Form(say("host.label.options", language), "", project, tuple(_fields(OPTIONS, project, language)))


def drawing_form(choice: Choice, report: Report | None, language: Language) -> Form:
    """Starts with what the last inspection detected, so that saving it confirms that."""
    project, detected, layers = choice.project(), {}, []
    if report and report["model"] == choice.model:
        detected, layers = report["detected"], report["drawing_layers"]
    fields = tuple(
        replace(field, text=field.saved or _text(detected.get(field.name), language))
        if field.name in TO_CONFIRM
        else field
        for field in _fields(DRAWING, project, language)
    )
    note = say("host.drawing-layers", language, names=f"{SEPARATOR} ".join(layers)) if layers else ""
    return Form(say("host.label.drawing", language), note, project, fields)


def override_form(report: Report, selected: Collection[str], language: Language) -> Form:
    """Ids belong to the run that is shown, and so its project file is the one to change."""
    from fiada.core.settings import Settings
    from fiada.core.settings.declare import declared

    if (target := to_override(report, selected)) is None:
        raise InputError("host-select-one")
    (table, id), project = target, Path(report["folder"], PROJECT)
    kind = next(get_args(one.kind)[1] for one in declared(Settings) if one.name == table)
    entry = getattr(_settings(project), table).get(id, kind())
    fields = tuple(_field((table, id, one.name), one, entry, "", language) for one in declared(kind) if _fits(one))
    return Form(f"{say('host.label.override', language)} {id}", say("host.override-note", language), project, fields)


def _settings(project: Path) -> Any:
    from fiada.importers.project import read_settings

    return read_settings(project if project.exists() else None)


def _fields(headings: Mapping[str, tuple[str, ...]], project: Path, language: Language) -> Iterator[Field]:
    from fiada.core.settings.declare import declared

    settings = _settings(project)
    for heading, names in headings.items():
        for table, _, name in (dotted.partition(".") for dotted in names):
            values = getattr(settings, table)
            for one in declared(type(values)):
                if name in ("", one.name) and _fits(one):
                    yield _field((table, one.name), one, values, say(f"host.heading.{heading}", language), language)


def _fits(setting: "Declared") -> bool:
    """Lists of entries and points are typed in the file."""
    return setting.kind in (str, int, float, bool, tuple[str, ...]) or get_origin(setting.kind) is Literal


def _field(key: tuple[str, ...], setting: "Declared", values: object, heading: str, language: Language) -> Field:
    def words(*keys: str) -> str:
        return next((say(key, language) for key in keys if key in catalogue()), "")

    name = f"{key[0]}.{setting.name}"
    allowed = (True, False) if setting.kind is bool else _literals(setting)
    choices = {"": say("host.automatic", language)} if allowed and setting.default is None else {}
    for text in (_text(choice, language) for choice in allowed):
        choices[text] = words(f"host.choice.{setting.name}.{text}", f"host.choice.{text}", f"use.{text}") or text
    limits = f" ({' … '.join(_text(end, language) for end in setting.limits)})" if setting.limits else ""
    saved = _text(getattr(values, setting.name), language)
    return Field(
        key=key,
        setting=setting,
        heading=heading,
        label=words(f"host.field.{name}") or setting.name,
        tooltip=words(f"setting.{name}") + limits,
        choices=choices,
        saved=saved,
        text=saved,
        default=_text(setting.default, language),
    )


def _literals(setting: "Declared") -> tuple[object, ...]:
    return get_args(setting.kind) if get_origin(setting.kind) is Literal else ()


def _text(value: object, language: Language) -> str:
    if isinstance(value, list | tuple):
        return f"{SEPARATOR} ".join(value)
    if isinstance(value, float):
        return number(value, language, ".10g")
    return "" if value is None else str(value).lower() if isinstance(value, bool) else str(value)


def _value(field: Field, text: str) -> object:
    setting = field.setting
    if not text or (text == field.default and len(field.key) > 2):
        return None
    if setting.kind is bool:
        return text == "true"
    if setting.kind in (int, float):
        return _number(field, text)
    if setting.kind == tuple[str, ...]:
        return [name.strip() for name in text.split(SEPARATOR) if name.strip()]
    return next((choice for choice in _literals(setting) if str(choice) == text), text)


def _number(field: Field, text: str) -> float:
    try:
        value = float(text.replace(",", "."))
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise InputError("host-not-number", label=field.label, given=text)
    if (limits := field.setting.limits) and not limits.low <= value <= limits.high:
        raise InputError("host-out-of-range", label=field.label, given=text, low=limits.low, high=limits.high)
    return int(value) if value.is_integer() else value
