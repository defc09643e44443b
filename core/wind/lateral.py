"""Horizontal load on a whole building, for an engine that designs its storeys from the roof down."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache, lru_cache, partial
from typing import NamedTuple

import numpy as np

from fiada.core.model.bars import Bar
from fiada.core.model.evidence import Check, Finding, Severity, governing
from fiada.core.model.geometry import Floats
from fiada.core.model.masonry import LaidWall
from fiada.core.model.plan import Plan, Storey, Wall
from fiada.core.model.walls import Strength
from fiada.core.model.wind import BracedPart, Bracing, WallShare
from fiada.core.settings import Settings
from fiada.core.standards import nbr6123
from fiada.core.standards.nbr6120 import GUARD_RAIL_HEIGHT_M, GUARD_RAIL_PUSH_KN_M, psi
from fiada.core.wind import dowels, remarks, rules, ties
from fiada.core.wind.faces import is_outer
from fiada.core.wind.floors import LEVEL_SLACK_M, Floors, indoors
from fiada.core.wind.flow import PER_FLOOR, Flow
from fiada.core.wind.loads import ASSUMED_SPEED_M_S, exposures, plumb_angle_rad, site_pressure_kpa
from fiada.core.wind.stability import Swaying, flexibility
from fiada.core.wind.stage import Stage, laid_bars, open_cells
from fiada.core.wind.stresses import Gravity
from fiada.core.wind.tanks import emptied
from fiada.core.wind.ties import Pull, Tie

PSI0_OVER_PSI1 = 0.1  # the difference, in every row of NBR 6118 Table 11.2
UNVISITED = ("roof", "ceiling")


class Settled(NamedTuple):
    checks: list[Check]
    findings: list[Finding]


class Lateral:
    """For each storey from the top: `stage`, as often as its loads change, then `settle`. At the end, `finish`."""

    def __init__(self, plan: Plan, settings: Settings, magnified: Sequence[Sequence[float]] = ()) -> None:
        """`magnified` is what `second_order` gave for an earlier design of the same plan."""
        self.plan, self.settings = plan, settings
        self.method = rules.LimitState() if settings.masonry.standard == "limit_state" else rules.AllowableStress()
        self.floors = Floors(plan)
        self.flow = Flow(
            plan, self.floors, coupled=settings.wind.coupled, flanges_by_height=not self.method.limit_state
        )
        self.exposures = exposures(plan, self.floors, settings.wind)
        none = np.zeros((self.flow.columns, 2))
        self.wind = np.hstack([sum((part[axis].cases for part in self.exposures), none) for axis in (0, 1)])
        self._magnified = magnified or [(1.0, 1.0)] * len(self.exposures)
        by_floor = np.reshape([self._magnified[floor.part] for floor in self.floors.all], (-1, 2))
        self._factors = np.repeat(np.repeat(by_floor, PER_FLOOR, axis=0), 2, axis=1)
        heights = [max(f.level_m for f in self.floors.of_part(part)) for part in range(len(self.exposures))]
        self._heights_m = [height - self.floors.ground_m for height in heights]
        self._wall_loads: dict[str, Floats] = {}
        self._flexibility = np.zeros((self.flow.columns,) * 2)
        self._pulls: dict[int, list[Pull]] = defaultdict(list)
        self._ties: dict[int, dict[Tie, Bar | None]] = defaultdict(dict)  # each with its starter
        self.dowels: dict[Bar, Bar] = {}  # what to draw in place of the starters of bars that take tension
        self._shares: list[WallShare] = []
        self._cells = lru_cache(maxsize=1)(partial(open_cells, settings=settings))
        self._indoors = cache(partial(indoors, plan))

    def stage(self, index: int, storey: Storey, gravity: Sequence[Gravity]) -> Stage:
        """`storey` is as built, and `gravity` has the load on each of its bearing piers."""
        uses = {panel.use for above in self.plan.storeys[index:] for panel in above.panels}
        plumb = self._plumb(self._weights(self._wall_loads | _by_wall(storey, gravity)))
        psi_live = max(psi(use).frequent for use in uses or ["dwelling"]) + PSI0_OVER_PSI1  # type: ignore[arg-type]
        tanks = [burden for above in self.plan.storeys[index:] for burden in above.burdens if burden.kind == "tank"]
        return Stage(
            index=index,
            storey=storey,
            gravity=gravity,
            holding=emptied(gravity, storey, tanks),
            flow=self.flow.storeys[index],
            wind=self._factors * self.wind,
            plumb=self._factors * np.repeat(plumb, 2, axis=1),
            from_above=self._pulls[index],
            bars_above=sorted(self._ties[index], key=lambda tie: (tie.wall.id, tie.offset_m, tie.bar_mm)),
            face_kpa=partial(self._face_kpa, index),
            psi_live=psi_live,
            method=self.method,
            cells=partial(self._cells, storey),
        )

    def _weights(self, wall_loads: Mapping[str, Floats]) -> Floats:
        """What each floor adds to the load from above, with its first moments in x and y."""
        weights = np.zeros((len(self.floors.all), 3))
        for id, load in wall_loads.items():
            if id in self.floors.over:
                weights[self.floors.over[id]] += load
                if id in self.floors.under:
                    weights[self.floors.under[id]] -= load
        # Less than nothing is a floor not yet reached, or one where columns take the load away.
        return np.asarray(weights * (weights[:, :1] > 0))

    def _plumb(self, weights: Floats) -> Floats:
        loads = np.zeros((len(weights), PER_FLOOR, 2))
        for floor, (weight, first_x, first_y) in zip(self.floors.all, weights, strict=True):
            angle = plumb_angle_rad(self._heights_m[floor.part])
            loads[floor.index, :3] = angle * np.array([[weight, 0], [0, weight], [-first_y, first_x]])
        return loads.reshape(-1, 2)

    def _face_kpa(self, index: int, number: int) -> float:
        leg, wind = self.flow.storeys[index].legs[number], self.settings.wind
        if not is_outer(leg, self._indoors(index)):
            return 0.0
        wall = leg.wall
        top = wall.base_m + max([wall.height_m, *(height for _, height in wall.top_profile)])
        coefficient = nbr6123.FREE_WALL_COEFFICIENT
        if wall.id in self.floors.over:
            shape = self.exposures[self.floors.all[self.floors.over[wall.id]].part][0]
            usual = nbr6123.face_coefficient(height_m=shape.height_m, least_width_m=min(shape.width_m, shape.depth_m))
            coefficient = wind.face_coefficient or usual
            top = max(top, self.floors.ground_m + shape.height_m)  # suction on a side is that of the building's top
        blown = coefficient * (wind.neighbour_factor or 1.0) * site_pressure_kpa(wind, top - self.floors.ground_m, "A")
        pushed, psi_push = self._push_kpa(wall) if wall.top == "free" else (0.0, 0.0)
        return max(blown + psi_push * pushed, self.method.psi_wind * blown + pushed)

    def _push_kpa(self, parapet: Wall) -> tuple[float, float]:
        """The even pressure that bends its foot as much as people leaning on it do, and its psi0."""
        uses = [
            panel.use
            for storey in self.plan.storeys
            for panel in storey.panels
            if panel.use not in UNVISITED
            and abs(panel.level_m - parapet.base_m) < LEVEL_SLACK_M
            and panel.outline.distance(parapet.axis.centroid) < parapet.finished_m
        ]
        if not uses:
            return 0.0, 0.0
        height = parapet.height_at(parapet.length_m / 2)
        moment = GUARD_RAIL_PUSH_KN_M * min(height, GUARD_RAIL_HEIGHT_M)
        return 2 * moment / height**2, max(psi(use).frequent for use in uses) + PSI0_OVER_PSI1

    def settle(self, stage: Stage, strength: Strength, laid: Mapping[str, LaidWall], modulus_kpa: float) -> Settled:
        """The storey's checks with the bars as laid, other than `edge_check`."""
        flow, bars = stage.flow, laid_bars(laid)
        self._wall_loads |= _by_wall(stage.storey, stage.gravity)
        self._flexibility += flexibility(flow, modulus_kpa)
        checks, pulls = stage.tensions(strength)
        for pull in pulls:
            check = ties.steel_check(pull, flow.legs, bars, self.method, strength)
            checks.append(replace(check, element=flow.legs[pull.leg].wall.id))
        checks += [*stage.shear_checks(strength), *stage.face_checks(strength, bars), *stage.spandrel_checks(strength)]
        self._shares[:0] = self._wall_shares(stage, pulls, strength)
        findings = [
            *self._carry_down(stage, pulls),
            *self._dowels(stage, pulls, laid, strength),
            *remarks.sliding_roofs(stage, self.floors, laid),
        ]
        return Settled(_governing(checks), findings)

    def _carry_down(self, stage: Stage, pulls: Sequence[Pull]) -> Iterator[Finding]:
        strongest: dict[tuple[int, int, float], Pull] = {}
        for pull in sorted(pulls, key=lambda pull: pull.force_kn):
            strongest[pull.leg, pull.inward, round(pull.edge_m, 1)] = pull
        for pull in strongest.values():
            leg, seats = stage.flow.legs[pull.leg], stage.flow.seats[pull.leg]
            wall, at = leg.wall, leg.wall.point_at(pull.edge_m)
            if seats:
                lower, jog = ties.carried_down(pull, leg, seats, self.flow.storeys[seats[0].storey].legs)
                self._pulls[seats[0].storey].append(lower)
                if jog > ties.LONGEST_JOG_M:
                    values = {"kn": pull.force_kn, "jog": jog}
                    yield Finding("tension-bar-jogs", "error", values, wall.sources, wall.id, at)
            elif not stage.flow.founded[pull.leg]:
                yield Finding("tension-bar-stops", "error", {"kn": pull.force_kn}, wall.sources, wall.id, at)

    def _dowels(
        self, stage: Stage, pulls: Sequence[Pull], laid: Mapping[str, LaidWall], strength: Strength
    ) -> Iterator[Finding]:
        """Notes which bars the storey below must meet, and reports those from above that this one misses."""
        own, bars = (pull for pull in pulls if pull.lever_m is not None), laid_bars(laid)
        working = [tie for pull in own for tie in ties.working_bars(pull, stage.flow.legs, bars, self.method, strength)]
        missed: dict[tuple[str, str], Tie] = {}
        for above in stage.bars_above:
            found = ties.cell_under(above, stage.storey.bearing_walls, bars)
            working += [found[0]] if found else []
            starter = self._ties[stage.index][above]
            if starter and (under := dowels.bar_under(starter, above.bar_mm, laid)):
                self.dowels[starter] = dowels.dowel(starter, under)
                if len(under.first) == 2:  # it does not bend into the slab
                    missed.setdefault(("tension-bar-slides", above.wall.id), above)
            else:
                missed.setdefault(("tension-bar-offset", above.wall.id), above)
        for tie in (tie for tie in working if tie.wall.id in self.floors.under):
            self._ties[self.floors.all[self.floors.under[tie.wall.id]].storey][tie] = dowels.starter_of(tie, laid)
        for (code, _), (wall, at, size) in missed.items():
            severity: Severity = "error" if code == "tension-bar-offset" else "warning"
            yield Finding(code, severity, {"mm": size}, wall.sources, wall.id, wall.point_at(at))

    def _wall_shares(self, stage: Stage, pulls: Sequence[Pull], strength: Strength) -> Iterator[WallShare]:
        stresses, fs = stage.stresses, self.method.edition.steel_kpa(strength, ties.BARS_MM[0])
        for index, leg in enumerate(stage.flow.legs):
            shear, moment, axial = (float(a[index].max()) for a in (stresses.shear, stresses.moment, stresses.axial))
            pulled = max((pull.force_kn for pull in pulls if pull.leg == index), default=0.0)
            if shear or moment or axial or pulled:
                share_x, share_y = stage.flow.shares.get(index, np.zeros(2)).tolist()
                yield WallShare(
                    storey=stage.storey.id,
                    wall=leg.wall.id,
                    part=self.floors.all[self.floors.over[leg.wall.id]].part + 1,
                    start_m=leg.start_m,
                    end_m=leg.end_m,
                    area_m2=leg.section.area_m2,
                    inertia_m4=leg.section.inertia_m4,
                    share_x=share_x,
                    share_y=share_y,
                    shear_kn=shear,
                    moment_knm=moment,
                    axial_kn=axial,
                    steel_cm2=1e4 * pulled / fs,
                    on_foundation=stage.flow.founded[index] and leg.wall.id not in self.floors.under,
                )

    def finish(self) -> tuple[Bracing, list[Check], list[Finding]]:
        """The checks are of drift and stability, and their elements are storeys."""
        wind, weights = self.settings.wind, self._weights(self._wall_loads)
        plumb, parts = self._plumb(weights), []
        checks: list[Check] = []
        for part, both in enumerate(self.exposures):
            sways = []
            for exposure in both:
                own = self.floors.of_part(part)
                swaying = Swaying(
                    floors=self.floors,
                    own=own,
                    storey_ids=[storey.id for storey in self.plan.storeys],
                    exposure=exposure,
                    plumb=plumb[:, exposure.axis],
                    weights=weights,
                    flexibility=self._flexibility,
                    method=self.method,
                    magnified=self._magnified[part][exposure.axis],
                )
                sways.append(swaying.sway())
                checks += swaying.checks(sways[-1])
            angle = plumb_angle_rad(self._heights_m[part])
            parts.append(BracedPart(number=part + 1, height_m=both[0].height_m, plumb_rad=angle, sways=tuple(sways)))
        bracing = Bracing(
            speed_m_s=wind.speed_m_s or ASSUMED_SPEED_M_S,
            speed_assumed=wind.speed_m_s is None,
            terrain=wind.terrain,
            s1=wind.s1,
            s3=nbr6123.S3[wind.importance],
            coupled=wind.coupled,
            parts=tuple(parts),
            walls=tuple(self._shares),
        )
        return bracing, _governing(checks), list(remarks.of_building(self.plan, bracing, self.flow, self.exposures))


def _by_wall(storey: Storey, gravity: Sequence[Gravity]) -> dict[str, Floats]:
    walls = {wall.id: wall for wall in storey.walls}
    loads: dict[str, Floats] = defaultdict(partial(np.zeros, 3))
    for pier in gravity:
        middle = walls[pier.wall].point_at((pier.start_m + pier.end_m) / 2)
        loads[pier.wall] += (pier.g_kn + pier.q_kn) * np.array([1.0, *middle])
    return dict(loads)


def _governing(checks: Iterable[Check]) -> list[Check]:
    own = defaultdict(list)
    for check in checks:
        own[check.element].append(check)
    return [check for element, checks in own.items() for check in governing(checks, element)]
