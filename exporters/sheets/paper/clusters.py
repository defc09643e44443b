"""The ways in which a drawing's tables can be set against it, so that they are packed as one piece."""

from collections.abc import Sequence
from typing import NamedTuple

from fiada.core.model.geometry import Point
from fiada.exporters.sheets.paper.packing import Size
from fiada.exporters.sheets.paper.view import View

GAP_MM = 4.0


class Cluster(NamedTuple):
    views: tuple[View, ...]
    offsets: tuple[Point, ...]  # of each view's top left: to the right, and down

    @property
    def size(self) -> Size:
        ends = [
            (x + view.box.width, y + view.box.height) for view, (x, y) in zip(self.views, self.offsets, strict=True)
        ]
        return max(x for x, _ in ends), max(y for _, y in ends)

    def paste_on(self, page: View, top_left: Point) -> None:
        for view, (right, down) in zip(self.views, self.offsets, strict=True):
            page.paste(view, (top_left[0] + right, top_left[1] - down))


def clusters(views: Sequence[View]) -> list[Cluster]:
    """The other views in columns beside the first, and in rows under it; the smaller of the two comes first."""
    sizes = [(view.box.width, view.box.height) for view in views]
    beside = Cluster(tuple(views), tuple(_columns(sizes)))
    below = Cluster(tuple(views), tuple((x, y) for y, x in _columns([(h, w) for w, h in sizes])))
    return sorted([beside, below], key=lambda cluster: round(cluster.size[0] * cluster.size[1]))


def _columns(sizes: Sequence[Size]) -> list[Point]:
    right, tallest = sizes[0][0], max(height for _, height in sizes)
    offsets, x, y = [(0.0, 0.0)], 0.0, tallest
    for width, height in sizes[1:]:
        if y + height > tallest:
            x, y = right + GAP_MM, 0.0
        offsets.append((x, y))
        right, y = max(right, x + width), y + height + GAP_MM
    return offsets
