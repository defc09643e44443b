"""The plan as it can be built in blocks, with what had to change reported."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

from fiada.core.errors import InputError
from fiada.core.model.evidence import Finding
from fiada.core.model.plan import Junction, Plan, Storey, Wall
from fiada.core.modulation.catalogue import check_units
from fiada.core.modulation.footprints import IN_LINE_FROM, cosine
from fiada.core.modulation.jambs import jamb_shifts
from fiada.core.modulation.junctions import Meetings, find_meetings
from fiada.core.modulation.measures import Span, mm, overlap
from fiada.core.modulation.openings import masonry_openings, span_of, up_to_top, with_span
from fiada.core.modulation.remarks import control_joints_due, meeting_findings, opening_findings
from fiada.core.modulation.rules import Rules, rules_of
from fiada.core.modulation.slab_edges import slides
from fiada.core.settings import Settings

CONTROL_JOINT_CLEAR_MM = 200

_jamb_shifts = lru_cache(maxsize=1024)(jamb_shifts)


def _with_walls(storey: Storey, walls: list[Wall]) -> Storey:
    changed = {wall.id: wall for wall in walls}
    return replace(storey, walls=tuple(changed.get(wall.id, wall) for wall in storey.walls))


def _widened(wall: Wall, shifts: list[Span]) -> Wall:
    openings = []
    for opening, (near, far) in zip(wall.openings, shifts, strict=True):
        low, high = span_of(opening)
        openings.append(up_to_top(wall, with_span(opening, (low - near, high + far))))
    return replace(wall, openings=tuple(openings))


def _junctions(storey: Storey, meetings: Meetings) -> Iterator[Junction]:
    """Only a pair of walls that does interlock is left an L, a T or an X."""
    nodes = {node.at: (number, node) for number, node in enumerate(meetings.nodes)}
    for junction in storey.junctions:
        members = [wall for wall in meetings.walls if wall.id in junction.walls]
        if junction.at in nodes:
            number, node = nodes[junction.at]
            passes = {i: any(s.passes for s in meetings.strips[i].squares if s.node == number) for i in node.walls}
            ids = tuple(meetings.walls[i].id for i in sorted(node.walls, key=lambda i: not passes[i]))
            if junction.bonded and set(ids) == set(junction.walls):
                yield junction
                continue
            yield Junction(at=junction.at, kind=("L", "T", "X")[sum(passes.values())], walls=ids)
        in_line = all(abs(cosine(members[0], wall)) > IN_LINE_FROM for wall in members)
        yield replace(junction, kind="I" if in_line else "skew")


def _check_control_joints(plan: Plan, rules: Rules) -> None:
    known = {wall.id for storey in plan.storeys for wall in storey.bearing_walls}
    for joint in rules.control_joints:
        if joint.wall not in known:
            raise InputError("control-joint-wall", wall=joint.wall)


def _control_joints(wall: Wall, rules: Rules) -> tuple[float, ...]:
    return tuple(sorted(joint.offset_m for joint in rules.control_joints if joint.wall == wall.id))


def _check_control_room(meetings: Meetings) -> None:
    for wall, strip in zip(meetings.walls, meetings.strips, strict=True):
        for gap in strip.controls:
            others = [*strip.voids, *(square.span for square in strip.squares), *(g for g in strip.gaps if g != gap)]
            ends = min(gap[0] - strip.span[0], strip.span[1] - gap[1])
            if min([ends, *(-overlap(gap, other) for other in others)]) < CONTROL_JOINT_CLEAR_MM - (gap[1] - gap[0]):
                raise InputError("control-joint-place", wall=wall.id, offset=sum(gap) / 2000)


def _storey(drawn: Storey, rules: Rules) -> tuple[Storey, list[Finding]]:
    walls = [
        replace(wall, openings=masonry_openings(wall, drawn, rules), control_joints_m=_control_joints(wall, rules))
        for wall in drawn.bearing_walls
    ]
    meetings = find_meetings(_with_walls(drawn, walls), rules)
    _check_control_room(meetings)
    limit_mm = mm(rules.jamb_shift_cm / 100)
    walls = [_widened(wall, _jamb_shifts(strip, limit_mm)) for wall, strip in zip(walls, meetings.strips, strict=True)]
    built = replace(_with_walls(drawn, walls), junctions=tuple(_junctions(drawn, meetings)))
    findings = [*opening_findings(drawn, built, rules), *meeting_findings(built, meetings)]
    findings += control_joints_due(built, meetings)
    if sliding := [wall for wall in walls if slides(wall, built)]:
        findings.append(Finding("roof-slab-slides", "info", {"walls": [wall.id for wall in sliding]}, element=built.id))
    return built, findings


def modulate(plan: Plan, settings: Settings) -> Plan:
    """Turn the openings of bearing walls into masonry openings, and unbond the junctions that cannot interlock."""
    rules = rules_of(settings)
    check_units(rules)
    _check_control_joints(plan, rules)
    results = [_storey(storey, rules) for storey in plan.storeys]
    findings = [finding for _, found in results for finding in found]
    if any(storey.bearing_walls for storey in plan.storeys):
        findings.append(Finding("units-notched", "info"))
    return replace(plan, storeys=tuple(storey for storey, _ in results), findings=(*plan.findings, *findings))
