"""Puts doors, windows and voids in the walls that they cut."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import shapely

from fiada.core.model.building import DrawnOpening
from fiada.core.model.evidence import Severity
from fiada.core.model.plan import Opening, Wall
from fiada.core.plan.healing import CORNER, share_a_node
from fiada.core.plan.notes import Notes
from fiada.core.shapes import Span, crossing, left_of, middle, overlap, shadow, sine, tidy, without

SKEW = 0.45  # the sine of the greatest angle between an opening and its wall, for facets of a curve
LEAST_SIZE_M = 0.10
LEAST_VOID_M = 0.25  # a bare hole smaller than this both ways is a sleeve or a beam's seat
LEAST_PIER_M = 0.04
JAMB_M = 0.14  # what a lintel needs under it at a free end
THRESHOLD_M = 0.3  # a door whose sill is no higher starts at the floor
NOTICED_M = 0.03

_RANK = {"door": 0, "window": 1, "void": 2}


@dataclass(frozen=True, kw_only=True)
class Hole(DrawnOpening):
    """An opening on its way to a wall. It has an id once the drafter can have referred to it."""

    id: str = ""
    exact: bool = False  # the drafter gave its size


def as_hole(drawn: DrawnOpening) -> Hole:
    return Hole(**vars(drawn))


def holes_of(wall: Wall) -> list[Hole]:
    return [
        Hole(
            id=opening.id,
            start=wall.point_at(opening.offset_m),
            end=wall.point_at(opening.end_m),
            sources=opening.sources,
            kind=opening.kind,
            bottom_m=wall.base_m + opening.sill_m,
            top_m=wall.base_m + opening.head_m,
            depth_m=0.01,
        )
        for opening in wall.openings
    ]


def place_openings(walls: Sequence[Wall], holes: Sequence[Hole], notes: Notes) -> list[Wall]:
    tree = shapely.STRtree([wall.axis for wall in walls])
    found: list[list[Opening]] = [[] for _ in walls]
    for hole in holes:
        near = sorted(tree.query(hole.axis, predicate="dwithin", distance=hole.depth_m / 2 + 0.7).tolist())
        around = [(index, walls[index]) for index in near]
        if hole.depth_m > hole.length_m and not _cut_by(hole, around):
            hole = _turned(hole)  # at a corner, it was given to the other wall
        for index in _cut_by(hole, around):
            found[index].append(_on_wall(hole, walls[index]))
    placed = []
    for wall, openings in zip(walls, found, strict=True):
        others = [walls[index] for index in sorted(tree.query(wall.axis, predicate="dwithin", distance=0.01).tolist())]
        clear = _clear_spans(wall, others)
        fitted = [part for one in _combined(wall, openings, notes) for part in _fitted(wall, one, clear, notes)]
        placed.append(replace(wall, openings=tuple(fitted)))
    return placed


def _turned(hole: Hole) -> Hole:
    start, end = (hole.point_at(hole.length_m / 2, side * hole.depth_m / 2) for side in (-1, 1))
    return replace(hole, start=start, end=end, depth_m=hole.length_m)


def _cut_by(hole: Hole, walls: Sequence[tuple[int, Wall]]) -> list[int]:
    """The walls whose middle the hole passes; failing any, the one that it comes nearest to."""
    misses = {}
    for index, wall in walls:
        top = max((height for _, height in wall.top_profile), default=wall.height_m)
        along = overlap(shadow(wall, hole), (0.0, wall.length_m))
        tall = overlap((hole.bottom_m, hole.top_m), (wall.base_m, wall.base_m + top))
        if sine(wall, hole) < SKEW and along >= LEAST_SIZE_M and tall >= min(0.4, (hole.top_m - hole.bottom_m) / 2):
            miss = abs(left_of(wall, middle(hole))) - hole.depth_m / 2
            if miss < wall.finished_m / 2 + 0.05:
                misses[index] = max(0.0, round(miss, 2))
    return [index for index, miss in misses.items() if miss <= min(misses.values())]


def _on_wall(hole: Hole, wall: Wall) -> Opening:
    near, far = shadow(wall, hole)
    sill = hole.bottom_m - wall.base_m
    lowest = 0.0 if hole.exact else THRESHOLD_M if hole.kind == "door" else LEAST_SIZE_M
    return Opening(
        id=hole.id,
        sources=hole.sources,
        kind=hole.kind,
        offset_m=near,
        width_m=far - near,
        sill_m=0.0 if sill <= lowest else sill,
        head_m=hole.top_m - wall.base_m,
    )


def _report(notes: Notes, code: str, severity: Severity, wall: Wall, opening: Opening) -> None:
    at = wall.point_at(opening.offset_m + opening.width_m / 2)
    notes.add(code, severity, opening.sources, label=wall.id, at=at, level_m=wall.base_m)


def _combined(wall: Wall, openings: Sequence[Opening], notes: Notes) -> list[Opening]:
    """Openings over or hard against each other become the one that holds them all."""
    result: list[Opening] = []
    for one in sorted(openings, key=lambda opening: (opening.offset_m, opening.sill_m)):
        if one.kind == "void" and max(one.width_m, one.head_m - one.sill_m) < LEAST_VOID_M:
            _report(notes, "opening-small", "info", wall, one)
        elif result and one.offset_m < result[-1].end_m + LEAST_PIER_M:
            last = result.pop()
            first = min(last, one, key=lambda opening: _RANK[opening.kind])
            both = replace(
                first,
                sources=tuple(dict.fromkeys(last.sources + one.sources)),
                offset_m=last.offset_m,
                width_m=max(last.end_m, one.end_m) - last.offset_m,
                sill_m=min(last.sill_m, one.sill_m),
                head_m=max(last.head_m, one.head_m),
            )
            if _area(both) > max(_area(last), _area(one)) + 0.1:
                _report(notes, "opening-combined", "warning" if wall.role == "bearing" else "info", wall, both)
            result.append(both)
        else:
            result.append(one)
    return result


def _area(opening: Opening) -> float:
    return opening.width_m * (opening.head_m - opening.sill_m)


def _clear_spans(wall: Wall, others: Sequence[Wall]) -> list[Span]:
    """Where a wall may be open: away from the blocks of bearing walls that cross it, and from its own ends."""
    if wall.role != "bearing":
        return [(0.0, wall.length_m)]
    taken = []
    for other in others:
        angle = sine(wall, other)
        if other.role == "bearing" and angle >= CORNER and share_a_node(wall, other):
            at = wall.offset_of(crossing(wall, other))
            half = (other.thickness_m + wall.thickness_m * max(0.0, 1 - angle**2) ** 0.5) / (2 * angle)
            taken.append((at - half, at + half))
    for end in (0.0, wall.length_m):
        if not any(near <= end <= far for near, far in taken):
            taken.append((end - JAMB_M, end + JAMB_M))
    return without((0.0, wall.length_m), taken)


def _fitted(wall: Wall, opening: Opening, clear: Sequence[Span], notes: Notes) -> list[Opening]:
    parts: list[Opening] = []
    for low, high in clear:
        near, far = tidy(max(low, opening.offset_m)), tidy(min(high, opening.end_m))
        far = far if far <= wall.length_m + 1e-9 else tidy(far - 1e-4)
        head = min(opening.head_m, max(wall.height_at(near), wall.height_at(far), wall.height_at((near + far) / 2)))
        if far - near >= LEAST_SIZE_M and head - opening.sill_m >= LEAST_SIZE_M:
            part = replace(
                opening, offset_m=near, width_m=tidy(far - near), sill_m=tidy(opening.sill_m), head_m=tidy(head)
            )
            parts.append(replace(part, id="") if parts else part)
    drawn = overlap((opening.offset_m, opening.end_m), (0.0, wall.length_m))
    if parts and drawn - sum(part.width_m for part in parts) > NOTICED_M:
        _report(notes, "opening-narrowed", "warning", wall, opening)
    return parts
