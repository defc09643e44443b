"""Applies the tables to every rectangle of a solved floor."""

import math
from dataclasses import dataclass, field
from itertools import product
from typing import Literal
from weakref import WeakKeyDictionary

import numpy as np

from fiada.core.classical import rules
from fiada.core.classical.coefficients import CASES, coefficients, reaction_coefficient
from fiada.core.classical.rectangles import Rectangle, Side, rectangles
from fiada.core.model.classical import Fixity
from fiada.core.slabs.analysis import FloorModel, FloorState
from fiada.core.standards.nbr6120 import CONCRETE_KN_M3

Obstacle = Literal["shape", "supports", "skew", "patterns", "concentrated"]

# A neighbour that is thinner or shallower than this may not hold an edge, which is then solved both ways.
CLAMPING_THICKNESS_SHARE = 0.8
CLAMPING_DEPTH_SHARE = 0.5  # of the short span
UNEVEN_SHARE = 0.25  # of a panel's load: what any square metre of it may carry above the mean, partitions apart
OVER_SUPPORT_M = 0.15
WAYS: dict[Fixity, tuple[bool, ...]] = {"simple": (False,), "clamped": (True,), "partial": (False, True)}

_RECTANGLES: WeakKeyDictionary[FloorModel, dict[int, Rectangle]] = WeakKeyDictionary()
_PANELS: WeakKeyDictionary[FloorState, dict[int, "TablePanel"]] = WeakKeyDictionary()


@dataclass(frozen=True)
class Run:
    """One support case. Its lists are by side."""

    case: int
    sagging: tuple[float, float]
    hogging: list[float]
    reactions: list[float]


@dataclass(frozen=True, kw_only=True, eq=False)
class TablePanel:
    """Forces are characteristic."""

    rectangle: Rectangle
    fixities: list[Fixity]
    p: float
    frequent_share: float
    runs: list[Run]
    obstacle: Obstacle | None  # what keeps the tables from sizing its steel
    shared: list[list[float]] = field(default_factory=list)  # by side: the moment agreed with each neighbour

    def alone(self, side: int) -> float:
        return max(run.hogging[side] for run in self.runs)

    def reaction(self, side: int) -> float:
        return max(run.reactions[side] for run in self.runs)

    def sagging(self, axis: int) -> float:
        """Along x or y, with the gain from each end whose moment fell."""
        ends = (2 * axis, 2 * axis + 1)
        return max(
            run.sagging[axis]
            + sum(rules.span_correction(run.hogging[k], min(self.shared[k], default=math.inf)) for k in ends)
            for run in self.runs
        )


def table_panels(state: FloorState) -> dict[int, TablePanel]:
    """By bay. They are worked out once for each solution."""
    model = state.model
    if state not in _PANELS:
        if model not in _RECTANGLES:
            _RECTANGLES[model] = rectangles(model)
        panels = {index: _alone(state, index, rectangle) for index, rectangle in _RECTANGLES[model].items()}
        for index, panel in panels.items():
            for k, side in enumerate(panel.rectangle.sides):
                panel.shared.append([_shared(panel.alone(k), index, panels.get(other)) for other in side.shared_m])
        _PANELS[state] = panels
    return _PANELS[state]


def _shared(own: float, index: int, other: TablePanel | None) -> float:
    """A panel that the tables do not size, or that is not clamped there, takes nothing off the other's moment."""
    if other is None or other.obstacle:
        return own
    sides = other.rectangle.sides
    theirs = max((other.alone(k) for k, side in enumerate(sides) if index in side.shared_m), default=0.0)
    return rules.shared_moment(own, theirs) if own and theirs else max(own, theirs)


def _alone(state: FloorState, index: int, rectangle: Rectangle) -> TablePanel:
    bay, drawn = state.model.floor.bays[index], state.model.loading.layouts[0]
    lx, ly = rectangle.lx, rectangle.ly
    loads = drawn.points[drawn.bay_of_point == index]
    g, q = (rules.spread_kn_m2(rectangle.local(loads.xy), kn, lx=lx, ly=ly) for kn in (loads.g, loads.q))
    g += CONCRETE_KN_M3 * float(state.thickness[index]) + bay.finishes_kn_m2
    q += bay.live_kn_m2
    fixities = [_fixity(state, index, side, lx) for side in rectangle.sides]
    return TablePanel(
        rectangle=rectangle,
        fixities=fixities,
        p=g + q,
        frequent_share=(g + bay.psi.frequent * q) / (g + q),
        runs=[_run(clamped, g + q, lx, ly) for clamped in product(*(WAYS[one] for one in fixities))],
        obstacle=_obstacle(state, index, rectangle, g + q),
    )


def _run(clamped: tuple[bool, ...], p: float, lx: float, ly: float) -> Run:
    case = CASES[sum(clamped[:2]), sum(clamped[2:])]
    mx, my, *hogging = coefficients(case, round(ly / lx, 2)).moments(p=p, lx=lx)
    shares = [reaction_coefficient(case, ly / lx, long=k < 2, clamped=held) for k, held in enumerate(clamped)]
    return Run(
        case, (mx, my), [hogging[k // 2] * held for k, held in enumerate(clamped)], [k * p * lx / 10 for k in shares]
    )


def _fixity(state: FloorState, index: int, side: Side, lx: float) -> Fixity:
    def clamps(other: int) -> bool:
        span = state.model.spans[other]
        return bool(
            not span.cantilever
            and span.length_m >= CLAMPING_DEPTH_SHARE * lx
            and state.thickness[other] >= CLAMPING_THICKNESS_SHARE * state.thickness[index] - 1e-9
        )

    sure = sum(length for other, length in side.shared_m.items() if clamps(other))
    least, most = (rules.fixity(length / side.line.length_m) for length in (sure, sum(side.shared_m.values())))
    return least if least == most else "partial"


def _obstacle(state: FloorState, index: int, rectangle: Rectangle, p: float) -> Obstacle | None:
    model, bay = state.model, state.model.floor.bays[index]
    if not rectangle.on_walls:
        return "supports"
    if any(abs(math.sin(2 * angle)) > 1e-3 for angle in (rectangle.sides[0].across_rad, bay.span_angle_rad or 0.0)):
        return "skew"
    varied = model.loading.varied(state.thickness)
    if model.floor.layouts or varied[index] or (varied & model.neighbours[index]).any():
        return "patterns"
    drawn = model.loading.layouts[0]
    loads = drawn.points[(drawn.bay_of_point == index) & ~drawn.points.partition]
    sizes = (rectangle.lx, rectangle.ly)
    inside = [(min(OVER_SUPPORT_M, size / 4), size - min(OVER_SUPPORT_M, size / 4)) for size in sizes]
    x, y = rectangle.local(loads.xy).T
    cells, xs, ys = np.histogram2d(x, y, [math.ceil(size) for size in sizes], inside, weights=loads.g + loads.q)
    uneven = (cells.max() - cells.mean()) / ((xs[1] - xs[0]) * (ys[1] - ys[0]))
    return "concentrated" if uneven > UNEVEN_SHARE * p else None
