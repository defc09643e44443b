"""Tries lintels from the simplest to build upwards."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from fiada.core.masonry.concrete_lintels import ConcreteLintel
from fiada.core.masonry.grouted_lintels import AllowableLintel, LimitStateLintel
from fiada.core.masonry.lintels import BEARING_M, MOST_COURSES, Lintel, LintelSpan, SlabOver
from fiada.core.model.walls import Strength
from fiada.core.standards.allowable import AllowableStress
from fiada.core.standards.edition import Edition

MOST_CONCRETE_COURSES = 10
NARROW_WALL_M = 0.15
LEAST_MAKE_UP_M = 0.05  # to hold the top of a stirrup
# (count, diameter), by area. Two of 16 mm are more than a masonry lintel can use.
BARS = ((1, 8.0), (1, 10.0), (2, 8.0), (1, 12.5), (2, 10.0), (2, 12.5))
STIRRUPS = ((5.0, 0.30), (6.3, 0.30), (6.3, 0.20), (8.0, 0.20), (8.0, 0.10))  # diameter, and widest spacing


def passing_lintel(span: LintelSpan, edition: Edition, strength: Strength, least_courses: int = 1) -> Lintel | None:
    """Longer seats are tried only once nothing passes on the usual ones."""
    near, far = map(max, span.seats_m, span.room_m)
    spans = [span] if (near, far) == span.seats_m else [span, replace(span, seats_m=(near, far))]
    tried = (lintel for one in spans for lintel in _simplest_first(one, edition, strength, least_courses))
    return next((lintel for lintel in tried if lintel.passes), None)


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
    grouted: list[Lintel] = [
        kind(span=short, edition=edition, strength=strength, courses=courses, bar_count=count, bar_mm=mm)
        for courses in range(min(least_courses, most), most + 1)
        for count, mm in BARS
    ]
    yield from filter(_has_least_steel, grouted)
    tied = [lintel for lintel in grouted if lintel.courses > 1]
    if span.make_up_m >= LEAST_MAKE_UP_M:
        tied += [replace(lintel, with_make_up=True) for lintel in grouted if lintel.courses == span.most_courses]
    slab = span.slab
    if slab:
        tied += _of_concrete(span, edition, strength, replace(slab, depth_m=0.0) if span.sliding else slab)
    # Stirrups in a single course are very close.
    tied += [lintel for lintel in grouted if lintel.courses == 1]
    yield from _with_stirrups(tied)
    if slab and span.sliding and slab.depth_m:  # the joint must then be taken round the lintel
        yield from _with_stirrups(_of_concrete(span, edition, strength, slab))


def _of_concrete(span: LintelSpan, edition: Edition, strength: Strength, slab: SlabOver) -> list[Lintel]:
    courses, bars = span.most_courses, (*BARS, (2, 16.0), *[(2, 20.0)] * (span.width_m > NARROW_WALL_M))
    return [
        ConcreteLintel(
            span=span, edition=edition, strength=strength, slab=slab, courses=courses, bar_count=n, bar_mm=mm
        )
        for n, mm in bars
        if courses <= MOST_CONCRETE_COURSES
    ]


def _with_stirrups(lintels: Iterable[Lintel]) -> Iterator[Lintel]:
    for lintel in filter(_has_least_steel, lintels):
        yield from (replace(lintel, stirrup_mm=mm, widest_stirrups_m=spacing) for mm, spacing in STIRRUPS)


def _has_least_steel(lintel: Lintel) -> bool:
    return lintel.steel_m2 >= lintel.least_steel_m2
