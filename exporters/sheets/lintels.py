"""Each type of lintel in side view and section, and the schedule that says where it goes.

The wall elevations list and count these bars, so this sheet has no steel table.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import shapely

from fiada.core.model.design import Design
from fiada.core.model.plan import COURSE_M, JOINT_M
from fiada.exporters.sheets import steel
from fiada.exporters.sheets.blocks import SHELL_M
from fiada.exporters.sheets.cut_view import bar_dot, shell_of
from fiada.exporters.sheets.drawing import Drawing, Series, caption, legend_of, levelled, mark_failed, swatch
from fiada.exporters.sheets.lintel_kinds import Kind, Shape, lintel_kinds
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


def lintel_series(design: Design, words: Words) -> Series:
    kinds = lintel_kinds(design)
    if not kinds:
        return Series("lintels", SCALE, [])
    rows = [row for kind in kinds for row in _rows(kind, words)]
    schedule = tables(words("table.lintels"), words.heads("lintels"), rows, "lrrrrllrrrl")
    drawings = levelled([_drawing(kind, words) for kind in kinds]) + [Drawing([table]) for table in schedule]
    samples = {"block_channel": swatch("block_channel"), "grout": swatch("grout"), "make_up": swatch("slab")}
    samples["concrete_lintel"] = swatch("concrete_lintel")
    notes = ["lintels", *["concrete_lintels"] * any(kind.shape.concrete for kind in kinds)]
    notes += ["unfactored"] * (design.settings.masonry.standard == "allowable_stress")
    guides = [
        *legend_of(samples, drawings, words),
        guide_notes(notes, words, **concrete_values(design)),
    ]
    return Series("lintels", SCALE, drawings, guides)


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
