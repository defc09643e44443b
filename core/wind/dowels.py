"""A bar that takes tension counts only if it is drawn lapped with one in the storey below."""

import math
from collections.abc import Mapping
from dataclasses import replace

from fiada.core.model.bars import Bar
from fiada.core.model.masonry import LaidWall
from fiada.core.modulation.dowels import IN_ONE_CELL_M, THICKEST_FLOOR_M
from fiada.core.modulation.steel import lap_mm
from fiada.core.wind.ties import Tie

OFF_AXIS_M = 0.08  # in a junction, a bar stands in the middle of what both walls leave open


def _uprights(laid: Mapping[str, LaidWall]) -> list[Bar]:
    return [bar for wall in laid.values() for bar in wall.bars if bar.role == "vertical"]


def starter_of(tie: Tie, laid: Mapping[str, LaidWall]) -> Bar | None:
    """The bent bar at its foot, whichever wall hosts it."""
    point = tie.wall.point_at(tie.offset_m)
    starters = (bar for bar in _uprights(laid) if bar.first[0][2] == bar.first[1][2])
    return next((bar for bar in starters if math.dist(bar.first[1][:2], point) < OFF_AXIS_M), None)


def bar_under(starter: Bar, bar_mm: float, laid: Mapping[str, LaidWall]) -> Bar | None:
    """One at least this thick, in the same cell, that comes up to the floor and is long enough to lap with."""
    foot = starter.first[1]
    for bar in _uprights(laid):
        base, top = bar.first[:2]
        reaches = math.dist(top[:2], foot[:2]) <= IN_ONE_CELL_M and abs(foot[2] - top[2]) < THICKEST_FLOOR_M
        if reaches and bar.diameter_mm >= bar_mm and top[2] - base[2] >= _lap_m(starter, bar):
            return bar
    return None


def dowel(starter: Bar, under: Bar) -> Bar:
    """The starter, taken straight down through the floor."""
    _, (x, y, _), top = starter.first
    return replace(starter, first=((x, y, under.first[1][2] - _lap_m(starter, under)), top))


def _lap_m(*bars: Bar) -> float:
    return lap_mm(max(bar.diameter_mm for bar in bars)) / 1000
