"""What the extension keeps in the .blend file."""

from functools import cache
from pathlib import Path
from typing import Any

import bpy
from bpy.props import BoolProperty, CollectionProperty, EnumProperty, IntProperty, StringProperty

from fiada.blender import bonsai, view
from fiada.blender.objects import report_of
from fiada.blender.words import CONTEXT, label, tip, words
from fiada.core.text import say
from fiada.host.client import Choice
from fiada.host.display import SWITCHES

Item = tuple[str, str, str]


def _declared(name: str) -> dict[str, str]:
    return {"name": label(name), "description": tip(name), "translation_context": CONTEXT}


@cache  # Blender does not keep the strings of an enum that is listed on demand
def _kept(items: tuple[Item, ...]) -> list[Item]:
    return list(items)


def _storeys(choices: Any, _: Any) -> list[Item]:
    report = report_of(choices.id_data)
    storeys = ((id, f"{id} {name}", "") for id, name in report["storeys"].items()) if report else ()
    return _kept(((view.ALL_STOREYS, words("all-storeys"), ""), *storeys))


def _show_ours(choices: Any, _: Any) -> None:
    view.show_ours(choices.id_data)


def _show_model(_: Any, context: Any) -> None:
    view.show_model(context)


def _go_to_remark(result: Any, context: Any) -> None:
    if (report := report_of(context.scene)) and 0 <= result.index < len(report["remarks"]):
        view.go_to(context, report, report["remarks"][result.index])


def _switch(name: str) -> Any:
    return BoolProperty(
        name=say(f"host.switch.{name}", "en"),
        description=tip("switch"),
        translation_context=CONTEXT,
        default=SWITCHES[name],
        update=_show_model if name == "model" else _show_ours,
    )


class Choices(bpy.types.PropertyGroup):
    model: StringProperty(subtype="FILE_PATH", **_declared("model"))
    folder: StringProperty(subtype="DIR_PATH", **_declared("folder"))
    storey: EnumProperty(items=_storeys, update=_show_ours, **_declared("storey"))
    show_model: _switch("model")
    show_walls: _switch("walls")
    show_slabs: _switch("slabs")
    show_blocks: _switch("blocks")
    show_grout: _switch("grout")
    show_bars: _switch("bars")

    def choice(self) -> Choice:
        model, folder = (str(Path(bpy.path.abspath(path))) if path else "" for path in (self.model, self.folder))
        return Choice(model, folder, None if bonsai.model() is None else bonsai.path())


class Row(bpy.types.PropertyGroup):
    severity: StringProperty()


class Result(bpy.types.PropertyGroup):
    report: StringProperty()
    remarks: CollectionProperty(type=Row)
    index: IntProperty(default=-1, update=_go_to_remark, **_declared("remarks"))


CLASSES = (Choices, Row, Result)
