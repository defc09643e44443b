"""From a plan or a design to the coloured bodies, captions and remarks that a host shows."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

import shapely

from fiada.core.model.design import Design, StoreyDesign
from fiada.core.model.evidence import Check, Finding
from fiada.core.model.plan import COURSE_M, Plan, Storey, Wall
from fiada.core.text import Language, Phrase
from fiada.host import captions
from fiada.host.display import Body, Element, Extent, Layer, Mesh, Remark
from fiada.host.solids import extent_of, flat, upright

PROUD_M = 0.01  # a body stands this far outside the architect's, so that it shows over the model
PANEL_GAP_M = 0.03  # keeps neighbouring panels apart to the eye
ASSUMED_SLAB_M = 0.10
LEAF_M = 0.08
BANDS = (("low", 0.5), ("middle", 0.8), ("high", math.inf))  # of utilisation, among those that pass
PLAN_LEGEND = ["bearing", "partition", "door", "window", "void", "panel", "beam"]
DESIGN_LEGEND = ["low", "middle", "high", "fails", "unchecked"]
SEVERITIES = ("error", "warning", "info")


class Scene:
    def __init__(self, storeys: Sequence[Storey], language: Language) -> None:
        self.storeys = storeys
        self.language = language
        self.bodies: list[Body] = []
        self.elements: dict[str, Element] = {}
        self.remarks: list[Remark] = []

    @classmethod
    def of_plan(cls, plan: Plan, language: Language) -> "Scene":
        scene = cls(plan.storeys, language)
        for storey in plan.storeys:
            scene._draw(storey, None)
        scene._remark(plan.findings)
        return scene

    @classmethod
    def of_design(cls, design: Design, language: Language) -> "Scene":
        scene = cls([built.storey for built in design.storeys], language)
        for built in design.storeys:
            scene._draw(built.storey, built)
        worst_first = sorted(design.checks, key=lambda check: (check.passes, -check.utilisation))
        scene._caption((check.element, captions.of_check(check)) for check in worst_first)
        scene._colour(design)
        scene.remarks += [scene._failure(check) for check in worst_first if not check.passes]
        scene._remark(design.findings)
        return scene

    def extent(self, storey: str = "") -> Extent:
        elements = [element for element in self.elements.values() if element["storey"] == storey]
        return extent_of(corner for element in elements or self.elements.values() for corner in element["extent"])

    def _draw(self, storey: Storey, built: StoreyDesign | None) -> None:
        def add(id: str, sources: Sequence[str], table: str, layer: Layer, colour: str, mesh: Mesh) -> None:
            if mesh["vertices"]:
                self.bodies.append(Body(id=id, storey=storey.id, layer=layer, colour=colour, mesh=mesh))
                extent = extent_of(mesh["vertices"])
                self.elements[id] = Element(
                    storey=storey.id, layer=layer, table=table, sources=[*sources], extent=extent, lines=[]
                )

        for wall in storey.walls:
            add(wall.id, wall.sources, "walls", "walls", wall.role, _wall(wall, storey))
            for opening, mesh in zip(wall.openings, _openings(wall, built), strict=True):
                add(opening.id, opening.sources, "openings", "walls", opening.kind, mesh)
        designed = {slab.panel.id: slab.thickness_m for slab in built.panels} if built else {}
        for panel in storey.panels:
            thickness = designed.get(panel.id) or panel.thickness_m or panel.drawn_thickness_m or ASSUMED_SLAB_M
            outline = panel.outline.buffer(-PANEL_GAP_M, join_style="mitre") or panel.outline
            mesh = flat(outline, panel.level_m - thickness - PROUD_M, panel.level_m + PROUD_M)
            add(panel.id, panel.sources, "panels", "slabs", "panel", mesh)
        for beam in storey.beams:
            nearest = min(storey.panels, key=lambda panel: panel.outline.distance(beam.axis), default=None)
            top = nearest.level_m if nearest else max((w.base_m + w.height_m for w in storey.walls), default=0.0)
            elevation = shapely.box(0, -beam.depth_m - PROUD_M, beam.length_m, 2 * PROUD_M)
            add(beam.id, beam.sources, "", "slabs", "beam", upright(beam, top, elevation, beam.width_m + 2 * PROUD_M))
        self._caption(captions.as_read(storey))
        self._caption(captions.as_designed(built) if built else ())

    def _caption(self, lines: Iterable[tuple[str, Phrase]]) -> None:
        for id, line in lines:
            if id in self.elements:
                self.elements[id]["lines"].append(line.text(self.language))

    def _colour(self, design: Design) -> None:
        shares = defaultdict(list)
        for check in design.checks:
            shares[check.element].append(check.utilisation)
        for body in self.bodies:
            if body["id"] in design.failed:
                body["colour"] = "fails"
            elif body["id"] in shares:
                body["colour"] = next(name for name, most in BANDS if max(shares[body["id"]]) <= most)
            else:
                body["colour"] = "unchecked"

    def _failure(self, check: Check) -> Remark:
        words = captions.of_check(check, listed=True).text(self.language)
        return self._placed("error", f"{check.element}: {words}" if check.element else words, check.element)

    def _remark(self, findings: Sequence[Finding]) -> None:
        for finding in sorted(findings, key=lambda finding: SEVERITIES.index(finding.severity)):
            remark = self._placed(finding.severity, finding.text(self.language), finding.element, finding.sources)
            if finding.at and not remark["elements"]:
                self._pinpoint(remark, finding.at, finding.level_m)
            if finding.element in self.elements:
                self.elements[finding.element]["lines"].append(remark["text"])
            self.remarks.append(remark)

    def _placed(self, severity: str, text: str, element: str, sources: Sequence[str] = ()) -> Remark:
        """On its element; else on those read from its sources; else on its storey; else on the building."""
        ids = [element] if element in self.elements else []
        ids = ids or [id for id, known in self.elements.items() if set(sources) & set(known["sources"])]
        storeys = {self.elements[id]["storey"] for id in ids}
        storeys = storeys or {storey.id for storey in self.storeys if element.split("-")[0] == storey.id}
        storey = storeys.pop() if len(storeys) == 1 else ""
        extent = extent_of(c for id in ids for c in self.elements[id]["extent"]) if ids else self.extent(storey)
        return Remark(severity=severity, text=text, storey=storey, elements=ids, sources=[*sources], extent=extent)

    def _pinpoint(self, remark: Remark, at: tuple[float, float], level_m: float | None) -> None:
        if level_m is not None and not remark["storey"]:
            under = [storey for storey in self.storeys if storey.base_m <= level_m + COURSE_M]
            remark["storey"] = (under or self.storeys[:1])[-1].id
        (_, _, bottom), (_, _, top) = self.extent(remark["storey"])
        remark["extent"] = (at[0] - 1, at[1] - 1, bottom), (at[0] + 1, at[1] + 1, top)


def _wall(wall: Wall, storey: Storey) -> Mesh:
    # An axis stops in the middle of a corner; the body goes on to fill it.
    before, beyond = (
        wall.finished_m / 2 + PROUD_M / 2 if any(math.dist(node.at, end) < 1e-3 for node in storey.junctions) else 0
        for end in (wall.start, wall.end)
    )
    top = list(wall.top_profile) or [(0.0, wall.height_m), (wall.length_m, wall.height_m)]
    top[0], top[-1] = (-before, top[0][1]), (wall.length_m + beyond, top[-1][1])
    elevation = shapely.Polygon([(top[0][0], 0), *top, (top[-1][0], 0)]).buffer(0)
    holes = [
        shapely.box(hole.offset_m + PROUD_M, hole.sill_m or -1, hole.end_m - PROUD_M, hole.head_m)
        for hole in wall.openings
    ]
    return upright(wall, wall.base_m, elevation - shapely.union_all(holes), wall.finished_m + 2 * PROUD_M)


def _openings(wall: Wall, built: StoreyDesign | None) -> Iterator[Mesh]:
    """Once designed, an opening is shown by its lintel, whose checks bear its id."""
    lintels = {lintel.seat.opening: lintel for lintel in built.lintels} if built else {}
    for opening in wall.openings:
        if lintel := lintels.get(opening.id):
            top = opening.head_m + (lintel.depth_m or lintel.seat.courses * COURSE_M)
            elevation = shapely.box(lintel.seat.start_m, opening.head_m - PROUD_M, lintel.seat.end_m, top)
            yield upright(wall, wall.base_m, elevation, wall.finished_m + 4 * PROUD_M)
        else:
            elevation = shapely.box(opening.offset_m, opening.sill_m, opening.end_m, opening.head_m)
            yield upright(wall, wall.base_m, elevation, LEAF_M if built else wall.finished_m + PROUD_M)
