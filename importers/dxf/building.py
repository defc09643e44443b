"""Reads each storey's plan and stacks them into a `Building`."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import shapely
from shapely.affinity import translate

from fiada.core.errors import InputError
from fiada.core.model.building import Building, DrawnPart, Level
from fiada.core.model.evidence import Finding
from fiada.core.model.geometry import Point
from fiada.core.settings import Settings
from fiada.core.settings.dxf import Dxf, DxfStorey
from fiada.core.text import say
from fiada.importers.dxf.align import best_fit, overlap
from fiada.importers.dxf.detect import HEADER_UNITS, detect, refuse_missing_layers
from fiada.importers.dxf.drawing import Drawing
from fiada.importers.dxf.file import open_dxf
from fiada.importers.dxf.flatten import flatten
from fiada.importers.dxf.floor import OPENING_HEAD_M, WINDOW_SILL_M, Floor, floor_of
from fiada.importers.dxf.trace import Tracing

STOREY_HEIGHT_M = 2.7
SLAB_M = 0.10
ROOF_SLOPE = 0.35
MAX_STOREYS = 40


class _Sheet(NamedTuple):
    """One entry of `dxf.storeys`, read."""

    storey: DxfStorey
    tracing: Tracing
    floor: Floor


def read_dxf(path: Path, settings: Settings) -> Building:
    dxf = settings.dxf
    storeys = dxf.storeys or (DxfStorey(),)
    if sum(storey.repeat for storey in storeys) > MAX_STOREYS:
        raise InputError("dxf-too-many-storeys", limit=MAX_STOREYS)
    files = [path.parent / storey.file.replace("\\", "/") if storey.file else path for storey in storeys]
    findings: list[Finding] = []
    drawings = {file: _drawing(file, findings) for file in dict.fromkeys(files)}
    refuse_missing_layers(dxf, drawings.values())
    sheets = [_sheet(file, drawings[file], storey, dxf) for file, storey in zip(files, storeys, strict=True)]
    detected = _detected(sheets, dxf)
    building = Building(name=path.stem, detected=detected, findings=(*findings, *_choices(sheets, dxf)))
    return _stacked(building, list(_aligned(sheets)), settings)


def _drawing(file: Path, findings: list[Finding]) -> Drawing:
    document, repairs = open_dxf(file)
    try:
        drawing, skipped = flatten(document)
    except InputError as error:
        error.file = file
        raise
    findings += repairs + skipped
    return drawing


def _sheet(file: Path, drawing: Drawing, storey: DxfStorey, dxf: Dxf) -> _Sheet:
    try:
        part = drawing.within(storey.region) if storey.region else drawing
        if storey.region and not part.strokes:
            raise InputError("dxf-region-empty", region=str([list(corner) for corner in storey.region]))
        tracing, doubts = detect(part, dxf)
        floor = floor_of(tracing, drawing, dxf)
    except InputError as error:
        error.file = file
        raise
    return _Sheet(storey, tracing, replace(floor, findings=doubts + floor.findings))


def _detected(sheets: list[_Sheet], dxf: Dxf) -> dict[str, object]:
    first = sheets[0].tracing
    units = {sheet.tracing.unit for sheet in sheets}
    layers = [sheet.tracing.layers for sheet in sheets]
    values: dict[str, object] = {
        "unit": units.pop() if len(units) == 1 else None,
        "wall_layers": tuple(sorted({layer for own in layers for layer in own.walls})),
        "door_layers": tuple(sorted({layer for own in layers for layer in own.doors})),
        "window_layers": tuple(sorted({layer for own in layers for layer in own.windows})),
        "storey_height_m": STOREY_HEIGHT_M,
        "opening_head_m": OPENING_HEAD_M,
        "window_sill_m": WINDOW_SILL_M,
        "roof": "flat",
        "storeys": (DxfStorey(region=first.region_of(first.blocks[0])),) if first.rivals else (),
    }
    return {f"dxf.{name}": value for name, value in values.items() if value and getattr(dxf, name) in (None, ())}


def _choices(sheets: list[_Sheet], dxf: Dxf) -> list[Finding]:
    """What was detected or assumed, said once however many storeys share it."""
    found = []
    for _, tracing, _ in sheets:
        header = HEADER_UNITS.get(tracing.symbols.drawing.header_unit)
        if dxf.unit is None:
            code = "dxf-unit" if header in (None, tracing.unit) else "dxf-unit-not-header"
            found.append(Finding(code, "info", {"unit": tracing.unit, "header": header}))
        if not (dxf.wall_layers and dxf.door_layers and dxf.window_layers):
            found.append(Finding("dxf-layers", "info", {k: sorted(v) or "-" for k, v in vars(tracing.layers).items()}))
    if dxf.storey_height_m is None and any(sheet.storey.height_m is None for sheet in sheets):
        found.append(Finding("dxf-storey-height", "warning", {"height": STOREY_HEIGHT_M}))
    if dxf.roof is None:
        found.append(Finding("dxf-roof-assumed", "warning"))
    if sum(sheet.storey.repeat for sheet in sheets) > 1:
        found.append(Finding("dxf-stairs-not-read", "warning"))
    return [finding for index, finding in enumerate(found) if finding not in found[:index]]


def _aligned(sheets: list[_Sheet]) -> Iterator[_Sheet]:
    first = below = sheets[0]
    yield first
    for number, sheet in enumerate(sheets[1:], 2):
        if sheet.storey.base_point is None:
            shift, share, sure = best_fit(sheet.floor.walls, below.floor.walls)
        elif first.storey.base_point is None:
            raise InputError("dxf-first-base-point")
        else:
            (x0, y0), s0 = first.storey.base_point, first.tracing.symbols.scale
            (x, y), s = sheet.storey.base_point, sheet.tracing.symbols.scale
            shift, sure = (x0 * s0 - x * s, y0 * s0 - y * s), True
            [share] = overlap(sheet.floor.walls, below.floor.walls, [shift])
        values = {"storey": sheet.storey.name or number, "x": shift[0], "y": shift[1], "share": round(100 * share)}
        note = Finding("dxf-shifted", "info", values) if sure else Finding("dxf-shift-unsure", "error", values)
        floor = _shifted(sheet.floor, shift)
        below = sheet._replace(floor=replace(floor, findings=[note, *floor.findings]))
        yield below


def _shifted(floor: Floor, shift: Point) -> Floor:
    def moved(point: Point) -> Point:
        return point[0] + shift[0], point[1] + shift[1]

    return Floor(
        walls=[replace(wall, start=moved(wall.start), end=moved(wall.end)) for wall in floor.walls],
        openings=[replace(hole, start=moved(hole.start), end=moved(hole.end)) for hole in floor.openings],
        rooms=[replace(room, outline=translate(room.outline, *shift)) for room in floor.rooms],
        lines=[tuple(map(moved, line)) for line in floor.lines],
        ground=translate(floor.ground, *shift),
        findings=[replace(finding, at=finding.at and moved(finding.at)) for finding in floor.findings],
    )


def _stacked(building: Building, sheets: list[_Sheet], settings: Settings) -> Building:
    level = 0.0
    for storey, _, floor in sheets:
        height = storey.height_m or settings.dxf.storey_height_m or STOREY_HEIGHT_M
        findings = tuple(replace(finding, level_m=level) for finding in floor.findings)
        building = replace(building, findings=building.findings + findings)
        for copy in range(1, storey.repeat + 1):
            number = len(building.levels)
            name = say("dxf.upper_storey" if number else "dxf.ground_storey", settings.project.language, number=number)
            if storey.name:
                name = f"{storey.name} {copy}" if storey.repeat > 1 else storey.name
            building = _with_storey(building, floor, Level(name=name, elevation_m=level), height)
            level = round(level + height, 6)
    if settings.dxf.roof == "pitched":
        return replace(building, roofs=_roofs(sheets[-1].floor.ground, level, settings.dxf.eaves_m))
    return building


def _with_storey(building: Building, floor: Floor, level: Level, height_m: float) -> Building:
    base, top = level.elevation_m, round(level.elevation_m + height_m - SLAB_M, 6)
    openings = (replace(hole, bottom_m=base + hole.bottom_m, top_m=base + hole.top_m) for hole in floor.openings)
    return replace(
        building,
        levels=(*building.levels, replace(level, lines=tuple(floor.lines))),
        walls=(*building.walls, *(replace(wall, bottom_m=base, top_m=top) for wall in floor.walls)),
        openings=(*building.openings, *openings),
        rooms=(*building.rooms, *(replace(room, bottom_m=base, top_m=top) for room in floor.rooms)),
    )


def _roofs(ground: shapely.Geometry, level_m: float, eaves_m: float) -> tuple[DrawnPart, ...]:
    """A roof over the top storey's outline and its eaves. Only its area in plan and its level carry load."""
    outlines = shapely.get_parts(ground.buffer(eaves_m, join_style="mitre"))
    return tuple(
        DrawnPart(
            sources=(),
            outline=shapely.Polygon(outline.exterior),
            bottom_m=level_m,
            top_m=level_m + ROOF_SLOPE * 2 * outline.area / outline.length,
        )
        for outline in outlines
        if not outline.is_empty
    )
