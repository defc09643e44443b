"""Checks as tables: a formula once, worked through for its worst member, and every member's values under it."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial

from fiada.core.model.evidence import Check
from fiada.exporters.report.page import Child, Node, Words, in_order, table, tag
from fiada.exporters.report.symbols import substituted, symbol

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
            group.sort(key=lambda check: in_order(check.element))
            # On paper the storey's own heading may be pages back.
            storeys = tag("span.where", " ", where) if where else None
            heading = tag("h4", title(first, words), tag("span.clause", " ", clause(first, words)), storeys)
            values = [{name: words.figure(value) for name, value in check.terms.items()} for check in group]
            rows = zip(group, values, strict=True)
            key = kind, *((named(check.element), *terms.items(), *_outcome(check, words)) for check, terms in rows)
            if key in self._printed:
                anchor, earlier = self._printed[key]
                yield tag("div.check", heading, tag("p", tag("a", words("as_in", storeys=earlier), href=f"#{anchor}")))
                continue
            self._printed[key] = f"check{len(self._printed) + 1}", where
            yield tag("div.check", heading, *self._body(group, values, named), id=self._printed[key][0])

    def _body(self, group: list[Check], values: list[dict[str, str]], named: Callable[[str], str]) -> Iterator[Node]:
        words = self._words
        names = list(dict.fromkeys(name for terms in values for name in terms))
        common = {name: values[0][name] for name in names if len({terms.get(name) for terms in values}) == 1}
        varying = [name for name in names if name not in common]
        index = group.index(worst(group) or group[0])
        steps = [_local(step.strip(), words) for step in group[0].formula.split(";") if step.strip()]
        lines = [tag("p.formula", *substituted(step, names, partial(symbol, words=words))) for step in steps]
        if common:
            lines.append(tag("p.terms", *self._listed(common)))
        if steps:
            worked = substituted(steps[0], values[index], lambda name: _operand(values[index][name]))
            lines.append(tag("p.worked", tag("b", named(group[index].element), ": "), *worked))
        yield tag("div.rule", *lines)

        # Members with the same figures, such as those of mirrored flats, share a row.
        alike: dict[object, list[int]] = defaultdict(list)
        for row, (check, terms) in enumerate(zip(group, values, strict=True)):
            alike[*terms.items(), *_outcome(check, words)].append(row)
        wide, rows = len(varying) > MOST_COLUMNS, []
        for first, *others in alike.values():
            check, own = group[first], {name: values[first][name] for name in varying if name in values[first]}
            cells: list[Child] = [tag("td.terms", *self._listed(own))] if wide else [own.get(n, "") for n in varying]
            members = ", ".join(dict.fromkeys(named(group[row].element) for row in (first, *others)))
            rows.append([members, *cells, *_outcome(check, words)[:2], usage(check, words)])
        member, demand, capacity, used = words.heads("check")
        unit = f" ({group[0].unit.replace('kN.m', 'kN·m').replace('m2', 'm²')})" if group[0].unit else ""
        heads: list[Child] = [words("values")] if wide else [symbol(name, words) for name in varying]
        yield table([member, *heads, demand + unit, capacity + unit, used], rows, "values")

    def _listed(self, terms: Mapping[str, str]) -> Iterator[Child]:
        for index, (name, value) in enumerate(terms.items()):
            yield from ("; " if index else None, symbol(name, self._words))
            yield f"\N{NO-BREAK SPACE}=\N{NO-BREAK SPACE}{value}"


def _outcome(check: Check, words: Words) -> tuple[str, str, str, bool]:
    return words.figure(check.demand), words.figure(check.capacity), words.percent(check.utilisation), check.passes


def _local(formula: str, words: Words) -> str:
    """With decimal commas, a function's arguments are parted by semicolons."""
    formula = formula.replace(" - ", " − ")
    return re.sub(r"(?<=\d)\.(?=\d)", ",", formula.replace(",", ";")) if words.language == "pt" else formula


def _operand(figure: str) -> str:
    return f"({figure})" if figure.startswith("−") or "e" in figure else figure
