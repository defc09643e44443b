"""The deflection limits that slabs and beams share (NBR 6118 Table 13.3)."""

from fiada.core.model.evidence import Check
from fiada.core.model.geometry import Floats
from fiada.core.slabs.loading import Case
from fiada.core.standards.nbr6118.service import DEFLECTION

UNDER_WALLS_LIMIT_M = 0.010


def deflection_checks(
    elastic: Floats, under_walls: Floats, *, span_m: float, softening: float, creep: float
) -> list[Check]:
    """The arrays are (place, case). `softening` is the gross inertia over the cracked one. The total comes first."""

    def check(name: str, movement: Floats, limit_m: float) -> Check:
        terms = {"l": span_m, "Ic/Ieq": softening, "alpha_f": creep}
        demand = 1000 * float(movement.max(initial=0))
        return Check(name=name, rule=DEFLECTION, demand=demand, capacity=1000 * limit_m, unit="mm", terms=terms)

    lasting = softening * (1 + creep)
    live = elastic[:, Case.TOTAL :] - elastic[:, [Case.PERMANENT]]
    checks = [
        check("deflection", lasting * elastic[:, Case.SUSTAINED], span_m / 250),
        check("live-deflection", softening * live, span_m / 350),
    ]
    if len(under_walls):
        # Only the first, uncracked sag under self-weight is sure to come before the walls.
        later = lasting * under_walls[:, Case.SUSTAINED] - under_walls[:, Case.SELF_WEIGHT]
        checks.append(check("deflection-under-walls", later, min(span_m / 500, UNDER_WALLS_LIMIT_M)))
    return checks
