"""The plan as it can be built in blocks, with what had to change reported."""

from collections.abc import Iterator
from dataclasses import replace

from fiada.core.errors import InputError
from fiada.core.model.evidence import Finding
from fiada.core.model.plan import Junction, Plan, Storey, Wall
from fiada.core.modulation.catalogue import WIDE_FAMILY, check_units
from fiada.core.modulation.footprints import IN_LINE_FROM, cosine
from fiada.core.modulation.jambs import eased
from fiada.core.modulation.junctions import Meetings, find_meetings
from fiada.core.modulation.measures import mm, overlap
from fiada.core.modulation.openings import masonry_openings, up_to_top
from fiada.core.modulation.remarks import control_joints_due, meeting_findings, opening_findings
from fiada.core.modulation.rules import Rules, rules_of
from fiada.core.modulation.slab_edges import slides
from fiada.core.modulation.snap import move_findings, moves_between, snapped
from fiada.core.settings import Settings

CONTROL_JOINT_CLEAR_MM = 200
WIDE_BLOCK_M = 0.19


def _with_walls(storey: Storey, walls: list[Wall]) -> Storey:
    changed = {wall.id: wall for wall in walls}
    return replace(storey, walls=tuple(changed.get(wall.id, wall) for wall in storey.walls))


def _eased(storey: Storey, rules: Rules) -> Storey:
    meetings = find_meetings(storey, rules)
    return _with_walls(storey, [eased(*pair, rules) for pair in zip(meetings.walls, meetings.strips, strict=True)])


def _up_to_top(storey: Storey) -> Storey:
    walls = [replace(w, openings=tuple(up_to_top(w, opening) for opening in w.openings)) for w in storey.bearing_walls]
    return _with_walls(storey, walls)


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


def _thickened(wall: Wall) -> Wall:
    """A wall drawn too thin to hold the wider block keeps its render, and so grows."""
    fits = mm(wall.finished_m) >= mm(WIDE_BLOCK_M)
    finished_m = wall.finished_m if fits else round(wall.finished_m + WIDE_BLOCK_M - wall.thickness_m, 4)
    return replace(wall, thickness_m=WIDE_BLOCK_M, finished_m=finished_m)


def _in_family(storey: Storey, rules: Rules) -> tuple[Storey, list[Finding]]:
    if rules.family != WIDE_FAMILY:
        return storey, []
    walls = [_thickened(wall) for wall in storey.bearing_walls]
    grown = [new for old, new in zip(storey.bearing_walls, walls, strict=True) if new.finished_m > old.finished_m]
    sources = tuple(source for wall in grown for source in wall.sources)
    finding = Finding("walls-thickened", "warning", {"walls": [wall.id for wall in grown]}, sources, storey.id)
    return _with_walls(storey, walls), [finding] if grown else []


def _opened(drawn: Storey, rules: Rules) -> Storey:
    walls = [
        replace(wall, openings=masonry_openings(wall, drawn, rules), control_joints_m=_control_joints(wall, rules))
        for wall in drawn.bearing_walls
    ]
    opened = _with_walls(drawn, walls)
    if any(wall.control_joints_m for wall in walls):
        _check_control_room(find_meetings(opened, rules))
    return opened


def _built(storey: Storey, rules: Rules) -> tuple[Storey, list[Finding]]:
    meetings = find_meetings(storey, rules)
    built = replace(_up_to_top(storey), junctions=tuple(_junctions(storey, meetings)))
    findings = [*meeting_findings(built, meetings), *control_joints_due(built, meetings)]
    if sliding := [wall for wall in built.bearing_walls if slides(wall, built)]:
        findings.append(Finding("roof-slab-slides", "info", {"walls": [wall.id for wall in sliding]}, element=built.id))
    return built, findings


def modulate(plan: Plan, settings: Settings) -> Plan:
    """Turn drawn openings into masonry openings, snap the plan if asked, and unbond what cannot interlock."""
    rules = rules_of(settings)
    check_units(rules)
    _check_control_joints(plan, rules)
    drawn = [_in_family(storey, rules) for storey in plan.storeys]
    opened = [_opened(storey, rules) for storey, _ in drawn]
    snap = rules.mode == "snap"
    closed = snapped(opened, rules) if snap else [_eased(storey, rules) for storey in opened]
    results = [_built(storey, rules) for storey in closed]
    storeys = tuple(storey for storey, _ in results)
    findings = list(plan.findings)
    for (old, thickened), fitted, (built, found) in zip(drawn, opened, results, strict=True):
        findings += [*thickened, *opening_findings(old, _up_to_top(fitted) if snap else built, rules), *found]
    moves = [move for pair in zip(opened, storeys, strict=True) for move in moves_between(*pair)] if snap else []
    findings += move_findings(storeys, moves) if snap else ()
    if any(storey.bearing_walls for storey in plan.storeys):
        findings.append(Finding("units-notched", "info"))
    return replace(plan, storeys=storeys, findings=tuple(findings), moves=tuple(moves))
