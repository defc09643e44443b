"""A run's objects, in one collection that also holds its report."""

import json
import math
import uuid
from array import array
from collections.abc import Callable
from functools import lru_cache
from typing import Any

import bpy
from mathutils import Matrix

from fiada.blender import bonsai
from fiada.host.display import COLOURS, Batch, Display, Mesh, Report

NAME = "Fiada"
FAR_M = 5000  # Blender's coordinates are single precision, and a model much farther out trembles


def collection_of(scene: Any) -> Any:
    return next((child for child in scene.collection.children_recursive if child.fiada.report), None)


def report_of(scene: Any) -> Report | None:
    collection = collection_of(scene)
    return _parsed(collection.fiada.report) if collection else None


@lru_cache(maxsize=2)
def _parsed(text: str) -> Report:
    report: Report = json.loads(text)
    return report


def replace(scene: Any, display: Display) -> None:
    """The earlier run goes only once the new one is whole."""
    earlier, maker = collection_of(scene), _Maker()
    try:
        collection = maker.collection(display)
    except BaseException:
        bpy.data.batch_remove(maker.made)
        raise
    if earlier:
        _remove(scene, earlier)
    for block, name in zip(maker.made, maker.names, strict=True):
        block.name = name  # while the earlier run had the name, this one got a number after it
    scene.collection.children.link(collection)


def _remove(scene: Any, collection: Any) -> None:
    """Whatever the drafter put among our objects stays in the scene."""
    for child in collection.children:
        if "fiada_run" in child:
            _remove(scene, child)
        elif child.name not in scene.collection.children:
            scene.collection.children.link(child)
    for thing in collection.objects:
        if "fiada_run" not in thing and len(thing.users_collection) == 1:
            scene.collection.objects.link(thing)
    if collection.fiada.report:
        kinds = (bpy.data.collections, bpy.data.objects, bpy.data.meshes, bpy.data.materials, bpy.data.node_groups)
        run = collection["fiada_run"]
        bpy.data.batch_remove([block for kind in kinds for block in kind if block.get("fiada_run") == run])


def pose(report: Report) -> Any:
    """From the plan's frame to the scene."""
    x, y = report["origin"]
    if bonsai.model() is not None:
        east, north, up, angle = bonsai.false_origin()
    else:
        east, north, up, angle = (x, y, 0, 0) if math.hypot(x, y) > FAR_M else (0, 0, 0, 0)
    shift = Matrix.Translation((x - east, y - north, -up))
    return Matrix.Rotation(-angle, 4, "Z") @ shift @ Matrix.Rotation(report["angle_rad"], 4, "Z")


class _Maker:
    def __init__(self) -> None:
        self.run = uuid.uuid4().hex
        self.made: list[Any] = []
        self.names: list[str] = []
        self.materials: dict[str, Any] = {}
        self.trees: dict[tuple[str, str], Any] = {}

    def new(self, make: Callable[..., Any], name: str, *arguments: object) -> Any:
        block = make(name, *arguments)
        block["fiada_run"] = self.run
        self.made.append(block)
        self.names.append(name)
        return block

    def collection(self, display: Display) -> Any:
        report = display["report"]
        whole, storeys, matrix = self.new(bpy.data.collections.new, NAME), {}, pose(report)
        for id, name in report["storeys"].items():
            storeys[id] = self.new(bpy.data.collections.new, f"{id} {name}")
            whole.children.link(storeys[id])

        def place(thing: Any, storey: str, layer: str) -> None:
            thing["fiada_storey"], thing["fiada_layer"] = storey, layer
            thing.matrix_world = matrix
            thing.lock_location = thing.lock_rotation = thing.lock_scale = (True, True, True)
            storeys[storey].objects.link(thing)

        for body in display["bodies"]:
            thing = self.solid(body["id"], body["mesh"], body["colour"])
            thing["fiada_id"] = body["id"]
            place(thing, body["storey"], body["layer"])
        for batch in display["batches"]:
            place(self.instancer(batch, display["shapes"][batch["shape"]]), batch["storey"], batch["layer"])
        for remark in report["remarks"]:
            row = whole.fiada.remarks.add()
            row.name, row.severity = remark["text"], remark["severity"]
        whole.fiada.report = json.dumps(report)
        return whole

    def solid(self, name: str, mesh: Mesh, colour: str) -> Any:
        if colour not in self.materials:
            self.materials[colour] = self.new(bpy.data.materials.new, f"{NAME} {colour}")
            self.materials[colour].diffuse_color = (*(part**2.2 for part in COLOURS[colour]), 1)
        data = self.new(bpy.data.meshes.new, name)
        data.from_pydata(mesh["vertices"], [], mesh["triangles"])
        data.materials.append(self.materials[colour])
        thing = self.new(bpy.data.objects.new, name, data)
        thing.color = self.materials[colour].diffuse_color
        return thing

    def instancer(self, batch: Batch, shape: Mesh) -> Any:
        """A vertex for each placement, on which geometry nodes put the shape."""
        key, placements = (batch["shape"], batch["colour"]), batch["placements"]
        if key not in self.trees:
            name = f"{NAME} {batch['shape']} {batch['colour']}"
            self.trees[key] = self.tree(name, self.solid(name, shape, batch["colour"]))
        name = f"{batch['storey']} {batch['shape']} {batch['colour']}"
        points = self.new(bpy.data.meshes.new, name)
        points.from_pydata([placement[:3] for placement in placements], [], [])
        turns = array("f", (angle for placement in placements for angle in (0, -placement[4], placement[3])))
        sizes = array("f", (size for placement in placements for size in placement[5:]))
        for attribute, values in (("Rotation", turns), ("Scale", sizes)):
            points.attributes.new(attribute, "FLOAT_VECTOR", "POINT").data.foreach_set("vector", values)
        thing = self.new(bpy.data.objects.new, name, points)
        thing.color, thing.hide_select = self.materials[batch["colour"]].diffuse_color, True
        thing.modifiers.new(NAME, "NODES").node_group = self.trees[key]
        return thing

    def tree(self, name: str, solid: Any) -> Any:
        tree = self.new(bpy.data.node_groups.new, name, "GeometryNodeTree")
        tree.interface.new_socket("Instances", in_out="OUTPUT", socket_type="NodeSocketGeometry")
        tree.interface.new_socket("Points", in_out="INPUT", socket_type="NodeSocketGeometry")
        kinds = ("NodeGroupInput", "GeometryNodeObjectInfo", "GeometryNodeInstanceOnPoints", "NodeGroupOutput")
        given, shape, placer, result = map(tree.nodes.new, kinds)
        tree.links.new(given.outputs[0], placer.inputs["Points"])
        shape.inputs["Object"].default_value = solid
        tree.links.new(shape.outputs["Geometry"], placer.inputs["Instance"])
        tree.links.new(placer.outputs[0], result.inputs[0])
        for attribute in ("Rotation", "Scale"):
            reader = tree.nodes.new("GeometryNodeInputNamedAttribute")
            reader.data_type, reader.inputs["Name"].default_value = "FLOAT_VECTOR", attribute
            tree.links.new(reader.outputs["Attribute"], placer.inputs[attribute])
        return tree
