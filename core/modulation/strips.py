"""A wall as the solver sees it: a strip of bays between junction squares, laid over the grid."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fiada.core.modulation.catalogue import Family
from fiada.core.modulation.measures import STEP_MM, Span, steps, without
from fiada.core.modulation.runs import Pieces


class Square(NamedTuple):
    """Where a bonded wall crosses this one. They take turns to fill it."""

    span: Span
    node: int
    side: int  # which of the node's two walls this one is
    passes: bool  # whether this wall goes on beyond it both ways
    first: int | None = None  # the side that the drafter has pinned to fill it in odd courses


class Bay(NamedTuple):
    """Masonry between squares or ends, openings included."""

    span: Span
    squares: tuple[Square | None, Square | None]  # at its start and its end
    butts: tuple[bool, bool]  # whether each end meets another wall
    voids: tuple[Span, ...]

    @property
    def size(self) -> int:
        return steps(self.span[1] - self.span[0])

    @property
    def slack_mm(self) -> int:
        return self.span[1] - self.span[0] - STEP_MM * self.size

    def jambs(self) -> tuple[Span, ...]:
        """The openings in steps from the bay's start. Piers keep their nearest size; openings take the rest."""
        low, high = self.span
        spans, at, last_mm = [], 0, low
        for start, end in self.voids:
            near = min(at + steps(start - last_mm), self.size)
            far = self.size - steps(high - end) if (start, end) == self.voids[-1] else steps(end - low)
            at, last_mm = max(near, far), end
            spans.append((near, at))
        return tuple(spans)

    def room(self, end: int) -> int:
        """The steps from its start (0) or its end (1) to the first opening, or to its other end."""
        if not self.voids:
            return self.size
        return self.size - self.jambs()[-1][1] if end else self.jambs()[0][0]


@dataclass(frozen=True)
class Strip:
    """Plan geometry alone, in mm from the wall's start, so that like walls are solved once."""

    family: Family
    span: Span
    squares: tuple[Square, ...]
    gaps: tuple[Span, ...]  # given up to walls that it is not bonded to, and to control joints
    voids: tuple[Span, ...]  # one for each opening
    controls: tuple[Span, ...] = ()  # the gaps that are control joints, whose sides are free ends
    pins: tuple[Pieces, Pieces] = ((), ())  # the drafter's pieces in the odd and the even course, in steps

    @cached_property
    def bays(self) -> tuple[Bay, ...]:
        before = {square.span[1]: square for square in self.squares}
        after = {square.span[0]: square for square in self.squares}
        gap_ends = {at for gap in self.gaps if gap not in self.controls for at in gap}
        spans = without(self.span, [*self.gaps, *(square.span for square in self.squares)])
        spans += [(at, at) for at in before if at in after]
        return tuple(
            Bay(
                (low, high),
                (before.get(low), after.get(high)),
                (low in before or low in gap_ends, high in after or high in gap_ends),
                tuple((max(a, low), min(b, high)) for a, b in self.voids if a < high and low < b),
            )
            for low, high in sorted(spans)
        )

    @cached_property
    def piers(self) -> list[Span]:
        """The stretches that are masonry from bottom to top, through any squares."""
        return without(self.span, (*self.voids, *self.gaps))

    @cached_property
    def _grid(self) -> dict[int, int]:
        """The step at each place that the plan fixes. In between, the grid stretches evenly."""
        jambs = {bay.span: zip(bay.voids, bay.jambs(), strict=True) for bay in self.bays}
        parts = [self.span, *(bay.span for bay in self.bays), *(square.span for square in self.squares)]
        lines = sorted({at for part in parts for at in part})
        grid = {lines[0]: 0}
        for low, high in pairwise(lines):
            for void, jamb in jambs.get((low, high), ()):
                grid |= {void[0]: grid[low] + jamb[0], void[1]: grid[low] + jamb[1]}
            grid[high] = grid[low] + steps(high - low)
        return dict(sorted(grid.items()))

    def step_at(self, at_mm: int) -> int:
        if at_mm in self._grid:
            return self._grid[at_mm]
        return round(float(np.interp(at_mm, list(self._grid), list(self._grid.values()))))

    def on_grid(self, span: Span) -> Span:
        return self.step_at(span[0]), self.step_at(span[1])

    @cached_property
    def _places_mm(self) -> list[int]:
        lines = list(self._grid.values())
        return [round(at) for at in np.interp(range(lines[-1] + 1), lines, list(self._grid)).tolist()]

    def place_mm(self, step: int) -> int:
        return self._places_mm[min(max(step, 0), len(self._places_mm) - 1)]

    @cached_property
    def jambs_mm(self) -> frozenset[int]:
        return frozenset(at for void in self.voids for at in void)

    @cached_property
    def edges(self) -> tuple[int, ...]:
        """The steps at jambs, ends and the faces of crossing walls."""
        return tuple(sorted({self.step_at(at) for at in (*self.jambs_mm, *(at for b in self.bays for at in b.span))}))
