"""The moments that size a floor's bars: the plate's, or the tables' where they were asked for, hold and give more."""

import math
from weakref import WeakKeyDictionary

import numpy as np
import shapely

from fiada.core.classical.tables import TablePanel, table_panels
from fiada.core.model.geometry import Floats, Ints
from fiada.core.slabs.analysis import FloorState
from fiada.core.slabs.loading import Case

CORNER_REACH = 0.2  # of the short span
CORNER_SHARE = 0.75  # of the span moment

_HOGGING: WeakKeyDictionary[FloorState, dict[float, Floats]] = WeakKeyDictionary()


def sized_by_tables(state: FloorState) -> dict[int, TablePanel]:
    if state.model.rules.method != "classical":
        return {}
    return {index: panel for index, panel in table_panels(state).items() if not panel.obstacle}


def axis_of(panel: TablePanel, angle_rad: float) -> int:
    """0 for bars along the short span, and 1 for those along the long."""
    return int(abs(math.cos(angle_rad - panel.rectangle.sides[0].across_rad)) < math.sqrt(0.5))


def sagging(state: FloorState, bay: int, angle_rad: float) -> Floats:
    """(place, case), for a bay's bottom bars."""
    plate = state.demand(angle_rad).sagging[state.model.spans[bay].nodes]
    if panel := sized_by_tables(state).get(bay):
        return np.vstack([plate, _cases(panel, panel.sagging(axis_of(panel, angle_rad)), plate.shape[1])])
    return plate


def hogging(state: FloorState, angle_rad: float) -> Floats:
    """(node, case), for the top bars."""
    if state.model.rules.method != "classical":
        return state.demand(angle_rad).hogging
    known = _HOGGING.setdefault(state, {})
    if angle_rad not in known:
        known[angle_rad] = _hogging(state, angle_rad)
    return known[angle_rad]


def _hogging(state: FloorState, angle_rad: float) -> Floats:
    field = state.demand(angle_rad).hogging.copy()
    for index, panel in sized_by_tables(state).items():
        rectangle, axis = panel.rectangle, axis_of(panel, angle_rad)
        places = [(rectangle.sides[k].nodes, max(panel.shared[k], default=0.0)) for k in (2 * axis, 2 * axis + 1)]
        corners = _free_corners(state, index, panel)
        for at, moment in (*places, (corners, CORNER_SHARE * max(panel.sagging(0), panel.sagging(1)))):
            field[at] = np.maximum(field[at], _cases(panel, moment, field.shape[1]))
    return field


def _free_corners(state: FloorState, index: int, panel: TablePanel) -> Ints:
    """The nodes near each corner that no neighbour holds, which twists and cracks on top."""
    nodes, rectangle = state.model.spans[index].nodes, panel.rectangle
    points = shapely.points(state.model.mesh.nodes[nodes])
    near = [
        shapely.dwithin(points, side.line.axis, CORNER_REACH * rectangle.lx) & (fixity != "clamped")
        for side, fixity in zip(rectangle.sides, panel.fixities, strict=True)
    ]
    return np.asarray(nodes[(near[0] | near[1]) & (near[2] | near[3])])


def _cases(panel: TablePanel, moment: float, count: int) -> Floats:
    cases = np.zeros(count)
    cases[[Case.FREQUENT, Case.TOTAL]] = moment * panel.frequent_share, moment
    return cases
