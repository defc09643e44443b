"""Where the vertical bars start in the foundation or the floor, which is poured before the first course is set out."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise, zip_longest
from statistics import median

from fiada.core.model.design import StoreyDesign, WallDesign
from fiada.core.model.geometry import Point
from fiada.exporters.sheets.paper.lettering import SMALL, wrapped
from fiada.exporters.sheets.paper.shapes import Area, ring
from fiada.exporters.sheets.paper.tables import tables
from fiada.exporters.sheets.paper.view import View
from fiada.exporters.sheets.plans import Part
from fiada.exporters.sheets.words import Words, short

DOT_MM = 0.55
IN_LINE_M = 0.0101
LIST_MM = 55.0  # the widest line of coordinates


def starter_dot(view: View, at: Point) -> View:
    view.add(Area("bar", ring(at, DOT_MM)))
    return view


def _in_cm(values: Sequence[float]) -> list[float]:
    """Bars within a centimetre of one line are set out on it."""
    if max(values) - min(values) <= IN_LINE_M:
        values = [median(values)] * len(values)
    return [round(value, 2) for value in values]


class Starters:
    """The vertical bars that pass through the base of these walls."""

    def __init__(self, walls: Sequence[WallDesign], storey: StoreyDesign, part: Part, *, marks: bool = True) -> None:
        self.origin = part.origin
        self.points: dict[tuple[str, str], list[Point]] = defaultdict(list)
        for wall in (laid.wall for laid in walls):
            for bar in (bar for bar in storey.bars if bar.host == wall.id and bar.role == "vertical"):
                for a, b in (leg for path in bar.paths() for leg in pairwise(path)):
                    if min(a[2], b[2]) < wall.base_m - 1e-6 < max(a[2], b[2]) and part.own.holds(a[:2]):
                        self.points[short(wall.id), f"{bar.mark} " * marks + f"Ø{bar.diameter_mm:.1f}"].append(a[:2])

    def draw(self, view: View) -> None:
        for points in self.points.values():
            for point in points:
                starter_dot(view, view.at(point))

    def tables(self, words: Words) -> list[View]:
        return tables(words("table.starters"), words.heads("starters"), list(self._rows(words)), "llll")

    def _rows(self, words: Words) -> Iterator[list[str]]:
        """Bars in line with an axis share a row; those of a skew wall have one each."""
        for (wall, name), points in self.points.items():
            axes = (
                _in_cm([at - zero for at in values])
                for values, zero in zip(zip(*points, strict=True), self.origin, strict=True)
            )
            points = sorted(zip(*axes, strict=True))
            in_line = any(len(set(values)) == 1 for values in zip(*points, strict=True))
            for like in [points] if in_line else [[point] for point in points]:
                lists = ("; ".join(map(words.cm, dict.fromkeys(values))) for values in zip(*like, strict=True))
                columns = [wall], [f"{len(like)} {name}"], *(wrapped(text, SMALL, LIST_MM) for text in lists)
                yield from map(list, zip_longest(*columns, fillvalue=""))
