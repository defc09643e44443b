"""The published cases of walls and lintels. Those of wind are with the tests of wind."""

import math
import tomllib
from dataclasses import replace

import pytest
from scipy.optimize import brentq

from fiada.core.loads.weights import wall_weight
from fiada.core.masonry.pier_checks import strength_checks
from fiada.core.masonry.slenderness import Stiffener, effective_size_m
from fiada.core.model.masonry import Fill
from fiada.core.model.walls import Strength
from fiada.core.standards import allowable, nbr6120, nbr16868
from fiada.core.standards.allowable_beams import LEAST_STIRRUPS, Section, reinforced_column_kn
from fiada.core.standards.edition import slenderness_factor, stiffener_factor
from fiada.core.standards.nbr6118.materials import ES_KPA
from fiada.core.standards.nbr6118.service import branson, cracked_section
from fiada.core.wind import rules
from fiada.core.wind.loads import Band, base_actions, plumb_angle_rad
from fiada.core.wind.sections import flanged_section
from fiada.core.wind.sharing import moment_shares
from support.plans import wall
from support.published import agrees, left_out
from support.worked_building import (
    BOOK,
    CASES,
    EDITION,
    REFERENCE,
    STRENGTH,
    line_load,
    lintel,
    lintel_reactions,
    taken_down,
)

CURRENT = tomllib.loads((REFERENCE / "current-standards.toml").read_text(encoding="utf-8"))
EXAMPLES = {example["id"]: example for example in CURRENT["example"]}


def section(given):
    return Section(b=given["b_cm"] / 100, d=given["d_cm"] / 100, prism_kpa=1000 * given["fp_MPa"])


def slenderness(given):
    return given["h_cm"] / given["t_cm"]


def effective_thickness(given):
    t, depth, width, spacing = (
        given[f"{name}_cm"] / 100 for name in ("wall_t", "stiffener_depth", "stiffener_width", "stiffener_spacing")
    )
    yield "factor", stiffener_factor(thickness_m=t, depth_m=depth, width_m=width, spacing_m=spacing)
    panel, ends = wall("", (0, 0), (spacing, 0), thickness_m=t), [Stiffener(at, width, depth) for at in (0, spacing)]
    yield "t_ef_cm", 100 * effective_size_m(panel, EDITION, ends, solid=(0, spacing), pier=(0, 1), height_m=2.6)[1]


def wall_required_prism(given):
    t, length = given["t_cm"] / 100, given["length_cm"] / 100
    strength = replace(STRENGTH, net_share=given["block_net_cm2"] / given["block_gross_cm2"])
    net_m2 = given["blocks_per_m"] * given["block_net_cm2"] + given.get("grouted_cells_per_m", 0) * given.get(
        "cell_cm2", 0
    )
    inertia = flanged_section(length_m=length, thickness_m=t).inertia_m4 * strength.solid_share(0)
    fc, ff = given["N_kN_m"] / (net_m2 / 1e4), given["M_kNm"] * length / 2 / inertia
    prism = allowable.required_prism_kpa(
        axial_stress_kpa=fc,
        bending_stress_kpa=ff,
        slenderness=slenderness(given),
        reinforced=given["reinforced"],
        flexural_share=given.get("k_flexure", 0.33),
    )
    yield from {"net_area_cm2_m": net_m2, "I_net_m4": inertia, "R": slenderness_factor(slenderness(given))}.items()
    yield from {"fc_MPa": fc / 1000, "ff_MPa": ff / 1000, "fp_net_MPa": prism / 1000}.items()


def beam_flexure(given):
    beam, moment = section(given), given["M_kNm"]
    steel = beam.steel_m2(moment)
    masonry, bars = beam.stresses_kpa(moment, steel)
    yield from {"n": beam.n, "f_allowable_MPa": beam.masonry_kpa / 1000, "M0_kNm": beam.balanced_knm}.items()
    yield "beta_y_balanced", beam.balanced_k / (1 - beam.balanced_k)
    yield from {"As_cm2": 1e4 * steel, "f_masonry_MPa": masonry / 1000, "steel_stress_MPa": bars / 1000}.items()


def beam_flexure_double(given):
    beam = section(given)
    steel = beam.steel_with_top_bars(given["M_kNm"], top_depth_m=given["d_prime_cm"] / 100)
    yield from {"delta_M_kNm": given["M_kNm"] - beam.balanced_knm, "x_cm": 100 * beam.balanced_k * beam.d}.items()
    yield from {"As_cm2": 1e4 * steel.tension_m2, "As_compression_cm2": 1e4 * steel.compression_m2}.items()


def beam_shear(given):
    beam = section(given)
    (alone, most), stirrups = beam.shear_limits_kpa, beam.stirrups_m2_m(given["V_kN"])
    yield "tau_MPa", given["V_kN"] / (beam.b * beam.d) / 1000
    yield from {"tau_no_stirrups_MPa": alone / 1000, "tau_max_MPa": most / 1000}.items()
    yield from {"stirrups": stirrups > 0, "Asw_cm2_m": 1e4 * stirrups}.items()


def column_axial(given):
    prism, ratio = 1000 * given["fp_MPa"], slenderness(given)
    if given["reinforced"]:
        area = given["gross_area_cm2"] / 1e4
        load = reinforced_column_kn(prism_kpa=prism, area_m2=area, steel_ratio=given["rho"], slenderness=ratio)
    else:
        load = EDITION.axial_kpa(replace(STRENGTH, prism_mpa=given["fp_MPa"]), ratio, column=True)
        load *= given["net_area_cm2"] / 1e4
    yield "P_allowable_kN", load


def combined_bending(given):
    strip, t, moment, load = section(given), given["t_cm"] / 100, given["M_kNm"], given["N_kN"]
    steel = strip.steel_under_axial_load_m2(moment, axial_kn=load, thickness_m=t)
    # The axial load acts as so much more steel.
    alike = steel + load / allowable.STEEL_KPA
    masonry, bars = strip.stresses_kpa(moment + load * (strip.d - t / 2), alike)
    yield "fc_allowable_MPa", allowable.axial_kpa(given["fp_MPa"], slenderness(given), reinforced=True)
    yield from {"n": strip.n, "x_cm": 100 * strip.k(alike) * strip.d, "As_cm2": 1e4 * steel}.items()
    yield from {"f_masonry_MPa": masonry / 1000, "steel_stress_MPa": bars / 1000}.items()


def wall_weight_(given):
    height, length = given["h_m"], given["grout_spacing_m"]
    volumes = [given["grouted_course_kN_m"] * length / nbr6120.GROUT_KN_M3] * given["grouted_courses"]
    volumes.append(given["grouted_cell_kN_m"] * height / nbr6120.GROUT_KN_M3)
    fills = [Fill(kind="cell", offset_m=0, length_m=length, z_m=0, height_m=height, volume_m3=v) for v in volumes]
    bare = given["blocks_per_m2"] * given["block_kN"] + given["mortar_kPa"]
    render = given["render_total_cm"] / 100 * nbr6120.RENDER_KN_M3
    strip = wall("", (0, 0), (length, 0), height_m=height)
    yield "bare_kPa", wall_weight(strip, fills, bare)[0].total_kn / (length * height)
    yield "rendered_kN_m", wall_weight(strip, fills, bare + render)[0].total_kn / length


def lintel_(given):
    beam, moment, shear = lintel(given).section, lintel(given).moment_knm, lintel(given).reactions_kn[0]
    assert beam.d == pytest.approx(given["d_cm"] / 100)
    provided = 1e4 * beam.provided_steel_m2(moment)
    bar_mm = next(mm for mm, area in zip(*BOOK["bars"].values(), strict=True) if area >= provided)
    built = lintel(given, bar_mm)
    (bond,) = (check for check in built.checks if check.name == "lintel-bond")
    yield from beam_flexure({**given, "M_kNm": moment})
    yield from beam_shear({**given, "V_kN": shear})
    yield from {"p_kN_m": built.span.loads.sum() / built.length_m, "M_kNm": moment, "V_kN": shear}.items()
    yield from {"As_design_cm2": provided, "bar_mm": bar_mm, "bond_MPa": bond.demand / 1000}.items()
    yield "Asw_min_cm2_m", 1e4 * LEAST_STIRRUPS * beam.b
    # Spacing is set out in whole centimetres, downwards.
    assert 0 <= beam.d / 2 - built.stirrup_spacing_m + 1e-9 < 0.01
    yield "stirrup_spacing_max_cm", 100 * built.d / 2


def anchorage(given):
    yield "lb0_cm", 100 * EDITION.anchorage_m(STRENGTH, given["bar_mm"])
    share = given["As_required_cm2"] / given["As_provided_cm2"]
    yield "lb_cm", 100 * allowable.anchorage_m(given["bar_mm"], stress_share=share)


def wall_group(given):
    together, apart = (taken_down([given["segments"]], sharing) for sharing in ("groups", "isolated"))
    for name in (segment["name"] for segment in given["segments"]):
        roof, third, _, ground = (line_load(storey[name]) for storey in apart)
        yield from {f"seg_{name}_roof_kN_m": roof, f"seg_{name}_typical_kN_m": third - roof}.items()
        yield f"seg_{name}_ground_kN_m", ground
    lines = [[line_load(piers) for piers in storey.values()] for storey in together]
    assert all(max(line) == pytest.approx(min(line)) for line in lines)
    yield "group_typical_kN_m", lines[1][0] - lines[0][0]
    yield from ((f"group_by_storey_{number}_kN_m", line[0]) for number, line in enumerate(lines, start=1))


def required_prism(given):
    fc, ff = given["fc_kPa"], given["ff_kPa"]
    stresses = {"axial_stress_kpa": fc, "bending_stress_kpa": ff, "flexural_share": given["k_flexure"]}
    yield "fp_kPa", allowable.required_prism_kpa(slenderness=slenderness(given), **stresses)
    tension = ff - rules.AllowableStress().relief * fc
    yield from {"net_tension_kPa": tension, "tension": tension > 0}.items()


def building(given):
    roof, typical = lintel_reactions("VC"), lintel_reactions("VT")
    groups = [
        [{**s, "roof_P_kN": roof[s["name"]], "typical_P_kN": typical[s["name"]]} for s in case["input"]["segments"]]
        for case in (CASES[f"group-{number}"] for number in range(1, 11))
    ]
    ground = taken_down(groups)[-1]
    wind, walls = CASES["wind-X"]["input"], CASES["wind-share-flanged"]["input"]["walls"]
    tops, lever, half = wind["band_tops_m"], wind["tank_lever_m"], wind["tank_height_m"] / 2
    strips = [*zip([0, *tops], tops, [wind["face_width_m"]] * 3, wind["S2"], strict=False)]
    strips.append((lever - half, lever + half, wind["tank_width_m"], wind["tank_S2"]))
    bands = [Band(low, high, width, (wind["V0_m_s"] * s2) ** 2 / 1600) for low, high, width, s2 in strips]
    _, blown = base_actions(bands, wind["Ce_windward"] - wind["Ce_leeward"])
    height, weight = BOOK["building"]["height_for_wind_m"], BOOK["building"]["estimated_weight_kN"]
    leaning = blown + plumb_angle_rad(height) * weight * height / 2
    shares = moment_shares([one["I_m4"] for one in walls * 2])
    per_knm = {one["name"]: share / min(one["W1_m3"], one["W2_m3"]) for one, share in zip(walls, shares, strict=False)}
    bent = {entry["group"]: per_knm[entry["wall"]] for entry in given["bent_groups"]}

    def prism(number, moment, flexural_share=given["k_flexure"]):
        return allowable.required_prism_kpa(
            axial_stress_kpa=line_load(ground[groups[number - 1][0]["name"]]) / 0.14,
            bending_stress_kpa=bent.get(number, 0) * moment,
            slenderness=slenderness(given),
            flexural_share=flexural_share,
        )

    worst = max(range(1, 11), key=lambda number: prism(number, blown))
    # The very check that a building's pier gets.
    compression = next(strength_checks(*ground["7b"], EDITION, STRENGTH, 0.0))
    needed = 1000 * STRENGTH.prism_mpa * compression.utilisation
    assert needed == pytest.approx(prism(worst, blown))
    yield from {"R": compression.terms["R"], "governing_group": worst, "fp_required_kPa": needed}.items()
    yield from {"fp_group_8_kPa": prism(8, blown), "fp_specified_MPa": math.ceil(needed / 100) / 10}.items()
    yield "total_vertical_load_kN", 2 * sum(one.g_kn + one.q_kn for piers in ground.values() for one in piers)
    yield "fp_group_8_with_out_of_plumb_kPa", prism(8, leaning)
    yield "fp_group_8_with_out_of_plumb_and_k030_kPa", prism(8, leaning, allowable.FLEXURAL_SHARE)


def block_selection(given):
    def prism(block):
        return allowable.prism_from_block_mpa(block, net_share=given["net_to_gross"])

    yield "fbk_required_gross_MPa", brentq(lambda block: prism(block) - given["fp_gross_MPa"], 4, 20)
    yield "fp_from_block_tried_gross_MPa", prism(given["block_tried_gross_MPa"])


KINDS = {
    kind.__name__.rstrip("_"): kind
    for kind in (
        *(effective_thickness, wall_required_prism, beam_flexure, beam_flexure_double, beam_shear, column_axial),
        *(combined_bending, wall_weight_, lintel_, anchorage, wall_group, required_prism, building, block_selection),
    )
} | {"beam_flexure_over_reinforced": beam_flexure}
LEFT_OUT = {
    "prism_test": "a failure load over an area; the product takes strengths, as laboratories report them",
    "lap": "40 diameters; the product laps vertical bars by 50, as the example itself adopts",
    "wall_minimum_steel": "least steel of fully reinforced walls, which the product does not design",
}
OF_WIND = {"wind_pressure", "wind_base_actions", "coupled_wall", "wind_distribution"}
OF_WIND |= {"section_properties", "out_of_plumb", "global_stability"}


@pytest.mark.parametrize("name", [name for name, case in CASES.items() if case["kind"] in KINDS])
def test_by_allowable_stress(name):
    ours = dict(KINDS[CASES[name]["kind"]](CASES[name]["input"]))
    for quantity, expected in CASES[name]["expect"].items():
        target = expected.get("recomputed", expected.get("printed"))
        agrees(name, quantity, float(ours[quantity]), float(target), abs=expected.get("tol", 0))


def test_no_case_is_forgotten():
    assert {case["kind"] for case in CASES.values()} == {*KINDS, *LEFT_OUT, *OF_WIND}
    for name, case in CASES.items():
        if case["kind"] in LEFT_OUT:
            left_out(name, LEFT_OUT[case["kind"]])
    assert {name.removeprefix("masonry-") for name in EXAMPLES if name.startswith("masonry-")} == {
        *("stiffened-wall-slenderness", "T-section-flexure", "T-section-cracked-stiffness"),
        "unreinforced-flexure",  # with the tests of wind
    }


def compare(name, ours):
    example = EXAMPLES[name]
    for quantity, value in ours.items():
        expected = example["recomputed"][quantity]
        for one, target in zip(value, expected, strict=True) if isinstance(expected, list) else [(value, expected)]:
            agrees(name, quantity, one, target, rel=example["rel_tol"])
    return set(example["recomputed"]) - set(ours)


def test_a_stiffened_wall_with_a_free_top():
    panel, ends = wall("", (0, 0), (1.5, 0), top="free"), [Stiffener(at, 0.14, 0.59) for at in (0, 1.5)]
    he, te = effective_size_m(panel, EDITION, ends, solid=(0, 1.5), pier=(0, 1.5), height_m=2.6)
    ours = {"delta": te / 0.14, "te_cm": 100 * te, "slenderness": he / te}
    assert not compare("masonry-stiffened-wall-slenderness", ours)


def test_the_steel_of_a_t_section_in_clay():
    clay, fd = replace(STRENGTH, material="clay"), nbr16868.fd_kpa(6.0)
    stresses = [nbr16868.LimitState().steel_kpa(clay, bar_mm) for bar_mm in (10, 12.5, 16)]

    def steel_m2(fs):
        return brentq(lambda a: nbr16868.beam_moment_knm(fd=fd, b=0.867, d=0.52, steel_m2=a, fs=fs) - 49.21, 0, 1e-3)

    ours = {"fd_MPa": fd / 1000, "As_cm2": [1e4 * steel_m2(fs) for fs in stresses]}
    ours["x_cm"] = 100 * steel_m2(stresses[0]) * stresses[0] / (0.8 * fd * 0.867)
    ours["As_min_cm2"] = nbr16868.LEAST_BEAM_STEEL * 14 * 52
    assert not compare("masonry-T-section-flexure", ours)


def test_the_stiffness_of_a_cracked_t_section_in_clay():
    name = "masonry-T-section-cracked-stiffness"
    clay = Strength(block_mpa=10, mortar_mpa=8, grout_mpa=20, prism_mpa=6, grouted_prism_mpa=9.6, material="clay")
    modulus, known = nbr16868.LimitState().modulus_kpa(clay), EXAMPLES[name]["recomputed"]
    gross = known["I_gross_cm4"] / 1e8
    cracking = nbr16868.flexural_tension_kpa(clay, parallel=False) * gross / (0.59 - known["y_centroid_cm"] / 100)
    axis, cracked = cracked_section(b=0.867, d=0.52, transformed_steel_m2=2.36e-4 * ES_KPA / modulus)
    assert axis < 0.14  # in the flange
    inertia = branson(gross=gross, cracked=cracked, cracking_moment=cracking, moment=35.15)
    ours = {
        "Em_MPa": modulus / 1000,
        "Mr_kNcm": 100 * cracking,
        "I_cracked_cm4": 1e8 * cracked,
        "I_eq_cm4": 1e8 * inertia,
    }
    assert compare(name, ours) == {"y_centroid_cm", "I_gross_cm4"}
    left_out(f"{name} gross section", "taken as given: the product's lintels are rectangular")
