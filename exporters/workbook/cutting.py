"""The cut-and-bend list: each storey's bars by mark, with their legs."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from fiada.core.model.bars import STEEL_KG_M3, Bar, Path3, bar_area_m2

STRAIGHT_DEGREES = 0.5


@dataclass(frozen=True, kw_only=True)
class Cut:
    """Bars that are cut and bent alike. A row whose length varies gives one for each of its lengths."""

    rows: Sequence[Bar]
    count: int
    legs_cm: tuple[float, ...]
    bends: tuple[int, ...]  # degrees turned at each bend; negative where it turns the other way from the first

    @property
    def length_m(self) -> float:
        return self.count * sum(self.legs_cm) / 100

    @property
    def mass_kg(self) -> float:
        return self.length_m * bar_area_m2(self.rows[0].diameter_mm) * STEEL_KG_M3


def cuts(bars: Sequence[Bar]) -> Iterator[Cut]:
    marks: dict[str, list[Bar]] = defaultdict(list)
    for bar in bars:
        marks[bar.mark].append(bar)
    for mark in sorted(marks, key=lambda mark: (len(mark), mark)):
        rows, bar = marks[mark], marks[mark][0]
        bends = _bends(bar.first)
        if not bar.varies:
            yield Cut(rows=rows, count=sum(row.count for row in rows), legs_cm=bar.legs_cm, bends=bends)
            continue
        # Rows that vary share a mark only if they have as many bars.
        shares = np.linspace(0, 1, bar.count).tolist() if bar.count > 1 else [0.5]
        for share in shares:
            legs = tuple(a + share * (b - a) for a, b in zip(bar.legs_cm, bar.last_legs_cm, strict=True))
            yield Cut(rows=rows, count=len(rows), legs_cm=legs, bends=bends)


def _bends(path: Path3) -> tuple[int, ...]:
    bends, sense = [], None
    for before, after in pairwise(np.diff(np.array(path), axis=0) if len(path) > 2 else ()):
        normal = np.cross(before, after)
        degrees = math.degrees(math.atan2(float(np.linalg.norm(normal)), float(before @ after)))
        if sense is None and degrees > STRAIGHT_DEGREES:
            sense = normal
        bends.append(round(-degrees if sense is not None and normal @ sense < -1e-9 else degrees))
    return tuple(bends)
