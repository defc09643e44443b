"""On small plans the layout is as good as the best of every possible one.

The search here shares nothing with the solver. It tries every owner of every junction and every
sequence of units in both courses, and scores them by the rules of docs/modulation.md.
"""

import random
from functools import cache
from itertools import pairwise, product

import numpy as np
import pytest

from fiada.core.modulation import elimination
from fiada.core.modulation.elimination import Table, cheapest_choices
from support.masonry import Built
from support.plans import storey, wall

# Units with their joint, in steps of 5 cm, and where their cells may begin and end.
SIZES = {0.14: (1, 2, 4, 7, 8, 11), 0.19: (1, 2, 4, 8)}
CELLS = {4: {(0, 4)}, 7: {(0, 3), (3, 7), (0, 4), (4, 7)}, 8: {(0, 4), (4, 8)}, 11: {(0, 4), (4, 7), (7, 11)}}
STACKED, COMPENSATOR, NEAR_EDGE, QUARTER_LAP, OFF_CELL = 1000, 4, 3, 1, 1
MOST_COMPENSATORS = 3  # in one stretch of one course; it keeps the search short


def step(offset_m):
    return round(offset_m / 0.05)


class Line:
    """A wall in steps from the middle of its first joint."""

    def __init__(self, wall, drawn):
        side = step(wall.thickness_m + 0.01)
        self.origin_m = -(wall.thickness_m + 0.01) / 2
        self.sizes = SIZES[wall.thickness_m]
        places = {j: step(wall.offset_of(j.at)) for j in drawn.junctions if wall.id in j.walls}
        self.squares = {junction: (at, at + side) for junction, at in places.items()}
        self.length = step(wall.length_m) + side
        self.edges = {at for square in self.squares.values() for at in square} - {0, self.length}

    def piece_score(self, low, high, owned):
        score = 0
        if high - low < 4:
            score += COMPENSATOR + NEAR_EDGE * any(low - 4 < edge < high + 4 for edge in self.edges)
        for a, b in owned:
            if low <= a and b <= high:
                score += OFF_CELL * ((a - low, b - low) not in CELLS[high - low])
        return score

    def fillings(self, low, high, owned, spare=MOST_COMPENSATORS):
        if low == high:
            yield ()
        for size in self.sizes:
            end = low + size
            covered = [(a, b) for a, b in owned if low <= a and b <= end]
            splits = any(a < end < b for a, b in owned) or (low, end) in owned
            if end <= high and not splits and (size <= 8 or covered) and (size > 2 or spare):
                yield from (((low, end), *rest) for rest in self.fillings(end, high, owned, spare - (size <= 2)))

    def describe(self, pieces, owned):
        joints = np.zeros(self.length + 1)
        joints[[at for piece in pieces for at in piece if 0 < at < self.length]] = 1
        return sum(self.piece_score(*piece, owned) for piece in pieces), joints

    def courses(self, owned):
        holes = sorted(set(self.squares.values()) - set(owned))
        lines = [0, *(at for hole in holes for at in hole), self.length]
        parts = [list(self.fillings(low, high, owned)) for low, high in zip(lines[::2], lines[1::2], strict=True)]
        return [self.describe(sum(choice, ()), owned) for choice in product(*parts)]

    def best_score(self, odd, even):
        if not odd or not even:
            return np.inf
        apart = np.abs(np.subtract.outer(*[np.arange(self.length + 1)] * 2))
        laps = STACKED * (apart < 2) + QUARTER_LAP * (apart == 2)
        (odd_scores, odd_joints), (even_scores, even_joints) = (
            map(np.array, zip(*c, strict=True)) for c in (odd, even)
        )
        return (odd_scores[:, None] + even_scores + odd_joints @ laps @ even_joints.T).min()


def best_of_all(drawn):
    lines = {wall.id: Line(wall, drawn) for wall in drawn.walls}

    @cache
    def wall_score(id, odd_squares):
        line = lines[id]
        even_squares = [square for square in line.squares.values() if square not in odd_squares]
        return line.best_score(line.courses(odd_squares), line.courses(even_squares))

    def plan_score(owners):
        odd = dict(zip(drawn.junctions, owners, strict=True))
        return sum(
            wall_score(id, tuple(square for junction, square in line.squares.items() if odd[junction] == id))
            for id, line in lines.items()
        )

    return min(map(plan_score, product(*(junction.walls for junction in drawn.junctions))))


def score_of(built):
    total = 0
    for id, laid in built.walls.items():
        line, courses = Line(laid, built.storey), []
        for number in (1, 2):
            assert not any(block.cut for block in built.course(id, number))
            starts = [
                (step(b.offset_m - 0.005 - line.origin_m), step(b.length_m + 0.01)) for b in built.course(id, number)
            ]
            courses.append([line.describe([(low, low + size) for low, size in starts], line.squares.values())])
        total += line.best_score(*courses)
    return total


@pytest.mark.parametrize("seed", range(18))
def test_a_small_plan_is_laid_as_well_as_it_can_be(seed):
    rng = random.Random(seed)
    fields = {"thickness_m": (0.14, 0.14, 0.19)[seed % 3]}
    xs = np.cumsum([0, *(rng.randint(11, 15) for _ in range(1 + seed % 2))]) * 0.05
    xs, depth = [round(float(x), 2) for x in xs], round(rng.randint(11, 24) * 0.05, 2)
    walls = [wall(f"X{y}", (0.0, y), (xs[-1], y), **fields) for y in (0.0, depth)]
    drawn = storey(walls + [wall(f"Y{x}", (x, 0.0), (x, depth), **fields) for x in xs])
    best = best_of_all(drawn)
    # Only a layout with more compensators than the search tries can do better, by stacking no joint.
    assert (score := score_of(Built(drawn))) == best or score < STACKED <= best


def random_tables(seed):
    rng = np.random.default_rng(seed)
    sizes = rng.integers(2, 4, 7).tolist()
    pairs = [*pairwise(range(7)), (0, 6), (1, 4), (2, 5), (0, 3)]
    tables = [Table(pair, rng.integers(0, 20, [sizes[v] for v in pair]).astype(float)) for pair in pairs]
    return sizes, tables, lambda choice: sum(t.costs[tuple(choice[v] for v in t.variables)] for t in tables)


@pytest.mark.parametrize("seed", range(5))
def test_elimination_finds_the_least_sum(seed):
    sizes, tables, total = random_tables(seed)
    assert total(cheapest_choices(sizes, tables)) == min(map(total, product(*map(range, sizes))))


def test_a_plan_too_tangled_for_one_table_still_gets_a_good_answer(monkeypatch):
    monkeypatch.setattr(elimination, "LARGEST_TABLE", 9)
    sizes, tables, total = random_tables(0)
    assert total(cheapest_choices(sizes, tables)) <= np.quantile([*map(total, product(*map(range, sizes)))], 0.05)
