"""Pairs the storeys and members of two rolls: by the source file's ids, then by geometry."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import get_args

import numpy as np
import shapely

from fiada.core.model.geometry import Floats, Frame
from fiada.core.model.revision import Member, MemberKind, Roll, RolledStorey

# A member that moved sideways by less than this can still be known by its place alone.
REACH_M: dict[MemberKind, float] = {"wall": 0.5, "opening": 0.5, "beam": 0.5, "column": 0.5, "panel": 0.0}
LEAST_LIKENESS = 0.25  # shared area over joint area
SAME_FLOOR_M = 1.2
GLOBAL_ID_LENGTH = 22  # a DXF handle is shorter, and is given to something else when a drawing is exported again
# Any two plans share a few walls once their corners are put together, so a move must explain far more than that.
CLEARLY_BETTER = 1.5
CLOSE_FIT = 0.5


@dataclass(frozen=True)
class Pairing:
    """New ids, to the earlier ids of the same things."""

    storeys: dict[str, str]
    members: dict[str, str]
    frame: Frame  # where the earlier plan's axes lie in the new plan
    moved: bool  # the building as a whole is at other coordinates
    likeness: float  # the share of the walls that were known again


def pair_rolls(earlier: Roll, new: Roll) -> Pairing:
    storeys = _pair_storeys(earlier.storeys, new.storeys)
    in_place = Frame(new.frame.to_plan(earlier.frame.origin), earlier.frame.angle_rad - new.frame.angle_rad)

    def fit(frame: Frame) -> float:
        walls = (_likeness(_of(old.members, "wall"), _of(one.members, "wall"), frame) for old, one in storeys)
        return sum(float((table.max(axis=0, initial=0) ** 2).sum()) for table in walls)

    count = sum(len(_of(storey.members, "wall")) for storey in new.storeys)
    frame, best = in_place, max(CLEARLY_BETTER * fit(in_place), CLOSE_FIT * count)
    for other in _elsewhere(storeys) if best < count else ():
        if (score := fit(other)) > best + 1e-6:
            frame, best = other, score
    members = {id: was for old, one in storeys for id, was in pair_members(old.members, one.members, frame).items()}
    known = sum(wall.id in members for storey in new.storeys for wall in _of(storey.members, "wall"))
    return Pairing(
        {one.id: old.id for old, one in storeys}, members, frame, frame is not in_place, known / max(count, 1)
    )


def pair_members(earlier: Sequence[Member], new: Sequence[Member], frame: Frame) -> dict[str, str]:
    pairs: dict[str, str] = {}
    for kind in get_args(MemberKind):
        olds, news = _of(earlier, kind), _of(new, kind)
        scores = _likeness(olds, news, frame)
        scores[scores < LEAST_LIKENESS] = 0
        # Of two that fit alike, the one that was last in the building.
        scores *= np.array([0.9 if old.state == "gone" else 1.0 for old in olds])[:, None]
        for old, one in _same_source(olds, news, scores):
            scores[old, one] += 1
        pairs |= {news[one].id: olds[old].id for old, one in _best_first(scores)}
    return pairs


def _of(members: Iterable[Member], kind: MemberKind) -> list[Member]:
    return [member for member in members if member.kind == kind]


def _best_first(scores: Floats) -> list[tuple[int, int]]:
    rows, columns = np.nonzero(scores)
    pairs: dict[int, int] = {}
    taken = set()
    for index in np.argsort(-scores[rows, columns].round(6), kind="stable"):
        row, column = int(rows[index]), int(columns[index])
        if row not in pairs and column not in taken:
            pairs[row] = column
            taken.add(column)
    return list(pairs.items())


def _same_source(olds: Sequence[Member], news: Sequence[Member], scores: Floats) -> set[tuple[int, int]]:
    """A source that several members share, such as one slab under every room, tells none of them apart."""

    def owners(members: Sequence[Member]) -> dict[str, int]:
        counts = Counter(source for member in members for source in member.sources)
        return {s: index for index, member in enumerate(members) for s in member.sources if counts[s] == 1}

    was, now = owners(olds), owners(news)
    return {(was[s], now[s]) for s in was.keys() & now.keys() if len(s) == GLOBAL_ID_LENGTH or scores[was[s], now[s]]}


def _likeness(olds: Sequence[Member], news: Sequence[Member], frame: Frame) -> Floats:
    scores = np.zeros((len(olds), len(news)))
    if scores.size:
        was, now = _shapes(olds, frame), _shapes(news, Frame())
        old, one = shapely.STRtree(now).query(was, predicate="intersects")
        shared = shapely.area(shapely.intersection(was[old], now[one]))
        scores[old, one] = shared / (shapely.area(was[old]) + shapely.area(now[one]) - shared)
        if len(olds[0].points) == 2:
            scores *= np.abs(_directions(olds, frame) @ _directions(news, Frame()).T) > math.cos(math.radians(30))
    return scores


def _shapes(members: Sequence[Member], frame: Frame) -> Floats:
    points = [[frame.to_world(point) for point in member.points] for member in members]
    shapes = [shapely.LineString(xy) if len(xy) == 2 else shapely.make_valid(shapely.Polygon(xy)) for xy in points]
    return np.asarray(shapely.buffer(shapes, REACH_M[members[0].kind] + 1e-3, cap_style="flat", join_style="mitre"))


def _directions(members: Sequence[Member], frame: Frame) -> Floats:
    ends = np.array([[frame.to_world(point) for point in member.points[:2]] for member in members])
    lines = ends[:, 1] - ends[:, 0]
    return np.asarray(lines / np.linalg.norm(lines, axis=1, keepdims=True).clip(1e-9))


def _elsewhere(storeys: Sequence[tuple[RolledStorey, RolledStorey]]) -> Iterable[Frame]:
    """Each way to lay the earlier plan square on the new one, corner to corner."""
    was, now = (
        [point for pair in storeys for wall in _of(pair[side].members, "wall") for point in wall.points]
        for side in (0, 1)
    )
    for quarter in range(4) if was and now else ():
        angle = quarter * math.pi / 2
        turned = np.array([Frame(angle_rad=angle).to_world(point) for point in was])
        low, high = np.min(now, axis=0) - turned.min(axis=0), np.max(now, axis=0) - turned.max(axis=0)
        corners = ((round(float(x), 3), round(float(y), 3)) for x in (low[0], high[0]) for y in (low[1], high[1]))
        yield from (Frame(corner, angle) for corner in dict.fromkeys(corners))


def _pair_storeys(
    earlier: Sequence[RolledStorey], new: Sequence[RolledStorey]
) -> list[tuple[RolledStorey, RolledStorey]]:
    names = Counter(storey.name for storey in (*earlier, *new))
    ground_was, ground_now = (min((s.base_m for s in storeys), default=0.0) for storeys in (earlier, new))

    def near(apart_m: float) -> float:
        return max(1 - abs(apart_m) / SAME_FLOOR_M, 0)

    clues: list[Callable[[RolledStorey, RolledStorey], float]] = [
        lambda old, one: any(len(s) == GLOBAL_ID_LENGTH and s in one.sources for s in old.sources),
        lambda old, one: old.name == one.name != one.id and names[one.name] == 2,
        lambda old, one: near(one.base_m - old.base_m),
        lambda old, one: near(one.base_m - ground_now - old.base_m + ground_was),
    ]
    scores = [[sum(clue(old, one) / 4**rank for rank, clue in enumerate(clues)) for one in new] for old in earlier]
    return [(earlier[old], new[one]) for old, one in _best_first(np.reshape(scores, (len(earlier), len(new))))]
