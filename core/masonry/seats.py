"""Concentrated loads on a wall: under a beam or a column, and wherever load bunches in a pier."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from fiada.core.loads.points import PointLoads
from fiada.core.masonry.grout import covered_share
from fiada.core.masonry.piers import Pier
from fiada.core.model.evidence import Check, first_peak
from fiada.core.model.geometry import Floats
from fiada.core.model.masonry import Fill
from fiada.core.model.plan import BEAM_END_COVER_M, Beam, Storey, Wall
from fiada.core.model.walls import Strength
from fiada.core.shapes import long_axis, sine
from fiada.core.slabs.beam_ends import IN_LINE_SINE, PAST_END_M, USUAL_SEAT_M
from fiada.core.slabs.beams import SEAT_SPREAD_M
from fiada.core.standards.edition import Edition

SPREAD_M = 0.6  # a block's half length, and 45 degrees each way through a channel course
ON_AXIS_M = 0.02
THINNEST_SLAB_M = 0.07
UNDER_M = 0.05


@dataclass(frozen=True, kw_only=True)
class Seat:
    name: str  # of its check
    offset_m: float
    area_m2: float
    load_kn: float
    width_m: float = 0.0  # along the wall
    level_m: float = 0.0  # over the wall's base

    def check(self, edition: Edition, strength: Strength, grouted: float) -> Check:
        stress, gamma_f = edition.bearing_kpa(strength, grouted=grouted), edition.gamma_f
        terms = {"at": self.offset_m, "gamma_f": gamma_f, "P": self.load_kn, "A": self.area_m2, "f": stress}
        return Check(
            name=self.name,
            rule=edition.rules.bearing,
            demand=gamma_f * self.load_kn,
            capacity=stress * self.area_m2,
            unit="kN",
            formula="gamma_f·P ≤ f·A",
            terms={**terms, "grouted": grouted},
        )

    def grouted(self, fills: Sequence[Fill]) -> float:
        return grouted_under(fills, self.offset_m - self.width_m / 2, self.offset_m + self.width_m / 2, self.level_m)


def grouted_under(fills: Sequence[Fill], start_m: float, end_m: float, level_m: float) -> float:
    """The share of a bearing that rests on grout."""
    if end_m <= start_m:
        return 0.0
    under = [fill for fill in fills if fill.z_m <= level_m - UNDER_M <= fill.z_m + fill.height_m]
    middle = (start_m + end_m) / 2
    if any(fill.kind != "cell" and fill.offset_m <= middle <= fill.offset_m + fill.length_m for fill in under):
        return 1.0
    return covered_share((fill for fill in under if fill.kind == "cell"), start_m, end_m)


def _bearing_m2(beam: Beam, wall: Wall, spot: shapely.Point) -> float:
    """A beam ends just past its bars, which may be short of a thick wall's far face."""
    if sine(beam, wall) < IN_LINE_SINE:
        return min(beam.width_m, wall.thickness_m) * (USUAL_SEAT_M + BEAM_END_COVER_M)
    at = beam.offset_of((spot.x, spot.y))
    past_m = min(at, beam.length_m - at) + PAST_END_M + BEAM_END_COVER_M
    return beam.width_m * min(wall.thickness_m, wall.thickness_m / 2 + past_m)


def beam_seats(storey: Storey, wall: Wall, loads: PointLoads) -> Iterator[Seat]:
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
                area_m2=_bearing_m2(beam, wall, spot),
                load_kn=loads[np.abs(loads.offsets_on(wall) - at) <= beam.width_m / 2 + SEAT_SPREAD_M].total_kn,
                width_m=beam.width_m,
                level_m=wall.height_m + THINNEST_SLAB_M - beam.depth_m,
            )


def column_seat(wall: Wall, outline: shapely.Polygon, load_kn: float) -> Seat:
    at, (_, width) = wall.offset_of(outline.centroid.coords[0]), long_axis(outline)
    area = width * min(width, wall.thickness_m)
    return Seat(name="column-bearing", offset_m=at, area_m2=area, load_kn=load_kn, width_m=width, level_m=wall.height_m)


def heaviest_stretch(pier: Pier, offsets: Floats, forces: Floats) -> tuple[float, float]:
    """Its load and its middle. The pier check evens load out over the whole pier; near its top it has not spread."""
    order = np.argsort(offsets)
    offsets, running = offsets[order], np.append(0, np.cumsum(forces[order]))
    length = min(SPREAD_M, pier.length_m)
    starts = np.linspace(pier.start_m, pier.end_m - length, 50)
    loads = running[np.searchsorted(offsets, starts + length + 1e-6)] - running[np.searchsorted(offsets, starts - 1e-6)]
    return float(loads.max()), float(starts[first_peak(loads)]) + length / 2
