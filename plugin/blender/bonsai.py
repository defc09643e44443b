"""Every call to Bonsai. Without it, there is simply no open model."""

import math
import sys
from typing import Any

import bpy


def _tool() -> Any:
    return sys.modules.get("bonsai.tool") if hasattr(bpy.types.Scene, "BIMProperties") else None


def model() -> Any:
    """The live ifcopenshell file, or None."""
    return _tool() and _tool().Ifc.get()


def path() -> str:
    return str(bpy.path.abspath(_tool().Ifc.get_path() or ""))


def global_id(thing: Any) -> str:
    """Empty for an object that is no element of the open model."""
    element = _tool().Ifc.get_entity(thing) if _tool() else None
    return str(element.GlobalId) if element is not None and element.is_a("IfcElement") else ""


def is_unsaved(thing: Any) -> bool:
    """Bonsai carries a moved or edited object into the IFC only when the project is saved."""
    return bool(_tool().Ifc.is_moved(thing) or _tool().Ifc.is_edited(thing))


def false_origin() -> tuple[float, float, float, float]:
    """The point of the model, in metres, that Bonsai shows at the scene's origin; and the angle of the scene's x."""
    from ifcopenshell.util.unit import calculate_unit_scale

    shift = bpy.context.scene.BIMGeoreferenceProperties
    if not shift.has_blender_offset:
        return 0.0, 0.0, 0.0, 0.0
    unit_m = calculate_unit_scale(model())
    x, y, z = (unit_m * float(getattr(shift, f"blender_offset_{axis}")) for axis in "xyz")
    return x, y, z, math.atan2(float(shift.blender_x_axis_ordinate), float(shift.blender_x_axis_abscissa))


def execute_undoably(operator: Any, context: Any) -> None:
    """Runs `operator._execute` as one of Bonsai's transactions.

    Its own operators inherit this; ours cannot, since Bonsai may be enabled after us, or never.
    """
    _tool().Ifc.Operator.execute(operator, context)
