"""What a host shows, as plain JSON data. Lengths are metres, in the plan's own frame."""

from collections.abc import Collection
from typing import Literal, TypedDict

from fiada.core.text import Language, say

Task = Literal["inspect", "design", "export"]
Layer = Literal["walls", "slabs", "blocks", "grout", "bars"]
Vector = tuple[float, float, float]
Extent = tuple[Vector, Vector]  # least and greatest corners
# Position; turn about z and rise from the level, in radians; and size along the shape's own x, y and z.
Placement = tuple[float, float, float, float, float, float, float, float]

MOST_CAPTIONED = 3

# What can be shown or hidden, and whether it starts shown. `model` is the architect's.
SWITCHES = {"model": True, "walls": True, "slabs": True, "blocks": False, "grout": False, "bars": False}

# sRGB. Those of a legend have words, `host.colour.<name>`.
COLOURS: dict[str, Vector] = {
    "bearing": (0.84, 0.42, 0.13),
    "partition": (0.58, 0.64, 0.70),
    "door": (0.58, 0.36, 0.72),
    "window": (0.20, 0.72, 0.86),
    "void": (0.95, 0.55, 0.75),
    "panel": (0.36, 0.62, 0.55),
    "beam": (0.25, 0.33, 0.55),
    "low": (0.22, 0.49, 0.82),
    "middle": (0.30, 0.69, 0.35),
    "high": (0.98, 0.78, 0.18),
    "fails": (0.86, 0.10, 0.12),
    "unchecked": (0.66, 0.66, 0.66),
    "whole": (0.80, 0.78, 0.73),
    "half": (0.52, 0.72, 0.88),
    "bond": (0.55, 0.76, 0.48),
    "compensator": (0.93, 0.60, 0.25),
    "channel": (0.93, 0.85, 0.45),
    "j": (0.76, 0.62, 0.84),
    "cut": (0.90, 0.45, 0.55),
    "grout": (0.45, 0.52, 0.64),
    "steel": (0.90, 0.38, 0.16),
}


class Mesh(TypedDict):
    vertices: list[Vector]
    triangles: list[tuple[int, int, int]]  # anticlockwise from outside
    edges: list[tuple[int, int]]  # the sharp ones, for a host that draws no outline by itself


class Body(TypedDict):
    """A wall, opening, lintel, panel or beam, which can be selected."""

    id: str
    storey: str
    layer: Layer
    colour: str
    mesh: Mesh


class Batch(TypedDict):
    """One shape, drawn many times."""

    storey: str
    layer: Layer
    colour: str
    shape: str
    placements: list[Placement]


class Element(TypedDict):
    storey: str
    layer: Layer
    table: str  # of project.toml, where it can be overridden; empty if it cannot
    sources: list[str]
    extent: Extent
    lines: list[str]


class Remark(TypedDict):
    """A finding or a failed check."""

    severity: str
    text: str
    storey: str
    elements: list[str]
    sources: list[str]
    extent: Extent


class Report(TypedDict):
    """All but the geometry. A host keeps it in its document, so that undo and saving treat it like the objects."""

    task: Task
    model: str  # the file that was picked; empty if the open model was used
    folder: str
    chosen_folder: str  # empty if the folder is the usual one
    digest: str  # of the open model, as it was read
    design: str  # a file that holds the design for as long as the host runs; empty after `inspect`
    origin: tuple[float, float]  # of the plan's frame, in the model's world
    angle_rad: float
    extent: Extent
    storeys: dict[str, str]  # names, by id
    elements: dict[str, Element]
    remarks: list[Remark]
    verdict: tuple[str, str]  # tone and words
    colours: list[str]  # of the bodies' legend
    outputs: list[str]  # the kinds that this run wrote
    detected: dict[str, object]  # by the setting's dotted name
    drawing_layers: list[str]


class Display(TypedDict):
    report: Report
    bodies: list[Body]
    shapes: dict[str, Mesh]
    batches: list[Batch]


def elements_of(report: Report, keys: Collection[str]) -> list[str]:
    """The elements that a selection stands for. A key is an element's own id, or a GlobalId of the architect's."""
    return [
        id
        for id, element in report["elements"].items()
        if id in keys or any(source in keys for source in element["sources"])
    ]


def captions_of(report: Report, keys: Collection[str], language: Language) -> list[str]:
    ids = elements_of(report, keys)
    lines = [line for id in ids[:MOST_CAPTIONED] for line in (id, *report["elements"][id]["lines"])]
    if len(ids) > MOST_CAPTIONED:
        lines.append(say("host.more-selected", language, count=len(ids) - MOST_CAPTIONED))
    return lines or [say("host.select", language)]


def switches_for(report: Report, remark: Remark) -> dict[str, bool]:
    """What to show and hide, on the remark's storey, so that nothing covers its elements."""
    layers = {report["elements"][id]["layer"] for id in remark["elements"]}
    if layers:
        return {"model": False, "walls": True, "slabs": "slabs" in layers}
    return {"model": True} if remark["sources"] else {}


def to_override(report: Report, keys: Collection[str]) -> tuple[str, str] | None:
    """The table and id of the one element selected, if it can be overridden."""
    ids = elements_of(report, keys)
    table = report["elements"][ids[0]]["table"] if len(ids) == 1 else ""
    return (table, ids[0]) if table else None
