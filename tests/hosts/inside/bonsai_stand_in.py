"""Takes the place of fiada.blender.bonsai, and of nothing else: an IFC model that is open, with a false origin."""

import bpy
import ifcopenshell
import ifcopenshell.geom
from mathutils import Matrix

from fiada.blender import bonsai

FALSE_ORIGIN = (20.0, -5.0, 1.0)
moved = set()
transactions = []


def open_model(path):
    model = ifcopenshell.open(str(path))
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    for element in (*model.by_type("IfcWall"), *model.by_type("IfcSlab")):
        shape = ifcopenshell.geom.create_shape(settings, element)
        corners, faces = iter(shape.geometry.verts), iter(shape.geometry.faces)
        mesh = bpy.data.meshes.new(element.is_a())
        mesh.from_pydata(list(zip(*[corners] * 3, strict=True)), [], list(zip(*[faces] * 3, strict=True)))
        thing = bpy.data.objects.new(f"{element.is_a()}/{element.Name}", mesh)
        thing["GlobalId"], thing.matrix_world = element.GlobalId, Matrix.Translation(FALSE_ORIGIN).inverted()
        bpy.context.scene.collection.children[0].objects.link(thing)

    def execute_undoably(operator, context):
        model.begin_transaction()
        operator._execute(context)
        model.end_transaction()
        transactions.append(operator.bl_idname)

    bonsai.model = lambda: model
    bonsai.path = lambda: str(path)
    bonsai.global_id = lambda thing: thing.get("GlobalId", "")
    bonsai.is_unsaved = lambda thing: thing.name in moved
    bonsai.false_origin = lambda: (*FALSE_ORIGIN, 0.0)
    bonsai.execute_undoably = execute_undoably
