"""Findings gathered so that fifty like cases make one line with fifty sources."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from fiada.core.model.evidence import Finding, Severity
from fiada.core.model.geometry import Point


class _Case(NamedTuple):
    sources: tuple[str, ...]
    label: str
    at: Point | None
    level_m: float | None


class Notes:
    """The words of a finding may use {count}, and {items}: the first few labels."""

    LABELS_SHOWN = 8

    def __init__(self) -> None:
        self._cases: dict[tuple[str, Severity], list[_Case]] = defaultdict(list)

    def add(
        self,
        code: str,
        severity: Severity,
        sources: Iterable[str] = (),
        *,
        label: str = "",
        at: Point | None = None,
        level_m: float | None = None,
    ) -> None:
        case = _Case(tuple(sources), label, at, level_m)
        if case not in self._cases[code, severity]:
            self._cases[code, severity].append(case)

    def include(self, other: "Notes") -> None:
        for kind, cases in other._cases.items():
            self._cases[kind] += cases

    def forget(self, *codes: str) -> None:
        for kind in [kind for kind in self._cases if kind[0] in codes]:
            del self._cases[kind]

    def sources(self) -> set[str]:
        return {source for cases in self._cases.values() for case in cases for source in case.sources}

    def findings(self) -> tuple[Finding, ...]:
        return tuple(self._finding(*kind, cases) for kind, cases in sorted(self._cases.items()))

    def _finding(self, code: str, severity: Severity, cases: list[_Case]) -> Finding:
        labels = list(dict.fromkeys(case.label or next(iter(case.sources), "?") for case in cases))
        items = (*labels[: self.LABELS_SHOWN], *(["…"] if len(labels) > self.LABELS_SHOWN else []))
        sources = tuple(sorted({source for case in cases for source in case.sources}))
        values = {"count": len(cases), "items": items}
        return Finding(code, severity, values, sources, at=cases[0].at, level_m=cases[0].level_m)
