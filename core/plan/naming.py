"""Ids, in the order in which a sheet is read."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import TypeVar

from fiada.core.model.geometry import Segment
from fiada.core.model.plan import Beam, Burden, Column, Opening, Panel, Wall
from fiada.core.plan.runs import Run
from fiada.core.shapes import middle

_Item = TypeVar("_Item", Run, Beam, Column, Panel, Burden)
_OPENING_LETTERS = {"door": "P", "window": "J", "void": "V"}


class Namer:
    """Gives ids to the items of a storey that have none. It never gives an id twice, even if its owner has gone."""

    def __init__(self, number: int, kept: Callable[[str], str]) -> None:
        """`kept` turns an id in order into the one that the item had in an earlier issue."""
        self._in_order, self._kept = f"P{number}", kept
        self.storey = kept(self._in_order)
        self._counts: dict[str, int] = {}
        self._given: list[str] = []

    def next_id(self, letters: str) -> str:
        self._counts[letters] = self._counts.get(letters, 0) + 1
        self._given.append(self._kept(f"{self._in_order}-{letters}{self._counts[letters]}"))
        return self._given[-1]

    def named(self, items: Iterable[_Item], letters: str, order: Callable[[_Item], tuple[float, ...]]) -> list[_Item]:
        """In the order in which the ids were given, so that keeping earlier ids changes no result."""
        given = [item if item.id else replace(item, id=self.next_id(letters)) for item in sorted(items, key=order)]
        return sorted(given, key=lambda item: self._given.index(item.id))

    def with_named_openings(self, walls: Sequence[Wall]) -> list[Wall]:
        used: set[str] = set()

        def named(opening: Opening) -> Opening:
            if not opening.id or opening.id in used:
                opening = replace(opening, id=self.next_id(_OPENING_LETTERS[opening.kind]))
            used.add(opening.id)
            return opening

        return [replace(wall, openings=tuple(map(named, wall.openings))) for wall in walls]


def line_order(line: Segment) -> tuple[float, ...]:
    """Horizontals from the top down, then verticals from the left."""
    x, y = (round(value, 3) for value in middle(line))
    dx, dy = line.direction
    return (0, -y, x) if abs(dx) >= abs(dy) - 1e-6 else (1, x, -y)


def area_order(item: Panel | Column | Burden) -> tuple[float, ...]:
    left, bottom, _, top = item.outline.bounds
    return -round(top, 2), round(left, 2), round(bottom, 2), item.outline.area
