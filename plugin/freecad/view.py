"""Showing, hiding, selecting and framing."""

from collections.abc import Collection, Mapping
from typing import Any

import FreeCAD
import FreeCADGui

from fiada.freecad import native_ifc
from fiada.freecad.objects import MM, ours, pose
from fiada.host.display import Extent, Report

LEAST_FRAMED_M = 2
HIDDEN = "FiadaHidden"  # in the document's Meta, the names of the architect's objects that we hid


def _key(thing: Any) -> str:
    return getattr(thing, "FiadaId", "") or native_ifc.global_id(thing)


def selected_keys() -> set[str]:
    return {_key(thing) for thing in FreeCADGui.Selection.getSelection()} - {""}


def select(document: Any, keys: Collection[str]) -> None:
    FreeCADGui.Selection.clearSelection()
    for thing in document.Objects:
        if _key(thing) in keys:
            FreeCADGui.Selection.addSelection(thing)


def show(document: Any, storey: str, switches: Mapping[str, bool]) -> None:
    for thing in ours(document):
        if thing.FiadaLayer:
            shown = switches[thing.FiadaLayer] and storey in ("", thing.FiadaStorey)
            if thing.Visibility != shown:
                thing.Visibility = shown
    hidden = document.Meta.get(HIDDEN, "").split()
    if switches["model"]:
        changing, hidden = list(filter(None, map(document.getObject, hidden))), []
    else:
        changing = [thing for thing in document.Objects if native_ifc.global_id(thing) and thing.Visibility]
        hidden += [thing.Name for thing in changing]
    for thing in changing:
        thing.Visibility = switches["model"]
    if changing:
        document.Meta = document.Meta | {HIDDEN: " ".join(hidden)}


def frame(document: Any, report: Report, extent: Extent, *, from_above: bool = False) -> None:
    from pivy import coin

    low, high = (FreeCAD.Vector(*corner) * MM for corner in extent)
    place, cube, box = coin.SoTranslation(), coin.SoCube(), coin.SoSeparator()
    place.translation = tuple(pose(report).multVec((low + high) * 0.5))
    cube.width, cube.height, cube.depth = (max(size, MM * LEAST_FRAMED_M) for size in high - low)
    box.addChild(place)
    box.addChild(cube)
    for view in FreeCADGui.getDocument(document.Name).mdiViewsOfType("Gui::View3DInventor"):
        camera = view.getCameraNode()
        if from_above:
            # Not isometric, in which the headlight makes every face equally bright.
            camera.orientation.setValue(*FreeCAD.Rotation(32, 0, 46).Q)
        camera.viewAll(box, coin.SbViewportRegion(*view.getSize()))
