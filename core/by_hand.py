"""Design and check one slab or beam, with no model. Units are m, kN and kPa, and loads are characteristic.

Concrete, cover, camber and dates come from `settings`, as in a whole building, and default as they do there.

>>> slab = two_way_slab(lx=4, ly=5, h=0.10, finishes=1.0, live=1.5)
>>> slab.passes, slab.bars["x"]
(True, 'φ6.3 c/13')
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

from fiada.core.classical.coefficients import CASES, ONE_WAY_ASPECT, coefficients, reaction_coefficient
from fiada.core.classical.rules import flexure
from fiada.core.model.classical import Flexure
from fiada.core.model.evidence import Check
from fiada.core.model.plan import Use
from fiada.core.settings import Settings
from fiada.core.slabs.bays import CANTILEVER_LEAST_M, REDUCED_SHARE, SECONDARY_LEAST_M2, SECONDARY_SHARE
from fiada.core.slabs.beam_ends import USUAL_SEAT_M, BeamEnd
from fiada.core.slabs.beam_steel import BeamForces, size_beam
from fiada.core.slabs.floor import SlabRules
from fiada.core.slabs.mats import Mat, Need, choose_mat
from fiada.core.slabs.members import LEAST_THICKNESS_M
from fiada.core.standards.nbr6118.checks import slab_shear, thickness_check
from fiada.core.standards.nbr6118.flexure import cantilever_factor
from fiada.core.standards.nbr6118.materials import ConcreteClass
from fiada.core.standards.nbr6118.sag import Bent, Sag
from fiada.core.standards.nbr6120 import CONCRETE_KN_M3, GAMMA_F, Psi, psi

__all__ = ["Member", "cantilever_slab", "section_steel", "simple_beam", "two_way_slab"]


@dataclass(frozen=True, kw_only=True)
class Member:
    """`forces` are characteristic, and `bars` the lightest that pass or else the heaviest that fit."""

    forces: Mapping[str, float]
    bars: Mapping[str, str]
    checks: tuple[Check, ...]
    camber_mm: float = 0.0

    @property
    def passes(self) -> bool:
        return all(check.passes for check in self.checks)


def section_steel(*, md: float, b: float, d: float, fck_mpa: float = 25) -> Flexure:
    """KMD, Kc, Ks and the tension steel of a rectangle under a design moment. Ductility needs `kx` <= 0.45."""
    _require(positive={"b": b, "d": d}, loads={"md": md})
    return flexure(ConcreteClass(fck_mpa), md=md, b=b, d=d)


def two_way_slab(
    *,
    lx: float,
    ly: float,
    h: float,
    finishes: float,
    live: float,
    walls: float = 0.0,
    long_clamped: int = 0,
    short_clamped: int = 0,
    use: Use = "dwelling",
    settings: Settings | None = None,
) -> Member:
    """A rectangle held on four sides, by the tables; one-way if `ly` is over twice `lx`, the short span.

    Loads are per square metre, besides its own weight. Up to two edges of each length are clamped.
    Forces are `mx`, `my`, `mx_neg`, `my_neg` and the greatest `reaction`; bars are `x`, `y`, `top_x` and `top_y`.
    """
    _require(positive={"lx": lx, "ly": ly, "h": h}, loads={"finishes": finishes, "live": live, "walls": walls})
    _refuse_wheels(use)
    if (case := CASES.get((long_clamped, short_clamped))) is None:
        raise ValueError("long_clamped and short_clamped are each 0, 1 or 2")
    rules, table = SlabRules.of(settings or Settings()), coefficients(case, ly / lx)
    *stages, whole, frequent = _combinations(CONCRETE_KN_M3 * h, walls, finishes, live, psi(use))
    unit = dict(zip(("x", "y", "top_x", "top_y"), table.moments(p=1.0, lx=lx), strict=True))
    layers: dict[str, tuple[Need, Mat]] = {}
    for name, moment in unit.items():
        full = moment if name.startswith("top") else name == "x" and ly > ONE_WAY_ASPECT * lx
        need = Need(
            h=h,
            md=GAMMA_F * moment * whole,
            frequent_moment=moment * frequent,
            least_share=1 if full else REDUCED_SHARE,
        )
        if name.endswith("y"):
            outer = layers[name[:-1] + "x"][1]
            least = max(SECONDARY_SHARE * outer.steel_m2, SECONDARY_LEAST_M2)
            need = replace(need, behind_mm=outer.diameter_mm, least_m2=least * (name == "y"))
        layers[name] = need, choose_mat([need], rules)
    bent = [
        Bent(mat.section(need, rules), tuple(unit[name] * load for load in (*stages, whole)))
        for name, (need, mat) in layers.items()
    ]
    sag_per_load = table.deflection_m(p=1.0, lx=lx, rigidity=rules.concrete.ecs_kpa * h**3 / 12)
    sag = Sag.of_member(
        bent[0].section,
        span_m=lx,
        loads=stages,
        whole_load=whole,
        moment_per_load=unit["x"],
        sag_per_load=sag_per_load,
        carries_walls=walls > 0,
    )
    edges = ((True, long_clamped), (False, short_clamped))
    k = max(reaction_coefficient(case, ly / lx, long=long, clamped=bool(count)) for long, count in edges)
    forces = dict(zip(("mx", "my", "mx_neg", "my_neg"), table.moments(p=whole, lx=lx), strict=True))
    sag = replace(sag, in_span=tuple(bent[:2]), at_supports=tuple(bent[2:]))
    return _slab(
        forces | {"reaction": k * whole * lx / 10}, layers, sag, GAMMA_F, LEAST_THICKNESS_M.get(use, 0.08), rules
    )


def cantilever_slab(
    *,
    length: float,
    h: float,
    finishes: float,
    live: float,
    tip_permanent: float = 0.0,
    tip_live: float = 0.0,
    tip_moment: float = 0.0,
    use: Use = "balcony",
    settings: Settings | None = None,
) -> Member:
    """A metre of cantilever whose root does not turn; a back span that bends will add to its deflection.

    Tip loads are per metre of edge. A balcony takes `tip_live=2` and, from its rail, a live `tip_moment=1.1`.
    Forces are `m_neg` and `reaction`; bars are `top`, `top_across`, `bottom` and `bottom_across`.
    """
    tips = {"tip_permanent": tip_permanent, "tip_live": tip_live, "tip_moment": tip_moment}
    _require(positive={"length": length, "h": h}, loads={"finishes": finishes, "live": live, **tips})
    _refuse_wheels(use)
    rules, factor = SlabRules.of(settings or Settings()), GAMMA_F * cantilever_factor(h)

    def effects(even: float, point: float, couple: float) -> list[float]:
        permanent, variable = finishes * even + tip_permanent * point, live * even + tip_live * point
        return _combinations(CONCRETE_KN_M3 * h * even, 0.0, permanent, variable + tip_moment * couple, psi(use))

    *moments, frequent = effects(length**2 / 2, length, 1.0)
    rigidity = rules.concrete.ecs_kpa * h**3 / 12
    *elastic, elastic_whole, _ = (one / rigidity for one in effects(length**4 / 8, length**3 / 3, length**2 / 2))
    layers: dict[str, tuple[Need, Mat]] = {}
    # The bottom bars can take the permanent load by themselves, as a reserve against collapse.
    for name, md, service in (("top", factor * moments[-1], frequent), ("bottom", GAMMA_F * moments[2], 0.0)):
        need = Need(h=h, md=md, frequent_moment=service, least_share=1.0)
        mat = choose_mat([need], rules)
        least = max(SECONDARY_SHARE * mat.steel_m2, SECONDARY_LEAST_M2)
        across = Need(h=h, md=0.0, frequent_moment=0.0, least_share=0.5, least_m2=least, behind_mm=mat.diameter_mm)
        layers |= {name: (need, mat), f"{name}_across": (across, choose_mat([across], rules))}
    root = Bent(layers["top"][1].section(layers["top"][0], rules), tuple(moments))
    sag = Sag(
        span_m=2 * length, elastic=tuple(elastic), elastic_whole=elastic_whole, at_supports=(root,), cantilever=True
    )
    forces = {"m_neg": moments[-1], "reaction": effects(length, 1.0, 0.0)[4]}
    return _slab(forces, layers, sag, factor, CANTILEVER_LEAST_M, rules)


def simple_beam(
    *,
    span: float,
    b: float,
    h: float,
    slab: float = 0.0,
    walls: float = 0.0,
    finishes: float = 0.0,
    live: float = 0.0,
    use: Use = "dwelling",
    settings: Settings | None = None,
) -> Member:
    """A rectangular beam that rests on a 14 cm wall at each end.

    Loads are per metre, besides its own weight; `slab` is the self-weight of the slabs that it carries.
    Forces are `m` and `reaction`; bars are `bottom`, `top`, `stirrups`, any `hairpins` at each end and, on each side
    of a deep beam, `skin`.
    """
    loads = {"slab": slab, "walls": walls, "finishes": finishes, "live": live}
    _require(positive={"span": span, "b": b, "h": h}, loads=loads)
    if not 0.10 <= h <= span / 2:
        raise ValueError(f"h = {h} m is outside 0.10 m to half the span, where beam theory holds")
    rules = SlabRules.of(settings or Settings())
    *stages, whole, frequent = _combinations(CONCRETE_KN_M3 * b * h + slab, walls, finishes, live, psi(use))
    moment, vd = span**2 / 8, GAMMA_F * whole * span / 2
    end = BeamEnd(force_kn=vd, seat_m=USUAL_SEAT_M)
    forces = BeamForces(sagging=(GAMMA_F * whole * moment, frequent * moment), vd=vd, ends=(end, end))
    steel = size_beam(b=b, h=h, forces=forces, rules=rules)
    sag = Sag.of_member(
        steel.sections[0],
        span_m=span,
        loads=stages,
        whole_load=whole,
        moment_per_load=moment,
        sag_per_load=5 * span**4 / (384 * rules.concrete.ecs_kpa * steel.sections[0].gross_inertia),
        carries_walls=walls > 0,
    )
    chords = {"bottom": steel.bottom, "top": steel.top, "skin": steel.skin, "hairpins": steel.ends[0][1]}
    return Member(
        forces={"m": whole * moment, "reaction": whole * span / 2},
        bars={name: f"{one.count} φ{one.diameter_mm:g}" for name, one in chords.items() if one}
        | {"stirrups": _label(steel.stirrup_mm, steel.stirrup_spacing_m)},
        checks=(*steel.checks, *sag.checks(rules.schedule)),
    )


def _combinations(own: float, walls: float, finishes: float, live: float, shares: Psi) -> list[float]:
    """The four stages of the works, then the whole load and the frequent one."""
    permanent = own + walls + finishes
    return [own, own + walls, *(permanent + share * live for share in (0, shares.sustained, 1, shares.frequent))]


def _slab(
    forces: dict[str, float],
    layers: dict[str, tuple[Need, Mat]],
    sag: Sag,
    factor: float,
    least_m: float,
    rules: SlabRules,
) -> Member:
    sections = [mat.section(need, rules) for need, mat in layers.values()]
    weakest = replace(sections[0], d=min(one.d for one in sections), steel_m2=min(one.steel_m2 for one in sections))
    bars_mm = sum(mat.diameter_mm for _, mat in layers.values())
    camber_m = sag.camber_m(rules.schedule) if rules.camber else 0.0
    checks = [thickness_check(weakest.h, least_m=least_m, cover_m=rules.cover_m, bars_mm=bars_mm)]
    for name, (need, mat) in layers.items():
        face = "top" if name.startswith("top") else "bottom"
        checks += [replace(check, element=name) for check in mat.checks(need, rules, face)]
    return Member(
        forces=forces,
        bars={name: _label(mat.diameter_mm, mat.spacing_m) for name, (_, mat) in layers.items()},
        checks=(*checks, slab_shear(weakest, vd=factor * forces["reaction"]), *sag.checks(rules.schedule, camber_m)),
        camber_mm=1000 * camber_m,
    )


def _label(diameter_mm: float, spacing_m: float) -> str:
    return f"φ{diameter_mm:g} c/{100 * spacing_m:.0f}"


def _refuse_wheels(use: Use) -> None:
    if use == "garage":
        raise ValueError("a garage's wheel load needs the plate: design it in a model")


def _require(*, positive: dict[str, float], loads: dict[str, float]) -> None:
    for name, value in (positive | loads).items():
        if not math.isfinite(value) or value < 0 or (value == 0 and name in positive):
            raise ValueError(f"{name} = {value} must be {'above zero' if name in positive else 'zero or more'}")
