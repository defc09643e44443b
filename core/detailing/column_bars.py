"""Bottom bars through the head of each column that carries a slab directly, on which the slab would hang if it punched.

A bar's host, and a check's element, is a bay's index.
"""

import math

import numpy as np
import shapely

from fiada.core.detailing.bands import Axes, Band
from fiada.core.detailing.rows import Row
from fiada.core.model.bars import Bar, bar_area_m2
from fiada.core.model.evidence import Check, Rule
from fiada.core.shapes import common
from fiada.core.slabs.design import FloorDesign
from fiada.core.slabs.loading import Case
from fiada.core.slabs.mats import Mat
from fiada.core.standards.nbr6118.materials import FYD_KPA, HOOK_SHARE, anchorage_m
from fiada.core.standards.nbr6120 import GAMMA_F

COLLAPSE_STEEL = Rule("NBR 6118 19.5.4", confirmed=False)
MARGIN = 1.5
DIAMETERS_MM = (8.0, 10.0, 12.5, 16.0, 20.0)
CLOSEST_M = 0.04


def column_bars(design: FloorDesign, room: shapely.Geometry) -> tuple[list[Bar], list[Check]]:
    state = design.state
    # Of the bays round a column, the one whose soffit is highest holds the bars.
    soffits = state.thickness + [bay.drop_m for bay in state.model.floor.bays]
    hosts = {
        column: index
        for index in np.argsort(-soffits, kind="stable").tolist()
        for column in state.model.spans[index].columns
    }
    heads = [_head(design, column, index, room) for column, index in hosts.items()]
    return [bar for bars, _ in heads for bar in bars], [check for _, check in heads]


def _head(design: FloorDesign, column: int, index: int, room: shapely.Geometry) -> tuple[list[Bar], Check]:
    model, sized = design.state.model, design.bays[index]
    rules, outline = model.rules, model.floor.columns[column]
    fd = GAMMA_F * float(design.state.column_reactions()[column, Case.TOTAL :].max())
    centre = np.array(shapely.shortest_line(room, outline.centroid).coords[0])
    half = np.diff(np.reshape(outline.bounds, (2, 2)), axis=0)[0] / 2
    head = common(shapely.box(*(centre - half), *(centre + half)), room)
    inner = sized.bottom[-1]
    d = inner.mat.section(inner.need, rules).d
    options = [(mm, n) for mm in DIAMETERS_MM if mm <= 1000 * sized.thickness_m / 8 + 1e-6 for n in range(2, 7)]
    for mm, count in sorted(options or [(DIAMETERS_MM[0], 2)], key=lambda one: one[1] * one[0] ** 2):
        bars, faces, anchorage = list[Bar](), 0, anchorage_m(rules.concrete, mm)
        for layer, axes in enumerate((Axes(0.0), Axes(math.pi / 2)) if not head.is_empty else ()):
            (u0, v0, u1, v1), inside = axes.shape(head).bounds, axes.shape(room)
            fits = max(min(count, math.floor((v1 - v0) / CLOSEST_M)), 1)
            drop = model.floor.bays[index].drop_m
            row = Row(
                host=str(index),
                role="bottom",
                mat=Mat(mm, math.ceil(100 * (v1 - v0) / fits - 1e-6) / 100),
                z=-drop - d + (inner.mat.diameter_mm / 2 + (layer + 0.5) * mm) / 1000,
                hook_z=-drop - rules.cover_m,
                past_m=2 * d + anchorage,
            )
            for bar in row.lay(Band(v0, v1, (u0, u0), (u1, u1)), axes, inside):
                u = axes.points(np.array(bar.first)[:, :2])[:, 0]
                # Only a face beyond which the bar is anchored counts.
                faces += bar.count * sum(bool(past >= HOOK_SHARE * anchorage) for past in (u0 - u.min(), u.max() - u1))
                bars.append(bar)
        if faces * bar_area_m2(mm) * FYD_KPA >= MARGIN * fd:
            break
    return bars, Check(
        element=str(index),
        name="collapse-steel",
        rule=COLLAPSE_STEEL,
        demand=MARGIN * fd,
        capacity=faces * bar_area_m2(mm) * FYD_KPA,
        unit="kN",
        formula="1.5·Fd ≤ As_cm2·fyd/10000",
        terms={"Fd": fd, "As_cm2": 1e4 * faces * bar_area_m2(mm), "fyd": FYD_KPA},
    )
