"""The forces, steel and deflection of a beam of a solved floor."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely

from fiada.core.model.evidence import Check
from fiada.core.model.geometry import Flags, Ints, Point, Segment
from fiada.core.slabs.analysis import FloorState
from fiada.core.slabs.beam_ends import BeamEnd, beam_end
from fiada.core.slabs.beam_steel import BeamForces, BeamSteel, size_beam
from fiada.core.slabs.floor import BeamLine
from fiada.core.slabs.loading import Case
from fiada.core.slabs.reactions import wall_envelope
from fiada.core.slabs.serviceability import worst_sag
from fiada.core.standards.nbr6118.sag import Sag
from fiada.core.standards.nbr6120 import GAMMA_F

SEAT_SPREAD_M = 0.25  # each side of a beam: how far the wall's springs spread its reaction
SHORTEST_SHEAR_ELEMENT_M = 0.025  # a shorter one gives a noisy gradient


@dataclass(frozen=True, kw_only=True)
class BeamDesign:
    steel: BeamSteel
    inertia_m4: float  # cracked, under the whole load
    sags: tuple[Sag, ...]  # one for each layout
    checks: tuple[Check, ...]


def design_beam(state: FloorState, index: int) -> BeamDesign:
    model = state.model
    beam, rules = model.floor.beams[index], model.rules
    own = model.supports.beam_of_edge == index
    moments = state.beam_moments[:, own]
    ends = tuple(_end(state, index, side) for side in (0, 1))
    sagging, hogging = (
        (
            GAMMA_F * float((sign * moments[..., Case.TOTAL :]).max(initial=0)),
            model.loading.greatest(sign * moments, Case.FREQUENT),
        )
        for sign in (1, -1)
    )
    forces = BeamForces(
        sagging=sagging,
        hogging=hogging,
        vd=max(GAMMA_F * _shear_kn(state, index), *(end.force_kn for end in ends)),
        ends=ends,
        hung=tuple(_hung(state, index)),
    )
    steel = size_beam(b=beam.width_m, h=beam.depth_m, forces=forces, rules=rules)
    sags = tuple(_sags(state, beam, np.unique(model.supports.beam_edges[own])))
    return BeamDesign(
        steel=steel,
        inertia_m4=min(
            one.inertia(md / GAMMA_F) for one, (md, _) in zip(steel.sections, (sagging, hogging), strict=True)
        ),
        sags=sags,
        checks=(*steel.checks, *(check for sag in sags for check in sag.checks(rules.schedule))),
    )


def _shear_kn(state: FloorState, index: int, near: Point | None = None) -> float:
    """The greatest in the beam, or in the half that is near one end."""
    supports = state.model.supports
    own = supports.beam_of_edge == index
    if near:
        away = np.linalg.norm(state.model.mesh.nodes[supports.beam_edges] - near, axis=2).min(axis=1)
        own &= away < state.model.floor.beams[index].length_m / 2
    moments, lengths = state.beam_moments[0, own], state.model.plate.beam_lengths[own]
    shears = np.abs(moments[:, 1, Case.TOTAL :] - moments[:, 0, Case.TOTAL :]).max(axis=1, initial=0) / lengths
    return float(shears[lengths >= SHORTEST_SHEAR_ELEMENT_M].max(initial=0))


def _hung(state: FloorState, index: int) -> Iterator[tuple[float, float]]:
    """Where other beams end on this one with nothing under them, each with its greatest shear."""
    model, beam = state.model, state.model.floor.beams[index]
    held = model.mesh.nodes[model.supports.nodes]
    for number, other in enumerate(model.floor.beams):
        for end in (other.start, other.end) if number != index else ():
            meets = shapely.Point(end).distance(beam.axis) <= beam.width_m / 2
            if meets and np.linalg.norm(held - end, axis=1).min() > beam.width_m / 2:
                yield beam.offset_of(end), GAMMA_F * _shear_kn(state, number)


def _end(state: FloorState, index: int, side: int) -> BeamEnd:
    floor = state.model.floor
    beam, (reactions, _) = floor.beams[index], wall_envelope(state)
    tip = (beam.start, beam.end)[side]
    # The model lets the slab hand some load straight to the wall under a beam's end; the beam is made to take it all.
    on_wall = reactions[np.linalg.norm(reactions.xy - tip, axis=1) <= beam.width_m / 2 + SEAT_SPREAD_M].total_kn
    return beam_end(
        beam,
        side,
        GAMMA_F * max(on_wall, _shear_kn(state, index, tip)),
        walls=[
            (Segment(start=wall.point_at(a), end=wall.point_at(b)), wall.width_m)
            for wall in floor.walls
            if wall.axis.distance(beam.axis) < wall.width_m + beam.width_m
            for a, b in wall.bearing
        ],
        columns=floor.columns,
        others=floor.beams[:index] + floor.beams[index + 1 :],
    )


def _sags(state: FloorState, beam: BeamLine, nodes: Ints) -> Iterator[Sag]:
    """The model already has the beam's cracked stiffness."""
    model = state.model
    offsets = (model.mesh.nodes[nodes] - beam.start) @ beam.direction
    held = offsets[model.supports.node_springs[nodes] > 0]
    # A beam that ends on another beam is taken from end to end.
    span_m = float(np.diff(np.unique([0.0, *held, beam.length_m])).max())
    for standing, deflection in zip(model.loading.layouts, model.loading.by_layout(state.deflection), strict=True):
        loads = standing.points
        on_beam: Flags = loads.masonry & shapely.dwithin(shapely.points(loads.xy), beam.axis, beam.width_m)
        light = on_beam & loads.partition & model.floor.drywall
        under_walls = standing.at_points[np.flatnonzero(on_beam & ~light)] @ deflection
        yield worst_sag(deflection[nodes], under_walls, span_m=span_m, light_partitions=bool(light.any()))
