"""Check one wall, or design one lintel, without a model.

Lengths are in m and loads in kN, characteristic. The functions are those that a building goes through, and
`settings` gives the method, the material and the catalogue. Wind is not included. An argument outside its
range raises ValueError.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fiada.core.masonry import lintel_choice
from fiada.core.masonry.groups import LoadedPier, PierLoad
from fiada.core.masonry.lintels import SEAT_M, LintelSpan
from fiada.core.masonry.materials import catalogue, edition_for
from fiada.core.masonry.pier_checks import shape_checks, strength_checks
from fiada.core.masonry.piers import Pier
from fiada.core.model.evidence import Check, governing
from fiada.core.model.plan import Wall
from fiada.core.model.walls import Strength
from fiada.core.settings import Masonry, Settings
from fiada.core.standards.edition import COLUMN_LENGTH_T

__all__ = ["ChosenLintel", "check_wall", "design_lintel", "least_block"]

STEPS = 200
BLOCK_WIDTHS_M = (0.14, 0.19)


@dataclass(frozen=True, kw_only=True)
class ChosenLintel:
    courses: int  # of grouted channel blocks
    bar_count: int
    bar_mm: float
    stirrup_mm: float | None  # single legs
    stirrup_spacing_m: float | None
    checks: tuple[Check, ...]

    @property
    def passes(self) -> bool:
        return all(check.passes for check in self.checks)


def check_wall(
    *,
    length_m: float,
    height_m: float,
    g_kn: float,
    q_kn: float = 0.0,
    block_mpa: float,
    thickness_m: float = 0.14,
    eccentricity_m: float = 0.0,
    grouted_share: float = 0.0,
    free_top: bool = False,
    settings: Settings | None = None,
) -> tuple[Check, ...]:
    """Compression and slenderness of a solid wall with no stiffeners; of a column, if it is five thicknesses or less.

    `g_kn` and `q_kn` are the totals at its foot, its own weight included.

    >>> compression, _ = check_wall(length_m=1, height_m=2.8, g_kn=80, q_kn=10, block_mpa=4)
    >>> round(compression.demand), round(compression.capacity)
    (126, 137)
    """
    _within(0.01, 100, length_m=length_m, height_m=height_m)
    _within(0, 1e6, g_kn=g_kn, q_kn=q_kn)
    _within(0, 1, grouted_share=grouted_share, eccentricity_m=eccentricity_m)
    _within(*BLOCK_WIDTHS_M, thickness_m=thickness_m)
    wall = Wall(
        id="",
        start=(0, 0),
        end=(length_m, 0),
        role="bearing",
        thickness_m=thickness_m,
        finished_m=thickness_m,
        base_m=0,
        height_m=height_m,
    )
    pier = Pier(
        wall=wall,
        start_m=0,
        end_m=length_m,
        area_m2=length_m * thickness_m,
        stub=False,
        effective_height_m=height_m * (2 if free_top else 1),
        effective_thickness_m=thickness_m,
    )
    own = PierLoad(g_kn, q_kn, top_kn=g_kn + q_kn, eccentricity_m=eccentricity_m)
    loaded = LoadedPier(pier=pier, own=own, g_kn=g_kn, q_kn=q_kn, column=length_m <= COLUMN_LENGTH_T * thickness_m)
    masonry = (settings or Settings()).masonry
    edition, strength = edition_for(masonry), _strength(block_mpa, masonry)
    return *strength_checks(loaded, edition, strength, grouted_share), *shape_checks(loaded, edition, strength)


def least_block(
    *,
    length_m: float,
    height_m: float,
    g_kn: float,
    q_kn: float = 0.0,
    thickness_m: float = 0.14,
    settings: Settings | None = None,
) -> Strength | None:
    """The weakest line of the catalogue with which a hollow wall passes `check_wall`, or None.

    >>> least_block(length_m=1, height_m=2.8, g_kn=110, q_kn=20).block_mpa
    6.0
    """
    for strength in catalogue((settings or Settings()).masonry):
        checks = check_wall(
            length_m=length_m,
            height_m=height_m,
            g_kn=g_kn,
            q_kn=q_kn,
            block_mpa=strength.block_mpa,
            thickness_m=thickness_m,
            settings=settings,
        )
        if all(check.passes for check in checks):
            return strength
    return None


def design_lintel(
    *,
    clear_m: float,
    load_kn_m: float,
    block_mpa: float,
    point_loads: Sequence[tuple[float, float]] = (),
    most_courses: int = 2,
    thickness_m: float = 0.14,
    seat_m: float = SEAT_M,
    settings: Settings | None = None,
) -> ChosenLintel:
    """The simplest lintel of grouted channels that passes; failing that, the one that comes nearest.

    `load_kn_m` includes its own weight. Each point load is (distance from a jamb, kN). It rests on hollow blocks,
    and runs `seat_m` past each jamb.

    >>> lintel = design_lintel(clear_m=1.2, load_kn_m=8, block_mpa=4)
    >>> lintel.courses, lintel.bar_count, lintel.bar_mm, lintel.passes
    (2, 1, 10.0, True)
    """
    _within(0.1, 12, clear_m=clear_m)
    _within(0, 1e4, load_kn_m=load_kn_m)
    _within(1, 20, most_courses=most_courses)
    _within(0.05, 2, seat_m=seat_m)
    _within(*BLOCK_WIDTHS_M, thickness_m=thickness_m)
    for at, kn in point_loads:
        _within(0, clear_m, point_loads=at)
        _within(0, 1e4, point_loads=kn)
    span = LintelSpan(
        width_m=thickness_m,
        clear_m=clear_m,
        most_courses=most_courses,
        bearings_m=(seat_m, seat_m),
        seats_m=(seat_m, seat_m),
        offsets=np.append((np.arange(STEPS) + 0.5) * clear_m / STEPS, [at for at, _ in point_loads]),
        loads=np.append(np.full(STEPS, load_kn_m * clear_m / STEPS), [kn for _, kn in point_loads]),
    )
    masonry = (settings or Settings()).masonry
    lintel = lintel_choice.design_lintel(span, edition_for(masonry), _strength(block_mpa, masonry))
    return ChosenLintel(
        courses=lintel.courses,
        bar_count=lintel.bar_count,
        bar_mm=lintel.bar_mm,
        stirrup_mm=lintel.stirrup_mm,
        stirrup_spacing_m=lintel.stirrup_spacing_m if lintel.stirrup_mm else None,
        checks=tuple(governing(lintel.checks, "")),
    )


def _strength(block_mpa: float, masonry: Masonry) -> Strength:
    for line in catalogue(masonry):
        if math.isclose(line.block_mpa, block_mpa):
            return line
    known = ", ".join(f"{line.block_mpa:g}" for line in catalogue(masonry))
    raise ValueError(f"block_mpa is {block_mpa}, but the catalogue has {known}")


def _within(low: float, high: float, **values: float) -> None:
    for name, value in values.items():
        if not low <= value <= high:
            raise ValueError(f"{name} is {value}, but must be from {low} to {high}")
