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
    size: Size

    def paste_on(self, page: View, top_left: Point) -> None:
        for view, (right, down) in zip(self.views, self.offsets, strict=True):
            page.paste(view, (top_left[0] + right, top_left[1] - down))


def clusters(views: Sequence[View]) -> list[Cluster]:
    """Both ways, the smaller first."""
    if len(views) == 1:
        return [beside(views)]
    return sorted([beside(views), below(views)], key=lambda cluster: round(cluster.size[0] * cluster.size[1]))


def beside(views: Sequence[View]) -> Cluster:
    """The other views in columns beside the first."""
    return _cluster(views, _columns([(view.box.width, view.box.height) for view in views]))


def below(views: Sequence[View]) -> Cluster:
    """The other views in rows under the first."""
    return _cluster(views, [(x, y) for y, x in _columns([(view.box.height, view.box.width) for view in views])])


def _cluster(views: Sequence[View], offsets: Sequence[Point]) -> Cluster:
    ends = [(x + view.box.width, y + view.box.height) for view, (x, y) in zip(views, offsets, strict=True)]
    return Cluster(tuple(views), tuple(offsets), (max(x for x, _ in ends), max(y for _, y in ends)))


def _columns(sizes: Sequence[Size]) -> list[Point]:
    right, tallest = sizes[0][0], max(height for _, height in sizes)
    offsets, x, y = [(0.0, 0.0)], 0.0, tallest
    for width, height in sizes[1:]:
        if y + height > tallest:
            x, y = right + GAP_MM, 0.0
        offsets.append((x, y))
        right, y = max(right, x + width), y + height + GAP_MM
    return offsets
