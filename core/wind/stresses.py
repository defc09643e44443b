"""The vertical stresses at the foot of a storey's legs."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fiada.core.model.geometry import Floats
from fiada.core.wind.flow import StoreyFlow

HEAVY_WALL_KN_M3 = 20.0  # bounds on a hollow wall with its render, over the block's width
LIGHT_WALL_KN_M3 = 12.0


class Gravity(NamedTuple):
    """The characteristic load at the foot of a pier."""

    wall: str
    start_m: float
    end_m: float
    area_m2: float
    g_kn: float
    q_kn: float
    slender: bool = False  # past the usual limit, as only a single-storey house may be


class Stresses:
    """Compression is positive. A column of `loads` is a case, and each case is also taken in the opposite sense."""

    def __init__(self, flow: StoreyFlow, gravity: Sequence[Gravity], loads: Floats) -> None:
        self.legs = flow.legs
        both = np.hstack([loads, -loads])
        self.shear, self.moment, self.axial = flow.shear @ both, flow.moment @ both, flow.axial @ both
        self.piers: list[list[Gravity]] = [[] for _ in flow.legs]
        self.leg_of: list[int | None] = []
        for pier in gravity:
            middle = (pier.start_m + pier.end_m) / 2
            own = (
                i for i, leg in enumerate(flow.legs) if leg.wall.id == pier.wall and leg.start_m <= middle <= leg.end_m
            )
            self.leg_of.append(index := next(own, None))
            if index is not None:
                wall = flow.legs[index].wall
                # The wind may lift a roof, so only the wall's own weight holds it down.
                most = LIGHT_WALL_KN_M3 * wall.height_at(middle) * pier.area_m2 if wall.top == "roof" else pier.g_kn
                self.piers[index].append(pier._replace(g_kn=min(pier.g_kn, most)))
        # The flanges of other legs that lie in each leg.
        self._lent: list[list[tuple[int, float, float, float]]] = [[] for _ in flow.legs]
        for index, leg in enumerate(flow.legs):
            self.piers[index].sort(key=lambda pier: pier.start_m)
            for flange in leg.flanges:
                low, high = min(flange.low_m, flange.node_m), max(flange.high_m, flange.node_m)
                self._lent[flange.leg].append((index, flange.at_m, low, high))

    def own(self, index: int, offsets_m: Floats) -> Floats:
        """From the leg's own bending: a row for each offset, a column for each case."""
        area, centroid, inertia = self.legs[index].section
        return np.asarray(self.axial[index] / area + np.outer(offsets_m - centroid, self.moment[index]) / inertia)

    def total(self, index: int, offsets_m: Floats) -> Floats:
        """With what it takes as another leg's flange."""
        lent = np.zeros((len(offsets_m), self.moment.shape[1]))
        for other, at, low, high in self._lent[index]:
            lent[(offsets_m >= low) & (offsets_m <= high)] = self.own(other, np.array([at]))
        return self.own(index, offsets_m) + lent

    def stations(self, index: int, pier: Gravity) -> Floats:
        """Every offset in a pier at which the stress may peak."""
        leg = self.legs[index]
        low = leg.low_m if pier.start_m < leg.start_m + 1e-3 else pier.start_m
        high = leg.high_m if pier.end_m > leg.end_m - 1e-3 else pier.end_m
        edges = (edge for _, _, a, b in self._lent[index] for edge in (a, b) if low < edge < high)
        return np.array([low, high, *edges])

    def permanent(self, index: int, offsets_m: Floats) -> Floats:
        if not (piers := self.piers[index]):
            return np.zeros(len(offsets_m))
        which = np.searchsorted([pier.end_m for pier in piers[:-1]], offsets_m)
        return np.array([pier.g_kn / pier.area_m2 for pier in piers])[which]
