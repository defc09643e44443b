"""Which walls bear: those thick enough that stand on a bearing wall, a beam or the ground."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from shapely import Geometry, Polygon

from fiada.core.model.geometry import Segment
from fiada.core.model.plan import Storey
from fiada.core.plan.floors import LEAST_STOREY_M
from fiada.core.plan.notes import Notes
from fiada.core.plan.runs import DOORWAY_M, THIN_BLOCK_M, Run, enclosure
from fiada.core.settings import Masonry
from fiada.core.shapes import (
    Span,
    alongside,
    band,
    edges_of,
    filled,
    grown,
    hull,
    inside,
    joined,
    overlap,
    polygons,
    total,
    union,
    without,
    without_cracks,
)

STACKING_M = 0.02  # with half the larger finished thickness, how far an axis may lie from the one under it
LONGEST_BRIDGE_M = 1.0  # of bearing wall with only slab under it
LEAST_SUPPORT_M = 0.5
LEAST_BEARING_SHARE = 0.5  # of a storey's outer walls


@dataclass(frozen=True)
class Footing:
    """What the walls of a storey can stand on."""

    below: Storey | None = None
    everywhere: bool = False  # whatever is not over the storey below is on the ground
    ground: Geometry = field(default_factory=Polygon)  # otherwise, only this is

    def walls_under(self, run: Run) -> list[Span]:
        if self.below is None:
            return []
        lines: list[tuple[Segment, float]] = [(w, w.finished_m) for w in self.below.bearing_walls if w.top == "slab"]
        lines += [(beam, beam.width_m) for beam in self.below.beams]
        spans = []
        for line, width in lines:
            span = alongside(run, line, max(width, run.finished_m) / 2 + STACKING_M)
            if span:
                spans.append((max(0.0, span[0] - width / 2), min(run.length_m, span[1] + width / 2)))
        return joined(spans)


def judge_roles(
    runs: Sequence[Run],
    footing: Footing,
    overhead: Geometry,
    openings: Sequence[Segment],
    masonry: Masonry,
    notes: Notes,
) -> list[Run]:
    """`overhead` is the slab drawn over the storey."""
    slab = union(panel.outline for panel in footing.below.panels) if footing.below else Polygon()
    slab = grown(slab, 0.001)
    judged = [part for run in runs for part in _judged(run, footing, slab, openings, masonry)]
    judged = _with_a_way_down(judged, overhead, notes)
    for run in judged:
        if run.is_thick(masonry) and not run.bears and not run.pinned:
            run.report(notes, "wall-on-slab", "info")
    return [replace(run, on_ground=_on_ground(run, footing, slab)) for run in judged]


def _over_slab(run: Run, slab: Geometry) -> list[Span]:
    edges = (
        Segment(start=run.point_at(0.0, side), end=run.point_at(run.length_m, side))
        for side in (-run.finished_m / 2, 0.0, run.finished_m / 2)
    )
    return joined(span for edge in edges for span in inside(edge, slab))


def _on_ground(run: Run, footing: Footing, slab: Geometry) -> bool:
    if footing.below is None:
        return True
    bare = without((0.0, run.length_m), [*footing.walls_under(run), *_over_slab(run, slab)])
    if total(bare) < min(run.finished_m + 0.1, run.length_m / 2):
        return False
    return footing.everywhere or any(overlap(a, b) > 0.1 for a in bare for b in inside(run, footing.ground))


def _judged(run: Run, footing: Footing, slab: Geometry, openings: Sequence[Segment], masonry: Masonry) -> list[Run]:
    if run.pinned:
        return [run]
    if not run.is_thick(masonry):
        return [replace(run, role="partition")]
    # What has nothing at all under it stays bearing, and the design reports it.
    whole = (0.0, run.length_m)
    partitions = [wall for wall in footing.below.walls if wall.role == "partition"] if footing.below else []
    borne = [*_over_slab(run, slab), *filter(None, (alongside(run, wall, run.finished_m) for wall in partitions))]
    carried = [*footing.walls_under(run), *without(whole, borne)]
    carried = [span for span in joined(carried) if span[1] - span[0] >= min(LEAST_SUPPORT_M, 0.8 * run.length_m)]
    loose = [span for span in without(whole, carried) if span[1] - span[0] > LONGEST_BRIDGE_M or not carried]
    if not loose:
        return [replace(run, role="bearing")]
    # A door or window is never cut in two.
    holes = [span for opening in openings if (span := alongside(run, opening, run.finished_m))]
    loose = joined([*loose, *(hole for hole in holes if any(overlap(hole, span) > 0.1 for span in loose))])
    bearing = [span for span in without(whole, loose) if span[1] - span[0] >= LEAST_SUPPORT_M]
    parts = [replace(run.between(*span), role="bearing") for span in bearing]
    parts += [replace(run.between(*span), role="partition") for span in without(whole, bearing)]
    return [parts[0], *(replace(part, id="") for part in parts[1:])]


def _with_a_way_down(runs: list[Run], overhead: Geometry, notes: Notes) -> list[Run]:
    """Where few of the walls round a house bear, they all have to: nothing else could carry its slab or roof."""
    tall = [run for run in runs if run.top_m - run.base_m >= LEAST_STOREY_M]
    rooms = enclosure(tall)
    structure = hull(run.footprint for run in tall if run.bears)
    tall = [run for run in tall if run.footprint.dwithin(rooms, 0.1)]
    weak = []
    for house in polygons(filled(union([rooms, *(band(run, run.finished_m, DOORWAY_M) for run in tall)]))):
        # A room of partitions within a greater structure is not a house.
        if house.within(structure) and house.area < 0.8 * structure.area:
            continue
        outer = [(run, _along_rim(run, house)) for run in tall if run.axis.intersects(house)]
        if sum(length for run, length in outer if run.bears) < LEAST_BEARING_SHARE * sum(length for _, length in outer):
            slab = filled(without_cracks(overhead, 2 * DOORWAY_M))
            weak += [
                run
                for run, length in outer
                if (length or _along_rim(run, slab) > run.length_m / 2) and not (run.bears or run.pinned)
            ]
    for run in weak:
        run.report(notes, "wall-made-bearing", "warning")
    return [_made_bearing(run) if run in weak else run for run in runs]


def _along_rim(run: Run, region: Geometry) -> float:
    """The length of a run that follows the edge of a region; none if it only ends there."""
    sides = (side for part in polygons(region) for side in edges_of(part.exterior.simplify(0.001).coords))
    length = total(joined(filter(None, (alongside(run, side, run.finished_m / 2 + 0.05) for side in sides))))
    return length if length > min(LEAST_SUPPORT_M, run.length_m / 2) else 0.0


def _made_bearing(run: Run) -> Run:
    return replace(run, role="bearing", finished_m=max(run.finished_m, THIN_BLOCK_M))
