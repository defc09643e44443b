"""Sorts the loads on one wall between its piers and the floor under its sills."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fiada.core.loads.points import PointLoads
from fiada.core.masonry.groups import PierLoad
from fiada.core.masonry.piers import Pier
from fiada.core.masonry.seats import heaviest_stretch
from fiada.core.model.plan import Wall
from fiada.core.model.walls import BaseLoad


class WallLoads(NamedTuple):
    on_piers: list[PierLoad]
    between_piers: list[BaseLoad]


def sort_loads(
    wall: Wall, piers: Sequence[Pier], *, carried: PointLoads, weight: PointLoads, moments: PointLoads | None = None
) -> WallLoads:
    """`carried` rests on the wall, with `moments` about its axis. `weight` is its own, less that under its sills.

    What is over an opening goes to its jambs by the lever rule, whether a lintel or an arch takes it there.
    """
    clouds = (carried, weight, moments or PointLoads.join([]))
    offsets = PointLoads.join(clouds).offsets_on(wall)
    # A pair of columns, permanent and live, for each cloud.
    forces = np.vstack([np.kron(np.eye(3)[n], np.column_stack([one.g, one.q])) for n, one in enumerate(clouds)])
    moved: list[tuple[float, np.ndarray]] = []
    stays = np.ones(len(offsets), dtype=bool)
    for opening in wall.openings:
        over = (offsets > opening.offset_m) & (offsets < opening.end_m)
        far = (offsets[over] - opening.offset_m) / opening.width_m @ forces[over]
        moved += [(opening.offset_m, forces[over].sum(axis=0) - far), (opening.end_m, far)]
        stays &= ~over
    offsets = np.append(offsets[stays], [at for at, _ in moved])
    forces = np.vstack([forces[stays], *(force for _, force in moved)])
    if not piers:
        g, q = ((forces[:, :2] + forces[:, 2:4]).sum(axis=0) / wall.length_m).tolist()
        return WallLoads([], [BaseLoad(start_m=0.0, end_m=wall.length_m, g_kn_m=g, q_kn_m=q)])
    totals = np.zeros((len(piers), 6))
    starts, ends = np.array([(pier.start_m, pier.end_m) for pier in piers]).T
    np.add.at(totals, np.maximum(starts - offsets[:, None], offsets[:, None] - ends).argmin(axis=1), forces)
    down = forces[:, :4].sum(axis=1)
    on_piers = []
    for pier, (g, q, own, _, g_knm, q_knm) in zip(piers, totals.tolist(), strict=True):
        # The worse of the permanent load alone and with the live load.
        eccentricity = max((abs(knm) / kn for knm, kn in ((g_knm, g), (g_knm + q_knm, g + q)) if kn > 0), default=0.0)
        on_piers.append(PierLoad(g + own, q, g + q, eccentricity, *heaviest_stretch(pier, offsets, down)))
    return WallLoads(on_piers, [])


def under_sills(wall: Wall, loads: PointLoads) -> list[BaseLoad]:
    offsets = loads.offsets_on(wall)
    weights = [(o, float(loads.g[(offsets > o.offset_m) & (offsets < o.end_m)].sum())) for o in wall.openings]
    return [
        BaseLoad(start_m=o.offset_m, end_m=o.end_m, g_kn_m=kn / o.width_m, q_kn_m=0.0) for o, kn in weights if kn > 0
    ]
