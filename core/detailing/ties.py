"""The bars that tie each row of top bars into a mat, where no row crosses it. A bar's host is a bay's index."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import shapely

from fiada.core.detailing.bands import Axes, bands
from fiada.core.detailing.rows import Row
from fiada.core.model.bars import Bar, bar_area_m2
from fiada.core.shapes import common, less, union, without_slivers
from fiada.core.slabs.bays import SECONDARY_LEAST_M2, SECONDARY_SHARE
from fiada.core.slabs.mats import Mat

DIAMETERS_MM = (6.3, 8.0)
WIDEST_CM = 33
LAP_M = 0.20  # on past the stretch, among the bars that cross
NARROWEST_M = 0.30  # a narrower stretch is held by what crosses beside it


@dataclass(frozen=True)
class TopRow:
    outline: shapely.Geometry  # in the floor's axes
    angle_rad: float
    row: Row
    behind_mm: float  # of the layer that it passes under


def ties(rows: Sequence[TopRow], room: shapely.Geometry) -> Iterator[Bar]:
    for angle in sorted({one.angle_rad for one in rows}):
        own = [one for one in rows if one.angle_rad == angle]
        crossed = union(one.outline for one in rows if one.angle_rad != angle)
        axes = Axes(math.pi / 2 - angle)  # top bars run at 0 or 90 degrees
        bare = without_slivers(common(less(union(one.outline for one in own), crossed), room), NARROWEST_M)
        tree, inside = shapely.STRtree([axes.shape(one.outline) for one in own]), axes.shape(room)
        for band in bands(axes.shape(bare)):
            over = [own[index] for index in sorted(tree.query(band.outline.buffer(-0.01), predicate="intersects"))]
            if over and band.high - band.low >= NARROWEST_M / 2:
                mat = _mat(max(one.row.mat.steel_m2 for one in over))
                # Ties lie under their row, unless the layer over it is free.
                up = 1 if all(one.behind_mm >= mat.diameter_mm for one in over) else -1
                z = min(one.row.z + up * (one.row.mat.diameter_mm + mat.diameter_mm) / 2000 for one in over)
                tie = replace(over[0].row, role="distribution", mat=mat, z=z, hook_z=z, past_m=LAP_M)
                yield from tie.lay(band, axes, inside)


def _mat(main_m2: float) -> Mat:
    needed = max(SECONDARY_SHARE * main_m2, SECONDARY_LEAST_M2)
    mats = [Mat(mm, min(math.floor(100 * bar_area_m2(mm) / needed), WIDEST_CM) / 100) for mm in DIAMETERS_MM]
    return next((mat for mat in mats if mat.spacing_m >= 0.15), mats[-1])
