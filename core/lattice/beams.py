"""A beam that carries only joists. It has no plate to share with, so each of its spans is designed by statics."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from fiada.core.lattice.sharing import Reaction
from fiada.core.lattice.statics import FREQUENT, LIVE, WHOLE, SimpleSpan
from fiada.core.loads.landing import bearing_stretches
from fiada.core.model.evidence import Check
from fiada.core.model.geometry import Floats, Segment
from fiada.core.model.plan import Beam, Storey
from fiada.core.shapes import band, inside, sine
from fiada.core.slabs.beam_ends import BeamEnd, beam_end
from fiada.core.slabs.beam_steel import BeamForces, BeamSteel, size_beam
from fiada.core.slabs.floor import BeamLine, SlabRules
from fiada.core.standards.nbr6118.sag import Sag
from fiada.core.standards.nbr6120 import GAMMA_F, Psi

REACH_M = 0.03
LONGEST_OVERHANG_M = 0.15
SHORTEST_SPAN_M = 0.5  # supports that are closer work as one


class Hold(NamedTuple):
    """Where along a beam a wall or column is under it."""

    start: float
    end: float
    support: str
    line: Segment | None  # of the wall's stretch


@dataclass(frozen=True, kw_only=True, eq=False)
class SolvedBeam:
    steel: BeamSteel
    sags: tuple[Sag, ...]
    checks: tuple[Check, ...]
    reactions: tuple[tuple[Hold, Reaction], ...]  # offsets are along the beam
    allowance_kn: float


def holds_of(beam: Beam, storey: Storey) -> list[Hold] | None:
    """None unless it rests on walls and columns alone, with no overhang and no other beam on it."""
    holds = sorted(_holds(beam, storey), key=lambda hold: hold[:3])
    if not holds or max(holds[0].start, beam.length_m - max(hold.end for hold in holds)) > LONGEST_OVERHANG_M:
        return None
    for other in storey.beams:
        for a, b in inside(beam, band(other, other.width_m, beam.width_m / 2)) if other is not beam else ():
            slack = LONGEST_OVERHANG_M + other.width_m
            if not any(hold.start - slack <= a and b <= hold.end + slack for hold in holds):
                return None
    return holds


def _holds(beam: Beam, storey: Storey) -> Iterator[Hold]:
    longer = Segment(start=beam.point_at(-REACH_M), end=beam.point_at(beam.length_m + REACH_M))

    def on_beam(offset_m: float) -> float:
        return min(max(offset_m - REACH_M, 0.0), beam.length_m)

    for column in storey.columns:
        for a, b in inside(longer, column.outline):
            yield Hold(on_beam((a + b) / 2), on_beam((a + b) / 2), column.id, None)
    for wall in storey.bearing_walls:
        for start, end in bearing_stretches(wall) if wall.top == "slab" else ():
            line = Segment(start=wall.point_at(start), end=wall.point_at(end))
            for a, b in inside(longer, band(line, wall.thickness_m, REACH_M)):
                if sine(beam, wall) > 0.2:
                    a = b = longer.offset_of(shapely.shortest_line(longer.axis, line.axis).coords[0])
                yield Hold(on_beam(a), on_beam(b), wall.id, line)


def line_of(beam: Beam) -> BeamLine:
    return BeamLine(start=beam.start, end=beam.end, width_m=beam.width_m, depth_m=beam.depth_m)


def _end(beam: Beam, side: int, force_kn: float, storey: Storey, holds: Sequence[Hold]) -> BeamEnd:
    widths = {wall.id: wall.thickness_m for wall in storey.walls}
    return beam_end(
        line_of(beam),
        side,
        force_kn,
        walls=[(hold.line, widths[hold.support]) for hold in holds if hold.line],
        columns=[column.outline for column in storey.columns],
        others=[line_of(other) for other in storey.beams if other != beam],
    )


def solve_beam(
    beam: Beam, storey: Storey, holds: Sequence[Hold], loads: Reaction, psi: Psi, rules: SlabRules
) -> SolvedBeam:
    """Each span sags as if it stood alone, and hogs over an inner support by as much as the greater beside it."""
    offsets, forces = loads
    gaps, left = [], holds[0]
    for hold in holds[1:]:
        if hold.start - left.end > SHORTEST_SPAN_M:
            gaps.append((left, hold))
        left = max(left, hold, key=lambda one: one.end)
    reactions: list[tuple[Hold, Reaction]] = []
    spans, rest = [], np.ones(len(offsets), dtype=bool)
    for left, right in gaps:
        own = rest & (offsets >= left.end) & (offsets <= right.start)
        rest &= ~own
        spans.append(SimpleSpan(right.start - left.end, offsets[own] - left.end, forces[own], psi))
    nearest = np.array([np.maximum(hold.start - offsets, offsets - hold.end) for hold in holds]).argmin(axis=0)
    for index, hold in enumerate(holds):
        own = rest & (nearest == index)
        reactions.append((hold, Reaction(offsets[own].clip(hold.start, hold.end), forces[own])))

    moments = np.array([span.moments for span in spans]).reshape(-1, 6)
    inner = [np.maximum(a, b) for a, b in pairwise(moments)]
    hogging: list[Floats] = [np.zeros(6), *inner, np.zeros(6)]
    shear = allowance = 0.0
    for index, (span, (left, right)) in enumerate(zip(spans, gaps, strict=True)):
        for end, (hold, at) in enumerate(((left, left.end), (right, right.start))):
            here, there = hogging[index + end][WHOLE], hogging[index + 1 - end][WHOLE]
            extra = max(here - there, 0.0) / span.length_m
            if (right, left)[end].line:  # masonry cannot hold the far end down
                extra = min(extra, float(span.reactions[1 - end].sum()))
            reaction = span.reactions[end] + extra * (np.arange(4) == LIVE)
            reactions.append((hold, Reaction(np.array([at]), reaction[None])))
            allowance += extra
            shear = max(
                shear, float(span.reactions[end].sum()) + max(extra, min(here, span.moments[WHOLE]) / span.length_m)
            )
    most, least = moments.max(axis=0, initial=0), np.max(hogging, axis=0)
    outer = (spans[0].reactions[0].sum(), spans[-1].reactions[1].sum()) if spans else (0.0, 0.0)
    beam_forces = BeamForces(
        sagging=(GAMMA_F * float(most[WHOLE]), float(most[FREQUENT])),
        hogging=(GAMMA_F * float(least[WHOLE]), float(least[FREQUENT])),
        vd=GAMMA_F * shear,
        ends=tuple(_end(beam, side, GAMMA_F * float(kn), storey, holds) for side, kn in enumerate(outer)),
    )
    steel = size_beam(b=beam.width_m, h=beam.depth_m, forces=beam_forces, rules=rules)
    sags = tuple(span.sag(steel.sections[0]) for span in sorted(spans, key=lambda span: -span.length_m))
    return SolvedBeam(
        steel=steel,
        sags=sags,
        checks=(*steel.checks, *(check for sag in sags for check in sag.checks(rules.schedule))),
        reactions=tuple(reactions),
        allowance_kn=allowance,
    )
