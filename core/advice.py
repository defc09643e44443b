"""What to try when a check fails."""

from fiada.core.model.evidence import Check
from fiada.core.text import Phrase


def advice(check: Check) -> Phrase:
    """`mend.<name>`, unless the check has several possible causes."""
    if check.name == "wind-compression" and "sigma_g" in check.terms:
        return _for_compressed_edge(check)
    return Phrase(f"mend.{check.name}")


def _for_compressed_edge(check: Check) -> Phrase:
    """Whatever fails the pier in still air comes first. Otherwise, whichever raises its utilisation more."""
    terms = check.terms
    centred = terms.get("Fc_0", check.capacity)
    still = terms.get("gamma_f", 1.0) * (terms["sigma_g"] + terms["sigma_q"])
    if still > centred:
        return Phrase("mend.wind-compression-load")
    # centred / capacity > demand / still, where the capacity may be nil.
    if still > check.capacity or (centred > check.capacity and centred * still > check.demand * check.capacity):
        return Phrase("mend.wind-compression-eccentric", {"percent": 100.0 * (1 - check.capacity / centred)})
    return Phrase("mend.wind-compression-face" if terms["sigma_face"] > terms["sigma_w"] else "mend.wind-compression")
