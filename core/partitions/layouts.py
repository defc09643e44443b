"""The ways in which partitions might stand on a storey's slab: as drawn, and as the project file lists them."""

from dataclasses import dataclass

import shapely

from fiada.core.errors import InputError
from fiada.core.loads.take_down import LEVEL_SLACK_M
from fiada.core.model.geometry import Segment
from fiada.core.model.plan import Plan, Storey
from fiada.core.partitions.weight import materials_compared, partition_kn_m2
from fiada.core.settings import Settings
from fiada.core.settings.slabs import Layout
from fiada.core.slabs.floor import LineLoad

SHORTEST_WALL_M = 0.05
OFF_SLAB_M = 0.15  # a wall may run this far past the slab's edge, as onto the wall there


@dataclass(frozen=True, kw_only=True)
class Screen(Segment):
    """A partition of no particular material."""

    finished_m: float
    face_m2: float


@dataclass(frozen=True)
class Arrangement:
    name: str | None  # None as drawn
    screens: tuple[Screen, ...]

    def weighed(self, material: str, settings: Settings) -> tuple[LineLoad, ...]:
        return tuple(
            LineLoad(start=one.start, end=one.end, kn=one.face_m2 * partition_kn_m2(one.finished_m, settings, material))
            for one in self.screens
        )


def arrangements(plan: Plan, storey: Storey, settings: Settings) -> list[Arrangement]:
    """The drawn one comes first, if any partition is drawn on this slab."""
    ids = [one.id for one in plan.storeys]
    for layout in settings.partitions.layouts:
        if layout.storey.strip().upper() not in ids:
            raise InputError("override-layout-storey", name=layout.name, storey=layout.storey, known=ids)
    slab = shapely.union_all([panel.outline for panel in storey.panels]).buffer(OFF_SLAB_M)
    on_walls = shapely.union_all([wall.axis.buffer(wall.finished_m / 2) for wall in storey.bearing_walls])
    drawn = tuple(
        Screen(
            start=wall.start,
            end=wall.end,
            finished_m=wall.finished_m,
            face_m2=wall.length_m * max([wall.height_m, *(height for _, height in wall.top_profile)])
            - sum(hole.width_m * (hole.head_m - hole.sill_m) for hole in wall.openings),
        )
        for above in plan.storeys[ids.index(storey.id) + 1 :]
        for wall in above.walls
        if wall.role == "partition"
        and any(abs(panel.level_m - wall.base_m) < LEVEL_SLACK_M for panel in storey.panels)
        and ((wall.axis & slab) - on_walls).length > 2 * OFF_SLAB_M
    )
    listed = [
        Arrangement(layout.name, tuple(_screen(layout, k, plan, slab, settings) for k in range(len(layout.walls))))
        for layout in settings.partitions.layouts
        if layout.storey.strip().upper() == storey.id
    ]
    return [Arrangement(None, drawn)] * bool(drawn) + listed


def _screen(layout: Layout, index: int, plan: Plan, slab: shapely.Geometry, settings: Settings) -> Screen:
    start, end = map(plan.frame.to_plan, layout.walls[index])
    line, table = Segment(start=start, end=end), settings.partitions
    if line.length_m < SHORTEST_WALL_M or not slab.covers(line.axis):
        raise InputError("override-layout-off-slab", name=layout.name, number=index + 1, storey=layout.storey)
    finished_m, height_m = (layout.thickness_cm or table.thickness_cm) / 100, layout.height_m or table.height_m
    return Screen(start=start, end=end, finished_m=finished_m, face_m2=line.length_m * height_m)


def adopted_layouts(plan: Plan, settings: Settings) -> dict[str, list[tuple[LineLoad, ...]]]:
    """By storey, what its slabs must carry in turn in place of the partitions drawn; nothing outside `envelope` mode.

    Forces grow in step with a wall's weight, so each layout is taken in its heaviest material, beside a bare floor.
    """
    if settings.partitions.mode != "envelope":
        return {}
    materials, adopted = materials_compared(settings), {}
    if not settings.partitions.layouts and len(materials) == 1:
        raise InputError("override-no-layouts")
    for storey in plan.storeys:
        if found := arrangements(plan, storey, settings):
            adopted[storey.id] = [()] * (found[0].name is None) + [
                tuple(
                    max(lines, key=lambda line: line.kn)
                    for lines in zip(*(one.weighed(material, settings) for material in materials), strict=True)
                )
                for one in found
            ]
    return adopted
