"""An elevation of each wall that is laid out in blocks. Walls that are built alike are drawn once."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise

from fiada.core.model.bars import Bar
from fiada.core.model.design import Design
from fiada.core.model.plan import COURSE_M, JOINT_M
from fiada.exporters.sheets import steel
from fiada.exporters.sheets.blocks import block_legend, block_table
from fiada.exporters.sheets.drawing import Drawing, Series, caption, stroke, swatch
from fiada.exporters.sheets.face import Face, NamedFace, Poured, faces
from fiada.exporters.sheets.face_steel import dowels, meshed, ticked
from fiada.exporters.sheets.like_faces import like_faces
from fiada.exporters.sheets.lintel_kinds import lintel_kinds
from fiada.exporters.sheets.notes import concrete_values, guide_notes
from fiada.exporters.sheets.paper.shapes import Box
from fiada.exporters.sheets.paper.tables import legend, tables
from fiada.exporters.sheets.paper.view import View
from fiada.exporters.sheets.steel_tables import steel_tables
from fiada.exporters.sheets.wall_bars import UPRIGHT_ROLES
from fiada.exporters.sheets.wall_view import SCALE, Stretch, clean_out, crossed
from fiada.exporters.sheets.words import Words, short

LONGEST_M = 18.6  # of one view, so that it fits an A1 sheet; a longer wall is drawn in stretches


def elevation_series(design: Design, words: Words) -> Series:
    overhead = [*(storey.bars for storey in design.storeys[1:]), ()]
    lintels = {id: kind.name for kind in lintel_kinds(design) for id in kind.ids}
    walls = (
        named
        for storey, bars in zip(design.storeys, overhead, strict=False)
        for named in faces(design, storey, bars, lintels)
    )
    groups = sorted(like_faces(walls), key=lambda walls: not walls[0].face.bearing)
    drawings = [drawing for walls in groups for drawing in _drawings(walls, words)]
    face_of = {walls[0].wall.id: walls[0].face for walls in groups}

    def guides(shown: Sequence[Drawing]) -> list[View]:
        return _guides([face_of[drawing.subjects[0]] for drawing in shown], design, words)

    return Series("elevations", SCALE, drawings, open_sheets=4, own_guides=guides)


def _guides(shown: Sequence[Face], design: Design, words: Words) -> list[View]:
    """The legend and notes of what these faces have."""
    window = View()
    window.rectangle("outline", clean_out((0, 0)))
    tip = ticked(View(), (0, 3))
    tip.line("bar", (0, 0), (0, 3))
    samples = {
        "clean_out": window,
        "grout": swatch("grout"),
        "crossing_block": crossed(View(), Box(0, 0, 4, 5)),
        "make_up": swatch("slab"),
        "bar": stroke("bar"),
        "bar_end": tip,
    }
    for key, sample, used in (
        ("crossing_bar", stroke("bar_elsewhere"), any(one.bars for face in shown for one in face.crossings)),
        ("dowel", dowels(View(), [[(0, 0)]], 3), any(face.dowels for face in shown)),
        ("mesh", meshed(View(), (0, 0)), any(face.meshed for face in shown)),
        ("joint", stroke("joint"), any(face.sliding_top or face.control_joints for face in shown)),
        ("beam_seat", swatch("beam_seat", filled=False), any(face.beams for face in shown)),
        ("concrete_lintel", swatch("concrete_lintel"), any(face.concrete_lintels for face in shown)),
    ):
        if used:
            samples[key] = sample
    kinds = {kind for face in shown for kind, _ in face.boxes}
    samples |= {kind: swatch(kind, filled=False) for kind in sorted(kinds)}
    notes = ["elevations", *["partitions"] * any(face.blocks and not face.bearing for face in shown)]
    notes += ["beam_seats"] * ("beam_seat" in samples)
    notes += ["concrete_lintels"] * ("concrete_lintel" in samples)
    entries = block_legend({laid.piece for face in shown for laid in face.blocks}, SCALE, words, in_plan=False)
    entries += [(view, words(f"legend.{key}")) for key, view in samples.items()]
    return [legend(words("legend.title"), entries), guide_notes(notes, words, **concrete_values(design))]


def _drawings(walls: Sequence[NamedFace], words: Words) -> list[Drawing]:
    face, times = walls[0].face, len(walls)
    names, name_tables = _names(walls, words)
    count = math.ceil((face.last_m - face.first_m) / LONGEST_M)
    cuts = [face.first_m + (face.last_m - face.first_m) * index / count for index in range(1, count)]
    strengths = Counter(float(named.storey.strength.block_mpa) if face.bearing else 0.0 for named in walls)
    subject, *more = dict.fromkeys(short(named.wall.id) for named in walls)
    subject = words("and_like", name=subject) if more else subject
    drawings = []
    for index, (start, end) in enumerate(pairwise([-math.inf, *cuts, math.inf])):
        stretch = Stretch(walls[0], names, start, end, words)
        view = stretch.draw()
        view.shows((named.wall.id for named in walls), stretch.body)
        for place, (box, _) in enumerate(face.openings):
            with_lintel = box._replace(top=min(box.top + 2 * COURSE_M, max(z for _, z in face.top)))
            if (shown := stretch.shown(with_lintel)).width > 0:
                view.shows((named.wall.openings[place].id for named in walls), shown)
        title = " = ".join(dict.fromkeys(short(named.wall.id) for named in walls))
        storeys = ", ".join(dict.fromkeys(named.storey.storey.id for named in walls))
        title += f" - {storeys}" + f" ({times}×)" * (times > 1)
        if not face.bearing:
            title += " - " + words("role.partition").upper()
        if count > 1:
            title += " - " + words("part", index=index + 1, count=count)
        caption(view, title, _caption_lines(walls, words))
        lists = [
            *steel.stand_out([bar for bar in stretch.bars if bar.role in UPRIGHT_ROLES], SCALE, words),
            block_table((laid.piece for laid in stretch.blocks), strengths, _volumes_m3(stretch.fills), words),
            *steel_tables(stretch.bars, times, subject + f" ({index + 1}/{count})" * (count > 1), words),
            *name_tables,
        ]
        drawings.append(Drawing([view, *lists], tuple(named.wall.id for named in walls), stretch.bars, times))
    return drawings


def _volumes_m3(fills: Sequence[Poured]) -> dict[str, float]:
    volumes = {"grout": 0.0}
    for fill in fills:
        key = "lintel_concrete" if fill.concrete else "grout"
        volumes[key] = volumes.get(key, 0.0) + fill.volume_m3
    return volumes


def _names(walls: Sequence[NamedFace], words: Words) -> tuple[list[str], list[View]]:
    """What to call the crossing walls, then the openings. A name that differs between the walls becomes a letter."""
    columns = list(zip(*((*named.crossings, *named.openings) for named in walls), strict=True))
    differing = [index for index, column in enumerate(columns) if len(set(column)) > 1]
    letters = {index: f"({chr(ord('a') + rank % 26) * (rank // 26 + 1)})" for rank, index in enumerate(differing)}
    names = [letters.get(index, column[0]) for index, column in enumerate(columns)]
    storeys = defaultdict(list)
    for row, named in enumerate(walls):
        storeys[short(named.wall.id), *(columns[index][row] for index in differing)].append(named.storey.storey.id)
    rows = [[key[0], ", ".join(ids), *key[1:]] for key, ids in storeys.items()]
    if not differing and len({row[1] for row in rows}) == 1:
        return names, []
    return names, tables(words("table.names"), [*words.heads("names"), *letters.values()], rows, "l" * len(rows[0]))


def _starter_heights(bars: Sequence[Bar], words: Words) -> list[str]:
    """How far each starter must stand out of the pour under the wall, which makes its lap."""
    marks: dict[float, dict[str, None]] = defaultdict(dict)
    for bar in (bar for like in steel.by_mark(bars) for bar in like if bar.role == "vertical"):
        levels = [z for _, _, z in bar.first]
        if min(levels) < -JOINT_M:
            marks[round(max(levels), 2)][bar.mark] = None
    return [words("starters_rise", marks=", ".join(like), height=words.cm(z)) for z, like in sorted(marks.items())]


def _caption_lines(walls: Sequence[NamedFace], words: Words) -> list[str]:
    face = walls[0].face
    sizes = words("wall_size", length=words.cm(face.last_m - face.first_m), width=words.cm(face.thickness_m))
    bases = (
        words(
            "wall_base" if face.bearing else "partition_base",
            id=named.storey.storey.id,
            level=words.level(named.wall.base_m),
            fbk=float(named.storey.strength.block_mpa),
        )
        for named in walls
    )
    starters = _starter_heights(walls[0].bars, words)
    sizes += f"; {words('sliding_top')}" * face.sliding_top
    return [f"{words('scale', scale=SCALE)}; {sizes}", "; ".join([*dict.fromkeys(bases), *starters])]
