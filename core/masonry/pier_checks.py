"""A pier in compression, by either method."""

from collections.abc import Iterator
from dataclasses import replace

from fiada.core.masonry.groups import LoadedPier
from fiada.core.masonry.seats import SPREAD_M, Seat
from fiada.core.model.evidence import Check
from fiada.core.model.walls import Strength
from fiada.core.standards.edition import COLUMN_SHARE, Edition
from fiada.core.wind import Stage

CENTRED_M = 0.001


def stresses_kpa(loaded: LoadedPier, edition: Edition, strength: Strength, grouted: float) -> tuple[float, float]:
    """What a pier may take in centred compression, and in bending."""
    slenderness = loaded.pier.slenderness
    axial = edition.axial_kpa(strength, slenderness, grouted=grouted, column=loaded.column)
    return axial, edition.bending_kpa(strength, slenderness, grouted=grouted)


def strength_checks(loaded: LoadedPier, edition: Edition, strength: Strength, grouted: float) -> Iterator[Check]:
    """Those that a stronger block, or grout in a greater share of the pier, helps."""
    pier, own, gamma_f = loaded.pier, loaded.own, edition.gamma_f
    axial, bending = stresses_kpa(loaded, edition, strength, grouted)
    terms = {"from": pier.start_m, "to": pier.end_m, "A": pier.area_m2, "lambda": pier.slenderness, "grouted": grouted}
    terms["gamma_f"] = gamma_f
    load = loaded.g_kn + loaded.q_kn
    yield Check(
        name="compression",
        rule=edition.rules.compression,
        demand=gamma_f * load,
        capacity=axial * pier.area_m2,
        unit="kN",
        formula=f"gamma_f·(G + Q) ≤ k·A·{edition.axial_formula}; R = max(1 - (he/te/40)^3, 0)",
        terms={
            **terms,
            "he": pier.effective_height_m,
            "te": pier.effective_thickness_m,
            "G": loaded.g_kn,
            "Q": loaded.q_kn,
            "k": COLUMN_SHARE if loaded.column else 1.0,
            **edition.axial_terms(strength, pier.slenderness, grouted=grouted),
        },
    )
    if own.eccentricity_m > CENTRED_M:
        t = pier.wall.thickness_m
        # A stub is spared the part of its load that its neighbour takes.
        top = own.top_kn * (min(load / (own.g_kn + own.q_kn), 1.0) if pier.stub else 1.0)
        capacity = "A/(1/Fc + 6·e/(t·Ff))" if own.eccentricity_m <= t / 6 else "0.75·max(1 - 2·e/t, 0)·A·Fc"
        yield Check(
            name="eccentric-compression",
            rule=edition.rules.eccentricity,
            demand=gamma_f * top,
            capacity=pier.area_m2 * edition.eccentric_kpa(axial, bending, offset_share=own.eccentricity_m / t),
            unit="kN",
            formula=f"gamma_f·N ≤ {capacity}",
            terms={**terms, "N": top, "e": own.eccentricity_m, "t": t, "Fc": axial, "Ff": bending},
        )
    if not pier.stub and own.peak_kn > 0:
        area = min(SPREAD_M, pier.length_m) * pier.wall.thickness_m
        seat = Seat(name="local-compression", offset_m=own.peak_at_m, area_m2=area, load_kn=own.peak_kn)
        yield seat.check(edition, strength, grouted)


def edge_check(
    stage: Stage, index: int, loaded: LoadedPier, edition: Edition, strength: Strength, grouted: float
) -> Check:
    """With wind. Any moment from the wall above is taken to act at the foot as well."""
    axial, bending = stresses_kpa(loaded, edition, strength, grouted)
    load = loaded.g_kn + loaded.q_kn
    if loaded.own.eccentricity_m <= CENTRED_M or load <= 0:
        return stage.edge_check(index, allowed_kpa=axial, flexural_kpa=bending, terms={"grouted": grouted})
    offset, t = loaded.own.eccentricity_m * min(loaded.own.top_kn / load, 1.0), loaded.pier.wall.thickness_m
    allowed = edition.eccentric_kpa(axial, bending, offset_share=offset / t)
    terms = {"grouted": grouted, "e": offset, "t": t, "Fc_0": axial, "Ff": bending}
    check = stage.edge_check(index, allowed_kpa=allowed, flexural_kpa=bending, terms=terms)
    reduced = "1/(1/Fc_0 + 6·e/(t·Ff))" if offset / t <= 1 / 6 else "0.75·max(1 - 2·e/t, 0)·Fc_0"
    return replace(check, formula=f"{check.formula}; Fc = {reduced}")


def shape_checks(loaded: LoadedPier, edition: Edition, strength: Strength) -> Iterator[Check]:
    """Those that only a change to the plan mends."""
    pier, rules = loaded.pier, edition.rules
    place, limit = {"from": pier.start_m, "to": pier.end_m}, edition.slenderness_limit
    yield Check(
        name="slenderness",
        rule=rules.slenderness,
        demand=pier.slenderness,
        capacity=limit,
        unit="",
        formula="he/te ≤ lambda_max",
        terms={**place, "he": pier.effective_height_m, "te": pier.effective_thickness_m, "lambda_max": limit},
    )
    if loaded.column and edition.thinnest_column_m:
        least, t = edition.thinnest_column_m, pier.wall.thickness_m
        yield Check(
            name="column-thickness",
            rule=rules.slenderness,
            demand=100 * least,
            capacity=100 * t,
            unit="cm",
            formula="100·t_min ≤ 100·t",
            terms={**place, "t_min": least, "t": t},
        )
    for link, load_kn in loaded.transfers:
        stress = edition.junction_kpa(strength)
        yield Check(
            name="junction-shear",
            rule=rules.junction_shear,
            demand=edition.gamma_f * load_kn,
            capacity=stress * link.width_m * link.height_m,
            unit="kN",
            formula="gamma_f·V ≤ fv·t·h",
            terms={
                **place,
                "gamma_f": edition.gamma_f,
                "V": load_kn,
                "fv": stress,
                "t": link.width_m,
                "h": link.height_m,
            },
        )
