"""Finds the piers and seats that a block is too weak for, and the grouted cells that would make up for it."""

import math
from collections.abc import Callable, Container, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

from fiada.core.masonry.groups import LoadedPier
from fiada.core.masonry.grout import (
    EVERY_CELL,
    LONGEST_CELL_M,
    WIDEST_SPACING_M,
    covered_share,
    grouted_cells,
    pier_share,
)
from fiada.core.masonry.loading import Loaded, Loading
from fiada.core.model.evidence import Check
from fiada.core.model.masonry import Fill, GroutNeed
from fiada.core.model.walls import Strength
from fiada.core.modulation import lay_storey

# The checks of a pier, by its index, with this share of it grouted.
PierChecks = Callable[[int, float], list[Check]]
REACH_M = LONGEST_CELL_M / 2 - 0.001  # a cell at a corner lies half outside its pier


def _use(checks: list[Check]) -> float:
    """Nothing mends a pier so slender, or loaded so far off its axis, that it has no capacity at all."""
    return max((check.utilisation for check in checks if check.capacity > 0), default=0.0)


def _needed_share(checks: PierChecks, index: int) -> float:
    """Capacity grows in proportion to the share grouted."""
    hollow, full = (1 / _use(checks(index, share)) for share in (0.0, 1.0))
    return min((1 - hollow) / max(full - hollow, 1e-9), 1.0)


@dataclass
class Grouting:
    loading: Loading

    @cached_property
    def _every_cell(self) -> Mapping[str, tuple[Fill, ...]]:
        storey = self.loading.storey
        needs = [
            GroutNeed(wall=wall.id, start_m=-REACH_M, end_m=wall.length_m + REACH_M, cells=EVERY_CELL, pack="start")
            for wall in storey.bearing_walls
        ]
        return {laid.wall: laid.fills for laid in lay_storey(storey, (), self.loading.settings, needs)}

    def _most_share(self, loaded: LoadedPier) -> float:
        return pier_share(loaded.pier, self._every_cell.get(loaded.pier.wall.id, ()))

    def _wanting(self, loaded: Loaded, checks: PierChecks) -> Iterator[tuple[int, LoadedPier]]:
        for index, one in enumerate(loaded.piers):
            if _use(checks(index, pier_share(one.pier, loaded.laid[one.pier.wall.id].fills))) > 1:
                yield index, one

    def lost_stubs(self, by_rule: Loaded, checks: PierChecks) -> list[int]:
        """Those that fail with every cell grouted."""
        wanting = self._wanting(by_rule, checks)
        return [index for index, one in wanting if one.pier.stub and _use(checks(index, self._most_share(one))) > 1]

    def can_mend(self, by_rule: Loaded, checks: PierChecks, without: Container[int] = ()) -> bool:
        """Whether grout can save every pier that fails with the cells of `by_rule`, and not too much is needed."""
        wanting = [(index, one) for index, one in self._wanting(by_rule, checks) if index not in without]
        allowed = self.loading.settings.masonry.max_grouted_percent / 100
        area = sum(one.pier.area_m2 for one in by_rule.piers)
        return all(_use(checks(index, self._most_share(one))) <= 1 for index, one in wanting) and (
            sum(one.pier.area_m2 * _needed_share(checks, index) for index, one in wanting) <= allowed * area
        )

    def pier_needs(self, loaded: Loaded, checks: PierChecks) -> Iterator[GroutNeed]:
        """For each pier that still fails, more cells than it has."""
        for index, one in self._wanting(loaded, checks):
            pier = one.pier
            has, most = (
                grouted_cells(pier.wall, fills, pier.start_m, pier.end_m)
                for fills in (loaded.laid[pier.wall.id].fills, self._every_cell.get(pier.wall.id, ()))
            )
            if len(has) < len(most):
                share = _needed_share(checks, index)
                cells = math.ceil(len(most) * share / max(covered_share(most, pier.start_m, pier.end_m), 1e-9))
                cells = max(cells, len(has) + 1, math.ceil(pier.length_m / WIDEST_SPACING_M))
                start, end = pier.start_m - REACH_M, pier.end_m + REACH_M
                yield GroutNeed(wall=pier.wall.id, start_m=start, end_m=end, cells=min(cells, len(most)))

    def can_mend_seats(self, loaded: Loaded, strength: Strength) -> bool:
        edition = self.loading.edition
        return all(
            seat.check(edition, strength, seat.grouted(loaded.laid[wall].fills)).passes
            or seat.check(edition, strength, seat.grouted(self._every_cell.get(wall, ()))).passes
            for wall, seats in self.loading.seats.items()
            for seat in seats
        )

    def seat_needs(self, loaded: Loaded, strength: Strength) -> Iterator[GroutNeed]:
        """Every cell under a beam or a column that hollow blocks cannot bear."""
        for wall, seats in self.loading.seats.items():
            for seat in seats:
                if not seat.check(self.loading.edition, strength, seat.grouted(loaded.laid[wall].fills)).passes:
                    reach = seat.width_m / 2 + REACH_M
                    yield GroutNeed(
                        wall=wall, start_m=seat.offset_m - reach, end_m=seat.offset_m + reach, cells=EVERY_CELL
                    )
