"""A wall's blocks and fills, once its troughs and columns are known."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise

from fiada.core.model.masonry import Block, Fill
from fiada.core.model.plan import Storey
from fiada.core.modulation.catalogue import Family
from fiada.core.modulation.columns import Column
from fiada.core.modulation.fitting import Placed
from fiada.core.modulation.measures import COURSE_MM, HALF_JOINT_MM, JOINT_MM, Span, merged, mm, overlap, without
from fiada.core.modulation.slab_edges import panels_beside, slab_edges
from fiada.core.modulation.troughs import JOINED_MM, Trough
from fiada.core.modulation.walls import Masonry

CHANNEL_FLOOR_MM = 25
LEAST_MAKE_UP_MM = 5  # less is taken up by the bed joints
END_PLAY_M = 0.01
CUBIC_M = 1e-9


def _touches(unit: Placed, spans: Sequence[Span]) -> bool:
    return any(overlap(span, unit.span) > 0 for span in spans)


def _channels(troughs: Sequence[Trough], course: int) -> tuple[Span, ...]:
    return tuple(trough.span for trough in troughs if trough.course == course)


def _block(family: Family, number: int, unit: Placed, channel: bool, clean_out: bool) -> Block:
    hollows = (unit.span,) if channel else unit.hollows
    return Block(
        unit=family.trough_name(unit.unit, "channel") if channel else unit.unit.name,
        kind="channel" if channel else unit.unit.kind,
        course=number + 1,
        offset_m=unit.low / 1000,
        length_m=(unit.high - unit.low) / 1000,
        z_m=(COURSE_MM * number + JOINT_MM) / 1000,
        cut=unit.cut,
        cells=tuple(((low - unit.low) / 1000, (high - low) / 1000) for low, high in hollows),
        clean_out=clean_out,
    )


def _with_j_blocks(masonry: Masonry, storey: Storey, blocks: Sequence[Block]) -> Iterator[Block]:
    wall, family = masonry.wall, masonry.strip.family
    edges = slab_edges(wall, storey, [block.offset_m + block.length_m / 2 for block in blocks])
    over = masonry.courses[masonry.bond_course + 1].units if masonry.bond_course + 1 < len(masonry.courses) else ()
    # A leg must not stand in a slab, such as a balcony, that begins part of the way along the block.
    ends = [block.offset_m + at for block in blocks for at in (END_PLAY_M, block.length_m - END_PLAY_M)]
    beyond = {side: panels_beside(wall, storey, ends, side) for side in {edge.side for edge in edges if edge}}
    units = masonry.courses[masonry.bond_course].units
    for index, (block, unit, edge) in enumerate(zip(blocks, units, edges, strict=True)):
        if (
            edge is None
            or any(beyond[edge.side][2 * index : 2 * index + 2])
            or any(overlap(unit.span, other.span) > 0 for other in over)
        ):
            yield block
        else:
            leg_m = max(mm(edge.level_m - wall.base_m - block.z_m - block.height_m), 0) / 1000
            yield replace(block, unit=family.trough_name(unit.unit, "j"), kind="j", leg_m=leg_m, leg_side=edge.side)


@lru_cache(maxsize=4096)
def _row(
    family: Family, number: int, units: tuple[Placed, ...], channels: tuple[Span, ...], feet: tuple[Span, ...]
) -> tuple[Block, ...]:
    return tuple(_block(family, number, unit, _touches(unit, channels), _touches(unit, feet)) for unit in units)


def wall_blocks(masonry: Masonry, storey: Storey, troughs: Sequence[Trough], columns: Sequence[Column]) -> list[Block]:
    blocks: list[Block] = []
    for number, course in enumerate(masonry.courses):
        feet = tuple(column.passage for column in columns) if number == 0 else ()
        row = _row(masonry.strip.family, number, course.units, _channels(troughs, number), feet)
        blocks += (
            _with_j_blocks(masonry, storey, row)
            if number == masonry.bond_course and masonry.wall.role == "bearing"
            else row
        )
    return blocks


def _inside_mm(masonry: Masonry) -> int:
    return masonry.strip.family.width_mm - 2 * masonry.strip.family.shell_mm


def trough_fills(masonry: Masonry, troughs: Sequence[Trough]) -> Iterator[Fill]:
    section_mm2 = _inside_mm(masonry) * (COURSE_MM - JOINT_MM - CHANNEL_FLOOR_MM)
    for index, (kind, course, span) in enumerate(troughs):
        earlier = [other.span for other in troughs[:index] if other.course == course]
        for low, high in without(span, earlier):
            # A square that the other wall fills is poured with that wall.
            own_mm = sum(b - a for a, b in without((low, high), masonry.levels[course].taken))
            yield Fill(
                kind="lintel" if kind == "concrete_lintel" else kind,
                concrete=kind == "concrete_lintel",
                offset_m=low / 1000,
                length_m=(high - low) / 1000,
                z_m=(COURSE_MM * course + JOINT_MM) / 1000,
                height_m=(COURSE_MM - JOINT_MM) / 1000,
                volume_m3=own_mm * section_mm2 * CUBIC_M,
            )


@lru_cache(maxsize=4096)
def _cell_lengths(units: tuple[Placed, ...], channels: tuple[Span, ...], passages: tuple[Span, ...]) -> list[int]:
    """For each column, the length of the cell that it fills in one course. Channels are poured with their beam."""
    cells = [cell for unit in units if not _touches(unit, channels) for cell in unit.hollows]
    lengths = []
    for low, high in passages:
        lengths.append(sum(b - a for a, b in cells if a < high and low < b))
        cells = [(a, b) for a, b in cells if a >= high or low >= b]  # two columns may pass through one cell
    return lengths


def column_fills(masonry: Masonry, troughs: Sequence[Trough], columns: Sequence[Column]) -> Iterator[Fill]:
    passages = tuple(column.passage for column in columns)
    lengths = [_cell_lengths(c.units, _channels(troughs, number), passages) for number, c in enumerate(masonry.courses)]
    for index, column in enumerate(columns):
        (low, high), rise = column.passage, column.courses
        length_mm = sum(course[index] for course in lengths[:rise])
        yield Fill(
            kind="cell",
            offset_m=low / 1000,
            length_m=(high - low) / 1000,
            z_m=0.0,
            height_m=COURSE_MM * rise / 1000,
            volume_m3=length_mm * _inside_mm(masonry) * COURSE_MM * CUBIC_M,
            bar_mm=column.bar_mm or None,
        )


def _skyline(masonry: Masonry) -> Iterator[tuple[Span, int]]:
    """Each stretch of the top of the blocks that is the wall's own to cap, with the courses under it."""
    strip = masonry.strip
    covered: list[Span] = []
    for count in range(len(masonry.courses), masonry.bond_course, -1):
        level = masonry.levels[count]
        under = [strip.span]
        if count > masonry.bond_course + 1:
            under = merged(masonry.standing(count - 1), JOINED_MM)
        for span in under:
            inside = max(span[0], strip.span[0] + HALF_JOINT_MM), min(span[1], strip.span[1] - HALF_JOINT_MM)
            for part in without(inside, (*covered, *level.voids, *level.taken)):
                yield part, count
        covered += under


def make_up_fills(masonry: Masonry) -> Iterator[Fill]:
    """Concrete from the top of the blocks to the top of the wall. Under a slope each has its mean height."""
    wall = masonry.wall
    for span, count in sorted(_skyline(masonry)):
        bends = [mm(offset) for offset, _ in wall.top_profile if span[0] < mm(offset) < span[1]]
        for low, high in pairwise((span[0], *bends, span[1])):
            height_mm = mm(wall.height_at((low + high) / 2000)) - COURSE_MM * count
            if height_mm >= LEAST_MAKE_UP_MM and high - low > JOINT_MM:
                yield Fill(
                    kind="make_up",
                    offset_m=low / 1000,
                    length_m=(high - low) / 1000,
                    z_m=COURSE_MM * count / 1000,
                    height_m=height_mm / 1000,
                    volume_m3=(high - low) * height_mm * masonry.strip.family.width_mm * CUBIC_M,
                )
