"""Everything but walls: slabs, roofs, rooms, beams, columns, stairs and tanks."""

from collections import defaultdict
from collections.abc import Iterator

import ifcopenshell.util.element
import numpy as np
import shapely

from fiada.core.model.building import DrawnPart
from fiada.core.model.geometry import Floats
from fiada.core.plan.floors import LAYER_GAP_M, LEAST_STOREY_M, SLAB_WORDS, THINNEST_SLAB_M, is_board
from fiada.core.plan.notes import Notes
from fiada.core.plan.words import mentions
from fiada.core.shapes import less, long_axis, overlap, polygons, share_in, union
from fiada.importers.ifc.meshes import Entity, Mesher, follow, footprint, guid, levels, normals, parts_of, text

FLAT_SLOPE = 0.06  # a roof laid to falls is still a slab
THICKEST_SLAB_M = 1.0
FACET_M = 3.0
ROOF_WORDS = r"telha|telhado|fibrocimento|teja|tejado|chapa"
STEEL_PROFILES = ("IfcIShapeProfileDef", "IfcUShapeProfileDef", "IfcCShapeProfileDef", "IfcRectangleHollowProfileDef")
TANK_WORDS = (
    r"caixas? ?d ?e? ?agua|cx d? ?agua|reservatorio|cisterna|(water|storage) ?tank|"
    r"(tanque|deposito) de agua|tinaco|wassertank"
)
_FIELDS = {
    "IfcSpace": "rooms",
    "IfcBeam": "beams",
    "IfcColumn": "columns",
    "IfcStair": "stairs",
    "IfcStairFlight": "stairs",
    "IfcRamp": "stairs",
    "IfcRampFlight": "stairs",
    "IfcSlab": "slabs",
    "IfcRoof": "slabs",
    "IfcFlowStorageDevice": "tanks",
}
_TANK_KINDS = ("IfcBuildingElementProxy", "IfcFurnishingElement", "IfcDistributionElement", "IfcEquipmentElement")


def read_parts(products: list[Entity], mesher: Mesher, notes: Notes) -> dict[str, tuple[DrawnPart, ...]]:
    """Parts by the name of the `Building` field that they belong in."""
    found: dict[str, list[DrawnPart]] = defaultdict(list)
    level_roofs: list[DrawnPart] = []
    for product in products:
        field = _field(product)
        if field is None or any(_field(part) and not part.is_a("IfcBeam") for part in parts_of(product)):
            continue
        mesh = mesher.whole(product)
        if mesh is not None:
            field = "roofs" if field == "slabs" and not _is_flat(mesh) else field
        parts = list(_parts(product, mesh, field, mesher)) if mesh is not None else _flat_room(product, mesher)
        if not parts and (product.is_a("IfcSlab") or follow(product, "Representation")):
            notes.add("part-no-shape", "warning", [guid(product)], label=text(product, "Name"))
        found[field] += parts
        level_roofs += parts if field == "slabs" and _is_called_roof(product) else []
    roofs = [slab for slab in found["slabs"] if _is_facet(slab, found["roofs"])]
    roofs += [roof for roof in level_roofs if roof not in roofs and _is_over_a_slab(roof, found["slabs"])]
    found["slabs"] = [slab for slab in found["slabs"] if slab not in roofs]
    found["roofs"] += roofs
    return {field: tuple(parts) for field, parts in found.items()}


def _is_facet(slab: DrawnPart, roofs: list[DrawnPart]) -> bool:
    """A level strip between the sloping strips of a curved roof."""
    beside = [
        roof
        for roof in roofs
        if overlap((roof.bottom_m, roof.top_m), (slab.bottom_m, slab.top_m)) > 0
        and roof.outline.distance(slab.outline) < 0.05
        and max(long_axis(part.outline)[1] for part in (roof, slab)) < FACET_M
    ]
    return bool(beside)


def _is_called_roof(product: Entity) -> bool:
    wholes = [product, *follow(product, "Decomposes", "RelatingObject")]
    typed = text(product, "PredefinedType") == "ROOF" or any(whole.is_a("IfcRoof") for whole in wholes)
    name = text(product, "Name")
    return (typed or mentions(name, ROOF_WORDS)) and not mentions(name, SLAB_WORDS)


def _is_over_a_slab(roof: DrawnPart, slabs: list[DrawnPart]) -> bool:
    """Sheeting laid almost level behind a parapet is a load on the slab under it."""
    under = [
        slab.outline
        for slab in slabs
        if LAYER_GAP_M < roof.bottom_m - slab.top_m < LEAST_STOREY_M
        and slab.top_m - slab.bottom_m > THINNEST_SLAB_M - 1e-3
        and not is_board(slab)
    ]
    return share_in(roof.outline, union(under)) > 0.5


def _field(product: Entity) -> str | None:
    field = next((field for kind, field in _FIELDS.items() if product.is_a(kind)), None)
    if field == "slabs":
        in_stair = any(whole.is_a("IfcStair") for whole in follow(product, "Decomposes", "RelatingObject"))
        return "stairs" if in_stair or text(product, "PredefinedType") == "LANDING" else field
    named = f"{text(product, 'Name')} {text(product, 'ObjectType')}"
    if field is None and any(map(product.is_a, _TANK_KINDS)) and mentions(named, TANK_WORDS):
        return "tanks"
    return field


def _is_flat(mesh: Floats) -> bool:
    facing = normals(mesh)
    plan_area = np.abs(facing[:, 2])
    level = np.hypot(facing[:, 0], facing[:, 1]) <= FLAT_SLOPE * plan_area
    bottom, top = levels(mesh)
    return bool(plan_area[level].sum() > 0.7 * plan_area.sum() and top - bottom <= THICKEST_SLAB_M)


def _plate_levels(mesh: Floats) -> tuple[float, float]:
    """The soffit and top of the plate itself, whatever ribs and kerbs it has."""
    plan_area = np.abs(normals(mesh)[:, 2])
    heights = mesh[..., 2].mean(axis=1)
    order = np.argsort(heights)
    shares = np.cumsum(plan_area[order]) / plan_area.sum()
    bottom, top = heights[order][np.searchsorted(shares, [0.24, 0.76])].tolist()
    return bottom, top


def _parts(product: Entity, mesh: Floats, field: str, mesher: Mesher) -> Iterator[DrawnPart]:
    outline = footprint(mesh)
    bottom, top = _plate_levels(mesh) if field == "slabs" else levels(mesh)
    if field == "slabs":
        owners = [product, *follow(product, "Decomposes", "RelatingObject")]
        for void in (void for owner in owners for void in follow(owner, "HasOpenings", "RelatedOpeningElement")):
            cut = mesher.body(void)
            if cut is not None and overlap(levels(cut), (bottom, top)) >= 0.75 * (top - bottom):
                outline = less(outline, footprint(cut))
    elif field in ("stairs", "tanks") and len(polygons(outline)) > 1:
        outline = outline.buffer(0.05, join_style="mitre").buffer(-0.05, join_style="mitre")
    material = _material(product) if field in ("beams", "columns", "roofs") else ""
    for part in polygons(outline, 1e-4):
        yield DrawnPart(
            sources=(guid(product),), name=_name(product), outline=part, bottom_m=bottom, top_m=top, material=material
        )


def _flat_room(product: Entity, mesher: Mesher) -> list[DrawnPart]:
    """A room that has only an outline."""
    points = mesher.lines(product, "FootPrint") if product.is_a("IfcSpace") else None
    if points is None:
        return []
    level = float(points[:, 2].min())
    return [
        DrawnPart(sources=(guid(product),), name=_name(product), outline=part, bottom_m=level, top_m=level)
        for part in polygons(shapely.multipoints(points[:, :2]).convex_hull)
    ]


def _name(product: Entity) -> str:
    return text(product, "LongName") or text(product, "Name")


def _material(product: Entity) -> str:
    """As the file names it; a rolled or hollow section is steel, whether or not the file says so."""
    try:
        names = [text(material, "Name") for material in ifcopenshell.util.element.get_materials(product)]
    except (AttributeError, TypeError, RuntimeError):  # a damaged association
        names = []
    items = follow(product, "Representation", "Representations", "Items")
    items += [inner for item in items for inner in follow(item, "MappingSource", "MappedRepresentation", "Items")]
    profiles = (profile for item in items for profile in follow(item, "SweptArea"))
    rolled = any(profile.is_a(kind) for profile in profiles for kind in STEEL_PROFILES)
    return " ".join([*names, "steel"] if rolled else names)
