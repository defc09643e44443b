"""The rules as checks that can be redone by hand.

A formula is the inequality, then the definitions that it needs. Symbols that name no unit are in m, kN and kPa.
"""

from fiada.core.model.evidence import Check, Rule
from fiada.core.standards.nbr6118 import flexure, shear
from fiada.core.standards.nbr6118.materials import ES_KPA, ETA_1, FYD_KPA
from fiada.core.standards.nbr6118.service import CRACK_WIDTH, Section

LEAST_THICKNESS = Rule("NBR 6118 13.2.4.1")


def thickness_check(h: float, *, least_m: float, cover_m: float, bars_mm: float) -> Check:
    """The standard's least for a slab, and room between the covers for every layer of bars."""
    return Check(
        name="thickness",
        rule=LEAST_THICKNESS,
        demand=100 * max(least_m, 2 * cover_m + bars_mm / 1000),
        capacity=100 * h,
        unit="cm",
        formula="max(hmin_cm, 2·c_cm + bars_cm) ≤ h_cm",
        terms={"hmin_cm": 100 * least_m, "c_cm": 100 * cover_m, "bars_cm": bars_mm / 10, "h_cm": 100 * h},
    )


def bending(section: Section, *, md: float, face: str = "bottom", unit: str = "kN.m") -> Check:
    """`face` is the one in tension."""
    concrete, b, d, steel_m2 = section.concrete, section.b, section.d, section.steel_m2
    return Check(
        name=f"{face}-bending",
        rule=flexure.FLEXURE,
        demand=md,
        capacity=flexure.moment_capacity_knm(concrete, steel_m2=steel_m2, b=b, d=d),
        unit=unit,
        formula="Md ≤ σcd·b·y·(d − y/2); y = min(As_cm2·fyd/(10000·σcd·b), 0.8·0.45·d)",
        terms={
            "Md": md,
            "b": b,
            "h": section.h,
            "d": d,
            "As_cm2": 1e4 * steel_m2,
            "fyd": FYD_KPA,
            "σcd": concrete.block_stress_kpa,
            "y": flexure.block_depth_m(concrete, steel_m2=steel_m2, b=b, d=d),
        },
    )


def least_steel(section: Section) -> Check:
    b, h = section.b, section.h
    least_cm2 = 1e4 * min(flexure.least_steel_m2(section.concrete, b=b, h=h, d=section.d), b * h)
    return Check(
        name="least-steel",
        rule=flexure.LEAST_STEEL,
        demand=least_cm2,
        capacity=1e4 * section.steel_m2,
        unit="cm2",
        formula="100·ρmin_percent·b·h ≤ As_cm2",
        terms={
            "ρmin_percent": least_cm2 / (100 * b * h),
            "b": b,
            "h": h,
            "d": section.d,
            "As_cm2": 1e4 * section.steel_m2,
        },
    )


def crack_width(section: Section, *, frequent_moment: float, diameter_mm: float, limit_mm: float) -> Check:
    return Check(
        name="crack-width",
        rule=CRACK_WIDTH,
        demand=section.crack_width_mm(frequent_moment, diameter_mm=diameter_mm),
        capacity=limit_mm,
        unit="mm",
        formula="φ_mm/(12.5·η1)·σs/Es·3·σs/fctm ≤ wlim_mm; σs = 10000·M/(As_cm2·z)",
        terms={
            "M": max(frequent_moment, 0.0),
            "h": section.h,
            "d": section.d,
            "z": section.service_lever_m,
            "As_cm2": 1e4 * section.steel_m2,
            "φ_mm": diameter_mm,
            "η1": ETA_1,
            "σs": section.steel_stress_kpa(frequent_moment),
            "Es": ES_KPA,
            "fctm": section.concrete.fctm_kpa,
            "wlim_mm": limit_mm,
        },
    )


def slab_shear(section: Section, *, vd: float) -> Check:
    """For each metre of a slab without stirrups."""
    return Check(
        name="shear",
        rule=shear.SLAB_SHEAR,
        demand=vd,
        capacity=shear.slab_shear_kn_m(section.concrete, d=section.d, steel_m2_m=section.steel_m2),
        unit="kN/m",
        formula="Vd ≤ 0.25·fctd·max(1.6 − d, 1)·(1.2 + 40·min(As_cm2/(10000·d), 0.02))·d",
        terms={"Vd": vd, "fctd": section.concrete.fctd_kpa, "d": section.d, "As_cm2": 1e4 * section.steel_m2},
    )


def beam_shear(section: Section, *, vd: float, stirrups_m2_m: float) -> Check:
    concrete, b, d = section.concrete, section.b, section.d
    vc, crushing = shear.concrete_shear_kn(concrete, b=b, d=d), shear.strut_stress_kpa(concrete) * b * d
    return Check(
        name="shear",
        rule=shear.BEAM_SHEAR,
        demand=vd,
        capacity=min(vc + shear.stirrup_shear_kn(stirrups_m2_m=stirrups_m2_m, d=d), crushing),
        unit="kN",
        formula=(
            "Vd ≤ min(Vc + 0.9·d·fyd·Asw_cm2_m/10000, VRd2); Vc = 0.6·fctd·b·d; VRd2 = 0.27·(1 − fck_MPa/250)·fcd·b·d"
        ),
        terms={
            "Vd": vd,
            "b": b,
            "d": d,
            "Asw_cm2_m": 1e4 * stirrups_m2_m,
            "fyd": FYD_KPA,
            "fck_MPa": concrete.fck_mpa,
            "fcd": concrete.fcd_kpa,
            "fctd": concrete.fctd_kpa,
            "Vc": vc,
            "VRd2": crushing,
        },
    )


def punching(section: Section, *, fd: float, perimeter_m: float) -> Check:
    """On the perimeter 2 d from the load."""
    concrete, d = section.concrete, section.d
    limit = shear.punching_stress_kpa(concrete, d=d, steel_m2_m=section.steel_m2)
    return Check(
        name="punching",
        rule=shear.PUNCHING,
        demand=fd,
        capacity=limit * perimeter_m * d,
        unit="kN",
        formula="Fd ≤ τRd1·u·d; τRd1 = 130·min(1 + (0.2/d)^0.5, 2)·(min(As_cm2/(100·d), 2)·fck_MPa)^(1/3)",
        terms={
            "Fd": fd,
            "u": perimeter_m,
            "d": d,
            "As_cm2": 1e4 * section.steel_m2,
            "fck_MPa": concrete.fck_mpa,
            "τRd1": limit,
        },
    )


def punching_at_face(section: Section, *, fd: float, perimeter_m: float) -> Check:
    concrete = section.concrete
    return Check(
        name="punching",
        rule=shear.PUNCHING,
        demand=fd,
        capacity=shear.strut_stress_kpa(concrete) * perimeter_m * section.d,
        unit="kN",
        formula="Fd ≤ 0.27·(1 − fck_MPa/250)·fcd·u0·d",
        terms={"Fd": fd, "u0": perimeter_m, "d": section.d, "fck_MPa": concrete.fck_mpa, "fcd": concrete.fcd_kpa},
    )
