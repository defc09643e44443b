"""From pieces on the grid to units in millimetres: the joints, or one cut, take up the slack."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from fiada.core.modulation.catalogue import Family, Unit
from fiada.core.modulation.measures import HALF_JOINT_MM, JOINT_MM, JOINT_PLAY_MM, ROUNDING_MM, STEP_MM, Span
from fiada.core.modulation.runs import Piece, Pieces, Run

SLIVER_MM = 25  # a piece shorter than this is left to the mortar


class Placed(NamedTuple):
    unit: Unit
    low: int
    high: int
    hollows: tuple[Span, ...]  # along the wall, like `low` and `high`

    @property
    def span(self) -> Span:
        return self.low, self.high

    @property
    def cut(self) -> bool:
        return self.high - self.low != self.unit.length_mm

    def turned(self) -> "Placed":
        ends = self.low + self.high
        return self._replace(hollows=tuple((ends - b, ends - a) for a, b in reversed(self.hollows)))


def place(family: Family, piece: Piece, low: int, length_mm: int, joints: Sequence[int]) -> Placed:
    """A unit with unlike cells is turned so that its web stands nearest to a joint of the next course."""
    unit = family.stock_for(length_mm) if piece.cut else family.plain[piece.end - piece.start]
    cells = unit.cells
    hollows = family.hollows(cells, length_mm)
    placed = Placed(unit, low, low + length_mm, tuple((low + a, low + b) for a, b in hollows))
    if cells and (piece.cut or cells != cells[::-1]):
        webs = piece.start + cells[0], piece.end - cells[0]
        as_is, turned = (min((abs(at - joint) for joint in joints), default=0) for at in webs)
        return placed.turned() if turned < as_is else placed
    return placed


def fit(run: Run, pieces: Pieces, low_mm: int, place_mm: Callable[[int], int], joints: Sequence[int]) -> list[Placed]:
    """Set each piece as near to its place on the wall's grid as the joints allow, so that cells line up."""
    lengths = [STEP_MM * (piece.end - piece.start) - JOINT_MM for piece in pieces]
    plays = [JOINT_PLAY_MM] * (len(pieces) + 1)
    plays[0], plays[-1] = (JOINT_PLAY_MM if butts else ROUNDING_MM for butts in run.butts)
    slack = run.slack_mm
    if cuts := [index for index, piece in enumerate(pieces) if piece.cut]:
        lengths[cuts[0]] += slack
        slack, plays = 0, [0] * len(plays)
    placed, at, play_left = [], low_mm + HALF_JOINT_MM, sum(plays)
    for index, (piece, length_mm) in enumerate(zip(pieces, lengths, strict=True)):
        play_left -= plays[index]
        wanted = (place_mm(piece.start) + place_mm(piece.end) - length_mm) // 2 - at
        if index == 0 and not run.butts[0]:
            wanted = 0
        # A jamb is missed only when the joints can do no more.
        spare = play_left - (0 if run.butts[1] else plays[-1])
        give = max(-plays[index], min(plays[index], max(slack - spare, min(slack + spare, wanted))))
        at, slack = at + give, slack - give
        free = (index == 0 and not run.butts[0]) or (index == len(pieces) - 1 and not run.butts[1])
        if length_mm >= SLIVER_MM:
            unit = place(run.family, piece, at, length_mm, () if piece.cut and free else joints)
            # A sawn face goes into the wall, never to a jamb or an end.
            placed.append(unit.turned() if piece.cut and free and index else unit)
        at += length_mm + JOINT_MM
    return placed
