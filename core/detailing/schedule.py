"""Splices bars that are longer than the stock, and gives each shape its mark."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from fiada.core.model.bars import Bar, Path3, legs_cm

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


def _reach(path: Path3) -> int:
    """From end to end of the bar as it is cut, in steps of 2 cm whose limits no whole centimetre falls on."""
    legs = np.diff(np.array(path), axis=0)
    directions = legs / np.linalg.norm(legs, axis=1, keepdims=True).clip(1e-9)
    return math.floor(float(np.linalg.norm(np.array(legs_cm(path)) @ directions)) / 2 + 0.75)


def shape_of(bar: Bar) -> str:
    """What bars that are cut and bent alike have in common."""
    paths = (bar.first, bar.last or bar.first)
    # Equal legs are not enough: a U and a Z differ in the distance between their ends.
    reach = sorted(map(_reach, paths)) if len(bar.first) > 2 else []
    legs = sorted((bar.legs_cm, bar.last_legs_cm))
    shape = [",".join(map(str, one)) for one in min(legs, sorted(one[::-1] for one in legs))]
    return " ".join(map(str, (bar.grade, f"{bar.diameter_mm:g}", *shape, *reach, bar.count if bar.varies else 0)))


class Marks:
    """Numbers shapes in the order in which it meets them, after those that an earlier issue marked."""

    def __init__(self, earlier: Mapping[str, str] | None = None) -> None:
        self._marks = dict(earlier or {})
        self._highest = max((int(mark[1:]) for mark in self._marks.values() if mark[1:].isdecimal()), default=0)

    def marked(self, bar: Bar) -> Bar:
        shape = shape_of(bar)
        if shape not in self._marks:
            self._highest += 1
            self._marks[shape] = f"N{self._highest}"
        return replace(bar, mark=self._marks[shape])
