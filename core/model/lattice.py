"""A panel of precast lattice joists (laje treliçada), as it is assembled."""

from dataclasses import dataclass

from fiada.core.model.geometry import Segment


@dataclass(frozen=True, kw_only=True)
class Joist(Segment):
    """One precast joist, from end to end, bearings included."""

    mark: str  # VT1: joists made alike share it
    truss: str  # TR08644


@dataclass(frozen=True, kw_only=True)
class LatticePanel:
    joists: tuple[Joist, ...]
    filler: str  # its name in the catalogue
    filler_count: int
    topping_m: float
    concrete_m3: float  # poured on site
    props: tuple[Segment, ...] = ()
    ribs: tuple[Segment, ...] = ()  # across the joists
