"""Tries lintels from the simplest to build upwards."""

from collections.abc import Iterator
from dataclasses import replace

from fiada.core.masonry.concrete_lintels import ConcreteLintel
from fiada.core.masonry.grouted_lintels import AllowableLintel, LimitStateLintel
from fiada.core.masonry.lintels import BEARING_M, MOST_COURSES, Lintel, LintelSpan
from fiada.core.model.walls import Strength
from fiada.core.standards.allowable import AllowableStress
from fiada.core.standards.edition import Edition

MOST_CONCRETE_COURSES = 7
LEAST_MAKE_UP_M = 0.05  # to hold the top of a stirrup
# (count, diameter), by area. Two of 16 mm are more than a masonry lintel can use.
BARS = ((1, 8.0), (1, 10.0), (2, 8.0), (1, 12.5), (2, 10.0), (2, 12.5))
STIRRUPS = ((5.0, 0.30), (6.3, 0.30), (6.3, 0.20), (8.0, 0.20), (8.0, 0.10))  # diameter, and widest spacing


def passing_lintel(span: LintelSpan, edition: Edition, strength: Strength, least_courses: int = 1) -> Lintel | None:
    return next((one for one in _simplest_first(span, edition, strength, least_courses) if one.passes), None)


def design_lintel(span: LintelSpan, edition: Edition, strength: Strength, least_courses: int = 1) -> Lintel:
    """The first that passes; failing that, the one that comes nearest."""
    return passing_lintel(span, edition, strength, least_courses) or min(
        _simplest_first(span, edition, strength, least_courses),
        key=lambda lintel: sorted((max(check.utilisation, 1) for check in lintel.checks), reverse=True),
    )


def _simplest_first(span: LintelSpan, edition: Edition, strength: Strength, least_courses: int) -> Iterator[Lintel]:
    """Another course is easier to build than stirrups, and stirrups than concrete."""
    most = min(span.most_courses, MOST_COURSES)
    near, far = (min(bearing, BEARING_M) for bearing in span.bearings_m)
    short = replace(span, bearings_m=(near, far))
    kind = AllowableLintel if isinstance(edition, AllowableStress) else LimitStateLintel
    plain: list[Lintel] = []
    for courses in range(min(least_courses, most), most + 1):
        for count, mm in BARS:
            plain.append(
                kind(span=short, edition=edition, strength=strength, courses=courses, bar_count=count, bar_mm=mm)
            )
            # A mullion props the lintel whether it is meant to or not, so that case always gets stirrups and a top bar.
            if span.openings == 1 and _has_least_steel(plain[-1]):
                yield plain[-1]
    tied = [lintel for lintel in plain if lintel.courses > 1]
    if span.make_up_m >= LEAST_MAKE_UP_M:
        tied += [replace(lintel, with_make_up=True) for lintel in plain if lintel.courses == span.most_courses]
    if span.slab and span.most_courses <= MOST_CONCRETE_COURSES:
        tied += [
            ConcreteLintel(
                span=span,
                edition=edition,
                strength=strength,
                slab=span.slab,
                courses=span.most_courses,
                bar_count=count,
                bar_mm=mm,
            )
            for count, mm in (*BARS, (2, 16.0))
        ]
    # Stirrups in a single course are very close, so those come last.
    for lintel in filter(_has_least_steel, (*tied, *(lintel for lintel in plain if lintel.courses == 1))):
        yield from (replace(lintel, stirrup_mm=mm, widest_stirrups_m=spacing) for mm, spacing in STIRRUPS)


def _has_least_steel(lintel: Lintel) -> bool:
    return lintel.steel_m2 >= lintel.least_steel_m2
