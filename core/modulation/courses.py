"""Every course of a wall: the pattern, stopped at openings and mended where a course differs from it."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from fiada.core.modulation import costs
from fiada.core.modulation.bond import Pattern
from fiada.core.modulation.fitting import Placed, fit, place
from fiada.core.modulation.measures import HALF_JOINT_MM, JOINT_MM, JOINT_PLAY_MM, STEP_MM, Span, steps, without
from fiada.core.modulation.runs import SPARE_PIECES, Piece, Pieces, Run, fill_one
from fiada.core.modulation.strips import Strip

LEAST_LAP_MM = 95
MOST_SLIDE_MM = 25  # which leaves a junction's cell open enough to grout


class Level(NamedTuple):
    """What interrupts one course of a wall."""

    parity: int  # 0 in the storey's odd courses
    voids: tuple[Span, ...]
    taken: tuple[Span, ...]  # squares and gaps that other walls fill


class Course(NamedTuple):
    units: tuple[Placed, ...]
    joints: tuple[int, ...]  # in steps, those against other walls included
    cut_runs: tuple[tuple[Run, Span], ...]  # each run that did not close, and where its cut is


class Stop(NamedTuple):
    """An end of a run."""

    at_mm: int
    step: int
    butts: bool  # against another block


def _joints(pieces: Pieces, strip: Strip) -> tuple[int, ...]:
    free = {strip.step_at(at) for span in (strip.span, *strip.gaps) for at in span}
    return tuple(sorted({at for piece in pieces for at in piece[:2] if at not in free}))


def _trimmed(run: Run, pattern: Pieces) -> Pieces | None:
    """The pattern's own pieces, if they fill the run."""
    pieces = tuple(
        Piece(max(piece.start, run.start), min(piece.end, run.end), piece.cut)
        for piece in pattern
        if run.start < piece.end and piece.start < run.end
    )
    lines = [run.start, *(piece.end for piece in pieces)]
    whole = lines[-1] == run.end and all(at == piece.start for at, piece in zip(lines, pieces, strict=False))
    owed, cuts = run.pieces_for_slack(), [piece for piece in pieces if piece.cut]
    # The pattern's cut is kept where it is whole and this run too has slack that plain blocks cannot take up.
    closed = owed > run.fewest_pieces() and len(cuts) == 1 and cuts[0] in pattern if cuts else len(pieces) >= owed
    return pieces if whole and closed and all(run.allows(piece) for piece in pieces) else None


def _stacked(pieces: Pieces, below: Sequence[int]) -> int:
    near = {joint + off for joint in below for off in range(1 - costs.LEAST_LAP, costs.LEAST_LAP)}
    return sum(piece.start in near for piece in pieces[1:])


@lru_cache(maxsize=8192)
def _mended(run: Run, wanted: tuple[int, ...], below: tuple[int, ...], above: tuple[int, ...]) -> Pieces:
    def joint_cost(at: int) -> float:
        cost = sum(costs.lap_cost(abs(at - joint)) for joint in below)
        crowds = any(abs(at - joint) < costs.LEAST_LAP for joint in above)
        return cost + (0.0 if at in wanted else costs.OFF_PATTERN * (1 + crowds))

    pieces = fill_one(run, joint_cost) or fill_one(run._replace(squares=(), pins=()), joint_cost) or ()
    if run.padded(pieces) and _stacked(pieces, below):
        return min(pieces, fill_one(run.with_cut(), joint_cost) or pieces, key=lambda way: _stacked(way, below))
    return pieces


def _fill(run: Run, pattern: Pieces, below: Sequence[int], above: Sequence[int]) -> Pieces:
    pieces = _trimmed(run, pattern)
    if pieces is not None and not _stacked(pieces, below):
        return pieces

    # From the run's own start, so that like runs anywhere are mended once.
    def near(places: Sequence[int]) -> tuple[int, ...]:
        reach = run.family.half_size
        return tuple(at - run.start for at in places if run.start - reach <= at <= run.end + reach)

    squares = tuple((low - run.start, high - run.start) for low, high in run.squares)
    pins = tuple(Piece(pin.start - run.start, pin.end - run.start) for pin in run.pins)
    moved = run._replace(start=0, end=run.end - run.start, squares=squares, edges=near(run.edges), pins=pins)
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


def _run(strip: Strip, pattern: Pattern, parity: int, ends: tuple[Stop, Stop]) -> Run:
    (low, start, _), (high, end, _) = ends
    turns = {strip.on_grid(square.span): turn for square, turn in zip(strip.squares, pattern.turns, strict=True)}
    own = tuple(square for square in turns if start <= square[0] and square[1] <= end)
    # From one opening to another the grid's roundings can add up to a whole step.
    drift = steps(high - low) - (end - start)
    if high in strip.jambs_mm and all(square[1] <= end + drift for square in own):
        end += drift
    elif low in strip.jambs_mm and all(square[0] >= start - drift for square in own):
        start -= drift
    slack_mm, butts = high - low - STEP_MM * (end - start), (ends[0].butts, ends[1].butts)
    interlocks = all(turns[square] == parity for square in own)
    pins = tuple(pin for pin in strip.pins[parity] if start <= pin.start and pin.end <= end)
    return Run(strip.family, start, end, slack_mm, butts, own, strip.edges, interlocks=interlocks, pins=pins)


def _strain(runs: Sequence[Run]) -> tuple[int, int]:
    """How many runs need a cut, and how many more pieces than the fewest the others need."""
    extra = [max(run.pieces_for_slack() - run.fewest_pieces(), 0) for run in runs]
    return sum(count > SPARE_PIECES for count in extra), sum(count for count in extra if count <= SPARE_PIECES)


def _slide_mm(strip: Strip, pattern: Pattern, parity: int, stops: Sequence[Stop]) -> int:
    """How far a unit that passes through a junction, between the middle two of four stops, moves to save a cut."""
    if any(strip.pins) or any(near.step >= far.step for near, far in (stops[:2], stops[2:])):
        return 0
    before, after = (_run(strip, pattern, parity, (near, far)) for near, far in (stops[:2], stops[2:]))
    cuts, _ = _strain((before, after))
    if not cuts:
        return 0
    low, high = next(s.span for s in strip.squares if stops[1].at_mm <= s.span[0] and s.span[1] <= stops[2].at_mm)
    back, on = (min(max(lap - LEAST_LAP_MM, 0), MOST_SLIDE_MM) for lap in (stops[2].at_mm - high, low - stops[1].at_mm))

    def strain(by: int) -> tuple[int, int, int]:
        slid = before._replace(slack_mm=before.slack_mm + by), after._replace(slack_mm=after.slack_mm - by)
        return *_strain(slid), abs(by)

    fitting = (
        by for by in range(-back, on + 1) if max(abs(before.slack_mm + by), abs(after.slack_mm - by)) <= STEP_MM // 2
    )
    best = min(fitting, key=strain, default=0)
    return best if strain(best)[0] < cuts else 0


@lru_cache(maxsize=8192)
def _course(strip: Strip, pattern: Pattern, level: Level, below: tuple[int, ...]) -> Course:
    mine, above = pattern.courses[level.parity], _joints(pattern.courses[1 - level.parity], strip)
    faces = {at for span in level.taken if span not in strip.controls for at in span}
    units: list[Placed] = []
    stops: list[Stop] = []
    for solid in without(strip.span, (*level.voids, *level.taken)):
        first, last = (Stop(at, strip.step_at(at), at in faces) for at in solid)
        passing = list(_passing_units(strip, mine, solid))
        own = [
            first,
            *(Stop(at, step, True) for p, span in passing for at, step in zip(span, p[:2], strict=True)),
            last,
        ]
        for number, (piece, (low, high)) in enumerate(passing):
            index = 2 * number + 1
            by = _slide_mm(strip, pattern, level.parity, own[index - 1 : index + 3])
            own[index : index + 2] = Stop(low + by, piece.start, True), Stop(high + by, piece.end, True)
            units.append(place(strip.family, piece, low + by + HALF_JOINT_MM, high - low - JOINT_MM, above))
        stops += own
    joints = {stop.step for stop in stops if stop.butts and not any(stop.at_mm in gap for gap in strip.gaps)}
    cut_runs = []
    for near, far in zip(stops[::2], stops[1::2], strict=True):
        if near.step < far.step:
            run = _run(strip, pattern, level.parity, (near, far))
            pieces = _fill(run, mine, below, above)
            placed = fit(run, pieces, near.at_mm, strip.place_mm, above)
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
    """A wider space is an opening, another wall or a control joint."""
    return [(a.high + b.low) / 2 for a, b in pairwise(units) if b.low - a.high <= JOINT_MM + JOINT_PLAY_MM]
