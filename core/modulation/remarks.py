"""What the drafter is told about the modulation."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from fiada.core.model.evidence import Finding, Severity
from fiada.core.model.plan import Opening, Storey, Wall
from fiada.core.modulation.courses import head_joints_mm
from fiada.core.modulation.junctions import Meetings
from fiada.core.modulation.measures import COURSE_MM, HALF_JOINT_MM, JOINT_MM, STEP_MM, Span, mm, overlap, without
from fiada.core.modulation.openings import FORGIVEN_MM, span_of
from fiada.core.modulation.rules import Rules
from fiada.core.modulation.runs import Run, closes
from fiada.core.modulation.walls import Masonry
from fiada.core.text import Phrase

LEAST_LAP_MM = 85  # 9 cm between joints of the usual width
LONGEST_BUTT_MM = 1000  # walls that share more than this overlap rather than meet


def _size(opening: Opening) -> dict[str, float]:
    height_m = opening.head_m - opening.sill_m
    return {"width": mm(opening.width_m) / 10, "height": mm(height_m) / 10, "sill": mm(opening.sill_m) / 10}


def _changes(wall: Wall, drawn: list[Opening], built: Opening, rules: Rules) -> Iterator[tuple[str, Phrase]]:
    old = _size(drawn[0])
    values = {"id": built.id, **_size(built), **{f"old_{name}": value for name, value in old.items()}}
    # With no lintel its height depends on the slab, which is not yet designed.
    resized = Phrase("modulation.resized" if wall.has_lintel(built) else "modulation.resized_to_top", values)
    (old_low, old_high), (low, high) = span_of(drawn[0]), span_of(built)
    allowance_mm = mm(rules.frame_allowance_cm / 100)
    reach_mm = allowance_mm + mm(rules.jamb_shift_cm / 100) + STEP_MM
    if len(drawn) > 1:
        yield "openings-joined", Phrase("modulation.joined", {**values, "ids": [opening.id for opening in drawn]})
    elif high - low < old_high - old_low + 2 * allowance_mm - 1:
        yield "openings-tight", resized
    elif low > old_low or high < old_high:
        yield (
            "openings-slid",
            Phrase("modulation.slid", {"id": built.id, "by": max(low - old_low, old_high - high) / 10}),
        )
    elif max(old_low - low, high - old_high) > reach_mm:
        yield "openings-lost-pier", resized
    if len(drawn) == 1 and old != _size(built):
        yield "openings-as-built", resized
    if not wall.has_lintel(built) and any(wall.headroom_m(opening) > FORGIVEN_MM / 1000 for opening in drawn):
        yield "openings-to-top", resized


def opening_findings(drawn: Storey, built: Storey, rules: Rules) -> Iterator[Finding]:
    """One finding for each kind of change on a storey."""
    groups: dict[str, list[tuple[Phrase, Opening]]] = {}
    for before, wall in zip(drawn.bearing_walls, built.bearing_walls, strict=True):
        parts: dict[Opening, list[Opening]] = {}
        for old in before.openings:
            parts.setdefault(max(wall.openings, key=lambda new: overlap(span_of(new), span_of(old))), []).append(old)
        for opening, olds in parts.items():
            for code, phrase in _changes(wall, olds, opening, rules):
                groups.setdefault(code, []).append((phrase, opening))
    for code, changes in sorted(groups.items()):
        severity: Severity = "info" if code in ("openings-as-built", "openings-slid") else "warning"
        sources = tuple(source for _, opening in changes for source in opening.sources)
        yield Finding(code, severity, {"changes": [phrase for phrase, _ in changes]}, sources, built.id)


def meeting_findings(storey: Storey, meetings: Meetings) -> Iterator[Finding]:
    for butt in meetings.butts:
        wall, other = meetings.walls[butt.stops], meetings.walls[butt.goes_on]
        length_mm = butt.gap[1] - butt.gap[0]
        at = wall.point_at(sum(butt.gap) / 2000)
        if length_mm > LONGEST_BUTT_MM:
            values = {"other": other.id, "length": length_mm / 10}
            yield Finding("bearing-walls-overlap", "error", values, wall.sources, wall.id, at)
        else:
            yield Finding("junction-not-bonded", "warning", {"other": other.id}, wall.sources, wall.id, at)


def _closing_changes_mm(run: Run) -> Iterator[int]:
    """The least shortening, then the least lengthening, that would let a run close on plain joints."""
    for way in (-1, 1):
        for change in range(0, way * 2 * run.family.whole.size, way):
            change_mm = STEP_MM * change - run.slack_mm
            squares = tuple((a + change, b + change) if b == run.end else (a, b) for a, b in run.squares)
            trial = run._replace(end=max(run.end + change, run.start), slack_mm=0, squares=squares)
            if way * change_mm > 0 and closes(trial):
                yield change_mm
                break
        else:
            yield way * STEP_MM - run.slack_mm


def cut_findings(masonry: Masonry) -> Iterator[Finding]:
    """One for each clear length, between faces or jambs, that needed a cut."""
    wall, strip = masonry.wall, masonry.strip
    runs: dict[Span, Run] = {}
    counts: Counter[Span] = Counter()
    for level, course in zip(masonry.levels, masonry.courses, strict=False):
        for run, cut in course.cut_runs:
            clear = [part for bay in strip.bays for part in without(bay.span, level.voids)]
            span = max(clear, key=lambda part: overlap(part, cut), default=cut)
            runs.setdefault(span, run)
            counts[span] += 1
    faces = {at for bay in strip.bays for at, butts in zip(bay.span, bay.butts, strict=True) if butts}
    for span, run in sorted(runs.items(), key=lambda item: item[0]):
        # Between two faces a length holds both end joints; between two free ends, neither.
        length_mm = span[1] - span[0] + JOINT_MM * (sum(at in faces for at in span) - 1)
        shorter, longer = (max(length_mm + change, 0) / 10 for change in _closing_changes_mm(run))
        values = {"length": length_mm / 10, "shorter": shorter, "longer": longer, "count": counts[span]}
        values["offset"] = max(span[0], 0) // 10
        yield Finding("wall-off-module", "warning", values, wall.sources, wall.id, wall.point_at(sum(span) / 2000))


def stacked_joints_mm(masonry: Masonry) -> list[tuple[float, int]]:
    """The offset of each, and the height of the bed joint under it."""
    joints = [head_joints_mm(course.units) for course in masonry.courses]
    return [
        (at, COURSE_MM * course + HALF_JOINT_MM)
        for course, (below, above) in enumerate(pairwise(joints), start=1)
        for at in above
        if bisect_right(below, at - LEAST_LAP_MM) < bisect_left(below, at + LEAST_LAP_MM)
    ]


def stacked_findings(wall: Wall, stacked: Sequence[tuple[float, int]]) -> Iterator[Finding]:
    if stacked:
        first, _ = stacked[0]
        values = {"count": len(stacked), "offset": round(first / 10)}
        yield Finding("joints-stacked", "warning", values, wall.sources, wall.id, wall.point_at(first / 1000))
