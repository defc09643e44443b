"""The drafter's overrides and additions. One that cannot be obeyed is refused, never passed over."""

import difflib
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

import shapely
from shapely import Geometry

from fiada.core.errors import InputError
from fiada.core.model.geometry import Frame, Point, Segment
from fiada.core.model.plan import Beam, Burden, Panel, Storey, Wall
from fiada.core.plan.notes import Notes
from fiada.core.plan.openings import Hole, holes_of
from fiada.core.plan.runs import THIN_BLOCK_M, Run
from fiada.core.plan.square import straightened
from fiada.core.plan.storeys import Built, Draft
from fiada.core.plan.words import plain
from fiada.core.settings import Settings
from fiada.core.settings.overrides import AddedLoad, AddedWall, OpeningOverride, PanelOverride, WallOverride
from fiada.core.shapes import (
    alongside,
    band,
    centre,
    common,
    grown,
    hull,
    left_of,
    middle,
    runs_forward,
    sine,
    tidy,
    tidy_point,
    total,
    union,
)
from fiada.core.standards.nbr6120 import LIVE_LOAD_KN_M2

LEAST_LENGTH_M = 0.3
LOAD_WIDTH_M = 0.2  # over which a point or line load is spread
NEAR_BUILDING_M = 5.0

_Value = TypeVar("_Value")


class Corrections:
    def __init__(self, settings: Settings, frame: Frame, storeys: Sequence[Storey], notes: Notes) -> None:
        self.settings, self.frame, self.notes = settings, frame, notes
        self.storeys = storeys
        self._panel_ids: list[str] = []
        self.walls = _by_id(settings.walls)
        self.openings = _by_id(settings.openings)
        self.panels = _by_id(settings.panels)
        _check_ids("walls", self.walls, (wall.id for storey in storeys for wall in storey.walls))
        _check_ids("openings", self.openings, (o.id for s in storeys for wall in s.walls for o in wall.openings))
        self._extent = hull(wall.axis for storey in storeys for wall in storey.walls)

    def corrected(self, draft: Draft, first: Built) -> Draft:
        """What goes into a storey the second time: its first result, with ids, as the drafter wants it."""
        storey, settings = first.storey, self.settings
        runs = [run for old in first.runs for run in self._run(old, self.walls.get(old.id))]
        for added in settings.add_walls:
            if self._is_for(added.storey, storey):
                runs.append(self._added_run(added, draft, runs))
        holes = [hole for wall in storey.walls for hole in self._holes(wall)]
        beams = []
        for beam in settings.add_beams:
            if self._is_for(beam.storey, storey):
                line, size = self._line("add_beams", beam.start, beam.end), (beam.width_cm / 100, beam.depth_cm / 100)
                beams.append(Beam(id="", start=line.start, end=line.end, width_m=size[0], depth_m=size[1]))
        voids = [self._area("add_voids", v.outline) for v in settings.add_voids if self._is_for(v.storey, storey)]
        slab = union(panel.outline for panel in storey.panels)
        if any(common(void, slab).area < 0.01 for void in voids):
            raise InputError("override-off-slab", table="add_voids", storey=storey.id)
        return replace(draft, storey=storey, runs=runs, holes=holes, added_beams=beams, added_voids=union(voids))

    def checked(self, draft: Draft, storey: Storey) -> Storey:
        """The storey without the panels made void, once it is seen that every correction took effect."""
        if sum(not beam.sources for beam in storey.beams) < len(draft.added_beams):
            raise InputError("override-off-slab", table="add_beams", storey=storey.id)
        roles = {wall.id: wall.role for wall in storey.walls}
        for run in draft.runs:
            if run.pinned and run.id and roles.get(run.id) != run.role:
                raise InputError("override-role", id=run.id)
        placed = {opening.id: opening for wall in storey.walls for opening in wall.openings}
        for hole in draft.holes:
            wanted, got = self.openings.get(hole.id), placed.get(hole.id)
            if wanted and (
                got is None or got.width_m < hole.length_m - 0.01 or got.head_m < (wanted.head_m or 0) - 0.01
            ):
                raise InputError("override-opening", id=hole.id)
        voids = [panel for panel in storey.panels if self.panels.get(panel.id, PanelOverride()).type == "void"]
        for panel in voids:
            self.notes.add("override-removed", "info", panel.sources, label=panel.id)
        self._panel_ids += [panel.id for panel in storey.panels]
        return replace(storey, panels=tuple(panel for panel in storey.panels if panel not in voids))

    def finished(self, storeys: Sequence[Storey]) -> list[Storey]:
        """With the drafter's values on the panels."""
        _check_ids("panels", self.panels, self._panel_ids)
        return [replace(s, panels=tuple(self._panel(panel, s.base_m) for panel in s.panels)) for s in storeys]

    def panels_with_loads(self) -> set[str]:
        return {id for id, wanted in self.panels.items() if wanted.use or wanted.live_kn_m2 is not None}

    def added_loads(self, storey: Storey) -> list[Burden]:
        return [self._load(load, storey) for load in self.settings.add_loads if self._is_for(load.storey, storey)]

    def _is_for(self, wanted: str, storey: Storey) -> bool:
        def key(text: str) -> str:
            return plain(text) + "".join(filter(str.isdigit, text))

        matches = [s.id for s in self.storeys if s.id == wanted.strip().upper()]
        matches = matches or [s.id for s in self.storeys if key(s.name) == key(wanted)]
        if len(matches) != 1:
            raise InputError("override-storey", storey=wanted, known=[f"{s.id} ({s.name})" for s in self.storeys])
        return matches[0] == storey.id

    def _run(self, run: Run, wanted: WallOverride | None) -> list[Run]:
        if wanted is None:
            return [run]
        if not wanted.exists:
            self.notes.add("override-removed", "info", run.sources, label=run.id, at=middle(run), level_m=run.base_m)
            return []
        if wanted.thickness_cm is not None:
            run = replace(run, finished_m=tidy(wanted.thickness_cm / 100), marked_bearing=False)
        if wanted.role is not None:
            run = replace(run, role=wanted.role, pinned=True)
        return [_buildable(run)]

    def _holes(self, wall: Wall) -> list[Hole]:
        """A wall that is removed takes its openings with it."""
        gone = None if self.walls.get(wall.id, WallOverride()).exists else OpeningOverride(exists=False)
        return [
            new for old in holes_of(wall) for new in self._hole(old, wall.base_m, gone or self.openings.get(old.id))
        ]

    def _hole(self, hole: Hole, base_m: float, wanted: OpeningOverride | None) -> list[Hole]:
        if wanted is None:
            return [hole]
        if not wanted.exists:
            self.notes.add("override-removed", "info", hole.sources, label=hole.id, at=middle(hole), level_m=base_m)
            return []
        spare = (hole.length_m - (wanted.width_m or hole.length_m)) / 2
        bottom = hole.bottom_m if wanted.sill_m is None else base_m + wanted.sill_m
        top = hole.top_m if wanted.head_m is None else base_m + wanted.head_m
        if top - bottom < 0.1:
            raise InputError("override-opening", id=hole.id)
        start, end = hole.point_at(spare), hole.point_at(hole.length_m - spare)
        return [replace(hole, start=start, end=end, bottom_m=bottom, top_m=top, exact=True)]

    def _panel(self, panel: Panel, base_m: float) -> Panel:
        wanted = self.panels.get(panel.id)
        if wanted is None:
            return panel
        if wanted.live_kn_m2 is not None and wanted.live_kn_m2 < LIVE_LOAD_KN_M2[wanted.use or panel.use]:
            self.notes.add("override-light", "warning", label=panel.id, at=centre(panel.outline), level_m=base_m)
        return replace(
            panel,
            type=None if wanted.type == "void" else wanted.type,
            use=wanted.use or panel.use,
            rooms=() if wanted.use else panel.rooms,
            thickness_m=None if wanted.thickness_cm is None else wanted.thickness_cm / 100,
            finishes_kn_m2=wanted.finishes_kn_m2,
            live_kn_m2=wanted.live_kn_m2,
            span_angle_rad=None if wanted.span_angle_deg is None else math.radians(wanted.span_angle_deg),
        )

    def _points(self, table: str, points: Sequence[Point]) -> list[Point]:
        placed = [tidy_point(self.frame.to_plan(point)) for point in points]
        for point, given in zip(placed, points, strict=True):
            if not self._extent.distance(shapely.Point(point)) <= NEAR_BUILDING_M:
                raise InputError("override-far", table=table, x=float(given[0]), y=float(given[1]))
        return placed

    def _line(self, table: str, start: Point, end: Point) -> Segment:
        start, end = self._points(table, (start, end))
        if math.dist(start, end) < LEAST_LENGTH_M:
            raise InputError("override-short", table=table, least=LEAST_LENGTH_M)
        return straightened(
            Segment(start=start, end=end) if runs_forward(start, end) else Segment(start=end, end=start)
        )

    def _area(self, table: str, outline: Sequence[Point]) -> Geometry:
        shape = shapely.Polygon(self._points(table, outline)) if len(outline) >= 3 else shapely.Polygon()
        if not shape.is_valid or shape.area < 0.01:
            raise InputError("override-outline", table=table)
        return shape

    def _added_run(self, added: AddedWall, draft: Draft, runs: Sequence[Run]) -> Run:
        line, finished = self._line("add_walls", added.start, added.end), tidy(added.thickness_cm / 100)
        for run in runs:
            span = alongside(line, run, (finished + run.finished_m) / 2 - 0.01)
            if span and total([span]) > LEAST_LENGTH_M:
                raise InputError("override-overlap", id=run.id or "add_walls")
            # A wall typed to the centimetre carries on from the one that it is in line with.
            side = left_of(line, run.start)
            if sine(line, run) < 1e-3 and abs(side) < 0.05 and line.axis.distance(run.axis) < LEAST_LENGTH_M:
                line = straightened(Segment(start=line.point_at(0, side), end=line.point_at(line.length_m, side)))
        nearest = min(runs, key=lambda run: run.axis.distance(line.axis), default=None)
        if nearest is None or (added.height_m is None and math.isinf(nearest.soffit_m)):
            raise InputError("override-height", storey=draft.storey.id)
        top = nearest.soffit_m if added.height_m is None else nearest.base_m + added.height_m
        if top > nearest.soffit_m + 0.3:
            raise InputError("override-height", storey=draft.storey.id)
        run = Run(
            start=line.start,
            end=line.end,
            sources=(),
            name="add_walls",
            finished_m=finished,
            base_m=nearest.base_m,
            bottom_m=nearest.base_m,
            profile=((0.0, top), (line.length_m, top)),
            soffit_m=nearest.soffit_m,
            role=added.role or "partition",
            pinned=added.role is not None,
        )
        return _buildable(run)

    def _load(self, load: AddedLoad, storey: Storey) -> Burden:
        if len(load.outline) == 1:
            outline = shapely.Point(self._points("add_loads", load.outline)[0]).buffer(
                LOAD_WIDTH_M / 2, cap_style="square"
            )
        elif len(load.outline) == 2:
            outline = band(self._line("add_loads", *load.outline), LOAD_WIDTH_M)
        else:
            outline = self._area("add_loads", load.outline)
        carriers = [*(p.outline for p in storey.panels), *(band(w, w.finished_m) for w in storey.bearing_walls)]
        if not outline.intersects(grown(union(carriers), 0.05)):
            raise InputError("override-off-slab", table="add_loads", storey=storey.id)
        return Burden(id="", kind="added", outline=outline, permanent_kn=load.permanent_kn, live_kn=load.live_kn)


def _buildable(run: Run) -> Run:
    """A wall that the drafter makes bear is at least as thick as its block."""
    return replace(run, finished_m=max(run.finished_m, THIN_BLOCK_M)) if run.pinned and run.bears else run


def _by_id(table: Mapping[str, _Value]) -> dict[str, _Value]:
    return {id.strip().upper(): value for id, value in table.items()}


def _check_ids(table: str, wanted: Iterable[str], ids: Iterable[str]) -> None:
    known = list(ids)
    for id in wanted:
        if id not in known:
            nearest = max(known, key=lambda other: difflib.SequenceMatcher(None, id, other).ratio(), default="-")
            raise InputError("override-id", table=table, id=id, nearest=nearest)
