"""Control joints: those that the drafter lists, and those that the length of a wall calls for."""

from collections.abc import Iterator
from dataclasses import replace

from fiada.core.errors import InputError
from fiada.core.model.evidence import Finding
from fiada.core.model.plan import Plan, Storey, Wall
from fiada.core.modulation.junctions import Meetings, find_meetings
from fiada.core.modulation.measures import HALF_JOINT_MM, STEP_MM, Span, mm, overlap, without
from fiada.core.modulation.rules import Rules
from fiada.core.modulation.slab_edges import slab_edges
from fiada.core.modulation.strips import Strip
from fiada.core.text import Phrase

# Greatest length without a joint, (outer wall, inner wall), and the share of it left by openings.
SPACING_M = {"concrete": (7.0, 12.0), "clay": (10.0, 12.0)}
WITH_OPENINGS = 0.85
LEAST_CLEAR_MM = 200
PROPOSED_CLEAR_MM = 400


def check_listed_walls(plan: Plan, rules: Rules) -> None:
    known = {wall.id for storey in plan.storeys for wall in storey.bearing_walls}
    for joint in rules.control_joints:
        if joint.wall not in known:
            raise InputError("control-joint-wall", wall=joint.wall)


def _check_room(meetings: Meetings) -> None:
    for wall, strip in zip(meetings.walls, meetings.strips, strict=True):
        for gap in strip.controls:
            others = [*strip.voids, *(square.span for square in strip.squares), *(g for g in strip.gaps if g != gap)]
            ends = min(gap[0] - strip.span[0], strip.span[1] - gap[1])
            if min([ends, *(-overlap(gap, other) for other in others)]) < LEAST_CLEAR_MM - (gap[1] - gap[0]):
                raise InputError("control-joint-place", wall=wall.id, offset=sum(gap) / 2000)


def _clear_places(strip: Strip) -> list[int]:
    """Away from junctions and openings, and a whole number of half blocks from the nearer end of their pier.

    The joint is 1 cm wider than a head joint, and the longer side has the more joints to take that up.
    """
    half_mm = STEP_MM * strip.family.half_size
    clear_mm = half_mm * (PROPOSED_CLEAR_MM // half_mm)
    return [
        at
        for bay in strip.bays
        for low, high in without(bay.span, bay.voids)
        for short in range(clear_mm, (high - low) // 2 + 1, half_mm)
        for at in (low + short + HALF_JOINT_MM, high - short - HALF_JOINT_MM)
    ]


def _divisions(places: list[int], panel: Span, limit_mm: int) -> Iterator[int]:
    """The fewest that keep within the limit, as evenly as the places allow."""
    low, high = panel
    while high - low > limit_mm and (ahead := [at for at in places if low + PROPOSED_CLEAR_MM <= at < high]):
        even = low + (high - low) // -((low - high) // limit_mm)
        within = [at for at in ahead if at - low <= limit_mm]
        low = min((abs(at - even), at) for at in within or ahead)[1]
        yield low


def _limit_mm(wall: Wall, storey: Storey, rules: Rules) -> int:
    outer_m, inner_m = SPACING_M[rules.material]
    edges = slab_edges(wall, storey, [wall.length_m * share for share in (0.25, 0.5, 0.75)])
    return mm((outer_m if any(edges) or wall.top != "slab" else inner_m) * (WITH_OPENINGS if wall.openings else 1))


def _due(storey: Storey, meetings: Meetings, rules: Rules) -> Iterator[tuple[Wall, list[float]]]:
    """Each wall that has too long a panel, and where joints could go in it."""
    for wall, strip in zip(meetings.walls, meetings.strips, strict=True):
        if wall.length_m > WITH_OPENINGS * min(SPACING_M[rules.material]):
            limit_mm, places = _limit_mm(wall, storey, rules), _clear_places(strip)
            panels = [span for span in without((0, mm(wall.length_m)), strip.controls) if span[1] - span[0] > limit_mm]
            if panels:
                yield wall, [at / 1000 for panel in panels for at in _divisions(places, panel, limit_mm)]


def with_control_joints(storey: Storey, rules: Rules) -> Storey:
    """A wall that the drafter has given joints gets no more by rule."""

    def cut(joints: dict[str, list[float]]) -> Storey:
        walls = (
            replace(w, control_joints_m=tuple(sorted(joints[w.id]))) if joints.get(w.id) else w for w in storey.walls
        )
        return replace(storey, walls=tuple(walls))

    listed = {w.id: [joint.offset_m for joint in rules.control_joints if joint.wall == w.id] for w in storey.walls}
    if not (rules.build_proposed_joints or any(listed.values())):
        return storey
    meetings = find_meetings(cut(listed), rules)
    _check_room(meetings)
    due = _due(storey, meetings, rules) if rules.build_proposed_joints else ()
    return cut(listed | {wall.id: places for wall, places in due if not listed[wall.id]})


def control_joint_findings(storey: Storey, meetings: Meetings, rules: Rules) -> Iterator[Finding]:
    due = list(_due(storey, meetings, rules))
    if placed := [(wall, places) for wall, places in due if places]:
        proposals = []
        for wall, places in placed:
            offsets = [Phrase("modulation.metres", {"value": at}) for at in places]
            proposals.append(Phrase("modulation.control", {"id": wall.id, "offsets": offsets}))
        sources = tuple(source for wall, _ in placed for source in wall.sources)
        yield Finding("control-joints-due", "warning", {"walls": proposals}, sources, storey.id)
    if crowded := [wall for wall, places in due if not places]:
        sources = tuple(source for wall in crowded for source in wall.sources)
        yield Finding("control-joints-no-room", "warning", {"walls": [w.id for w in crowded]}, sources, storey.id)
