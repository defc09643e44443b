"""What `snap` mode asks of the architect."""

import math
from collections.abc import Iterator, Sequence

from fiada.core.model.evidence import Finding
from fiada.core.model.geometry import Segment
from fiada.core.model.moves import Move
from fiada.core.model.plan import Opening, Storey, Wall
from fiada.core.modulation.measures import mm
from fiada.core.modulation.snap.layout import is_skewed
from fiada.core.shapes import left_of


def _jambs(wall: Wall, opening: Opening) -> Segment:
    return Segment(start=wall.point_at(opening.offset_m), end=wall.point_at(opening.end_m))


def jamb_moves_m(old: Wall, new: Wall) -> Iterator[float]:
    """For each opening, the most that a jamb moves along the wall."""
    for was, opening in zip(old.openings, new.openings, strict=True):
        built = _jambs(new, opening)
        yield max(abs(old.offset_of(built.start) - was.offset_m), abs(old.offset_of(built.end) - was.end_m))


def _wall_move_m(old: Wall, new: Wall, storey: Storey) -> float:
    """An end that only follows the wall which it meets is no move of its own."""
    ends = [(a, b) for a, b in ((old.start, new.start), (old.end, new.end)) if old.role == "bearing"]
    free = [(a, b) for a, b in ends if all(math.dist(a, j.at) > 0.01 or j.kind == "I" for j in storey.junctions)]
    sideways = [abs(left_of(old, end)) for end in (new.start, new.end)]
    return max([*sideways, *(abs(old.offset_of(b) - old.offset_of(a)) for a, b in free)])


def moves_between(before: Storey, after: Storey) -> Iterator[Move]:
    for old, new in zip(before.walls, after.walls, strict=True):
        axes = [Segment(start=wall.start, end=wall.end) for wall in (old, new)]
        changes: list[tuple[Wall | Opening, Segment, Segment, float]] = [
            (old, axes[0], axes[1], _wall_move_m(old, new, before))
        ]
        for was, opening, move_m in zip(old.openings, new.openings, jamb_moves_m(old, new), strict=True):
            changes.append((opening, _jambs(old, was), _jambs(new, opening), move_m))
        for element, drawn, built, distance_m in changes:
            if mm(distance_m):
                yield Move(
                    storey=before.id,
                    element=element.id,
                    sources=element.sources,
                    drawn=drawn,
                    built=built,
                    distance_m=mm(distance_m) / 1000,
                )


def move_findings(storeys: Sequence[Storey], moves: Sequence[Move]) -> Iterator[Finding]:
    ids = {wall.id for storey in storeys for wall in storey.walls}
    if moves:
        walls, openings = ([m.distance_m for m in moves if (m.element in ids) == is_wall] for is_wall in (True, False))
        values = {"walls": len(walls), "wall": mm(max(walls, default=0)) / 10}
        values |= {"openings": len(openings), "opening": mm(max(openings, default=0)) / 10}
        yield Finding("plan-snapped", "warning", values)
    for storey in storeys:
        if skewed := [wall for wall in storey.bearing_walls if is_skewed(wall)]:
            sources = tuple(source for wall in skewed for source in wall.sources)
            yield Finding("snap-skewed", "info", {"walls": [wall.id for wall in skewed]}, sources, storey.id)
