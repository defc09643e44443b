"""Hands every load on a panel to the rib, strip or support that carries it. Axes are those of the layout."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from fiada.core.lattice.bay import Support
from fiada.core.lattice.catalogue import Profile
from fiada.core.lattice.layout import SLACK_M, Layout, NoSpanError
from fiada.core.lattice.statics import SimpleSpan
from fiada.core.loads.landing import nearest_of
from fiada.core.model.geometry import Flags, Floats, Ints, Segment
from fiada.core.shapes import GRID_M
from fiada.core.standards.nbr6120 import Psi

CELL_M = 0.20
LEAST_CELLS = 16
LONGEST_CORBEL_M = 0.35  # of topping with a carrier on one side only, from that carrier's axis


class Reaction(NamedTuple):
    """Forces on a support, by their offsets along it."""

    offsets: Floats
    forces: Floats


class Strip(NamedTuple):
    line: Segment  # from carrier to carrier
    span: SimpleSpan


def cells(outline: shapely.Geometry, layout: Layout) -> tuple[Floats, Floats]:
    """Centroids and areas. They are cut at every carrier, so that the lever rule shares an even load exactly."""
    u0, v0, u1, v1 = outline.bounds
    us = np.linspace(u0, u1, max(math.ceil((u1 - u0) / CELL_M), LEAST_CELLS) + 1)
    sides = [one.start[1] for one in layout.supports if one.along_joists]
    vs = np.unique(np.clip([v0, v1, *sides, *(rib.start[1] for rib in layout.ribs)], v0, v1))
    boxes = shapely.box(us[:-1, None], vs[:-1], us[1:, None], vs[1:]).ravel()
    cut = ~shapely.covers(outline, boxes)
    boxes[cut] = shapely.intersection(boxes[cut], outline, grid_size=GRID_M)
    boxes = boxes[shapely.area(boxes) > 0]
    areas = shapely.area(boxes)
    return shapely.get_coordinates(shapely.centroid(boxes)), areas * outline.area / areas.sum()


def over(supports: Sequence[Support], xy: Floats) -> Ints:
    """The first support that each point stands on, or -1."""
    found = np.full(len(xy), -1, dtype=np.intp)
    for index, one in reversed(list(enumerate(supports))):
        along, left = ((xy - one.start) @ np.array([one.direction, (-one.direction[1], one.direction[0])]).T).T
        found[(np.abs(left) <= one.width_m / 2 + 1e-3) & (along >= -1e-3) & (along <= one.length_m + 1e-3)] = index
    return found


class Sharing:
    """Carriers are numbered with the supports first, as in the layout, and then the ribs."""

    def __init__(self, layout: Layout, profile: Profile, psi: Psi) -> None:
        self.layout, self._profile, self._psi = layout, profile, psi
        self._lines: list[Segment] = [*layout.supports, *layout.ribs]
        self._ends = np.array([sorted((line.start, line.end)) for line in self._lines])
        self._reach_m = profile.spacing_m + 3 * profile.base_m
        self._loads: dict[int, list[Reaction]] = defaultdict(list)

    def carrier_of(self, rib: int) -> int:
        return len(self.layout.supports) + rib

    def put(self, carrier: int, xy: Floats, forces: Floats) -> None:
        line = self._lines[carrier]
        offsets = ((xy - line.start) @ line.direction).clip(0, line.length_m)
        self._loads[carrier].append(Reaction(offsets, forces))

    def on(self, carrier: int) -> Reaction:
        parts = [Reaction(np.empty(0), np.empty((0, 4))), *self._loads[carrier]]
        return Reaction(np.concatenate([one.offsets for one in parts]), np.vstack([one.forces for one in parts]))

    def share(self, xy: Floats, forces: Floats, *, even: bool = False) -> None:
        """The topping spans from carrier to carrier. An even load's cells are too coarse to lie on a wall."""
        direct = over(self.layout.supports, xy)
        if even:
            direct[direct < self.layout.first_strip] = -1
        sides, distances = self._beside(xy)
        both = np.isfinite(distances).all(axis=1)
        lone = np.flatnonzero(~both & (direct < 0))
        support, apart = nearest_of([one.axis for one in self.layout.supports], xy[lone])
        closest = distances[lone].min(axis=1)
        if (np.minimum(apart, closest) > LONGEST_CORBEL_M).any():
            raise NoSpanError
        direct[lone] = np.where(apart < closest, support, sides[lone, distances[lone].argmin(axis=1)])

        between = direct < 0
        upper = np.zeros(len(xy))
        upper[between] = distances[between, 0] / distances[between].sum(axis=1)
        for carriers, shares in ((np.where(between, sides[:, 0], direct), 1 - upper), (sides[:, 1], upper)):
            for carrier in np.unique(carriers[shares > 0]).tolist():
                own = (carriers == carrier) & (shares > 0)
                self.put(carrier, xy[own], forces[own] * shares[own, None])

    def _beside(self, xy: Floats) -> tuple[Ints, Floats]:
        """The nearest carrier below and above each point, and how far it is; infinitely, if there is none."""
        (u0, v0), (u1, v1) = self._ends.transpose(1, 2, 0)
        u, v = xy[:, :1], xy[:, 1:]
        passes: Flags = (u >= u0 - 1e-6) & (u <= u1 + 1e-6) & (u1 - u0 > SLACK_M)
        passes[:, self.layout.first_strip : len(self.layout.supports)] = False
        rise = v0 + (u - u0) * (v1 - v0) / np.maximum(u1 - u0, SLACK_M) - v
        passes &= np.abs(rise) <= self._reach_m
        apart = np.stack(
            [np.where(passes & (rise <= 0), -rise, np.inf), np.where(passes & (rise > 0), rise, np.inf)], 1
        )
        return apart.argmin(axis=2), apart.min(axis=2)

    def gaps_m(self, rib: int) -> tuple[float, float]:
        """The clear distance to what lies each side of a rib: the least of three places along it."""
        line, profile = self.layout.ribs[rib], self._profile
        widths = np.array(
            [*(one.width_m for one in self.layout.supports), *(profile.rib_m(one.joists) for one in self.layout.ribs)]
        )
        places = np.array([line.point_at(share * line.length_m) for share in (0.3, 0.5, 0.7)])
        gaps = []
        for side, hand in enumerate((-1e-4, 1e-4)):
            carriers, distances = self._beside(places + np.array([0, hand]))
            clear = distances[:, side] + 1e-4 - (widths[carriers[:, side]] + profile.rib_m(line.joists)) / 2
            gaps.append(round(max(float(np.where(np.isfinite(clear), clear, 0).min()), 0.0), 4))
        return gaps[0], gaps[1]

    def settle(self) -> tuple[list[SimpleSpan], list[Strip]]:
        """Each rib and strip under all that it carries. What is left on the supports is then their reactions."""
        layout = self.layout
        strips = {index: self._strip_ends(index) for index in range(layout.first_strip, len(layout.supports))}
        ribs = dict(enumerate(layout.ribs))
        spans: dict[int, SimpleSpan] = {}
        settled: dict[int, Strip] = {}
        while ribs or strips:
            waiting = {carrier for _, carriers in strips.values() for carrier in carriers}
            ready = [index for index in ribs if self.carrier_of(index) not in waiting]
            for index in ready:
                rib = ribs.pop(index)
                spans[index] = SimpleSpan(rib.length_m, *self.on(self.carrier_of(index)), self._psi)
                self._hand_on(rib, rib.on, spans[index])
            free = [index for index in strips if not any(index in rib.on for rib in ribs.values())]
            for index in free:
                line, carriers = strips.pop(index)
                offsets, forces = self.on(index)
                offsets = (offsets + line.offset_of(layout.supports[index].start)).clip(0, line.length_m)
                settled[index] = Strip(line, SimpleSpan(line.length_m, offsets, forces, self._psi))
                self._hand_on(line, carriers, settled[index].span)
            if not ready and not free:  # two openings whose strips would rest on each other
                raise NoSpanError
        return [spans[index] for index in sorted(spans)], [settled[index] for index in sorted(settled)]

    def _strip_ends(self, index: int) -> tuple[Segment, tuple[int, int]]:
        strip = self.layout.supports[index]
        carriers, distances = self._beside(np.array([strip.point_at(-2e-3), strip.point_at(strip.length_m + 2e-3)]))
        if not np.isfinite(distances.diagonal()).all():
            raise NoSpanError
        before, after = (distances.diagonal() + 2e-3).tolist()
        line = Segment(start=strip.point_at(-before), end=strip.point_at(strip.length_m + after))
        return line, (int(carriers[0, 0]), int(carriers[1, 1]))

    def _hand_on(self, line: Segment, carriers: tuple[int, int], span: SimpleSpan) -> None:
        for end, carrier, forces in zip((line.start, line.end), carriers, span.reactions, strict=True):
            if carrier < self.layout.first_strip:
                self.spread(carrier, self._lines[carrier].offset_of(end), forces)
            else:
                self.put(carrier, np.array([end]), forces[None])

    def spread(self, support: int, offset_m: float, forces: Floats) -> None:
        """The concrete over a support spreads a rib's reaction as far as the next rib's, and never past a jamb."""
        length = self._lines[support].length_m
        offset_m = min(max(offset_m, 0.0), length)
        half = min(self._profile.spacing_m / 2, offset_m, length - offset_m)
        self._loads[support].append(Reaction(offset_m + half * np.linspace(-6, 6, 7) / 7, np.tile(forces / 7, (7, 1))))

    def reactions(self) -> Iterator[Reaction]:
        return (self.on(index) for index in range(self.layout.first_strip))
