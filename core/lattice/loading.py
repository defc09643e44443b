"""What a panel weighs, and the load on each of its ribs, strips and supports."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from fiada.core.lattice.bay import JoistBay
from fiada.core.lattice.catalogue import Profile
from fiada.core.lattice.layout import Layout
from fiada.core.lattice.rib import RibDesign
from fiada.core.lattice.sharing import LEAST_CELLS, Sharing, Strip, cells, over
from fiada.core.lattice.statics import LIVE, OWN, SimpleSpan, forces_of
from fiada.core.lattice.strips import CROSS_RIB_M, cross_ribs
from fiada.core.loads.points import PointLoads, points_on, stations
from fiada.core.model.geometry import Floats, Segment
from fiada.core.shapes import band, common, grown, inside, less, total, union
from fiada.core.standards.nbr6120 import GAMMA_F

# The topping carries load sideways too. Strips this wide give the side walls a quarter of a square panel.
SIDE_STRIP_SPANS = 1 / 8
SIDE_SINE = math.sin(math.radians(30))


@dataclass(frozen=True, kw_only=True, eq=False)
class Loaded:
    sharing: Sharing
    spans: Sequence[SimpleSpan]
    strips: Sequence[Strip]
    cross_ribs: tuple[Segment, ...]
    own_kn: float
    solid_m2: float
    areas_m2: Sequence[float]  # of slab that each support carries directly


def load(bay: JoistBay, loads: PointLoads, layout: Layout, profile: Profile, *, with_cross_ribs: bool) -> Loaded:
    sharing = Sharing(layout, profile, bay.psi)
    xy, areas = cells(bay.outline, layout)
    sharing.share(xy, np.outer(areas, (profile.hollow_kn_m2, 0, bay.finishes_kn_m2, bay.live_kn_m2)), even=True)
    direct = [float(reaction.forces[:, OWN].sum()) / profile.hollow_kn_m2 for reaction in sharing.reactions()]

    # Over supports and in strips the slab is solid. Each square metre is weighed once.
    hollow, solid_m2, own_kn = bay.outline, 0.0, profile.hollow_kn_m2 * bay.outline.area
    for index, support in enumerate(layout.supports):
        top = band(support, support.width_m)
        area, hollow = common(hollow, top).area, less(hollow, top)
        sharing.put(index, *_along(support, [(0, support.length_m)], OWN, area * profile.infill_kn_m2))
        solid_m2, own_kn = solid_m2 + area, own_kn + area * profile.infill_kn_m2
    clears = shapely.length(shapely.intersection([rib.axis for rib in layout.ribs], hollow)).tolist()
    for index, (rib, clear_m) in enumerate(zip(layout.ribs, clears, strict=True)):
        weight = clear_m * profile.rib_kn_m(rib.joists)
        places = points_on(rib, (np.arange(LEAST_CELLS) + 0.5) / LEAST_CELLS * rib.length_m)
        sharing.put(sharing.carrier_of(index), places, _evenly(len(places), OWN, weight))
        solid_m2, own_kn = solid_m2 + clear_m * profile.rib_m(rib.joists), own_kn + weight

    walls = bool((loads.masonry & (over(layout.supports, loads.xy) < 0)).any())
    crossing = tuple(cross_ribs(bay, profile, under_walls=walls)) if with_cross_ribs else ()
    for line in crossing:
        area = (line.axis & hollow).length * CROSS_RIB_M * (1 - profile.web_m / profile.spacing_m)
        sharing.share(*_along(line, [(0, line.length_m)], OWN, area * profile.infill_kn_m2))
        solid_m2, own_kn = solid_m2 + area, own_kn + area * profile.infill_kn_m2

    sharing.share(loads.xy, forces_of(loads))
    spans, strips = sharing.settle()
    return Loaded(
        sharing=sharing,
        spans=spans,
        strips=strips,
        cross_ribs=crossing,
        own_kn=own_kn,
        solid_m2=solid_m2,
        areas_m2=direct,
    )


def add_allowance(bay: JoistBay, loaded: Loaded, designs: Sequence[RibDesign]) -> float:
    """Loads supports with what the real slab may bring them and independent ribs do not. Returns the total.

    Nothing is taken off the others. It goes down as live load, so that it never counts as steadying weight.
    """
    sharing, layout = loaded.sharing, loaded.sharing.layout
    even_kn_m2 = loaded.own_kn / bay.outline.area + bay.finishes_kn_m2 + bay.live_kn_m2
    added, claimed = 0.0, union([])
    for index, support in enumerate(bay.supports):
        beside = inside(support, grown(bay.outline, support.width_m / 2))
        if abs(support.direction[1]) < SIDE_SINE and beside:
            span_m = min(layout.ribs, key=lambda rib: rib.axis.distance(support.axis.centroid)).length_m
            strip = less(common(band(support, 2 * SIDE_STRIP_SPANS * span_m), bay.outline), claimed)
            claimed = union([claimed, strip])
            kn = even_kn_m2 * max(strip.area - loaded.areas_m2[index], 0.0)
            sharing.put(index, *_along(support, beside, LIVE, kn))
            added += kn
    for rib, design in zip(layout.ribs, designs, strict=True):
        # A rib that hogs at one end only leans on that end.
        first, last = (top.moment_knm for top in design.tops)
        end, kn = int(last > first), abs(last - first) / GAMMA_F / rib.length_m
        if kn:
            offset_m = layout.supports[rib.on[end]].offset_of((rib.start, rib.end)[end])
            sharing.spread(rib.on[end], offset_m, _evenly(1, LIVE, kn)[0])
            added += kn
    return added


def _evenly(count: int, kind: int, kn: float) -> Floats:
    forces = np.zeros((count, 4))
    forces[:, kind] = kn / count
    return forces


def _along(line: Segment, stretches: Sequence[tuple[float, float]], kind: int, kn: float) -> tuple[Floats, Floats]:
    steps = [(stations(a, b), kn * (b - a) / total(stretches)) for a, b in stretches]
    places = points_on(line, np.concatenate([offsets for offsets, _ in steps]))
    return places, np.vstack([_evenly(len(offsets), kind, part) for offsets, part in steps])
