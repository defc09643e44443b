"""Sets a bay's table figures beside the plate's."""

import math
from collections.abc import Iterator

from fiada.core.classical import rules
from fiada.core.classical.demands import sized_by_tables
from fiada.core.classical.tables import table_panels
from fiada.core.model.classical import Classical, TableEdge, TableMoment
from fiada.core.model.evidence import Finding
from fiada.core.slabs.analysis import FloorState
from fiada.core.slabs.bays import BayDesign, Layer
from fiada.core.slabs.loading import Case
from fiada.core.standards.nbr6120 import GAMMA_F
from fiada.core.text import Phrase

NOTABLE_RATIO = 1.05


def compared(state: FloorState, index: int, sized: BayDesign) -> Classical | None:
    """In the floor's own pose. None where the tables have no such panel."""
    if not (panel := table_panels(state).get(index)):
        return None
    slab, rectangle = state.model.rules, panel.rectangle

    def moment(alone: float, shared: float, plate: float, layers: tuple[Layer, ...], angle_rad: float) -> TableMoment:
        layer = max(layers, key=lambda layer: abs(math.cos(layer.angle_rad - angle_rad)))
        d = layer.mat.section(layer.need, slab).d
        return TableMoment(
            alone_knm_m=alone,
            shared_knm_m=shared,
            plate_knm_m=float(plate),
            flexure=rules.flexure(slab.concrete, md=GAMMA_F * shared, b=1.0, d=d),
        )

    def in_span(axis: int) -> TableMoment:
        angle = rectangle.sides[2 * axis].across_rad
        plate = state.bending(angle)[:, state.model.spans[index].nodes, Case.TOTAL :].max(initial=0)
        return moment(max(run.sagging[axis] for run in panel.runs), panel.sagging(axis), plate, sized.bottom, angle)

    edges = []
    for k, side in enumerate(rectangle.sides):
        hogging = None
        if side.shared_m:
            plate = state.demand(side.across_rad).hogging[side.nodes, Case.TOTAL :].max()
            hogging = moment(panel.alone(k), max(panel.shared[k]), plate, sized.top, side.across_rad)
        start, end = side.line.start, side.line.end
        edges.append(
            TableEdge(start=start, end=end, fixity=panel.fixities[k], reaction_kn_m=panel.reaction(k), hogging=hogging)
        )
    return Classical(
        lx_m=rectangle.lx,
        ly_m=rectangle.ly,
        cases=tuple(sorted({run.case for run in panel.runs})),
        p_kn_m2=panel.p,
        mx=in_span(0),
        my=in_span(1),
        edges=tuple(edges),
        sizes_steel=index in sized_by_tables(state),
    )


def remarks(state: FloorState, index: int, figures: Classical | None) -> Iterator[Finding]:
    """Where the tables were asked for: why they did not size a bay, or by how much the plate raised their moments."""
    if state.model.rules.method != "classical":
        return
    tables = table_panels(state).get(index)
    if obstacle := tables.obstacle if tables else "shape":
        values = {"reason": Phrase(f"classical.obstacle.{obstacle}")}
        yield Finding("tables-do-not-hold", "info", values)
    elif figures:
        moments = [("bottom", figures.mx), ("bottom", figures.my), *(("top", edge.hogging) for edge in figures.edges)]
        ratio, face = max(
            (one.plate_knm_m / one.shared_knm_m, face) for face, one in moments if one and one.shared_knm_m
        )
        if ratio > NOTABLE_RATIO:
            excess = {"check": Phrase(f"check.{face}-bending"), "percent": round(100 * (ratio - 1))}
            yield Finding("tables-below-plate", "info", excess)
