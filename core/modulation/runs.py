"""The best pieces for a run of one course, or for two courses that must bond, as shortest paths on the grid."""

import heapq
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from fiada.core.modulation import costs
from fiada.core.modulation.catalogue import Family
from fiada.core.modulation.measures import JOINT_MM, JOINT_PLAY_MM, ROUNDING_MM, STEP_MM, Span, overlap

LEAST_PIECE_MM = 40
SPARE_PIECES = 3  # how many pieces more than the fewest may be laid only for the play in their joints
MUST_CUT = 1000  # more pieces than any run can owe


class Piece(NamedTuple):
    start: int
    end: int
    cut: bool = False


Pieces = tuple[Piece, ...]


class Run(NamedTuple):
    """A stretch of one course to fill, in steps."""

    family: Family
    start: int
    end: int
    slack_mm: int = 0  # real length less nominal, for the joints or a cut to take up
    butts: tuple[bool, bool] = (False, False)  # whether each end has a joint against another block
    squares: tuple[Span, ...] = ()  # junctions that it must cover, each with one unit
    edges: tuple[int, ...] = ()  # in order; small pieces keep away from these
    voids: tuple[Span, ...] = ()  # openings that interrupt it in some courses
    bonds: tuple[bool, bool] = (False, False)  # whether each end is a joint that the other course must lap
    interlocks: bool = True  # whether its squares are shared with the walls that cross there
    spare_pieces: int = SPARE_PIECES  # negative forces a cut
    pins: Pieces = ()  # pieces that it must have

    def fewest_pieces(self) -> int:
        return -((self.start - self.end) // self.family.whole.size)

    def pieces_for_slack(self) -> int:
        """How many pieces give joints enough to take up the slack."""
        butts = sum(self.butts)
        slack_mm = abs(self.slack_mm) - ROUNDING_MM * (2 - butts)
        return -(-slack_mm // JOINT_PLAY_MM) + 1 - butts if slack_mm > 0 else 0

    def drifts(self) -> bool:
        """Whether it needs every spare piece. Its joints then stray so far that a 10 cm lap may fall short."""
        return self.pieces_for_slack() - self.fewest_pieces() == self.spare_pieces > 0

    def allows(self, piece: Piece) -> bool:
        if any(pin.start < piece.end and piece.start < pin.end for pin in self.pins):
            return piece in self.pins
        size, covers = piece.end - piece.start, False
        for low, high in self.squares:
            if low < piece.end < high:
                return False
            if piece.start <= low and high <= piece.end:
                covers = True
                # A unit no longer than the square would interlock nothing.
                if self.interlocks and size == high - low < self.end - self.start:
                    return False
        # Compensators alone do not make a pier.
        if not any(self.butts) and size < self.end - self.start < self.family.half_size:
            return False
        longest = max(self.family.plain) if covers else self.family.whole.size
        if not piece.cut:
            return size in self.family.plain and size <= longest
        length_mm = STEP_MM * size - JOINT_MM + self.slack_mm
        long_enough = length_mm >= LEAST_PIECE_MM or size == self.end - self.start
        return long_enough and length_mm <= STEP_MM * longest - JOINT_MM and size <= longest

    def cost(self, piece: Piece) -> float:
        span = piece.start, piece.end
        cost = costs.weighted_cost(self.family, span, self.edges, self.voids, cut=piece.cut)
        for square in self.squares:
            if overlap(span, square) > 0 and not piece.cut:
                cost += costs.PIER_WEIGHT * costs.cell_cost(self.family.plain[span[1] - span[0]], span, square)
                cost += costs.stub_cost(self.family, span, square, self.voids)
        return cost

    def padded(self, pieces: Pieces) -> bool:
        """Whether it has pieces that may be there only for the play in their joints."""
        return self.fewest_pieces() < self.pieces_for_slack() <= len(pieces) and not any(piece.cut for piece in pieces)

    def with_cut(self) -> "Run":
        return self._replace(spare_pieces=-1)


State = tuple[int, int]  # where the last piece ends, and how many more pieces are owed
Move = tuple[State, float, Piece]


class _Paths(NamedTuple):
    """Every way to fill a run, and the least cost from each state to its end."""

    first: State
    moves: dict[State, list[Move]]
    to_go: dict[State, float]


def _priced(run: Run, at: int, cutting: bool) -> list[tuple[Piece, float]]:
    pieces = [Piece(at, at + size) for size in reversed(run.family.plain)]
    if cutting:
        pieces += [Piece(at, at + size, cut=True) for size in range(max(run.family.plain), 0, -1)]
    return [(piece, run.cost(piece)) for piece in pieces if piece.end <= run.end and run.allows(piece)]


@lru_cache(maxsize=1 << 11)
def _priced_midway(
    family: Family, edges: tuple[int, ...], voids: tuple[Span, ...], at: int
) -> list[tuple[Piece, float]]:
    """Away from its squares and its end, all the runs of a bay have the same choice."""
    return _priced(Run(family, at, at + family.whole.size, edges=edges, voids=voids), at, cutting=False)


def _choices(run: Run, at: int, cutting: bool) -> list[tuple[Piece, float]]:
    ahead = at + max(run.family.plain)
    if cutting or run.pins or ahead > run.end or any(at < high and low < ahead for low, high in run.squares):
        return _priced(run, at, cutting)
    return _priced_midway(run.family, run.edges, run.voids, at)


def _explore(run: Run, cutting: bool) -> _Paths:
    longest = max(run.family.plain) if run.squares or run.pins else run.family.whole.size

    def state(at: int, owed: int) -> State:
        # A debt that any filling would pay is forgotten, which keeps the states few.
        return at, owed if owed > -((at - run.end) // longest) else 0

    owed = run.pieces_for_slack()
    first = state(
        run.start, MUST_CUT if run.spare_pieces < 0 or owed > run.fewest_pieces() + run.spare_pieces else owed
    )
    debts: dict[int, set[int]] = {run.start: {first[1]}}
    moves: dict[State, list[Move]] = {}
    for at in range(run.start, run.end):
        if at not in debts:
            continue
        priced = _choices(run, at, cutting)
        for debt in sorted(debts[at]):
            left = debt if debt == MUST_CUT else debt - 1
            moves[at, debt] = [
                ((p.end, 0) if p.cut or left <= 0 else state(p.end, left), cost, p) for p, cost in priced
            ]
            for (to, owing), _, _ in moves[at, debt]:
                debts.setdefault(to, set()).add(owing)
    to_go = {(run.end, 0): 0.0}
    for here in reversed(moves):
        moves[here] = [move for move in moves[here] if move[0] in to_go]
        if moves[here]:
            to_go[here] = min(cost + to_go[to] for to, cost, _ in moves[here])
    return _Paths(first, moves, to_go)


@lru_cache(maxsize=16)  # the runs of the bay in hand
def _paths(run: Run) -> _Paths:
    if run.start == run.end:  # a sliver is left to the mortar
        return _Paths((run.end, 0), {}, {(run.end, 0): 0.0})
    uncut = _explore(run, cutting=False)
    return uncut if uncut.first in uncut.to_go else _explore(run, cutting=True)


def closes(run: Run) -> bool:
    paths = _paths(run)
    return paths.to_go.get(paths.first, costs.IMPOSSIBLE) < costs.CUT


def fill_one(run: Run, joint_cost: Callable[[int], float]) -> Pieces | None:
    """The cheapest pieces for a run whose neighbours are laid; None if its squares cannot be covered."""
    paths = _paths(run)
    best: dict[State, tuple[float, Pieces]] = {(run.end, 0): (0.0, ())}
    for here, moves in reversed(paths.moves.items()):
        if moves:
            to, cost, piece = min(moves, key=lambda move: move[1] + best[move[0]][0])
            joint = costs.PIER_WEIGHT * joint_cost(here[0]) if here[0] > run.start else 0.0
            best[here] = cost + joint + best[to][0], (piece, *best[to][1])
    return best[paths.first][1] if paths.first in best else None


class Pair(NamedTuple):
    cost: float
    courses: tuple[Pieces, Pieces]


def _lap_rule(runs: tuple[Run, Run]) -> Callable[[int, int, int], float]:
    """The cost of a joint in one course, given the latest in the other. A wall's end is not a joint."""
    free = [{at for at, bonds in zip((run.start, run.end), run.bonds, strict=True) if not bonds} for run in runs]
    in_void = {at for low, high in runs[0].voids for at in range(low, high + 1)}
    by_lap = costs.BY_LAP_ADRIFT if any(run.drifts() for run in runs) else costs.BY_LAP

    def cost(course: int, at: int, other: int) -> float:
        if abs(at - other) >= len(by_lap) or at in free[course] or other in free[1 - course]:
            return 0.0
        lap = by_lap[abs(at - other)]
        return lap if at in in_void or other in in_void else costs.PIER_WEIGHT * lap

    return cost


@lru_cache(maxsize=8192)
def fill_pair(odd: Run, even: Run) -> Pair:
    """The cheapest pieces for two courses together. Extra pieces save a cut only if they stack no joint."""
    pair = _search(odd, even)
    padded = [run.padded(pieces) for run, pieces in zip((odd, even), pair.courses, strict=True)]
    if any(padded) and costs.stacked_in(pair.cost):
        cut = _search(odd.with_cut() if padded[0] else odd, even.with_cut() if padded[1] else even)
        if cut.cost < costs.IMPOSSIBLE and costs.stacked_in(cut.cost) < costs.stacked_in(pair.cost):
            return cut
    return pair


def _search(odd: Run, even: Run) -> Pair:
    """An A* search that always extends the course that is behind."""
    runs, paths = (odd, even), (_paths(odd), _paths(even))
    if any(path.first not in path.to_go for path in paths):
        return Pair(costs.IMPOSSIBLE, ((), ()))
    lap, near = _lap_rule(runs), len(costs.BY_LAP)
    first = paths[0].first, paths[1].first
    spent = {first: lap(0, odd.start, even.start)}
    came: dict[tuple[State, State], tuple[tuple[State, State], int, Piece]] = {}
    queue = [(0.0, 0, spent[first], first)]
    while True:
        _, _, cost, here = heapq.heappop(queue)
        if cost > spent[here]:
            continue
        (at_odd, _), (at_even, _) = here
        if at_odd == odd.end and at_even == even.end:
            break
        course = int(at_odd == odd.end or at_even < min(at_odd, even.end))
        other = here[1 - course]
        (_, moves, to_go), rest = paths[course], paths[1 - course].to_go[other]
        for to, price, piece in moves[here[course]]:
            there = (other, to) if course else (to, other)
            total = cost + price
            if -near < to[0] - other[0] < near:
                total += lap(course, to[0], other[0])
            if total < spent.get(there, costs.IMPOSSIBLE):
                spent[there], came[there] = total, (here, course, piece)
                heapq.heappush(queue, (total + to_go[to] + rest, -to[0] - other[0], total, there))
    laid: tuple[list[Piece], list[Piece]] = ([], [])
    while here in came:
        here, course, piece = came[here]
        laid[course].append(piece)
    return Pair(cost, (tuple(reversed(laid[0])), tuple(reversed(laid[1]))))
