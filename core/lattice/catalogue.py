"""The fillers and trusses at hand, and the slabs that can be built of them."""

import math
import tomllib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from importlib import resources
from typing import TypeVar

from fiada.core.errors import InputError
from fiada.core.settings.lattice import Filler, Lattice, Truss
from fiada.core.standards.nbr6120 import CONCRETE_KN_M3

Entry = TypeVar("Entry", bound=Filler | Truss)

LEDGE_M = 0.015  # of the base, on which a filler rests
WIDEST_SPACING_M = 0.65  # past it the topping needs a design, and the ribs stirrups (NBR 6118 13.2.4.2)
OVER_TRUSS_M = 0.015  # the cover that a slab's top may have under a screed
TOPPING_BARS_M = 0.015  # a continuity bar on the mesh
OVER_WIRES_M = 0.015  # from the underside of the wires to the top of the base
KN_PER_KG = 0.01


@dataclass(frozen=True, kw_only=True)
class Profile:
    """A cross-section of the slab, and the trusses that suit it."""

    filler: Filler
    topping_m: float
    base_m: float
    cover_m: float
    trusses: tuple[Truss, ...]

    @property
    def filler_m(self) -> float:
        return self.filler.height_cm / 100

    @property
    def height_m(self) -> float:
        return round(self.filler_m + self.topping_m, 4)

    @property
    def web_m(self) -> float:
        return round(self.base_m - 2 * LEDGE_M, 4)

    @property
    def spacing_m(self) -> float:
        return round(self.web_m + self.filler.width_cm / 100, 4)

    @property
    def base_depth_m(self) -> float:
        return round(self.cover_m + OVER_WIRES_M, 4)

    @property
    def filler_kn_m2(self) -> float:
        return self.filler.mass_kg * KN_PER_KG / (self.filler.width_cm * self.filler.length_cm / 1e4)

    @property
    def hollow_kn_m2(self) -> float:
        """What the slab weighs between its ribs."""
        return self.topping_m * CONCRETE_KN_M3 + self.filler_kn_m2

    @property
    def infill_kn_m2(self) -> float:
        """What it weighs more where concrete takes the filler's place."""
        return self.filler_m * CONCRETE_KN_M3 - self.filler_kn_m2

    def rib_m(self, joists: int) -> float:
        """The web of a rib on this many joists, side by side."""
        return self.web_m + (joists - 1) * self.base_m

    def pitch_m(self, joists: int) -> float:
        """The spacing of such ribs."""
        return round(self.spacing_m + (joists - 1) * self.base_m, 4)

    def own_kn_m2(self, joists: int) -> float:
        return self.hollow_kn_m2 + self.rib_kn_m(joists) / self.pitch_m(joists)

    def rib_kn_m(self, joists: int) -> float:
        """What such a rib adds to the hollow weight, its ledges included."""
        return self.rib_m(joists) * self.infill_kn_m2 + 2 * LEDGE_M * self.base_depth_m * CONCRETE_KN_M3


class Catalogue:
    def __init__(self, lattice: Lattice, cover_m: float) -> None:
        self._lattice, self._cover_m = lattice, cover_m
        usual_fillers, usual_trusses = _usual()
        fillers, trusses = _merged(usual_fillers, lattice.add_fillers), _merged(usual_trusses, lattice.add_trusses)
        names = [entry.name for group in (fillers, trusses) for entry in group]
        for name in lattice.disabled:
            if name.casefold() not in map(str.casefold, names):
                raise InputError("lattice-unknown-name", name=name, names=names)
        off = {name.casefold() for name in lattice.disabled}
        self.fillers = [filler for filler in fillers if filler.name.casefold() not in off]
        self.trusses = [truss for truss in trusses if truss.name.casefold() not in off]
        for filler in self.fillers:
            if (spacing_m := self.profile(filler, 0.0).spacing_m) > WIDEST_SPACING_M:
                raise InputError("lattice-spacing", name=filler.name, cm=100 * spacing_m)

    def least_topping_m(self, filler: Filler) -> float:
        least_cm = max(self._lattice.topping_cm, filler.width_cm / 15, 100 * (self._cover_m + TOPPING_BARS_M))
        return math.ceil(least_cm - 1e-6) / 100

    def profile(self, filler: Filler, topping_m: float) -> Profile:
        """A truss must reach the topping, which it ties to the base, and still be covered."""
        low = filler.height_cm / 100 - self._cover_m
        high = low + topping_m - OVER_TRUSS_M
        trusses = tuple(truss for truss in self.trusses if low - 1e-6 <= truss.height_cm / 100 <= high + 1e-6)
        base_m = self._lattice.base_cm / 100
        return Profile(filler=filler, topping_m=topping_m, base_m=base_m, cover_m=self._cover_m, trusses=trusses)

    def profiles(self, least_m: float, most_m: float) -> list[Profile]:
        """Those in a range of heights, from the lowest and then the lightest."""
        found = [
            self.profile(filler, round(self.least_topping_m(filler) + more_m, 4))
            for filler in self._chosen()
            for more_m in (0.0, 0.01)
        ]
        return _sorted([profile for profile in found if least_m - 1e-6 <= profile.height_m <= most_m + 1e-6])

    def profiles_of(self, height_m: float) -> list[Profile]:
        """Those of exactly one height: the topping makes up the difference."""
        found = [self.profile(filler, round(height_m - filler.height_cm / 100, 4)) for filler in self._chosen()]
        return _sorted([one for one in found if one.topping_m >= self.least_topping_m(one.filler) - 1e-6])

    def _chosen(self) -> Iterator[Filler]:
        return (filler for filler in self.fillers if filler.material == self._lattice.filler)


def _sorted(profiles: Sequence[Profile]) -> list[Profile]:
    return sorted((one for one in profiles if one.trusses), key=lambda one: (one.height_m, one.hollow_kn_m2))


def _merged(usual: Sequence[Entry], added: Sequence[Entry]) -> list[Entry]:
    names = [entry.name.casefold() for entry in added]
    for entry in added:
        if not entry.name.strip() or names.count(entry.name.casefold()) > 1:
            raise InputError("lattice-repeated-name", name=entry.name)
    kept = [entry for entry in usual if entry.name.casefold() not in names]
    return kept + list(added)


@cache
def _usual() -> tuple[list[Filler], list[Truss]]:
    data = tomllib.loads(resources.files(__package__).joinpath("catalogue.toml").read_text(encoding="utf-8"))
    return [Filler(**entry) for entry in data["fillers"]], [Truss(**entry) for entry in data["trusses"]]
