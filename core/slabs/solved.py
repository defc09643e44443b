"""Designs and details one floor as posed, and keeps the answer without the plate that gave it."""

import math
from dataclasses import dataclass

import numpy as np

from fiada.core.classical.compare import compared, remarks
from fiada.core.detailing.bottom_bars import bottom_bars, trimmers
from fiada.core.detailing.column_bars import column_bars
from fiada.core.detailing.rows import room_for_bars
from fiada.core.detailing.top_bars import top_bars
from fiada.core.loads.points import PointLoads
from fiada.core.model.bars import Bar
from fiada.core.model.classical import Classical
from fiada.core.model.evidence import Check, Finding
from fiada.core.model.geometry import Floats, Ints
from fiada.core.model.slabs import SlabMap
from fiada.core.slabs.bays import BayDesign
from fiada.core.slabs.beams import BeamDesign
from fiada.core.slabs.design import STEP_M, FloorDesign, design_floor
from fiada.core.slabs.floor import Floor, SlabRules
from fiada.core.slabs.loading import Case
from fiada.core.slabs.reactions import column_envelope, envelope_excess_kn, wall_envelope


@dataclass(frozen=True, kw_only=True)
class SolvedFloor:
    """A plate and its factors take far more memory than this, so nothing here refers to them."""

    floor: Floor
    bays: tuple[BayDesign, ...]
    beams: tuple[BeamDesign, ...]
    slab_bars: list[Bar]
    bar_checks: list[Check]  # of the bars as laid
    tables: list[Classical | None]  # by bay
    remarks: list[list[Finding]]  # by bay
    on_walls: tuple[PointLoads, Ints]  # the reactions, and the wall that each lands on
    on_columns: tuple[Floats, Floats]  # permanent and live
    edge_load_kn: float
    map: SlabMap


def solve_floor(floor: Floor, loads: PointLoads, rules: SlabRules, from_m: Floats | None) -> SolvedFloor | None:
    room = room_for_bars(floor, rules.cover_m)
    while design := design_floor(floor, loads, rules, from_m):
        top, checks = top_bars(design.state, room)
        # A row that passes under a neighbour's thick bars can fail where the bay's own trial did not.
        thickness, steps = design.state.thickness, np.zeros(len(floor.bays))
        for check in checks:
            bay = int(check.element)
            if not check.passes and not floor.bays[bay].thickness_m and thickness[bay] < rules.most_m - 1e-6:
                # Capacity grows at most with the square of the depth, so this never overshoots.
                short_m = check.terms.get("d", thickness[bay]) * (math.sqrt(min(check.utilisation, 4)) - 1)
                steps[bay] = max(steps[bay], 1, math.floor(short_m / STEP_M) * (check.name == "top-bending"))
        if not steps.any():
            through, collapse = column_bars(design, room)
            bars = [*bottom_bars(design, room), *trimmers(design, room), *through, *top]
            return _kept(design, bars, [*checks, *collapse], loads)
        from_m = np.round(thickness + STEP_M * steps, 4)
    return None


def _kept(design: FloorDesign, bars: list[Bar], checks: list[Check], loads: PointLoads) -> SolvedFloor:
    state, mesh = design.state, design.state.model.mesh
    tables = [compared(state, index, bay) for index, bay in enumerate(design.bays)]
    mx, my = (state.bending(angle)[0, :, Case.TOTAL].copy() for angle in (0.0, math.pi / 2))
    sag_mm = 1000 * state.deflection[:, Case.TOTAL]
    return SolvedFloor(
        floor=state.model.floor,
        bays=design.bays,
        beams=design.beams,
        slab_bars=bars,
        bar_checks=checks,
        tables=tables,
        remarks=[list(remarks(state, index, figures)) for index, figures in enumerate(tables)],
        on_walls=wall_envelope(state),
        on_columns=column_envelope(state),
        edge_load_kn=state.model.loading.edge_load_kn + envelope_excess_kn(state),
        map=SlabMap(
            nodes=mesh.nodes, triangles=mesh.triangles, mx_knm_m=mx, my_knm_m=my, deflection_mm=sag_mm, loads=loads
        ),
    )
