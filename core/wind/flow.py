"""Takes horizontal load to the ground, storey by storey.

Each floor shares its shear anew. A leg's moment stays with it, and goes to the masonry that it stands on, so every
leg and every floor is in equilibrium however the storeys differ. Results are per unit load, in six columns a floor:
forces along x and y and a torque about the origin, then the same three times a height above the floor.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from fiada.core.model.geometry import Floats
from fiada.core.model.plan import Opening, Plan, Wall
from fiada.core.wind import sharing
from fiada.core.wind.floors import LEVEL_SLACK_M, Floor, Floors
from fiada.core.wind.sections import Leg, Section, find_legs

PER_FLOOR = 6
IN_LINE_COSINE = 0.99
LEAST_SEAT_M = 0.05
SEATED_SHARE = 0.5  # of its length, between its outermost seats, for a leg to count as going on down
ON_SLAB_M = 0.1
JAMB_SLACK_M = 0.03


class Seat(NamedTuple):
    """Where a leg stands on another. Offsets are along the upper leg's wall."""

    storey: int
    leg: int
    low_m: float
    high_m: float


class Spandrel(NamedTuple):
    wall: Wall
    opening: Opening
    depth_m: float
    shear: Floats


@dataclass(kw_only=True)
class StoreyFlow:
    """A row for each leg. A moment is positive where it compresses the leg's far end, as is a compressive force."""

    legs: list[Leg]
    shear: Floats
    moment: Floats  # at the foot
    axial: Floats
    heights_m: Floats
    seats: list[list[Seat]] = field(default_factory=list)  # none on the ground, or on a slab alone
    founded: list[bool] = field(default_factory=list)  # has masonry under it all the way down
    spandrels: list[Spandrel] = field(default_factory=list)
    shares: dict[int, Floats] = field(default_factory=dict)  # of each leg that braces, along x and y


class Flow:
    def __init__(self, plan: Plan, floors: Floors, *, coupled: bool, flanges_by_height: bool) -> None:
        self.plan, self.floors, self.coupled = plan, floors, coupled
        self.columns = PER_FLOOR * len(floors.all)
        self.storeys: list[StoreyFlow] = []
        self.unbraced: list[Floor] = []
        self.stranded: list[Leg] = []  # they brace, for want of others, with no masonry under them
        top_m = max((floor.level_m for floor in floors.all), default=0.0)
        for storey in plan.storeys:
            legs = find_legs(storey, height_above_m=top_m - storey.base_m if flanges_by_height else None)
            shear, moment, axial = np.zeros((3, len(legs), self.columns))
            flow = StoreyFlow(legs=legs, shear=shear, moment=moment, axial=axial, heights_m=np.zeros(len(legs)))
            for leg in legs:
                self._seat(leg, flow)
            self.storeys.append(flow)
        # What each floor has to share: its own loads at first.
        self._pools = np.eye(self.columns).reshape(len(floors.all), PER_FLOOR, self.columns)
        for floor in reversed(floors.all):
            self._share(floor)

    def _seat(self, leg: Leg, flow: StoreyFlow) -> None:
        under = self.floors.under.get(leg.wall.id)
        seats = [] if under is None else list(self._seats(leg, self.floors.all[under].storey))
        spread = max(s.high_m for s in seats) - min(s.low_m for s in seats) if seats else 0.0
        seated = spread >= SEATED_SHARE * leg.length_m
        flow.seats.append(seats if seated else [])
        grounded = under is None and (leg.wall.on_ground or not self.storeys)
        flow.founded.append(grounded or (seated and all(self.storeys[s.storey].founded[s.leg] for s in seats)))

    def _seats(self, leg: Leg, storey: int) -> Iterator[Seat]:
        wall = leg.wall
        (dx, dy), (x, y) = wall.direction, wall.point_at((leg.low_m + leg.high_m) / 2)
        for index, lower in enumerate(self.storeys[storey].legs):
            ux, uy = lower.wall.direction
            aside = abs((x - lower.wall.start[0]) * uy - (y - lower.wall.start[1]) * ux)
            in_line = abs(dx * ux + dy * uy) > IN_LINE_COSINE and aside < max(wall.finished_m, lower.wall.finished_m)
            top = lower.wall.base_m + max([lower.wall.height_m, *(height for _, height in lower.wall.top_profile)])
            if in_line and lower.wall.id in self.floors.over and top > wall.base_m - LEVEL_SLACK_M:
                a, b = sorted(wall.offset_of(lower.wall.point_at(at)) for at in (lower.low_m, lower.high_m))
                if min(b, leg.high_m) - max(a, leg.low_m) > LEAST_SEAT_M:
                    yield Seat(storey, index, max(a, leg.low_m), min(b, leg.high_m))

    def _bracing(self, floor: Floor, own: Sequence[int]) -> tuple[list[int], list[int]]:
        """The legs that share by stiffness, and those beyond the slab. Doubtful ones serve only for want of others."""
        flow = self.storeys[floor.storey]
        reach = {wall.id: wall.axis.distance(floor.diaphragm) < ON_SLAB_M for wall in floor.walls}
        long = [i for i in own if not flow.legs[i].column]
        sound = [i for i in long if flow.founded[i]]
        on_slab = [i for i in sound if reach[flow.legs[i].wall.id]]
        choices = [on_slab, sound, long, list(own)]
        ways = [sharing.held_ways(np.array([flow.legs[i].line for i in choice])) for choice in choices]
        if max(ways) < 3:
            self.unbraced.append(floor)
        chosen = choices[ways.index(max(ways))]
        return chosen, [i for i in sorted({*chosen, *sound}) if not reach[flow.legs[i].wall.id]]

    def _share(self, floor: Floor) -> None:
        flow, pool = self.storeys[floor.storey], self._pools[floor.index]
        own = [i for i, leg in enumerate(flow.legs) if self.floors.over.get(leg.wall.id) == floor.index]
        chosen, loose = self._bracing(floor, own)
        start = PER_FLOOR * floor.index
        # A leg beyond the slab keeps the shear of the wall above it, and takes the wind of the area round it.
        flow.shear[[i for i in own if i not in loose]] = 0
        if loose:
            takers = sorted({*chosen, *loose})
            nearest = sharing.tributary_shares([flow.legs[i] for i in takers], floor.outline, floor.diaphragm)
            for i in loose:
                flow.shear[i, start : start + 2] += nearest[takers.index(i)]
                flow.moment[i, start + 3 : start + 5] += nearest[takers.index(i)]
        lines = np.reshape([flow.legs[i].line for i in own], (-1, 3))
        force = pool[:3] - lines.T @ flow.shear[own]
        lifted = pool[3:].copy()
        lifted[:, start + 3 : start + 5] -= lines.T @ flow.moment[own, start + 3 : start + 5]
        chains = self._chains(floor, chosen)
        if chains:
            chain_lines = np.array([flow.legs[chain[0]].line for chain in chains])
            inertias = np.array([sharing.joined([flow.legs[i].section for i in c]).inertia_m4 for c in chains])
            shares = sharing.rigid_shares(chain_lines, inertias)
            for chain, share in zip(chains, shares, strict=True):
                lengths = np.array([flow.legs[i].length_m for i in chain])
                flow.shear[chain] += np.outer(lengths / lengths.sum(), share @ force)
                flow.moment[chain[0]] += share @ lifted
            force, lifted = (load - chain_lines.T @ shares @ load for load in (force, lifted))
        if lower := self.floors.beneath(floor):  # nothing is left, unless the floor is unbraced
            self._pools[lower.index] += np.vstack([force, lifted + (floor.level_m - lower.level_m) * force])

        x, y = floor.outline.envelope.centroid.coords[0]
        for i in own:
            flow.heights_m[i] = floor.level_m - self.floors.foot_m(flow.legs[i].wall)
            if i in chosen or i in loose:
                flow.shares[i] = flow.shear[i, start : start + 3] @ [[1, 0], [0, 1], [-y, x]]
        for chain in (chain for chain in chains if len(chain) > 1):
            self._couple(floor, chain)
        flow.moment[own] += flow.heights_m[own, None] * flow.shear[own]
        for i in own:
            self._hand_down(flow, i)

    def _chains(self, floor: Floor, chosen: Sequence[int]) -> list[list[int]]:
        """Runs of legs that their spandrels join into one wall."""
        legs = self.storeys[floor.storey].legs
        chains: list[list[int]] = []
        height = max(other.level_m for other in self.floors.of_part(floor.part)) - self.floors.ground_m
        for i in chosen:
            found = self.coupled and chains and self._spandrel(floor, legs[chains[-1][-1]], legs[i])
            if found:
                opening, depth = found
                alpha = sharing.coupling_per_m(
                    piers=(legs[chains[-1][-1]].section, legs[i].section),
                    opening_m=opening.width_m,
                    spandrel_m4=legs[i].wall.thickness_m * depth**3 / 12,
                    storey_m=floor.level_m - self.floors.base_m(floor),
                )
                if alpha * height > sharing.SOLID_FROM:
                    chains[-1].append(i)
                    continue
            chains.append([i])
        return chains

    def _spandrel(self, floor: Floor, before: Leg, after: Leg) -> tuple[Opening, float] | None:
        """The opening between two legs, and the depth of masonry from its head to the sill of the one above."""
        wall = after.wall
        between = [o for o in wall.openings if before.end_m - JAMB_SLACK_M < o.offset_m < after.start_m]
        if before.wall is not wall or len(between) != 1 or not wall.has_lintel(opening := between[0]):
            return None
        cut = any(before.end_m - JAMB_SLACK_M < at < after.start_m + JAMB_SLACK_M for at in wall.control_joints_m)
        if cut or after.start_m - before.end_m > opening.width_m + 2 * JAMB_SLACK_M:
            return None
        middle = np.array(wall.point_at(opening.offset_m + opening.width_m / 2))
        sills = [
            other.sill_m
            for storey in self.plan.storeys[floor.storey + 1 : floor.storey + 2]
            for upper in storey.bearing_walls
            for other in upper.openings
            if np.hypot(*(upper.point_at(other.offset_m + other.width_m / 2) - middle)) < wall.finished_m
        ]
        return opening, wall.headroom_m(opening) + min(sills, default=0.0)

    def _couple(self, floor: Floor, chain: list[int]) -> None:
        """The chain's section is plane at mid-height. From there to the foot each leg bends by itself."""
        flow = self.storeys[floor.storey]
        sections = [flow.legs[i].section for i in chain]
        levers = np.array([section.centroid_m for section in sections]) - sharing.joined(sections).centroid_m
        above, half = flow.axial[chain], flow.heights_m[chain, None] / 2 * flow.shear[chain]
        moment = (flow.moment[chain] + half).sum(axis=0) + levers @ above
        flow.axial[chain], moments = sharing.plane_shares(sections, above.sum(axis=0), moment)
        flow.moment[chain] = moments - half
        passed = np.cumsum(flow.axial[chain] - above, axis=0)
        for before, after, shear in zip(chain, chain[1:], passed, strict=False):
            if found := self._spandrel(floor, flow.legs[before], flow.legs[after]):
                flow.spandrels.append(Spandrel(flow.legs[after].wall, *found, shear))

    def _hand_down(self, flow: StoreyFlow, index: int) -> None:
        leg, seats = flow.legs[index], flow.seats[index]
        shear, moment, axial = flow.shear[index], flow.moment[index], flow.axial[index]
        if not seats and not flow.founded[index] and moment.any():
            self.stranded.append(leg)
        if (under := self.floors.under.get(leg.wall.id)) is None:
            return
        below = self.storeys[self.floors.all[under].storey]
        if not seats:
            self._onto_floor(leg, under, np.outer(leg.line, shear), np.outer(leg.line, moment), axial)
            return
        sections = [Section(b - a, (a + b) / 2, (b - a) ** 3 / 12) for _, _, a, b in seats]
        whole = sharing.joined(sections)
        forces, moments = sharing.plane_shares(
            sections, axial, moment + axial * (leg.section.centroid_m - whole.centroid_m)
        )
        for seat, section, force, own in zip(seats, sections, forces, moments, strict=True):
            lower, part = below.legs[seat.leg], section.area_m2 / whole.area_m2
            pool = self._pools[self.floors.over[lower.wall.id]]
            cosine = np.dot(leg.wall.direction, lower.wall.direction)
            place = np.array(leg.wall.point_at(section.centroid_m))
            along = float((place - lower.centre) @ lower.wall.direction)
            below.axial[seat.leg] += force
            below.moment[seat.leg] += cosine * own + along * force
            below.shear[seat.leg] += cosine * part * shear
            pool[:3] += np.outer(leg.line, part * shear)
            # What does not lie in the lower leg's plane is for the whole floor to share.
            aside = place - lower.centre - along * np.array(lower.wall.direction)
            pool[3:] += np.outer(leg.line - cosine * lower.line, own) + np.outer(_through(place, aside), force)

    def _onto_floor(self, leg: Leg, under: int, force: Floats, moment: Floats, axial: Floats) -> None:
        below = self.storeys[self.floors.all[under].storey]
        self._pools[under] += np.vstack([force, moment])
        own = [i for i, lower in enumerate(below.legs) if self.floors.over.get(lower.wall.id) == under]
        if own and axial.any():
            nearest = min(own, key=lambda i: float(np.hypot(*(below.legs[i].centre - leg.centre))))
            below.axial[nearest] += axial
            self._pools[under, 3:] += np.outer(_through(leg.centre, leg.centre - below.legs[nearest].centre), axial)


def _through(point: Floats, vector: Floats) -> Floats:
    return np.array([*vector, point[0] * vector[1] - point[1] * vector[0]])
