"""Outer walls under the wind on their faces.

A bay between cross walls spans both ways if the masonry can. If not, its barred cells are ribs that span from floor to
floor, and the masonry spans between them.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import shapely

from fiada.core.model.bars import bar_area_m2
from fiada.core.model.evidence import Check
from fiada.core.model.plan import Wall
from fiada.core.model.walls import Strength
from fiada.core.wind.rules import Method
from fiada.core.wind.sections import Leg

RIB_BAR_MM = 10.0
RIB_REACH_T = 3  # of wall on each side that works with a bar
SPREAD = 0.3  # of the span: the width over which a one-way slab spreads a line load, to each side
SLACK_M = 0.03
AT_PROP_M = 0.12  # a bar this near a cross wall is in the junction
SHORTEST_M = 0.25  # of masonry that is checked by itself: less is within one block
OUTSIDE_M = 0.4


def panel_pressure_kpa(*, mv: float, mh: float, height_m: float, length_m: float, sides: int, free_top: bool) -> float:
    """The even pressure that a simply supported panel carries, held at its foot and on 0, 1 or 2 sides.

    `mv` and `mh` are its moments of resistance spanning upwards and along. The field of bending and twisting
    moments is in equilibrium and nowhere exceeds them, so this is less than a yield-line figure.
    """
    along = 8 * mh / length_m**2 if sides == 2 else 0.0
    twist = 4 * sides * math.sqrt(mv * mh) / (height_m * length_m)
    if free_top:
        return max(2 * mv / height_m**2, along + twist / 2)
    return 8 * mv / height_m**2 + along + twist


def is_outer(leg: Leg, indoors: shapely.Geometry) -> bool:
    if leg.wall.top == "free":
        return True
    margin = min(OUTSIDE_M, (leg.end_m - leg.start_m) / 2)
    offsets = np.linspace(leg.start_m + margin, leg.end_m - margin, 5).tolist()
    aside = leg.wall.finished_m / 2 + OUTSIDE_M
    points = [leg.wall.point_at(at, side * aside) for at in offsets for side in (-1, 1)]
    return not shapely.intersects_xy(indoors, *np.transpose(points)).all()


@dataclass(frozen=True, kw_only=True)
class Bay:
    wall: Wall
    low_m: float
    high_m: float
    held: tuple[bool, bool]  # at each end, by a cross wall
    nib: bool = False  # short, and bonded at one end: it may stand out sideways from there
    slender: bool = False
    beside_m: tuple[float, float]  # the half of an opening whose wind each end takes
    pressure_kpa: float  # factored
    precompression_kpa: float  # factored; negative where the building's overturning outweighs it

    def _height_m(self, low_m: float, high_m: float) -> float:
        peaks = [at for at, _ in self.wall.top_profile if low_m < at < high_m]
        return max(self.wall.height_at(at) for at in (low_m, high_m, *peaks))

    def plain(self, method: Method, strength: Strength) -> Check:
        """As unreinforced masonry."""
        method = method.for_slender() if self.slender else method
        check = self._panel(method, strength, self.low_m, self.high_m, sum(self.held), sum(self.beside_m))
        if not self.nib:
            return check
        w, a, length, mh = (check.terms[symbol] for symbol in ("w", "a", "L", "mh"))
        sideways = replace(
            check,
            demand=w * length * (length / 2 + a),
            capacity=mh,
            unit="kN.m/m",
            formula="w·L·(L/2 + a) ≤ mh; mh = ft_parallel·t^2/6",
        )
        return min(check, sideways, key=lambda option: option.utilisation)

    def _panel(self, method: Method, strength: Strength, low: float, high: float, sides: int, beside: float) -> Check:
        t, normal, parallel = self.wall.thickness_m, *(method.tension_kpa(strength, parallel=p) for p in (False, True))
        mv, mh = max(normal + self.precompression_kpa, 0.0) * t**2 / 6, parallel * t**2 / 6
        height, length, free = self._height_m(low, high), high - low, self.wall.top == "free"
        along = "8·mh/L^2 + " if sides == 2 else ""
        twist = "sides·(mv·mh)^0.5/(h·L)"
        carried = f"max(2·mv/h^2, {along}2·{twist})" if free else f"8·mv/h^2 + {along}4·{twist}"
        shape = {"from": low, "to": high, "L": length, "h": height, "t": t, "sides": float(sides), "a": beside}
        stresses = {"w": self.pressure_kpa, "sigma": self.precompression_kpa, "ft": normal, "ft_parallel": parallel}
        return Check(
            name="face-bending",
            rule=method.clauses.face,
            demand=self.pressure_kpa * (1 + beside / length),
            capacity=panel_pressure_kpa(mv=mv, mh=mh, height_m=height, length_m=length, sides=sides, free_top=free),
            unit="kPa",
            formula=f"w·(1 + a/L) ≤ {carried}; mv = max(ft + sigma, 0)·t^2/6; mh = ft_parallel·t^2/6",
            terms=shape | stresses | {"mv": mv, "mh": mh},
        )

    def holds(self, offset_m: float) -> bool:
        return self.low_m + AT_PROP_M * self.held[0] < offset_m < self.high_m - AT_PROP_M * self.held[1]

    def checks(self, method: Method, strength: Strength, bars: dict[float, float]) -> list[Check]:
        plain = self.plain(method, strength)
        ribs = sorted(filter(self.holds, bars))
        if plain.passes or not ribs:
            return [plain]
        marks = [self.low_m, *ribs, self.high_m]
        checks = []
        for number, (a, b) in enumerate(pairwise(marks)):
            ends = [end for end, there in enumerate((number == 0, number == len(ribs))) if there and not self.held[end]]
            if b - a > SHORTEST_M:
                checks.append(self._panel(method, strength, a, b, 2 - len(ends), sum(self.beside_m[e] for e in ends)))
        # The masonry between two ribs is half each one's. A cross wall takes half the load of the last piece.
        halves = np.diff(marks) / 2
        left, right = halves[:-1].copy(), halves[1:].copy()
        left[0] *= 2
        right[-1] *= 2
        reach = RIB_REACH_T * self.wall.thickness_m
        widths, loaded = left.clip(max=reach) + right.clip(max=reach), left + right
        loaded[0] -= halves[0] * self.held[0]
        loaded[-1] -= halves[-1] * self.held[1]
        lifted = max(-self.precompression_kpa, 0.0) * self.wall.thickness_m * loaded
        loaded[0] += self.beside_m[0]
        loaded[-1] += self.beside_m[1]
        steel = np.array([bar_area_m2(bars[at]) for at in ribs])
        fs = min(method.edition.steel_kpa(strength, bars[at]) for at in ribs)
        for at in ribs:
            near = np.abs(np.array(ribs) - at) <= SPREAD * self.wall.height_at(at)
            spare = max(float(steel[near].sum() - lifted[near].sum() / fs), 0.0)
            checks.append(
                self._rib(method, strength, at, float(loaded[near].sum()), float(widths[near].sum()), spare, fs)
            )
        return checks

    def _rib(self, method: Method, strength: Strength, at: float, a: float, b: float, steel: float, fs: float) -> Check:
        height, d, free = self.wall.height_at(at), self.wall.thickness_m / 2, self.wall.top == "free"
        resisted = method.rib(strength, b=b, d=d, steel_m2=steel, fs=fs)
        section = {"b": b, "d": d, "As_cm2": 1e4 * steel, "fs": fs}
        return Check(
            name="face-rib",
            rule=method.clauses.rib,
            demand=self.pressure_kpa * a * height**2 / (2 if free else 8),
            capacity=resisted.value,
            unit="kN.m",
            formula=f"w·a·h^2/{2 if free else 8} ≤ MR; {resisted.definitions}",
            terms={"at": at, "w": self.pressure_kpa, "a": a, "h": height, **section, **resisted.terms},
        )

    def add_ribs(self, method: Method, strength: Strength, bars: dict[float, float], cells: Sequence[float]) -> None:
        """Adds to `bars`, one cell at a time, whichever helps most."""

        def excess(trial: dict[float, float]) -> float:
            checks = self.checks(method, strength, trial)
            return sum(min(check.utilisation, 1e3) - 1 for check in checks if not check.passes)

        free = [at for at in cells if self.holds(at) and at not in bars]
        while free and (failing := [check for check in self.checks(method, strength, bars) if not check.passes]):
            worst = max(failing, key=lambda check: check.utilisation).terms
            marks = sorted({self.low_m, self.high_m, *filter(self.holds, bars)})
            if "at" in worst:
                aims = [worst["at"], *((a + b) / 2 for a, b in pairwise(marks) if worst["at"] in (a, b))]
            else:
                aims = [(worst["from"] + worst["to"]) / 2]
            options = sorted({min(free, key=lambda at: abs(at - aim)) for aim in aims})
            free.remove(best := min(options, key=lambda at: excess(bars | {at: RIB_BAR_MM})))
            bars[best] = RIB_BAR_MM


def find_bays(leg: Leg, wall: Wall, pressure_kpa: float, sigma: Callable[[float, float], float]) -> Iterator[Bay]:
    """`wall` is as built, and `sigma` gives the precompression between two offsets."""
    for a, b in pairwise(sorted({leg.start_m, leg.end_m, *leg.props_m})):
        first, last = (any(abs(at - end) <= SLACK_M for at in leg.props_m) for end in (a, b))
        if b - a > (AT_PROP_M if first or last else SLACK_M):
            before = sum(o.width_m / 2 for o in leg.wall.openings if abs(o.end_m - a) < SLACK_M and not first)
            after = sum(o.width_m / 2 for o in leg.wall.openings if abs(o.offset_m - b) < SLACK_M and not last)
            root = a if first else b
            fixed = leg.start_m < root < leg.end_m or any(abs(f.at_m - root) <= SLACK_M for f in leg.flanges)
            yield Bay(
                wall=wall,
                low_m=a,
                high_m=b,
                held=(first, last),
                nib=first != last and fixed and b - a <= RIB_REACH_T * 2 * wall.thickness_m,
                beside_m=(before, after),
                pressure_kpa=pressure_kpa,
                precompression_kpa=sigma(a, b),
            )
