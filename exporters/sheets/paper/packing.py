"""Paper sizes, and the placing of views on them."""

import math
from collections.abc import Sequence
from functools import lru_cache, reduce
from itertools import product
from typing import NamedTuple

from fiada.core.model.geometry import Point
from fiada.exporters.sheets.paper.shapes import Box

BINDING_MM, MARGIN_MM = 25.0, 10.0
GAP_MM = 10.0  # between views; half of it is kept inside the frame
EASINGS = 1.0, 0.75, 0.5, 0.25, 0.0  # how much of the spare paper is shared out, if the title block allows

Size = tuple[float, float]
Corner = tuple[Size, ...]  # rectangles that share the lower right corner of the frame


class Paper(NamedTuple):
    name: str
    width: float
    height: float

    @property
    def frame(self) -> Box:
        return Box(BINDING_MM, MARGIN_MM, self.width - MARGIN_MM, self.height - MARGIN_MM)


A3, A2, A1, A0 = Paper("A3", 420, 297), Paper("A2", 594, 420), Paper("A1", 841, 594), Paper("A0", 1189, 841)
PAPERS = A3, A2, A1, A0


def roll(size: Size, corner: Corner) -> Paper:
    """A length of roll paper, for a view that no A size can hold."""
    wide, tall = map(max, zip(*corner, strict=True))
    width = math.ceil(size[0] + wide + 2 * GAP_MM + BINDING_MM + MARGIN_MM)
    height = math.ceil(max(A0.height, max(size[1], tall) + 2 * GAP_MM + 2 * MARGIN_MM))
    return Paper(f"{width}×{height}", width, height)


def pack(sizes: Sequence[Size], paper: Paper, corner: Corner, in_columns: bool = False) -> list[Point] | None:
    """The top left of each view, or None if they do not all fit. The lower right `corner` stays free.

    Each view in turn takes the highest, then the leftmost, of the largest empty rectangles that holds it.
    In columns, it takes the leftmost, then the highest, of those after the view before.
    """
    frame = paper.frame
    if any(width > frame.width or height > frame.height for width, height in corner):
        return None
    packed = _packed(tuple(sizes), paper, corner, in_columns)
    return packed and list(packed[0])


@lru_cache(maxsize=4096)
def _packed(
    sizes: tuple[Size, ...], paper: Paper, corner: Corner, in_columns: bool
) -> tuple[tuple[Point, ...], list[Box]] | None:
    """With the room that is left. A sheet is filled by trying one more view on the same ones, hence the cache."""
    if not sizes:
        return (), reduce(_without, _kept_free(paper, corner), [paper.frame])
    if (before := _packed(sizes[:-1], paper, corner, in_columns)) is None:
        return None
    (places, free), (width, height) = before, sizes[-1]
    fitting = [box for box in free if box.width >= width + GAP_MM and box.height >= height + GAP_MM]
    if in_columns and places:  # text is read in order, so it never goes back to fill a gap
        x, y = places[-1][0] - GAP_MM / 2, places[-1][1]
        fitting = [box for box in fitting if box.left > x + 1e-6 or (box.left > x - 1e-6 and box.top < y)]
    if not fitting:
        return None
    left, _, _, top = min(fitting, key=lambda box: (round(box.left, 3) * in_columns, -round(box.top, 3), box.left))
    taken = Box(left, top - height - GAP_MM, left + width + GAP_MM, top)
    return (*places, (left + GAP_MM / 2, top - GAP_MM / 2)), _without(free, taken)


def _kept_free(paper: Paper, corner: Corner) -> list[Box]:
    frame = paper.frame
    return [Box(frame.right - width, frame.bottom, frame.right, frame.bottom + height) for width, height in corner]


def balanced(places: Sequence[Point], sizes: Sequence[Size], paper: Paper, corner: Corner) -> list[Point]:
    """Packed views moved right and down to share the spare paper. Further ones move more, so none meet."""
    boxes = [
        Box(x, y - height, x + width, y).grown(GAP_MM / 2)
        for (x, y), (width, height) in zip(places, sizes, strict=True)
    ]
    used, frame, kept = (
        Box.around(point for box in boxes for point in box.corners),
        paper.frame,
        _kept_free(paper, corner),
    )
    for across, down in sorted(product(EASINGS, EASINGS), key=lambda shares: -sum(shares)):
        shifts = [
            (
                across * (frame.right - used.right) * _share((box.left - used.left) / used.width, len(boxes)),
                down * (frame.bottom - used.bottom) * _share((used.top - box.top) / used.height, len(boxes)),
            )
            for box in boxes
        ]
        moved = [
            Box(b.left + dx, b.bottom + dy, b.right + dx, b.top + dy) for b, (dx, dy) in zip(boxes, shifts, strict=True)
        ]
        if not any(box.right > free.left + 1e-6 and box.bottom < free.top - 1e-6 for box in moved for free in kept):
            return [(x + dx, y + dy) for (x, y), (dx, dy) in zip(places, shifts, strict=True)]
    return list(places)


def _share(position: float, count: int) -> float:
    return 0.5 if count == 1 else 0.3 + 0.5 * position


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
