"""Tries lintels from the simplest to build upwards."""

from collections.abc import Iterator
from dataclasses import replace

from fiada.core.masonry.concrete_lintels import ConcreteLintel
from fiada.core.masonry.lintels import Lintel, LintelSpan
from fiada.core.model.design import Strength
from fiada.core.standards import nbr16868

MOST_COURSES = 4
BEARING_M = 0.20  # of a masonry lintel; a concrete one is stiff enough to use its whole seat
LEAST_MAKE_UP_M = 0.05  # to hold the top of a stirrup
# (count, diameter), by area. Two of 16 mm are more than a masonry lintel can use.
BARS = ((1, 8.0), (1, 10.0), (2, 8.0), (1, 12.5), (2, 10.0), (2, 12.5))
STIRRUPS = ((5.0, 0.30), (6.3, 0.30), (6.3, 0.20), (8.0, 0.20), (8.0, 0.10))  # diameter, and widest spacing


def design_lintel(span: LintelSpan, strength: Strength, least_courses: int = 1) -> Lintel:
    """The first that passes; failing that, the one that comes nearest."""
    tried = []
    for lintel in _simplest_first(span, strength, least_courses):
        if lintel.steel_m2 >= nbr16868.LEAST_BEAM_STEEL * span.width_m * lintel.d:
            if lintel.passes:
                return lintel
            tried.append(lintel)
    return min(tried, key=lambda lintel: sorted((max(check.utilisation, 1) for check in lintel.checks), reverse=True))


def _simplest_first(span: LintelSpan, strength: Strength, least_courses: int) -> Iterator[Lintel]:
    """Another course is easier to build than stirrups, and stirrups than casting with the slab."""
    most = min(span.most_courses, MOST_COURSES)
    near, far = (min(bearing, BEARING_M) for bearing in span.bearings_m)
    short = replace(span, bearings_m=(near, far))
    plain = [
        Lintel(span=short, strength=strength, courses=courses, bar_count=count, bar_mm=diameter)
        for courses in range(min(least_courses, most), most + 1)
        for count, diameter in BARS
    ]
    yield from plain
    tied = [lintel for lintel in plain if lintel.courses > 1]
    if span.make_up_m >= LEAST_MAKE_UP_M:
        tied += [replace(lintel, with_make_up=True) for lintel in plain if lintel.courses == span.most_courses]
    if span.slab and span.most_courses <= MOST_COURSES:
        tied += [
            ConcreteLintel(span=span, strength=strength, slab=span.slab, courses=most, bar_count=count, bar_mm=diameter)
            for count, diameter in (*BARS, (2, 16.0))
        ]
    # Stirrups in a single course are very close, so those come last.
    for lintel in (*tied, *(lintel for lintel in plain if lintel.courses == 1)):
        yield from (replace(lintel, stirrup_mm=mm, widest_stirrups_m=spacing) for mm, spacing in STIRRUPS)
