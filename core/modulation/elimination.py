"""The least sum of cost tables over a few choices each, by eliminating one variable at a time."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fiada.core.model.geometry import Floats

LARGEST_TABLE = 1 << 18


class Table(NamedTuple):
    variables: tuple[int, ...]  # ascending, one for each axis
    costs: Floats


def _sum(tables: Sequence[Table], sizes: Sequence[int]) -> Table:
    variables = tuple(sorted({v for table in tables for v in table.variables}))
    total = np.zeros([sizes[v] for v in variables])
    for table in tables:
        total = total + table.costs.reshape([sizes[v] if v in table.variables else 1 for v in variables])
    return Table(variables, total)


def _least(table: Table, variable: int) -> Table:
    rest = tuple(v for v in table.variables if v != variable)
    return Table(rest, np.asarray(table.costs.min(axis=table.variables.index(variable))))


def _bundles(tables: Sequence[Table], sizes: Sequence[int]) -> list[list[Table]]:
    """One bundle, which makes the answer exact, unless its sum would be too large to hold."""
    bundles: list[list[Table]] = []
    for table in tables:
        for bundle in bundles:
            if math.prod(sizes[v] for v in {v for t in (*bundle, table) for v in t.variables}) <= LARGEST_TABLE:
                bundle.append(table)
                break
        else:
            bundles.append([table])
    return bundles


def cheapest_choices(sizes: Sequence[int], tables: Sequence[Table]) -> list[int]:
    """For each variable, which of its `sizes[v]` choices to take. Ties go to the earlier choice."""
    holding: dict[int, list[Table]] = {v: [] for v in range(len(sizes))}
    for table in tables:
        for v in table.variables:
            holding[v].append(table)

    def growth(variable: int) -> int:
        return math.prod(sizes[v] for v in {v for table in holding[variable] for v in table.variables})

    growths = {v: growth(v) for v in holding}
    eliminated = []
    while growths:
        variable = min(growths, key=growths.__getitem__)
        del growths[variable]
        mine = holding.pop(variable)
        eliminated.append((variable, mine))
        rest = [_least(_sum(bundle, sizes), variable) for bundle in _bundles(mine, sizes)]
        for v in {v for table in rest for v in table.variables}:
            holding[v] = [t for t in holding[v] if variable not in t.variables] + [t for t in rest if v in t.variables]
            growths[v] = growth(v)
    chosen = [0] * len(sizes)
    for variable, mine in reversed(eliminated):
        total = np.zeros(sizes[variable])
        for table in mine:
            total += table.costs[tuple(slice(None) if v == variable else chosen[v] for v in table.variables)]
        chosen[variable] = int(total.argmin())
    return chosen
