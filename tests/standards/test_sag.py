"""Deflection in time, against Silva's slab and beam under each of five schedules."""

import math
import random
from dataclasses import replace
from itertools import accumulate, product

import pytest
from scipy.optimize import brentq

from fiada.core.by_hand import section_steel, simple_beam
from fiada.core.classical.coefficients import Coefficients, reaction_coefficient
from fiada.core.settings.schedule import Schedule
from fiada.core.slabs.bays import REDUCED_SHARE
from fiada.core.standards.nbr6118 import creep, flexure, shear
from fiada.core.standards.nbr6118.checks import slab_shear
from fiada.core.standards.nbr6118.materials import ES_KPA, ConcreteClass
from fiada.core.standards.nbr6118.sag import WHOLE_LOAD, Sag
from fiada.core.standards.nbr6118.service import Section, cracked_section
from fiada.core.standards.partitions import layered_kn_m2
from support.published import left_out
from support.references import cases_of, meets

CASES = cases_of("deflection")
METHODS = ("single_date", "weighted_age", "staged")
OMITTED = dict.fromkeys(
    ("x_I_cm", "I_I_cm4"), "Branson's formula takes the gross section, not the transformed one."
) | {"Mr_cracking_kNm": "Crack width is checked whether or not cracks form, so this moment is never needed."}
BY_DATE = [name for name in CASES if "schedule" in name]
ON_ONE_DAY = [name for name, case in CASES.items() if {"t0_days", "member"} <= set(case["input"])]
C25 = ConcreteClass(25)


def assert_meets(case, found):
    meets(case, found, OMITTED)


def member(given, loads, whole_load=None):
    concrete = ConcreteClass(25, given.get("Ecs_MPa", 24150) / 24150)
    h, d = given["h_cm"] / 100, given["d_cm"] / 100
    if slab := given["member"] == "two-way slab":
        span, section = given["lx_m"], Section(concrete=concrete, b=1, h=h, d=d, steel_m2=given["As_cm2_m"] / 1e4)
        moment, sag = given["mu_for_Ma"] / 100, given["deflection_coefficient"] / 1200
    else:
        span = given["span_m"]
        section = Section(concrete=concrete, b=given["b_cm"] / 100, h=h, d=d, steel_m2=given["As_cm2"] / 1e4)
        moment, sag = 1 / 8, 5 / 384
    return Sag.of_member(
        section,
        span_m=span,
        loads=loads,
        whole_load=whole_load or loads[-1],
        moment_per_load=moment * span**2,
        sag_per_load=sag * span**4 / (concrete.ecs_kpa * section.gross_inertia),
        carries_walls=not slab,
    )


def schedule(days, method="single_date"):
    return Schedule(method=method, cracked_by="sustained_load").on(days)


def passes(sag, when):
    return {check.name: check.passes for check in sag.checks(when)}


def test_no_case_is_forgotten():
    named = "concrete-c25 xi-table creep-factors slab-finishes slab-flexure slab-reactions slab-shear beam-design"
    assert set(CASES) == {*named.split(), *BY_DATE, *ON_ONE_DAY}
    left_out(
        "Silva's Tables 18 to 22 as printed", "They come from a faulty procedure; the corrected values are tested."
    )


def test_concrete_and_finishes():
    found = {
        "Eci_MPa": C25.eci_kpa / 1000,
        "alpha_i": C25.ecs_kpa / C25.eci_kpa,
        "Ecs_MPa": C25.ecs_kpa / 1000,
        "alpha_e": ES_KPA / C25.ecs_kpa,
        "fctm_MPa": C25.fctm_kpa / 1000,
        "fctk_inf_MPa": 1.4 * C25.fctd_kpa / 1000,
    }
    meets(CASES["concrete-c25"], found)
    given = CASES["slab-finishes"]["input"]
    layers = zip(given["thickness_m"], given["unit_weight_kN_m3"], strict=True)
    meets(CASES["slab-finishes"], {"g2_kN_m2": layered_kn_m2(layers)})


def test_slab_flexure():
    given = CASES["slab-flexure"]["input"]
    table = Coefficients(**{name: given[name] for name in ("mu_x", "mu_y", "mu_x_neg", "mu_y_neg")})
    least = 1e4 * flexure.tabled_ratio(C25) * 0.10
    found = {"As_min_neg_cm2_m": least, "As_min_pos_cm2_m": REDUCED_SHARE * least}
    for name, moment in zip(("mx", "my", "mx_neg", "my_neg"), table.moments(p=8.78, lx=3.74), strict=True):
        steel = section_steel(md=1.4 * moment, b=1, d=0.065)
        found |= {f"{name}_kNm_m": moment, f"{name}_kmd": steel.kmd, f"{name}_kx": steel.kx, f"{name}_kz": steel.kz}
        found[f"{name}_As_cm2_m"] = steel.steel_cm2
        # The least depth is that at which any amount of steel just resists the moment.
        found[f"{name}_dmin_cm"] = 100 * brentq(
            lambda d, md=1.4 * moment: flexure.moment_capacity_knm(C25, steel_m2=1.0, b=1, d=d) - md, 0.01, 1
        )
    meets(CASES["slab-flexure"], found)


def test_slab_reactions_and_shear():
    found = {}
    for long, clamped in product((True, False), repeat=2):
        name = f"{'long' if long else 'short'}_{'clamped' if clamped else 'supported'}"
        k = reaction_coefficient(4, 1.6, long=long, clamped=clamped)
        found |= {f"k_{name}": k, f"q_{name}_kN_m": k * 8.78 * 3.74 / 10}
    meets(CASES["slab-reactions"], found)

    check = slab_shear(Section(concrete=C25, b=1, h=0.10, d=0.065, steel_m2=3.14e-4), vd=1.4 * 6.01)
    tau, rho = 0.25 * check.terms["fctd"], check.terms["As_cm2"] / 650
    found = {"VSd_kN": check.demand, "VRd1_kN": check.capacity, "passes": check.passes, "tau_Rd_MPa": tau / 1000}
    meets(CASES["slab-shear"], found | {"rho1": rho, "k": check.capacity / (tau * (1.2 + 40 * rho) * 0.065)})


def test_beam_design():
    slab = reaction_coefficient(4, 1.6, long=False, clamped=False) * 8.78 * 3.74 / 10
    wall = 2.5 * layered_kn_m2([(0.10, 13), (0.03, 19)])
    forces = simple_beam(span=3.74, b=0.20, h=0.30, slab=slab, walls=wall).forces
    steel, load = section_steel(md=1.4 * forces["m"], b=0.20, d=0.27), 2 * forces["reaction"] / 3.74
    found = {
        "slab_reaction_kN_m": slab,
        "own_and_wall_kN_m": load - slab,
        "p_kN_m": load,
        "Mk_kNm": forces["m"],
        "kmd": steel.kmd,
        "kx": steel.kx,
        "kz": steel.kz,
        "As_cm2": steel.steel_cm2,
        "Vk_kN": forces["reaction"],
        "VSd_kN": 1.4 * forces["reaction"],
        "VRd2_kN": shear.strut_stress_kpa(C25) * 0.20 * 0.27,
    }
    meets(CASES["beam-design"], found, {"Vk_reduced_kN": "Stirrups are sized for the whole shear, which is safer."})


def test_xi_and_creep_factors():
    months = CASES["xi-table"]["input"]["t_months"]
    assert_meets(CASES["xi-table"], {f"xi_{t}".replace(".", "p"): creep.xi(30 * t) for t in months})
    days = CASES["creep-factors"]["input"]["t0_days"]
    found = {f"xi_{day}d": creep.xi(day) for day in days} | {f"alpha_f_{day}d": creep.creep_factor(day) for day in days}
    assert_meets(CASES["creep-factors"], found)


@pytest.mark.parametrize("name", ON_ONE_DAY)
def test_every_load_on_one_day(name):
    given = CASES[name]["input"]
    g, q = given.get("g_kN_m2", given.get("g_kN_m")), given.get("q_kN_m2", given.get("q_kN_m", 0))
    own = given.get("g1_kN_m2", g)
    sag, when = member(given, (own, own, g, g + 0.4 * q), g + q), schedule((14, 14, 14, 14))
    (bent,) = sag.in_span
    section = bent.section
    x, cracked = cracked_section(
        b=section.b, d=section.d, transformed_steel_m2=section.steel_m2 * ES_KPA / section.concrete.ecs_kpa
    )
    found = {
        "Ic_cm4": 1e8 * section.gross_inertia,
        "x_II_cm": 100 * x,
        "I_II_cm4": 1e8 * cracked,
        "Mr_deflection_kNm": section.cracking_moment,
        "live_cm": 100 * sag.live_m(),
        "visual_ok": passes(sag, when)["deflection"],
        "vibration_ok": passes(sag, when)["live-deflection"],
        "limit_visual_cm": sag.checks(when)[0].capacity / 10,
        "limit_vibration_cm": sag.checks(when)[1].capacity / 10,
    }
    stages = sag.stages(when)
    for prefix, stage in (("", 0), ("self_weight_", 0), ("perm_", 2), ("qp_", 3), ("rare_", WHOLE_LOAD)):
        immediate = sag.softening(stage) * (*sag.elastic, sag.elastic_whole)[stage]
        passing = immediate - sum(one.sag for one in stages[: stage + 1])  # the live load that does not stay
        found[f"{prefix}Ma_kNm"] = bent.moments[stage]
        found[f"{prefix}Ieq_cm4"] = 1e8 * section.gross_inertia / sag.softening(stage)
        found[f"{prefix}a0_cm"] = 100 * immediate
        found[f"{prefix}ainf_cm"] = 100 * (creep.deflection(stages[: stage + 1], "single_date") + passing)
    assert_meets(CASES[name], found)


@pytest.mark.parametrize("name", BY_DATE)
def test_loads_by_date(name):
    given = CASES[name]["input"]
    loads, days = list(given.get("stage_load_kN_m2", given.get("stage_load_kN_m"))), list(given["stage_day"])
    if len(loads) == 3:  # the slab carries no wall
        loads.insert(1, 0.0)
        days.insert(1, days[0])
    sag = member(given, tuple(accumulate(loads)))
    single, weighted, staged = (100 * sag.deflection_m(schedule(days, method)) for method in METHODS)
    when = schedule(days, "staged")
    found = {
        "single_date_ainf_cm": single,
        "weighted_t0_days": creep.weighted_day(sag.stages(when)),
        "weighted_ainf_cm": weighted,
        "staged_perm_ainf_cm": 100 * creep.deflection(sag.stages(when)[:3], "staged"),
        "staged_ainf_cm": staged,
        "staged_reduction_pct": 100 * (1 - staged / single),
        "staged_visual_ok": passes(sag, when)["deflection"],
        "after_wall_cm": 100 * sag.after_walls_m(when),
        "wall_ok": passes(sag, when).get("deflection-under-walls"),
    }
    assert_meets(CASES[name], found)


@pytest.mark.parametrize("seed", range(20))
def test_equal_dates_agree_and_a_later_load_never_deflects_more(seed):
    rng = random.Random(seed)
    sag = member(CASES["beam-schedule-I"]["input"], tuple(accumulate(rng.uniform(0.5, 5) for _ in range(4))))
    days = sorted(rng.randint(7, 360 if seed % 2 else 40) for _ in range(4))
    assert len({round(sag.deflection_m(schedule(days[:1] * 4, method)), 12) for method in METHODS}) == 1
    for method in METHODS:
        for stage in range(4):
            later = [day + 30 * (index == stage) for index, day in enumerate(days)]
            for cement in (None, "CP III"):
                sooner, delayed = (replace(schedule(one, method), cement=cement) for one in (days, later))
                assert sag.deflection_m(delayed) <= sag.deflection_m(sooner) + 1e-12


def test_young_concrete_is_softer():
    # At 14 days CP II has exp(0.25 x (1 - sqrt 2)) = 0.9016 of its strength, and the root of that of its modulus.
    sag, when = member(CASES["beam-schedule-I"]["input"], (1.0, 1.0, 1.0, 1.0)), schedule((14, 14, 14, 14))
    assert sag.deflection_m(replace(when, cement="CP II")) == pytest.approx(
        sag.deflection_m(when) / math.sqrt(0.9016), rel=1e-4
    )
    assert creep.maturity(60, "CP III") == 1


def test_a_late_load_that_bends_nothing_does_not_put_creep_off():
    sag = Sag(span_m=4, elastic=(0.002,) * 4, elastic_whole=0.002)
    # All of it creeps from 14 days: alpha_f = 1.47.
    assert sag.deflection_m(schedule((14, 300, 300, 300), "weighted_age")) == pytest.approx(0.002 * 2.47, rel=0.002)


def test_a_very_late_load_does_not_undo_the_creep_before_it():
    sag = Sag(span_m=4, elastic=(0.002, 0.002, 0.002, 0.0025), elastic_whole=0.003)
    assert sag.deflection_m(schedule((14, 14, 14, 3650), "weighted_age")) >= 0.002 * 2.467
