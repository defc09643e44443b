"""Showing, hiding, selecting and framing."""

from typing import Any

from mathutils import Vector

from fiada.blender import bonsai
from fiada.blender.objects import collection_of, pose
from fiada.host.display import Extent, Remark, Report, switches_for

ALL_STOREYS = "ALL"


def selected_keys(context: Any) -> set[str]:
    return {thing.get("fiada_id") or bonsai.global_id(thing) for thing in context.view_layer.objects.selected} - {""}


def show_ours(scene: Any) -> None:
    collection, choices = collection_of(scene), scene.fiada
    storey = choices.storey
    for thing in list(collection.all_objects) if collection else ():
        if layer := thing.get("fiada_layer"):
            hidden = not (getattr(choices, f"show_{layer}") and storey in (ALL_STOREYS, thing["fiada_storey"]))
            if thing.hide_viewport != hidden:
                thing.hide_viewport = thing.hide_render = hidden


def show_model(context: Any) -> None:
    """Only what we hid comes back."""
    for thing in context.view_layer.objects:
        if context.scene.fiada.show_model:
            if thing.pop("fiada_hidden", False):
                thing.hide_set(False)
        elif bonsai.global_id(thing) and not thing.hide_get():
            thing["fiada_hidden"] = True
            thing.hide_set(True)


def go_to(context: Any, report: Report, remark: Remark) -> None:
    choices = context.scene.fiada
    choices.storey = remark["storey"] or ALL_STOREYS
    for switch, shown in switches_for(report, remark).items():
        setattr(choices, f"show_{switch}", shown)
    keys = set(remark["elements"] or remark["sources"])
    for thing in list(context.view_layer.objects):
        wanted = (thing.get("fiada_id") or bonsai.global_id(thing)) in keys
        thing.select_set(wanted)
        if wanted:
            context.view_layer.objects.active = thing
    frame(context, report, remark["extent"])


def frame(context: Any, report: Report, extent: Extent) -> None:
    low, high = map(Vector, extent)
    for view in views(context):
        space = view.spaces.active
        space.region_3d.view_location = pose(report) @ ((low + high) / 2)
        space.region_3d.view_distance = max((high - low).length, 3) * space.lens / 36


def views(context: Any) -> list[Any]:
    return [area for window in context.window_manager.windows for area in window.screen.areas if area.type == "VIEW_3D"]
