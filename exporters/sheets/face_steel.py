"""Draws the bars on the face of a wall."""

import math
from collections.abc import Iterable, Iterator, Sequence

import shapely

from fiada.core.model.bars import Bar
from fiada.core.model.geometry import Point
from fiada.exporters.sheets.paper.shapes import Points
from fiada.exporters.sheets.paper.view import View

APART_MM = 0.8  # between bars that lie side by side, and would otherwise read as one
RAISED_MM = 0.6  # of each bend of a starter from above, which must stay in the slab
MESH_MM = 4.0  # each side of the joint


def ticked(view: View, tip: Point) -> View:
    """Shows where a lap ends."""
    view.line("bar", tip, (tip[0] + 0.8, tip[1] + 0.8))
    return view


def meshed(view: View, at: Point, pier: tuple[float, float] = (-math.inf, math.inf)) -> View:
    """A zigzag along the bed joint."""
    points = ((at[0] + MESH_MM * turn / 4, at[1] + 0.6 * (-1) ** turn) for turn in range(-4, 5))
    view.line("mesh", *((min(max(x, pier[0]), pier[1]), y) for x, y in points))
    return view


def dowels(view: View, feet: Iterable[Sequence[Point]], top: float) -> View:
    """Starters of the wall above, clear of this wall's own bars, and broken off where they leave the drawing."""
    moved = ([(x, y + RAISED_MM) if len(foot) > 1 else (x + APART_MM, y) for x, y in foot] for foot in feet)
    for path in _bends_apart([(*foot, (foot[-1][0], top)) for foot in moved], -RAISED_MM):
        x = path[-1][0]
        view.line("dowel", *path)
        view.line("dowel", (x - 1, top - 0.4), (x - 0.4, top + 0.4), (x + 0.4, top - 0.4), (x + 1, top + 0.4))
    return view


def draw_face_bars(view: View, bars: Sequence[Bar], window: shapely.Geometry) -> None:
    left, _, right, _ = bounds = window.bounds
    uprights = []
    for bar in bars:
        for path in dict.fromkeys(tuple((round(x, 4), round(z, 4)) for x, _, z in path) for path in bar.paths()):
            if bar.role == "vertical":
                uprights.append(path)
            else:
                layer = "stirrup" if bar.role == "stirrup" else "bar"
                view.outline(layer, shapely.clip_by_rect(shapely.LineString(path), *bounds))
    for path in _bends_apart(uprights, APART_MM * view.scale / 1000):
        view.outline("bar", shapely.clip_by_rect(shapely.LineString(path), *bounds))
        if left <= path[-1][0] < right and path[-1][0] == path[-2][0]:
            ticked(view, view.at(path[-1]))


def _bends_apart(paths: Iterable[Points], gap: float) -> Iterator[Points]:
    """Each bend that would run along another is drawn lower by the gap."""
    lanes: dict[float, list[float]] = {}  # at each height, how far along the wall each lane is taken
    for path in sorted(paths, key=min):
        if len(path) == 3:
            leg = 0 if path[0][1] == path[1][1] else 1
            (a, z), (b, _) = path[leg : leg + 2]
            taken = lanes.setdefault(z, [])
            lane = next((index for index, end in enumerate(taken) if end + abs(gap) < min(a, b)), len(taken))
            taken[lane : lane + 1] = [max(a, b)]
            path = tuple((x, y - lane * gap if y == z else y) for x, y in path)
        yield path
