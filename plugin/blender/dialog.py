"""A form as a group of properties, declared when the form opens so that each field has its own label and tooltip."""

import textwrap
from itertools import groupby
from typing import Any

import bpy

from fiada.host.form import Field, Form

AUTOMATIC = "(automatic)"  # an enum's item cannot be named by empty text
LETTER_PX = 5.8
WIDTH_PX = 430

_open: list[tuple[Form, type]] = []


def open_form(form: Form) -> None:
    close()
    declared = {_name(field): _property(field) for field in form.fields}
    group = type("FiadaForm", (bpy.types.PropertyGroup,), {"__annotations__": declared})
    bpy.utils.register_class(group)
    bpy.types.WindowManager.fiada_form = bpy.props.PointerProperty(type=group)
    _open.append((form, group))
    for field in form.fields:
        setattr(_values(), _name(field), field.text or AUTOMATIC if field.choices else field.text)


def close() -> None:
    for _, group in _open:
        del bpy.types.WindowManager.fiada_form
        bpy.utils.unregister_class(group)
    _open.clear()


def current() -> Form:
    return _open[0][0]


def save() -> bool:
    typed = {field.name: getattr(_values(), _name(field)) for field in current().fields}
    return current().save({name: "" if text == AUTOMATIC else text for name, text in typed.items()})


def draw(layout: Any, width_px: float) -> None:
    sections = [(heading, list(fields)) for heading, fields in groupby(current().fields, lambda field: field.heading)]
    paragraph(layout, current().note, width_px)
    row, drawn = layout.row(), 0
    column = row.column()
    for heading, fields in sections:
        if width_px > WIDTH_PX and drawn <= len(current().fields) / 2 < drawn + len(fields) and drawn:
            column = row.column()
        drawn += len(fields)
        box = column.box().column()
        box.use_property_split, box.use_property_decorate = True, False
        if heading:
            box.label(text=heading, translate=False)
        for field in fields:
            box.prop(_values(), _name(field), text=field.label, translate=False)


def paragraph(layout: Any, text: str, width_px: float, icon: str = "NONE", *, alert: bool = False) -> None:
    """A label does not wrap."""
    column = layout.column(align=True)
    column.alert, column.scale_y = alert, 0.8
    letters = max(int((width_px - (0 if icon == "NONE" else 24)) / LETTER_PX), 12)
    for index, line in enumerate(textwrap.wrap(text, letters)):
        column.label(text=line, icon=icon if index == 0 or icon == "NONE" else "BLANK1", translate=False)


def _values() -> Any:
    return bpy.context.window_manager.fiada_form


def _name(field: Field) -> str:
    return field.name.replace(".", "_")


def _property(field: Field) -> Any:
    described = {"name": field.label, "description": field.tooltip.rstrip(".")}
    if field.choices:
        items = [(text or AUTOMATIC, label, "") for text, label in field.choices.items()]
        return bpy.props.EnumProperty(items=items, translation_context="Fiada", **described)
    return bpy.props.StringProperty(**described)
