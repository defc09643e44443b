"""Each type of lintel in side view and section, and the schedule that says where it goes.

The wall elevations list and count these bars, so this sheet has no steel table.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import shapely

from fiada.core.model.bars import Bar
from fiada.core.model.design import Design, LintelDesign
from fiada.core.model.geometry import Segment
from fiada.core.model.plan import COURSE_M, JOINT_M
from fiada.exporters.sheets import steel
from fiada.exporters.sheets.blocks import SHELL_M
from fiada.exporters.sheets.cut_view import bar_dot, shell_of
from fiada.exporters.sheets.drawing import Drawing, Series, caption, levelled, mark_failed, swatch
from fiada.exporters.sheets.notes import concrete_values, guide_notes
from fiada.exporters.sheets.paper.dimensions import chain, dimension, distinct
from fiada.exporters.sheets.paper.lettering import SMALL, wrapped
from fiada.exporters.sheets.paper.shapes import Box
from fiada.exporters.sheets.paper.tables import legend, tables
from fiada.exporters.sheets.paper.view import View
from fiada.exporters.sheets.subjects import summarised
from fiada.exporters.sheets.words import Words

SCALE = 20
PIER_M = 0.2  # shown under each bearing
WHERE_MM = 70.0


class Shape(NamedTuple):
    """What like lintels share. Offsets are from the near jamb, and heights from the soffit."""

    clear_m: float
    width_m: float
    depth_m: float
    courses: int
    start_m: float
    end_m: float
    concrete: bool
    failed: bool
    steel: tuple[object, ...]


class Kind(NamedTuple):
    name: str
    shape: Shape
    bars: Sequence[Bar]
    lintels: Sequence[LintelDesign]

    @property
    def ids(self) -> tuple[str, ...]:
        return tuple(lintel.seat.opening for lintel in self.lintels)


def lintel_series(design: Design, words: Words) -> Series:
    kinds = _kinds(design)
    if not kinds:
        return Series("lintels", SCALE, [])
    rows = [row for kind in kinds for row in _rows(kind, words)]
    schedule = tables(words("table.lintels"), words.heads("lintels"), rows, "lrrrrllrrrl")
    samples = {"block_channel": swatch("block_channel"), "grout": swatch("grout"), "make_up": swatch("slab")}
    notes = ["lintels"]
    if any(kind.shape.concrete for kind in kinds):
        samples["concrete_lintel"] = swatch("concrete_lintel")
        notes.append("concrete_lintels")
    guides = [
        legend(words("legend.title"), [(view, words(f"legend.{name}")) for name, view in samples.items()]),
        guide_notes(notes, words, **concrete_values(design)),
    ]
    drawings = levelled([_drawing(kind, words) for kind in kinds]) + [Drawing([table]) for table in schedule]
    return Series("lintels", SCALE, drawings, guides)


def _kinds(design: Design) -> list[Kind]:
    alike: dict[Shape, list[tuple[LintelDesign, list[Bar]]]] = defaultdict(list)
    for storey in design.storeys:
        holes = {hole.id: (wall, hole) for wall in storey.storey.walls for hole in wall.openings}
        hosted = steel.by_host(storey.bars)
        for lintel in storey.lintels:
            (wall, hole), seat = holes[lintel.seat.opening], lintel.seat
            jambs = Segment(start=wall.point_at(hole.offset_m), end=wall.point_at(hole.end_m))
            bars = [steel.seen_along(jambs, wall.base_m + hole.head_m, bar) for bar in hosted[hole.id]]
            depth_m = max(lintel.depth_m, seat.courses * COURSE_M - JOINT_M)
            clear, width, depth = (round(size, 3) for size in (hole.width_m, wall.thickness_m, depth_m))
            start, end = (round(offset - hole.offset_m, 3) for offset in (seat.start_m, seat.end_m))
            fails, key = hole.id in design.failed, tuple(map(steel.placed_key, bars))
            alike[Shape(clear, width, depth, seat.courses, start, end, lintel.concrete, fails, key)].append(
                (lintel, bars)
            )
    ordered = sorted(alike.items(), key=lambda item: item[0][:-1])
    return [
        Kind(f"VE{number}", shape, like[0][1], [lintel for lintel, _ in like])
        for number, (shape, like) in enumerate(ordered, start=1)
    ]


def _rows(kind: Kind, words: Words) -> Iterator[list[str]]:
    shape = kind.shape
    names = {
        stirrups: [
            f"{bar.count} {steel.bar_name(bar, words)}" for bar in kind.bars if (bar.role == "stirrup") == stirrups
        ]
        for stirrups in (False, True)
    }
    first, *more = wrapped(summarised(kind.ids, words), SMALL, WHERE_MM)
    yield [
        words("failed", name=kind.name) if shape.failed else kind.name,
        words.cm(shape.clear_m),
        f"{words.cm(shape.width_m)}×{words.cm(shape.depth_m)}",
        words("of_concrete") if shape.concrete else str(shape.courses),
        f"{words.cm(-shape.start_m)} / {words.cm(shape.end_m - shape.clear_m)}",
        " + ".join(names[False]) or "-",
        " + ".join(names[True]) or "-",
        words.number(max(lintel.design_moment_knm for lintel in kind.lintels), ".1f"),
        words.number(max(lintel.design_shear_kn for lintel in kind.lintels), ".1f"),
        str(len(kind.lintels)),
        first,
    ]
    yield from ([""] * 10 + [line] for line in more)


def _courses(shape: Shape, left: float, right: float) -> list[Box]:
    bottoms = [index * COURSE_M for index in range(shape.courses)]
    return [Box(left, z, right, min(z + COURSE_M - JOINT_M, shape.depth_m)) for z in bottoms if z < shape.depth_m]


def _drawing(kind: Kind, words: Words) -> Drawing:
    shape, view = kind.shape, View(SCALE)
    body = Box(shape.start_m, 0, shape.end_m, shape.depth_m)
    _draw_body(view, shape, body, [shapely.box(*course) for course in _courses(shape, body.left, body.right)])
    for jamb, end in ((0.0, body.left), (shape.clear_m, body.right)):
        view.line("outline", *map(view.at, ((jamb, -PIER_M), (jamb, 0))))
        view.fill("wall", shapely.box(min(jamb, end), -PIER_M, max(jamb, end), 0))
    for bar in kind.bars:
        for path in dict.fromkeys(tuple(view.at((x, z)) for x, _, z in path) for path in bar.paths()):
            view.line("stirrup" if bar.role == "stirrup" else "bar", *path)
    chain(view, [(x, -PIER_M) for x in distinct([body.left, 0, shape.clear_m, body.right])], -5, words.language)
    stirrups = [bar for bar in kind.bars if bar.role == "stirrup"]
    for bar in stirrups:
        text = f"{bar.count} {steel.bar_name(bar, words)}"
        view.label([text], [(view.mm(shape.clear_m / 2), y) for y in (-3, -6.5)], SMALL, layer="bar_text")
    along = sorted((bar for bar in kind.bars if bar.role != "stirrup"), key=lambda bar: min(z for *_, z in bar.first))
    steel.pull_out(view, [(bar, "") for bar in along], view.mm(body.top) + 3, words, counted=False)
    section = _section(kind, words)
    view.paste(section, (view.box.right + 7, section.box.top))
    for detail in steel.stand_out(stirrups, SCALE, words, counted=False):
        view.paste(detail, (view.box.right + 4, view.mm(body.top)))
    view.shows(kind.ids, shown := Box(*map(view.mm, body)))
    if shape.failed:
        view.rectangle("failed", shown.grown(0.8))
        mark_failed(view, "", [(shown.centre[0], view.box.top + 3)], words)
    title = f"{kind.name} {words.cm(shape.width_m)}×{words.cm(shape.depth_m)}"
    lines = [
        words("scale", scale=SCALE) + f"; {words('poured_with_slab')}" * shape.concrete,
        summarised(kind.ids, words),
    ]
    caption(view, title + f" ({len(kind.ids)}×)" * (len(kind.ids) > 1), lines)
    return Drawing([view], tuple(id.partition("-")[0] for id in kind.ids))


def _draw_body(view: View, shape: Shape, body: Box, channels: Sequence[shapely.Geometry], hollow: bool = False) -> None:
    """The channels, what is poured in them, and the concrete over them that counts in the lintel's depth."""
    for channel in channels:
        view.outline("block_channel", channel, filled=True)
    top = max((channel.bounds[3] for channel in channels), default=0.0)
    inside = Box(body.left + SHELL_M, SHELL_M, body.right - SHELL_M, top) if hollow else body._replace(top=top)
    view.fill("concrete_lintel" if shape.concrete else "grout", shapely.box(*inside))
    if body.top - top > JOINT_M / 2:
        view.outline("slab", shapely.box(*body._replace(bottom=top)), filled=True)


def _section(kind: Kind, words: Words) -> View:
    """At midspan. The upper channels have their bottoms opened, so that the lintel is one body."""
    shape, view, half = kind.shape, View(SCALE), kind.shape.width_m / 2
    shells = [shell_of(course, trough=course.bottom == 0) for course in _courses(shape, -half, half)]
    _draw_body(view, shape, Box(-half, 0, half, shape.depth_m), shells, hollow=True)
    for bar in kind.bars:
        if bar.role == "stirrup":
            view.line("stirrup", *(view.at((-y, z)) for _, y, z in bar.first))
            continue
        for a, b in (leg for path in bar.paths() for leg in pairwise(path)):
            if min(a[0], b[0]) <= shape.clear_m / 2 < max(a[0], b[0]):
                bar_dot(view, bar, (-a[1], a[2]))
    dimension(view, (-half, 0), (half, 0), -5, words.language)
    dimension(view, (half, 0), (half, shape.depth_m), -6, words.language)
    return view
