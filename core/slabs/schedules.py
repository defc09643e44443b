"""What other construction dates would do to the slabs and beams as they were designed."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from fiada.core.model.design import Design, Sagging
from fiada.core.model.evidence import Check, governing
from fiada.core.settings.schedule import Schedule

# Props out, walls, finishes and occupation, from a rushed job to a slow one.
USUAL_DAYS = ((14, 20, 25, 30), (14, 30, 40, 60), (14, 50, 70, 100), (14, 90, 120, 180), (14, 120, 240, 360))
EARLIEST_DAY = 7
LATEST_DAY = 365
CURVE_DAYS = 2200  # past 70 months, when creep is taken to end
CURVE_POINTS = 60


@dataclass(frozen=True, kw_only=True)
class Trial:
    schedule: Schedule
    checks: tuple[Check, ...]  # the worst of each name, for each member
    curve: tuple[tuple[int, float], ...]  # (day, mm) of the study's member

    @property
    def passes(self) -> bool:
        return all(check.passes for check in self.checks)


@dataclass(frozen=True, kw_only=True)
class ScheduleStudy:
    member: str  # the one nearest its limits under the project's own dates
    trials: tuple[Trial, ...]  # the project's own first
    earliest_props_day: int | None  # with the other dates kept; None if no day within a year passes
    earliest_walls_day: int | None


def study_schedules(design: Design) -> ScheduleStudy | None:
    """None if no slab could be designed."""
    members = [member for storey in design.storeys for member in storey.saggings]
    if not members:
        return None
    own = design.settings.schedule
    worst = max(members, key=lambda member: max(check.utilisation for check in _checks([member], own)))
    others = [dates.days for dates in design.settings.study_schedules] or USUAL_DAYS
    props, _, finishes, occupation = own.days

    def earliest(options: dict[int, Schedule]) -> int | None:
        return next((day for day, one in options.items() if all(check.passes for check in _checks(members, one))), None)

    return ScheduleStudy(
        member=worst.element,
        trials=tuple(
            Trial(schedule=schedule, checks=tuple(_checks(members, schedule)), curve=deflection_curve(worst, schedule))
            for schedule in (own, *map(own.on, others))
        ),
        earliest_props_day=earliest({day: own.on((day, *own.days[1:])) for day in range(EARLIEST_DAY, LATEST_DAY + 1)}),
        earliest_walls_day=earliest(
            {day: own.on((props, day, finishes, occupation)) for day in range(props, LATEST_DAY + 1)}
        ),
    )


def _checks(members: Sequence[Sagging], schedule: Schedule) -> Iterator[Check]:
    for member in members:
        yield from governing(
            (check for sag in member.sags for check in sag.checks(schedule, member.camber_m)), member.element
        )


def deflection_curve(member: Sagging, schedule: Schedule) -> tuple[tuple[int, float], ...]:
    """(day, mm), before camber."""
    spread = (round(CURVE_DAYS ** (step / CURVE_POINTS)) for step in range(CURVE_POINTS + 1))
    days = sorted({*spread, *schedule.days, *(day - 1 for day in schedule.days)})
    return tuple((day, 1000 * member.sags[0].deflection_m(schedule, day)) for day in days)
