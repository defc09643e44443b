"""The effective height and thickness of a pier, given the walls bonded to it."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from fiada.core.loads.landing import masonry_between
from fiada.core.model.plan import COURSE_M, Junction, Wall
from fiada.core.standards.edition import Edition, stiffener_factor

NEAR_M = 1e-3
HOLDING_SHARE = 1 / 5  # of a wall's height: the least length of a crossing wall that holds its end


class Stiffener(NamedTuple):
    """The solid part of a crossing wall that is bonded to a wall for its whole height."""

    offset_m: float
    width_m: float
    depth_m: float


def stiffeners(wall: Wall, walls: Mapping[str, Wall], junctions: Sequence[Junction]) -> Iterator[Stiffener]:
    for bond in (junction for junction in junctions if junction.bonded and wall.id in junction.walls):
        other = walls[next(name for name in bond.walls if name != wall.id)]
        mine, theirs = wall.offset_of(bond.at), other.offset_of(bond.at)
        short_m = wall.base_m + wall.height_at(mine) - other.base_m - other.height_at(theirs)
        if max(short_m, other.base_m - wall.base_m) <= COURSE_M:
            for start, end in masonry_between(other, other.openings):
                if start - NEAR_M <= theirs <= end + NEAR_M:
                    half = wall.thickness_m / 2
                    yield Stiffener(mine, other.thickness_m, max(end, theirs + half) - min(start, theirs - half))


def effective_size_m(
    wall: Wall,
    edition: Edition,
    crossing: Sequence[Stiffener],
    *,
    solid: tuple[float, float],
    pier: tuple[float, float],
    height_m: float,
) -> tuple[float, float]:
    """(he, te) of a pier in a solid stretch of wall.

    Crossing walls count once: as stiffeners, or, where the wall would still be too slender, as holding its ends.
    Even then they take it only as far as the limit.
    """
    t, free_top = wall.thickness_m, wall.top == "free"
    inside = sorted(one for one in crossing if solid[0] - NEAR_M <= one.offset_m <= solid[1] + NEAR_M)
    factor = min(
        stiffener_factor(
            thickness_m=t, depth_m=min(a.depth_m, b.depth_m), width_m=min(a.width_m, b.width_m), spacing_m=bay
        )
        if a and b
        else 1.0
        for bay, a, b in _bays(inside, solid, pier)
    )
    plain = height_m * (2 if free_top else 1)
    holding = [one for one in inside if one.width_m >= t and one.depth_m >= HOLDING_SHARE * height_m]
    held = max(
        edition.held_height_m(height_m=height_m, length_m=bay, free_top=free_top, ends_held=bool(a) + bool(b))
        for bay, a, b in _bays(holding, solid, pier)
    )
    held = max(held, edition.usual_slenderness_limit * t)
    return (held, t) if held < plain / factor else (plain, factor * t)


def _bays(
    crossing: Sequence[Stiffener], solid: tuple[float, float], pier: tuple[float, float]
) -> list[tuple[float, Stiffener | None, Stiffener | None]]:
    """The length and the ends of each bay that a pier is part of."""
    marks = [(solid[0], None), *((one.offset_m, one) for one in crossing), (solid[1], None)]
    return [
        (end - start, a, b)
        for (start, a), (end, b) in pairwise(marks)
        if min(end, pier[1]) - max(start, pier[0]) > NEAR_M
    ] or [(solid[1] - solid[0], None, None)]
