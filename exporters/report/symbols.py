"""A check's symbols as an engineer writes them, and what they mean. `gamma_f` has a Greek letter and a subscript."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator

from fiada.core.model.evidence import Check
from fiada.core.text import catalogue
from fiada.exporters.report.page import Child, Node, Words, tag

GREEK = {"gamma": "γ", "sigma": "σ", "tau": "τ", "lambda": "λ", "psi": "ψ", "psi1": "ψ1", "rho": "ρ"}
UNITS = {"cm2_m": "cm²/m", "cm2": "cm²", "cm": "cm", "mm": "mm", "MPa": "MPa", "percent": "%"}


def symbol(name: str, words: Words) -> Node:
    stem, unit = _without_unit(name)
    parts = (
        words(f"term.{part}") if f"report.term.{part}" in catalogue() else GREEK.get(part, part)
        for part in stem.split("_")
    )
    letter, *below = parts
    return tag(
        "var", letter, tag("sub", ",".join(below)) if below else None, tag("small", f"[{unit}]") if unit else None
    )


def substituted(formula: str, names: Collection[str], shown: Callable[[str], Child]) -> Iterator[Child]:
    """The formula, with something else in the place of each symbol."""
    choices = "|".join(map(re.escape, sorted(names, key=len, reverse=True))) or "(?!)"
    for index, part in enumerate(re.split(rf"(?<![^\W²³⁴])({choices})(?![^\W²³⁴])", formula)):
        yield shown(part) if index % 2 else part


def glossary(checks: Iterable[Check], words: Words) -> Iterator[Node]:
    stems = {_without_unit(name)[0] for name in {name for check in checks for name in check.terms}}
    known = sorted(stem for stem in stems if f"report.symbol.{stem}" in catalogue())
    entries = [(symbol(stem, words), words(f"symbol.{stem}")) for stem in known]
    entries.sort(key=lambda entry: "".join(entry[0].itertext()).casefold())
    if entries:
        yield tag("ul.glossary", *(tag("li", shown, f": {meaning}") for shown, meaning in entries))


def _without_unit(name: str) -> tuple[str, str]:
    suffix = next((suffix for suffix in UNITS if name.endswith(f"_{suffix}")), None)
    return (name.removesuffix(f"_{suffix}"), UNITS[suffix]) if suffix else (name, "")
