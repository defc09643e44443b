"""The lattice study's cases, with its mistakes corrected, and its measured prototype."""

import tomllib

import numpy as np
import pytest

from fiada.core.lattice.rib import WIRE_FYD_KPA
from fiada.core.lattice.statics import PERMANENT, SUSTAINED, WHOLE, SimpleSpan
from fiada.core.lattice.tee import Tee, flange_m, steel_and_depth
from fiada.core.standards.nbr6118.creep import maturity
from fiada.core.standards.nbr6118.materials import ES_KPA, ConcreteClass
from fiada.core.standards.nbr6118.service import branson
from fiada.core.standards.nbr6120 import CONCRETE_KN_M3, GAMMA_F, Psi
from support.published import agrees, left_out
from support.shared import ROOT

DATA = tomllib.loads((ROOT / "tests/reference/lattice-slabs.toml").read_text(encoding="utf-8"))
CASES = {case["id"]: case for case in DATA["case"]}
LEFT_OUT = {"mix-abcp": "The product does not design concrete mixes."}


def tee(given):
    b, web, flange, h, d = (given[f"{name}_cm"] / 100 for name in ("bf", "bw", "hf", "h", "d"))
    steel_m2 = given.get("As_cm2", 1.0) / 1e4
    return Tee(concrete=ConcreteClass(given["fck_MPa"]), b=b, web=web, flange=flange, h=h, d=d, steel_m2=steel_m2)


def span(given, g, q, psi2=0.3):
    length, count = given["span_m"], 200
    forces = np.tile([g, 0, 0, q], (count, 1)) * length / count
    return SimpleSpan(length, (np.arange(count) + 0.5) * length / count, forces, Psi(0.4, psi2))


def concrete(given):
    mix, beta = ConcreteClass(given["fck_MPa"], given["alpha_E"]), maturity(given["age_days"], "CP II")
    return {
        "beta1": beta,
        "fckj_MPa": beta * mix.fck_mpa,
        "Ecs_MPa": mix.ecs_kpa / 1000,
        "alpha_e": ES_KPA / mix.ecs_kpa,
        "fctm_MPa": mix.fctm_kpa / 1000,
        "fcd_MPa": mix.fcd_kpa / 1000,
    }


def flange(given):
    gaps = [given["clear_between_ribs_cm"] / 100] * 2
    return {"bf_cm": 100 * flange_m(web_m=given["bw_cm"] / 100, gaps_m=gaps, span_m=given["span_cm"] / 100)}


def joist_steel(given):
    bars = [(size, up / 100) for size, up in zip(given["bar_diameter_mm"], given["bar_height_cm"], strict=True)]
    area, d = steel_and_depth(bars, given["h_cm"] / 100)
    return {"As_cm2": 1e4 * area, "centroid_cm": given["h_cm"] - 100 * d, "d_cm": 100 * d}


def depths(section, md):
    """The steel for a moment, with kx and kz as that steel then gives them."""
    steel_m2 = section.steel_for_moment_m2(md, WIRE_FYD_KPA)
    force = steel_m2 * WIRE_FYD_KPA
    return steel_m2, section.block_m(force) / 0.8 / section.d, md / force / section.d


def flexure(given):
    section = tee(given)
    g, q = section.uncracked().area * CONCRETE_KN_M3, given["q_kN_m2"] * section.b
    moments = span(given, g, q).moments
    md = GAMMA_F * moments[WHOLE]
    steel_m2, kx, kz = depths(section, md)
    force, lever = section.resistance(given.get("As_provided_cm2", 0.1) / 1e4 * WIRE_FYD_KPA)
    return {
        "g_kN_m": g,
        "q_kN_m": q,
        "Mg_kNm": moments[PERMANENT],
        "Mq_kNm": moments[WHOLE] - moments[PERMANENT],
        "Md_kNm": md,
        "fyd_MPa": WIRE_FYD_KPA / 1000,
        "kmd": md / (section.b * section.d**2 * section.concrete.fcd_kpa),
        "kx": kx,
        "kz": kz,
        "x_cm": 100 * kx * section.d,
        "As_cm2": 1e4 * steel_m2,
        "As_mean_per_rib_cm2": 1e4 * steel_m2 / given.get("ribs", 1),
        "steel_sufficient": force * lever >= md,
    }


def rib_section(given):
    section = tee(given)
    gross, transformed = section.uncracked(), section.uncracked(with_steel=True)
    x, cracked = section.cracked(ES_KPA / section.concrete.ecs_kpa)
    return {
        "A_gross_cm2": 1e4 * gross.area,
        "y_gross_cm": 100 * gross.centroid,
        "Ic_cm4": 1e8 * section.gross_inertia,
        "A_I_cm2": 1e4 * transformed.area,
        "y_I_cm": 100 * transformed.centroid,
        "I_I_cm4": 1e8 * transformed.inertia,
        "x_II_cm": 100 * x,
        "I_II_cm4": 1e8 * cracked,
        "Mr_transformed_kNm": section.cracks_at(transformed),
        "Mr_gross_kNm": section.cracking_moment,
    }


def deflection(given):
    section = tee(given)
    rib = span(given, given["g_kN_m"], given.get("q_kN_m") or given["test_load_kN_m"], given.get("psi2", 1.0))
    moment = rib.moments[SUSTAINED]
    uncracked = section.uncracked(with_steel=given["stage_I_section"] == "transformed")
    _, cracked = section.cracked(ES_KPA / section.concrete.ecs_kpa)
    cracking = section.cracks_at(uncracked)
    inertia = branson(gross=uncracked.inertia, cracked=cracked, cracking_moment=cracking, moment=moment)
    own, *_, sustained = 1000 * np.array(rib.sag(section).elastic) * section.gross_inertia / inertia
    return {
        "p_kN_m": 8 * moment / given["span_m"] ** 2,
        "Ic_cm4": 1e8 * section.gross_inertia,
        "Mr_kNm": cracking,
        "Ma_kNm": moment,
        "cracked": moment > cracking,
        "EI_eq_kNm2": section.concrete.ecs_kpa * inertia,
        "a0_mm": sustained,
        "a0_self_weight_mm": own,
        "a0_live_mm": sustained - own,
    }


WORKED = {
    "concrete": concrete,
    "effective-flange": flange,
    "joist-steel": joist_steel,
    "flexure-whole-width": flexure,
    "flexure-central-rib": flexure,
    "rib-section": rib_section,
    "rib-deflection-transformed": deflection,
    "rib-deflection-gross": deflection,
    "prototype-whole-width": deflection,
}


@pytest.mark.parametrize("name", WORKED)
def test_case(name):
    ours = WORKED[name](CASES[name]["input"])
    for quantity, wanted in CASES[name]["expect"].items():
        expected = wanted.get("recomputed", wanted.get("printed"))
        if isinstance(expected, bool):
            assert bool(ours[quantity]) is expected
        else:
            agrees(name, quantity, ours[quantity], expected, abs=wanted["tol"])


def test_no_case_is_forgotten():
    for name, reason in LEFT_OUT.items():
        left_out(name, reason)
    assert set(CASES) == {*WORKED, *LEFT_OUT}


@pytest.mark.parametrize("name", ["rib-deflection-gross", "prototype-whole-width"])
def test_the_measured_prototype_sagged_less_than_is_predicted(name):
    assert deflection(CASES[name]["input"])["a0_mm"] >= DATA["measurement"]["final_mm"]


def test_the_gap_between_prediction_and_measurement():
    measured, predicted = DATA["measurement"], deflection(CASES["rib-deflection-gross"]["input"])["a0_mm"]
    wanted = measured["predicted_minus_measured_mm"]
    agrees(
        "prototype",
        "predicted_minus_measured_mm",
        predicted - measured["final_mm"],
        wanted["recomputed"],
        abs=wanted["tol"],
    )


@pytest.mark.parametrize(("kmd", "kx", "kz"), DATA["kmd_table"]["rows"])
def test_the_kmd_table_and_its_ductile_limit(kmd, kx, kz):
    section = Tee(concrete=ConcreteClass(25), b=1.0, web=1.0, flange=0.04, h=0.12, d=0.1, steel_m2=1e-4)
    # The table rounds kmd to three places, which moves kx by more than its tolerance; so kx is the input.
    md = 0.68 * kx * (1 - 0.4 * kx) * 0.1**2 * section.concrete.fcd_kpa
    steel_m2, our_kx, our_kz = depths(section, md)
    assert (md / 0.1**2 / section.concrete.fcd_kpa, our_kx, our_kz) == pytest.approx((kmd, kx, kz), abs=0.001)
    force, lever = section.resistance(steel_m2 * WIRE_FYD_KPA)
    assert (force * lever >= md * (1 - 1e-9)) == (kx <= 0.45)


def test_a_block_and_a_neutral_axis_below_the_flange():
    section = Tee(concrete=ConcreteClass(28), b=0.3, web=0.1, flange=0.04, h=0.33, d=0.3, steel_m2=8e-4)
    # 0.85 fcd = 17 000 kPa. With a block 10 cm deep the wings take 136 kN at 0.28 m, and the web 170 kN at 0.25 m.
    moment = 136 * 0.28 + 170 * 0.25
    assert section.steel_for_moment_m2(moment, 500e3) == pytest.approx(306 / 500e3)
    assert np.prod(section.resistance(306)) == pytest.approx(moment)
    # With n As = 57 cm2, x = 10 cm balances: 80 x 8 + 10 x 10 x 5 = 1140 = 57 x 20.
    x, inertia = section.cracked(57 / 8)
    assert (x, 1e8 * inertia) == pytest.approx((0.10, 10 * 10**3 / 3 + 80 * (4**2 / 12 + 8**2) + 57 * 20**2))
