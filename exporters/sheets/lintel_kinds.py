"""Sorts the lintels of a building into types: VE1, VE2 and so on."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from fiada.core.model.bars import Bar
from fiada.core.model.design import Design, LintelDesign
from fiada.core.model.geometry import Segment
from fiada.exporters.sheets import steel
from fiada.exporters.sheets.lintel_runs import LintelRun, lintel_runs


class Shape(NamedTuple):
    """What like lintels share. Offsets are from the first jamb, and heights from the soffit."""

    jambs: tuple[float, ...]  # two for each opening
    width_m: float
    depth_m: float
    courses: int
    start_m: float
    end_m: float
    concrete: bool
    with_slab: bool
    failed: bool
    steel: tuple[object, ...]

    @property
    def gaps(self) -> list[tuple[float, float]]:
        return list(zip(self.jambs[::2], self.jambs[1::2], strict=True))


class Kind(NamedTuple):
    name: str
    shape: Shape
    bars: Sequence[Bar]
    runs: Sequence[LintelRun]

    @property
    def lintels(self) -> list[LintelDesign]:
        return [lintel for run in self.runs for lintel in run.lintels]

    @property
    def ids(self) -> tuple[str, ...]:
        return tuple(lintel.seat.opening for lintel in self.lintels)


def lintel_kinds(design: Design) -> list[Kind]:
    alike: dict[Shape, list[tuple[LintelRun, list[Bar]]]] = defaultdict(list)
    for storey in design.storeys:
        hosted = steel.by_host(storey.bars)
        for run in lintel_runs(storey):
            wall, first, seat = run.wall, run.openings[0], run.lintels[0].seat
            axis = Segment(start=wall.point_at(first.offset_m), end=wall.point_at(first.end_m))
            bars = [steel.seen_along(axis, wall.base_m + first.head_m, b) for h in run.openings for b in hosted[h.id]]
            offsets = [seat.start_m, seat.end_m, *(at for hole in run.openings for at in (hole.offset_m, hole.end_m))]
            start, end, *jambs = (round(offset - first.offset_m, 3) for offset in offsets)
            shape = Shape(
                tuple(jambs),
                round(wall.thickness_m, 3),
                round(run.depth_m, 3),
                seat.courses,
                start,
                end,
                run.concrete,
                run.with_slab,
                any(hole.id in design.failed for hole in run.openings),
                tuple(map(steel.placed_key, bars)),
            )
            alike[shape].append((run, bars))
    ordered = sorted(alike.items(), key=lambda item: item[0][:-1])
    return [
        Kind(f"VE{number}", shape, like[0][1], [run for run, _ in like])
        for number, (shape, like) in enumerate(ordered, start=1)
    ]
