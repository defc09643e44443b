"""The bill of quantities: what each storey takes, what to order, and what it costs."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import get_args

import shapely

from fiada.core.masonry.heights import floor_over
from fiada.core.model.design import Design, StoreyDesign
from fiada.core.model.plan import JOINT_M
from fiada.core.modulation.quantities import mortar_m3
from fiada.core.settings import Settings
from fiada.core.settings.quantities import Material, Quantities, Rate
from fiada.core.shapes import GRID_M, band, common, less, union

MATERIALS: tuple[Material, ...] = get_args(Material)
UNITS: dict[Material, str] = {
    "blocks": "un",
    "grout": "m³",
    "mortar": "m³",
    "concrete": "m³",
    "formwork": "m²",
    "joists": "m",
    "fillers": "un",
    "steel": "kg",
}
# The items of these are parts of the work, whose words are `item.<item>`. The others' are names of products.
BY_PART: tuple[Material, ...] = ("grout", "mortar", "concrete", "formwork")
TRACE = 1e-6  # less than this is rounding

_Measured = tuple[Material, str, float | None, float]  # material, item, strength, amount


@dataclass(frozen=True, kw_only=True)
class Line:
    storey: str
    material: Material
    item: str  # B39/14, CA-50 Ø6.3, slabs
    strength_mpa: float | None
    net: float  # as designed, in the material's unit
    waste_percent: float
    price: float | None

    @property
    def rank(self) -> tuple[int, str, int, str, float]:
        """The same for one product on any storey. Shorter names sort first, so that Ø8.0 comes before Ø10.0."""
        return MATERIALS.index(self.material), self.item[:5], len(self.item), self.item, self.strength_mpa or 0

    @property
    def gross(self) -> float:
        """With waste, in whole pieces where it is bought by the piece."""
        amount = self.net * (1 + self.waste_percent / 100)
        return math.ceil(round(amount, 6)) if UNITS[self.material] == "un" else amount

    @property
    def cost(self) -> float | None:
        return None if self.price is None else self.gross * self.price


@dataclass(frozen=True)
class Bill:
    lines: tuple[Line, ...]  # by storey from the lowest up, then by material
    unused_rates: tuple[Rate, ...] = ()  # those that match no line

    def net(self, material: Material, storey: str | None = None) -> float:
        return sum(line.net for line in self.lines if line.material == material and storey in (None, line.storey))

    @property
    def cost(self) -> float | None:
        """Of the lines that have a price, waste included. None if none has."""
        costs = [line.cost for line in self.lines if line.cost is not None]
        return sum(costs) if costs else None

    @property
    def unpriced(self) -> tuple[Material, ...]:
        """The materials that `cost` leaves out, wholly or in part."""
        missing = {line.material for line in self.lines if line.price is None}
        return tuple(material for material in MATERIALS if material in missing)


def take_off(design: Design) -> Bill:
    settings, lines, used = design.settings.quantities, [], set()
    for storey in design.storeys:
        sums: dict[tuple[Material, str, float | None], float] = defaultdict(int)
        for material, item, strength, amount in _measured(storey, design.settings):
            sums[material, item, strength] += amount
        found = []
        for (material, item, strength), net in sums.items():
            if net > TRACE:
                rates = _rates(settings, material, item, strength)
                used |= set(rates)
                waste = (rate.waste_percent for rate in rates if rate.waste_percent is not None)
                found.append(
                    Line(
                        storey=storey.storey.id,
                        material=material,
                        item=item,
                        strength_mpa=strength,
                        net=net,
                        waste_percent=next(waste, settings.waste_percent),
                        price=next((rate.price for rate in rates if rate.price is not None), None),
                    )
                )
        lines += sorted(found, key=lambda line: line.rank)
    return Bill(tuple(lines), tuple(rate for rate in settings.rates if rate not in used))


def block_item(unit: str, thickness_m: float) -> str:
    """A unit's name is the same in every width."""
    return f"{unit}/{100 * thickness_m:.0f}"


def _rates(settings: Quantities, material: Material, item: str, strength_mpa: float | None) -> list[Rate]:
    """Those that match a line: the most particular first, and of equals the last written."""
    matching = [
        rate
        for rate in reversed(settings.rates)
        if rate.material == material
        and rate.item.strip().casefold() in ("", item.casefold())
        and rate.strength_mpa in (None, strength_mpa)
    ]
    return sorted(matching, key=lambda rate: (not rate.item.strip(), rate.strength_mpa is None))


def _measured(storey: StoreyDesign, settings: Settings) -> Iterator[_Measured]:
    strength, fck_mpa = storey.strength, float(settings.concrete.fck_mpa)
    for built in storey.walls:
        # No strength is specified for a partition's blocks and mortar.
        block_mpa, mortar_mpa = (
            (strength.block_mpa, strength.mortar_mpa) if built.wall.role == "bearing" else (None, None)
        )
        for block in built.blocks:
            yield "blocks", block_item(block.unit, built.wall.thickness_m), block_mpa, 1
        for fill in built.fills:
            if fill.concrete:
                yield "concrete", "lintel", fck_mpa, fill.volume_m3
            else:
                yield "grout", fill.kind, strength.grout_mpa, fill.volume_m3
        if built.blocks:
            yield "mortar", "joints" if mortar_mpa else "partitions", mortar_mpa, mortar_m3(built, settings)
    for slab in storey.panels:
        if slab.lattice:
            yield "concrete", "lattice_slabs", fck_mpa, slab.lattice.concrete_m3
            yield "fillers", slab.lattice.filler, None, slab.lattice.filler_count
            yield from (("joists", joist.truss, None, joist.length_m) for joist in slab.lattice.joists)
        else:
            yield "concrete", "slabs", fck_mpa, slab.panel.outline.area * slab.thickness_m
    yield from _edges_beams_and_forms(storey, fck_mpa)
    for bar in storey.bars:
        yield "steel", f"{bar.grade} Ø{bar.diameter_mm:.1f}", None, bar.mass_kg


def _edges_beams_and_forms(storey: StoreyDesign, fck_mpa: float) -> Iterator[_Measured]:
    """Panels stop at the axes of walls and beams, and the concrete runs on over their whole width."""
    slabs, beams = storey.panels, storey.storey.beams
    walls = [wall for wall in storey.storey.bearing_walls if wall.top == "slab"] if slabs else []
    corners = [junction.at for junction in storey.storey.junctions]
    tops = []
    for wall in walls:
        near, far = (
            wall.thickness_m / 2 * any(math.dist(end, corner) < JOINT_M for corner in corners)
            for end in (wall.start, wall.end)
        )
        ends = [wall.point_at(-near), wall.point_at(wall.length_m + far)]
        tops.append(shapely.LineString(ends).buffer(wall.thickness_m / 2, cap_style="flat"))
    poured = union(slab.panel.outline for slab in slabs)
    depths = [(slab.panel.outline, slab.thickness_m) for slab in slabs]
    for wall, top in zip(walls, tops, strict=True):
        if (rim := less(top, poured)).area > TRACE:
            depths.append((rim, floor_over(wall, slabs)[1]))
            poured = union([poured, rim])
            yield "concrete", "slab_edges", fck_mpa, rim.area * depths[-1][1]

    supports = union(tops)
    for beam in beams:
        plan = band(beam, beam.width_m)
        in_slab_m3 = sum(common(plan, shape).area * min(depth, beam.depth_m) for shape, depth in depths)
        downstand_m3 = plan.area * beam.depth_m - in_slab_m3
        yield "concrete", "beams", fck_mpa, downstand_m3
        yield "formwork", "beams", None, less(plan, supports).area + 2 * downstand_m3 / beam.width_m
    supports = union([supports, *(band(beam, beam.width_m) for beam in beams)])
    for slab in slabs:
        if not slab.lattice:
            yield "formwork", "slabs", None, less(slab.panel.outline, supports).area

    outer = poured.boundary.buffer(2 * GRID_M) if slabs else shapely.Polygon()
    edges_m2 = sum(shape.boundary.intersection(outer).length * depth for shape, depth in depths)
    yield from _side_forms(storey, edges_m2)


def _side_forms(storey: StoreyDesign, edges_m2: float) -> Iterator[_Measured]:
    """The long leg of a J block is the form of what it stands beside. One notched on site, such as B34J, has none."""
    bands_m2 = 0.0
    for built in storey.walls:
        bands_m2 += sum(2 * fill.length_m * fill.height_m for fill in built.fills if fill.kind == "make_up")
        if legs := [block for block in built.blocks if block.leg_m and not block.unit.endswith("J")]:
            _, depth_m = floor_over(built.wall, storey.panels)
            edges_m2 -= sum((block.length_m + JOINT_M) * min(block.leg_m, depth_m) for block in legs)
            bands_m2 -= sum((block.length_m + JOINT_M) * max(block.leg_m - depth_m, 0) for block in legs)
    yield "formwork", "slab_edges", None, max(edges_m2, 0.0)
    yield "formwork", "make_up", None, max(bands_m2, 0.0)
