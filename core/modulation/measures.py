"""The solver's measures: whole millimetres along a wall, and a grid of 5 cm steps.

A stretch of masonry is measured between the middles of its end joints, so it is 10 mm longer than
its blocks show, even at a free end. Every unit with its joint is a whole number of steps: its `size`.
"""

from collections.abc import Iterable

from fiada.core.model.plan import COURSE_M, JOINT_M

Span = tuple[int, int]


def mm(metres: float) -> int:
    return round(1000 * metres)


STEP_MM = 50
COURSE_MM = mm(COURSE_M)
JOINT_MM = mm(JOINT_M)
HALF_JOINT_MM = JOINT_MM // 2
JOINT_PLAY_MM = 3
ROUNDING_MM = 1  # by how much a jamb or a free end may miss its line


def steps(length_mm: float) -> int:
    return int((length_mm + STEP_MM / 2) // STEP_MM)


def overlap(a: Span, b: Span) -> int:
    """The length in common; negative for the distance apart."""
    return min(a[1], b[1]) - max(a[0], b[0])


def without(span: Span, holes: Iterable[Span]) -> list[Span]:
    low, high = span
    parts = []
    for start, end in sorted(holes):
        if start >= high:
            break
        if start > low:
            parts.append((low, start))
        low = max(low, end)
    return [*parts, (low, high)] if low < high else parts


def merged(spans: Iterable[Span], reach: int = 0) -> list[Span]:
    """The spans in order, with those no more than `reach` apart run together."""
    result: list[Span] = []
    for low, high in sorted(spans):
        if result and low <= result[-1][1] + reach:
            result[-1] = (result[-1][0], max(high, result[-1][1]))
        else:
            result.append((low, high))
    return result
