"""Every course of a wall: the pattern, stopped at openings and mended where a course differs from it."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from fiada.core.modulation import costs
from fiada.core.modulation.bond import Pattern
from fiada.core.modulation.fitting import Placed, fit, place
from fiada.core.modulation.measures import HALF_JOINT_MM, JOINT_MM, STEP_MM, Span, overlap, without
from fiada.core.modulation.runs import Piece, Pieces, Run, fill_one
from fiada.core.modulation.strips import Strip


class Level(NamedTuple):
    """What interrupts one course of a wall."""

    parity: int  # 0 in the storey's odd courses
    voids: tuple[Span, ...]
    taken: tuple[Span, ...]  # squares and gaps that other walls fill


class Course(NamedTuple):
    units: tuple[Placed, ...]
    joints: tuple[int, ...]  # in steps, those against other walls included
    cut_runs: tuple[tuple[Run, Span], ...]  # each run that did not close, and where its cut is


def _joints(pieces: Pieces, strip: Strip) -> tuple[int, ...]:
    free = strip.on_grid(strip.span)
    return tuple(sorted({at for piece in pieces for at in piece[:2] if at not in free}))


def _trimmed(run: Run, pattern: Pieces) -> Pieces | None:
    """The pattern's own pieces, if they fill the run."""
    pieces = tuple(
        Piece(max(piece.start, run.start), min(piece.end, run.end), piece.cut)
        for piece in pattern
        if overlap(piece[:2], (run.start, run.end)) > 0
    )
    lines = [run.start, *(piece.end for piece in pieces)]
    whole = lines[-1] == run.end and all(at == piece.start for at, piece in zip(lines, pieces, strict=False))
    closed = len(pieces) >= run.least_pieces()
    return pieces if whole and closed and all(run.allows(piece) and not piece.cut for piece in pieces) else None


@lru_cache(maxsize=8192)
def _mended(run: Run, wanted: tuple[int, ...], below: tuple[int, ...], above: tuple[int, ...]) -> Pieces:
    def joint_cost(at: int) -> float:
        cost = sum(costs.lap_cost(abs(at - joint)) for joint in below)
        crowds = any(abs(at - joint) < costs.LEAST_LAP for joint in above)
        return cost + (0.0 if at in wanted else costs.OFF_PATTERN * (1 + crowds))

    return fill_one(run, joint_cost) or fill_one(run._replace(squares=()), joint_cost) or ()


def _fill(run: Run, pattern: Pieces, below: Sequence[int], above: Sequence[int]) -> Pieces:
    pieces = _trimmed(run, pattern)
    if pieces is not None and all(abs(p.start - j) >= costs.LEAST_LAP for p in pieces[1:] for j in below):
        return pieces

    # From the run's own start, so that like runs anywhere are mended once.
    def near(places: Sequence[int]) -> tuple[int, ...]:
        reach = run.family.half_size
        return tuple(at - run.start for at in places if run.start - reach <= at <= run.end + reach)

    squares = tuple((low - run.start, high - run.start) for low, high in run.squares)
    moved = run._replace(start=0, end=run.end - run.start, squares=squares, edges=near(run.edges))
    pieces = _mended(moved, near([at for piece in pattern for at in piece[:2]]), near(below), near(above))
    return tuple(Piece(piece.start + run.start, piece.end + run.start, piece.cut) for piece in pieces)


def _passing_units(strip: Strip, pattern: Pieces, solid: Span) -> Iterator[tuple[Piece, Span]]:
    """The units that run through junctions are set first, true to their squares."""
    reached = solid[0]
    first, last = strip.on_grid(solid)
    for square in strip.squares:
        low, high = strip.on_grid(square.span)
        for piece in pattern if square.passes else ():
            span = square.span[0] - STEP_MM * (low - piece.start), square.span[1] + STEP_MM * (piece.end - high)
            # One that ends a pier is laid with the pier, whose end it must meet exactly.
            inside = first < piece.start <= low and high <= piece.end < last
            if inside and reached <= span[0] and span[1] <= solid[1]:
                reached = span[1]
                yield piece, span


@lru_cache(maxsize=8192)
def _course(strip: Strip, pattern: Pattern, level: Level, below: tuple[int, ...]) -> Course:
    mine, above = pattern.courses[level.parity], _joints(pattern.courses[1 - level.parity], strip)
    squares = [strip.on_grid(square.span) for square in strip.squares]
    edges = tuple(sorted({strip.step_at(at) for span in (*strip.voids, *(b.span for b in strip.bays)) for at in span}))
    units: list[Placed] = []
    joints: set[int] = set()
    cut_runs = []
    for solid in without(strip.span, (*level.voids, *level.taken)):
        butting = {at for span in level.taken for at in span}
        stops = [(solid[0], strip.step_at(solid[0]))]
        for piece, span in _passing_units(strip, mine, solid):
            units.append(place(strip.family, piece, span[0] + HALF_JOINT_MM, span[1] - span[0] - JOINT_MM, above))
            stops += [(span[0], piece.start), (span[1], piece.end)]
            butting |= set(span)
        stops.append((solid[1], strip.step_at(solid[1])))
        joints |= {step for at, step in stops if at in butting}
        for (low, start), (high, end) in zip(stops[::2], stops[1::2], strict=True):
            if start < end:
                own = tuple(square for square in squares if start <= square[0] and square[1] <= end)
                slack_mm = high - low - STEP_MM * (end - start)
                run = Run(strip.family, start, end, slack_mm, (low in butting, high in butting), own, edges)
                pieces = _fill(run, mine, below, above)
                placed = fit(run, pieces, (low, high), strip.places_mm, above)
                units += placed
                joints |= {piece.start for piece in pieces[1:]}
                cut_runs += [(run, unit.span) for unit in placed if unit.cut]
    return Course(tuple(sorted(units, key=lambda unit: unit.low)), tuple(sorted(joints)), tuple(cut_runs))


def lay_courses(strip: Strip, pattern: Pattern, levels: Sequence[Level]) -> list[Course]:
    courses: list[Course] = []
    for level in levels:
        below = courses[-1].joints if courses else _joints(pattern.courses[1 - level.parity], strip)
        courses.append(_course(strip, pattern, level, below))
    return courses


def head_joints_mm(units: Sequence[Placed]) -> list[float]:
    return [(a.high + b.low) / 2 for a, b in pairwise(units) if b.low - a.high < 2 * JOINT_MM]
