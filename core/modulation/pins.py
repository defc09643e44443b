"""What the drafter has fixed: who runs through a junction, and the pieces of a run. The rest is solved round them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from fiada.core.errors import InputError
from fiada.core.model.plan import Plan, Wall
from fiada.core.modulation.junctions import Meetings
from fiada.core.modulation.measures import HALF_JOINT_MM, STEP_MM, mm, overlap
from fiada.core.modulation.rules import Rules
from fiada.core.modulation.runs import Piece, Pieces
from fiada.core.modulation.strips import Strip
from fiada.core.modulation.walls import Masonry
from fiada.core.settings.modulation import PinnedRun

PARITY = {"odd": 0, "even": 1}


def check_pinned_walls(plan: Plan, rules: Rules) -> None:
    known = {wall.id for storey in plan.storeys for wall in storey.bearing_walls}
    named = [id for pin in rules.pinned_junctions for id in (pin.wall, pin.other)]
    for id in (*named, *(pin.wall for pin in rules.pinned_runs), *(pin.wall for pin in rules.pinned_cells)):
        if id not in known:
            raise InputError("pin-wall", wall=id)


def _firsts(meetings: Meetings, rules: Rules) -> dict[int, int]:
    """For each pinned node, the side that fills it in odd courses."""
    pairs = [[meetings.walls[index].id for index in node.walls] for node in meetings.nodes]
    firsts: dict[int, int] = {}
    for pin in rules.pinned_junctions:
        if any(wall.id == pin.wall for wall in meetings.walls):
            node = next((n for n, pair in enumerate(pairs) if set(pair) == {pin.wall, pin.other}), None)
            if node is None:
                raise InputError("pin-no-junction", wall=pin.wall, other=pin.other)
            if firsts.setdefault(node, pairs[node].index(pin.wall)) != pairs[node].index(pin.wall):
                raise InputError("pin-both-ways", wall=pin.wall, other=pin.other)
    return firsts


def _pieces(strip: Strip, pin: PinnedRun) -> Iterator[Piece]:
    sizes = {unit.name: size for size, unit in strip.family.plain.items()}
    low_mm = mm(pin.offset_m) - HALF_JOINT_MM
    at = strip.step_at(low_mm)
    for name in pin.units:
        if name not in sizes:
            raise InputError("pin-unit", wall=pin.wall, name=name, known=list(sizes))
        piece = Piece(at, at + sizes[name])
        if low_mm < strip.span[0] - STEP_MM // 2 or piece.end > strip.step_at(strip.span[1]):
            raise InputError("pin-past-end", wall=pin.wall, offset=pin.offset_m)
        for square in map(strip.on_grid, (square.span for square in strip.squares)):
            if 0 < overlap(piece[:2], square) < square[1] - square[0]:
                raise InputError("pin-splits-junction", wall=pin.wall, offset=pin.offset_m, name=name)
        yield piece
        at = piece.end


def _course_pins(wall: Wall, strip: Strip, rules: Rules, parity: int) -> Pieces:
    pieces: set[Piece] = set()
    for pin in rules.pinned_runs:
        for piece in _pieces(strip, pin) if pin.wall == wall.id and PARITY[pin.course] == parity else ():
            if any(other != piece and overlap(other[:2], piece[:2]) > 0 for other in pieces):
                raise InputError("pin-overlap", wall=wall.id, offset=pin.offset_m)
            pieces.add(piece)
    return tuple(sorted(pieces))


def with_pins(meetings: Meetings, rules: Rules) -> Meetings:
    firsts = _firsts(meetings, rules)
    strips = []
    for wall, strip in zip(meetings.walls, meetings.strips, strict=True):
        squares = tuple(square._replace(first=firsts.get(square.node)) for square in strip.squares)
        pins = _course_pins(wall, strip, rules, 0), _course_pins(wall, strip, rules, 1)
        strips.append(replace(strip, squares=squares, pins=pins) if firsts or any(pins) else strip)
    return replace(meetings, strips=tuple(strips))


def _is_honoured(masonry: Masonry, parity: int, piece: Piece) -> bool:
    """Whether the piece is in some course, and in each one where no opening or other wall takes its place."""
    strip, name = masonry.strip, masonry.strip.family.plain[piece.end - piece.start].name
    low, high = strip.place_mm(piece.start), strip.place_mm(piece.end)
    found = [
        any(not u.cut and u.unit.name == name and abs(u.low - HALF_JOINT_MM - low) < STEP_MM for u in course.units)
        for level, course in zip(masonry.levels, masonry.courses[: masonry.bond_course + 1], strict=False)
        if level.parity == parity
        if all(overlap(span, (low, high)) < STEP_MM // 2 for span in (*level.voids, *level.taken))
    ]
    return bool(found) and all(found)


def check_pins(walls: Sequence[Masonry]) -> None:
    for masonry in walls:
        for square in masonry.strip.squares:
            if square.first is not None and not masonry.solved:
                raise InputError("pin-impossible", wall=masonry.wall.id, offset=sum(square.span) / 2000)
        for parity, pieces in enumerate(masonry.strip.pins):
            for piece in pieces:
                if not (masonry.solved and _is_honoured(masonry, parity, piece)):
                    offset_m = (masonry.strip.place_mm(piece.start) + HALF_JOINT_MM) / 1000
                    raise InputError("pin-impossible", wall=masonry.wall.id, offset=offset_m)
