"""The symbol of each masonry unit, in plan and in elevation, with its legend and count."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import NamedTuple

from fiada.core.model.design import Design
from fiada.core.model.masonry import Block, BlockKind
from fiada.exporters.sheets.paper.lettering import SMALL, width_of
from fiada.exporters.sheets.paper.shapes import Area, Box, Line, Symbol, Text
from fiada.exporters.sheets.paper.tables import Cell, Table, tables
from fiada.exporters.sheets.paper.view import View
from fiada.exporters.sheets.words import Words

SHELL_M = 0.025  # as drawn
THREE_CELLS = 3


class Piece(NamedTuple):
    """A block, less its place."""

    unit: str
    kind: BlockKind
    cut: bool
    length_m: float
    width_m: float
    height_m: float
    cells: tuple[tuple[float, float], ...]
    leg_m: float

    @staticmethod
    def of(block: Block, width_m: float) -> "Piece":
        sizes = block.length_m, width_m, block.height_m
        return _rounded(Piece(block.unit, block.kind, block.cut, *sizes, block.cells, block.leg_m))

    @property
    def layer(self) -> str:
        if self.cut:
            return "block_cut"
        return "block_long" if self.kind == "bond" and len(self.cells) >= THREE_CELLS else f"block_{self.kind}"

    @property
    def is_trough(self) -> bool:
        return self.kind in ("channel", "j")

    def cell_boxes(self, view: View) -> list[Box]:
        half = view.mm(self.width_m / 2 - SHELL_M)
        return [Box(view.mm(start), -half, view.mm(start + length), half) for start, length in self.cells]


@lru_cache(maxsize=1024)
def _rounded(piece: Piece) -> Piece:
    unit, kind, cut, length, width, height, cells, leg = piece
    return Piece(unit, kind, cut, round(length, 3), round(width, 3), round(height, 3), cells, round(leg, 3))


def _symbol(piece: Piece, side: str, view: View, words: Words) -> Symbol:
    size = "x".join(f"{round(length * 100, 1):g}" for length in (piece.width_m, piece.height_m, piece.length_m))
    # A block with unequal cells is laid either way round, and each way is a drawing of its own.
    cells = [f"{length * 100:.0f}" for _, length in piece.cells if side == "plan" and not piece.is_trough]
    size += f"_{'-'.join(cells)}" if cells != cells[::-1] else ""
    name = "_".join([piece.unit, *[words("symbol.cut")] * piece.cut, size, words(f"symbol.{side}")])
    shapes = tuple(shape for shape in view.shapes if isinstance(shape, Line | Area | Text))
    return Symbol(re.sub(r"[^A-Za-z0-9_-]", "-", name), view.box, shapes)


@lru_cache(maxsize=1024)
def plan_symbol(piece: Piece, scale: int, words: Words) -> Symbol:
    """Seen from above, from its near end on the wall's axis."""
    view = View(scale)
    length, half = view.mm(piece.length_m), view.mm(piece.width_m / 2)
    view.rectangle(piece.layer, Box(0, -half, length, half), filled=piece.layer != "block_whole")
    if piece.is_trough:
        for y in (half - view.mm(SHELL_M), view.mm(SHELL_M) - half):
            view.line("block_cell", (0, y), (length, y))
    elif not piece.cut:
        for cell in piece.cell_boxes(view):
            view.rectangle("block_cell", cell)
    return _symbol(piece, "plan", view, words)


@lru_cache(maxsize=1024)
def face_symbol(piece: Piece, scale: int, words: Words) -> Symbol:
    """Seen from the side, from its lower left corner. Its length tells it apart on a print without colour."""
    view = View(scale)
    box = Box(0, 0, view.mm(piece.length_m), view.mm(piece.height_m))
    view.rectangle(piece.layer, box, filled=piece.layer != "block_whole")
    text = words.cm(piece.length_m)
    width = width_of(text, SMALL)
    if piece.layer != "block_whole" and not piece.is_trough and width < box.width and box.height > 2 * SMALL:
        # A bar may stand in the middle of any cell, so the text keeps to one side of a middle cell.
        x = max(width / 2, box.width / 2 - width / 2 - 0.3) if len(piece.cells) % 2 else box.width / 2
        view.text(text, (x, box.top - 1.2 * SMALL), SMALL, layer="block_text", align="center")
    return _symbol(piece, "face", view, words)


def _order(piece: Piece) -> tuple[object, ...]:
    return piece.cut, piece.is_trough, -piece.length_m, piece


def block_legend(pieces: Iterable[Piece], scale: int, words: Words, *, in_plan: bool) -> list[tuple[View, str]]:
    """One sample of each kind of unit. Samples are loose lines, so that counting inserts counts real blocks."""
    units: dict[str, dict[str, Piece]] = {}
    for piece in sorted(set(pieces), key=_order):
        units.setdefault(piece.layer, {}).setdefault(piece.unit, piece)
    entries = []
    for layer, like in units.items():
        sample = View()
        sample.add(*(plan_symbol if in_plan else face_symbol)(next(iter(like.values())), scale, words).shapes)
        names = "" if layer == "block_cut" else f" ({', '.join(like)})"
        entries.append((sample, words(f"legend.{layer}") + names))
    return entries


def _named(piece: Piece, words: Words) -> list[Cell]:
    size = "×".join(map(words.cm, (piece.width_m, piece.height_m, piece.length_m)))
    return [
        words("cut", unit=piece.unit) if piece.cut else piece.unit,
        size + f" +{words.cm(piece.leg_m)}" * bool(piece.leg_m),
    ]


def block_table(
    pieces: Iterable[Piece], walls: Mapping[float, int], volumes_m3: Mapping[str, float], words: Words
) -> View:
    """`walls` counts those built so, by their fbk. `volumes_m3` has what is poured, by its key in the catalogue."""
    counts, total = Counter(piece._replace(cells=()) for piece in pieces), sum(walls.values())
    # Blocks of two strengths are two orders.
    columns = [(words("times_of", fbk=fbk, times=times), times) for fbk, times in walls.items() if len(walls) > 1]
    columns += [(words("times", times=total), total)] * (total > 1)
    repeats = [1, *(times for _, times in columns)]
    rows = [[*_named(piece, words), *(str(counts[piece] * n) for n in repeats)] for piece in sorted(counts, key=_order)]
    rows.append([words("blocks"), "", *(str(counts.total() * n) for n in repeats)])
    for key, volume in volumes_m3.items():
        rows.append([words(key), "", *(words.number(round(volume, 3) * n, ".3f") for n in repeats)])
    heads = [*words.heads("blocks"), *(head for head, _ in columns)]
    return Table(words("table.blocks"), heads, rows, "ll" + "r" * len(repeats))


def _with_leg(block: Block, words: Words) -> str:
    return f"{block.unit} +{words.cm(block.leg_m)}" if block.leg_m else block.unit


def building_blocks(design: Design, words: Words) -> list[View]:
    """The units to order, by strength. A cut block counts as the unit that it is cut from."""
    counts: dict[str, Counter[tuple[str, float]]] = defaultdict(Counter)
    for storey in design.storeys:
        for laid in (laid for laid in storey.walls if laid.blocks):
            fbk = f"fbk {words.number(storey.strength.block_mpa, '.1f')}"
            column = counts[fbk if laid.wall.role == "bearing" else words("role.partition")]
            column.update((_with_leg(block, words), round(laid.wall.thickness_m, 3)) for block in laid.blocks)
    units = sorted({unit for column in counts.values() for unit in column}, key=lambda unit: unit[::-1])
    rows = [
        [name, words.cm(width_m), *(str(column[name, width_m] or "-") for column in counts.values())]
        for name, width_m in units
    ]
    rows += [[words("blocks"), "", *(str(column.total()) for column in counts.values())]] * bool(rows)
    return tables(words("table.building_blocks"), [*words.heads("units"), *counts], rows, "lr" + "r" * len(counts))
