"""The odd and even courses of a whole storey: who runs through each junction, and with which pieces.

Each junction has a few ways to be laid. The cost of a bay depends only on the ways chosen at its two
ends, so the storey's optimum is the least sum of small tables.
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np

from fiada.core.modulation import costs
from fiada.core.modulation.catalogue import Family
from fiada.core.modulation.elimination import Table, cheapest_choices
from fiada.core.modulation.measures import Span, overlap, steps
from fiada.core.modulation.runs import Pair, Piece, Pieces, Run, fill_pair
from fiada.core.modulation.strips import Bay, Square, Strip

SHORT_BAY_BLOCKS = 4  # a longer bay has room to mend itself


class Way(NamedTuple):
    """One way to lay a junction."""

    first: int  # the side that fills the square in odd courses
    reaches: tuple[Span, Span]  # for each side that passes, the steps that its unit laps before and after


class Pattern(NamedTuple):
    """A strip's odd (0) and even (1) course as if it had no openings, in steps."""

    courses: tuple[Pieces, Pieces]
    turns: tuple[int, ...]  # for each square, the course in which this strip fills it
    solved: bool = True  # false where pins leave no way to lay the storey


class End(NamedTuple):
    """How a bay meets a square."""

    turn: int
    reach: int  # steps of the bay that a passing unit covers; minus the square's size where the wall ends


def _size(square: Square) -> int:
    return steps(square.span[1] - square.span[0])


def fill_bay(
    family: Family, bay: Bay, near: End | None, far: End | None, pins: tuple[Pieces, Pieces] = ((), ())
) -> Pair:
    """Both courses of a bay, in steps from its start."""
    size, voids = bay.size, bay.jambs()
    edges = (0, *(at for void in voids for at in void), size)

    def run(course: int) -> Run:
        before, after = (end.reach if end and end.turn == course else 0 for end in (near, far))
        squares = ((before, 0),) * (before < 0) + ((size, size - after),) * (after < 0)
        butts = bay.butts[0] and before >= 0, bay.butts[1] and after >= 0
        bonds = near is not None and before >= 0, far is not None and after >= 0
        return Run(family, before, size - after, bay.slack_mm, butts, squares, edges, voids, bonds, pins=pins[course])

    odd, even = run(0), run(1)
    if any(one.start > one.end or any(p.start < one.start or p.end > one.end for p in one.pins) for one in (odd, even)):
        return Pair(costs.IMPOSSIBLE, ((), ()))
    # Swapping the courses changes nothing, so half of the searches are saved.
    if odd[1:] <= even[1:]:
        return fill_pair(odd, even)
    cost, (second, first) = fill_pair(even, odd)
    return Pair(cost, (first, second))


def _covers(strip: Strip, piece: Piece, square: Square) -> bool:
    return overlap(piece[:2], strip.on_grid(square.span)) > 0


def _pinned_bay(strip: Strip, bay: Bay, near: End | None, far: End | None) -> Pair:
    """With the bay's own pins. Those on a square that the wall passes through are among the junction's ways."""
    if not any(strip.pins):
        return fill_bay(strip.family, bay, near, far)
    origin = strip.step_at(bay.span[0])
    odd, even = (
        tuple(
            Piece(pin.start - origin, pin.end - origin)
            for pin in pins
            if overlap(pin[:2], (origin, origin + bay.size)) > 0
            and not any(square.passes and _covers(strip, pin, square) for square in strip.squares)
        )
        for pins in strip.pins
    )
    return fill_bay(strip.family, bay, near, far, (odd, even))


def _beside(strip: Strip, square: Square) -> tuple[Bay, Bay]:
    before = next(bay for bay in strip.bays if bay.squares[1] == square)
    return before, next(bay for bay in strip.bays if bay.squares[0] == square)


def _passing_cost(strip: Strip, square: Square, reach: Span) -> float:
    low, high = strip.on_grid(square.span)
    span = low - reach[0], high + reach[1]
    unit = strip.family.plain.get(span[1] - span[0])
    voids = tuple(strip.on_grid(void) for void in strip.voids)
    cost = costs.weighted_cost(strip.family, span, (), voids, cut=unit is None)
    return cost + (costs.PIER_WEIGHT * costs.cell_cost(unit, span, (low, high)) if unit else 0.0)


def _reaches(strip: Strip, square: Square, *, awkward: bool = False) -> list[Span]:
    """The units worth trying across a square: the best centred, and others where it is cramped or awkward."""
    if not square.passes:
        return [(-_size(square), -_size(square))]
    family, (before, after) = strip.family, _beside(strip, square)
    low, high = strip.on_grid(square.span)
    if pinned := [pin for pins in strip.pins for pin in pins if _covers(strip, pin, square)]:
        return [(low - pinned[0].start, pinned[0].end - high)]
    if any(strip.pins):
        awkward = True
    spares = [size - _size(square) for size, unit in family.plain.items() if unit.cells and size > _size(square)]
    every = [(lap, spare - lap) for spare in spares for lap in range(spare + 1)]
    best = min(max((min(reach) for reach in every), default=0), family.half_size)
    usual = [reach for reach in every if min(reach) >= best]
    rooms = before.room(1), after.room(0)
    if min(rooms) >= family.whole.size and not awkward:
        return usual
    flush = [reach for reach in every if reach[0] == rooms[0] or reach[1] == rooms[1]]
    lapped = [reach for reach in every if min(reach) >= costs.LEAST_LAP]
    others = every if any(strip.pins) else []
    tried = [
        reach for reach in (*usual, *flush, *lapped, *others) if reach[0] <= before.size and reach[1] <= after.size
    ]
    # A cut unit that leaves half of each bay to the next junction always fits.
    most = (family.whole.size - _size(square)) // 2
    return list(dict.fromkeys([*tried, (min(before.size // 2, most), min(after.size // 2, most))]))


def _ends(bay: Bay, ways: dict[int, Way]) -> Iterator[End | None]:
    for end, square in enumerate(bay.squares):
        if square is None:
            yield None
        else:
            way = ways[square.node]
            yield End(turn=int(way.first != square.side), reach=way.reaches[square.side][1 - end])


def _end_costs(strip: Strip, square: Square | None, end: int) -> dict[End | None, float]:
    """Each way in which a bay's start (0) or end (1) can meet its square, with the cost outside the bay."""
    if square is None:
        return {None: 0.0}
    prices: dict[End | None, float] = {}
    for reach, turn in product(_reaches(strip, square), (0, 1)):
        key = End(turn, reach[1 - end])
        price = 0.0
        if square.passes:
            price = _passing_cost(strip, square, reach) + costs.PIER_WEIGHT * costs.lap_cost(reach[end])
        prices[key] = min(price, prices.get(key, costs.IMPOSSIBLE))
    return prices


def least_bay_cost(strip: Strip, bay: Bay) -> float:
    """What a bay costs at best, with the units that pass through the squares at its ends."""
    nears, fars = (_end_costs(strip, square, end) for end, square in enumerate(bay.squares))
    return min(fill_bay(strip.family, bay, a, b).cost + nears[a] + fars[b] for a, b in product(nears, fars))


def _tables(strip: Strip, ways: list[list[Way]]) -> Iterator[Table]:
    for square in strip.squares:
        turns = {turn for turn, pins in enumerate(strip.pins) if any(_covers(strip, pin, square) for pin in pins)}
        if turns or square.first is not None:
            firsts = {square.side ^ turn for turn in turns} | ({square.first} - {None})
            prices = [0.0 if firsts == {way.first} else costs.IMPOSSIBLE for way in ways[square.node]]
            yield Table((square.node,), np.array(prices))
        if square.passes:
            prices = [_passing_cost(strip, square, way.reaches[square.side]) for way in ways[square.node]]
            yield Table((square.node,), np.array(prices))
    for bay in strip.bays:
        nodes = tuple(sorted(square.node for square in bay.squares if square))
        ends = [tuple(_ends(bay, dict(zip(nodes, c, strict=True)))) for c in product(*(ways[n] for n in nodes))]
        price = {pair: _pinned_bay(strip, bay, *pair).cost for pair in set(ends)}
        yield Table(nodes, np.reshape([price[pair] for pair in ends], [len(ways[node]) for node in nodes]))


def _pattern(strip: Strip, ways: dict[int, Way], solved: bool) -> Pattern:
    courses: tuple[list[Piece], list[Piece]] = ([], [])
    for bay in strip.bays:
        origin = strip.step_at(bay.span[0])
        for course, pieces in zip(courses, _pinned_bay(strip, bay, *_ends(bay, ways)).courses, strict=True):
            course += [Piece(origin + piece.start, origin + piece.end, piece.cut) for piece in pieces]
    turns = tuple(int(ways[square.node].first != square.side) for square in strip.squares)
    for square, turn in zip(strip.squares, turns, strict=True):
        if square.passes:
            (low, high), (before, after) = strip.on_grid(square.span), ways[square.node].reaches[square.side]
            courses[turn].append(
                Piece(low - before, high + after, high + after - low + before not in strip.family.plain)
            )
    return Pattern((tuple(sorted(courses[0])), tuple(sorted(courses[1]))), turns, solved)


def _best_ways(strips: tuple[Strip, ...], awkward: set[Square]) -> tuple[dict[int, Way], bool]:
    """The ways, and whether they are possible at all."""
    reaches = {(s.node, s.side): _reaches(strip, s, awkward=s in awkward) for strip in strips for s in strip.squares}
    ways = [
        [Way(first, (a, b)) for first, a, b in product((0, 1), reaches[node, 0], reaches[node, 1])]
        for node in range(len(reaches) // 2)
    ]
    tables = [table for strip in strips for table in _tables(strip, ways)]
    choices = cheapest_choices([len(options) for options in ways], tables)
    solved = all(table.costs[tuple(choices[v] for v in table.variables)] < costs.IMPOSSIBLE for table in tables)
    return {node: ways[node][choice] for node, choice in enumerate(choices)}, solved


@lru_cache(maxsize=64)
def solve_bond(strips: tuple[Strip, ...]) -> tuple[Pattern, ...]:
    """Solve with the usual junction units; then again with every unit beside the short bays that came out badly."""
    ways, solved = _best_ways(strips, set())
    awkward = {
        square
        for strip in strips
        for bay in strip.bays
        if _pinned_bay(strip, bay, *_ends(bay, ways)).cost >= costs.QUARTER_LAP
        for end, square in enumerate(bay.squares)
        if square and square.passes and bay.room(end) < SHORT_BAY_BLOCKS * strip.family.whole.size
    }
    if awkward:
        ways, solved = _best_ways(strips, awkward)
    return tuple(_pattern(strip, ways, solved) for strip in strips)
