"""A run's objects, in one group that also holds its report. All are FreeCAD's own kinds, and open without us."""

import json
import math
from collections import defaultdict
from functools import lru_cache
from typing import Any

import FreeCAD
import Mesh

from fiada.freecad.words import words
from fiada.host.display import COLOURS, Batch, Display, Placement, Report
from fiada.host.display import Mesh as Triangles

NAME = "Fiada"
MM = 1000


def group_of(document: Any) -> Any:
    groups = document.findObjects("App::DocumentObjectGroup") if document else []
    return next((group for group in groups if hasattr(group, "FiadaReport")), None)


def report_of(document: Any) -> Report | None:
    group = group_of(document)
    return _parsed(group.FiadaReport) if group else None


@lru_cache(maxsize=2)
def _parsed(text: str) -> Report:
    report: Report = json.loads(text)
    return report


def ours(document: Any) -> list[Any]:
    return [thing for thing in document.Objects if hasattr(thing, "FiadaLayer")]


def pose(report: Report) -> Any:
    x, y = report["origin"]
    turn = FreeCAD.Rotation(FreeCAD.Vector(0, 0, 1), math.degrees(report["angle_rad"]))
    return FreeCAD.Placement(FreeCAD.Vector(MM * x, MM * y, 0), turn)


def replace(document: Any, display: Display) -> None:
    """One transaction: a fault takes it all back, and so does one undo."""
    document.UndoMode = 1
    document.openTransaction(f"{NAME}: {words('label.' + display['report']['task'])}")
    try:
        for name in [thing.Name for thing in ours(document)]:
            document.removeObject(name)
        _build(document, display)
        for thing in ours(document):
            thing.purgeTouched()
    except BaseException:
        document.abortTransaction()
        raise
    document.commitTransaction()


def _build(document: Any, display: Display) -> None:
    def new(kind: str, label: str, **marks: str) -> Any:
        thing = document.addObject(kind, NAME)
        thing.Label = label
        for name, value in ({"Layer": ""} | marks).items():
            thing.addProperty("App::PropertyString", NAME + name, NAME, hidden=True)
            setattr(thing, NAME + name, value)
        return thing

    report = display["report"]
    placement, members, nodes = pose(report), defaultdict(list), defaultdict(list)
    for body in display["bodies"]:
        thing = new("Mesh::Feature", body["id"], Id=body["id"], Storey=body["storey"], Layer=body["layer"])
        corners = [(MM * x, MM * y, MM * z) for x, y, z in body["mesh"]["vertices"]]
        thing.Mesh = Mesh.Mesh([corners[index] for triangle in body["mesh"]["triangles"] for index in triangle])
        thing.Placement = placement
        thing.setEditorMode("Placement", ["ReadOnly"])
        thing.ViewObject.ShapeColor = COLOURS[body["colour"]]
        thing.ViewObject.SelectionStyle = "BoundBox"  # the usual green would make a member that fails look sound
        members[body["storey"]].append(thing)
        nodes[body["storey"], body["layer"]].append(_outline(body["mesh"]))
    for batch in display["batches"]:
        nodes[batch["storey"], batch["layer"]].append(_copies(batch, display["shapes"][batch["shape"]]))
    for (storey, layer), parts in nodes.items():
        thing = new("App::InventorObject", f"{storey} {words(f'switch.{layer}')}", Storey=storey, Layer=layer)
        thing.Buffer = _inventor(report, parts)
        members[storey].append(thing)
    groups = []
    for id, name in report["storeys"].items():
        groups.append(new("App::DocumentObjectGroup", f"{id} {name}"))
        groups[-1].Group = members[id]
    new("App::DocumentObjectGroup", NAME, Report=json.dumps(report)).Group = groups


def _inventor(report: Report, parts: list[str]) -> str:
    x, y = report["origin"]
    placed = f"translation {MM * x} {MM * y} 0 rotation 0 0 1 {report['angle_rad']} scaleFactor {MM} {MM} {MM}"
    head = (
        "#Inventor V2.1 ascii",
        "Separator { PickStyle { style UNPICKABLE }",
        "ShapeHints { vertexOrdering COUNTERCLOCKWISE shapeType SOLID creaseAngle 0 }",
        f"Transform {{ {placed} }}",
    )
    return "\n".join((*head, *parts, "}"))


def _copies(batch: Batch, shape: Triangles) -> str:
    """Coin draws one shape many times from a single node, where an array of links would make a node for each."""
    colour = " ".join(map(str, COLOURS[batch["colour"]]))
    glow = " ".join(f"{part / 4:.3f}" for part in COLOURS[batch["colour"]])  # the headlight alone leaves them dull
    matrices = ",\n".join(map(_matrix, batch["placements"]))
    faces = ", ".join(f"{a}, {b}, {c}, -1" for a, b, c in shape["triangles"])
    copies = f"MultipleCopy {{ matrix [{matrices}] IndexedFaceSet {{ coordIndex [{faces}] }} }}"
    return f"Separator {{ Material {{ diffuseColor {colour} emissiveColor {glow} }} {_corners(shape)} {copies} }}"


def _outline(mesh: Triangles) -> str:
    """FreeCAD draws no edge on a mesh, and neighbours of one colour would run together."""
    lines = ", ".join(f"{a}, {b}, -1" for a, b in mesh["edges"])
    ink = "LightModel { model BASE_COLOR } BaseColor { rgb 0.1 0.1 0.1 }"
    return f"Separator {{ {ink} {_corners(mesh)} IndexedLineSet {{ coordIndex [{lines}] }} }}"


def _corners(mesh: Triangles) -> str:
    return "Coordinate3 { point [" + ", ".join(f"{x} {y} {z}" for x, y, z in mesh["vertices"]) + "] }"


def _matrix(placement: Placement) -> str:
    """By rows, each an axis of the shape as it is placed."""
    x, y, z, turn, rise, length, width, height = placement
    cos, sin, level, up = math.cos(turn), math.sin(turn), math.cos(rise), math.sin(rise)
    rows = (
        (length * cos * level, length * sin * level, length * up, 0),
        (-width * sin, width * cos, 0, 0),
        (-height * cos * up, -height * sin * up, height * level, 0),
        (x, y, z, 1),
    )
    return " ".join(f"{round(number, 5):.8g}" for row in rows for number in row)
