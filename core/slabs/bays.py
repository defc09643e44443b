"""Sizes the bars of one bay of a solved floor, and checks it."""

import math
from dataclasses import dataclass, replace
from weakref import WeakKeyDictionary

import numpy as np
from scipy.spatial import KDTree

from fiada.core.classical import demands
from fiada.core.model.evidence import Check
from fiada.core.model.geometry import Flags, Floats, Ints
from fiada.core.slabs.analysis import FloorState
from fiada.core.slabs.loading import Case
from fiada.core.slabs.mats import Mat, Need, choose_mat
from fiada.core.slabs.serviceability import staged, worst_sag
from fiada.core.slabs.supports import Span
from fiada.core.standards.nbr6118 import flexure
from fiada.core.standards.nbr6118.checks import punching, punching_at_face, slab_shear, thickness_check
from fiada.core.standards.nbr6118.sag import WHOLE_LOAD, Bent, Sag
from fiada.core.standards.nbr6118.service import Section
from fiada.core.standards.nbr6120 import GAMMA_F

CANTILEVER_LEAST_M = 0.10
FLAT_SLAB_LEAST_M = 0.16
REDUCED_SHARE = 0.67  # of the minimum steel: two-way bottom bars, and top bars at an edge
SECONDARY_SHARE = 0.2  # of the main steel
SECONDARY_LEAST_M2 = 0.9e-4
HALF_WALL_M = 0.07
LOAD_PAD_M = 0.10  # the width given to a point load
# Allowances for the moment that a column takes, which the pinned model leaves out.
INNER_COLUMN_FACTOR = 1.15
EDGE_COLUMN_FACTOR = 1.5

_AVERAGED: WeakKeyDictionary[FloorState, dict[tuple[float, int], Floats]] = WeakKeyDictionary()


@dataclass(frozen=True)
class Layer:
    angle_rad: float
    need: Need
    mat: Mat


@dataclass(frozen=True, kw_only=True)
class BayDesign:
    thickness_m: float
    bottom: tuple[Layer, ...]  # the main bars, which lie lowest, first
    top: tuple[Layer, ...]  # the heaviest that it needs each way
    span_moment_knm_m: float
    sags: tuple[Sag, ...]
    camber_m: float
    checks: tuple[Check, ...]
    leans_on: tuple[int, ...] = ()  # the cracked back spans that let this cantilever droop


def least_thickness_m(least_m: float, span: Span) -> float:
    return max(least_m, CANTILEVER_LEAST_M * span.cantilever, FLAT_SLAB_LEAST_M * span.on_column)


def load_factor(state: FloorState, bay: int) -> float:
    cantilever = state.model.spans[bay].cantilever
    return GAMMA_F * (flexure.cantilever_factor(float(state.thickness[bay])) if cantilever else 1.0)


def need_at(state: FloorState, bay: int, moments: Floats, least_share: float) -> Need:
    """What bars must do to cover these (node, case) moments."""
    return Need(
        h=float(state.thickness[bay]),
        md=load_factor(state, bay) * float(moments[:, Case.TOTAL :].max(initial=0)),
        frequent_moment=state.model.loading.greatest(moments, Case.FREQUENT),
        least_share=least_share,
    )


def design_bay(state: FloorState, index: int) -> BayDesign:
    model = state.model
    rules, span, h = model.rules, model.spans[index], float(state.thickness[index])
    bay = model.floor.bays[index]
    bottom, top = _bottom_layers(state, index), _top_layers(state, index)
    bars_mm = sum(layer.mat.diameter_mm for layer in (*bottom, *top))
    checks = [thickness_check(h, least_m=least_thickness_m(bay.least_m, span), cover_m=rules.cover_m, bars_mm=bars_mm)]
    for face, layers in (("bottom", bottom), ("top", top)):
        checks += [check for layer in layers for check in layer.mat.checks(layer.need, rules, face)]
    if span.cantilever:
        checks = [replace(c, rule=flexure.CANTILEVER_BOTTOM_STEEL) if c.name == "bottom-bending" else c for c in checks]

    # Shear may be checked where either face is in tension, so it counts on the least steel and depth of any layer.
    sections = [layer.mat.section(layer.need, rules) for layer in (*bottom, *top)]
    weakest = replace(sections[0], d=min(s.d for s in sections), steel_m2=min(s.steel_m2 for s in sections))
    checks += _shear_checks(state, index, weakest)

    by_layout = [_sags(state, index, layout, bottom, top) for layout in range(len(model.loading.layouts))]
    by_layout.sort(key=lambda one: -one[0][0].deflection_m(rules.schedule) if len(by_layout) > 1 else 0)
    sags = tuple(sag for own, _ in by_layout for sag in own)
    # One camber serves the whole bay, so a bay that both spans and hangs out gets none.
    can_thicken = not bay.thickness_m and h < min(bay.drawn_m, rules.most_m) - 1e-6
    camber = (
        sags[0].camber_m(rules.schedule) if rules.camber and len(sags) == len(by_layout) and not can_thicken else 0.0
    )
    deflections = [check for sag in sags for check in sag.checks(rules.schedule, camber)]
    sagging = max(model.loading.greatest(state.bending(layer.angle_rad)[0, span.nodes], Case.TOTAL) for layer in bottom)
    return BayDesign(
        thickness_m=h,
        bottom=bottom,
        top=top,
        span_moment_knm_m=sagging,
        sags=sags,
        camber_m=camber,
        checks=(*checks, *deflections),
        leans_on=tuple(sorted({other for _, others in by_layout for other in others})),
    )


def _bottom_layers(state: FloorState, index: int) -> tuple[Layer, Layer]:
    rules, span = state.model.rules, state.model.spans[index]
    chosen = state.model.floor.bays[index].span_angle_rad
    first = state.model.floor.bays[index].own_angle_rad if chosen is None else chosen
    needs = {}
    for angle in (first, first + math.pi / 2):
        need = need_at(state, index, demands.sagging(state, index, angle), REDUCED_SHARE)
        if span.cantilever:
            # A reserve against collapse: the bottom bars can take the permanent load by themselves.
            root = state.model.loading.greatest(state.demand(angle).hogging[span.nodes], Case.PERMANENT)
            need = replace(need, md=max(need.md, GAMMA_F * root))
        needs[angle] = need
    main, cross = sorted(needs, key=lambda angle: -needs[angle].md) if chosen is None else needs
    heavier = max(needs, key=lambda angle: needs[angle].md)
    if not span.two_way:
        needs[heavier] = replace(needs[heavier], least_share=1.0)
    main_mat = choose_mat([needs[main]], rules)
    least = max(SECONDARY_SHARE * main_mat.steel_m2, SECONDARY_LEAST_M2)
    cross_need = replace(needs[cross], behind_mm=main_mat.diameter_mm, least_m2=least)
    return Layer(main, needs[main], main_mat), Layer(cross, cross_need, choose_mat([cross_need], rules))


def _top_layers(state: FloorState, index: int) -> tuple[Layer, ...]:
    """The heaviest top bars that the bay needs in each direction. Detailing decides where each row goes."""
    layers: list[Layer] = []
    drops = np.array([bay.drop_m for bay in state.model.floor.bays])
    step = float((drops[state.model.neighbours[index]] - drops[index]).max(initial=0))
    for angle in state.top_angles:
        need = need_at(state, index, demands.hogging(state, angle)[state.model.spans[index].nodes], REDUCED_SHARE)
        need = replace(need, sunk_m=step, behind_mm=layers[0].mat.diameter_mm if layers else 0.0)
        layers.append(Layer(angle, need, choose_mat([need], state.model.rules)))
    return tuple(layers)


def _sags(
    state: FloorState, index: int, layout: int, bottom: tuple[Layer, ...], top: tuple[Layer, ...]
) -> tuple[tuple[Sag, ...], tuple[int, ...]]:
    """The bay's own, then that of any shorter overhang; and the back spans whose cracking governs them."""
    model, span = state.model, state.model.spans[index]
    standing, deflection = model.loading.layouts[layout], model.loading.by_layout(state.deflection)[layout]
    in_span, at_supports = _bent(state, layout, span.nodes, bottom, 1), _bent(state, layout, span.nodes, top, -1)
    own = standing.bay_of_point == index
    light = standing.points.partition & model.floor.drywall
    # A cantilever turns with its back span, which may be thinner and crack first.
    behind = {
        other: _bent(state, layout, np.intersect1d(span.nodes, model.spans[other].nodes), _top_layers(state, other), -1)
        for other in np.flatnonzero(model.neighbours[index] & span.cantilever).tolist()
    }

    def sag(nodes: Ints, walls: Flags, span_m: float) -> Sag:
        return worst_sag(
            deflection[nodes],
            state.deflection_at_loads[layout][walls],
            span_m=span_m,
            in_span=in_span,
            at_supports=(*at_supports, *(bent for group in behind.values() for bent in group)),
            cantilever=span.cantilever,
            light_partitions=bool((light & own).any()),
        )

    def stiffness(group: tuple[Bent, ...]) -> float:
        return min(bent.stiffness(WHOLE_LOAD) for bent in group)

    walls = standing.points.masonry & own & ~light
    sags = [sag(span.nodes, walls, span.length_m)]
    if span.cantilever and 2 * (overhang := float(span.overhangs.max())) < span.length_m - 1e-6:
        near_tip = KDTree(model.mesh.nodes[span.tips]).query(standing.points.xy)[0] < overhang
        sags.append(sag(span.tips, walls & near_tip, 2 * overhang))
    return tuple(sags), tuple(
        other for other, group in behind.items() if stiffness(group) < stiffness(in_span + at_supports)
    )


def _bent(state: FloorState, layout: int, nodes: Ints, layers: tuple[Layer, ...], sign: int) -> tuple[Bent, ...]:
    """Each layer's section, with the greatest moment of one sign at these nodes."""
    found = []
    for layer in layers:
        moments = state.model.loading.by_layout(_averaged(state, layer.angle_rad, sign)[nodes])[layout]
        found.append(Bent(layer.mat.section(layer.need, state.model.rules), staged(moments.max(axis=0))))
    return tuple(found)


def _averaged(state: FloorState, angle_rad: float, sign: int) -> Floats:
    """(node, case): the resting slab's moment of one sign, averaged across the bars. It serves every bay."""
    known = _AVERAGED.setdefault(state, {})
    if (angle_rad, sign) not in known:
        known[angle_rad, sign] = sign * (state.model.averages_across(angle_rad)[sign < 0] @ state.bending(angle_rad)[0])
    return known[angle_rad, sign]


def _shear_checks(state: FloorState, index: int, section: Section) -> list[Check]:
    model, factor, d = state.model, load_factor(state, index), section.d
    shears = [state.shear_kn_m(index, HALF_WALL_M + d)]
    if panel := demands.sized_by_tables(state).get(index):
        shears += map(panel.reaction, range(4))
    checks = [slab_shear(section, vd=factor * max(shears))]
    for column in model.spans[index].columns:
        outline = model.floor.columns[column]
        ring = outline.buffer(2 * d).exterior
        perimeter = (ring & model.floor.outline).length
        allowance = INNER_COLUMN_FACTOR if perimeter > 0.99 * ring.length else EDGE_COLUMN_FACTOR
        fd = factor * allowance * float(state.column_reactions()[column, Case.TOTAL :].max())
        face = outline.length * perimeter / ring.length
        checks += [punching(section, fd=fd, perimeter_m=perimeter), punching_at_face(section, fd=fd, perimeter_m=face)]

    loads = model.loading.layouts[0].points[model.loading.layouts[0].bay_of_point == index]
    radius = LOAD_PAD_M / 2 + 2 * d
    notable_kn = 0.1 * punching(section, fd=0.0, perimeter_m=2 * math.pi * radius).capacity
    heaviest = model.floor.bays[index].point_kn
    if heaviest + loads.total_kn > notable_kn:
        weights = loads.g + loads.q
        a, b = KDTree(loads.xy).query_pairs(radius, output_type="ndarray").T
        around = weights + np.bincount(a, weights[b], len(loads)) + np.bincount(b, weights[a], len(loads))
        if (heaviest := heaviest + float(around.max(initial=0))) > notable_kn:
            checks.append(punching(section, fd=factor * heaviest, perimeter_m=2 * math.pi * radius))
    return checks
