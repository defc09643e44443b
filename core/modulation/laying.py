"""Lay a storey: bond, courses, troughs, columns and bars, in that order."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from fiada.core.model.bars import Bar
from fiada.core.model.evidence import Finding
from fiada.core.model.masonry import GroutNeed, LaidWall, LintelSeat
from fiada.core.model.plan import Storey
from fiada.core.modulation.boxes import box_findings
from fiada.core.modulation.columns import Column, Grouting, place_columns
from fiada.core.modulation.junctions import Meetings, find_meetings
from fiada.core.modulation.needs import with_needs
from fiada.core.modulation.partitions import lay_partitions
from fiada.core.modulation.pins import check_pins, with_pins
from fiada.core.modulation.pouring import column_fills, make_up_fills, trough_fills, wall_blocks
from fiada.core.modulation.remarks import cut_findings, stacked_findings, stacked_joints_mm
from fiada.core.modulation.rules import Rules, rules_of
from fiada.core.modulation.slab_edges import slides
from fiada.core.modulation.sliding import clear_of_moving_lintels
from fiada.core.modulation.steel import bond_beams_apart, butt_ties, corner_bars, trough_bars, vertical_bars
from fiada.core.modulation.troughs import place_troughs
from fiada.core.modulation.walls import Masonry, lay_walls
from fiada.core.settings import Settings

ONE_CELL_M = 0.06  # two walls place the same junction's cell a little apart


class _Standing(NamedTuple):
    """All that does not depend on the lintels."""

    meetings: Meetings
    walls: list[Masonry]
    groutings: list[Grouting]
    parts: list[LaidWall]


def _fixed_parts(
    meetings: Meetings, storey: Storey, masonry: Masonry, groutings: list[Grouting], apart: Sequence[Finding]
) -> LaidWall:
    wall = masonry.wall
    index = meetings.walls.index(wall)
    bars: list[Bar] = []
    stacked = stacked_joints_mm(masonry)
    findings = [*cut_findings(masonry), *stacked_findings(wall, stacked)]
    for at in groutings[index].missed:
        values = {"offset": max(at, 0) // 10}
        findings.append(Finding("no-cell-to-grout", "warning", values, wall.sources, wall.id, wall.point_at(at / 1000)))
    for butt in meetings.butts:
        if butt.stops == index:
            ties = list(butt_ties(meetings, groutings, butt))
            # At a corner it butts against both walls, whose one cell takes one set of staples.
            bars += [tie for tie in ties if not any(_in_one_place(tie, bar) for bar in bars)]
            if not ties:
                other, place = meetings.walls[butt.goes_on].id, wall.point_at(sum(butt.gap) / 2000)
                findings.append(Finding("junction-not-tied", "warning", {"other": other}, wall.sources, wall.id, place))
    findings += (finding for finding in apart if finding.element == wall.id)
    return LaidWall(
        wall=wall.id,
        fills=tuple(make_up_fills(masonry)),
        boxes=wall.boxes,
        bars=tuple(bars),
        findings=tuple(findings),
        sliding_top=slides(wall, storey),
        meshed=tuple((at / 1000, up / 1000) for at, up in stacked),
    )


def _in_one_place(a: Bar, b: Bar) -> bool:
    return all(math.dist(p, q) < ONE_CELL_M for p, q in zip(a.first, b.first, strict=True)) and a.count <= b.count


@lru_cache(maxsize=4)
def _standing(storey: Storey, rules: Rules) -> _Standing:
    meetings = with_pins(find_meetings(storey, rules), rules)
    walls = lay_walls(meetings)
    check_pins(walls)
    groutings = place_columns(meetings, walls, rules)
    apart = list(bond_beams_apart(meetings, storey, walls))
    parts = [_fixed_parts(meetings, storey, masonry, groutings, apart) for masonry in walls]
    return _Standing(meetings, walls, groutings, parts)


@lru_cache(maxsize=8)
def _grouted(storey: Storey, rules: Rules, needs: tuple[GroutNeed, ...]) -> list[tuple[list[Column], tuple[Bar, ...]]]:
    meetings, _, groutings, _ = _standing(storey, rules)
    groutings = with_needs(meetings, groutings, needs)
    return [(own.columns, tuple(vertical_bars(meetings, storey, groutings, i))) for i, own in enumerate(groutings)]


def lay_storey(
    storey: Storey, seats: Sequence[LintelSeat], settings: Settings, needs: Sequence[GroutNeed] = ()
) -> tuple[LaidWall, ...]:
    """The blocks, fills and bars of each wall that is laid, in a storey that has been through `modulate`.

    A need is met as far as there are open cells: the caller counts the fills of kind `cell`, and their `bar_mm`.
    """
    rules = rules_of(settings)
    meetings, walls, _, parts = _standing(storey, rules)
    grouted = _grouted(storey, rules, tuple(needs))
    bar_mm = rules.bar_mm
    troughs = place_troughs(meetings, walls, seats, storey.beams)
    corners = list(corner_bars(meetings, storey, walls, troughs, bar_mm))
    laid = []
    for masonry, own, (columns, uprights), part in zip(walls, troughs, grouted, parts, strict=True):
        fills = (*trough_fills(masonry, own), *column_fills(masonry, own, columns), *part.fills)
        laps = (bar for bar in corners if bar.host == part.wall)
        laid.append(
            replace(
                part,
                blocks=tuple(wall_blocks(masonry, storey, own, columns)),
                fills=fills,
                bars=(*trough_bars(masonry, own, bar_mm), *laps, *uprights, *part.bars),
                findings=(*part.findings, *box_findings(masonry.wall, fills)),
            )
        )
    laid = clear_of_moving_lintels(laid, meetings.walls, seats)
    return (*laid, *(lay_partitions(storey, rules) if rules.lay_partitions else ()))
