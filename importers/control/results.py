"""A laboratory's table of strengths, sorted into the design's lots."""

import re
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from fiada.core.errors import InputError
from fiada.core.model.control import Lot, Material, Sampling, Specification
from fiada.core.text import Phrase
from fiada.importers.control.table import Row, folded, read_rows

AGE_DAYS = 28
STRONGEST_MPA = 150.0

_SPECIMEN = r"(cp|corpo de prova|specimen)"
_STRENGTH = r"(resist[ e]*ncia|tens[ a]*o|resultado|strength|result|f|fc|fb|fp|fa|fg)"
_DETAIL = r"( (a|de|compress[ a]*o|ruptura|individual|obtida|aos 28 dias|28 dias))*"
_HEADINGS = {
    "storey": r"pavimento|pavto|pav|andar|storey|story|floor",
    "material": r"material|ensaio|tipo( de ensaio)?|test|type",
    "lot": r"(n (do )?)?lote( n)?|lot",
    "set": r"exemplar|set",
    "age": r"idade( dias| d)?|age( days| d)?",
    "strength": rf"(compressive )?{_STRENGTH}{_DETAIL}( \d+)?( (em )?mpa)?|{_SPECIMEN} \d+( mpa)?|mpa",
}
_MATERIALS: dict[Material, str] = {
    "block": r"blocos?( de concreto| ceramicos?)?|blocks?",
    "mortar": r"argamassas?( de assentamento)?|mortar",
    "grout": r"grautes?|grout",
    "prism": r"prismas?( ocos?| vazios?)?|(hollow )?prisms?",
    "grouted_prism": r"prismas? (cheios?|grauteados?)|grouted prisms?",
}
_NUMBER = re.compile(r"\+?(\d+[.,]?\d*(?:e[+-]?\d+)?) ?(?:mpa|dias?|days?|d)?", re.IGNORECASE | re.ASCII)


class Readings(NamedTuple):
    lots: tuple[Lot, ...]
    notes: tuple[Phrase, ...]


def read_lots(path: Path, specification: Specification) -> Readings:
    """Lots come in the design's order. Nothing in the table is passed over in silence."""
    try:
        return _Table(read_rows(path, lambda cells: len(_columns(cells))), specification).readings()
    except InputError as error:
        error.file = path
        raise


def _columns(cells: Sequence[str]) -> dict[str, list[int]]:
    columns = defaultdict(list)
    for number, cell in enumerate(map(folded, cells)):
        for name in (name for name, words in _HEADINGS.items() if re.fullmatch(words, cell)):
            columns[name].append(number)
    return dict(columns)


def _number(text: str) -> float | None:
    """No strength or age reaches a thousand, so a comma and a point can both only mark decimals."""
    match = _NUMBER.fullmatch(text)
    return float(match[1].replace(",", ".")) if match else None


class _Table:
    def __init__(self, rows: Sequence[Row], specification: Specification) -> None:
        self.specification = specification
        self.header, self.rows = (rows[0], rows[1:]) if rows else (Row(1, []), [])
        self.columns = _columns(self.header.cells)
        storeys = {sampling.storey for sampling in specification.samplings}
        for name in ("material", "strength", *["storey"] * (len(storeys) > 1)):
            if name not in self.columns:
                raise InputError("results-column-missing", column=Phrase(f"control.column.{name}"))
        for name, numbers in self.columns.items():
            titles = [self.header.cells[number] for number in numbers]
            numbered = {folded(title) for title in titles if re.search(r"\d", title.replace("28", ""))}
            if len(titles) > 1 and (name != "strength" or len(numbered) < len(titles)):
                raise InputError("results-column-twice", line=self.header.line, titles=titles)
        self.only_storey = min(storeys) if len(storeys) == 1 else ""

    def _cell(self, row: Row, name: str) -> str:
        return "".join(row.cells[number] for number in self.columns.get(name, ()) if number < len(row.cells))

    def readings(self) -> Readings:
        sets: dict[tuple[Sampling, str], dict[object, list[float]]] = defaultdict(lambda: defaultdict(list))
        names: dict[tuple[Sampling, str], str] = {}
        blank, other_age = [], []
        for row in self.rows:
            if _columns(row.cells) == self.columns:  # repeated at the top of each page
                continue
            if any(row.cells[len(self.header.cells) :]):
                raise InputError("results-row-too-long", line=row.line)
            results = self._results(row)
            if not results:
                blank.append(row.line)
                continue
            sampling = self._sampling(row)
            if sampling.material != "block" and not self._at_age(row):
                other_age.append(row.line)
                continue
            key = sampling, folded(self._cell(row, "lot"))
            names.setdefault(key, self._cell(row, "lot"))
            twins = folded(self._cell(row, "set")) if self._in_sets(sampling.material) else ""
            for number, result in enumerate(results):
                sets[key][twins or (row.line, number)].append(result)
        if not sets:
            raise InputError("results-of-other-age" if other_age else "results-empty")
        lots = [
            Lot(sampling=key[0], name=names[key], results_mpa=tuple(map(max, own.values())))
            for key, own in sorted(sets.items(), key=lambda item: self.specification.samplings.index(item[0][0]))
        ]
        notes = [Phrase("control.no-result", {"lines": blank})] * bool(blank)
        return Readings(tuple(lots), (*notes, *[Phrase("control.other-age", {"lines": other_age})] * bool(other_age)))

    def _in_sets(self, material: Material) -> bool:
        """Whether twin specimens count as one result, their highest."""
        return material == "grout" or (material != "block" and self.specification.standard != "limit_state")

    def _results(self, row: Row) -> list[float]:
        results = []
        for text in filter(None, (row.cells[i] for i in self.columns["strength"] if i < len(row.cells))):
            value = _number(text)
            if value is None or not 0 < value <= STRONGEST_MPA:
                raise InputError("result-not-strength", line=row.line, given=text, most=STRONGEST_MPA)
            results.append(value)
        return results

    def _at_age(self, row: Row) -> bool:
        if "age" not in self.columns:
            return True
        if (age := _number(self._cell(row, "age"))) is None:
            raise InputError("result-age", line=row.line, given=self._cell(row, "age"))
        return age == AGE_DAYS

    def _sampling(self, row: Row) -> Sampling:
        given, names = self._cell(row, "material"), self.specification.storey_names
        material = next((name for name, words in _MATERIALS.items() if re.fullmatch(words, folded(given))), None)
        if material is None:
            known = [Phrase(f"control.material.{name}") for name in _MATERIALS]
            raise InputError("result-material", line=row.line, given=given, known=known)
        given = self._cell(row, "storey") or self.only_storey
        own = {sampling.storey: sampling for sampling in self.specification.samplings if sampling.material == material}
        by_id = [id for id in own if folded(id) == folded(given)]
        by_name = [id for id in own if given and folded(names.get(id, "")) == folded(given)]
        if len(found := by_id or by_name) != 1:
            known_storeys = [f"{id} ({names.get(id, '')})" for id in own]
            raise InputError("result-storey", line=row.line, given=given, known=known_storeys)
        return own[found[0]]
