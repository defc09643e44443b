"""Checks as tables: a formula once, worked through for its worst member, and every member's values under it."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

from fiada.core.model.evidence import Check
from fiada.exporters.report.page import Child, Node, Words, table, tag

MOST_COLUMNS = 11  # of terms, across a printed page
BANDS = (0.5, 0.75, 0.9)  # the tops of the colours, below the one that ends at the limit


def worst(checks: Iterable[Check]) -> Check | None:
    return max(checks, key=lambda check: (not check.passes, check.utilisation), default=None)


def band(check: Check | None, *, failed: bool = False) -> str:
    """The class that colours a member. One that could not be designed fails, whatever its checks say."""
    if failed or (check and not check.passes):
        return "fails"
    return "unchecked" if check is None else f"u{sum(check.utilisation > top for top in BANDS)}"


def usage(check: Check | None, words: Words, *, failed: bool = False) -> Node:
    style = band(check, failed=failed)
    if check is None or (failed and check.passes):
        return tag(f"td.{style}", words("fails" if failed else "unchecked"))
    return tag(f"td.{style}", words.percent(check.utilisation), None if check.passes else " ✗")


def title(check: Check, words: Words) -> str:
    text = words.of(f"check.{check.name}")
    return text[:1].upper() + text[1:]


def clause(check: Check, words: Words) -> str:
    return check.rule.clause + ("" if check.rule.confirmed else f" ({words('to_confirm')})")


class CheckTables:
    """Remembers what it has printed, so that a table that another storey repeats is only referred to."""

    def __init__(self, words: Words) -> None:
        self._words = words
        self._printed: dict[object, tuple[str, str]] = {}

    def of(self, checks: Sequence[Check], where: str, named: Callable[[str], str]) -> Iterator[Node]:
        """`where` names the storeys, and `named` a member within them."""
        alike: dict[object, list[Check]] = defaultdict(list)
        for check in checks:
            alike[check.name, check.rule, check.formula, check.unit].append(check)
        order = list(dict.fromkeys(check.name for check in checks))
        for kind, group in sorted(alike.items(), key=lambda item: order.index(item[1][0].name)):
            words, first = self._words, group[0]
            heading = tag("h4", title(first, words), tag("span.clause", " ", clause(first, words)))
            values = [{symbol: words.figure(value) for symbol, value in check.terms.items()} for check in group]
            key = (
                kind,
                *(
                    (named(check.element), *terms.items(), words.figure(check.demand), check.passes)
                    for check, terms in zip(group, values, strict=True)
                ),
                *(words.figure(check.capacity) for check in group),
            )
            if key in self._printed:
                anchor, earlier = self._printed[key]
                yield tag("div.check", heading, tag("p", tag("a", words("as_in", storeys=earlier), href=f"#{anchor}")))
                continue
            self._printed[key] = f"check{len(self._printed) + 1}", where
            yield tag("div.check", heading, *self._body(group, values, named), id=self._printed[key][0])

    def _body(self, group: list[Check], values: list[dict[str, str]], named: Callable[[str], str]) -> Iterator[Node]:
        words = self._words
        symbols = list(dict.fromkeys(symbol for terms in values for symbol in terms))
        common = {s: values[0][s] for s in symbols if len({terms.get(s) for terms in values}) == 1}
        varying = [symbol for symbol in symbols if symbol not in common]
        index = group.index(worst(group) or group[0])
        steps = [step.strip() for step in group[0].formula.split(";") if step.strip()]
        lines = [tag("p.formula", _local(step, words)) for step in steps]
        if common:
            lines.append(tag("p.terms", *_listed(common)))
        if steps:
            worked = _worked(_local(steps[0], words), values[index])
            lines.append(tag("p.worked", tag("b", named(group[index].element), ": "), worked))
        yield tag("div.rule", *lines)

        wide = len(varying) > MOST_COLUMNS
        member, demand, capacity, used = words.heads("check")
        unit = f" ({group[0].unit})" if group[0].unit else ""
        heads: list[Child] = [words("values")] if wide else [tag("var", symbol) for symbol in varying]
        rows: list[list[Child]] = []
        for check, terms in zip(group, values, strict=True):
            own = {symbol: terms[symbol] for symbol in varying if symbol in terms}
            cells: list[Child] = [tag("td.terms", *_listed(own))] if wide else [own.get(s, "") for s in varying]
            figures = words.figure(check.demand), words.figure(check.capacity)
            rows.append([named(check.element), *cells, *figures, usage(check, words)])
        yield table([member, *heads, demand + unit, capacity + unit, used], rows, "values")


def _listed(terms: Mapping[str, str]) -> Iterator[Child]:
    for index, (symbol, value) in enumerate(terms.items()):
        yield "; " if index else None
        yield f"{symbol}\N{NO-BREAK SPACE}=\N{NO-BREAK SPACE}{value}"


def _local(formula: str, words: Words) -> str:
    """With decimal commas, a function's arguments are parted by semicolons."""
    return re.sub(r"(?<=\d)\.(?=\d)", ",", formula.replace(",", ";")) if words.language == "pt" else formula


def _worked(formula: str, terms: Mapping[str, str]) -> str:
    """The formula with each symbol's value in its place."""
    if not terms:
        return formula
    symbols = "|".join(map(re.escape, sorted(terms, key=len, reverse=True)))

    def value(match: re.Match[str]) -> str:
        text = terms[match[0]]
        return f"({text})" if text.startswith("−") or "e" in text else text

    return re.sub(rf"(?<![^\W²³⁴])(?:{symbols})(?![^\W²³⁴])", value, formula)
