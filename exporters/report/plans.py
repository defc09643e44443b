"""Plans in inline SVG, coloured by utilisation."""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence

import numpy as np
import shapely

from fiada.core.model.evidence import Check
from fiada.core.model.geometry import Point
from fiada.core.shapes import centre
from fiada.exporters.report.checks import BANDS, band, title
from fiada.exporters.report.page import Node, Words, short, tag
from fiada.exporters.whereabouts import Spot

PAGE = 1800  # drawing units across the text: a tenth of a millimetre each, in print
TALLEST = 1100
MARGIN = 50
LETTER = 22
LETTER_WIDTH = 0.6  # of its height
SCALE_BARS_M = (1, 2, 5, 10, 20, 50, 100)


class Canvas:
    """Fits a part of the plan into a width of page, with y upwards."""

    def __init__(self, shapes: Sequence[shapely.Geometry], width: int = PAGE, depth: int = TALLEST) -> None:
        left, bottom, right, top = shapely.total_bounds(shapes).tolist()
        self.scale = min((width - 2 * MARGIN) / max(right - left, 1), (depth - 2 * MARGIN) / max(top - bottom, 1))
        self._origin = (left + right - width / self.scale) / 2, top + MARGIN / self.scale
        self.width, self.height = width, round((top - bottom) * self.scale) + 2 * MARGIN + LETTER
        self._labels: list[tuple[float, float, float, float]] = []

    def at(self, point: Point) -> Point:
        return (point[0] - self._origin[0]) * self.scale, (self._origin[1] - point[1]) * self.scale

    def path(self, shapes: Iterable[shapely.Geometry]) -> str:
        steps = []
        for ring in shapely.get_rings(shapely.get_parts(list(shapes))):
            points = np.rint((shapely.get_coordinates(ring)[:-1] - self._origin) * (self.scale, -self.scale))
            steps.append("M" + " ".join(map(str, points.astype(int).ravel().tolist())) + "z")
        return "".join(steps)

    def label(self, text: str, places: Iterable[Point], degrees: float = 0, style: str = "") -> Node | None:
        """At the first of the places, in drawing units, where it covers no other; None if there is none."""
        cos, sin = abs(math.cos(math.radians(degrees))), abs(math.sin(math.radians(degrees)))
        length = len(text) * LETTER * LETTER_WIDTH
        dx, dy = (length * cos + LETTER * sin) / 2, (length * sin + LETTER * cos) / 2
        for x, y in places:
            inside = dx <= x <= self.width - dx and dy <= y <= self.height - dy
            if inside and all(abs(x - a) > dx + w or abs(y - b) > dy + h for a, b, w, h in self._labels):
                self._labels.append((x, y, dx, dy))
                turn = {"transform": f"rotate({degrees:.0f} {x:.0f} {y:.0f})"} if round(degrees) else {}
                ground = tag(
                    "rect", x=round(x - length / 2), y=round(y - LETTER / 2), width=round(length), height=LETTER
                )
                return tag("g", ground, tag(f"text.{style}", text, x=round(x), y=round(y)), **turn)
        return None

    def svg(self, name: str, children: Iterable[Node | None]) -> Node:
        metres = next((m for m in SCALE_BARS_M if m * self.scale >= self.width / 20), SCALE_BARS_M[-1])
        y, length = self.height - LETTER // 2, round(metres * self.scale)
        bar = tag("path.ink", d=f"M{MARGIN} {y - 8}v8h{length}v-8")
        figure = tag("text.start", f"{metres} m", x=MARGIN + length + 10, y=y - 4)
        return tag(
            "svg", *children, bar, figure, viewBox=f"0 0 {self.width} {self.height}", role="img", aria_label=name
        )


def utilisation_plan(
    spots: Sequence[Spot], kinds: Collection[str], worst: Mapping[str, Check], failed: Collection[str], words: Words
) -> Node:
    """The members of the given kinds are coloured and named, and the rest are a background."""
    spots = [spot for spot in spots if spot.kind != "burden"]
    canvas, shapes = Canvas([spot.outline for spot in spots]), []
    for spot in spots:
        if spot.kind in kinds and (spot.kind != "opening" or spot.id in worst or spot.id in failed):
            check = worst.get(spot.id)
            hint = short(spot.id) + (f": {title(check, words)}, {words.percent(check.utilisation)}" if check else "")
            style = f"member.{spot.kind}.{band(check, failed=spot.id in failed)}"
            shapes.append(tag(f"path.{style}", tag("title", hint), d=canvas.path([spot.outline])))
        else:
            shapes.append(tag(f"path.back.{spot.kind}", d=canvas.path([spot.outline])))
    named = [spot for spot in spots if spot.kind in kinds and (spot.id in worst or spot.id in failed)]
    # Where there is no room for every name, those of the members nearest their limits stay.
    named.sort(key=lambda spot: (spot.id not in failed, -worst[spot.id].utilisation if spot.id in worst else 0))
    labels = [_label(canvas, spot, worst.get(spot.id), spot.id in failed, words) for spot in named]
    return tag("figure", canvas.svg(words("plan"), [*shapes, *labels]), _legend(words))


def _label(canvas: Canvas, spot: Spot, check: Check | None, failed: bool, words: Words) -> Node | None:
    name, style = short(spot.id), "bad" if failed else ""
    texts = [f"{name} ✗"] if failed or check is None else [f"{name}: {words.percent(check.utilisation)}", name]
    places, degrees = [canvas.at(centre(spot.outline))], 0.0
    if axis := spot.axis:
        degrees = (90 - math.degrees(math.atan2(axis.direction[1], axis.direction[0]))) % 180 - 90
        aside = spot.outline.area / (axis.length_m or 1) / 2 + 0.75 * LETTER / canvas.scale
        shares, sides = ((0.5,), (-1, 1)) if spot.kind == "opening" else ((0.5, 0.3, 0.7, 0.15, 0.85), (1, -1))
        places = [canvas.at(axis.point_at(t * axis.length_m, side * aside)) for side in sides for t in shares]
    labels = (canvas.label(text, places, degrees, style) for text in texts)
    return next((label for label in labels if label is not None), None)


def _legend(words: Words) -> Node:
    keys = [(f"u{index}", f"≤ {words.percent(top)}") for index, top in enumerate((*BANDS, 1.0))]
    keys += [("fails", f"✗ {words('fails')}"), ("unchecked", words("unchecked"))]
    return tag("figcaption", words("plan"), *(tag("span.key", tag(f"i.{style}"), text) for style, text in keys))
