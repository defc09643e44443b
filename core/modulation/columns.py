"""Grouted columns: at junctions, ends and jambs, and between them at the spacing limit."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from fiada.core.errors import InputError
from fiada.core.model.plan import Wall
from fiada.core.modulation.boxes import holds_box
from fiada.core.modulation.junctions import Meetings
from fiada.core.modulation.measures import HALF_JOINT_MM, Span, merged, mm, overlap, without
from fiada.core.modulation.rules import Rules
from fiada.core.modulation.walls import Masonry

LEAST_PASSAGE_MM = 50  # clear along the wall, through every course
SEARCH_MM = 450  # how far from its place a column may be and still serve it
PIN_REACH_MM = 40  # a pin on a web finds the cell beside it


class Column(NamedTuple):
    passage: Span  # what is open in every course
    courses: int  # how many it rises through
    node: int | None = None  # of the junction that it stands in
    boxed: bool = False  # an electrical box or a conduit is in it
    bar_mm: float = 0.0  # none in a cell that is grouted for compression alone

    @property
    def middle_mm(self) -> float:
        return sum(self.passage) / 2


class Grouting(NamedTuple):
    columns: list[Column]
    missed: list[int]  # places that need a column and have no open cells near
    cells: list[Column]  # all that could be grouted


def _passages(masonry: Masonry, shells: dict[Span, int]) -> list[Span]:
    """Where a bar could be dropped from top to bottom. A square that the other wall fills is open inside its shells."""
    strip = masonry.strip
    closed = [*strip.gaps, *strip.voids]
    for level, course in set(zip(masonry.levels, masonry.courses, strict=False)):
        closed += [part for unit in course.units for part in without(unit.span, unit.hollows)]
        for low, high in level.taken:
            if inset := shells.get((low, high)):
                closed += [(low - HALF_JOINT_MM, low + inset), (high - inset, high + HALF_JOINT_MM)]
    inside = strip.span[0] + HALF_JOINT_MM, strip.span[1] - HALF_JOINT_MM
    return [span for span in without(inside, closed) if span[1] - span[0] >= LEAST_PASSAGE_MM]


def _rise(masonry: Masonry, passage: Span) -> int:
    """Under a slope a column stops with the blocks round it."""
    for number in range(masonry.bond_course + 1, len(masonry.courses)):
        if not any(overlap(span, passage) > 0 for span in masonry.standing(number)):
            return number
    return len(masonry.courses)


def _free_cells(meetings: Meetings, masonry: Masonry) -> list[Column]:
    strip = masonry.strip
    shells = {s.span: meetings.strips[meetings.facing(s)[0]].family.shell_mm + HALF_JOINT_MM for s in strip.squares}
    laid = merged((unit.span for course in masonry.courses[:1] for unit in course.units), LEAST_PASSAGE_MM)
    columns = []
    for passage in _passages(masonry, shells):
        node = next((square.node for square in strip.squares if overlap(square.span, passage) > 0), None)
        if (node is not None or without(passage, laid) != [passage]) and (rise := _rise(masonry, passage)):
            columns.append(Column(passage, rise, node, holds_box(masonry.wall, passage)))
    return columns


def nearest(columns: Sequence[Column], at_mm: float, within: Span) -> Column | None:
    near = [c for c in columns if abs(c.middle_mm - at_mm) <= SEARCH_MM and overlap(c.passage, within) > 0]
    return min(near, key=lambda column: abs(column.middle_mm - at_mm), default=None)


def _between(cells: Sequence[Column], low: float, high: float, spacing_mm: int) -> Iterator[Column]:
    """Columns that divide a distance evenly, none further apart than the limit if the cells allow."""
    while high - low > spacing_mm:
        even = low + (high - low) / -((low - high) // spacing_mm)
        ahead = [cell for cell in cells if low < cell.middle_mm < high]
        if not ahead:
            return
        column = min(
            ahead, key=lambda cell: (cell.middle_mm - low > spacing_mm, cell.boxed, abs(cell.middle_mm - even))
        )
        low = column.middle_mm
        yield column


def _pinned(wall: Wall, cells: Sequence[Column], rules: Rules, *, grouted: bool) -> Iterator[Column]:
    for pin in rules.pinned_cells:
        if pin.wall == wall.id and pin.grouted == grouted:
            at = mm(pin.offset_m)
            if near := [cell for cell in cells if overlap(cell.passage, (at, at)) >= -PIN_REACH_MM]:
                yield min(near, key=lambda cell: abs(cell.middle_mm - at))
            elif grouted or not -PIN_REACH_MM <= at <= mm(wall.length_m) + PIN_REACH_MM:
                nearest_mm = min((cell.middle_mm for cell in cells), key=lambda middle: abs(middle - at), default=None)
                if nearest_mm is None:
                    raise InputError("pin-no-cells", wall=wall.id)
                raise InputError("pin-no-cell", wall=wall.id, offset=pin.offset_m, nearest=nearest_mm / 1000)


def _grouting(masonry: Masonry, cells: list[Column], faces: list[Span], pinned: list[Column], rules: Rules) -> Grouting:
    strip, spacing_mm = masonry.strip, mm(rules.grout_spacing_m)
    chosen: set[Column] = set()
    missed = []
    for pier in strip.piers:
        places = [sum(span) // 2 for span in (*(s.span for s in strip.squares), *faces) if overlap(span, pier) > 0]
        # A stub too short for a cell leans on the wall that it butts against.
        stub = any(at in pier for gap in strip.gaps for at in gap) and pier[1] - pier[0] < SEARCH_MM
        found = {cell for cell in pinned if overlap(cell.passage, pier) > 0}
        for at in (*places, *pier):
            if column := nearest(cells, at, pier):
                found.add(column)
            elif not stub and masonry.bond_course > 0:
                missed.append(at)
        lines = sorted(column.middle_mm for column in found)
        chosen |= found | {column for low, high in pairwise(lines) for column in _between(cells, low, high, spacing_mm)}
    columns = [column._replace(bar_mm=rules.bar_mm) for column in sorted(chosen)]
    return Grouting(columns, [low for low, _ in merged(((at, at) for at in missed), SEARCH_MM)], cells)


def place_columns(meetings: Meetings, walls: Sequence[Masonry], rules: Rules) -> list[Grouting]:
    cells = [_free_cells(meetings, masonry) for masonry in walls]
    # A junction's column is one cell of each wall, and is open only if both are.
    for number, node in enumerate(meetings.nodes):
        options = [[cell for cell in cells[index] if cell.node == number] for index in node.walls]
        for index, mine in zip(node.walls, options, strict=True):
            kept = max(mine, key=lambda cell: cell.passage[1] - cell.passage[0]) if all(options) else None
            cells[index] = [cell for cell in cells[index] if cell.node != number or cell == kept]
    hollow = [set(_pinned(wall, own, rules, grouted=False)) for wall, own in zip(meetings.walls, cells, strict=True)]
    open_nodes = {cell.node for own in hollow for cell in own} - {None}
    groutings = []
    for index, masonry in enumerate(walls):
        free = [cell for cell in cells[index] if cell not in hollow[index] and cell.node not in open_nodes]
        pinned = list(_pinned(masonry.wall, cells[index], rules, grouted=True))
        if clash := [cell for cell in pinned if cell not in free]:
            raise InputError("pin-overlap", wall=masonry.wall.id, offset=clash[0].middle_mm / 1000)
        faces = [butt.face for butt in meetings.butts if butt.goes_on == index]
        groutings.append(_grouting(masonry, free, faces, pinned, rules))
    return groutings
