"""The units that a wall may be built of: the families of units.toml, as the office has edited them."""

import tomllib
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from importlib import resources
from itertools import accumulate, pairwise
from typing import Any, NamedTuple, get_args

from fiada.core.errors import InputError
from fiada.core.model.masonry import BlockKind
from fiada.core.model.plan import Wall
from fiada.core.modulation.measures import HALF_JOINT_MM, JOINT_MM, STEP_MM, Span, mm
from fiada.core.modulation.rules import Rules

WIDE_FAMILY = "20x40"
WIDE_FROM_MM = 165
WIDEST_CELL = 4  # steps
NARROWEST_CELL = 3
LEAST_HOLLOW_MM = 30  # what a cut must leave of a cell


class Unit(NamedTuple):
    name: str
    kind: BlockKind
    length_mm: int

    @property
    def size(self) -> int:
        return (self.length_mm + JOINT_MM) // STEP_MM

    @property
    def cells(self) -> tuple[int, ...]:
        """Sizes of its cells: (4, 3) for a 34 block and (4, 3, 4) for a 54."""
        if self.kind == "compensator" or self.size < NARROWEST_CELL:
            return ()
        count = -(-self.size // WIDEST_CELL)
        size, spare = divmod(self.size, count)
        wider = (0, count - 1)[:spare]
        return tuple(size + (index in wider) for index in range(count))


@dataclass(frozen=True, eq=False)  # compared by identity, which keeps the solver's caches quick
class Family:
    width_mm: int
    shell_mm: int
    web_mm: int
    units: tuple[Unit, ...]

    @cached_property
    def plain(self) -> dict[int, Unit]:
        """The units of an ordinary course, by size from the smallest."""
        ordinary = [unit for unit in self.units if unit.kind not in ("channel", "j")]
        return {unit.size: unit for unit in sorted(ordinary, key=lambda unit: unit.size)}

    @cached_property
    def whole(self) -> Unit:
        return max((unit for unit in self.units if unit.kind == "whole"), key=lambda unit: unit.size)

    @cached_property
    def half_size(self) -> int:
        return self.whole.size // 2

    def stock_for(self, length_mm: int) -> Unit:
        """The unit from which to cut a length; a bond unit only if nothing else is long enough."""
        long_enough = [unit for unit in self.plain.values() if unit.length_mm >= length_mm]
        return min(long_enough, key=lambda unit: (unit.kind == "bond", unit.size), default=self.whole)

    def trough_name(self, unit: Unit, kind: BlockKind) -> str:
        """The channel or J block that stands for a plain unit. With none, the plain unit is notched on site."""
        names = (other.name for other in self.units if other.kind == kind and other.length_mm == unit.length_mm)
        return next(names, unit.name + ("J" if kind == "j" else "U"))

    def hollows(self, cells: tuple[int, ...], length_mm: int) -> tuple[Span, ...]:
        """Where the cells are, from the near end of a unit that may have been cut at its far end."""
        if not cells:
            return ()
        lines = [STEP_MM * line - HALF_JOINT_MM for line in accumulate(cells, initial=0)]
        last_mm = min(lines[-1] - HALF_JOINT_MM - self.web_mm, length_mm - JOINT_MM)  # mortar closes a cut cell
        half_web = self.web_mm // 2
        spans = [(max(a + half_web, self.web_mm), min(b - half_web - 1, last_mm)) for a, b in pairwise(lines)]
        return tuple(span for span in spans if span[1] - span[0] >= LEAST_HOLLOW_MM)


@cache
def _families() -> dict[str, Any]:
    return tomllib.loads(resources.files(__package__).joinpath("units.toml").read_text(encoding="utf-8"))


def _listed(table: dict[str, Any]) -> list[Unit]:
    return [Unit(name, kind, 10 * cm) for kind in get_args(BlockKind) for name, cm in table[kind].items()]


def check_units(rules: Rules) -> None:
    for unit in rules.add_units:
        if (10 * unit.length_cm + JOINT_MM) % STEP_MM:
            raise InputError("unit-off-module", name=unit.name, length=unit.length_cm)
    known = {unit.name for table in _families().values() for unit in _listed(table)}
    known |= {unit.name for unit in rules.add_units}
    for name in rules.disabled_units:
        if name not in known:
            raise InputError("unit-unknown", name=name, known=sorted(known))


@lru_cache(maxsize=32)
def _family(name: str, width_mm: int, rules: Rules) -> Family:
    check_units(rules)
    table = _families()[name]
    added = [Unit(u.name, u.kind, 10 * u.length_cm) for u in rules.add_units if u.width_cm == table["width_cm"]]
    by_shape = {(unit.kind, unit.length_mm): unit for unit in (*_listed(table), *added)}
    units = tuple(unit for unit in by_shape.values() if unit.name not in rules.disabled_units)
    names = [unit.name for unit in units]
    if twice := sorted({name for name in names if names.count(name) > 1}):
        raise InputError("unit-named-twice", name=twice[0], family=name)
    if not any(unit.kind == "whole" and len(unit.cells) > 1 for unit in units):
        raise InputError("no-whole-block", family=name)
    return Family(width_mm, table["shell_mm"][rules.material], table["web_mm"][rules.material], units)


def family_for(wall: Wall, rules: Rules) -> Family:
    width_mm = mm(wall.thickness_m)
    name = "partition" if wall.role == "partition" else WIDE_FAMILY if width_mm >= WIDE_FROM_MM else rules.family
    # Only what shapes the catalogue is passed on, so that other settings share one family and its solved runs.
    edits = Rules(material=rules.material, add_units=rules.add_units, disabled_units=rules.disabled_units)
    return _family(name, width_mm, edits)
