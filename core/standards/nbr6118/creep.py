"""How deflection grows as loads arrive on different days (17.3.2.1.2). Days count from casting."""

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

Method = Literal["single_date", "weighted_age", "staged"]

DAYS_A_MONTH = 30
MATURE_DAYS = 28
# The coefficient s of 12.3.3, by the cement's type.
CEMENT_S = {"CP I": 0.25, "CP II": 0.25, "CP III": 0.38, "CP IV": 0.38, "CP V": 0.20}


class Stage(NamedTuple):
    """A sustained load, in any unit, and the immediate deflection that it adds to that of the loads before it."""

    day: float
    load: float
    sag: float


def xi(day: float) -> float:
    months = day / DAYS_A_MONTH
    return 2.0 if months > 70 else min(0.68 * math.pow(0.996, months) * math.pow(months, 0.32), 2.0)


def creep_factor(loaded_day: float, day: float = math.inf) -> float:
    """alpha_f, with no compression steel."""
    return max(xi(day) - xi(loaded_day), 0.0)


def maturity(day: float, cement: str) -> float:
    """beta_1: the share of its 28-day strength that concrete has reached."""
    return math.exp(CEMENT_S[cement] * (1 - math.sqrt(MATURE_DAYS / min(day, MATURE_DAYS))))


def weighted_day(stages: Sequence[Stage]) -> float:
    total = sum(stage.load for stage in stages)
    return sum(stage.load * stage.day for stage in stages) / total if total else stages[0].day


def deflection(stages: Sequence[Stage], method: Method, day: float = math.inf) -> float:
    """On a day, or in the end. The stages are in order, and the first is the props coming out."""
    applied = [stage for stage in stages if stage.day <= day]
    if method == "staged" or not applied:
        return sum(stage.sag * (1 + creep_factor(stage.day, day)) for stage in applied)
    if method == "single_date":
        return sum(stage.sag for stage in applied) * (1 + creep_factor(stages[0].day, day))
    # A very late load would move the mean day so far as to undo creep that has already happened.
    return max(
        sum(stage.sag for stage in first) * (1 + creep_factor(weighted_day(first), day))
        + sum(min(stage.sag, 0.0) for stage in applied[len(first) :])
        for first in (applied[:count] for count in range(1, len(applied) + 1))
    )
