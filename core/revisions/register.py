"""Keeps the ids of an earlier issue, and writes the roll for the next."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from fiada.core.model.evidence import Finding
from fiada.core.model.geometry import Frame, Point
from fiada.core.model.plan import Storey
from fiada.core.model.revision import Member, Roll, RolledStorey
from fiada.core.revisions.matching import Pairing, pair_members, pair_rolls

SAME_BUILDING = 0.4  # of the walls


class Register:
    """A plan is read with its ids in order. If `settle` then finds earlier ids for them, it is read again with those.

    With `presumed`, nobody named the earlier roll, and it is passed over if it is another building's.
    """

    def __init__(self, earlier: Roll, frame: Frame, *, presumed: bool = False) -> None:
        self._earlier, self._frame, self._presumed = earlier, frame, presumed
        self._kept: dict[str, str] = {}  # by the id in order
        self._pairing: Pairing | None = None
        self._drawn: tuple[RolledStorey, ...] = ()
        self._highest: dict[str, int] = defaultdict(int)
        self._added: dict[str, str] = {}  # the id in order of each that the drafter's corrections made, by its own

    def id_for(self, in_order: str) -> str:
        if self._pairing is None:
            return in_order
        if in_order not in self._kept:
            self._added[self._new_id(in_order)] = in_order
        return self._kept[in_order]

    def settle(self, storeys: Sequence[Storey]) -> bool:
        """Takes the storeys as drawn, and says whether any id changes."""
        new = Roll(self._frame, tuple(map(_rolled, storeys)))
        pairing = pair_rolls(self._earlier, new)
        if self._presumed and pairing.likeness < SAME_BUILDING:
            self._earlier = Roll()
            pairing = pair_rolls(self._earlier, new)
        self._pairing, self._kept = pairing, pairing.storeys | pairing.members
        for storey in self._earlier.storeys:
            for id in (storey.id, *(member.id for member in storey.members)):
                stem, number = _split(id)
                self._highest[stem] = max(self._highest[stem], number)
        for storey in new.storeys:
            for id in sorted((storey.id, *(member.id for member in storey.members)), key=_split):
                if id not in self._kept:
                    self._new_id(id)
        self._drawn = tuple(
            replace(s, id=self._kept[s.id], members=tuple(replace(m, id=self._kept[m.id]) for m in s.members))
            for s in new.storeys
        )
        return any(id != kept for id, kept in self._kept.items())

    def settle_added(self, storeys: Sequence[Storey]) -> bool:
        """Takes the storeys as corrected, and says whether the id of anything added changes."""
        changed = False
        for storey in storeys if self._pairing else ():
            added = [member for member in _members(storey) if member.id in self._added]
            left = [member for member in self._left(storey.id) if member.state == "added"]
            for id, was in pair_members(left, added, Frame()).items():
                self._kept[self._added[id]], changed = was, True
        return changed

    def roll(self, storeys: Sequence[Storey]) -> Roll:
        """Of the storeys as corrected."""
        rolled = []
        for drawn, storey in zip(self._drawn, storeys, strict=True):
            ids = {member.id for member in drawn.members}
            added = [replace(member, state="added") for member in _members(storey) if member.id not in ids]
            rolled.append(replace(drawn, members=(*drawn.members, *added, *self._gone(drawn.id))))
        present = {storey.id for storey in storeys}
        rolled += [replace(s, members=self._gone(s.id)) for s in self._earlier.storeys if s.id not in present]
        return Roll(self._frame, tuple(rolled))

    @property
    def gone(self) -> frozenset[str]:
        return frozenset(member.id for storey in self._earlier.storeys for member in self._gone(storey.id))

    def findings(self) -> Iterator[Finding]:
        if self._pairing and self._earlier.storeys:
            if self._pairing.likeness < SAME_BUILDING:
                yield Finding("previous-unlike", "warning", {"share": 100 * self._pairing.likeness})
            elif self._pairing.moved:
                yield Finding("building-moved", "warning")

    def _new_id(self, in_order: str) -> str:
        storey, _, member = in_order.partition("-")
        stem, _ = _split(f"{self._kept[storey]}-{member}" if member else storey)
        self._highest[stem] += 1
        self._kept[in_order] = f"{stem}{self._highest[stem]}"
        return self._kept[in_order]

    def _left(self, storey: str) -> list[Member]:
        """The earlier members that nothing drawn has been paired with, where they lie in the new plan."""
        claimed = {member.id for drawn in self._drawn if drawn.id == storey for member in drawn.members}
        frame = self._pairing.frame if self._pairing else Frame()
        return [
            replace(member, points=tuple(map(frame.to_world, member.points)))
            for earlier in self._earlier.storeys
            if earlier.id == storey
            for member in earlier.members
            if member.id not in claimed
        ]

    def _gone(self, storey: str) -> tuple[Member, ...]:
        return tuple(replace(member, state="gone") for member in self._left(storey) if member.state != "added")


def _split(id: str) -> tuple[str, int]:
    stem = re.sub(r"\d+$", "", id)
    return stem, int(id[len(stem) :] or 0)


def _rolled(storey: Storey) -> RolledStorey:
    return RolledStorey(
        id=storey.id, name=storey.name, sources=storey.sources, base_m=storey.base_m, members=tuple(_members(storey))
    )


def _members(storey: Storey) -> Iterator[Member]:
    for wall in storey.walls:
        yield Member(id=wall.id, kind="wall", sources=wall.sources, points=(wall.start, wall.end))
        for opening in wall.openings:
            jambs = wall.point_at(opening.offset_m), wall.point_at(opening.end_m)
            yield Member(id=opening.id, kind="opening", sources=opening.sources, points=jambs)
    for beam in storey.beams:
        yield Member(id=beam.id, kind="beam", sources=beam.sources, points=(beam.start, beam.end))
    for panel in storey.panels:
        yield Member(id=panel.id, kind="panel", sources=panel.sources, points=_corners(panel.outline.exterior.coords))
    for column in storey.columns:
        corners = _corners(column.outline.envelope.exterior.coords)
        yield Member(id=column.id, kind="column", sources=column.sources, points=corners)


def _corners(ring: Sequence[Point]) -> tuple[Point, ...]:
    return tuple(ring[:-1])
