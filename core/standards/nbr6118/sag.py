"""The deflection of one member through the works, and its limits (Table 13.3).

Every four-tuple here is cumulative: under self-weight; with the walls; with the finishes; with the sustained live load.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from fiada.core.model.evidence import Check
from fiada.core.settings.schedule import Schedule
from fiada.core.standards.nbr6118 import creep
from fiada.core.standards.nbr6118.service import DEFLECTION, Section

Stages = tuple[float, ...]

UNDER_WALLS_LIMIT_M = 0.010
UNDER_DRYWALL_LIMIT_M = 0.025
SPAN_WEIGHT = 0.7  # in the stiffness of a member whose supports have cracked
CAMBER_STEP_M = 0.005
WHOLE_LOAD = 4  # the place, after the four stages, of the moment under all of the live load


@dataclass(frozen=True)
class Bent:
    """A section, with its moment at each stage and then under the whole load."""

    section: Section
    moments: Stages

    def stiffness(self, stage: int, strength_share: float = 1.0) -> float:
        """As a share of the gross. Young concrete cracks sooner, as if the moment were greater."""
        return self.section.inertia(self.moments[stage] / math.pow(strength_share, 2 / 3)) / self.section.gross_inertia


@dataclass(frozen=True, kw_only=True)
class Sag:
    """Elastic deflections are those of the gross section at 28 days, in metres."""

    span_m: float  # for a cantilever, twice its length
    elastic: Stages  # where it sags most
    elastic_whole: float  # there, under all of the live load
    under_walls: Stages | None = None  # where masonry stands on it
    in_span: tuple[Bent, ...] = ()  # none if the elastic figures already allow for cracking
    at_supports: tuple[Bent, ...] = ()
    cantilever: bool = False
    light_partitions: bool = False  # drywall may stand anywhere on it
    rests_on: tuple["Sag", ...] = ()  # the beam under either end, half of whose deflection its middle follows

    @classmethod
    def of_member(
        cls,
        section: Section,
        *,
        span_m: float,
        loads: Sequence[float],
        whole_load: float,
        moment_per_load: float,
        sag_per_load: float,
        carries_walls: bool = False,
    ) -> "Sag":
        """A beam or strip whose moment and elastic deflection are proportional to one even load."""
        elastic = tuple(sag_per_load * load for load in loads)
        return cls(
            span_m=span_m,
            elastic=elastic,
            elastic_whole=sag_per_load * whole_load,
            under_walls=elastic if carries_walls else None,
            in_span=(Bent(section, tuple(moment_per_load * load for load in (*loads, whole_load))),),
        )

    def softening(self, stage: int, strength_share: float = 1.0) -> float:
        """The gross stiffness over the cracked."""
        middle, support = (
            min((bent.stiffness(stage, strength_share) for bent in group), default=1.0)
            for group in (self.in_span, self.at_supports)
        )
        weight = 0.0 if self.cantilever else SPAN_WEIGHT
        return 1 / min(middle, weight * middle + (1 - weight) * support)

    def stages(self, schedule: Schedule, elastic: Stages | None = None) -> list[creep.Stage]:
        """Each load weighs by the elastic deflection that it causes, so that one beside a support counts for little."""
        stages: list[creep.Stage] = []
        softening, before, cracked_before = 1.0, 0.0, 0.0
        for index, (day, sag) in enumerate(zip(schedule.days, elastic or self.elastic, strict=True)):
            share = creep.maturity(day, schedule.cement) if schedule.cement else 1.0
            cracked_by = WHOLE_LOAD if index == WHOLE_LOAD - 1 and schedule.cracked_by == "whole_load" else index
            # Cracks do not close again.
            softening = max(softening, self.softening(cracked_by, share))
            stages.append(
                creep.Stage(day, max(sag - before, 0.0), (softening * sag - cracked_before) / math.sqrt(share))
            )
            before, cracked_before = sag, softening * sag
        for beam in self.rests_on:
            stages = [
                creep.Stage(own.day, own.load + under.load / 2, own.sag + under.sag / 2)
                for own, under in zip(stages, beam.stages(schedule), strict=True)
            ]
        return stages

    def deflection_m(self, schedule: Schedule, day: float = math.inf) -> float:
        return creep.deflection(self.stages(schedule), schedule.method, day)

    def live_m(self) -> float:
        whole, permanent = self._immediate_m()
        return whole - permanent

    def _immediate_m(self) -> tuple[float, float]:
        """Under the whole load, and under the permanent one."""
        whole, permanent = self.softening(WHOLE_LOAD) * self.elastic_whole, self.softening(2) * self.elastic[2]
        for under in (beam._immediate_m() for beam in self.rests_on):
            whole, permanent = whole + under[0] / 2, permanent + under[1] / 2
        return whole, permanent

    def after_walls_m(self, schedule: Schedule) -> float:
        before, final = self._before_and_after_walls(schedule, self.under_walls)
        return final - before

    def _before_and_after_walls(self, schedule: Schedule, elastic: Stages | None) -> tuple[float, float]:
        stages = self.stages(schedule, elastic)
        before = creep.deflection(stages[:1], schedule.method, schedule.days[1])
        return before, creep.deflection(stages, schedule.method)

    def camber_m(self, schedule: Schedule) -> float:
        """What brings the total within its limit, in steps that a carpenter can set, up to span/350."""
        needed = self.deflection_m(schedule) - self.span_m / 250
        return min(max(math.ceil(needed / CAMBER_STEP_M), 0) * CAMBER_STEP_M, self.span_m / 350)

    def checks(self, schedule: Schedule, camber_m: float = 0.0) -> list[Check]:
        """Camber offsets the total only."""
        shared = {"l": self.span_m, "Ic/Ieq": self.softening(WHOLE_LOAD)}

        def check(name: str, movement_m: float, limit_m: float, formula: str, terms: dict[str, float]) -> Check:
            return Check(
                name=name,
                rule=DEFLECTION,
                demand=1000 * max(movement_m, 0.0),
                capacity=1000 * limit_m,
                unit="mm",
                formula=formula,
                terms=shared | terms,
            )

        def after_walls(name: str, elastic: Stages, ratio: int, most_m: float) -> Check:
            before, final = self._before_and_after_walls(schedule, elastic)
            formula = f"a_final_mm − a_before_mm ≤ min(1000·l/{ratio}, {1000 * most_m:g})"
            terms = {"a_final_mm": 1000 * final, "a_before_mm": 1000 * before}
            return check(name, final - before, min(self.span_m / ratio, most_m), formula, terms)

        stages = self.stages(schedule)
        total, immediate = creep.deflection(stages, schedule.method), sum(stage.sag for stage in stages)
        whole, permanent = self._immediate_m()
        checks = [
            check(
                "deflection",
                total - camber_m,
                self.span_m / 250,
                "a0_mm·(1 + αf) − 1000·camber ≤ 1000·l/250",
                {"a0_mm": 1000 * immediate, "αf": total / immediate - 1 if immediate else 0.0, "camber": camber_m},
            ),
            check(
                "live-deflection",
                whole - permanent,
                self.span_m / 350,
                "a_gq_mm − a_g_mm ≤ 1000·l/350",
                {"a_gq_mm": 1000 * whole, "a_g_mm": 1000 * permanent},
            ),
        ]
        if self.under_walls:
            checks.append(after_walls("deflection-under-walls", self.under_walls, 500, UNDER_WALLS_LIMIT_M))
        if self.light_partitions:
            checks.append(after_walls("deflection-under-drywall", self.elastic, 250, UNDER_DRYWALL_LIMIT_M))
        return checks
