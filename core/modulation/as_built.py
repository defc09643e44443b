"""The plan as it can be built in blocks, with what had to change reported."""

from collections.abc import Iterator
from dataclasses import replace

from fiada.core.model.evidence import Finding
from fiada.core.model.plan import Junction, Plan, Storey, Wall
from fiada.core.modulation.boxes import with_listed_boxes
from fiada.core.modulation.catalogue import WIDE_FAMILY, check_units
from fiada.core.modulation.control_joints import check_listed_walls, control_joint_findings, with_control_joints
from fiada.core.modulation.footprints import IN_LINE_FROM, cosine
from fiada.core.modulation.jambs import eased
from fiada.core.modulation.junctions import Meetings, find_meetings
from fiada.core.modulation.measures import mm
from fiada.core.modulation.openings import masonry_openings, up_to_top
from fiada.core.modulation.partitions import check_partitions, with_block_partitions
from fiada.core.modulation.pins import check_pinned_walls
from fiada.core.modulation.remarks import meeting_findings, opening_findings
from fiada.core.modulation.rules import Rules, rules_of
from fiada.core.modulation.slab_edges import holding_the_roof, slides
from fiada.core.modulation.snap import move_findings, moves_between, snapped
from fiada.core.settings import Settings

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
    walls = [replace(wall, openings=masonry_openings(wall, drawn, rules)) for wall in drawn.bearing_walls]
    return with_control_joints(_with_walls(drawn, walls), rules)


def _built(storey: Storey, rules: Rules) -> tuple[Storey, list[Finding]]:
    meetings = find_meetings(storey, rules)
    built = replace(_up_to_top(storey), junctions=tuple(_junctions(storey, meetings)))
    findings = [*meeting_findings(built, meetings), *control_joint_findings(built, meetings, rules)]
    if sliding := [wall for wall in built.bearing_walls if slides(wall, built)]:
        findings.append(Finding("roof-slab-slides", "info", {"walls": [wall.id for wall in sliding]}, element=built.id))
        if held := holding_the_roof(built, sliding):
            findings.append(Finding("sliding-roof-held", "warning", {"members": held}, element=built.id))
    return built, findings


def modulate(plan: Plan, settings: Settings) -> Plan:
    """Turn drawn openings into masonry openings, snap the plan if asked, and unbond what cannot interlock."""
    rules = rules_of(settings)
    check_units(rules)
    check_partitions(settings)
    check_listed_walls(plan, rules)
    check_pinned_walls(plan, rules)
    plan = with_listed_boxes(plan, rules)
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
    if rules.lay_partitions:
        results = [with_block_partitions(storey, rules) for storey in storeys]
        storeys = tuple(storey for storey, _ in results)
        findings += [finding for _, found in results for finding in found]
    if any(storey.bearing_walls for storey in plan.storeys):
        findings.append(Finding("units-notched", "info"))
    return replace(plan, storeys=storeys, findings=tuple(findings), moves=tuple(moves))
