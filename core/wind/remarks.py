"""What the bracing takes for granted, and what it leaves unchecked."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from fiada.core.model.evidence import Finding
from fiada.core.model.masonry import LaidWall
from fiada.core.model.plan import Plan
from fiada.core.model.wind import Bracing
from fiada.core.wind.floors import Floors
from fiada.core.wind.flow import Flow
from fiada.core.wind.loads import Exposure
from fiada.core.wind.stage import Stage

RIGID_SHARE = 0.75  # of a floor's area that its slab must cover to go without remark


def of_building(plan: Plan, bracing: Bracing, flow: Flow, exposures: Sequence[Sequence[Exposure]]) -> Iterator[Finding]:
    if bracing.speed_assumed:
        yield Finding("wind-speed-assumed", "warning", {"speed": bracing.speed_m_s, "terrain": bracing.terrain})
    yield Finding("wind-not-checked", "info")
    if len(bracing.parts) > 1:
        yield Finding("wind-parts", "info", {"count": len(bracing.parts)})
    for number, both in enumerate(exposures, start=1):
        for exposure in (exposure for exposure in both if not exposure.charted):
            values = {"part": number, "axis": "xy"[exposure.axis], "drag": exposure.drag}
            yield Finding("drag-off-chart", "warning", values)
    for part in bracing.parts:
        for sway in (sway for sway in part.sways if sway.magnified > 1):
            values = {"part": part.number, "axis": sway.axis, "gamma": sway.gamma_z, "factor": sway.magnified}
            yield Finding("second-order", "warning", values)
    yield from _load_paths(plan, flow)


def _load_paths(plan: Plan, flow: Flow) -> Iterator[Finding]:
    unbraced = {floor.index for floor in flow.unbraced}
    for floor in flow.floors.all:
        storey, spot = plan.storeys[floor.storey].id, floor.outline.representative_point()
        sources, at = tuple(source for wall in floor.walls for source in wall.sources), (spot.x, spot.y)
        if floor.index in unbraced:
            # Gables alone on a slab are usual: the roof's framing must then hold them.
            if floor.slab.is_empty and flow.floors.beneath(floor):
                yield Finding("roof-must-brace", "warning", {}, sources, storey, at)
            else:
                yield Finding("no-bracing", "error", {"walls": [w.id for w in floor.walls]}, sources, storey, at)
        elif floor.slab.area < RIGID_SHARE * floor.outline.area:
            yield Finding("no-rigid-floor", "warning", {}, sources, storey, at)
    for wall in {leg.wall.id: leg.wall for leg in flow.stranded}.values():
        yield Finding("bracing-wall-stops", "error", {}, wall.sources, wall.id, wall.point_at(wall.length_m / 2))
    if columns := [column for storey in plan.storeys for column in storey.columns]:
        yield Finding("columns-do-not-brace", "warning", {}, tuple(s for column in columns for s in column.sources))


def sliding_roofs(stage: Stage, floors: Floors, laid: Mapping[str, LaidWall]) -> Iterator[Finding]:
    """No bar crosses a sliding joint, and yet the slab on it is counted as a rigid floor."""
    for floor in floors.of_storey(stage.index):
        ids = {wall.id for wall in floor.walls if wall.id in laid and laid[wall.id].sliding_top}
        legs = [i for i, leg in enumerate(stage.flow.legs) if leg.wall.id in ids]
        if legs:
            shears = stage.stresses.shear[legs]
            total = np.array([stage.flow.legs[i].wall.direction for i in legs]).T @ shears
            lengths = np.array([stage.flow.legs[i].length_m for i in legs])
            values = {"kn": float(np.hypot(*total).max()), "kn_m": float((shears.max(axis=1) / lengths).max())}
            yield Finding("sliding-roof-braces", "warning", values, element=stage.storey.id)
