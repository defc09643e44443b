"""What a floor hands to each support: the most that any layout of its partitions does."""

from dataclasses import replace

import numpy as np

from fiada.core.loads.points import PointLoads
from fiada.core.model.geometry import Floats, Ints
from fiada.core.slabs.analysis import FloorState, permanent_and_live


def wall_envelope(state: FloorState) -> tuple[PointLoads, Ints]:
    """The reactions, and the wall that each lands on."""
    drawn, walls = state.wall_reactions()
    count, cases = len(state.model.loading.layouts), state.deflection.shape[1]
    others = [state.wall_reactions(first)[0] for first in range(0, cases, cases // count)[1:]]
    g, q = _worst([(one.g, one.q) for one in (drawn, *others)])
    return replace(drawn, g=g, q=q), walls


def column_envelope(state: FloorState) -> tuple[Floats, Floats]:
    return _worst([permanent_and_live(block) for block in state.model.loading.by_layout(state.column_reactions())])


def envelope_excess_kn(state: FloorState) -> float:
    """By how much the envelope outweighs the floor as drawn."""
    if len(state.model.loading.layouts) == 1:
        return 0.0
    drawn = state.wall_reactions()[0].total_kn + np.sum(permanent_and_live(state.column_reactions()))
    return float(wall_envelope(state)[0].total_kn + np.sum(column_envelope(state)) - drawn)


def _worst(layouts: list[tuple[Floats, Floats]]) -> tuple[Floats, Floats]:
    """Only the weight that is there in every layout counts as permanent, since only that can steady a wall."""
    permanent = np.min([g for g, _ in layouts], axis=0)
    return permanent, np.max([g + q for g, q in layouts], axis=0) - permanent
