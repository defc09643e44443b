"""How bars are compared, and drawn out with their bends."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, fields, replace
from functools import lru_cache
from itertools import pairwise
from typing import Any

import numpy as np

from fiada.core.model.bars import Bar, Path3
from fiada.core.model.geometry import Point, Segment
from fiada.exporters.bar_label import bar_label
from fiada.exporters.sheets.paper.lettering import NORMAL, SMALL, width_of
from fiada.exporters.sheets.paper.shapes import Box, Points, bearing, between, step, upright
from fiada.exporters.sheets.paper.view import View
from fiada.exporters.sheets.words import Words

STRAIGHT_M = 1e-4  # a leg that strays less than this from a line is on it
DEEPEST_BEND_MM = 5.0  # longer hooks are drawn this long, to save paper; their figures govern
TALLEST_BAR_MM = 36.0  # likewise
DETAIL_GAP_MM = 2.0


def bar_key(bar: Bar) -> tuple[object, ...]:
    """Equal for rows that are cut, bent and counted alike."""
    return bar.mark, bar.role, bar_label(bar), bar.legs_cm, bar.last_legs_cm


def placed_key(bar: Bar) -> tuple[object, ...]:
    """Equal for such rows if they also lie in the same place, to the millimetre."""
    return *bar_key(bar), *(round(length, 3) for point in (*bar.first, *(bar.last or ())) for length in point)


def bar_name(bar: Bar, words: Words) -> str:
    """N3 Ø6.3 c/15: how a detail refers to a bar that another sheet labels in full and counts."""
    spacing = f" c/{words.cm(bar.spacing_m)}" if bar.spacing_m and bar.count > 1 else ""
    return f"{bar.mark} Ø{bar.diameter_mm:.1f}{spacing}"


def _label(bar: Bar, words: Words, *, counted: bool) -> str:
    """A bar that is not counted on this sheet gives its length in brackets, so that no take-off reads it twice."""
    return bar_label(bar) if counted else f"{bar.count} {bar_name(bar, words)} ({words.cm(bar.length_m)})"


def by_host(bars: Iterable[Bar]) -> dict[str, list[Bar]]:
    hosted = defaultdict(list)
    for bar in bars:
        hosted[bar.host].append(bar)
    return hosted


def mark_order(mark: str) -> tuple[int, str]:
    return len(mark), mark


@dataclass(frozen=True, kw_only=True)
class _MovedBar(Bar):
    """A bar in other axes. It keeps the design's legs, since one on a half centimetre could round the other way."""

    original: Bar

    @property
    def legs_cm(self) -> tuple[int, ...]:
        return self.original.legs_cm

    @property
    def last_legs_cm(self) -> tuple[int, ...]:
        return self.original.last_legs_cm


def seen_along(member: Segment, base_m: float, bar: Bar) -> Bar:
    """The bar with its points as (offset along the member, distance to its left, height over `base_m`)."""
    ux, uy = member.direction

    def local(path: Path3) -> Path3:
        x0, y0 = member.start
        return tuple((member.offset_of((x, y)), (y - y0) * ux - (x - x0) * uy, z - base_m) for x, y, z in path)

    values: dict[str, Any] = {field.name: getattr(bar, field.name) for field in fields(Bar)}
    return replace(_MovedBar(**values, original=bar), first=local(bar.first), last=bar.last and local(bar.last))


def main_leg(path: Path3) -> int:
    lengths = [round(math.dist(a, b), 4) for a, b in pairwise(path)]
    return lengths.index(max(lengths))


@lru_cache(maxsize=1024)
def unfolded(path: Path3, main: int) -> Points:
    """The bar laid flat, in metres: its `main` leg runs from (0, 0) along +x, and upward hooks point to +y."""
    legs = np.diff(np.array(path), axis=0)
    direction = legs[main] / np.linalg.norm(legs[main])
    along = legs @ direction
    across = legs - np.outer(along, direction)
    sizes = np.linalg.norm(across, axis=1)
    up = next((leg for leg, size in zip(across, sizes, strict=True) if size > STRAIGHT_M), np.zeros(3))
    up = -up if up[2] < -STRAIGHT_M else up
    steps = np.column_stack([along, np.where(across @ up < -(STRAIGHT_M**2), -sizes, sizes)])
    points = np.vstack([(0, 0), np.cumsum(steps, axis=0)])
    return tuple((round(x, 6), round(y, 6)) for x, y in (points - points[main]).tolist())


def bent_shape(view: View, path: Path3, main: int, start: Point, end: Point) -> Points:
    """The unfolded bar on paper, with its `main` leg from `start` towards `end` and hooks up as the sheet is read."""
    angle = bearing(start, end)
    side = 1 if abs(upright(angle) - angle) < 1 else -1
    points = unfolded(path, main)
    squeeze = min(1.0, DEEPEST_BEND_MM / max(*(abs(view.mm(y)) for _, y in points), DEEPEST_BEND_MM))
    return tuple(step(start, angle, view.mm(x), side * squeeze * view.mm(y)) for x, y in points)


def leg_texts(bar: Bar, words: Words) -> list[str]:
    return [
        str(first) if first == last else words("range", low=min(first, last), high=max(first, last))
        for first, last in zip(bar.legs_cm, bar.last_legs_cm, strict=True)
    ]


def write_legs(view: View, bar: Bar, shape: Points, main: int, words: Words, *, most_cost: float = math.inf) -> None:
    """Leg lengths beside a bent shape. One that would cover more than `most_cost` is left to the steel table."""
    if len(shape) < 3:
        return
    angle, centre = upright(bearing(shape[main], shape[main + 1])), Box.around(shape).centre
    # The hooks of a closed stirrup lie inside it, where their figures have no room.
    closed = len(shape) > 5 and math.dist(shape[0], shape[-1]) < SMALL
    for index, (text, (a, b)) in enumerate(zip(leg_texts(bar, words), pairwise(shape), strict=True)):
        if closed and index in (0, len(shape) - 2):
            continue
        middle = between(a, b)
        if index == main:
            places = [step(between(a, b, share), angle, 0, -1.9) for share in (0.5, 0.3, 0.7)]
        else:
            parallel = abs(upright(bearing(a, b)) - angle) < 45
            reach = (0.0, 1.9) if parallel else (width_of(text, SMALL) / 2 + 0.7, 0.0)
            sides = sorted(
                (1, -1),
                key=lambda side: -round(math.dist(step(middle, angle, side * reach[0], side * reach[1]), centre), 3),
            )
            places = [step(middle, angle, side * reach[0], side * reach[1]) for side in sides]
            places += [step(places[0], angle, sides[0] * beyond) for beyond in (1, 2.5) if not parallel]
        if most_cost < math.inf:
            places = [place for place in places if not view.runs_into_text(text, place, SMALL, angle)]
        if places and min(view.cost([text], place, SMALL, angle) for place in places) <= most_cost:
            view.label([text], places, SMALL, angle=angle, layer="bar_text")


def pull_out(view: View, rows: Iterable[tuple[Bar, str]], y: float, words: Words, *, counted: bool = True) -> None:
    """Draws level bars, given by `seen_along`, in lanes upwards from `y`, each in line with its place."""
    lanes: list[list[View]] = []
    for bar, remark in rows:
        main, detail = _leg_along(bar), View(view.scale)
        x0, x1 = (view.mm(bar.first[index][0]) for index in (main, main + 1))
        shape = bent_shape(detail, bar.first, main, (x0, 0), (x1 if x1 != x0 else x0 + 1, 0))
        detail.line("bar", *shape)
        text = _label(bar, words, counted=counted) + f" ({remark})" * bool(remark)
        # Between plain hooks if it fits, but over a hairpin, whose other leg would strike it through.
        overhung = any(min(a[1], b[1]) > 0.1 and abs(a[0] - b[0]) > 2 for a, b in pairwise(shape))
        rise = 0 if width_of(text, NORMAL) < abs(x1 - x0) - 2 and not overhung else detail.box.top + 3 * overhung
        detail.label([text], [((x0 + x1) / 2, rise + 2.1)], NORMAL, layer="bar_text")
        write_legs(detail, bar, shape, main, words)
        lane = next((lane for lane in lanes if all(_apart(detail.box, other.box) for other in lane)), None)
        if lane is None:
            lanes.append(lane := [])
        lane.append(detail)
    for lane in lanes:
        y -= min(detail.box.bottom for detail in lane)
        for detail in lane:
            view.paste(detail, (detail.box.left, y + detail.box.top))
        y += max(detail.box.top for detail in lane) + DETAIL_GAP_MM


def stand_out(bars: Iterable[Bar], scale: int, words: Words, *, counted: bool = True) -> list[View]:
    """A view of vertical bars and stirrups standing in a row, one of each mark; none if there are no bars."""
    view, x = View(scale), 0.0
    for like in by_mark(bars):
        spacings = {row.spacing_m for row in like}
        bar = replace(
            like[0], count=sum(row.count for row in like), spacing_m=spacings.pop() if len(spacings) == 1 else None
        )
        tallest_m = max(x for x, _ in unfolded(bar.first, main_leg(bar.first)))
        detail = View(max(scale, math.ceil(tallest_m * 1000 / TALLEST_BAR_MM)))
        shape = bent_shape(detail, bar.first, main_leg(bar.first), (0, 0), (0, 1))
        detail.line("bar", *shape)
        write_legs(detail, bar, shape, main_leg(bar.first), words)
        detail.label(
            [_label(bar, words, counted=counted)],
            [(min(detail.box.left, 0) - 2.1, detail.box.centre[1])],
            NORMAL,
            angle=90,
            layer="bar_text",
        )
        view.paste(detail, (x, detail.box.height))
        x += detail.box.width + DETAIL_GAP_MM
    return [view] if view.shapes else []


def _leg_along(bar: Bar) -> int:
    """The leg that runs furthest along the member. A corner bar's longest may run across it."""
    return main_leg(tuple((x, 0, 0) for x, _, _ in bar.first))


def _apart(a: Box, b: Box) -> bool:
    return max(b.left - a.right, a.left - b.right) >= DETAIL_GAP_MM


def by_mark(bars: Iterable[Bar]) -> list[list[Bar]]:
    rows = defaultdict(list)
    for bar in bars:
        rows[bar.mark].append(bar)
    return [rows[mark] for mark in sorted(rows, key=mark_order)]
