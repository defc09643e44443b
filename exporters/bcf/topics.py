"""What the architect should see, and where it is."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from fiada.core.model.design import Design, StoreyDesign
from fiada.core.model.evidence import Check, Finding, Severity
from fiada.core.model.geometry import Point, Segment
from fiada.core.text import say
from fiada.exporters.documents import failure_text
from fiada.exporters.whereabouts import Spot, spots

LEVEL_SLACK_M = 0.5  # a finding a little under a floor belongs to the storey on it


@dataclass(frozen=True, kw_only=True)
class Topic:
    code: str
    key: str  # what tells it from others of its code, from one revision to the next
    severity: Severity
    text: str
    storey: StoreyDesign
    members: Sequence[Spot] = ()
    sources: tuple[str, ...] = ()
    at: Point | None = None
    lines: tuple[Segment, ...] = ()


class Topics:
    def __init__(self, design: Design) -> None:
        self._design, self._language = design, design.settings.project.language
        self._storeys = {built.storey.id: built for built in design.storeys}
        self._spots: dict[str, Spot] = {}
        self._by_source: dict[str, list[Spot]] = defaultdict(list)
        for built in design.storeys:
            for spot in spots(built):
                self._spots[spot.id], self._storeys[spot.id] = spot, built
                for source in spot.sources:
                    self._by_source[source].append(spot)

    def __iter__(self) -> Iterator[Topic]:
        """Errors first. A warning with no place in the building is for the engineer, and so is every remark."""
        shown = [
            finding
            for finding in self._design.findings
            if finding.severity == "error"
            or (finding.severity == "warning" and (finding.sources or finding.element or finding.at))
        ]
        topics = [*self._failures(), *map(self._finding, shown), *self._moves()]
        return iter(sorted(topics, key=lambda topic: topic.severity != "error"))

    def _finding(self, finding: Finding) -> Topic:
        named = [self._spots[finding.element]] if finding.element in self._spots else []
        members = named or [spot for source in finding.sources for spot in self._by_source.get(source, ())]
        storey = self._storeys.get(finding.element) or self._storey_of(finding, members)
        return Topic(
            code=finding.code,
            key=finding.element,
            severity=finding.severity,
            text=finding.text(self._language),
            storey=storey,
            members=[spot for spot in members if self._storeys[spot.id] is storey],
            sources=finding.sources,
            at=finding.at,
        )

    def _storey_of(self, finding: Finding, members: Sequence[Spot]) -> StoreyDesign:
        storeys = self._design.storeys
        if finding.level_m is None:
            return self._storeys[members[0].id] if members else storeys[0]
        return next((s for s in reversed(storeys) if s.storey.base_m <= finding.level_m + LEVEL_SLACK_M), storeys[0])

    def _failures(self) -> Iterator[Topic]:
        failing: dict[tuple[int, str], list[Check]] = defaultdict(list)
        for index, built in enumerate(self._design.storeys):
            for check in built.checks:
                if not check.passes:
                    failing[index, check.element].append(check)
        for (index, element), checks in failing.items():
            yield Topic(
                code="check-fails",
                key=element,
                severity="error",
                text="\n".join(failure_text(check, self._language) for check in checks),
                storey=self._design.storeys[index],
                members=[self._spots[element]] if element in self._spots else [],
            )

    def _moves(self) -> Iterator[Topic]:
        """One for each storey: its moves close the blocks together, and none is of use alone."""
        for built in self._design.storeys:
            if moves := [move for move in self._design.moves if move.storey == built.storey.id]:
                lines = [say("bcf.moves", self._language, storey=built.storey.id, count=len(moves))]
                lines += [say("bcf.move", self._language, id=m.element, cm=100.0 * m.distance_m) for m in moves]
                yield Topic(
                    code="moves",
                    key=built.storey.id,
                    severity="warning",
                    text="\n".join(lines),
                    storey=built,
                    members=[self._spots[move.element] for move in moves if move.element in self._spots],
                    sources=tuple(source for move in moves for source in move.sources),
                    lines=tuple(move.built for move in moves),
                )
