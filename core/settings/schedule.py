"""The `[schedule]` table: when each load reaches a slab, in days from its casting."""

from dataclasses import dataclass, replace
from itertools import accumulate
from typing import Annotated, Literal

from fiada.core.settings.declare import Between


@dataclass(frozen=True, kw_only=True)
class Dates:
    props_out_days: Annotated[int, Between(7, 365)] = 21
    walls_days: Annotated[int, Between(7, 3650)] = 30
    finishes_days: Annotated[int, Between(7, 3650)] = 60
    occupation_days: Annotated[int, Between(7, 3650)] = 120

    @property
    def days(self) -> tuple[int, ...]:
        """No load reaches the slab before the one that precedes it: until the props are out, they carry it."""
        return tuple(accumulate((self.props_out_days, self.walls_days, self.finishes_days, self.occupation_days), max))


@dataclass(frozen=True, kw_only=True)
class Schedule(Dates):
    method: Literal["single_date", "weighted_age", "staged"] = "weighted_age"
    cracked_by: Literal["whole_load", "sustained_load"] = "whole_load"
    cement: Literal["CP I", "CP II", "CP III", "CP IV", "CP V"] | None = None

    def on(self, days: tuple[int, ...]) -> "Schedule":
        props, walls, finishes, occupation = days
        return replace(self, props_out_days=props, walls_days=walls, finishes_days=finishes, occupation_days=occupation)
