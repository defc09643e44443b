"""Whether the lots tested on site meet the design."""

from collections import Counter
from collections.abc import Iterator, Sequence
from statistics import fmean, stdev

from fiada.core.control import estimators
from fiada.core.errors import InputError
from fiada.core.model.control import Lot, Sampling, Specification, Verdict
from fiada.core.model.evidence import Check, Rule
from fiada.core.text import Phrase

SITE = Rule("NBR 16868-2", confirmed=False)
BLOCKS = Rule("NBR 6136", confirmed=False)
OLDER_SITE = Rule("NBR 8798:1985")
OLDER_BLOCKS = Rule("NBR 6136:1980")
MOST_MORTAR_VARIATION = 20.0  # per cent


def lot_title(lot: Lot) -> Phrase:
    values = {"storey": lot.sampling.storey, "material": Phrase(f"control.material.{lot.sampling.material}")}
    return Phrase("control.named-lot", values | {"name": lot.name}) if lot.name else Phrase("control.lot", values)


def judge_lot(lot: Lot, standard: str = "limit_state") -> Verdict:
    """Refuses a sample smaller than the design asks for."""
    sampling, results = lot.sampling, lot.results_mpa
    if len(results) < (least := max(sampling.specimens, estimators.LEAST_SPECIMENS)):
        raise InputError("too-few-specimens", lot=lot_title(lot), count=len(results), least=least)
    older, block = standard != "limit_state", sampling.material == "block"
    mean, deviation = fmean(results), stdev(results)
    terms = {"specified": sampling.specified_mpa, "n": float(len(results)), "mean": mean, "s": deviation}
    rule = (OLDER_BLOCKS if block else OLDER_SITE) if older else BLOCKS if block else SITE
    checks = []
    if sampling.material == "mortar" and not older:
        strength, formula = mean, "mean"
        checks.append(
            Check(
                name="lot-variation",
                rule=rule,
                demand=100 * deviation / mean,
                capacity=MOST_MORTAR_VARIATION,
                unit="%",
                formula=f"100·s/mean ≤ {MOST_MORTAR_VARIATION:g}",
                terms=terms,
            )
        )
    elif block and older:
        strength, formula = estimators.student_strength(results), "mean − t·s"
        terms["t"] = estimators.student_t(len(results))
    else:
        strength = estimators.characteristic_strength(results, capped=not block, older=older)
        formula = "mean − 1.65·s"
        if older or len(results) < estimators.LARGE_SAMPLE:
            terms |= estimators.lower_half_terms(results, older=older)
            formula = "max(2·f_low − fi, psi·f1)"
            formula = formula if block else f"min({formula}, {estimators.MEAN_SHARE}·mean)"
    strong_enough = Check(
        name="lot-strength",
        rule=rule,
        demand=sampling.specified_mpa,
        capacity=strength,
        unit="MPa",
        formula=f"specified ≤ {formula}",
        terms=terms,
    )
    return Verdict(lot=lot, mean_mpa=mean, strength_mpa=strength, checks=(strong_enough, *checks))


def untested(specification: Specification, lots: Sequence[Lot]) -> Iterator[tuple[Sampling, int]]:
    """What the design asks for that has no results yet, and how many lots of it."""
    tested = Counter(lot.sampling for lot in lots)
    for sampling in specification.samplings:
        if tested[sampling] < sampling.lots:
            yield sampling, sampling.lots - tested[sampling]
