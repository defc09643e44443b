"""One joist, checked without a model."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from shapely import Polygon

from fiada.core.lattice.bay import Support
from fiada.core.lattice.catalogue import Catalogue, Profile
from fiada.core.lattice.props import props_check
from fiada.core.lattice.rib import Rib, RibDesign, Steel, check_rib, design_rib
from fiada.core.lattice.statics import SimpleSpan
from fiada.core.loads import weights
from fiada.core.model.evidence import Check, governing
from fiada.core.model.plan import Panel, Use
from fiada.core.settings import Settings
from fiada.core.slabs.floor import SlabRules
from fiada.core.standards import nbr6120

PIECES = 60  # into which the even load is cut
WALL = Support(start=(0.0, 0.0), end=(1.0, 0.0), width_m=0.14)


@dataclass(frozen=True, kw_only=True)
class JoistResult:
    height_m: float
    filler: str
    topping_m: float
    spacing_m: float
    truss: str
    added_mm: tuple[float, ...]
    top_mm: float  # the bar over each end
    own_kn_m2: float  # the slab's own weight
    deflection_mm: float  # long term, before camber
    camber_mm: float
    prop_spacing_m: float
    checks: tuple[Check, ...]

    @property
    def passes(self) -> bool:
        return all(check.passes for check in self.checks)


def check_joist(
    *,
    span_m: float,
    use: Use = "dwelling",
    finishes_kn_m2: float | None = None,
    live_kn_m2: float | None = None,
    walls: Sequence[tuple[float, float]] = (),
    height_m: float | None = None,
    truss: str | None = None,
    added_mm: Sequence[float] = (),
    joists: int = 1,
    settings: Settings | None = None,
) -> JoistResult:
    """An inner joist of a lattice slab, simply supported on 14 cm walls whose axes are `span_m` apart.

    `walls` stand across it: each is a distance from one support in m, and a weight in kN/m. Finishes and live load
    follow the use unless given. Give `height_m`, or `truss` with its `added_mm`, to check that; what is left out is
    chosen: the lowest slab, then the lightest steel. `joists` is how many lie side by side in every rib. Concrete,
    filler, catalogue and dates come from `settings`.

    >>> joist = check_joist(span_m=2.8)
    >>> joist.height_m, joist.passes
    (0.12, True)
    """
    settings = settings or Settings()
    live = nbr6120.LIVE_LOAD_KN_M2.get(use, -1.0) if live_kn_m2 is None else live_kn_m2
    panel = Panel(id="", outline=Polygon(), level_m=0.0, use=use, finishes_kn_m2=finishes_kn_m2)
    finishes = weights.finishes_kn_m2(panel, settings)
    for good, rule in (
        (0.3 <= span_m <= 12, "span_m must be from 0.3 to 12"),
        (use in nbr6120.LIVE_LOAD_KN_M2 and use != "garage", "use must be that of a panel, and not a garage"),
        (0 <= finishes <= 100, "finishes_kn_m2 must be from 0 to 100"),
        (0 <= live <= 100, "live_kn_m2 must be from 0 to 100"),
        (all(0 <= at <= span_m and 0 <= kn <= 100 for at, kn in walls), "walls must be on the span, up to 100 kN/m"),
        (joists in (1, 2, 3), "joists must be 1, 2 or 3"),
        (len(added_mm) <= 2 * bool(truss), "added_mm takes up to two bars, and needs truss"),
        (all(4.2 <= size <= 10 for size in added_mm), "added_mm must be from 4.2 to 10"),
    ):
        if not good:
            raise ValueError(rule)
    rules = SlabRules.of(settings)
    catalogue = Catalogue(settings.lattice, rules.cover_m)
    profiles = catalogue.profiles(rules.least_m, rules.most_m) if height_m is None else catalogue.profiles_of(height_m)
    result = None
    for profile in profiles:
        named = [one for one in profile.trusses if truss and one.name.casefold() == truss.casefold()]
        if truss and not named:
            continue
        rib = _rib(profile, joists, span_m, (finishes, live), walls, use)
        camber_m = None if rules.camber else 0.0
        if named:
            design = check_rib(rib, Steel(named[0], tuple(added_mm)), rules, camber_m=camber_m)
        else:
            design = design_rib(rib, rules, camber_m=camber_m)
        found = _result(rib, design, settings)
        if found.passes:
            return found
        result = found if result is None or found.height_m > result.height_m else result
    if result is None:
        raise ValueError("no filler and truss in the catalogue make that slab: check height_m and truss")
    return result


def _rib(
    profile: Profile,
    joists: int,
    span_m: float,
    even: tuple[float, float],
    walls: Sequence[tuple[float, float]],
    use: Use,
) -> Rib:
    offsets = np.array([*(np.arange(PIECES) + 0.5) / PIECES * span_m, *(at for at, _ in walls)])
    piece = np.array([profile.own_kn_m2(joists), 0, *even]) * span_m / PIECES
    forces = np.array([piece] * PIECES + [np.array([0, weight, 0, 0]) for _, weight in walls])
    gap = profile.spacing_m - profile.web_m
    return Rib(
        span=SimpleSpan(span_m, offsets, forces * profile.pitch_m(joists), nbr6120.psi(use)),
        profile=profile,
        gaps_m=(gap, gap),
        seat_m=WALL.seat_m,
        joists=joists,
        roof=use in ("roof", "ceiling"),
    )


def _result(rib: Rib, design: RibDesign, settings: Settings) -> JoistResult:
    profile = rib.profile
    props = props_check(profile, design.steel.truss, settings.lattice.prop_spacing_m)
    return JoistResult(
        height_m=profile.height_m,
        filler=profile.filler.name,
        topping_m=profile.topping_m,
        spacing_m=profile.pitch_m(rib.joists),
        truss=design.steel.truss.name,
        added_mm=design.steel.added_mm,
        top_mm=design.tops[0].diameter_mm,
        own_kn_m2=profile.own_kn_m2(rib.joists),
        deflection_mm=1000 * design.sag.deflection_m(settings.schedule),
        camber_mm=round(1000 * design.camber_m, 3),
        prop_spacing_m=props.terms["l"],
        checks=tuple(governing([*design.checks, props], "")),
    )
