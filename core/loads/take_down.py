"""Hands every load to whatever is under it, storey by storey, down to the ground."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from fiada.core.loads.arching import JAMB_M, arch_room_m
from fiada.core.loads.landing import STACKING_SLACK_M, Landing, masonry_between, nearest_of
from fiada.core.loads.points import LINE_STEP_M, PointLoads
from fiada.core.loads.weights import beam_weight, burden_weight, column_weight, face_kn_m2
from fiada.core.model.design import BaseLoad
from fiada.core.model.evidence import Finding
from fiada.core.model.geometry import Floats
from fiada.core.model.plan import Burden, Opening, Plan, Storey, Wall
from fiada.core.settings import Settings
from fiada.core.shapes import long_axis

LEVEL_SLACK_M = 0.7  # between a wall's base and the top of what it stands on: a slab and its finishes
LONGEST_ON_SLAB_M = 1.2  # of bearing wall, without an error
LONGEST_OVERHANG_M = 0.3
STRAIGHT_FLIGHT_ASPECT = 2.0
ECCENTRIC_SHARE = 1 / 3  # of the thickness


class TakeDown:
    """Work from the top storey down: a storey's landing is complete once all above it have been handed down."""

    def __init__(self, plan: Plan, settings: Settings) -> None:
        self.settings = settings
        self.landings = [Landing(storey) for storey in plan.storeys]
        self.findings: list[Finding] = []
        self.other_loads_kn = 0.0
        self.other_supports_kn = 0.0

    def add_burdens(self, index: int) -> None:
        landing = self.landings[index]
        for beam in landing.storey.beams:
            self.place(index, landing.onto_slab(self.counted(beam_weight(beam))))
        for burden in landing.storey.burdens:
            loads = self.counted(burden_weight(burden, self.settings))
            if burden.kind == "stair":
                loads = self._onto_stair_ends(index, burden, loads)
            elif burden.kind == "roof":
                loads = self._onto_roof_walls(landing, loads)
            self.place(index, landing.onto_slab(loads, within_m=0))

    def counted(self, loads: PointLoads) -> PointLoads:
        self.other_loads_kn += loads.total_kn
        return loads

    def place(self, index: int, loads: PointLoads) -> None:
        """Loads with nothing straight under them go to the nearest bearing wall, of a lower storey if need be."""
        for landing in self.landings[index::-1] if index >= 0 else ():
            walls = landing.storey.bearing_walls
            loads = landing.onto_walls(loads, [wall for wall in walls if wall.top != "free"] or walls)
        if len(loads):
            self.other_supports_kn += loads.total_kn
            level, values = self.landings[max(index, 0)].storey.base_m, {"kn": loads.total_kn}
            self.findings.append(Finding("load-without-wall", "error", values, at=tuple(loads.xy[0]), level_m=level))

    def _onto_stair_ends(self, index: int, stair: Burden, loads: PointLoads) -> PointLoads:
        """Which way a stair spans is unknown. Half goes to its head, and half to its foot or the walls round it."""
        head, foot = _onto_free_edge(self.landings[index], stair, loads.scaled(0.5)), loads.scaled(0.5)
        if index:
            below = self.landings[index - 1]
            axis, width = long_axis(stair.outline)
            if below.over_slab(foot, 0).mean() > 0.5:
                foot = below.onto_slab(foot)
                self.findings.append(
                    Finding("stair-on-slab", "warning", {"kn": loads.total_kn / 2}, stair.sources, stair.id)
                )
            elif axis.length_m > STRAIGHT_FLIGHT_ASPECT * width:  # it has no half landing to rest on the walls
                foot = _onto_free_edge(below, stair, foot)
        return PointLoads.join([head, foot])

    def _onto_roof_walls(self, landing: Landing, loads: PointLoads) -> PointLoads:
        """A roof over a slab is propped on it; elsewhere it rests on the walls that reach it."""
        over_slab = landing.over_slab(loads, 0)
        walls = [wall for wall in landing.storey.bearing_walls if wall.top != "free"]
        return PointLoads.join([loads[over_slab], landing.onto_walls(loads[~over_slab], walls)])

    def lose_lintels(self, index: int, storey: Storey) -> None:
        for wall, loads in self.landings[index].lose_lintels(storey):
            self._report("opening-not-spanned", wall, loads.xy)

    def hand_down_columns(self, index: int) -> None:
        landing = self.landings[index]
        for column in landing.storey.columns:
            loads = PointLoads.join([*landing.on_supports[column.id], self.counted(column_weight(column))])
            spot, values = column.outline.centroid, {"g": float(loads.g.sum()), "q": float(loads.q.sum())}
            self.findings.append(
                Finding("column-not-designed", "warning", values, column.sources, column.id, (spot.x, spot.y))
            )
            if index:
                below = self.landings[index - 1]
                loads = replace(
                    loads, xy=np.tile((spot.x, spot.y), (len(loads), 1)), masonry=np.zeros(len(loads), bool)
                )
                loads = below.onto_columns(loads)
                for wall in below.storey.bearing_walls:
                    before, loads = loads, below.onto_walls(loads, [wall], standing_m=0)
                    if len(loads) < len(before):
                        below.columns_on_walls.append((wall, column.outline, before.total_kn))
                loads = below.onto_slab(loads)
                if len(loads):
                    self.findings.append(
                        Finding("column-to-ground", "warning", {}, column.sources, column.id, (spot.x, spot.y))
                    )
            self.other_supports_kn += loads.total_kn

    def hand_down_wall(self, index: int, wall: Wall, base_loads: Sequence[BaseLoad]) -> float:
        """Returns what goes straight to a foundation."""
        lengths = [load.end_m - load.start_m for load in base_loads]
        loads = PointLoads.join(
            PointLoads.along(wall, (load.start_m, load.end_m), g_kn=load.g_kn_m * length, q_kn=load.q_kn_m * length)
            for load, length in zip(base_loads, lengths, strict=True)
        )
        loads = replace(
            loads, masonry=np.ones(len(loads), dtype=bool), partition=np.full(len(loads), wall.role == "partition")
        )
        for landing in self.landings[:index][::-1]:
            loads = self._onto_storey(landing, wall, loads)
        if wall.on_ground or index == 0:
            return loads.total_kn
        if len(loads) * LINE_STEP_M > LONGEST_OVERHANG_M:
            self._report("wall-over-nothing", wall, loads.xy)
        self.place(index - 1, loads)
        return 0.0

    def _onto_storey(self, landing: Landing, wall: Wall, loads: PointLoads) -> PointLoads:
        storey = landing.storey
        reaching = [w for w in storey.walls if w.base_m + w.height_m > wall.base_m - LEVEL_SLACK_M]
        lower = [w for w in reaching if w.role == "bearing"]
        in_line = [w for w in lower if _stacked(wall, w)]
        if wall.role == "bearing":
            for other in in_line:
                for opening in other.openings:
                    loads = self._arched(loads, wall, other, opening)
                self._check_stacking(wall, other)
        loads = landing.onto_walls(loads, in_line, standing_m=wall.finished_m, eccentric=True)
        loads = landing.onto_walls(loads, lower, standing_m=wall.finished_m)
        if any(abs(panel.level_m - wall.base_m) < LEVEL_SLACK_M for panel in storey.panels):
            if wall.role == "bearing":
                spanned = nearest_of([line.axis for line in (*in_line, *storey.beams)], loads.xy)[1] <= wall.finished_m
                bare = loads.xy[landing.over_slab(loads, 0) & ~spanned]
                if len(bare) * LINE_STEP_M > LONGEST_ON_SLAB_M:
                    self._report("bearing-wall-on-slab", wall, bare)
            loads = landing.onto_slab(loads)
        if wall.role == "partition":  # as round a chimney or a shaft, where no slab passes
            loads = landing.onto_walls(loads, reaching, standing_m=wall.finished_m)
        return loads

    def _arched(self, loads: PointLoads, wall: Wall, lower: Wall, opening: Opening) -> PointLoads:
        """Solid wall with room to arch loads an opening with a triangle of masonry, and its jambs with the rest."""
        span = opening.width_m
        a, b = sorted(wall.offset_of(lower.point_at(jamb)) for jamb in (opening.offset_m, opening.end_m))
        abutment, rise = arch_room_m(span)
        solid = any(s <= a - abutment and b + abutment <= e for s, e in masonry_between(wall, wall.openings))
        jambs = [(opening.offset_m - JAMB_M, opening.offset_m), (opening.end_m, opening.end_m + JAMB_M)]
        piers = masonry_between(lower, lower.openings)
        if not solid or rise > wall.height_m or not all(any(s <= j and k <= e for s, e in piers) for j, k in jambs):
            return loads
        offsets = loads.offsets_on(wall)
        over = (offsets > a) & (offsets < b)
        total = loads[over].total_kn
        # As an even load, 4/3 of the triangle's weight gives the same moment.
        kept = 4 / 3 * face_kn_m2(wall, self.settings) * span * rise / 2
        if total <= kept:
            return loads
        shed = loads[over].scaled((1 - kept / total) / 2)
        # The reactions stay in the upper wall's plane.
        feet = [sorted(wall.offset_of(lower.point_at(at)) for at in jamb) for jamb in jambs]
        at_jambs = [PointLoads.along(wall, (j, k), g_kn=shed.g.sum(), q_kn=shed.q.sum()) for j, k in feet]
        return PointLoads.join([loads.scaled(np.where(over, kept / total, 1.0)), *at_jambs])

    def _check_stacking(self, wall: Wall, lower: Wall) -> None:
        offset = wall.axis.distance(lower.axis)
        if offset > ECCENTRIC_SHARE * min(wall.thickness_m, lower.thickness_m):
            values = {"lower": lower.id, "cm": 100 * offset}
            self.findings.append(
                Finding("wall-eccentric", "warning", values, wall.sources, wall.id, wall.point_at(wall.length_m / 2))
            )

    def _report(self, code: str, wall: Wall, xy: Floats) -> None:
        x, y = xy[len(xy) // 2].tolist()
        self.findings.append(Finding(code, "error", {"length": len(xy) * LINE_STEP_M}, wall.sources, wall.id, (x, y)))


def _onto_free_edge(landing: Landing, stair: Burden, loads: PointLoads) -> PointLoads:
    """Onto the slab edge beside a stair. Returns the loads if there is no free edge."""
    storey = landing.storey
    slab = shapely.union_all([panel.outline for panel in storey.panels])
    walls = shapely.union_all([wall.axis.buffer(0.05) for wall in storey.bearing_walls])
    free = (slab.boundary - walls) & stair.outline.buffer(0.3) if storey.panels else shapely.LineString()
    if free.length < 0.5:
        return loads
    count = math.ceil(free.length / LINE_STEP_M)
    spots = shapely.line_interpolate_point(free, (np.arange(count) + 0.5) / count, normalized=True)
    g, q = (np.full(count, part.sum() / count) for part in (loads.g, loads.q))
    landing.on_slab.append(PointLoads.at(shapely.get_coordinates(spots), g, q))
    return PointLoads.join([])


def _stacked(wall: Wall, lower: Wall) -> bool:
    """Whether two walls share a real length of one line."""
    if abs(np.dot(wall.direction, lower.direction)) < 0.99:
        return False
    reach = max(wall.finished_m, lower.finished_m) / 2 + STACKING_SLACK_M
    return bool((wall.axis & lower.axis.buffer(reach, cap_style="flat")).length > 2 * LINE_STEP_M)
