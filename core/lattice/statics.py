"""A span on two supports under point loads, with every kind of load kept apart."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fiada.core.loads.points import PointLoads
from fiada.core.model.geometry import Floats
from fiada.core.standards.nbr6118.sag import Bent, Sag
from fiada.core.standards.nbr6118.service import Section
from fiada.core.standards.nbr6120 import Psi

# The columns of an array of forces.
OWN, MASONRY, OTHER, LIVE = range(4)
# The columns of an array of cases. The first five are those of a `Bent`.
PERMANENT, SUSTAINED, WHOLE, FREQUENT = range(2, 6)
STATIONS = 21
USUAL_GROWTH = 2.3  # of a sustained deflection; it serves only to choose the worst place


def forces_of(loads: PointLoads) -> Floats:
    return np.column_stack([0 * loads.g, loads.g * loads.masonry, loads.g * ~loads.masonry, loads.q])


def cases(psi: Psi) -> Floats:
    """The factor on each kind of force, (kind, case)."""
    live = [0, 0, 0, psi.sustained, 1, psi.frequent]
    return np.array([[1, 1, 1, 1, 1, 1], [0, 1, 1, 1, 1, 1], [0, 0, 1, 1, 1, 1], live], dtype=float)


def moment_influence(span_m: float, at: Floats, loaded: Floats) -> Floats:
    """(place, load), for unit loads."""
    return np.asarray(np.minimum.outer(at, loaded) * (span_m - np.maximum.outer(at, loaded)) / span_m)


def sag_influence(span_m: float, at: Floats, loaded: Floats) -> Floats:
    """The same for deflection, times EI."""
    near, far = np.minimum.outer(at, loaded), span_m - np.maximum.outer(at, loaded)
    return np.asarray(near * far * (span_m**2 - near**2 - far**2) / (6 * span_m))


@dataclass(frozen=True, eq=False)
class SimpleSpan:
    length_m: float
    offsets: Floats
    forces: Floats  # (load, kind), in kN
    psi: Psi

    @cached_property
    def reactions(self) -> Floats:
        """(end, kind)."""
        far = self.offsets / self.length_m @ self.forces
        return np.array([self.forces.sum(axis=0) - far, far])

    @cached_property
    def _places(self) -> Floats:
        return np.concatenate([np.linspace(0, self.length_m, STATIONS), np.unique(self.offsets.round(3))])

    @cached_property
    def moments(self) -> Floats:
        """The greatest of each case."""
        influence = moment_influence(self.length_m, self._places, self.offsets)
        return np.asarray((influence @ self.forces @ cases(self.psi)).max(axis=0))

    @cached_property
    def _bending(self) -> tuple[Floats, Floats | None]:
        """EI times the deflection in each case: where it is greatest, and at the worst place under masonry."""

        def at(places: Floats) -> Floats:
            return np.asarray(sag_influence(self.length_m, places, self.offsets) @ self.forces @ cases(self.psi))

        anywhere, walled = at(self._places[:STATIONS]), at(self.offsets[self.forces[:, MASONRY] > 1e-6])
        later = USUAL_GROWTH * walled[:, SUSTAINED] - walled[:, 0]
        return anywhere[anywhere[:, SUSTAINED].argmax()], walled[later.argmax()] if len(walled) else None

    def sag(self, section: Section, *, light_partitions: bool = False) -> Sag:
        stiffness = section.concrete.ecs_kpa * section.gross_inertia
        greatest, walled = self._bending
        return Sag(
            span_m=self.length_m,
            elastic=tuple((greatest[:WHOLE] / stiffness).tolist()),
            elastic_whole=float(greatest[WHOLE] / stiffness),
            under_walls=None if walled is None or light_partitions else tuple((walled[:WHOLE] / stiffness).tolist()),
            in_span=(Bent(section, tuple(self.moments[:FREQUENT].tolist())),),
            light_partitions=light_partitions and walled is not None,
        )
