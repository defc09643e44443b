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
from fiada.exporters.sheets.drawing import Drawing, Series, caption, legend_of, levelled, mark_failed, swatch
from fiada.exporters.sheets.lintel_runs import LintelRun, lintel_runs
from fiada.exporters.sheets.notes import concrete_values, guide_notes
from fiada.exporters.sheets.paper.dimensions import chain, dimension, distinct
from fiada.exporters.sheets.paper.lettering import SMALL, wrapped
from fiada.exporters.sheets.paper.shapes import Box
from fiada.exporters.sheets.paper.tables import tables
from fiada.exporters.sheets.paper.view import View
from fiada.exporters.sheets.subjects import summarised
from fiada.exporters.sheets.words import Words

SCALE = 20
PIER_M = 0.2  # shown under each bearing
WHERE_MM = 70.0


class Shape(NamedTuple):
    """What like lintels share. Offsets are from the first jamb, and heights from the soffit."""

    jambs: tuple[float, ...]  # two for each opening
    width_m: float
    depth_m: float
    courses: int
    start_m: float
    end_m: float
    concrete: bool
    with_slab: bool
    failed: bool
    steel: tuple[object, ...]

    @property
    def gaps(self) -> list[tuple[float, float]]:
        return list(zip(self.jambs[::2], self.jambs[1::2], strict=True))


class Kind(NamedTuple):
    name: str
    shape: Shape
    bars: Sequence[Bar]
    runs: Sequence[LintelRun]

    @property
    def lintels(self) -> list[LintelDesign]:
        return [lintel for run in self.runs for lintel in run.lintels]

    @property
    def ids(self) -> tuple[str, ...]:
        return tuple(lintel.seat.opening for lintel in self.lintels)


def lintel_series(design: Design, words: Words) -> Series:
    kinds = _kinds(design)
    if not kinds:
        return Series("lintels", SCALE, [])
    rows = [row for kind in kinds for row in _rows(kind, words)]
    schedule = tables(words("table.lintels"), words.heads("lintels"), rows, "lrrrrllrrrl")
    drawings = levelled([_drawing(kind, words) for kind in kinds]) + [Drawing([table]) for table in schedule]
    samples = {"block_channel": swatch("block_channel"), "grout": swatch("grout"), "make_up": swatch("slab")}
    samples["concrete_lintel"] = swatch("concrete_lintel")
    notes = ["lintels", *["concrete_lintels"] * any(kind.shape.concrete for kind in kinds)]
    guides = [
        *legend_of(samples, drawings, words),
        guide_notes(notes, words, **concrete_values(design)),
    ]
    return Series("lintels", SCALE, drawings, guides)


def _kinds(design: Design) -> list[Kind]:
    alike: dict[Shape, list[tuple[LintelRun, list[Bar]]]] = defaultdict(list)
    for storey in design.storeys:
        hosted = steel.by_host(storey.bars)
        for run in lintel_runs(storey):
            wall, first, seat = run.wall, run.openings[0], run.lintels[0].seat
            axis = Segment(start=wall.point_at(first.offset_m), end=wall.point_at(first.end_m))
            bars = [steel.seen_along(axis, wall.base_m + first.head_m, b) for h in run.openings for b in hosted[h.id]]
            offsets = [seat.start_m, seat.end_m, *(at for hole in run.openings for at in (hole.offset_m, hole.end_m))]
            start, end, *jambs = (round(offset - first.offset_m, 3) for offset in offsets)
            shape = Shape(
                tuple(jambs),
                round(wall.thickness_m, 3),
                round(run.depth_m, 3),
                seat.courses,
                start,
                end,
                run.concrete,
                run.with_slab,
                any(hole.id in design.failed for hole in run.openings),
                tuple(map(steel.placed_key, bars)),
            )
            alike[shape].append((run, bars))
    ordered = sorted(alike.items(), key=lambda item: item[0][:-1])
    return [
        Kind(f"VE{number}", shape, like[0][1], [run for run, _ in like])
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
        " + ".join(words.cm(end - start) for start, end in shape.gaps),
        f"{words.cm(shape.width_m)}×{words.cm(shape.depth_m)}",
        words("of_concrete") if shape.concrete else str(shape.courses),
        f"{words.cm(-shape.start_m)} / {words.cm(shape.end_m - shape.jambs[-1])}",
        " + ".join(names[False]) or "-",
        " + ".join(names[True]) or "-",
        words.number(max(lintel.design_moment_knm for lintel in kind.lintels), ".1f"),
        words.number(max(lintel.design_shear_kn for lintel in kind.lintels), ".1f"),
        str(len(kind.runs)),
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
    edges = [body.left, *shape.jambs, body.right]
    for left, right in zip(edges[::2], edges[1::2], strict=True):
        view.fill("wall", shapely.box(left, -PIER_M, right, 0))
    for jamb in shape.jambs:
        view.line("outline", *map(view.at, ((jamb, -PIER_M), (jamb, 0))))
    for bar in kind.bars:
        for path in dict.fromkeys(tuple(view.at((x, z)) for x, _, z in path) for path in bar.paths()):
            view.line("stirrup" if bar.role == "stirrup" else "bar", *path)
    chain(view, [(x, -PIER_M) for x in distinct(edges)], -5, words.language)
    stirrups = [bar for bar in kind.bars if bar.role == "stirrup"]
    for bar in stirrups:
        text = f"{bar.count} {steel.bar_name(bar, words)}"
        middle = (bar.first[0][0] + (bar.last or bar.first)[0][0]) / 2
        view.label([text], [(view.mm(middle), y) for y in (-3, -6.5)], SMALL, layer="bar_text")
    along = sorted((bar for bar in kind.bars if bar.role != "stirrup"), key=lambda bar: min(z for *_, z in bar.first))
    faces = [words("bar.top" if min(z for *_, z in bar.first) > body.centre[1] else "bar.bottom") for bar in along]
    rows = [(bar, face if len(set(faces)) > 1 else "") for bar, face in zip(along, faces, strict=True)]
    steel.pull_out(view, rows, view.mm(body.top) + 3, words, counted=False)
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
        words("scale", scale=SCALE) + f"; {words('poured_with_slab')}" * shape.with_slab,
        summarised(kind.ids, words),
    ]
    caption(view, title + f" ({len(kind.runs)}×)" * (len(kind.runs) > 1), lines)
    return Drawing([view], tuple(id.partition("-")[0] for id in kind.ids))


def _draw_body(view: View, shape: Shape, body: Box, channels: Sequence[shapely.Geometry], hollow: bool = False) -> None:
    """The channels, what is poured in them, and the concrete over them that counts in the lintel's depth."""
    for channel in channels:
        view.outline("block_channel", channel, filled=True)
    top = max((channel.bounds[3] for channel in channels), default=0.0)
    inside = Box(body.left + SHELL_M, SHELL_M, body.right - SHELL_M, top) if hollow else body._replace(top=top)
    view.fill("concrete_lintel" if shape.concrete else "grout", shapely.box(*inside))
    if body.top - top > JOINT_M / 2:
        view.outline("slab", over := shapely.box(*body._replace(bottom=top)), filled=True)
        if shape.concrete:
            view.fill("concrete_lintel", over)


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
            if min(a[0], b[0]) <= shape.jambs[1] / 2 < max(a[0], b[0]):
                bar_dot(view, bar, (-a[1], a[2]))
    dimension(view, (-half, 0), (half, 0), -5, words.language)
    dimension(view, (half, 0), (half, shape.depth_m), -6, words.language)
    return view
