"""Groups a storey's panels into floors, and poses each with the members that hold it up."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
import shapely
from scipy.sparse import csgraph

from fiada.core.loads.landing import bearing_stretches
from fiada.core.loads.points import PointLoads
from fiada.core.loads.weights import finishes_kn_m2, live_kn_m2
from fiada.core.model.plan import Beam, Column, Panel, Storey, Wall
from fiada.core.modulation.slab_edges import has_edge_strip
from fiada.core.partitions.weight import materials_compared
from fiada.core.settings import Settings
from fiada.core.slabs.floor import Bay, BeamLine, Floor, LineLoad, WallLine
from fiada.core.slabs.mesh import SNAP_M
from fiada.core.slabs.pose import Pose
from fiada.core.standards.nbr6120 import POINT_LOAD_KN, psi

Member = TypeVar("Member")
Part = TypeVar("Part")

CONTINUOUS_STEP_M = 0.06  # top bars cannot cross a higher step
SHORTEST_SHARED_EDGE_M = 0.10
LEAST_THICKNESS_M = {"roof": 0.07, "ceiling": 0.07, "garage": 0.10}


@dataclass(frozen=True)
class Members:
    panels: tuple[Panel, ...]
    walls: tuple[Wall, ...]
    beams: tuple[Beam, ...]
    columns: tuple[Column, ...]
    edge_strips: frozenset[str] = frozenset()  # ids of the walls that have one


def posed(
    members: Members, loads: PointLoads, settings: Settings, layouts: Sequence[Sequence[LineLoad]] = ()
) -> tuple[Members, Floor, Pose]:
    """The floor in its standard pose, and the members in the order of that floor."""
    floor = _floor(members, settings)
    pose = Pose.of(floor, loads)
    panels, bays = _ordered(members.panels, [pose.bay(bay) for bay in floor.bays], lambda bay: bay.outline)
    walls, wall_lines = _ordered(members.walls, [pose.wall(line) for line in floor.walls], lambda line: line.axis)
    beams, beam_lines = _ordered(members.beams, [pose.line(line) for line in floor.beams], lambda line: line.axis)
    columns, outlines = _ordered(members.columns, [pose.shape(one) for one in floor.columns], lambda one: one)
    table = settings.partitions
    own = [tuple(map(pose.line, layout)) for layout in layouts]
    return (
        Members(panels, walls, beams, columns, members.edge_strips),
        Floor(
            bays=bays,
            walls=wall_lines,
            beams=beam_lines,
            columns=outlines,
            layouts=tuple(own),
            spread_partitions=table.mode == "spread",
            drywall=table.material == "drywall" and (not layouts or materials_compared(settings) == ["drywall"]),
        ),
        pose,
    )


def _ordered(
    members: Sequence[Member], parts: Sequence[Part], shape: Callable[[Part], shapely.Geometry]
) -> tuple[tuple[Member, ...], tuple[Part, ...]]:
    order = sorted(range(len(parts)), key=lambda index: shapely.get_coordinates(shape(parts[index])).round(3).tolist())
    return tuple(members[index] for index in order), tuple(parts[index] for index in order)


def _floor(members: Members, settings: Settings) -> Floor:
    bays = tuple(
        Bay(
            outline=panel.outline,
            finishes_kn_m2=finishes_kn_m2(panel, settings),
            live_kn_m2=live_kn_m2(panel),
            point_kn=POINT_LOAD_KN.get(panel.use, 0.0),
            psi=psi(panel.use),
            least_m=LEAST_THICKNESS_M.get(panel.use, 0.08),
            thickness_m=panel.thickness_m,
            drawn_m=round(panel.drawn_thickness_m or 0.0, 2),
            drop_m=round(max(other.level_m for other in members.panels) - panel.level_m, 4),
            span_angle_rad=panel.span_angle_rad,
            balcony=panel.use in ("balcony", "terrace"),
        )
        for panel in members.panels
    )
    return Floor(
        bays=bays,
        walls=tuple(
            WallLine(
                start=w.start,
                end=w.end,
                width_m=w.thickness_m,
                bearing=bearing_stretches(w),
                edge_strip=w.id in members.edge_strips,
            )
            for w in members.walls
        ),
        beams=tuple(BeamLine(start=b.start, end=b.end, width_m=b.width_m, depth_m=b.depth_m) for b in members.beams),
        columns=tuple(column.outline for column in members.columns),
    )


def continuous_groups(panels: tuple[Panel, ...]) -> list[list[int]]:
    """Groups of panels that are cast as one plate."""
    if not panels:
        return []
    outlines = np.array([panel.outline for panel in panels])
    a, b = shapely.STRtree(outlines).query(outlines, predicate="dwithin", distance=1e-3)
    shared = shapely.length(shapely.intersection(shapely.boundary(outlines[a]), shapely.buffer(outlines[b], 1e-3)))
    levels = np.array([panel.level_m for panel in panels])
    joined = np.zeros((len(panels), len(panels)), dtype=bool)
    joined[a, b] = (shared >= SHORTEST_SHARED_EDGE_M) & (np.abs(levels[a] - levels[b]) <= CONTINUOUS_STEP_M)
    count, labels = csgraph.connected_components(joined, directed=False)
    return [np.flatnonzero(labels == label).tolist() for label in range(count)]


def members_under(storey: Storey, panels: tuple[Panel, ...]) -> Members:
    near = shapely.union_all([panel.outline for panel in panels]).buffer(SNAP_M / 2)
    walls = tuple(
        wall for wall in storey.bearing_walls if wall.top == "slab" and (wall.axis & near).length > 2 * SNAP_M
    )
    # A beam that runs off the slab has a part that the plate model cannot see.
    beams = tuple(beam for beam in storey.beams if (beam.axis - near).length < beam.width_m)
    columns = tuple(column for column in storey.columns if column.outline.intersects(near))
    return Members(panels, walls, beams, columns, frozenset(w.id for w in walls if has_edge_strip(w, storey)))
