"""Openings as drawn become masonry openings: on the courses, with room for a frame, and clear of junctions."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from fiada.core.model.plan import Opening, Storey, Wall
from fiada.core.modulation.catalogue import family_for
from fiada.core.modulation.footprints import SQUARE_WITHIN, cosine
from fiada.core.modulation.junctions import square_span
from fiada.core.modulation.measures import (
    COURSE_MM,
    HALF_JOINT_MM,
    JOINT_MM,
    ROUNDING_MM,
    STEP_MM,
    Span,
    mm,
    overlap,
    without,
)
from fiada.core.modulation.rules import Rules

FORGIVEN_MM = 20  # an opening is not given a whole course, or a junction's bond, for the sake of this much
LEAST_END_PIER_MM = 140  # a lintel needs this one, so a half block is cut to keep it


def span_of(opening: Opening) -> Span:
    return mm(opening.offset_m), mm(opening.end_m)


def with_span(opening: Opening, span: Span) -> Opening:
    return replace(opening, offset_m=span[0] / 1000, width_m=(span[1] - span[0]) / 1000)


def _on_courses(opening: Opening, allowance_mm: int) -> Opening:
    sill = max((mm(opening.sill_m) - allowance_mm + FORGIVEN_MM) // COURSE_MM, 0)
    head = max(-((JOINT_MM + FORGIVEN_MM - mm(opening.head_m) - allowance_mm) // COURSE_MM), sill + 1)
    return replace(opening, sill_m=COURSE_MM * sill / 1000, head_m=(COURSE_MM * head + JOINT_MM) / 1000)


def up_to_top(wall: Wall, opening: Opening) -> Opening:
    return opening if wall.has_lintel(opening) else replace(opening, head_m=opening.head_m + wall.headroom_m(opening))


def _crossings(wall: Wall, storey: Storey) -> Iterator[Span]:
    """Face to face of each bearing wall that meets this one squarely."""
    for junction in storey.junctions:
        for other in storey.bearing_walls if wall.id in junction.walls else ():
            if other.id in junction.walls and abs(cosine(wall, other)) <= SQUARE_WITHIN:
                low, high = square_span(wall, other, junction.at)
                yield low + HALF_JOINT_MM, high - HALF_JOINT_MM


def _clear_span(drawn: Span, allowance_mm: int, crossings: Sequence[Span], length_mm: int) -> Span:
    """Add the allowance, and slide the opening off a junction that it grazes. One that takes more stays put."""
    low, high = drawn[0] - allowance_mm, drawn[1] + allowance_mm
    grazed = [span for span in crossings if 2 * overlap(span, drawn) < span[1] - span[0]]
    room = max(without((0, length_mm), grazed), key=lambda span: overlap(span, drawn), default=drawn)
    if room[1] - room[0] < drawn[1] - drawn[0] - FORGIVEN_MM:
        return drawn
    slide = max(room[0] - low, 0) - max(high - room[1], 0)
    return max(low + slide, room[0]), min(high + slide, room[1])


def _joined(a: Opening, b: Opening) -> Opening:
    lower = min(a, b, key=lambda opening: opening.sill_m)
    both = replace(lower, sources=tuple(dict.fromkeys(a.sources + b.sources)), head_m=max(a.head_m, b.head_m))
    return with_span(both, (min(span_of(a)[0], span_of(b)[0]), max(span_of(a)[1], span_of(b)[1])))


def _is_free(wall: Wall, end_mm: int, storey: Storey) -> bool:
    places = (mm(wall.offset_of(junction.at)) for junction in storey.junctions if wall.id in junction.walls)
    return all(abs(at - end_mm) > LEAST_END_PIER_MM for at in places)


def _is_pier(span: Span, half_mm: int, crossings: Sequence[Span]) -> bool:
    """Whether the wall between two openings holds a half block, or is the end of a wall that crosses."""
    posts = (overlap(span, crossing) >= crossing[1] - crossing[0] - ROUNDING_MM for crossing in crossings)
    return span[1] - span[0] >= half_mm - ROUNDING_MM or any(posts)


def masonry_openings(wall: Wall, storey: Storey, rules: Rules) -> tuple[Opening, ...]:
    allowance_mm, length_mm = mm(rules.frame_allowance_cm / 100), int(1000 * wall.length_m + 1e-6)
    half_mm = STEP_MM * family_for(wall, rules).half_size - JOINT_MM
    crossings = list(_crossings(wall, storey))
    openings: list[Opening] = []
    for drawn in wall.openings:
        low, high = _clear_span(span_of(drawn), allowance_mm, crossings, length_mm)
        if low < LEAST_END_PIER_MM and _is_free(wall, 0, storey):
            low = 0
        if length_mm - high < LEAST_END_PIER_MM and _is_free(wall, length_mm, storey):
            high = length_mm
        opening = with_span(_on_courses(drawn, allowance_mm), (low, high))
        while openings and not _is_pier((span_of(openings[-1])[1], span_of(opening)[0]), half_mm, crossings):
            opening = _joined(openings.pop(), opening)
        openings.append(opening)
    return tuple(openings)
