"""Concrete beams: side view, section, bars drawn out, and steel table. Like beams are drawn once."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import shapely

from fiada.core.model.bars import Bar
from fiada.core.model.design import Design, StoreyDesign
from fiada.core.model.plan import Beam, Storey
from fiada.exporters.sheets import footprints, steel
from fiada.exporters.sheets.drawing import Drawing, Series, caption, mark_failed
from fiada.exporters.sheets.notes import concrete_values, guide_notes
from fiada.exporters.sheets.paper.dimensions import chain, dimension
from fiada.exporters.sheets.paper.lettering import SMALL, width_of
from fiada.exporters.sheets.paper.shapes import Area, Box, ring
from fiada.exporters.sheets.paper.view import View
from fiada.exporters.sheets.steel_tables import steel_tables
from fiada.exporters.sheets.words import Words, short

SCALE = 20
TOUCH_M = 0.02
SUPPORT_M = 0.2  # the most that is shown of a wall that runs on in line with the beam
PIER_M = 0.12  # shown under each bearing

Ends = tuple[float, float]  # of the concrete, as offsets along the axis


class Support(NamedTuple):
    start_m: float
    end_m: float
    names: str


def beam_series(design: Design, words: Words) -> Series:
    alike: dict[object, list[tuple[Beam, list[Bar], list[Support], Ends]]] = defaultdict(list)
    for storey in design.storeys:
        for beam in storey.storey.beams:
            if hosted := [bar for bar in storey.bars if bar.host == beam.id]:
                soffit = _top(beam, storey, hosted) - beam.depth_m
                bars = [steel.seen_along(beam, soffit, bar) for bar in hosted]
                sizes = tuple(round(size, 3) for size in (beam.length_m, beam.width_m, beam.depth_m))
                supports = _supports(beam, storey.storey)
                key = sizes, beam.id in design.failed, tuple(map(steel.placed_key, bars)), tuple(supports)
                alike[key].append((beam, bars, supports, storey.cast_between(beam)))
    drawings = [_drawing([beam for beam, *_ in like], *like[0][1:], design, words) for like in alike.values()]
    return Series("beams", SCALE, drawings, [guide_notes(["beams"], words, **concrete_values(design))])


def _top(beam: Beam, storey: StoreyDesign, bars: Sequence[Bar]) -> float:
    """The level of the slab beside the beam; for a beam on its own, the level that centres its bars."""
    heights = [z for bar in bars for _, _, z in bar.first]
    centred = (min(heights) + max(heights) + beam.depth_m) / 2
    levels = [panel.level_m for panel in storey.storey.panels if panel.outline.distance(beam.axis) < TOUCH_M]
    return min(levels, key=lambda level: abs(level - centred), default=centred)


def _supports(beam: Beam, storey: Storey) -> list[Support]:
    """The walls and columns that the beam lies on, by their offsets along it."""
    members = {wall.id: footprints.footprint(wall, storey) for wall in storey.bearing_walls}
    members |= {column.id: column.outline for column in storey.columns}
    line = shapely.LineString([beam.point_at(-SUPPORT_M), beam.point_at(beam.length_m + SUPPORT_M)])
    under = {id: outline & line for id, outline in members.items() if outline.distance(beam.axis) < TOUCH_M}
    supports = []
    for piece in shapely.get_parts(
        footprints.merged(part.buffer(TOUCH_M, cap_style="flat") for part in under.values())
    ):
        offsets = [round(beam.offset_of(point), 3) for point in piece.exterior.coords]
        names = "/".join(short(id) for id, part in under.items() if part.intersects(piece))
        supports.append(Support(min(offsets), max(offsets), names))
    return sorted(supports)


def _draw_supports(view: View, supports: Sequence[Support], cast: Ends, words: Words) -> None:
    """With the bearings and the clear spans between them, and under those the beam's whole length."""
    for start, end, _ in supports:
        view.outline("wall", shapely.box(start, -PIER_M, end, 0), filled=True)
    faces = [
        x for support in supports for x in (support.start_m, support.end_m) if cast[0] + TOUCH_M < x < cast[1] - TOUCH_M
    ]
    if faces:
        chain(view, [(x, 0) for x in (cast[0], *faces, cast[1])], -14, words.language)
    dimension(view, (cast[0], -2 * PIER_M), (cast[1], -2 * PIER_M), -10, words.language)
    for start, end, names in supports:
        x, aside = view.mm((start + end) / 2), width_of(names, SMALL) / 2
        clear = aside + view.mm(end - start) / 2 + 1  # of the lines that dimension the support
        view.label([names], [(x + shift, -view.mm(PIER_M) - 2.2) for shift in (0, -aside, aside, -clear, clear)], SMALL)


def _drawing(
    beams: Sequence[Beam], bars: Sequence[Bar], supports: Sequence[Support], cast: Ends, design: Design, words: Words
) -> Drawing:
    beam, times, view = beams[0], len(beams), View(SCALE)
    stirrups = [bar for bar in bars if bar.role == "stirrup"]
    body = Box(view.mm(cast[0]), 0, view.mm(cast[1]), view.mm(beam.depth_m))
    view.rectangle("beam", body)
    for x in (0, view.mm(beam.length_m)):
        view.line("axis", (x, -3), (x, body.top + 2))
    for bar in bars:
        for path in dict.fromkeys(tuple(view.at((x, z)) for x, _, z in path) for path in bar.paths()):
            view.line("stirrup" if bar.role == "stirrup" else "bar", *path)
    for bar in stirrups:
        ends = sorted((bar.first[0][0], (bar.last or bar.first)[0][0]))
        if bar.count > 1 and ends[1] - ends[0] < beam.length_m - TOUCH_M:
            dimension(view, (ends[0], 0), (ends[1], 0), -8, words.language)
        text = f"{bar.count} {bar.mark}" + (f" c/{words.cm(bar.spacing_m)}" if bar.spacing_m else "")
        view.label([text], [(view.mm(sum(ends) / 2), -3)], SMALL, layer="bar_text")
    _draw_supports(view, supports, cast, words)
    along = sorted(
        (bar for bar in bars if bar.role != "stirrup"), key=lambda bar: bar.first[steel.main_leg(bar.first)][2]
    )
    steel.pull_out(view, [(bar, words("bar.hairpin") if _lies_flat(bar) else "") for bar in along], body.top + 4, words)
    section = _section(beam, bars, words)
    view.paste(section, (view.box.right + 8, body.top))
    for detail in steel.stand_out(stirrups, SCALE, words):
        view.paste(detail, (view.box.right + 6, body.top))
    if beam.id in design.failed:
        view.rectangle("failed", body.grown(0.8))
        mark_failed(view, "", [(body.centre[0], view.box.top + 3)], words)
    ids = tuple(like.id for like in beams)
    view.shows(ids, body)
    size = f"{words.cm(beam.width_m)}×{words.cm(beam.depth_m)}"
    covers = [words("beam_cover", cover=words.cm(min(z for *_, z in bar.first))) for bar in stirrups[:1]]
    title = f"{' = '.join(ids)} {size}" + f" ({times}×)" * (times > 1)
    caption(view, title, ["; ".join([words("scale", scale=SCALE), *covers])])
    subject = words("and_like", name=ids[0]) if times > 1 else ids[0]
    return Drawing([view, *steel_tables(bars, times, subject, words)], ids, bars, times)


def _lies_flat(bar: Bar) -> bool:
    return len(bar.first) > 2 and len({round(z, 3) for *_, z in bar.first}) == 1


def _section(beam: Beam, bars: Sequence[Bar], words: Words) -> View:
    """At midspan, seen from the beam's start."""
    view, half, middle = View(SCALE), beam.width_m / 2, beam.length_m / 2
    view.rectangle("beam", Box(view.mm(-half), 0, view.mm(half), view.mm(beam.depth_m)))
    for bar in bars:
        if bar.role == "stirrup":
            view.line("stirrup", *(view.at((-y, z)) for _, y, z in bar.first))
            continue
        for a, b in (leg for path in bar.paths() for leg in pairwise(path)):
            if min(a[0], b[0]) <= middle < max(a[0], b[0]):
                radius = max(0.4, bar.diameter_mm / 2 / SCALE)
                view.add(Area("bar", ring(view.at((-a[1], a[2])), radius)))
    dimension(view, (-half, 0), (half, 0), -5, words.language)
    dimension(view, (half, 0), (half, beam.depth_m), -5, words.language)
    view.text(words("midspan"), (0, -9.5), SMALL, align="center")
    return view
