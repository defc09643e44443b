"""Nogueira's study of four layouts in four materials, Andrade's lecture, and the Bares tables."""

import math
from dataclasses import fields, replace
from itertools import product

import numpy as np
import pytest
from scipy.optimize import brentq

from fiada.core.by_hand import section_steel
from fiada.core.classical import rules
from fiada.core.classical.coefficients import CLAMPED, Coefficients, coefficients, reaction_coefficient
from fiada.core.detailing.bands import Band
from fiada.core.model.bars import Bar, bar_area_m2
from fiada.core.settings.schedule import Schedule
from fiada.core.slabs.bays import REDUCED_SHARE, SECONDARY_LEAST_M2
from fiada.core.slabs.mats import Mat, Need, diameters_for, widest_spacing_cm
from fiada.core.standards.nbr6118 import creep, flexure, shear
from fiada.core.standards.nbr6118.materials import ES_KPA, ETA_1, SLAB_COVER_M, ConcreteClass, anchorage_m
from fiada.core.standards.nbr6118.sag import WHOLE_LOAD, Sag
from fiada.core.standards.nbr6118.service import Section, cracked_section
from fiada.core.standards.partitions import allowance_1980_kn_m2, layered_kn_m2
from support.floors import RULES
from support.references import cases_of, meets, reference

FILE, CASES, C30 = reference("solid-slabs"), cases_of("solid-slabs"), ConcreteClass(30)
PANELS = [name for name, case in CASES.items() if "defaults" in case and "h_cm" in case["inputs"]]
PLATES = [name for name in CASES if name.startswith("plate-")]
FIRST_GUESS = "No first guess is made: the thickness is searched from the least allowed."
ALTERNATE = "The source staggers its top bars and adds a hook to lb; the product's are alike and follow the moments."
PER_METRE = "The source counts whole bars per metre; the product rounds the spacing down to a centimetre."
OMITTED = (
    dict.fromkeys(("predesign_d_cm", "predesign_h_cm"), FIRST_GUESS)
    | dict.fromkeys(("lb_with_hook_cm", "top_bar_length_m", "top_bar_long_arm_m", "top_bar_short_arm_m"), ALTERNATE)
    | dict.fromkeys(("x_23_cm", "domain"), "Strain domains are not named: the limit x/d <= 0.45 is what is checked.")
    | dict.fromkeys(
        ("spacing_5mm_cm", "spacing_6_3mm_cm", "spacing_8mm_cm", "total_bars_5mm", "total_bars_8mm"), PER_METRE
    )
)


def wall_kn_m(material, layout):
    wall = FILE["partitions"][material]
    face = wall.get("face_kN_m2") or layered_kn_m2(
        (wall[f"{part}_m"], wall[f"{part}_kN_m3"]) for part in ("core", "coat")
    )
    return face * FILE["layouts"][layout]["wall_height_m"]


def spread_kn_m2(material, layout):
    weight = wall_kn_m(material, layout) * FILE["layouts"][layout]["wall_length_m"]
    return rules.spread_kn_m2(np.array([[4.0, 5.0]]), np.array([weight]), lx=8, ly=10)


def forces(given, p):
    """With the source's own row of coefficients, as the case's tolerances assume."""
    lx, aspect = given["lx_m"], given.get("table_row_lambda", given["ly_m"] / given["lx_m"])
    table = Coefficients(**{one.name: given.get(one.name, 0.0) for one in fields(Coefficients)})
    found, h = {}, given["h_cm"] / 100
    least = flexure.tabled_ratio(C30) * h
    floors = (REDUCED_SHARE * least, SECONDARY_LEAST_M2 if aspect > 2 else REDUCED_SHARE * least, least, least)
    for name, moment, floor in zip(("x", "y", "x_neg", "y_neg"), table.moments(p=p, lx=lx), floors, strict=True):
        steel = section_steel(md=1.4 * moment, b=1, d=h - given["h_minus_d_cm"] / 100, fck_mpa=30)
        found |= {
            f"m{name}_kNm": moment,
            f"m{name}_kNcm": 100 * moment,
            f"As_{name}_cm2": max(steel.steel_cm2, 1e4 * floor),
        }
    found |= {
        "As_neg_cm2": steel.steel_cm2,
        "KMD": steel.kmd,
        "Kx": steel.kx,
        "Kz": steel.kz,
        "As_min_neg_cm2": 1e4 * least,
    }
    reactions = []
    for (axis, count), clamped in product(zip("xy", CLAMPED[given["bares_case"]], strict=True), (False, True)):
        if count > 0 if clamped else count < 2:
            k = reaction_coefficient(given["bares_case"], aspect, long=axis == "x", clamped=clamped)
            reactions.append(k * p * lx / 10)
            found[f"q{axis}{'_clamped' * clamped}_kN_m"] = reactions[-1]
    return table, found | {"VSd_kN": 1.4 * max(reactions)}


def service(given, table, g):
    h, lx = given["h_cm"] / 100, given["lx_m"]
    d, steel = h - given["h_minus_d_cm"] / 100, given["As_x_provided_cm2"] / 1e4
    section = Section(concrete=C30, b=1, h=h, d=d, steel_m2=steel)
    sag = Sag.of_member(
        section,
        span_m=lx,
        loads=(g, g, g, g + 0.4 * 2.0),
        whole_load=g + 2.0,
        moment_per_load=table.moments(p=1, lx=lx)[0],
        sag_per_load=table.deflection_m(p=1, lx=lx, rigidity=C30.ecs_kpa * section.gross_inertia),
    )
    when, inertia = Schedule(method="single_date").on((28,) * 4), section.gross_inertia / sag.softening(WHOLE_LOAD)
    x, cracked = cracked_section(b=1, d=d, transformed_steel_m2=steel * ES_KPA / C30.ecs_kpa)
    weaker = given.get("As_y_provided_cm2", given["As_x_provided_cm2"]) / 1e4
    return {
        "Mr_kNcm": 100 * section.cracking_moment,
        "x_II_cm": 100 * x,
        "I_II_cm4": 1e8 * cracked,
        "I_eq_cm4": 1e8 * inertia,
        "EI_eq_kNcm2": 1e4 * C30.ecs_kpa * inertia,
        "p_qp_kN_m2": g + 0.4 * 2.0,
        "a_immediate_cm": 100 * sag.deflection_m(when, 28),
        "a_total_cm": 100 * sag.deflection_m(when),
        "a_creep_cm": 100 * (sag.deflection_m(when) - sag.deflection_m(when, 28)),
        "a_total_if_Ma_quasi_permanent_cm": 100 * sag.deflection_m(replace(when, cracked_by="sustained_load")),
        "a_limit_cm": sag.checks(when)[0].capacity / 10,
        "VRd1_kN": shear.slab_shear_kn_m(C30, d=d, steel_m2_m=weaker),
        "VRd2_kN": shear.strut_stress_kpa(C30) * d,
    }


def quantities(given):
    """The source's own bars, measured and weighed by the product."""
    lengths = {"x": given["lx_m"] + 0.38, "y": given["ly_m"] + 0.38, "top": 4.04}
    rows = {
        name: Bar(host="", role="bottom", diameter_mm=10, first=((0, 0, 0), (m, 0, 0))) for name, m in lengths.items()
    }
    found = {f"{name}_bar_length_cm": sum(bar.legs_cm) for name, bar in rows.items()}
    masses = {
        f"steel_{one['dir']}_kg": replace(rows[one["dir"]], count=one["count"], diameter_mm=one["mm"]).mass_kg
        for one in given.get("bars", ())
    }
    volume = given["lx_m"] * given["ly_m"] * given["h_cm"] / 100
    return found | masses | {"steel_total_kg": sum(masses.values()), "concrete_m3": volume}


@pytest.mark.parametrize("name", PANELS)
def test_nogueira_panel(name):
    given = FILE["defaults"]["nogueira"] | CASES[name]["inputs"] | CASES[name].get("inferred", {})
    found = {"g_self_kN_m2": 25 * given["h_cm"] / 100, "g_partition_kN_m2": given.get("g_partition_kN_m2")}
    found["g_finish_kN_m2"] = layered_kn_m2((one["t_m"], one["kN_m3"]) for one in given["finishes"])
    if "layout" in given:
        found["g_partition_kN_m2"] = spread_kn_m2(given["partition"], given["layout"])
        found["wall_line_kN_m"] = wall_kn_m(given["partition"], given["layout"])
        found["g_rule_1980_kN_m2"] = allowance_1980_kn_m2(found["wall_line_kN_m"])
    g = found["g_self_kN_m2"] + found["g_finish_kN_m2"] + found["g_partition_kN_m2"]
    table, ultimate = forces(given, g + 2.0)
    found |= ultimate | service(given, table, g) | quantities(given)
    spacing_cm = 1e6 * bar_area_m2(12.5) / found["As_neg_cm2"]
    found |= {
        "p_kN_m2": g + 2.0,
        "Eci_MPa": C30.eci_kpa / 1000,
        "Ecs_MPa": C30.ecs_kpa / 1000,
        "alpha_e": ES_KPA / C30.ecs_kpa,
        "fctd_MPa": C30.fctd_kpa / 1000,
        "fbd_MPa": ETA_1 * C30.fctd_kpa / 1000,
        "tau_Rd_MPa": 0.25 * C30.fctd_kpa / 1000,
        "lb_cm": 100 * anchorage_m(C30, 12.5),
        "xi_t0": creep.xi(28),
        "alpha_f": creep.creep_factor(28),
        "s_max_cm": widest_spacing_cm(given["h_cm"] / 100),
        "s_required_cm": spacing_cm,
        "top_bar_count": len(Band(0, 8, (0, 0), (4, 4)).stations(0.075)),
    }
    meets(CASES[name], found, OMITTED)


def test_the_summary_of_the_sixteen_pairs():
    pairs = list(product(FILE["partitions"], FILE["layouts"]))
    loads = np.array([spread_kn_m2(*pair) for pair in pairs])
    ratios = loads / [allowance_1980_kn_m2(wall_kn_m(*pair)) for pair in pairs]
    found = {
        "mean_kN_m2": loads.mean(),
        "max_kN_m2": loads.max(),
        "min_kN_m2": loads.min(),
        "count_below_1_kN_m2": (loads < 1).sum(),
        "count_above_full_1980_rule": (ratios > 1).sum(),
        "worst_ratio_to_full_1980_rule": ratios.max(),
    }
    meets(CASES["nogueira-study-summary"], found)


def test_partly_continuous_edges():
    for edge in FILE["edge_case"]:
        assert rules.fixity(edge["continuous_m"] / edge["edge_m"]) == edge["printed"].replace("envelope", "partial")
    assert rules.fixity(1 / 3) == "simple"


def test_a_grillage_bar_stands_for_its_own_strip():
    steel = section_steel(md=1.4 * 12.2243, b=0.5, d=0.15, fck_mpa=30)
    per_metre = section_steel(md=1.4 * 12.2243 / 0.5, b=1, d=0.15, fck_mpa=30).steel_cm2
    found = {"KMD": steel.kmd, "Kx": steel.kx, "Kz": steel.kz, "As_per_bar_cm2": steel.steel_cm2, "As_cm2": per_metre}
    meets(CASES["nogueira-grillage-bar-steel"], found | {"s_required_cm": 1e6 * bar_area_m2(6.3) / per_metre})


def test_andrade_moments_and_their_compatibilisation():
    given, found = CASES["andrade-moments"]["inputs"], {}
    for k, lx in enumerate((3.2, 2.0)):
        pd = 1.4 * (layered_kn_m2([(0.10, 25), (given["finish_m"][k], 20)]) + 1.5)
        mx, my, hogging, _ = Coefficients(**{n: given[n][k] for n in ("mu_x", "mu_y", "mu_x_neg")}).moments(p=pd, lx=lx)
        found |= {f"pd_{k + 1}_kN_m2": pd, f"mx_{k + 1}_kNm": mx, f"my_{k + 1}_kNm": my, f"X_{k + 1}_kNm": hogging}
    shared = rules.shared_moment(found["X_1_kNm"], found["X_2_kNm"])
    adjusted = found["mx_1_kNm"] + rules.span_correction(found["X_1_kNm"], shared)
    meets(CASES["andrade-moments"], found | {"X_shared_kNm": shared, "mx_1_adjusted_kNm": adjusted})

    shared = rules.shared_moment(7.2, 3.67)
    found = {
        "eighty_percent_kNm": rules.shared_moment(7.2, 0.1),
        "X_shared_kNm": shared,
        "span_1_kNm": 3.26 + rules.span_correction(7.2, shared),
        "span_2_kNm": 1.8 + rules.span_correction(3.67, shared),
    }
    meets(CASES["andrade-compatibilisation"], found, {"mean_kNm": "The mean does not govern here, so is not returned."})
    assert rules.shared_moment(7.0, 6.0) == 6.5


def bars_per_metre(steel_cm2):
    def count(mm):
        return len(Band(0, 1, (0, 0), (1, 1)).stations(1e4 * bar_area_m2(mm) / steel_cm2))

    return {f"bars_per_m_{name}mm": count(mm) for name, mm in (("5", 5), ("6_3", 6.3), ("8", 8))}


def test_andrade_steel():
    span, support = (section_steel(md=md, b=1, d=0.065, fck_mpa=30) for md in (3.98, 5.76))
    least = 1e4 * flexure.tabled_ratio(C30) * 0.10
    found = {
        "x_cm": 6.5 * span.kx,
        "As_cm2": span.steel_cm2,
        "As_min_cm2": least,
        "bar_max_mm": max(diameters_for(0.10)),
        "As_min_two_way_cm2": REDUCED_SHARE * least,
        "Md_min_kNm": flexure.least_moment_knm(C30, b=1, h=0.10),
        "As_min_from_Md_min_cm2": 1e4 * flexure.least_steel_m2(C30, b=1, h=0.10, d=0.065),
    }
    meets(CASES["andrade-span-steel"], found | bars_per_metre(least), OMITTED)
    found = {
        "Kc_cm2_kN": support.kc_cm2_kn,
        "Ks_cm2_kN": support.ks_cm2_kn,
        "beta_x": support.kx,
        "As_cm2": support.steel_cm2,
    }
    meets(CASES["andrade-support-steel"], found | bars_per_metre(support.steel_cm2), OMITTED)

    found, covered = {}, replace(RULES, concrete=C30, cover_m=SLAB_COVER_M["III"])
    for place, md, mm in (("span", 3.98, 5), ("support", 5.76, 8)):
        d = Mat(mm, 0.1).section(Need(h=0.10, md=md, frequent_moment=0, least_share=1), covered).d
        found |= {f"d_{place}_cm": 100 * d, f"As_{place}_cm2": section_steel(md=md, b=1, d=d, fck_mpa=30).steel_cm2}
    meets(CASES["andrade-true-depth"], found)


def test_andrade_kc_ks_table():
    found = {}
    for k, cell in enumerate(CASES["andrade-kc-ks-table"]["inputs"]["cells"], 1):
        fck = cell["fck_MPa"]
        md = brentq(
            lambda md, fck=fck, kx=cell["beta_x"]: section_steel(md=md, b=1, d=0.1, fck_mpa=fck).kx - kx, 0.1, 40
        )
        steel = section_steel(md=md, b=1, d=0.1, fck_mpa=fck)
        found |= {f"Kc_{k}_cm2_kN": steel.kc_cm2_kn, f"Ks_{k}_cm2_kN": steel.ks_cm2_kn}
    reason = "The table predates the factor (40/fck)^(1/3) on concrete above C40, which raises Kc at C50."
    meets(CASES["andrade-kc-ks-table"], found, {"Kc_3_cm2_kN": reason})
    assert found["Kc_3_cm2_kN"] * (40 / 50) ** (1 / 3) == pytest.approx(3.1, abs=0.06)


@pytest.mark.parametrize("name", PLATES)
def test_computed_coefficients(name):
    case, aspect = CASES[name]["inputs"]["bares_case"], CASES[name]["inputs"]["aspect"]
    peak, centre = coefficients(case, aspect), coefficients(case, aspect, at_centre=True)
    found = {"mu_x_neg": peak.mu_x_neg, "mu_y_neg": peak.mu_y_neg}
    for key in ("alpha", "mu_x", "mu_y"):
        found |= {f"{key}_max": getattr(peak, key), f"{key}_centre": getattr(centre, key)}
    meets(CASES[name], found)


@pytest.mark.parametrize("case", CLAMPED)
def test_every_printed_coefficient_lies_between_the_centre_value_and_the_peak(case):
    """The tables mix the two, and are themselves up to 5 % from the exact solution."""
    bares = FILE["bares"]
    corrected = {(one["name"], one["aspect"]): one["recomputed"] for one in bares["corrections"] if one["case"] == case}
    for name, column in bares[f"case{case}"].items():
        for aspect, printed in zip(bares["aspect"][:-1], column, strict=False):
            centre, peak = (getattr(coefficients(case, aspect, at_centre=flag), name) for flag in (True, False))
            assert 0.95 * centre <= corrected.get((name, aspect), printed) <= 1.05 * peak, (name, aspect)


@pytest.mark.parametrize(("case", "sagging", "hogging"), [(1, 1 / 8, 0), (3, 9 / 128, 1 / 8), (6, 1 / 24, 1 / 12)])
def test_an_endless_plate_bends_as_a_beam(case, sagging, hogging):
    table = coefficients(case, math.inf)
    assert (table.mu_x, table.mu_x_neg) == pytest.approx((100 * sagging, 100 * hogging), rel=0.015)


@pytest.mark.parametrize(("case", "aspect"), list(product(CLAMPED, (1.0, 1.3, 3.0))))
def test_reactions_add_up_to_the_load(case, aspect):
    total = sum(
        reaction_coefficient(case, aspect, long=long, clamped=edge < count) / 10 * (aspect if long else 1)
        for long, count in zip((True, False), CLAMPED[case], strict=True)
        for edge in (0, 1)
    )
    assert total == pytest.approx(aspect)


def test_no_case_is_forgotten():
    andrade = ("moments", "compatibilisation", "span-steel", "support-steel", "true-depth", "kc-ks-table")
    nogueira = ("study-summary", "grillage-bar-steel", "grillage-1kN")  # the last is in tests/slabs/test_grillage.py
    assert set(CASES) == {*PANELS, *PLATES, *(f"andrade-{n}" for n in andrade), *(f"nogueira-{n}" for n in nogueira)}
    assert len(PANELS) == 20
