"""Concentrated loads on a wall: under a beam or a column, and wherever load bunches in a pier."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from fiada.core.loads.points import PointLoads
from fiada.core.masonry.piers import Pier
from fiada.core.model.design import Strength
from fiada.core.model.evidence import Check
from fiada.core.model.geometry import Floats
from fiada.core.model.masonry import Fill
from fiada.core.model.plan import Storey, Wall
from fiada.core.shapes import long_axis
from fiada.core.slabs.beams import SEAT_SPREAD_M
from fiada.core.standards import nbr16868
from fiada.core.standards.nbr6120 import GAMMA_F

SPREAD_M = 0.6  # a block's half length, and 45 degrees each way through a channel course
ON_AXIS_M = 0.02
THINNEST_SLAB_M = 0.07


@dataclass(frozen=True, kw_only=True)
class Seat:
    name: str  # of its check
    offset_m: float
    area_m2: float
    load_kn: float
    grouted: bool = False

    def check(self, strength: Strength) -> Check:
        fd = nbr16868.fd_kpa(strength.grouted_prism_mpa if self.grouted else strength.prism_mpa)
        terms = {"at": self.offset_m, "A": self.area_m2, "fd_MPa": fd / 1000}
        demand, capacity = GAMMA_F * self.load_kn, fd * self.area_m2
        return Check(name=self.name, rule=nbr16868.BEARING, demand=demand, capacity=capacity, unit="kN", terms=terms)


def beam_seats(storey: Storey, wall: Wall, loads: PointLoads, fills: Sequence[Fill]) -> Iterator[Seat]:
    """Wherever a beam ends on the wall or crosses it. `loads` are the slab's reactions on this wall."""
    for beam in storey.beams if wall.top == "slab" else ():
        nearest = shapely.shortest_line(beam.axis, wall.axis).coords[0]
        spots = [
            spot for spot in shapely.points([beam.start, beam.end, nearest]) if wall.axis.distance(spot) <= ON_AXIS_M
        ]
        for spot in (spot for spot in spots if not any(column.outline.intersects(spot) for column in storey.columns)):
            at = wall.offset_of((spot.x, spot.y))
            yield Seat(
                name="beam-bearing",
                offset_m=at,
                area_m2=beam.width_m * wall.thickness_m,
                load_kn=loads[np.abs(loads.offsets_on(wall) - at) <= beam.width_m / 2 + SEAT_SPREAD_M].total_kn,
                grouted=_is_grouted(fills, at, beam.width_m, wall.height_m + THINNEST_SLAB_M - beam.depth_m),
            )


def column_seat(wall: Wall, outline: shapely.Polygon, load_kn: float, fills: Sequence[Fill]) -> Seat:
    at, (_, width) = wall.offset_of(outline.centroid.coords[0]), long_axis(outline)
    grouted = _is_grouted(fills, at, width, wall.height_m)
    area = width * min(width, wall.thickness_m)
    return Seat(name="column-bearing", offset_m=at, area_m2=area, load_kn=load_kn, grouted=grouted)


def _is_grouted(fills: Sequence[Fill], at: float, width_m: float, level_m: float) -> bool:
    under = level_m - 0.05
    return any(
        abs(fill.offset_m + fill.length_m / 2 - at) <= max(fill.length_m, width_m) / 2
        and fill.z_m <= under <= fill.z_m + fill.height_m
        for fill in fills
    )


def heaviest_stretch(pier: Pier, offsets: Floats, forces: Floats) -> Seat:
    """The pier check evens load out over the whole pier; near its top it has not spread that far."""
    order = np.argsort(offsets)
    offsets, running = offsets[order], np.append(0, np.cumsum(forces[order]))
    length = min(SPREAD_M, pier.end_m - pier.start_m)
    starts = np.linspace(pier.start_m, pier.end_m - length, 50)
    loads = running[np.searchsorted(offsets, starts + length + 1e-6)] - running[np.searchsorted(offsets, starts - 1e-6)]
    at = float(starts[loads.argmax()]) + length / 2
    return Seat(
        name="local-compression", offset_m=at, area_m2=length * pier.wall.thickness_m, load_kn=float(loads.max())
    )
