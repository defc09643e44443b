"""results.json and plan.json: metres and kN, in the world coordinates of the source file."""

import json
from collections.abc import Iterable
from dataclasses import asdict
from pathlib import Path
from typing import Any

from fiada.core.detailing.schedule import shape_of
from fiada.core.model.bars import Bar
from fiada.core.model.design import Design, PanelDesign, StoreyDesign, WallDesign
from fiada.core.model.evidence import Check, Finding
from fiada.core.model.geometry import Frame, Point
from fiada.core.model.plan import Panel, Plan, Storey, Wall
from fiada.core.model.revision import FORMAT, Json, Roll
from fiada.core.quantities import UNITS, take_off
from fiada.core.text import Language
from fiada.exporters.fields.classical import classical_json
from fiada.exporters.fields.control import control_json
from fiada.exporters.fields.lattice import lattice_json
from fiada.exporters.fields.moves import moves_fields
from fiada.exporters.fields.wind import bracing_json


def write_plan(plan: Plan, path: Path, language: Language) -> None:
    _write(path, plan_json(plan, language))


def write_results(design: Design, path: Path) -> None:
    _write(path, results_json(design))


def write_json(path: Path, content: Json) -> None:
    _write(path, _finished(content))


def plan_json(plan: Plan, language: Language) -> Json:
    storeys = [
        _storey(storey, plan.frame)
        | {
            "walls": [_wall(wall, plan.frame) for wall in storey.walls],
            "panels": [_panel(panel, plan.frame) for panel in storey.panels],
        }
        for storey in plan.storeys
    ]
    findings = [_finding(finding, plan.frame, language) for finding in plan.findings]
    return _finished({"storeys": storeys, "findings": findings, "roll": _roll(plan.roll)})


def results_json(design: Design) -> Json:
    language = design.settings.project.language
    return _finished(
        {
            "passes": design.passes,
            "storeys": [_designed_storey(storey, design.frame) for storey in design.storeys],
            "other_loads_kn": design.other_loads_kn,
            "other_supports_kn": design.other_supports_kn,
            "bars": [_bar(bar) for bar in design.bars],
            "checks": [check_json(check) for check in design.checks],
            "findings": [_finding(finding, design.frame, language) for finding in design.findings],
            "bracing": bracing_json(design.bracing, design.frame),
            "control": control_json(design),
            "moves": moves_fields(design),
            "quantities": [
                _fields(line, "storey material item strength_mpa net") | {"unit": UNITS[line.material]}
                for line in take_off(design).lines
            ],
            "roll": _roll(design.roll),
        },
    )


def _finished(content: Json) -> Json:
    return {"format": FORMAT, **_rounded(content)}


def _write(path: Path, content: Json) -> None:
    path.write_text(json.dumps(content, ensure_ascii=False, allow_nan=False) + "\n", encoding="utf-8")


def _roll(roll: Roll) -> Json:
    return asdict(roll.frame) | {"storeys": list(map(asdict, roll.storeys))}


def _rounded(value: Any) -> Any:
    if isinstance(value, float):
        return round(float(value), 5) + 0.0  # adding zero clears a negative zero
    if isinstance(value, dict):
        return {key: _rounded(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_rounded(item) for item in value]
    return value


def _fields(item: object, names: str) -> Json:
    return {name: getattr(item, name) for name in names.split()}


def _points(points: Iterable[Point], frame: Frame) -> list[Point]:
    return [frame.to_world(point) for point in points]


def _storey(storey: Storey, frame: Frame) -> Json:
    beams = [
        _fields(beam, "id sources width_m depth_m")
        | {"start": frame.to_world(beam.start), "end": frame.to_world(beam.end)}
        for beam in storey.beams
    ]
    return _fields(storey, "id name base_m") | {"beams": beams}


def _wall(wall: Wall, frame: Frame) -> Json:
    return _fields(wall, "id sources role thickness_m finished_m base_m height_m") | {
        "start": frame.to_world(wall.start),
        "end": frame.to_world(wall.end),
        "openings": [_fields(opening, "id sources kind offset_m width_m sill_m head_m") for opening in wall.openings],
    }


def _panel(panel: Panel, frame: Frame) -> Json:
    return _fields(panel, "id sources level_m use rooms") | {
        "outline": _points(panel.outline.exterior.coords[:-1], frame),
        "holes": [_points(hole.coords[:-1], frame) for hole in panel.outline.interiors],
    }


def _designed_storey(storey: StoreyDesign, frame: Frame) -> Json:
    return _storey(storey.storey, frame) | {
        "masonry": _fields(storey.strength, "material block_mpa mortar_mpa grout_mpa prism_mpa grouted_prism_mpa"),
        "walls": [_designed_wall(wall, frame) for wall in storey.walls],
        "panels": [_designed_panel(panel, frame) for panel in storey.panels],
    }


def _designed_wall(wall: WallDesign, frame: Frame) -> Json:
    return (
        _wall(wall.wall, frame)
        | _fields(wall, "weight_kn foundation_kn")
        | {
            "base_loads": [_fields(load, "start_m end_m g_kn_m q_kn_m") for load in wall.base_loads],
            "piers": [_fields(pier, "start_m end_m group g_kn q_kn slenderness grouted_share") for pier in wall.piers],
            "fills": [_fields(fill, "kind offset_m length_m z_m height_m volume_m3") for fill in wall.fills],
            "control_joints_m": wall.wall.control_joints_m,
            "boxes": [_fields(box, "kind sources offset_m length_m z_m height_m") for box in wall.boxes],
            "blocks": [_fields(block, "unit offset_m length_m z_m height_m") for block in wall.blocks],
        }
    )


def _designed_panel(panel: PanelDesign, frame: Frame) -> Json:
    return (
        _panel(panel.panel, frame)
        | {"type": "lattice" if panel.lattice else "solid"}
        | _fields(panel, "thickness_m g_kn_m2 q_kn_m2 span_moment_knm_m deflection_mm camber_mm")
        | {"classical": classical_json(panel.classical, frame) if panel.classical else None}
        | {"lattice": lattice_json(panel.lattice, frame) if panel.lattice else None}
    )


def _bar(bar: Bar) -> Json:
    return _fields(bar, "mark host role grade diameter_mm count spacing_m length_m mass_kg") | {"shape": shape_of(bar)}


def check_json(check: Check) -> Json:
    return _fields(check, "element name demand capacity unit passes formula") | {
        "clause": check.rule.clause,
        "confirmed": check.rule.confirmed,
        "terms": dict(check.terms),
    }


def _finding(finding: Finding, frame: Frame, language: Language) -> Json:
    return _fields(finding, "code severity sources element") | {
        "at": frame.to_world(finding.at) if finding.at else None,
        "message": finding.text(language),
    }
