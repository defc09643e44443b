"""Rows of slab bars in plan: one bar drawn for each, with a line across the stretch that the row covers."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, partial
from itertools import chain

import numpy as np
import shapely

from fiada.core.model.bars import Bar, Path3
from fiada.core.model.geometry import Point, Segment
from fiada.exporters.bar_label import bar_label
from fiada.exporters.sheets import steel
from fiada.exporters.sheets.paper.dimensions import dimension
from fiada.exporters.sheets.paper.lettering import NORMAL, SMALL, width_of
from fiada.exporters.sheets.paper.shapes import Area, Points, bearing, between, ring, step, upright
from fiada.exporters.sheets.paper.view import View
from fiada.exporters.sheets.words import Words

LABEL_RISE_MM = 2.0
ACROSS_ROW = (0.18, 0.82, 0.3, 0.7, 0.1, 0.9, 0.4, 0.6, 0.5, 0.04, 0.96)  # off centre, clear of the panel's name
ALONG_BAR = (0.3, 0.7, 0.2, 0.8, 0.12, 0.88, 0.4, 0.6, 0.5)
SLIDES = (0, -0.35, 0.35, -0.7, 0.7, -1, 1)  # of a label along its bar, as shares of the room that it has
CREEP_MM = 3.0  # between the further places tried along a bar
BAR_CLEAR_MM, RANGE_CLEAR_MM = 6.0, 1.5
CLOSE_MM = 2.0  # a row narrower than this needs no line across it
OVER_SUPPORT_M = 0.12  # a bar that ends nearer than this to an axis ends in that support
CENTRED_M = 0.03
LOCATING_MM = 4.0, 7.5
MOST_LABEL_COST = 50.0  # so that the least crowded bar still wins where no label fits
MOST_LEG_COST = 0.3
BOTTOM_ROLES = "bottom", "trimmer"
LEAST_LAYER_M, MOST_LAYER_M = 0.002, 0.04  # between the axes of bars that lie one on another
DOT_MM, RING_MM, DOT_CLEAR_MM = 0.6, 0.9, 2.0


class SlabRows:
    """Draws and labels the rows. From then on no label of the view may cross a bar."""

    def __init__(self, view: View, bars: Iterable[Bar], words: Words) -> None:
        self.view, self.words = view, words
        self.shortened: list[Bar] = []  # the rows whose label gives only the number, mark and spacing
        # Short rows have the least choice of place, so they choose first.
        rows = sorted(bars, key=lambda bar: round(math.dist(bar.first[0], (bar.last or bar.first)[0]), 2))
        trial = View(view.scale)
        trial.add(*view.shapes)
        shares = [_choose_bar(trial, bar) for bar in rows]
        # With every bar in place the labels choose again, since a later bar may have crossed one.
        self.drawn = [(bar, _draw_bar(view, bar, share)) for bar, share in zip(rows, shares, strict=True)]
        view.bar_cost = math.inf
        left = [(bar, share) for bar, share in zip(rows, shares, strict=True) if not self._label_in_full(bar, share)]
        view.displaced += len(left)
        for bar, share in left:
            self._label_short(bar, *_ends(view, bar, share))
        for bar, share, inner in zip(rows, shares, _behind_others(rows), strict=True):
            _draw_spread(view, bar, share, inner)

    def _label_in_full(self, bar: Bar, share: float) -> bool:
        view, text, (start, end) = self.view, bar_label(bar), _ends(self.view, bar, share)
        angle = upright(bearing(start, end))
        for places in (_label_places(start, end, text), _creeping(start, end, text)):
            if at := view.best_place([text], places, NORMAL, angle):
                view.write([text], at, NORMAL, angle, "bar_text")
                return True
        return False

    def _label_short(self, bar: Bar, start: Point, end: Point, *, spaced: bool = True) -> None:
        text = f"{bar.count} {bar.mark}"
        if bar.spacing_m and bar.count > 1 and spaced:
            text += f" c/{self.words.cm(bar.spacing_m)}"
        view, angle = self.view, upright(bearing(start, end))
        places = chain(_label_places(start, end, text, SMALL), _creeping(start, end, text))
        at = view.best_place([text], places, SMALL, angle) or view.room_nearby(
            [text], between(start, end), SMALL, angle
        )
        view.write([text], at, SMALL, angle, "bar_text")
        self.shortened.append(bar)

    def add_distribution(self, bars: Iterable[Bar]) -> None:
        """They would double the crowd, so each is a thin line with a short label."""
        bars = list(bars)
        spacings = Counter(mark for mark, _ in {(bar.mark, bar.spacing_m) for bar in bars if bar.count > 1})
        for bar in bars:
            lines = [
                _ends(self.view, bar, share) for share in ((0.0, 1.0, 0.5, 0.25, 0.75) if bar.count > 1 else (0.0,))
            ]
            start, end = min(lines, key=lambda ends: round(_crowding_round(self.view, *ends), 1))
            self.view.line("distribution", start, end)
            self._label_short(bar, start, end, spaced=spacings[bar.mark] > 1)

    def locate(self, supports: Sequence[Segment]) -> None:
        @cache
        def across(angle: int) -> shapely.Geometry:
            """A support that runs under the bar's whole length would hide those that it crosses."""
            ends = [(support.start, support.end) for support in supports]
            return shapely.MultiLineString([e for e in ends if abs(math.sin(math.radians(bearing(*e) - angle))) > 0.1])

        for bar, shape in self.drawn:
            if bar.role == "top":
                leg = shape[steel.main_leg(bar.first) :][:2]
                _locate(self.view, leg, across(round(bearing(*leg)) % 180), self.words)

    def write_legs(self) -> None:
        for bar, shape in self.drawn:
            steel.write_legs(self.view, bar, shape, steel.main_leg(bar.first), self.words, most_cost=MOST_LEG_COST)


def middle_of(bar: Bar) -> Point:
    x, y = between(*_main_leg(_path_at(bar, 0.5)))
    return round(x, 4), round(y, 4)


def _path_at(bar: Bar, share: float) -> Path3:
    return tuple(
        (a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1]), a[2] + share * (b[2] - a[2]))
        for a, b in zip(bar.first, bar.last or bar.first, strict=True)
    )


def _main_leg(path: Path3) -> tuple[Point, Point]:
    main = steel.main_leg(path)
    return path[main][:2], path[main + 1][:2]


def _ends(view: View, bar: Bar, share: float) -> tuple[Point, Point]:
    start, end = _main_leg(_path_at(bar, share))
    return view.at(start), view.at(end)


def _choose_bar(view: View, bar: Bar) -> float:
    """Draws and labels the bar of the row that has the most room for its label. Returns its place in the row."""
    text = bar_label(bar)
    best, least = ACROSS_ROW[0], math.inf
    for rank, share in enumerate(ACROSS_ROW if bar.count > 1 else ACROSS_ROW[:1]):
        start, end = _ends(view, bar, share)
        angle = upright(bearing(start, end))
        cost = rank * 0.1 + _crowding_round(view, start, end)
        if cost < least:
            cost += 2 * _least_label_cost(view, text, _label_places(start, end, text)[: len(SLIDES)], angle)
        if cost < least:
            best, least = share, cost
        if least <= (rank + 1) * 0.1:
            break
    _draw_bar(view, bar, best)
    start, end = _ends(view, bar, best)
    angle = upright(bearing(start, end))
    if at := view.best_place([text], _label_places(start, end, text), NORMAL, angle):
        view.write([text], at, NORMAL, angle, "bar_text")
    return best


def _crowding_round(view: View, start: Point, end: Point) -> float:
    """Also of the paper past both ends and to each side: bars in line read as one, and close ones share a label."""
    angle = bearing(start, end)
    a, b = step(start, angle, -BAR_CLEAR_MM), step(end, angle, BAR_CLEAR_MM)
    return view.crowding(a, b) + view.crowding(a, b, BAR_CLEAR_MM / 2) / 4


def _draw_bar(view: View, bar: Bar, share: float) -> Points:
    path = _path_at(bar, share)
    shape = steel.bent_shape(view, path, steel.main_leg(path), *map(view.at, _main_leg(path)))
    view.line("bar", *shape)
    return shape


def _least_label_cost(view: View, text: str, places: Iterable[Point], angle: float) -> float:
    least = MOST_LABEL_COST
    for place in places:
        if not (least := min(least, view.cost([text], place, NORMAL, angle))):
            break
    return least


def _behind_others(rows: Sequence[Bar]) -> list[bool]:
    """Whether each row is crossed by one nearer the cover. The design counts on that order for its depth."""
    legs = [[_main_leg(_path_at(bar, share)) for share in (0.0, 1.0)] for bar in rows]
    mats = np.array([shapely.MultiPoint([*first, *last]).convex_hull for first, last in legs], dtype=object)
    angles = [math.radians(bearing(*first)) for first, _ in legs]
    depths = [bar.first[steel.main_leg(bar.first)][2] * (1 if bar.role in BOTTOM_ROLES else -1) for bar in rows]
    behind = [False] * len(rows)
    for own, other in shapely.STRtree(mats).query(mats, predicate="intersects").T.tolist():
        # Bottom bars meet those of the next panel only over a support.
        together = rows[own].role not in BOTTOM_ROLES or rows[own].host == rows[other].host
        across = abs(math.sin(angles[own] - angles[other])) > 0.5
        behind[own] |= together and across and LEAST_LAYER_M < depths[own] - depths[other] < MOST_LAYER_M
    return behind


def draw_dot(view: View, at: Point, inner: bool) -> None:
    """Full on a bar next to the cover, and a ring on one of the second layer."""
    if inner:
        view.line("bar_layer", *ring(at, RING_MM), closed=True)
    else:
        view.add(Area("bar", ring(at, DOT_MM, 8)))


def _draw_spread(view: View, bar: Bar, drawn_at: float, inner: bool) -> None:
    """The line from the first bar of a row to its last, with a dot on the one that is drawn."""
    first, last = (_ends(view, bar, share) for share in (0.0, 1.0))
    lines = [(between(first[0], first[1], share), between(last[0], last[1], share)) for share in ALONG_BAR]

    def cost(ends: tuple[Point, Point]) -> float:
        x, y = between(*ends, drawn_at)
        return round(
            view.crowding(*ends, RANGE_CLEAR_MM)
            + view.crowding((x - DOT_CLEAR_MM, y), (x + DOT_CLEAR_MM, y), DOT_CLEAR_MM),
            1,
        )

    a, b = min(lines, key=cost)
    if math.dist(a, b) > CLOSE_MM:
        draw_range(view, a, b)
    if bar.role != "trimmer":  # it lies loose on the mat
        draw_dot(view, between(a, b, drawn_at), inner)


def _locate(view: View, leg: Points, supports: shapely.Geometry, words: Words) -> None:
    """Dimensions a bar that passes over a support from that support's axis, unless it is centred on it."""
    start, end = sorted((round(x * view.scale / 1000, 4), round(y * view.scale / 1000, 4)) for x, y in leg)
    crossed = [
        part for part in shapely.get_parts(supports & shapely.LineString([start, end])) if part.geom_type == "Point"
    ]
    points = sorted(((point.x, point.y) for point in crossed if not point.is_empty), key=partial(math.dist, start))
    if not points:
        return
    before, after = math.dist(start, points[0]), math.dist(points[-1], end)
    if min(before, after) > OVER_SUPPORT_M and abs(before - after) > CENTRED_M:
        length = round(before, 2)
        tip = step(points[0], bearing(end, start), length)
        a, b, angle = view.at(tip), view.at(points[0]), bearing(tip, points[0])
        offsets = [side * far for far in LOCATING_MM for side in (-1, 1)]
        costs = [view.crowding(step(a, angle, 0, left), step(b, angle, 0, left)) + abs(left) / 4 for left in offsets]
        dimension(view, tip, points[0], offsets[costs.index(min(costs))], words.language)


def _label_places(start: Point, end: Point, text: str, height: float = NORMAL) -> list[Point]:
    """Over the bar, sliding along it; under it; off either end, if the bar is the shorter; and last, astride an end."""
    angle, length, width = upright(bearing(start, end)), math.dist(start, end), width_of(text, height)
    slack, middle = max(abs(length - width) / 2, 2), between(start, end)
    slides = [share * slack for share in SLIDES]
    places = [step(middle, angle, slide, rise) for rise in (LABEL_RISE_MM, -LABEL_RISE_MM) for slide in slides]
    beyond = [step(middle, angle, side * ((length + width) / 2 + 1.5)) for side in (1, -1)]
    overhanging = [
        step(middle, angle, side * length / 2, rise) for rise in (LABEL_RISE_MM, -LABEL_RISE_MM) for side in (1, -1)
    ]
    return places + beyond * (length < width) + overhanging


def draw_range(view: View, a: Point, b: Point) -> None:
    view.line("bar_range", a, b)
    for tip, angle in ((a, bearing(a, b)), (b, bearing(b, a))):
        view.line("bar_range", step(tip, angle, 1.2, 0.4), tip, step(tip, angle, 1.2, -0.4))


def _creeping(start: Point, end: Point, text: str) -> Iterator[Point]:
    """Every place along a bar, in case there is a gap between those that cross it."""
    angle, middle = upright(bearing(start, end)), between(start, end)
    for count in range(1, 1 + int((math.dist(start, end) - width_of(text, NORMAL) / 2) / 2 / CREEP_MM)):
        for rise in (LABEL_RISE_MM, -LABEL_RISE_MM):
            yield from (step(middle, angle, side * count * CREEP_MM, rise) for side in (1, -1))
