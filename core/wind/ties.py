"""Tension at the foot of a leg: where the masonry cannot take it, bars take all of it, down to the foundation."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from fiada.core.model.bars import bar_area_m2
from fiada.core.model.evidence import Check, first_peak
from fiada.core.model.plan import Wall
from fiada.core.model.walls import Strength
from fiada.core.shapes import left_of
from fiada.core.wind.flow import IN_LINE_COSINE, Seat
from fiada.core.wind.rules import Method
from fiada.core.wind.sections import Leg
from fiada.core.wind.stresses import Stresses

Bars = dict[str, dict[float, float]]  # by wall, then by offset: the diameter in mm

STEP_M = 0.02
END_ZONE_M = 0.45  # bars this near a stretched end count, however short the uncracked tension
BARS_MM = (10.0, 12.5, 16.0)
FEW_CELLS = 3  # up to this many, more cells are better than thicker bars
SPARE = 1.4
LONGEST_JOG_M = 0.3  # of a bar, from one storey to the next


@dataclass(frozen=True, kw_only=True)
class Pull:
    """A force that bars must take near one end of a leg."""

    leg: int
    edge_m: float
    inward: int  # 1 if the bars lie at greater offsets than the edge
    reach_m: float
    force_kn: float
    lever_m: float | None = None  # from the leg's far end; None where the force comes down from above
    terms: Mapping[str, float] = field(default_factory=dict, hash=False)


class Tie(NamedTuple):
    """A bar that takes tension, and so must go on down in the cell under it."""

    wall: Wall
    offset_m: float
    bar_mm: float


def tension(stresses: Stresses, index: int, method: Method, strength: Strength) -> tuple[Check | None, list[Pull]]:
    """The check of a leg that stays uncracked, or the pulls of one that does not. Stresses include out-of-plumb."""
    leg = stresses.legs[index]
    count = math.ceil(leg.length_m / STEP_M)
    web = leg.low_m + (np.arange(count) + 0.5) * leg.length_m / count
    # The two ends come first, with no area: they only show the peak.
    places = np.array([leg.low_m, leg.high_m, *web, *(flange.at_m for flange in leg.flanges)])
    widths = [0, 0, *[leg.length_m / count] * count, *(flange.high_m - flange.low_m for flange in leg.flanges)]
    wind, weight = -stresses.own(index, places), stresses.permanent(index, places)
    for row, flange in enumerate(leg.flanges, start=count + 2):
        middle = np.array([(flange.low_m + flange.high_m) / 2])
        wind[row] -= stresses.own(flange.leg, middle)[0]
        weight[row] = stresses.permanent(flange.leg, middle)[0]
    net = method.gamma_f * wind - method.relief * weight[:, None]
    limit = method.tension_kpa(strength)
    factors = {"gamma_f": method.gamma_f, "gamma_g": method.relief}
    if net.max() <= limit:
        row, case = divmod(first_peak(net), net.shape[1])
        terms = {"at": float(places[row]), **factors, "sigma_w": float(wind[row, case]), "sigma_g": float(weight[row])}
        return Check(
            name="wind-tension",
            rule=method.clauses.tension,
            demand=max(float(net.max()), 0.0),
            capacity=limit,
            unit="kPa",
            formula="gamma_f·sigma_w − gamma_g·sigma_g ≤ ft",
            terms=terms | {"ft": limit},
        ), []
    pulls = []
    for case in np.flatnonzero(net.max(axis=0) > limit).tolist():
        forces = net[:, case].clip(0) * widths * leg.wall.thickness_m
        if (force := float(forces.sum())) > 0:
            centre = float(forces @ places) / force
            edge, inward = (leg.low_m, 1) if centre < (leg.low_m + leg.high_m) / 2 else (leg.high_m, -1)
            least = (
                method.least_steel
                * leg.wall.thickness_m
                * leg.length_m
                * method.edition.steel_kpa(strength, BARS_MM[0])
            )
            actions = {"M": abs(float(stresses.moment[index, case])), "N": float(stresses.axial[index, case])}
            pulls.append(
                Pull(
                    leg=index,
                    edge_m=edge,
                    inward=inward,
                    reach_m=max(float(np.abs(places - edge)[forces > 0].max()), END_ZONE_M),
                    force_kn=max(force, min(SPARE * force, least)),
                    lever_m=leg.length_m - abs(centre - edge),
                    terms={**factors, **actions, "sigma_t": float(net[:, case].max()), "Ft": force, "Fmin": least},
                )
            )
    return None, pulls


def _credit(pull: Pull, leg: Leg, offset_m: float) -> float:
    """A bar nearer to the middle than the tension's resultant counts for less."""
    depth = pull.inward * (offset_m - pull.edge_m)
    if not -(0 if pull.lever_m else END_ZONE_M) - 1e-6 <= depth <= pull.reach_m:
        return 0.0
    return min((leg.length_m - depth) / pull.lever_m, 1.0) if pull.lever_m else 1.0


def _places(pull: Pull, legs: list[Leg], cells: Bars) -> Iterator[tuple[str, float, float, float]]:
    """The wall, offset and credit of each cell that serves, and how far it is from the edge."""
    leg = legs[pull.leg]
    for at in cells.get(leg.wall.id, ()):
        if leg.low_m <= at <= leg.high_m and (credit := _credit(pull, leg, at)):
            yield leg.wall.id, at, credit, abs(at - pull.edge_m)
    for flange in leg.flanges:
        wall, credit = legs[flange.leg].wall.id, _credit(pull, leg, flange.at_m)
        for at in cells.get(wall, ()) if credit else ():
            if flange.low_m < at < flange.high_m:
                yield wall, at, credit, abs(flange.at_m - pull.edge_m) + abs(at - flange.node_m)


def _held_kn(pull: Pull, legs: list[Leg], bars: Bars, method: Method, strength: Strength) -> float:
    sizes = ((bars[wall][at], credit) for wall, at, credit, _ in _places(pull, legs, bars))
    return sum(credit * bar_area_m2(size) * method.edition.steel_kpa(strength, size) for size, credit in sizes)


def steel_check(pull: Pull, legs: list[Leg], bars: Bars, method: Method, strength: Strength) -> Check:
    held = _held_kn(pull, legs, bars, method, strength)
    places = [(bars[wall][at], credit) for wall, at, credit, _ in _places(pull, legs, bars)]
    steel = sum(credit * bar_area_m2(size) for size, credit in places)
    fs = held / steel if steel else method.edition.steel_kpa(strength, BARS_MM[0])
    terms = {"at": pull.edge_m, "reach": pull.reach_m, "bars": float(len(places)), "As_cm2": 1e4 * steel, "fs": fs}
    own = pull.lever_m is not None
    return Check(
        name="tension-steel" if own else "tension-steel-below",
        rule=method.clauses.tension,
        demand=pull.force_kn,
        capacity=held,
        unit="kN",
        formula=f"{'max(Ft, min(1.4·Ft, Fmin))' if own else 'Ft'} ≤ As_cm2·fs/10000",
        terms={**(pull.terms if own else {"Ft": pull.force_kn}), **terms},
    )


def add_bars(pull: Pull, legs: list[Leg], bars: Bars, cells: Bars, method: Method, strength: Strength) -> None:
    """Adds to `bars`, from the edge inwards: a few thin bars if they will do, or else thicker ones."""
    places = sorted(_places(pull, legs, cells), key=lambda place: place[3])
    trials = [(size, count) for size in BARS_MM for count in range(FEW_CELLS + 1)]
    trials += [(BARS_MM[-1], count) for count in range(FEW_CELLS + 1, len(places) + 1)]
    trial = bars
    for size, count in trials:
        trial = bars | {wall: dict(bars.get(wall, {})) for wall, *_ in places[:count]}
        for wall, at, *_ in places[:count]:
            trial[wall][at] = max(trial[wall].get(at, 0.0), size)
        if _held_kn(pull, legs, trial, method, strength) >= pull.force_kn:
            break
    bars.update(trial)


def carried_down(pull: Pull, leg: Leg, seats: list[Seat], lower: list[Leg]) -> tuple[Pull, float]:
    """The same force in the leg underneath, and how far it had to move to find masonry there."""
    seat = min(seats, key=lambda s: max(s.low_m - pull.edge_m, pull.edge_m - s.high_m))
    at, under = min(max(pull.edge_m, seat.low_m), seat.high_m), lower[seat.leg]
    inward = pull.inward * (1 if np.dot(leg.wall.direction, under.wall.direction) > 0 else -1)
    edge = under.wall.offset_of(leg.wall.point_at(at))
    return replace(pull, leg=seat.leg, edge_m=edge, inward=inward, lever_m=None), abs(at - pull.edge_m)


def working_bars(pull: Pull, legs: list[Leg], bars: Bars, method: Method, strength: Strength) -> Iterator[Tie]:
    """From the edge inwards, as many as the force needs."""
    walls, held = {leg.wall.id: leg.wall for leg in legs}, 0.0
    for wall, at, credit, _ in sorted(_places(pull, legs, bars), key=lambda place: place[3]):
        if held < pull.force_kn:
            size = bars[wall][at]
            held += credit * bar_area_m2(size) * method.edition.steel_kpa(strength, size)
            yield Tie(walls[wall], at, size)


def cell_under(tie: Tie, walls: Sequence[Wall], cells: Bars) -> tuple[Tie, float] | None:
    """The same bar in the nearest of these cells, and how far that is. None if there is none near."""
    point = tie.wall.point_at(tie.offset_m)
    options = [
        (Tie(wall, at, tie.bar_mm), math.dist(point, wall.point_at(at)))
        for wall in walls
        if abs(left_of(wall, point)) < LONGEST_JOG_M
        and abs(np.dot(wall.direction, tie.wall.direction)) > IN_LINE_COSINE
        for at in cells.get(wall.id, ())
    ]
    return min((option for option in options if option[1] <= LONGEST_JOG_M), key=lambda option: option[1], default=None)
