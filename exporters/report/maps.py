"""Filled contours of a floor's moments and deflection."""

import math
from collections.abc import Collection, Iterator, Sequence

import numpy as np
import shapely

from fiada.core.model.geometry import Floats, Ints
from fiada.core.model.slabs import SlabMap
from fiada.exporters.report.page import Node, Words, tag
from fiada.exporters.report.plans import LETTER, MARGIN, PAGE, Canvas
from fiada.exporters.whereabouts import Spot

STEPS = 5  # colours on each side of zero
TYPICAL_PERCENTILE = 99  # sets the scale: a peak at the end of a wall would flatten the rest
FIELDS = ("mx_knm_m", "my_knm_m", "deflection_mm")
DEEPEST = 800  # in drawing units
WIDTHS = {"third": PAGE // 3, "half": PAGE // 2, "whole": PAGE}
READABLE = 55  # drawing units to the metre, about 1:180


def slab_maps(
    floors: Sequence[SlabMap], spots: Sequence[Spot], solved: Collection[str], words: Words
) -> Iterator[Node]:
    """`solved` are the panels that the plates cover. Any other is greyed, so that it does not read as unloaded."""
    others = [spot.outline for spot in spots if spot.kind == "panel" and spot.id not in solved]
    outlines = [spot.outline for spot in spots if spot.kind == "panel"]
    left, bottom, right, top = shapely.total_bounds(outlines).tolist()
    wanted = min(READABLE, DEEPEST / max(top - bottom, 1)) * (right - left) + 2 * MARGIN
    size = next((name for name, width in WIDTHS.items() if width >= wanted), "whole")
    supports = [spot.outline for spot in spots if spot.kind in ("wall", "beam", "column")]
    rims = [rim_of(floor.triangles) for floor in floors]
    nodes = np.vstack([floor.nodes for floor in floors])
    for field in FIELDS:
        canvas, fields = Canvas(outlines, WIDTHS[size], DEEPEST), [getattr(floor, field) for floor in floors]
        values = np.concatenate(fields)
        step = round_step(float(np.percentile(np.abs(values), TYPICAL_PERCENTILE)) / STEPS)
        shapes: list[Node | None] = [tag("path.back.panel", d=canvas.path(outlines))]
        keys = []
        if others:
            shapes.append(tag("path.unchecked", d=canvas.path(others)))
            keys.append((math.inf, tag("span.key", tag("i.unchecked"), words("map.none"))))
        for sign, side in ((-1, "n"), (1, "p")):
            # Each band is painted over the one before. The first starts half a step from zero.
            for index, level in enumerate((np.arange(STEPS) + 0.5) * step):
                regions = [
                    region_over(floor.nodes, floor.triangles, rim, sign * one, level)
                    for floor, rim, one in zip(floors, rims, fields, strict=True)
                ]
                if outline := canvas.path(shapely.simplify(regions, 1.5 / canvas.scale)):
                    shapes.append(tag(f"path.{side}{index}", d=outline))
                    text = f"{'≥' if sign > 0 else '≤'} {words.figure(sign * level)}"
                    keys.append((sign * level, tag("span.key", tag(f"i.{side}{index}"), text)))
        shapes.append(tag("path.support", d=canvas.path(supports)))
        for node in (values.argmax(), values.argmin()):
            if abs(values[node]) >= step / 2:
                x, y = canvas.at(nodes[node])
                shapes.append(tag("circle", cx=round(x), cy=round(y), r=5))
                shapes.append(canvas.label(words.fixed(values[node]), [(x, y - LETTER), (x, y + LETTER)]))
        name = words(f"map.{field}")
        caption = tag("figcaption", tag("b", name), *(key for _, key in sorted(keys, key=lambda pair: pair[0])))
        yield tag(f"figure.{size}", canvas.svg(name, shapes), caption)


def round_step(least: float) -> float:
    """The first of 1, 2, 4, 5, 10 … that is no less."""
    power = 10.0 ** math.floor(math.log10(max(least, 1e-3)))
    return next(power * factor for factor in (1, 2, 4, 5, 10) if power * factor >= least)


def _sides(triangles: Ints) -> Ints:
    """(triangle, side, end), with the lower node first."""
    return np.sort(triangles[:, [[0, 1], [1, 2], [2, 0]]], axis=2)


def rim_of(triangles: Ints) -> Ints:
    """The sides that only one triangle has."""
    sides = _sides(triangles).reshape(-1, 2).astype(np.int64)
    _, first, uses = np.unique(sides[:, 0] * (sides.max() + 1) + sides[:, 1], return_index=True, return_counts=True)
    return np.asarray(sides[first[uses == 1]], dtype=np.intp)


def region_over(nodes: Floats, triangles: Ints, rim: Ints, values: Floats, level: float) -> shapely.Geometry:
    """Where a field that is linear in each triangle exceeds a level."""
    over = values > level
    if not over.any():
        return shapely.Polygon()

    def crossing(sides: Ints) -> Floats:
        # Always from the lower node, so that two triangles find exactly the same point.
        a, b = sides[..., 0], sides[..., 1]
        return np.asarray(nodes[a] + ((level - values[a]) / (values[b] - values[a]))[..., None] * (nodes[b] - nodes[a]))

    sides = _sides(triangles[over[triangles].sum(axis=1) % 3 > 0])
    contour = crossing(sides[over[sides].sum(axis=2) == 1]).reshape(-1, 2, 2)
    ends_over = over[rim].sum(axis=1)
    cut = rim[ends_over == 1]
    parts = np.stack([nodes[cut[over[cut]]], crossing(cut)], axis=1)
    return shapely.build_area(shapely.multilinestrings(np.vstack([contour, parts, nodes[rim[ends_over == 2]]])))
