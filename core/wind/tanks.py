"""A tank's water is permanent load, but the wind may come when it is empty."""

from collections.abc import Sequence

import numpy as np
from shapely import LineString

from fiada.core.model.plan import Burden, Storey
from fiada.core.standards.nbr6120 import WATER_KN_M3
from fiada.core.wind.stresses import Gravity

SPREAD_M = 2.0  # piers that are this much further from a tank than the nearest one carry it too


def emptied(gravity: Sequence[Gravity], storey: Storey, tanks: Sequence[Burden]) -> list[Gravity]:
    """Without the water, which is taken from the piers near each tank in proportion to their load."""
    if not tanks or not gravity:
        return list(gravity)
    walls = {wall.id: wall for wall in storey.walls}
    axes = [LineString([walls[one.wall].point_at(at) for at in (one.start_m, one.end_m)]) for one in gravity]
    carrying = np.array([walls[one.wall].top != "free" for one in gravity])
    left = np.array([one.g_kn for one in gravity])
    for tank in tanks:
        apart = np.array([axis.distance(tank.outline) for axis in axes])
        near = carrying & (apart <= apart[carrying].min(initial=np.inf) + SPREAD_M)
        if (total := left[near].sum()) > 0:
            left[near] *= max(1 - tank.outline.area * tank.height_m * WATER_KN_M3 / total, 0.0)
    return [one._replace(g_kn=g_kn) for one, g_kn in zip(gravity, left.tolist(), strict=True)]
