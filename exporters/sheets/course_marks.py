"""All that a course plan shows but its blocks, grout and bars: partitions, openings, dimensions and names."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import pairwise

import shapely

from fiada.core.model.design import StoreyDesign
from fiada.core.model.geometry import Point, Segment
from fiada.core.model.plan import COURSE_M, Storey, Wall
from fiada.exporters.sheets import annotations, footprints
from fiada.exporters.sheets.paper.dimensions import SAME_M, dimension, distinct
from fiada.exporters.sheets.paper.lettering import LARGE, NORMAL, SMALL, width_of
from fiada.exporters.sheets.paper.shapes import Area, Shape, bearing, step
from fiada.exporters.sheets.paper.view import View
from fiada.exporters.sheets.plans import Part
from fiada.exporters.sheets.words import Words, short

CHAIN_MM = 5.0  # from a wall's face to its dimension line


class CourseMarks:
    """Placing them is most of a plan's work, and storeys that differ only in their grout can share them."""

    def __init__(self, scale: int, failed: frozenset[str], words: Words) -> None:
        self.scale, self.failed, self.words = scale, failed, words
        self._drawn: dict[object, list[Shape]] = {}

    def of(self, built: StoreyDesign, part: Part, course: int) -> list[Shape]:
        storey = built.storey
        ends = {laid.wall.id: footprints.laid_reach(laid, storey) for laid in built.walls}

        def named(id: str) -> tuple[str, bool]:
            return short(id), id in self.failed

        key = (
            course,
            part,
            *(round(offset, 4) for pair in ends.values() for offset in pair),
            *((named(wall.id), wall.role, wall.start, wall.end, wall.thickness_m) for wall in storey.walls),
            *(tuple((named(h.id), h.offset_m, h.width_m, h.sill_m) for h in wall.openings) for wall in storey.walls),
            *((junction.at, junction.kind, tuple(map(short, junction.walls))) for junction in storey.junctions),
            *((named(column.id), column.outline) for column in storey.columns),
        )
        if key not in self._drawn:
            self._drawn[key] = self._draw(storey, ends, part, course)
        return self._drawn[key]

    def _draw(self, storey: Storey, ends: Mapping[str, Point], part: Part, course: int) -> list[Shape]:
        view, words = View(self.scale), self.words
        walls = [wall for wall in storey.walls if part.stretch(wall)]
        piers = [(wall.role, pier) for wall in walls for pier in _piers(wall, storey, course)]
        for _, pier in piers:
            view.fill("bearing", pier)  # stands for the blocks, so that labels keep off them
        # A partition that is laid in blocks is hatched over them, so that it cannot be taken for a bearing wall.
        partitions = footprints.merged(pier for role, pier in piers if role == "partition")
        view.outline("partition", part.clip(partitions - footprints.masonry(storey)), filled=True)
        for column in storey.columns:
            view.outline("column", part.clip(column.outline), filled=True)
        for wall in walls:
            _draw_openings(view, wall, part, course)
        annotations.locate_walls(view, storey.walls, part, 15, words)
        faces = _clearer_faces(storey, CHAIN_MM * self.scale / 1000)
        for wall in walls if course == 1 else ():
            side, runs = faces[wall.id]
            _dimension_wall(view, wall, side, _as_laid(runs, wall, storey, ends.get(wall.id)), part, words)
        annotations.mark_failures(view, storey, part, self.failed, words, slab=False)
        for wall in walls:
            _name_openings(view, wall, faces[wall.id][0], part)
        for wall in walls:
            _name_wall(view, wall, part)
        annotations.name_columns(view, storey, part)
        view.drop("bearing")
        return view.shapes


def _piers(wall: Wall, storey: Storey, course: int) -> list[shapely.Polygon]:
    gaps = [hole for hole in wall.openings if hole.sill_m < (course - 0.5) * COURSE_M]
    first, last = footprints.reach(wall, storey)
    ends = [first, *(offset for hole in gaps for offset in (hole.offset_m, hole.end_m)), last]
    return [footprints.strip(wall, wall.thickness_m, a, b) for a, b in zip(ends[::2], ends[1::2], strict=True) if b > a]


def _draw_openings(view: View, wall: Wall, part: Part, course: int) -> None:
    """A window is over the course: a dashed box shows where it will come."""
    for hole in wall.openings:
        if hole.sill_m >= (course - 0.5) * COURSE_M and part.shown.holds(
            wall.point_at(hole.offset_m + hole.width_m / 2)
        ):
            width_m = wall.thickness_m + 2 * view.scale / 1000
            view.outline("opening_above", footprints.strip(wall, width_m, hole.offset_m, hole.end_m))


def _as_laid(runs: Sequence[Point], wall: Wall, storey: Storey, ends: Point | None) -> list[Point]:
    """Stretches of a face, with the wall's ends where its blocks have them."""
    nodes = footprints.reach(wall, storey)
    first, last = ends or nodes
    moved = [
        (first if a < nodes[0] + SAME_M else max(a, first), last if b > nodes[1] - SAME_M else min(b, last))
        for a, b in runs
    ]
    return [(a, b) for a, b in moved if b > a]


def _dimension_wall(view: View, wall: Wall, side: int, runs: Sequence[Point], part: Part, words: Words) -> None:
    """A chain along one face, from wall to jamb to wall."""
    jambs = [offset for hole in wall.openings for offset in (hole.offset_m, hole.end_m)]
    face = side * wall.thickness_m / 2
    for start, end in runs:
        for a, b in pairwise(distinct([start, end, *(jamb for jamb in jambs if start < jamb < end)])):
            ends = wall.point_at(a, face), wall.point_at(b, face)
            if part.own.holds(wall.point_at((a + b) / 2)) and all(map(part.shown.grown(5).holds, ends)):
                dimension(view, *ends, side * CHAIN_MM, words.language)


@lru_cache(maxsize=footprints.STOREYS_KEPT)
def _clearer_faces(storey: Storey, chain_m: float) -> dict[str, tuple[int, list[Point]]]:
    solid = footprints.merged(footprints.footprint(wall, storey) for wall in storey.walls)
    # Partitions are built last, so no bearing wall is set out from one.
    met = {"bearing": footprints.masonry(storey), "partition": solid}
    return {wall.id: _clearer_face(wall, storey, met[wall.role], chain_m) for wall in storey.walls}


def _clearer_face(wall: Wall, storey: Storey, solid: shapely.Geometry, chain_m: float) -> tuple[int, list[Point]]:
    """The side, 1 for left or -1 for right, with more room for a chain; and the stretches where no wall meets it."""
    first, last = footprints.reach(wall, storey)

    def line(side: int, clear_m: float) -> shapely.LineString:
        left = side * (wall.thickness_m / 2 + clear_m)
        return shapely.LineString([wall.point_at(first, left), wall.point_at(last, left)])

    side = min(
        (1, -1), key=lambda side: round((line(side, chain_m / 2).buffer(chain_m / 2, cap_style="flat") & solid).area, 4)
    )
    clear = shapely.get_parts(line(side, SAME_M) - solid)
    runs = [[wall.offset_of(point) for point in run.coords] for run in clear if run.length > SAME_M]
    return side, sorted((min(run), max(run)) for run in runs)


def _name_openings(view: View, wall: Wall, side: int, part: Part) -> None:
    """A door's name stands in its gap, and a window's across the wall from the `side` with the dimensions."""
    for hole in wall.openings:
        if part.shown.holds(wall.point_at(hole.offset_m + hole.width_m / 2)):
            near = view.mm(wall.thickness_m / 2) + 3.2
            lefts = [0.0] * (hole.sill_m < COURSE_M / 2) + [-side * near, side * near, side * (near + 6)]
            places = annotations.beside(view, wall, (hole.offset_m, hole.end_m), lefts)
            view.label([short(hole.id)], places, NORMAL, angle=annotations.reading_angle(wall), layer="opening")


def _name_wall(view: View, wall: Wall, part: Part) -> None:
    """A bearing wall's name has an arrowhead, which points the way in which its elevation is seen."""
    name, stretch = short(wall.id), part.stretch(wall)
    if wall.role == "partition" or stretch is None:
        annotations.name_member(view, wall, part, name, wall.thickness_m, SMALL)
        return
    near, angle = view.mm(wall.thickness_m / 2) + 3, annotations.reading_angle(wall)
    places = [
        *annotations.beside(view, wall, annotations.longest_pier(wall, stretch), (-near, near)),
        *annotations.beside(view, wall, stretch, (-near, near, -near - 7.5, near + 7.5)),
    ]
    centre = view.find_room([f"{name}MM"], places, LARGE, angle)  # with room for the arrowhead
    view.label([name], [step(centre, angle, 2)], LARGE, angle=angle, layer="title")
    view.add(arrowhead(step(centre, angle, -width_of(name, LARGE) / 2 - 0.6), wall))


def arrowhead(at: Point, wall: Segment) -> Area:
    """It has a stem, since a bare triangle points three ways."""
    angle = bearing(wall.start, wall.end)
    right = (0.35, -1.8), (0.35, -0.1), (1.2, -0.1)
    outline = *right, (0.0, 1.8), *((-x, y) for x, y in reversed(right))
    return Area("symbol", tuple(step(at, angle, x, y) for x, y in outline))
