"""Vertical bars made continuous from one storey to the next."""

import math
from collections.abc import Sequence
from dataclasses import replace

from fiada.core.model.bars import Bar
from fiada.core.modulation.steel import lap_mm

IN_ONE_CELL_M = 0.02  # a cell is at least 5 cm clear, with its bar in the middle
THICKEST_FLOOR_M = 0.6


def _through(starter: Bar, hooked: Sequence[Bar]) -> Bar:
    _, foot, top = starter.first
    for bar in hooked:
        base, bend, _ = bar.first
        lap_m = lap_mm(max(bar.diameter_mm, starter.diameter_mm)) / 1000
        under = math.dist(bend[:2], foot[:2]) <= IN_ONE_CELL_M and abs(foot[2] - bend[2]) < THICKEST_FLOOR_M
        if under and bend[2] - lap_m >= base[2]:
            return replace(starter, first=((foot[0], foot[1], bend[2] - lap_m), top))
    return starter


def with_dowels(bars: Sequence[Bar], below: Sequence[Bar]) -> tuple[Bar, ...]:
    """A storey's bars. A starter that stands over a bar of the storey below goes straight down and laps with it."""
    bent = [bar for bar in below if bar.role == "vertical" and len(bar.first) == 3]
    hooked = [bar for bar in bent if bar.first[1][2] == bar.first[2][2]]  # into the slab above them
    return tuple(
        _through(bar, hooked)
        if bar.role == "vertical" and len(bar.first) == 3 and bar.first[0][2] == bar.first[1][2]
        else bar
        for bar in bars
    )
