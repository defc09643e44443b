"""The whole job on a real building, against merely opening and tessellating it."""

from collections.abc import Iterator
from pathlib import Path

from measure import Figure, cost, design_cost

MODEL = Path(__file__).resolve().parents[3] / "shared" / "models" / "ifc" / "kit-institute.ifc"
TESSELLATE = """
import sys, ifcopenshell, ifcopenshell.geom as geom
model, settings = ifcopenshell.open(sys.argv[1]), geom.settings()
for element in model.by_type("IfcWall") + model.by_type("IfcSlab"):
    geom.create_shape(settings, element)
"""


def against_tessellation() -> Iterator[Figure | str]:
    if not MODEL.exists():
        yield f"whole job: not measured, since {MODEL} is absent"
        return
    base, ours = cost("-c", TESSELLATE, MODEL).seconds, design_cost(MODEL).seconds
    yield Figure("whole job over tessellation", ours / base, 2, f"{ours:.1f} s against {base:.1f} s")
