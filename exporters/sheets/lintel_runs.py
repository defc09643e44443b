"""Lintels as they are built: one may run over several openings, each of which has its own `LintelDesign`."""

from collections import defaultdict
from typing import NamedTuple

from fiada.core.model.design import LintelDesign, StoreyDesign
from fiada.core.model.geometry import Segment
from fiada.core.model.plan import COURSE_M, JOINT_M, Opening, Wall


class LintelRun(NamedTuple):
    wall: Wall
    openings: tuple[Opening, ...]
    lintels: tuple[LintelDesign, ...]

    @property
    def axis(self) -> Segment:
        seat = self.lintels[0].seat
        return Segment(start=self.wall.point_at(seat.start_m), end=self.wall.point_at(seat.end_m))

    @property
    def depth_m(self) -> float:
        return self.lintels[0].depth_m or self.lintels[0].seat.courses * COURSE_M - JOINT_M

    @property
    def concrete(self) -> bool:
        return self.lintels[0].concrete

    @property
    def with_slab(self) -> bool:
        """Under a sliding slab or a roof, a concrete lintel stops at the top of the wall."""
        return self.concrete and self.depth_m > self.wall.headroom_m(self.openings[0]) + JOINT_M


def lintel_runs(storey: StoreyDesign) -> list[LintelRun]:
    holes = {hole.id: (wall, hole) for wall in storey.storey.walls for hole in wall.openings}
    runs: dict[tuple[str, tuple[float, ...]], list[LintelDesign]] = defaultdict(list)
    for lintel in sorted(storey.lintels, key=lambda lintel: holes[lintel.seat.opening][1].offset_m):
        wall, hole = holes[lintel.seat.opening]
        extent = lintel.seat.start_m, lintel.seat.end_m, hole.head_m, lintel.depth_m
        runs[wall.id, tuple(round(size, 3) for size in extent)].append(lintel)
    order = {wall.id: index for index, wall in enumerate(storey.storey.walls)}
    found = [
        LintelRun(holes[like[0].seat.opening][0], tuple(holes[one.seat.opening][1] for one in like), tuple(like))
        for like in runs.values()
    ]
    return sorted(found, key=lambda run: order[run.wall.id])
