"""Splices bars that are longer than the stock, and gives each shape its mark."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from fiada.core.model.bars import Bar, Path3

STOCK_LENGTH_M = 12.0


def spliced(bar: Bar, lap_m: float) -> Iterator[Bar]:
    """Laps go in the longest leg, at its thirds or closer to its ends, and so away from mid-span."""
    longest_m = max(sum(bar.legs_cm), sum(bar.last_legs_cm)) / 100
    if longest_m <= STOCK_LENGTH_M:
        yield bar
        return
    leg = int(np.argmax(np.add(bar.legs_cm, bar.last_legs_cm)))
    hooks_m = longest_m - max(bar.legs_cm[leg], bar.last_legs_cm[leg]) / 100
    pieces = math.ceil(longest_m / (STOCK_LENGTH_M - lap_m - hooks_m)) | 1

    def piece(path: Path3, index: int) -> Path3:
        a, b = np.array(path[leg]), np.array(path[leg + 1])
        half_lap = lap_m / 2 / math.dist(a, b)
        shares = (max(index / pieces - half_lap, 0), min((index + 1) / pieces + half_lap, 1))
        middle = tuple((x, y, z) for x, y, z in ((a + share * (b - a)).tolist() for share in shares))
        return (path[:leg] if index == 0 else ()) + middle + (path[leg + 2 :] if index == pieces - 1 else ())

    for index in range(pieces):
        yield replace(bar, first=piece(bar.first, index), last=bar.last and piece(bar.last, index))


def raised(bar: Bar, *, host: str, by_m: float) -> Bar:
    first, last = (tuple((x, y, z + by_m) for x, y, z in path) for path in (bar.first, bar.last or ()))
    return replace(bar, host=host, first=first, last=last or None)


class Marks:
    """Numbers shapes in the order in which it meets them."""

    def __init__(self) -> None:
        self._numbers: dict[object, int] = {}

    def marked(self, bar: Bar) -> Bar:
        paths = (bar.first, bar.last or bar.first)
        # Equal legs are not enough: a U and a Z differ in the distance between their ends.
        reach = sorted(round(50 * math.dist(path[0], path[-1])) for path in paths) if len(bar.first) > 2 else []
        legs = sorted((bar.legs_cm, bar.last_legs_cm))
        shape = min(legs, sorted(one[::-1] for one in legs))
        key = (bar.grade, bar.diameter_mm, *shape, *reach, bar.count if bar.varies else 0)
        return replace(bar, mark=f"N{self._numbers.setdefault(key, len(self._numbers) + 1)}")
