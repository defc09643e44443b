"""Ties each entity on a wall or opening layer to what it became, or to a finding that says why it became nothing."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

import numpy as np
import shapely

from fiada.core.model.evidence import Finding, Severity
from fiada.importers.dxf.drawing import lengths
from fiada.importers.dxf.gaps import SCRAP_M
from fiada.importers.dxf.names import meaning
from fiada.importers.dxf.openings import FRAME_M, WIDE_FRAME_M, Hole
from fiada.importers.dxf.piece import SLACK_M, Piece
from fiada.importers.dxf.site import Block
from fiada.importers.dxf.symbols import Ink
from fiada.importers.dxf.trace import Tracing
from fiada.importers.dxf.walls import WINDOW_WIDTHS_M, jamb_offsets

MOST_UNPAIRED = 0.2  # of the wall lines in the plan; beyond it, walls are surely missing
WORTH_A_WORD_M = 1.0
MOST_SCRAPS = 0.1  # of the length of the walls
MOST_WALLS_PER_ROOM = 5


class Account:
    def __init__(self, tracing: Tracing) -> None:
        self.tracing, self.symbols, self.drawing = tracing, tracing.symbols, tracing.symbols.drawing
        self.settled: set[str] = set()

    def _handles(self, strokes: Iterable[int]) -> tuple[str, ...]:
        handles = sorted({self.drawing.strokes[index].source for index in strokes}, key=lambda h: (len(h), h))
        self.settled.update(handles)
        return tuple(handles)

    def _strokes(self, area: shapely.Geometry, *inks: Ink) -> list[int]:
        found = np.unique(self.drawing.owners[self.symbols.touching(area)])
        return [int(index) for index in found if self.symbols.ink[index] in inks]

    def of_wall(self, wall: Piece) -> tuple[str, ...]:
        """Entities with a line along the wall's faces or across its thickness."""
        area = wall.grown(SLACK_M + 0.1 * wall.thickness_m)
        index = self.symbols.touching(area)
        index = index[self.symbols.ink[self.drawing.owners[index]] == Ink.WALL]
        lines = shapely.linestrings(self.drawing.segments[index] * self.symbols.scale)
        inside = shapely.length(shapely.intersection(lines, area))
        along = inside > np.minimum(0.6 * shapely.length(lines), max(2 * wall.thickness_m, wall.length_m / 2))
        return self._handles(self.drawing.owners[index[along] if along.any() else index])

    def is_curved(self, wall: Piece) -> bool:
        """Whether both faces come from curves."""
        faces = (shapely.Point(wall.point_at(wall.length_m / 2, side * wall.thickness_m / 2)) for side in (-1, 1))
        return all(self.symbols.survey.curved[self._strokes(face.buffer(SLACK_M), Ink.WALL)].any() for face in faces)

    def of_hole(self, hole: Hole) -> tuple[str, ...]:
        """Its symbol with the frame round it or, for a bare gap, the wall lines at its jambs."""
        own = [shapely.LineString(self.drawing.strokes[index].points * self.symbols.scale) for index in hole.strokes]
        area = shapely.union_all([hole.span.grown(WIDE_FRAME_M), *shapely.buffer(own, FRAME_M, quad_segs=2)])
        strokes = {
            index
            for index in self._strokes(area, Ink.EITHER, Ink.DOOR, Ink.WINDOW)
            if self.drawing.strokes[index].source not in self.settled
            and shapely.contains_xy(area, *(self.drawing.strokes[index].points * self.symbols.scale).T).all()
        }
        return self._handles(strokes | hole.strokes or self._strokes(hole.span.grown(SLACK_M), Ink.WALL))

    def left_out(self, block: Block, cut: list[Piece]) -> Iterator[Finding]:
        """To be called last: whatever has not been asked for by then is reported as unused."""
        if cut:
            sources = tuple(dict.fromkeys(handle for wall in cut for handle in self.of_wall(wall)))
            length = round(sum(wall.length_m for wall in cut), 1)
            yield Finding("dxf-plot-walls", "warning", {"length": length}, sources, at=cut[0].middle)
        yield from self._other_drawings()
        around = block.solid.convex_hull.buffer(4.0)
        if posts := [post for post in self.tracing.posts if around.contains(post.footprint)]:
            sources = tuple(dict.fromkeys(handle for post in posts for handle in self.of_wall(post)))
            yield Finding("dxf-posts", "warning", {}, sources, at=posts[0].middle)
        if columns := self._strokes(block.solid.convex_hull, Ink.COLUMN):
            yield Finding("dxf-columns", "warning", {}, self._handles(columns))
        yield from self._clutter(block)
        yield from self._jambs_in_solid_wall(block)
        yield from self._unpaired(block)
        yield from self._unused()

    def _other_drawings(self) -> Iterator[Finding]:
        chosen, *others = self.tracing.blocks
        if rivals := self.tracing.rivals:
            regions = [str([list(corner) for corner in self.tracing.region_of(block)]) for block in (chosen, *rivals)]
            values = {"count": len(regions), "region": regions[0], "others": regions[1:]}
            yield Finding("dxf-several-plans", "error", values, self._all_of(rivals))
        if apart := [other for other in others if other not in rivals]:
            length = round(sum(wall.length_m for other in apart for wall in other.walls), 1)
            yield Finding("dxf-walls-apart", "warning", {"length": length}, self._all_of(apart))

    def _all_of(self, blocks: list[Block]) -> tuple[str, ...]:
        area = shapely.union_all([block.solid for block in blocks])
        return self._handles(self._strokes(area, Ink.WALL, Ink.EITHER, Ink.DOOR, Ink.WINDOW))

    def _clutter(self, block: Block) -> Iterator[Finding]:
        """Furniture and symbols on a wall layer pair up into many short walls that close no room."""
        straight = [wall.length_m for wall in block.walls if not self.is_curved(wall)]
        scraps = [length for length in straight if length < SCRAP_M]
        if len(straight) > MOST_WALLS_PER_ROOM * (1 + len(block.spaces)) and sum(scraps) > MOST_SCRAPS * sum(straight):
            yield Finding(
                "dxf-walls-cluttered", "error", {"count": len(scraps), "layers": sorted(self.tracing.layers.walls)}
            )

    def _jambs_in_solid_wall(self, block: Block) -> Iterator[Finding]:
        """Two lines across an unbroken wall may be a window, or only the joints between outlines."""
        holes = [hole.span.grown(FRAME_M) for hole in block.holes]
        for wall in block.walls:
            busy = shapely.STRtree([*holes, *(other.grown(SLACK_M) for other in block.walls if other is not wall)])
            inner = [at for at in jamb_offsets(wall, self.symbols.wall_lines) if FRAME_M < at < wall.length_m - FRAME_M]
            jambs = [at for at in inner if not len(busy.query(shapely.Point(wall.point_at(at)), "intersects"))]
            for low, high in pairwise(jambs):
                span = wall.stretch(low, high)
                if WINDOW_WIDTHS_M[0] < high - low < WINDOW_WIDTHS_M[1] and not len(
                    busy.query(span.axis, "intersects")
                ):
                    yield Finding(
                        "dxf-jambs-in-wall", "warning", {"width": high - low}, self.of_wall(span), at=span.middle
                    )

    def _unpaired(self, block: Block) -> Iterator[Finding]:
        """Wall lines in the rooms that are the face of no wall, even if the rest of their polyline is."""
        lines = self.symbols.wall_lines
        faces = shapely.union_all([wall.grown(FRAME_M) for wall in block.walls])
        middles = lines.mean(axis=1).T
        indoors = shapely.contains_xy(block.ground if block.spaces else block.solid.convex_hull, *middles)
        loose = lines[indoors & ~shapely.contains_xy(faces, *middles)]
        length = float(lengths(loose).sum())
        if length > WORTH_A_WORD_M:
            severity: Severity = "error" if length > MOST_UNPAIRED * lengths(lines[indoors]).sum() else "warning"
            area = shapely.multipoints(loose.mean(axis=1)).buffer(0.001)
            x, y = loose[np.argmax(lengths(loose))].mean(axis=0).tolist()
            sources = self._handles(self._strokes(area, Ink.WALL))
            yield Finding("dxf-lines-unpaired", severity, {"length": round(length, 1)}, sources, at=(x, y))

    def _unused(self) -> Iterator[Finding]:
        by_code: dict[str, list[int]] = {}
        for index, stroke in enumerate(self.drawing.strokes):
            ink = self.symbols.ink[index]
            if stroke.source in self.settled:
                continue
            if ink >= Ink.WALL:
                by_code.setdefault("dxf-wall-unused" if ink == Ink.WALL else "dxf-symbol-unused", []).append(index)
            elif stroke.layer in self.drawing.hidden_layers and meaning(stroke.layer) not in ("other", "unknown"):
                by_code.setdefault("dxf-layers-hidden", []).append(index)
            elif meaning(stroke.layer) == "wall":
                by_code.setdefault("dxf-wall-unused", []).append(index)
        for code, strokes in sorted(by_code.items()):
            sources = self._handles(strokes)
            layers = sorted({self.drawing.strokes[index].layer for index in strokes})
            yield Finding(code, "warning", {"count": len(sources), "layers": layers}, sources)
