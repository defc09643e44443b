"""The characteristic strength of a lot, from its sample."""

from collections.abc import Sequence
from statistics import fmean, stdev

LEAST_SPECIMENS = 6
LARGE_SAMPLE = 20
MEAN_SHARE = 0.85

# Psi by the size of the sample. A size that is not listed takes the next lower one.
_PSI = {6: 0.89, 7: 0.91, 8: 0.93, 9: 0.94, 10: 0.96, 11: 0.97, 12: 0.98, 13: 0.99, 14: 1.00, 15: 1.01, 16: 1.02}
_OLDER_PSI = {6: 0.89, 7: 0.91, 8: 0.93, 10: 0.96, 12: 0.98, 14: 1.00, 16: 1.02, 18: 1.04}


def _ordered(results: Sequence[float]) -> list[float]:
    if len(results) < LEAST_SPECIMENS:
        raise ValueError(f"a sample needs at least {LEAST_SPECIMENS} results, and this has {len(results)}")
    return sorted(results)


def lower_half_terms(results: Sequence[float], *, older: bool = False) -> dict[str, float]:
    """What the small-sample estimator is made of: `f_low` is the mean of the results below the middle one, `fi`."""
    ordered, table = _ordered(results), _OLDER_PSI if older else _PSI
    half = len(ordered) // 2
    psi = table[max(size for size in table if size <= len(ordered))]
    return {"f1": ordered[0], "f_low": fmean(ordered[: half - 1]), "fi": ordered[half - 1], "psi": psi}


def characteristic_strength(results: Sequence[float], *, capped: bool = True, older: bool = False) -> float:
    """Of prisms or grout, to NBR 16868-2, in the unit of the results.

    Blocks are not `capped` at 85 % of the mean. The `older` rule, NBR 8798, has no formula for large samples.
    """
    terms = lower_half_terms(results, older=older)
    if len(results) >= LARGE_SAMPLE and not older:
        return fmean(results) - 1.65 * stdev(results)
    estimate = max(2 * terms["f_low"] - terms["fi"], terms["psi"] * terms["f1"])
    return min(estimate, MEAN_SHARE * fmean(results)) if capped else estimate


def student_t(size: int) -> float:
    """One-sided, at 95 %, for a sample of this size."""
    from scipy.special import stdtrit

    return float(stdtrit(size - 1, 0.95))


def student_strength(results: Sequence[float]) -> float:
    """Of blocks, to NBR 6136:1980."""
    return fmean(_ordered(results)) - student_t(len(results)) * stdev(results)
