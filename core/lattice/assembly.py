"""From a solved panel to what is delivered and placed: joists, fillers and props."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fiada.core.lattice.layout import STRIP_M
from fiada.core.lattice.panel import Solved
from fiada.core.lattice.rib import RibDesign
from fiada.core.lattice.strips import CROSS_RIB_M
from fiada.core.model.geometry import Segment
from fiada.core.model.lattice import Joist, LatticePanel
from fiada.core.shapes import band, inside, less, union

BEARING_M = 0.05  # of a joist's base on its support
LEAST_SINE = 0.25  # a joist that meets a support more sharply bears for longer than it need
SHORTEST_PROP_LINE_M = 0.2


class Placed(NamedTuple):
    """One joist, in its panel's axes."""

    v: float
    base: tuple[float, float]
    steel: tuple[float, float]
    design: RibDesign


def placed(solved: Solved) -> Iterator[Placed]:
    layout, base_m = solved.layout, solved.profile.base_m
    for line, (rib, design) in zip(layout.ribs, solved.ribs, strict=True):
        for index in range(line.joists):
            left_m = (index - (line.joists - 1) / 2) * base_m
            ends = []
            for (u, _), on, hand in zip((line.start, line.end), line.on, (1, -1), strict=True):
                du, dv = layout.supports[on].direction
                sine = math.copysign(max(abs(dv), LEAST_SINE), dv)
                ends.append(u + left_m * du / sine + hand * (layout.supports[on].width_m / 2 - BEARING_M) / abs(sine))
            middle, half = (ends[0] + ends[1]) / 2, math.ceil(100 * max(ends[1] - ends[0], 0.1) - 1e-3) / 200
            out = half + math.ceil(200 * max(rib.seat_m - BEARING_M, 0) - 1e-3) / 200
            yield Placed(line.start[1] + left_m, (middle - half, middle + half), (middle - out, middle + out), design)


def assembled(solved: Solved) -> LatticePanel:
    profile, axes, area = solved.profile, solved.axes, solved.bay.outline.area

    def in_plan(line: Segment) -> Segment:
        return Segment(start=axes.in_plan(*line.start, 0)[:2], end=axes.in_plan(*line.end, 0)[:2])

    joists = []
    for v, (start, end), (first, last), design in placed(solved):
        steel = design.steel
        joists.append(
            Joist(
                start=axes.in_plan(start, v, 0)[:2],
                end=axes.in_plan(end, v, 0)[:2],
                truss=steel.truss.name,
                added_mm=steel.added_mm,
                steel_m=round(last - first, 2),
                truss_kg=round(last - first, 2) * steel.truss.mass_kg_m,
                camber_mm=round(1000 * design.camber_m, 3),
            )
        )
    # Of a base, only what lies in the rib takes the place of concrete poured on site.
    bases = sum(line.length_m * profile.rib_m(line.joists) for line in solved.layout.ribs) * profile.base_depth_m
    return LatticePanel(
        joists=tuple(joists),
        angle_rad=axes.angle_rad,
        spacing_m=profile.spacing_m,
        base_m=profile.base_m,
        base_depth_m=profile.base_depth_m,
        web_m=profile.web_m,
        filler=profile.filler.name,
        filler_material=profile.filler.material,
        filler_height_m=profile.filler_m,
        filler_count=_fillers(solved),
        topping_m=profile.topping_m,
        concrete_m3=area * profile.topping_m + solved.solid_m2 * profile.filler_m - bases,
        props=tuple(map(in_plan, _props(solved))),
        prop_spacing_m=solved.props.terms["l"],
        ribs=tuple(map(in_plan, solved.cross_ribs)),
        rib_width_m=CROSS_RIB_M,
        strips=tuple(in_plan(strip.line) for strip in solved.strips),
        strip_width_m=STRIP_M,
    )


def _fillers(solved: Solved) -> int:
    """Row by row, so that a narrow row uses as many as a whole one."""
    profile, layout = solved.profile, solved.layout
    solid = [band(one, one.width_m) for one in layout.supports] + [band(one, CROSS_RIB_M) for one in solved.cross_ribs]
    solid += [band(rib, profile.rib_m(rib.joists)) for rib in layout.ribs]
    rows = less(solved.bay.outline, union(solid))
    count = 0
    for row in getattr(rows, "geoms", [rows]):
        u0, v0, u1, v1 = row.bounds
        if v1 - v0 > profile.base_m - profile.web_m + 0.01:
            lengths = max(u1 - u0, row.area / (profile.filler.width_cm / 100)) / (profile.filler.length_cm / 100)
            count += math.ceil(lengths - 1e-3)
    return count


def _props(solved: Solved) -> Iterator[Segment]:
    """Evenly across the joists; and under each strip, whose joists have no other support until it hardens."""
    outline, layout = solved.bay.outline, solved.layout
    u0, v0, u1, v1 = outline.bounds
    bays = math.ceil((u1 - u0) / solved.props.terms["l"] - 1e-6)
    open_slab = less(outline, union(band(one, one.width_m) for one in layout.supports))
    for u in np.linspace(u0, u1, bays + 1)[1:-1].tolist():
        for a, b in inside(Segment(start=(u, v0), end=(u, v1)), open_slab):
            if b - a >= SHORTEST_PROP_LINE_M or any(a <= rib.start[1] - v0 <= b for rib in layout.ribs):
                yield Segment(start=(u, v0 + a), end=(u, v0 + b))
    yield from (Segment(start=strip.start, end=strip.end) for strip in layout.strips)


class JoistMarks:
    """Numbers joists in the order in which it meets them."""

    def __init__(self) -> None:
        self._numbers: dict[object, int] = {}

    def marked(self, panel: LatticePanel) -> LatticePanel:
        def mark(joist: Joist) -> Joist:
            key = joist.truss, joist.added_mm, round(joist.length_m, 2), joist.steel_m
            return replace(joist, mark=f"VT{self._numbers.setdefault(key, len(self._numbers) + 1)}")

        return replace(panel, joists=tuple(map(mark, panel.joists)))
