"""Draws the face of a wall, or a stretch of it."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise

import shapely

from fiada.core.model.geometry import Point
from fiada.core.model.plan import JOINT_M
from fiada.exporters.sheets import footprints
from fiada.exporters.sheets.blocks import face_symbol
from fiada.exporters.sheets.channel_names import name_channels
from fiada.exporters.sheets.drawing import level_mark, mark_failed
from fiada.exporters.sheets.face import Laid, NamedFace
from fiada.exporters.sheets.face_steel import dowels, draw_face_bars, meshed
from fiada.exporters.sheets.paper.dimensions import chain, dimension, distinct
from fiada.exporters.sheets.paper.lettering import NORMAL, SMALL, width_of
from fiada.exporters.sheets.paper.shapes import Box, Insert
from fiada.exporters.sheets.paper.view import View
from fiada.exporters.sheets.wall_bars import detail_bars, middle_of
from fiada.exporters.sheets.words import Words

SCALE = 25
DOWEL_STUB_MM = 2.5  # shown over the slab
CLOSE_LEVELS_MM = 3.5
NEXT_CELL_M = 0.17
PAST_END_M = 0.3
TALLEST_M = 1000.0


def clean_out(foot: Point) -> Box:
    return Box(foot[0] - 1.5, foot[1], foot[0] + 1.5, foot[1] + 3.2)


def crossed(view: View, box: Box) -> View:
    a, b, c, d = box.corners
    view.line("crossing", a, b, c, d, a, c)
    view.line("crossing", b, d)
    return view


class Stretch:
    """The part of a wall between two offsets. Each block, bar and opening belongs to the one that holds its middle."""

    def __init__(self, named: NamedFace, names: Sequence[str], start_m: float, end_m: float, words: Words) -> None:
        self.face, self.words, self.view = named.face, words, View(SCALE)
        self.view.see_through |= {"block_whole", "block_channel", "block_j"}  # they hold no text
        self.start_m, self.end_m = start_m, end_m
        self.blocks: list[Laid] = [b for b in self.face.blocks if self._owns(b.offset_m + b.piece.length_m / 2)]
        self.bars = [bar for bar in named.bars if self._owns(middle_of(bar))]
        self.passing_bars = [bar for bar in named.bars if not self._owns(middle_of(bar))]
        self.grout = [fill.box for fill in self.face.fills if fill.kind != "make_up"]
        self.grout += [box for crossing in self.face.crossings for box in crossing.grout]
        self.fills = [fill for fill in self.face.fills if self._owns(fill.box.centre[0])]
        self.concrete_lintels = {
            b: slab for b, slab in self.face.concrete_lintels if b.right > start_m and b.left < end_m
        }
        self.crossings = [(c, n) for c, n in zip(self.face.crossings, names, strict=False) if self._owns(c.start_m)]
        self.openings = [
            (box, failed, name, lintel)
            for (box, failed), name, lintel in zip(
                self.face.openings, names[len(self.face.crossings) :], self.face.lintels, strict=True
            )
            if box.right > start_m and box.left < end_m
        ]
        self.left_m = max(self.face.first_m, min([start_m, *(b.offset_m for b in self.blocks)]))
        self.right_m = min(self.face.last_m, max([end_m, *(b.offset_m + b.piece.length_m for b in self.blocks)]))
        self.window = shapely.box(self.left_m, -TALLEST_M, self.right_m, TALLEST_M)
        self.outline = shapely.make_valid(
            shapely.Polygon([(self.face.first_m, 0), *self.face.top, (self.face.last_m, 0)])
        )

    def _owns(self, offset_m: float) -> bool:
        return self.start_m <= offset_m < self.end_m

    def _paper(self, box: Box) -> Box:
        return Box(*map(self.view.mm, box))

    def shown(self, box: Box) -> Box:
        """The part of a box on the face that this stretch shows, on paper."""
        return self._paper(box._replace(left=max(box.left, self.left_m), right=min(box.right, self.right_m)))

    @property
    def body(self) -> Box:
        return self._paper(Box(self.left_m, 0, self.right_m, max(z for _, z in self.face.top)))

    def draw(self) -> View:
        self._draw_masonry()
        self._draw_joints()
        self._draw_boxes()
        self._draw_beam_seats()
        self._draw_bars()
        name_channels(self.view, [laid for laid in self.blocks if laid.piece.is_trough], self.words)
        body = self.view.box
        self._number_courses()
        foot = min(body.bottom + 0.5, 0.0)  # under the starters
        self._name_crossings(foot)
        self._dimension(foot)
        self._name_openings()
        self._name_concrete_lintels()
        self._locate_boxes()
        self._mark_levels()
        self._name_beams(body.top)
        detail_bars(self.view, self.bars, self.face.top, body.top, self.words)
        self.view.part_lines_at_text({"stirrup", "bar_range", "axis"})
        self.view.part_hatches_at_text({"concrete_lintel"})
        if self.face.failed:
            self.view.rectangle("failed", body._replace(left=self.body.left, right=self.body.right).grown(0.6))
            mark_failed(self.view, "", [(body.centre[0], self.view.box.top + 3)], self.words)
        return self.view

    def _draw_masonry(self) -> None:
        view, face = self.view, self.face
        for laid in self.blocks:
            symbol = face_symbol(laid.piece, SCALE, self.words)
            view.add(Insert(laid.piece.layer, symbol, view.at((laid.offset_m, laid.z_m))))
            self._draw_extras(laid)
        for crossing, _ in self.crossings:
            for box in crossing.blocks:
                crossed(view, self._paper(box))
            if crossing.clean_out:
                self._draw_clean_out((crossing.start_m + crossing.end_m) / 2, JOINT_M)
        self._draw_poured()
        holes = footprints.joined([shapely.box(*box) for box, _ in face.openings])
        view.outline("outline", self.outline.difference(holes).boundary.intersection(self.window))
        if face.slab_top_m is not None:
            underside = min(z for _, z in face.top)
            slab = shapely.box(self.left_m, underside, self.right_m, face.slab_top_m).difference(self.outline)
            view.outline("slab", slab, filled=True)
        view.line("outline", (view.mm(self.left_m) - 2, 0), (view.mm(self.right_m) + 2, 0))
        for cut in filter(math.isfinite, (self.start_m, self.end_m)):
            view.line("axis", (view.mm(cut), -3), (view.mm(cut), view.mm(max(z for _, z in face.top)) + 6))

    def _draw_poured(self) -> None:
        fills = self.face.fills
        cast = _joined([*self.concrete_lintels, *(fill.box for fill in fills if fill.concrete)])
        grout = _joined(self.grout) if cast.is_empty else _joined(self.grout) - cast
        bands = [fill.box for fill in fills if fill.kind == "make_up"]
        bands += [box for crossing in self.face.crossings for box in crossing.make_up]
        # Under a slope each step has its mean height, but is poured up to the slope.
        top = shapely.LineString(self.face.top)
        bands = [box._replace(top=TALLEST_M) if top.intersects(shapely.box(*box)) else box for box in bands]
        # A band is poured in one piece, across the joint at which one wall's share of it ends.
        make_up = _joined(box.grown(JOINT_M) for box in bands).buffer(-JOINT_M, join_style="mitre") & self.outline
        for layer, poured in (("grout", grout), ("slab", make_up), ("concrete_lintel", cast)):
            self.view.outline(layer, poured & self.window, filled=True)

    def _draw_extras(self, laid: Laid) -> None:
        """A J block's long leg, dashed where it is behind the slab; and the clean-out of each grouted cell."""
        piece, top = laid.piece, laid.z_m + laid.piece.height_m
        if piece.leg_m:
            leg = Box(laid.offset_m, top, laid.offset_m + piece.length_m, top + piece.leg_m)
            self.view.rectangle("hidden" if laid.leg_side > 0 else "crossing", self._paper(leg))
        for start, length in piece.cells if laid.clean_out else ():
            x, z = laid.offset_m + start + length / 2, top - piece.height_m / 2
            # Off the module, the clear column may take only one side of this cell.
            if any(box.holds((x + share * length, z)) for box in self.grout for share in (-0.4, 0, 0.4)):
                self._draw_clean_out(x, laid.z_m)

    def _draw_clean_out(self, x: float, z: float) -> None:
        face = self.face
        if any(c.both_sides and c.start_m < x < c.end_m for c in face.crossings):
            if min(x - face.first_m, face.last_m - x) < NEXT_CELL_M:
                return  # at a T it shows on the wall that passes by
            x += math.copysign(NEXT_CELL_M, (face.first_m + face.last_m) / 2 - x)
            if any(box.holds((x, z)) for box in self.grout):
                return  # that cell's own clean-out serves both
        self.view.rectangle("outline", clean_out(self.view.at((x, z))))

    def _with_channels(self, lintel: Box) -> Box:
        """Its concrete fills whole channels, which run on past the seats."""
        poured = [
            f.box for f in self.face.fills if f.concrete and f.box.left < lintel.right and f.box.right > lintel.left
        ]
        whole = Box.around(corner for box in (lintel, *poured) for corner in box.corners)
        return lintel._replace(left=whole.left, right=whole.right)

    def _draw_joints(self) -> None:
        face = self.face
        if face.sliding_top:
            # A lintel cast with the slab slides with it, on its seats.
            cast = _joined(self._with_channels(box) for box, with_slab in face.concrete_lintels if with_slab)
            holes = _joined(
                box._replace(top=box.top + JOINT_M, bottom=box.bottom - JOINT_M) for box, _ in face.openings
            )
            joint = shapely.LineString(face.top) - _joined(box for box, _ in face.beams) - holes
            if not cast.is_empty:
                joint = shapely.line_merge(shapely.union(joint - cast, (cast.boundary & self.outline) - holes))
            self.view.outline("joint", joint.intersection(self.window))
        for offset in filter(self._owns, face.control_joints):
            self.view.line("joint", self.view.at((offset, 0)), self.view.at((offset, max(z for _, z in face.top))))

    def _draw_boxes(self) -> None:
        for kind, box in self.face.boxes:
            if (shown := self.shown(box)).width >= 0:
                self.view.rectangle(kind, shown, filled=kind == "box")

    def _draw_beam_seats(self) -> None:
        for box, _ in self.face.beams:
            if (shown := self.shown(box)).width > 0:
                self.view.rectangle("beam_seat", shown)

    def _name_beams(self, top: float) -> None:
        for box, name in self.face.beams:
            if self._owns(box.centre[0]):
                shown, text = self._paper(box), f"{name} ({self.words.level(box.bottom)})"
                x, half = shown.centre[0], width_of(text, NORMAL) / 2
                places = [(x + slide, top + rise) for rise in (11, 15) for slide in (0, half, -half)]
                _, y = self.view.label([text], places, NORMAL, layer="beam_seat")  # over the marks of the bars
                self.view.line("bar_range", (x, shown.top), (x, y - 1.8))

    def _locate_boxes(self) -> None:
        """The middle of each, from the left end of the wall and from its base."""
        view, words = self.view, self.words
        for kind, box in self.face.boxes:
            if kind == "box" and self._owns(box.centre[0]):
                along, up = box.centre[0] - self.face.first_m, box.centre[1]
                text = f"({words.cm(round(along, 2))}; {words.cm(round(up, 2))})"
                shown = self._paper(box)
                (x, y), aside = shown.centre, (shown.width + width_of(text, SMALL)) / 2 + 0.8
                places = [(x + aside, y), (x - aside, y), (x, shown.top + 2), (x, shown.bottom - 2)]
                view.label([text], places, SMALL, layer="box")

    def _draw_bars(self) -> None:
        view, face = self.view, self.face
        # Staples and laps run on past a butt joint, into the next wall.
        left = self.left_m - PAST_END_M * math.isinf(self.start_m)
        right = self.right_m + PAST_END_M * math.isinf(self.end_m)
        draw_face_bars(view, [*self.bars, *self.passing_bars], shapely.box(left, -TALLEST_M, right, TALLEST_M))
        for path in dict.fromkeys(path for crossing in face.crossings for path in crossing.bars):
            view.outline("bar_elsewhere", shapely.clip_by_rect(shapely.LineString(path), *self.window.bounds))
        top = view.mm(face.slab_top_m or max(z for _, z in face.top)) + DOWEL_STUB_MM
        dowels(view, ([view.at(point) for point in foot] for foot in face.dowels if self._owns(foot[-1][0])), top)
        for x, z in (at for at in face.meshed if self._owns(at[0])):
            jambs = [side for box, _ in face.openings if box.bottom < z < box.top for side in (box.left, box.right)]
            low = max(side for side in (face.first_m, *jambs) if side <= x)
            high = min(side for side in (face.last_m, *jambs) if side >= x)
            meshed(view, view.at((x, z)), (view.mm(low), view.mm(high)))

    def _number_courses(self) -> None:
        middles = {laid.course: laid.z_m + laid.piece.height_m / 2 for laid in self.blocks}
        left = self.view.mm(min([self.left_m, *(x for bar in self.bars if bar.role == "tie" for x, _, _ in bar.first)]))
        for course, z in sorted(middles.items()):
            self.view.text(str(course), (left - 4, self.view.mm(z)), SMALL, align="center")

    def _name_crossings(self, foot: float) -> None:
        for crossing, name in self.crossings:
            x = self.view.mm((crossing.start_m + crossing.end_m) / 2)
            self.view.line("axis", (x, 0), (x, foot - 2))
            half = width_of(name, NORMAL) / 2
            self.view.label([name], [(x + shift, foot - 4) for shift in (0, -half, half)], NORMAL)

    def _dimension(self, foot: float) -> None:
        view, language = self.view, self.words.language
        first, last = max(self.face.first_m, self.start_m), min(self.face.last_m, self.end_m)
        marks = [edge for box, _ in self.face.openings for edge in (box.left, box.right)]
        marks += [edge for crossing, _ in self.crossings for edge in (crossing.start_m, crossing.end_m)]
        marks += self.face.control_joints
        below = (foot - 5) * SCALE / 1000  # under the names of the crossing walls
        points = [(x, below) for x in distinct([first, last, *(x for x in marks if first < x < last)])]
        chain(view, points, -6, language)
        if len(points) > 2:
            dimension(view, points[0], points[-1], -14, language)

    def _name_openings(self) -> None:
        view, words = self.view, self.words
        for box, failed, name, lintel in self.openings:
            shown = self.shown(box)
            lines = [name, f"{words.cm(box.width)}×{words.cm(box.height)}"]
            lines += [words("sill", height=words.cm(box.bottom))] * (box.bottom > 0)
            lines += [words("lintel_type", name=lintel)] * bool(lintel)
            if shown.height > shown.width < max(width_of(line, NORMAL) for line in lines):
                view.label([" ".join(lines)], [shown.centre], SMALL, angle=90, layer="opening")
            else:
                view.label(lines, [shown.centre], NORMAL, layer="opening")
            if failed:
                view.rectangle("failed", shown.grown(-0.6))
                mark_failed(view, name, [(shown.centre[0], shown.top + rise) for rise in (-4, 4)], words)

    def _name_concrete_lintels(self) -> None:
        """In the opening, just under the lintel."""
        view, words = self.view, self.words
        for box, with_slab in self.concrete_lintels.items():
            size = f"{words.cm(self.face.thickness_m)}×{words.cm(box.height)}"
            lines = [words("concrete_lintel", size=size), *[words("poured_with_slab")] * with_slab]
            x, y = view.at(((max(box.left, self.left_m) + min(box.right, self.right_m)) / 2, box.bottom))
            view.label(lines, [(x, y - 4), (x, view.mm(box.top) + 4)], SMALL)

    def _mark_levels(self) -> None:
        face = self.face
        heights = [0, face.top[-1][1], *(z for box, *_ in self.openings for z in (box.bottom, box.top))]
        heights += [max(z for _, z in face.top), face.slab_top_m or 0]
        if len({z for _, z in face.top}) == 1:  # where the blocks stop, under a make-up band
            heights += sorted(fill.box.bottom for fill in self.fills if fill.kind == "make_up")[:1]
        view = self.view
        for z, above in pairwise([*distinct(heights), math.inf]):
            under = above - z < CLOSE_LEVELS_MM * SCALE / 1000
            level_mark(view, (view.mm(self.right_m) + 2, view.mm(z)), self.words.level(z), under=under)


def _joined(boxes: Iterable[Box]) -> shapely.Geometry:
    return footprints.merged(shapely.box(*box) for box in boxes)
