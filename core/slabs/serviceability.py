"""Picks, from a solved floor, the places at which deflection is judged."""

import numpy as np

from fiada.core.model.geometry import Floats
from fiada.core.slabs.loading import Case
from fiada.core.standards.nbr6118.sag import Bent, Sag, Stages

STAGES = [Case.SELF_WEIGHT, Case.WALLS, Case.PERMANENT, Case.SUSTAINED]
USUAL_GROWTH = 2.3  # of a sustained deflection; it serves only to choose the worst place


def staged(values: Floats) -> Stages:
    """From one value for each case: those of the four stages, then the greatest under the whole load."""
    return (*values[STAGES].tolist(), float(values[Case.TOTAL :].max()))


def worst_sag(
    deflections: Floats,
    under_walls: Floats,
    *,
    span_m: float,
    in_span: tuple[Bent, ...] = (),
    at_supports: tuple[Bent, ...] = (),
    cantilever: bool = False,
    light_partitions: bool = False,
) -> Sag:
    """The arrays are (place, case)."""
    *elastic, _ = staged(deflections[deflections[:, Case.SUSTAINED].argmax()])
    # Live load may move another place more, such as a cantilever that its back span holds up.
    live = float((deflections[:, Case.TOTAL :] - deflections[:, [Case.PERMANENT]]).max())
    later = USUAL_GROWTH * under_walls[:, Case.SUSTAINED] - under_walls[:, Case.SELF_WEIGHT]
    return Sag(
        span_m=span_m,
        elastic=tuple(elastic),
        elastic_whole=elastic[2] + live,
        under_walls=staged(under_walls[np.argmax(later)])[:-1] if len(later) else None,
        in_span=in_span,
        at_supports=at_supports,
        cantilever=cantilever,
        light_partitions=light_partitions,
    )
