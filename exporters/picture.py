"""The pictures of `fiada inspect`: each storey as it was understood, over what the architect drew."""

import math
from collections.abc import Iterator, Sequence
from pathlib import Path

import shapely
from shapely.geometry.base import BaseGeometry

from fiada.core.model.building import Building
from fiada.core.model.evidence import Finding
from fiada.core.model.geometry import Point, Segment
from fiada.core.model.plan import Beam, Burden, Column, Opening, Panel, Plan, Storey, Wall
from fiada.core.standards.nbr6120 import LIVE_LOAD_KN_M2
from fiada.core.text import Language, say
from fiada.exporters.sheets import annotations, footprints, plans
from fiada.exporters.sheets.drawing import stroke, swatch
from fiada.exporters.sheets.paper.lettering import LARGE, NORMAL, SMALL, TITLE, shortened
from fiada.exporters.sheets.paper.shapes import Box, step
from fiada.exporters.sheets.paper.tables import COLUMN_MM, Paragraph, legend, notes, stacked
from fiada.exporters.sheets.paper.view import View
from fiada.exporters.sheets.words import Words, short

PIXELS_PER_MM = 5.0
MOST_PIXELS = 6000  # along a side
SCALE = 50
LONGEST_MM = 900.0  # a plan that would be longer is drawn smaller
SURROUNDINGS_M = 3.0  # of the architect's lines, shown round the plan
FURTHEST_REMARK_M = 20.0  # one further off is listed but not shown, or it would shrink the plan
LEVEL_SLACK_M = 0.5  # a thing may start this far below its storey's base
MOST_NOTES = 40
MOST_MARKS = 8  # numbers for one remark: a roof has hundreds of battens


def write_pictures(building: Building, plan: Plan, folder: Path, language: Language) -> None:
    """Writes P1.png, P2.png and so on, one for each storey."""
    from fiada.exporters.sheets.paper.paint import write_png  # matplotlib is slow to import

    folder.mkdir(parents=True, exist_ok=True)
    for storey in plan.storeys:
        view = storey_picture(building, plan, storey, language)
        window = view.box.grown(6)
        pixels_per_mm = min(PIXELS_PER_MM, MOST_PIXELS / max(window.width, window.height))
        write_png(view.shapes, window, folder / f"{storey.id}.png", pixels_per_mm)


def storey_picture(building: Building, plan: Plan, storey: Storey, language: Language) -> View:
    words, drawn = Words(language), _Drawn(building, plan, storey)
    extent = footprints.extent(storey, slab=True) or Box(0, 0, 1, 1)
    site = shapely.box(*extent.grown(FURTHEST_REMARK_M))
    remarks = [(finding, list(filter(site.contains, shapes))) for finding, shapes in drawn.remarks()]
    corners = [*extent.grown(SURROUNDINGS_M).corners]
    corners += [corner for _, shapes in remarks for shape in shapes for corner in Box(*shape.bounds).grown(0.5).corners]
    shown = Box.around(corners)
    part = plans.Part(shown, shown, (0, 0))
    view = View(max(SCALE, math.ceil(max(shown.width, shown.height) * 1000 / LONGEST_MM)))
    for line in drawn.lines():
        view.outline("source", part.clip(line))
    _draw_members(view, storey)
    _mark_remarks(view, remarks)
    _name_members(view, storey, part, words)
    heading = words("storey", id=storey.id, name=storey.name, level=words.level(storey.base_m))
    box = view.box
    view.text(shortened(heading, TITLE, max(box.width, COLUMN_MM)), (box.left, box.top + 6), TITLE, layer="title")
    _draw_scale(view, (box.left, box.bottom - 6))
    key = stacked([_legend(words), *_remark_notes([finding for finding, _ in remarks], words)])
    if box.width > box.height:
        view.paste_below(key, 6)
    else:
        view.paste_beside(key, 10)
    return view


class _Drawn:
    """What the source file has at the level of one storey, in the plan's frame."""

    def __init__(self, building: Building, plan: Plan, storey: Storey) -> None:
        self.building, self.plan, self.storey = building, plan, storey
        members: list[Wall | Opening | Beam | Panel | Column | Burden] = [
            *storey.walls,
            *storey.beams,
            *footprints.areas(storey),
        ]
        members += [hole for wall in storey.walls for hole in wall.openings]
        self.ids = {storey.id, *(member.id for member in members)}
        self.shapes: dict[str, list[BaseGeometry]] = {}
        for sources, shape in self._shapes():
            for source in sources:
                self.shapes.setdefault(source, []).append(shape)
        used = {source for member in members for source in member.sources}
        self.used = {id(shape) for source in used for shape in self.shapes.get(source, ())}

    def _storey_at(self, level_m: float) -> Storey:
        below = [storey for storey in self.plan.storeys if storey.base_m <= level_m + LEVEL_SLACK_M]
        return below[-1] if below else self.plan.storeys[0]

    def _holds(self, bottom_m: float, top_m: float) -> bool:
        """Whether something starts in this storey or passes through its foot."""
        return self._storey_at(bottom_m) is self.storey or bottom_m < self.storey.base_m < top_m - 2 * LEVEL_SLACK_M

    def _strip(self, member: Segment, width_m: float) -> BaseGeometry:
        axis = shapely.LineString(map(self.plan.frame.to_plan, (member.start, member.end)))
        return axis.buffer(width_m / 2, cap_style="flat") if axis.length and width_m > 0 else axis

    def _shapes(self) -> Iterator[tuple[tuple[str, ...], BaseGeometry]]:
        building = self.building
        for wall in building.walls:
            if self._holds(wall.bottom_m, wall.top_m):
                yield wall.sources, self._strip(wall, wall.thickness_m)
        for hole in building.openings:
            if self._holds(hole.bottom_m - LEVEL_SLACK_M / 2, hole.top_m):
                yield hole.sources, self._strip(hole, hole.depth_m)
        standing = [(part, part.bottom_m) for part in (*building.columns, *building.stairs, *building.rooms)]
        overhead = [
            (p, p.top_m - 2 * LEVEL_SLACK_M)
            for p in (*building.slabs, *building.beams, *building.roofs, *building.tanks)
        ]
        for part, level_m in (*standing, *overhead):
            if self._storey_at(level_m) is self.storey and not part.outline.is_empty:
                yield part.sources, shapely.Polygon(map(self.plan.frame.to_plan, part.outline.exterior.coords))

    def lines(self) -> list[BaseGeometry]:
        levels = [level for level in self.building.levels if self._storey_at(level.elevation_m) is self.storey]
        to_plan = self.plan.frame.to_plan
        linework = [shapely.LineString(map(to_plan, line)) for level in levels for line in level.lines if len(line) > 1]
        walls = [wall for wall in self.building.walls if self._holds(wall.bottom_m, wall.top_m)]
        return linework or [self._strip(wall, wall.thickness_m).boundary for wall in walls]

    def remarks(self) -> list[tuple[Finding, list[BaseGeometry]]]:
        """The findings about this storey, gravest first, each with the places that it is about."""
        remarks = []
        for finding in self.plan.findings:
            shapes = [shape for source in finding.sources for shape in self.shapes.get(source, ())]
            if finding.element:
                here = finding.element in self.ids
            elif finding.level_m is not None:
                here = bool(shapes) or self._storey_at(finding.level_m) is self.storey
            else:
                here = bool(shapes) or self.storey is self.plan.storeys[0]
            if here:
                remarks.append((finding, self._places(finding, shapes)))
        return sorted(remarks, key=lambda remark: ("error", "warning", "info").index(remark[0].severity))

    def _places(self, finding: Finding, shapes: list[BaseGeometry]) -> list[BaseGeometry]:
        left_out = [shape for shape in shapes if id(shape) not in self.used]
        if left_out or finding.at is None:
            return left_out
        return [shapely.Point(finding.at)]


def _draw_members(view: View, storey: Storey) -> None:
    for panel in storey.panels:
        view.outline("panel", panel.outline, filled=True)
    for wall in storey.walls:
        holes = [footprints.strip(wall, wall.thickness_m, hole.offset_m, hole.end_m) for hole in wall.openings]
        solid = footprints.footprint(wall, storey).difference(
            footprints.merged(holes).buffer(footprints.JOIN_M, join_style="mitre")
        )
        view.outline(wall.role, solid, filled=True)
        for hole, shape in zip(wall.openings, holes, strict=True):
            view.outline("opening", shape, filled=hole.kind == "window")
    for beam in storey.beams:
        view.outline("beam", footprints.strip(beam, beam.width_m, 0, beam.length_m), filled=True)
    for column in storey.columns:
        view.outline("column", column.outline, filled=True)
    for burden in storey.burdens:
        view.outline("load", burden.outline)


def _mark_remarks(view: View, remarks: Sequence[tuple[Finding, list[BaseGeometry]]]) -> None:
    for number, (finding, shapes) in enumerate(remarks, start=1):
        layer = "set_aside" if finding.severity == "info" else "left_out"
        for count, shape in enumerate(shapes):
            if shape.geom_type == "Point":
                at = view.at((shape.x, shape.y))
                view.line(layer, *(step(at, angle, 1.2) for angle in range(0, 360, 30)), closed=True)
            else:
                view.outline(layer, shape)
                at = view.at(shapely.get_coordinates(shape)[0])
            if number <= MOST_NOTES and count < MOST_MARKS:
                places = [step(at, angle, 4.5) for angle in (45, 135, -45, -135, 90, -90, 0, 180)]
                view.label([f"[{number}]"], places, NORMAL, layer=layer)


def _name_members(view: View, storey: Storey, part: plans.Part, words: Words) -> None:
    for wall in storey.walls:
        for hole in wall.openings:
            jambs = Segment(start=wall.point_at(hole.offset_m), end=wall.point_at(hole.end_m))
            size = f"{words.cm(hole.width_m)}×{words.cm(hole.head_m - hole.sill_m)}"
            size += f"/{words.cm(hole.sill_m)}" * (hole.sill_m > 0)
            annotations.name_member(
                view, jambs, part, f"{short(hole.id)} {size}", wall.thickness_m, SMALL, layer="opening"
            )
    for panel in storey.panels:
        view.label(_panel_lines(panel, words), annotations.inside(view, panel.outline), NORMAL, layer="panel_text")
    for wall in storey.walls:
        text = f"{short(wall.id)} e={words.cm(wall.thickness_m)}"
        annotations.name_member(view, wall, part, text, wall.thickness_m, NORMAL if wall.role == "bearing" else SMALL)
    annotations.name_beams_columns_and_loads(view, storey, part, words)


def _panel_lines(panel: Panel, words: Words) -> list[str]:
    live = LIVE_LOAD_KN_M2[panel.use] if panel.live_kn_m2 is None else panel.live_kn_m2
    return [short(panel.id), say(f"use.{panel.use}", words.language), f"q={words.number(float(live))} kN/m²"]


def _draw_scale(view: View, at: Point) -> None:
    metres = 10 ** math.ceil(math.log10(view.scale / SCALE))
    view.rectangle("symbol", Box(at[0], at[1] - 0.4, at[0] + view.mm(metres), at[1] + 0.4), filled=True)
    view.text(f"{metres} m", (at[0] + view.mm(metres) + 2, at[1]), LARGE)


def _legend(words: Words) -> View:
    samples = {
        "bearing_wall": swatch("bearing"),
        "partition": swatch("partition"),
        "read_window": swatch("opening"),
        "read_door": swatch("opening", filled=False),
        "panel": swatch("panel"),
        "beam": swatch("beam"),
        "column": swatch("column"),
        "load": swatch("load", filled=False),
        "source": stroke("source"),
        "set_aside": swatch("set_aside", filled=False),
        "left_out": swatch("left_out", filled=False),
    }
    return legend(words("legend.title"), [(view, words(f"legend.{key}")) for key, view in samples.items()])


def _remark_notes(findings: Sequence[Finding], words: Words) -> list[View]:
    paragraphs = [
        Paragraph(finding.text(words.language), "failed" if finding.severity == "error" else "text")
        for finding in findings[:MOST_NOTES]
    ]
    if len(findings) > MOST_NOTES:
        paragraphs.append(Paragraph(words("notes.more_in_plan", count=len(findings) - MOST_NOTES)))
    return notes(words("notes.remarks"), paragraphs)
