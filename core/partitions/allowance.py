"""The even load that stands for partitions with no place yet, and what a design says of its partitions."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from fiada.core.errors import InputError
from fiada.core.loads.points import PointLoads
from fiada.core.loads.weights import live_kn_m2
from fiada.core.model.evidence import Finding
from fiada.core.model.plan import Panel
from fiada.core.partitions.weight import materials_compared, partition_kn_m2
from fiada.core.settings import Settings
from fiada.core.standards.partitions import allowance_1980_kn_m2, allowance_2019_kn_m2

NEVER_DIVIDED = ("roof", "ceiling", "terrace", "balcony", "garage", "private_stair")


def unplaced_kn_m(settings: Settings, material: str | None = None) -> float:
    table = settings.partitions
    return table.height_m * partition_kn_m2(table.thickness_cm / 100, settings, material)


def allowance_kn_m2(wall_kn_m: float, standard: str, live_kn_m2: float = 0.0) -> float | None:
    if standard == "NBR 6120:1980":
        return allowance_1980_kn_m2(wall_kn_m)
    return allowance_2019_kn_m2(wall_kn_m, live_kn_m2=live_kn_m2)


def allowance_on(panels: Sequence[Panel], wall_kn_m: float, standard: str) -> PointLoads:
    clouds = []
    for panel in panels:
        kn = panel.outline.area * (allowance_kn_m2(wall_kn_m, standard, live_kn_m2(panel)) or 0.0)
        if kn and panel.use not in NEVER_DIVIDED:
            permanent = standard == "NBR 6120:1980"
            clouds.append(PointLoads.over(panel.outline, g_kn=kn * permanent, q_kn=kn * (not permanent)))
    loads = PointLoads.join(clouds)
    return replace(loads, masonry=np.ones(len(loads), dtype=bool), partition=np.ones(len(loads), dtype=bool))


def unplaced_loads(panels: Sequence[Panel], settings: Settings) -> PointLoads:
    """Nothing outside `unplaced` mode. Partitions that are drawn have a place, and are carried as well."""
    table = settings.partitions
    if table.mode != "unplaced":
        return PointLoads.join([])
    if allowance_kn_m2(unplaced_kn_m(settings), table.standard) is None:
        raise InputError("override-unplaced-heavy", kn_m=unplaced_kn_m(settings))
    return allowance_on(panels, unplaced_kn_m(settings), table.standard)


def partition_findings(settings: Settings) -> Iterator[Finding]:
    table = settings.partitions
    if table.mode == "spread":
        yield Finding("partitions-spread", "info")
    elif table.mode == "envelope":
        values = {"layouts": len(table.layouts), "materials": materials_compared(settings)}
        yield Finding("partitions-envelope", "info", values)
    elif table.mode == "unplaced":
        kn_m = unplaced_kn_m(settings)
        load = allowance_kn_m2(kn_m, table.standard) or 0.0
        yield Finding("partitions-unplaced", "info", {"kn_m": kn_m, "kn_m2": load, "standard": table.standard})
    if table.layouts and table.mode != "envelope":
        yield Finding("layouts-not-adopted", "info")
