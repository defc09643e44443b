import tomllib

import pytest

from fiada.core.model.walls import Strength
from fiada.core.standards import nbr6123
from fiada.core.wind.faces import Bay
from fiada.core.wind.loads import Band, base_actions, plumb_angle_rad
from fiada.core.wind.rules import LimitState
from fiada.core.wind.sections import flanged_section
from fiada.core.wind.sharing import SOLID_FROM, coupling_per_m, moment_shares
from fiada.core.wind.stability import stability_limit, stability_parameter
from support.plans import wall
from support.published import agrees, left_out
from support.shared import ROOT

REFERENCE = ROOT / "tests" / "reference"
CASES = tomllib.loads((REFERENCE / "masonry.toml").read_text(encoding="utf-8"))["case"]
EXAMPLES = {
    example["id"]: example
    for example in tomllib.loads((REFERENCE / "current-standards.toml").read_text(encoding="utf-8"))["example"]
}
# The source takes q = Vk²/1600, an air 2 % denser than that of NBR 6123's q = 0.613 Vk².
OLDER_AIR = 1 / 1600 / 0.613e-3


def older_pressure_kpa(given, s2):
    return OLDER_AIR * nbr6123.pressure_kpa(given["V0_m_s"] * given["S1"] * s2 * given["S3"])


def wind_pressure(given):
    for height, s2 in zip(given["heights_m"], given["S2"], strict=True):
        yield f"q_{height}m_kPa", older_pressure_kpa(given, s2)


def wind_base_actions(given):
    drag, tops = given["Ce_windward"] - given["Ce_leeward"], given["band_tops_m"]
    bands = [
        Band(bottom, top, given["face_width_m"], older_pressure_kpa(given, s2))
        for bottom, top, s2 in zip([0, *tops], tops, given["S2"], strict=False)
    ]
    lever, half = given["tank_lever_m"], given["tank_height_m"] / 2
    tank = Band(lever - half, lever + half, given["tank_width_m"], older_pressure_kpa(given, given["tank_S2"]))
    shear, moment = base_actions([*bands, tank], drag)
    for number, band in enumerate(bands, start=1):
        yield f"band_{number}_kN_m", band.force_kn(drag) / (band.top_m - band.bottom_m)
    yield from (("tank_kN", tank.force_kn(drag)), ("base_shear_kN", shear), ("base_moment_kNm", moment))
    yield "flange_estimate_kN_m", moment / given["flange_lever_m"] / given["flange_solid_length_m"]


def coupled_wall(given):
    (first, second), gap, t = given["pier_lengths_m"], given["opening_width_m"], given["t_m"]
    piers = [flanged_section(length_m=length, thickness_m=t) for length in (first, second)]
    piers[1] = piers[1]._replace(centroid_m=first + gap + second / 2)
    spandrel = flanged_section(length_m=given["spandrel_depth_m"], thickness_m=t).inertia_m4
    by_opening, by_storey = (
        coupling_per_m(piers=piers, opening_m=gap, spandrel_m4=spandrel, storey_m=given[height])
        for height in ("opening_height_m", "storey_height_m")
    )
    yield from (("I_spandrel_m4", spandrel), ("alpha_with_opening_height_1_m", by_opening))
    yield "alpha_H_with_opening_height", by_opening * given["H_m"]
    yield "alpha_H_with_storey_height", by_storey * given["H_m"]
    yield "acts_as_solid", by_storey * given["H_m"] > SOLID_FROM


def wind_distribution(given):
    walls = [one for one in given["walls"] for _ in range(one["count"])]
    inertias = [w.get("I_m4") or flanged_section(length_m=w["length_m"], thickness_m=given["t_m"])[2] for w in walls]
    yield "sum_I_m4", sum(inertias)
    for one, inertia, share in zip(walls, inertias, moment_shares(inertias), strict=True):
        name, moment = f"wall_{one['name']}", share * given["M_kNm"]
        yield from ((f"{name}_share_pct", 100 * share), (f"{name}_M_kNm", moment))
        if "length_m" in one:
            stress = moment * one["length_m"] / 2 / inertia
            yield from ((f"{name}_I_m4", inertia), (f"{name}_stress_kPa", stress))
            yield f"{name}_edge_kN_m", stress * given["t_m"]
        else:
            yield from ((f"{name}_stress_{end}_kPa", moment / one[f"W{end}_m3"]) for end in (1, 2))


def section_properties(given):
    length, t, outstand = given["web_length_m"], given["t_m"], given["flange_overhang_m"]
    section = flanged_section(length_m=length, thickness_m=t, flanges=[(t / 2, outstand), (length - t / 2, outstand)])
    yield from (("I_m4", section.inertia_m4), ("W_m3", section.inertia_m4 / section.centroid_m))


def out_of_plumb(given):
    angle = plumb_angle_rad(given["H_m"])
    load = angle * given["N_kN"] / given["H_m"]
    yield from (("angle_rad", angle), ("q_kN_m", load), ("ratio_to_wind", load / given["smallest_wind_kN_m"]))
    yield "base_moment_kNm", base_actions([Band(0, given["H_m"], 1, load)], 1)[1]


def global_stability(given):
    stiffness = 1000 * given["E_MPa"] * given["I_m4"]
    alpha = stability_parameter(height_m=given["H_m"], weight_kn=given["N_kN"], stiffness_knm2=stiffness)
    limit = stability_limit(given["storeys"])
    yield from (("alpha", alpha), ("limit", limit), ("first_order_enough", alpha <= limit))


KINDS = {
    kind.__name__: kind
    for kind in (
        *(wind_pressure, wind_base_actions, coupled_wall, wind_distribution),
        *(section_properties, out_of_plumb, global_stability),
    )
}


@pytest.mark.parametrize("case", [case for case in CASES if case["kind"] in KINDS], ids=lambda case: case["id"])
def test_the_worked_building(case):
    ours = dict(KINDS[case["kind"]](case["input"]))
    for quantity, expected in case["expect"].items():
        if quantity.startswith("Vk_"):
            left_out(f"{case['id']} {quantity}", "a product of the case's own factors; its S2 is of an older edition")
        else:
            target = expected.get("recomputed", expected.get("printed"))
            agrees(case["id"], quantity, float(ours[quantity]), float(target), abs=expected.get("tol", 0))


def test_s2_in_every_terrain_and_class():
    example = EXAMPLES["wind-S2-at-5-and-20-m"]
    for height in example["inputs"]["z_m"]:
        rows = zip(example["inputs"]["category_and_class"], example["recomputed"][f"S2_at_{height}_m"], strict=True)
        for name, expected in rows:
            agrees(example["id"], f"S2 {name} {height} m", nbr6123.s2(height, *name.split("-")), expected, rel=1e-4)


def test_the_moments_that_unreinforced_masonry_resists():
    example = EXAMPLES["masonry-unreinforced-flexure"]
    strength = Strength(block_mpa=10, mortar_mpa=8, grout_mpa=20, prism_mpa=7, grouted_prism_mpa=12.3)
    span = {"low_m": 0, "high_m": 3, "held": (True, True), "beside_m": (0, 0)}
    bay = Bay(wall=wall("W", (0, 0), (3, 0)), **span, pressure_kpa=1, precompression_kpa=0)
    terms, expected = bay.plain(LimitState(), strength).terms, example["recomputed"]
    ours = {"MRk_parallel": 2 * terms["mh"], "MRd_parallel": terms["mh"], "MRd_normal": terms["mv"]}
    for name, moment in ours.items():
        agrees(example["id"], f"{name}_kNm_per_m", moment, expected[f"{name}_kNm_per_m"], rel=example["rel_tol"])


def test_the_drag_chart_is_read_on_logarithmic_axes():
    # Half way, in logarithms, between h/l1 = 1 and 2 and between l1/l2 = 1 and 2: (1.13 + 1.27 + 1.25 + 1.37) / 4.
    assert nbr6123.drag_coefficient(width_m=10 * 2**0.5, depth_m=10, height_m=20) == pytest.approx(1.255)
    assert not nbr6123.drag_is_charted(width_m=50, depth_m=10, height_m=20)
