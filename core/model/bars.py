"""Reinforcement. Sheets, tables, IFC and results all derive from `Bar`, so they cannot disagree."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from fiada.core.model.geometry import Point3

STEEL_KG_M3 = 7850.0

Path3 = tuple[Point3, ...]
BarRole = Literal[
    "bottom",
    "top",
    "trimmer",
    "lintel",
    "beam",
    "stirrup",
    "sill",
    "bond_beam",
    "vertical",
    "tie",
    "distribution",  # ties a row of top bars together
    "joist",  # cast into the base of a lattice joist
    "mesh",  # in the topping of a lattice slab
    "rib",  # in a rib or a solid strip across the joists
]


def bar_area_m2(diameter_mm: float) -> float:
    return math.pi * (diameter_mm / 2000) ** 2


def legs_cm(path: Path3) -> tuple[int, ...]:
    """Lengths of a bar's straight parts, in the whole centimetres to which it is cut and bent."""
    return tuple(round(100 * math.dist(a, b)) for a, b in pairwise(path))


@dataclass(frozen=True, kw_only=True)
class Bar:
    """A row of like bars, evenly spaced from `first` to `last`. In a skewed bay their length varies.

    A path is a bar's centre line, hooks included: x and y in the plan's frame, z as a level.
    """

    mark: str = ""  # N1: given once the whole building is designed; bars cut and bent alike share it
    host: str  # id of a panel, beam or wall, or of the opening under a lintel
    role: BarRole
    diameter_mm: float
    grade: Literal["CA-50", "CA-60"] = "CA-50"
    count: int = 1
    spacing_m: float | None = None  # the c/ of its label; the real spacing is never wider
    first: Path3
    last: Path3 | None = None  # None for a single bar

    def paths(self) -> Iterator[Path3]:
        for index in range(self.count):
            t = index / max(self.count - 1, 1)
            yield tuple(
                (a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1]), a[2] + t * (b[2] - a[2]))
                for a, b in zip(self.first, self.last or self.first, strict=True)
            )

    @property
    def legs_cm(self) -> tuple[int, ...]:
        return legs_cm(self.first)

    @property
    def last_legs_cm(self) -> tuple[int, ...]:
        return legs_cm(self.last or self.first)

    @property
    def varies(self) -> bool:
        return self.legs_cm != self.last_legs_cm

    @property
    def length_m(self) -> float:
        """Cut length of one bar; the mean, where it varies."""
        return (sum(self.legs_cm) + sum(self.last_legs_cm)) / 200

    @property
    def mass_kg(self) -> float:
        """Of the whole row."""
        return self.count * self.length_m * bar_area_m2(self.diameter_mm) * STEEL_KG_M3
