"""What a run has to say for itself: findings about the input, and checks of the members."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from fiada.core.model.geometry import Floats, Point
from fiada.core.text import Language, say

# Values this close are a tie, which the first wins. Otherwise each build of numpy would choose its own.
ROUND_OFF = 1e-7

Severity = Literal["info", "warning", "error"]


@dataclass(frozen=True)
class Finding:
    """Something the drafter should know. Its words are `finding.<code>` in the catalogue.

    An `error` means that the set cannot be issued as it stands.
    """

    code: str
    severity: Severity
    values: Mapping[str, object] = field(default_factory=dict, hash=False)
    sources: tuple[str, ...] = ()
    element: str = ""  # id of a storey, wall, opening, panel or beam; fills {element} in the words
    at: Point | None = None  # in world coordinates in a Building, in the plan's frame afterwards
    level_m: float | None = None  # places a finding that has no element on its storey

    def text(self, language: Language) -> str:
        return say(f"finding.{self.code}", language, **{"element": self.element, **self.values})


@dataclass(frozen=True)
class Rule:
    """A clause. `confirmed` is false where no published source backs what was coded."""

    clause: str
    confirmed: bool = True


@dataclass(frozen=True, kw_only=True)
class Check:
    """One demand set against one capacity. Its title is `check.<name>` in the catalogue."""

    element: str = ""
    name: str
    rule: Rule
    demand: float
    capacity: float
    unit: str
    formula: str = ""  # demand ≤ capacity, in the symbols of `terms`, so that it can be followed by hand
    terms: Mapping[str, float] = field(default_factory=dict, hash=False)  # inputs, by the standard's symbols

    @property
    def passes(self) -> bool:
        # Written so that a NaN fails.
        return bool(self.demand <= self.capacity * (1 + 1e-9))

    @property
    def utilisation(self) -> float:
        if self.capacity > 0:
            return self.demand / self.capacity
        return 0.0 if self.passes else math.inf


def first_peak(values: Floats) -> int:
    """Where the greatest is, as a flat index."""
    peak = values.max()
    return int(np.argmax(values >= peak - ROUND_OFF * abs(peak)))


def governing(checks: Iterable[Check], element: str) -> list[Check]:
    """The worst check of each name, made the element's own."""
    worst: dict[str, Check] = {}
    for check in checks:
        rival = worst.setdefault(check.name, check)
        if (not check.passes, check.utilisation) > (not rival.passes, rival.utilisation * (1 + ROUND_OFF)):
            worst[check.name] = check
    return [replace(check, element=element) for check in worst.values()]
