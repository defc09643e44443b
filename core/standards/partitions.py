"""What partitions weigh, and the allowance for those whose place is not known."""

from collections.abc import Iterable

import numpy as np

from fiada.core.standards.nbr6120 import RENDER_KN_M3

DRYWALL_KN_M2 = 0.5
# NBR 6120:2019: kN/m2 of face by unit width in m, with 0, 1 and 2 cm of render on each side.
FACE_KN_M2 = {
    "clay_block": {0.09: (0.7, 1.1, 1.6), 0.115: (0.9, 1.3, 1.7), 0.14: (1.1, 1.5, 1.9), 0.19: (1.4, 1.8, 2.3)},
    "concrete_block": {0.09: (1.1, 1.5, 1.9), 0.115: (1.3, 1.7, 2.1), 0.14: (1.4, 1.8, 2.2), 0.19: (1.8, 2.2, 2.6)},
    "solid_brick": {0.09: (1.6, 2.0, 2.4), 0.115: (2.1, 2.5, 2.9), 0.14: (2.5, 2.9, 3.3), 0.19: (3.4, 3.8, 4.2)},
    "structural_concrete_block": {0.14: (2.0, 2.3, 2.7), 0.19: (2.7, 3.0, 3.4)},
    "structural_solid_clay_block": {0.14: (2.0, 2.3, 2.7)},
    "structural_clay_block": {
        0.09: (1.1, 1.5, 1.9),
        0.115: (1.4, 1.8, 2.2),
        0.14: (1.7, 2.1, 2.5),
        0.19: (2.3, 2.7, 3.1),
    },
}
RENDERED_KN_M3 = {
    # Nogueira (2015), Table 12.
    "rammed_earth": 19.0,
    "adobe": 17.0,
    "vertical_hole_clay_block": 8.0,
    "calcium_silicate": 20.0,
    "aerated_concrete": 5.8,
    # NBR 6120:1980.
    "hollow_brick": 13.0,
    "mortar_block": 22.0,
    "plain_concrete": 24.0,
    "reinforced_concrete": 25.0,
}
# NBR 6120:1980. These take no render.
BARE_KN_M3 = {"gypsum": 12.5, "glass": 26.0, "sandstone": 26.0, "granite": 28.0, "marble": 28.0, "basalt": 30.0}

HEAVIEST_UNPLACED_KN_M = 3.0
WAIVED_FROM_KN_M2 = 4.0


def layered_kn_m2(layers: Iterable[tuple[float, float]]) -> float:
    """Of a wall or a floor finish, from the thickness and unit weight of each layer."""
    return sum(thickness_m * kn_m3 for thickness_m, kn_m3 in layers)


def face_kn_m2(material: str, *, finished_m: float, least_render_m: float) -> float:
    """A wall of the widest unit that fits; the rest of its thickness counts as render."""
    if material == "drywall":
        return DRYWALL_KN_M2
    if material in BARE_KN_M3:
        return finished_m * BARE_KN_M3[material]
    if material in RENDERED_KN_M3:
        coats_m = min(2 * least_render_m, finished_m)
        return layered_kn_m2([(finished_m - coats_m, RENDERED_KN_M3[material]), (coats_m, RENDER_KN_M3)])
    widths = FACE_KN_M2[material]
    unit_m = max((width for width in widths if width + 2 * least_render_m <= finished_m + 1e-6), default=min(widths))
    render_m = max((finished_m - unit_m) / 2, least_render_m)
    return float(np.interp(render_m, (0.0, 0.01, 0.02), widths[unit_m])) + 2 * max(render_m - 0.02, 0.0) * RENDER_KN_M3


def allowance_2019_kn_m2(wall_kn_m: float, *, live_kn_m2: float = 0.0) -> float | None:
    """A live load (NBR 6120:2019, Table 11). None for a wall so heavy that it must be given its place."""
    if wall_kn_m > HEAVIEST_UNPLACED_KN_M + 1e-9:
        return None
    if live_kn_m2 >= WAIVED_FROM_KN_M2:
        return 0.0
    return 0.5 if wall_kn_m <= 1 + 1e-9 else 0.75 if wall_kn_m <= 2 + 1e-9 else 1.0


def allowance_1980_kn_m2(wall_kn_m: float) -> float:
    """A permanent load (NBR 6120:1980, 2.1.2)."""
    return max(wall_kn_m / 3, 1.0)
