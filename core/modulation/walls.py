"""The plain masonry of a storey, course by course up to each wall's top, before anything is grouted."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache, cached_property, partial

from fiada.core.model.plan import Opening, Wall
from fiada.core.modulation.bond import Pattern, solve_bond
from fiada.core.modulation.courses import Course, Level, lay_courses
from fiada.core.modulation.fitting import Placed, place
from fiada.core.modulation.footprints import top_level_m
from fiada.core.modulation.junctions import Meetings
from fiada.core.modulation.measures import COURSE_MM, JOINT_MM, ROUNDING_MM, Span, mm, overlap, steps, without
from fiada.core.modulation.runs import Piece
from fiada.core.modulation.strips import Square, Strip

Claim = Callable[[int, Square, int], tuple[bool, bool, int]]


@dataclass(frozen=True)
class Masonry:
    """One wall. Courses are counted from 0; the level after the last course is that of the make-up."""

    wall: Wall
    strip: Strip
    levels: tuple[Level, ...]
    courses: tuple[Course, ...]
    solved: bool = True
    bare: frozenset[tuple[int, Span]] = frozenset()  # by course, the squares that neither wall is tall enough to fill

    def standing(self, number: int) -> list[Span]:
        """Where a course has blocks, its own or another wall's."""
        others = [span for span in self.levels[number].taken if (number, span) not in self.bare]
        return [*(unit.span for unit in self.courses[number].units), *others]

    @cached_property
    def bond_course(self) -> int:
        """The top course that is whole from end to end; -1 if there is none."""
        return whole_courses(self.wall.height_m) - 1


def whole_courses(height_m: float) -> int:
    return (mm(height_m) + ROUNDING_MM) // COURSE_MM


def least_height_m(wall: Wall, span: Span) -> float:
    if not wall.top_profile:
        return wall.height_m
    low, high = span[0] / 1000, span[1] / 1000
    dips = [height for offset, height in wall.top_profile if low < offset < high]
    return min(wall.height_at(low), wall.height_at(high), *dips)


def sill_course(opening: Opening) -> int:
    """The first course that an opening interrupts."""
    return whole_courses(opening.sill_m)


def head_course(opening: Opening) -> int:
    """The first course over an opening."""
    return -((JOINT_MM + ROUNDING_MM - mm(opening.head_m)) // COURSE_MM)


def _voids(wall: Wall, strip: Strip, course: int) -> tuple[Span, ...]:
    return tuple(
        void
        for opening, void in zip(wall.openings, strip.voids, strict=True)
        if sill_course(opening) <= course and (course < head_course(opening) or not wall.has_lintel(opening))
    )


def _claim(meetings: Meetings, index: int, square: Square, lift: int) -> tuple[bool, bool, int]:
    """A wall's claim to a square in the storey's course `lift`: it has a block there, masonry beside it, height."""
    wall, strip, course = meetings.walls[index], meetings.strips[index], lift - meetings.lifts[index]
    # A sloping wall's unit needs headroom over all its length, not only over the square.
    reach = strip.family.whole.length_mm
    height_m = least_height_m(wall, (square.span[0] - reach, square.span[1] + reach))
    if not 0 <= course < whole_courses(height_m):
        return False, course >= 0, mm(wall.base_m + height_m)
    solid = without(strip.span, _voids(wall, strip, course))
    around = max(solid, key=lambda span: overlap(span, square.span))
    return True, steps(around[1] - around[0]) > steps(square.span[1] - square.span[0]), 0


def _fills_square(claim: Claim, meetings: Meetings, index: int, square: Square, turn: int, lift: int) -> bool:
    """Walls take turns at a square, except where one is absent or has an opening right beside it."""
    mine, theirs = claim(index, square, lift), claim(*meetings.facing(square), lift)
    return lift % 2 == turn if mine == theirs else mine > theirs


def _levels(claim: Claim, meetings: Meetings, index: int, pattern: Pattern) -> Iterator[Level]:
    wall, strip = meetings.walls[index], meetings.strips[index]
    butts = [(butt.gap, meetings.walls[butt.goes_on]) for butt in meetings.butts if butt.stops == index]
    for course in range(whole_courses(top_level_m(wall) - wall.base_m) + 1):
        lift, bed_mm = course + meetings.lifts[index], mm(wall.base_m) + COURSE_MM * course
        taken = [
            square.span
            for square, turn in zip(strip.squares, pattern.turns, strict=True)
            if not _fills_square(claim, meetings, index, square, turn, lift)
        ]
        taken += [gap for gap, other in butts if mm(other.base_m) - COURSE_MM < bed_mm < mm(top_level_m(other))]
        yield Level(lift % 2, _voids(wall, strip, course), (*taken, *strip.controls))


def _under_slope(wall: Wall, strip: Strip, number: int, units: tuple[Placed, ...]) -> Iterator[Placed]:
    """The units that stay under a sloping top. A half block stands in for a longer one where it fits."""
    half = strip.family.plain.get(strip.family.half_size)
    for unit in units:
        options = [unit]
        if half and unit.high - unit.low > half.length_mm:
            starts = unit.low, unit.high - half.length_mm
            options += [place(strip.family, Piece(0, half.size), low, half.length_mm, ()) for low in starts]
        yield from [option for option in options if whole_courses(least_height_m(wall, option.span)) > number][:1]


def lay_walls(meetings: Meetings) -> list[Masonry]:
    laid = []
    claim = cache(partial(_claim, meetings))  # both walls at a square ask for both claims
    for index, pattern in enumerate(solve_bond(meetings.strips)):
        wall, strip = meetings.walls[index], meetings.strips[index]
        levels = tuple(_levels(claim, meetings, index, pattern))
        courses = lay_courses(strip, pattern, levels[:-1])
        for number in range(whole_courses(wall.height_m), len(courses)):
            units = tuple(_under_slope(wall, strip, number, courses[number].units))
            cut_runs = tuple(cut for cut in courses[number].cut_runs if any(unit.span == cut[1] for unit in units))
            courses[number] = courses[number]._replace(units=units, cut_runs=cut_runs)
        bare = frozenset(
            (number, square.span)
            for number in range(whole_courses(wall.height_m), len(courses))
            for square in strip.squares
            if not claim(*meetings.facing(square), number + meetings.lifts[index])[0]
        )
        laid.append(Masonry(wall, strip, levels, tuple(courses), pattern.solved, bare))
    return laid
