"""Paper sizes, and the placing of views on them."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from fiada.core.model.geometry import Point
from fiada.exporters.sheets.paper.shapes import Box

BINDING_MM, MARGIN_MM = 25.0, 10.0
GAP_MM = 10.0  # between views; half of it is kept inside the frame

Size = tuple[float, float]


class Paper(NamedTuple):
    name: str
    width: float
    height: float

    @property
    def frame(self) -> Box:
        return Box(BINDING_MM, MARGIN_MM, self.width - MARGIN_MM, self.height - MARGIN_MM)


A3, A2, A1, A0 = Paper("A3", 420, 297), Paper("A2", 594, 420), Paper("A1", 841, 594), Paper("A0", 1189, 841)
PAPERS = A3, A2, A1, A0


def roll(size: Size, corner: Size) -> Paper:
    """A length of roll paper, for a view that no A size can hold."""
    width = math.ceil(size[0] + corner[0] + 2 * GAP_MM + BINDING_MM + MARGIN_MM)
    height = math.ceil(max(A0.height, max(size[1], corner[1]) + 2 * GAP_MM + 2 * MARGIN_MM))
    return Paper(f"{width}×{height}", width, height)


def pack(sizes: Sequence[Size], paper: Paper, corner: Size) -> list[Point] | None:
    """The top left of each view, or None if they do not all fit. The lower right `corner` stays free.

    Each view in turn takes the highest, then the leftmost, of the largest empty rectangles that holds it.
    """
    frame = paper.frame
    if corner[0] > frame.width or corner[1] > frame.height:
        return None
    free = _without([frame], Box(frame.right - corner[0], frame.bottom, frame.right, frame.bottom + corner[1]))
    places = []
    for width, height in sizes:
        fitting = [box for box in free if box.width >= width + GAP_MM and box.height >= height + GAP_MM]
        if not fitting:
            return None
        left, _, _, top = min(fitting, key=lambda box: (-box.top, box.left))
        places.append((left + GAP_MM / 2, top - GAP_MM / 2))
        free = _without(free, Box(left, top - height - GAP_MM, left + width + GAP_MM, top))
    return places


def _without(free: list[Box], taken: Box) -> list[Box]:
    pieces = set()
    for box in free:
        if taken.left >= box.right or taken.right <= box.left or taken.bottom >= box.top or taken.top <= box.bottom:
            pieces.add(box)
        else:
            pieces |= {
                box._replace(right=taken.left),
                box._replace(left=taken.right),
                box._replace(top=taken.bottom),
                box._replace(bottom=taken.top),
            }
    useful = sorted(box for box in pieces if min(box.width, box.height) > GAP_MM)
    return [box for box in useful if not any(other != box and _contains(other, box) for other in useful)]


def _contains(outer: Box, inner: Box) -> bool:
    return (
        outer.left <= inner.left
        and outer.bottom <= inner.bottom
        and outer.right >= inner.right
        and outer.top >= inner.top
    )
