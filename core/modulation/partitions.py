"""Partitions in non-structural blocks. They interlock with each other, and stop a joint short of bearing walls."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

import shapely

from fiada.core.errors import InputError
from fiada.core.model.evidence import Finding
from fiada.core.model.masonry import LaidWall, LintelSeat
from fiada.core.model.plan import Storey, Wall
from fiada.core.modulation.footprints import footprint, shadow
from fiada.core.modulation.jambs import eased
from fiada.core.modulation.junctions import Meetings, find_meetings
from fiada.core.modulation.measures import merged, mm
from fiada.core.modulation.openings import masonry_openings, up_to_top
from fiada.core.modulation.pouring import trough_fills, wall_blocks
from fiada.core.modulation.remarks import opening_findings
from fiada.core.modulation.rules import Rules
from fiada.core.modulation.steel import partition_lintel_bars, trough_bars
from fiada.core.modulation.troughs import place_troughs
from fiada.core.modulation.walls import lay_walls
from fiada.core.plan.junctions import find_junctions
from fiada.core.settings import Settings

BLOCKS_MM = ((220, 190), (150, 140), (90, 90))  # the least finished thickness for each width of block
BEARING_M = 0.30
WIDEST_BY_RULE_M = 1.25  # a wider opening's lintel has to be sized
CLEAR_M = 0.10  # partitions that meet nearer than this to a bearing wall's face do not interlock


@dataclass(frozen=True, kw_only=True)
class _Laid(Storey):
    """A storey as the bond solver should see it: all its walls are to be laid."""

    @property
    def bearing_walls(self) -> tuple[Wall, ...]:
        return self.walls


def _laid(storey: Storey, walls: list[Wall]) -> _Laid:
    junctions = find_junctions([replace(wall, role="bearing") for wall in walls])
    return _Laid(id=storey.id, name=storey.name, base_m=storey.base_m, walls=tuple(walls), junctions=junctions)


def _block_m(wall: Wall) -> float:
    return next((block for least, block in BLOCKS_MM if mm(wall.finished_m) >= least), 0) / 1000


def _partitions(storey: Storey) -> list[Wall]:
    return [wall for wall in storey.walls if wall.role == "partition" and _block_m(wall)]


def check_partitions(settings: Settings) -> None:
    if settings.modulation.lay_partitions and settings.partitions.material not in ("clay_block", "concrete_block"):
        raise InputError("partitions-not-blocks", material=settings.partitions.material)


def with_block_partitions(storey: Storey, rules: Rules) -> tuple[Storey, list[Finding]]:
    """Each partition gets the width of its block, and masonry openings."""
    drawn = [replace(wall, thickness_m=_block_m(wall)) for wall in _partitions(storey)]
    every = _laid(storey, [*storey.bearing_walls, *drawn])
    walls = [replace(wall, openings=masonry_openings(wall, every, rules)) for wall in drawn]
    strips = _meetings(storey, walls, rules).strips
    walls = [eased(wall, strip, rules) for wall, strip in zip(walls, strips, strict=True)]
    walls = [replace(wall, openings=tuple(up_to_top(wall, one) for one in wall.openings)) for wall in walls]
    findings = list(opening_findings(_laid(storey, drawn), _laid(storey, walls), rules))
    if thin := [wall.id for wall in storey.walls if wall.role == "partition" and not _block_m(wall)]:
        findings.append(Finding("partitions-too-thin", "info", {"walls": thin}, element=storey.id))
    if wide := [o.id for wall in walls for o in wall.openings if wall.has_lintel(o) and o.width_m > WIDEST_BY_RULE_M]:
        findings.append(Finding("partition-lintels-wide", "warning", {"openings": wide}, element=storey.id))
    changed = {wall.id: wall for wall in walls}
    return replace(storey, walls=tuple(changed.get(wall.id, wall) for wall in storey.walls)), findings


def _meetings(storey: Storey, partitions: list[Wall], rules: Rules) -> Meetings:
    bearing = find_meetings(storey, rules)
    shapes = [footprint(wall, strip.span) for wall, strip in zip(bearing.walls, bearing.strips, strict=True)]
    tree, own = shapely.STRtree(shapes), _laid(storey, partitions)
    reach_m = CLEAR_M + max((wall.thickness_m for wall in own.walls), default=0) / 2
    clear = [j for j in own.junctions if not tree.query(shapely.Point(j.at), "dwithin", distance=reach_m).size]
    meetings = find_meetings(replace(own, junctions=tuple(clear)), rules)
    strips = []
    for wall, strip in zip(meetings.walls, meetings.strips, strict=True):
        shape = footprint(wall, strip.span)
        taken = [shadow(wall, bearing.walls[n], shape & shapes[n]) for n in tree.query(shape, "intersects")]
        gaps = tuple(merged([*strip.gaps, *taken]))
        strips.append(replace(strip, gaps=gaps, controls=gaps))  # nothing is bonded or tied across them
    return replace(meetings, strips=tuple(strips), butts=())


def _seats(meetings: Meetings) -> Iterator[LintelSeat]:
    for wall in meetings.walls:
        for one in filter(wall.has_lintel, wall.openings):
            yield LintelSeat(opening=one.id, courses=1, start_m=one.offset_m - BEARING_M, end_m=one.end_m + BEARING_M)


@lru_cache(maxsize=4)
def lay_partitions(storey: Storey, rules: Rules) -> tuple[LaidWall, ...]:
    meetings = _meetings(storey, _partitions(storey), rules)
    walls = lay_walls(meetings)
    return tuple(
        LaidWall(
            wall=masonry.wall.id,
            blocks=tuple(wall_blocks(masonry, storey, troughs, ())),
            fills=tuple(trough_fills(masonry, troughs)),
            bars=(*trough_bars(masonry, troughs, rules.bar_mm), *partition_lintel_bars(masonry, troughs)),
            boxes=masonry.wall.boxes,
        )
        for masonry, troughs in zip(walls, place_troughs(meetings, walls, list(_seats(meetings))), strict=True)
    )
