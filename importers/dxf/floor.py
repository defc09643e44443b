"""One storey's plan as walls, openings and rooms, standing at level zero, with an account of what was left out."""

import re
from dataclasses import dataclass, replace

import numpy as np
import shapely

from fiada.core.errors import InputError
from fiada.core.model.building import DrawnOpening, DrawnPart, DrawnWall, OpeningKind
from fiada.core.model.evidence import Finding, Severity
from fiada.core.model.geometry import Point
from fiada.core.plan.words import plain
from fiada.core.settings.dxf import Dxf
from fiada.importers.dxf.account import Account
from fiada.importers.dxf.drawing import Drawing, Text
from fiada.importers.dxf.labels import Size, sizes_of
from fiada.importers.dxf.openings import DOORWAY_M, Hole
from fiada.importers.dxf.piece import Piece
from fiada.importers.dxf.site import Block, without_plot_walls
from fiada.importers.dxf.trace import Tracing

OPENING_HEAD_M = 2.1
WINDOW_SILL_M = 1.1
LOWEST_DOOR_M = 1.9
LEAST_WING_SHARE = 0.25  # of the main group of rooms; a smaller one is an outbuilding
LARGEST_DUCT_M2 = 1.5
MOST_DOORLESS = 0.25  # of the rooms; beyond it, the plan was surely misread
LABEL_M = 0.05  # half the side of the room that stands for a label
MARGIN_M = 1.5  # of linework kept round the plan

_INDOORS = re.compile(
    r"(sala|estar|jantar|quarto|dorm|dormitorio|suite|cozinha|copa|banho|banheiro|wc|bwc|lavabo|escritorio|despensa"
    r"|deposito|closet|(\w+ )?(bed|bath)?room|kitchen|bath|living|office|store|cocina|bano|salon|comedor|habitacion)\b"
)


@dataclass(frozen=True, kw_only=True)
class Floor:
    walls: list[DrawnWall]
    openings: list[DrawnOpening]
    rooms: list[DrawnPart]
    lines: list[tuple[Point, ...]]
    ground: shapely.Geometry  # the enclosed rooms, over the outer faces of their walls
    findings: list[Finding]


def floor_of(tracing: Tracing, file: Drawing, settings: Dxf) -> Floor:
    """`file` is the whole drawing of which the tracing may be a region."""
    if not tracing.blocks:
        raise InputError("dxf-no-walls", layers=tracing.symbols.drawing.layers[:20] or "-")
    scale = tracing.symbols.scale
    texts = _in_metres(tracing.symbols.drawing, scale)
    indoors = [text for text in texts if _INDOORS.match(plain(text.words))]
    block, cut = without_plot_walls(tracing.blocks[0], [text.at for text in indoors])
    block = _in_order(block)
    account = Account(tracing)
    spans = [hole.span for hole in block.holes]
    sizes, astray = sizes_of(spans, texts, _in_metres(file, scale), imperial=tracing.unit in ("inch", "ft"))
    openings = [
        _opening(hole, _kind(hole, sizes.get(index), block), sizes.get(index), account, settings)
        for index, hole in enumerate(block.holes)
    ]
    stubs = block.stubs()
    walls = [
        DrawnWall(
            start=wall.start,
            end=wall.end,
            sources=account.of_wall(wall),
            thickness_m=round(wall.thickness_m, 3),
            bottom_m=0,
            top_m=0,
        )
        for wall in block.walls
        if wall not in stubs
    ]
    findings = [
        *_assumed(block, openings, sizes, settings),
        *(Finding("dxf-label-astray", "warning", {"label": text.words}, (text.source,), at=text.at) for text in astray),
        *_unhoused(indoors, block),
        *_in_groups(block),
        *_doorless(block, openings),
        *_loose(stubs, account),
        *_curved(block, account),
        *account.left_out(block, cut),
    ]
    return Floor(
        walls=walls,
        openings=openings,
        rooms=_rooms(texts, block),
        lines=_linework(tracing, block),
        ground=block.ground,
        findings=findings,
    )


def _in_metres(drawing: Drawing, scale: float) -> list[Text]:
    shown = (text for text in drawing.texts if text.layer not in drawing.hidden_layers)
    return [replace(text, at=(text.at[0] * scale, text.at[1] * scale)) for text in shown]


def _in_order(block: Block) -> Block:
    """An order and a sense that do not depend on the order of the entities in the file."""

    def place(point: Point) -> Point:
        return round(point[0], 4), round(point[1], 4)

    def forwards(piece: Piece) -> Piece:
        start, end = sorted((piece.start, piece.end), key=place)
        return replace(piece, start=start, end=end)

    walls = sorted(map(forwards, block.walls), key=lambda wall: (place(wall.start), place(wall.end)))
    holes = [replace(hole, span=forwards(hole.span)) for hole in block.holes]
    return Block(walls, sorted(holes, key=lambda hole: place(hole.span.middle)))


def _kind(hole: Hole, size: Size | None, block: Block) -> OpeningKind:
    if size and (size.sill_m or size.height_m < LOWEST_DOOR_M):
        return "window"
    if hole.sign in ("door", "window"):
        return "door" if hole.sign == "door" else "window"
    if hole.sign == "panes":  # between two rooms, it is a sliding door
        return "window" if None in block.sides_of(hole) and not size else "door"
    # Where doors are drawn, a bare gap is a passage; where none is, bare gaps are the doors.
    doors_drawn = any(other.sign == "door" for other in block.holes)
    return "void" if doors_drawn or hole.span.length_m > DOORWAY_M[1] else "door"


def _usual_levels(settings: Dxf) -> tuple[float, float]:
    sill = WINDOW_SILL_M if settings.window_sill_m is None else settings.window_sill_m
    head = settings.opening_head_m or OPENING_HEAD_M
    if sill >= head:
        raise InputError("dxf-sill-above-head", sill=sill, head=head)
    return sill, head


def _opening(hole: Hole, kind: OpeningKind, size: Size | None, account: Account, settings: Dxf) -> DrawnOpening:
    sill, head = _usual_levels(settings)
    if kind != "window":
        sill = 0.0
    if size:
        if size.sill_m is not None:
            sill = size.sill_m
        elif kind == "window":
            sill = max(0.0, head - size.height_m)
        head = sill + size.height_m
    return DrawnOpening(
        start=hole.span.start,
        end=hole.span.end,
        sources=(*account.of_hole(hole), *([size.source] if size else [])),
        kind=kind,
        bottom_m=round(sill, 3),
        top_m=round(head, 3),
        depth_m=round(hole.span.thickness_m, 3),
    )


def _assumed(block: Block, openings: list[DrawnOpening], sizes: dict[int, Size], settings: Dxf) -> list[Finding]:
    sill, head = _usual_levels(settings)
    unlabelled = [
        opening
        for index, opening in enumerate(openings)
        if index not in sizes or (opening.kind == "window" and sizes[index].sill_m is None)
    ]
    bare = [openings[index] for index, hole in enumerate(block.holes) if hole.sign == "bare" and index not in sizes]
    adrift = [
        opening
        for hole, opening in zip(block.holes, openings, strict=True)
        if hole.sign != "bare" and block.sides_of(hole) == [None, None]
    ]
    given = settings.opening_head_m is not None and settings.window_sill_m is not None
    kinds: list[tuple[Finding, list[DrawnOpening]]] = [
        (Finding("dxf-opening-heights", "info" if given else "warning", {"sill": sill, "head": head}), unlabelled),
        (Finding("dxf-bare-gaps", "warning"), bare),
        (Finding("dxf-room-open", "error"), adrift),
    ]
    return [
        replace(
            finding,
            values={**finding.values, "count": len(found)},
            sources=tuple(dict.fromkeys(source for opening in found for source in opening.sources)),
            at=found[0].start,
        )
        for finding, found in kinds
        if found
    ]


def _unhoused(indoors: list[Text], block: Block) -> list[Finding]:
    """Rooms that are named among the walls, but that no walls close."""
    gaps = block.solid.convex_hull.difference(block.ground)
    return [
        Finding("dxf-room-unclosed", "error", {"room": " ".join(text.words.split())}, (text.source,), at=text.at)
        for text in indoors
        if shapely.contains_xy(gaps, *text.at)
    ]


def _in_groups(block: Block) -> list[Finding]:
    """Wings that a room joins look like separate buildings if that room is not closed."""
    groups = sorted(shapely.get_parts(block.ground), key=lambda group: -group.area)
    return [
        Finding("dxf-rooms-apart", "error", at=shapely.shortest_line(groups[0], group).centroid.coords[0])
        for group in groups[1:]
        if group.area > LEAST_WING_SHARE * groups[0].area
    ]


def _doorless(block: Block, openings: list[DrawnOpening]) -> list[Finding]:
    """Either a door was read as solid wall, or the room is a light well and should have no slab."""
    doors = (hole for hole, opening in zip(block.holes, openings, strict=True) if opening.kind != "window")
    entered = {side for door in doors for side in block.sides_of(door)}
    sealed = [space for i, space in enumerate(block.spaces) if i not in entered and space.area > LARGEST_DUCT_M2]
    severity: Severity = "error" if len(sealed) > max(1, MOST_DOORLESS * len(block.spaces)) else "warning"
    return [
        Finding("dxf-room-doorless", severity, {"area": space.area}, at=space.point_on_surface().coords[0])
        for space in sealed
    ]


def _loose(stubs: list[Piece], account: Account) -> list[Finding]:
    sources = tuple(dict.fromkeys(source for stub in stubs for source in account.of_wall(stub)))
    return [Finding("dxf-stubs", "warning", {"count": len(stubs)}, sources, at=stubs[0].middle)] if stubs else []


def _curved(block: Block, account: Account) -> list[Finding]:
    facets = [wall for wall in block.walls if account.is_curved(wall)]
    sources = tuple(dict.fromkeys(source for wall in facets for source in account.of_wall(wall)))
    return (
        [Finding("dxf-curved-walls", "warning", {"count": len(facets)}, sources, at=facets[0].middle)] if facets else []
    )


def _rooms(texts: list[Text], block: Block) -> list[DrawnPart]:
    inside = shapely.MultiPolygon(block.spaces)
    rooms = []
    for text in sorted(texts, key=lambda text: (text.at, text.words)):
        (x, y), name = text.at, " ".join(text.words.split())
        worded = re.search(r"[^\W\d_]{3}|\b(w\.?c|a\.?s)\b", name, re.IGNORECASE) and len(name) <= 60
        if worded and shapely.contains_xy(inside, x, y) and not re.match("v[aã]o", name, re.IGNORECASE):
            outline = shapely.box(x - LABEL_M, y - LABEL_M, x + LABEL_M, y + LABEL_M)
            rooms.append(DrawnPart(sources=(text.source,), name=name, outline=outline, bottom_m=0, top_m=0))
    return rooms


def _linework(tracing: Tracing, block: Block) -> list[tuple[Point, ...]]:
    drawing, scale = tracing.symbols.drawing, tracing.symbols.scale
    low, high = np.reshape(block.solid.bounds, (2, 2))
    region = drawing.within((tuple((low - MARGIN_M) / scale), tuple((high + MARGIN_M) / scale)))
    shown = (stroke for stroke in region.strokes if stroke.layer not in drawing.hidden_layers - tracing.layers.walls)
    return [tuple(map(tuple, (stroke.points * scale).tolist())) for stroke in shown]
