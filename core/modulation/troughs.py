"""Channel courses: lintels, the bond beam and sill beams, each taken out to whole blocks."""

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple, get_args

import shapely

from fiada.core.model.masonry import LintelSeat
from fiada.core.model.plan import Beam
from fiada.core.modulation.junctions import Meetings
from fiada.core.modulation.measures import COURSE_MM, HALF_JOINT_MM, JOINT_MM, Span, merged, mm, overlap, without
from fiada.core.modulation.walls import Masonry, head_course, sill_course

TroughKind = Literal["concrete_lintel", "lintel", "bond_beam", "sill"]
KINDS: tuple[TroughKind, ...] = get_args(TroughKind)  # a block that serves two is counted with the first

SILL_BEARING_MM = 400 + HALF_JOINT_MM  # a void starts half a joint inside its jamb
JOINED_MM = 4 * JOINT_MM  # blocks and squares nearer than this form one trough
PAD_BEYOND_MM = 100  # each side of a beam
ON_AXIS_M = 0.02
THINNEST_SLAB_M = 0.07  # a beam's depth includes the slab, so this puts its soffit lowest


class Trough(NamedTuple):
    kind: TroughKind
    course: int
    span: Span


def _pockets(masonry: Masonry, beam: Beam) -> Iterator[Trough]:
    """Where a beam ends on a wall or crosses it, the bond beam deepens: its pocket, and a pad one course under that."""
    wall = masonry.wall
    met = wall.axis.intersection(beam.axis.buffer(ON_AXIS_M))
    if wall.top == "slab" and not met.is_empty:
        offsets = [mm(wall.offset_of((x, y))) for x, y in shapely.get_coordinates(met).tolist()]
        reach_mm = mm(beam.width_m) // 2 + PAD_BEYOND_MM
        soffit_mm = mm(wall.height_m + THINNEST_SLAB_M - beam.depth_m)
        for course in range(max(soffit_mm // COURSE_MM - 1, 0), masonry.bond_course):
            yield Trough("bond_beam", course, (min(offsets) - reach_mm, max(offsets) + reach_mm))


def _wanted(masonry: Masonry, seats: Sequence[LintelSeat], beams: Sequence[Beam]) -> Iterator[Trough]:
    wall, strip = masonry.wall, masonry.strip
    if masonry.bond_course >= 0 and wall.role == "bearing":
        yield Trough("bond_beam", masonry.bond_course, strip.span)
        yield from (pocket for beam in beams for pocket in _pockets(masonry, beam))
    for opening, void in zip(wall.openings, strip.voids, strict=True):
        for seat in (seat for seat in seats if seat.opening == opening.id):
            first, span = head_course(opening), (mm(seat.start_m), mm(seat.end_m))
            for course in range(first, len(masonry.courses) if seat.concrete else first + seat.courses):
                yield Trough("concrete_lintel" if seat.concrete else "lintel", course, span)
        if sill_course(opening) > 0:
            bearing_mm = SILL_BEARING_MM - JOINT_MM  # a whole block at the jamb is enough
            yield Trough("sill", sill_course(opening) - 1, (void[0] - bearing_mm, void[1] + bearing_mm))


def _crossings(meetings: Meetings, index: int) -> Iterator[tuple[Span, int, Span]]:
    """Each stretch of a wall that another may fill, that wall, and the same place on it."""
    for square in meetings.strips[index].squares:
        other, theirs = meetings.facing(square)
        yield square.span, other, theirs.span
    for butt in meetings.butts:
        if butt.stops == index:
            yield butt.gap, butt.goes_on, butt.face


def _borrowed(meetings: Meetings, walls: Sequence[Masonry], index: int, trough: Trough) -> Iterator[tuple[int, Trough]]:
    """Where a trough enters a junction, the other wall's block there is opened too."""
    taken = walls[index].levels[trough.course].taken
    for span, other, theirs in _crossings(meetings, index):
        if span in taken and overlap(span, trough.span) > 0:
            course = trough.course + round(mm(walls[index].wall.base_m - walls[other].wall.base_m) / COURSE_MM)
            if 0 <= course < len(walls[other].courses):
                yield other, Trough(trough.kind, course, (theirs[0] + JOINT_MM, theirs[1] - JOINT_MM))


def _whole_blocks(meetings: Meetings, index: int, masonry: Masonry, trough: Trough) -> list[Span]:
    level = masonry.levels[trough.course]
    spans = [unit.span for unit in masonry.courses[trough.course].units]
    for span, _, _ in _crossings(meetings, index):
        inside = (
            max(span[0], masonry.strip.span[0]) + HALF_JOINT_MM,
            min(span[1], masonry.strip.span[1]) - HALF_JOINT_MM,
        )
        if span in level.taken and inside[0] < inside[1]:
            spans += without(inside, level.voids)
    return merged((span for span in spans if overlap(span, trough.span) > 0), JOINED_MM)


def place_troughs(
    meetings: Meetings, walls: Sequence[Masonry], seats: Sequence[LintelSeat], beams: Sequence[Beam] = ()
) -> list[list[Trough]]:
    """For each wall, its troughs in order. Those of one kind and course that touch run together."""
    wanted = [[t for t in _wanted(masonry, seats, beams) if t.course < len(masonry.courses)] for masonry in walls]
    borrowed = [item for i, own in enumerate(wanted) for t in own for item in _borrowed(meetings, walls, i, t)]
    for other, trough in borrowed:
        wanted[other].append(trough)
    placed = []
    for index, masonry in enumerate(walls):
        spans: dict[tuple[int, int], list[Span]] = {}
        for trough in wanted[index]:
            key = KINDS.index(trough.kind), trough.course
            spans.setdefault(key, []).extend(_whole_blocks(meetings, index, masonry, trough))
        placed.append([Trough(KINDS[k], c, span) for k, c in sorted(spans) for span in merged(spans[k, c], JOINED_MM)])
    return placed
