"""What the checks and findings say of a member, and of the whole building."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from fiada.core.model.design import Design
from fiada.core.model.evidence import Check, Finding
from fiada.core.text import say
from fiada.exporters.documents import states_scope
from fiada.exporters.global_ids import label
from fiada.exporters.ifc.properties import Value, Values


class Verdicts:
    def __init__(self, design: Design) -> None:
        self._design = design
        self._language = design.settings.project.language
        self._checks: dict[str, list[Check]] = defaultdict(list)
        self._findings: dict[str, list[Finding]] = defaultdict(list)
        for check in design.checks:
            self._checks[check.element].append(check)
        for finding in design.findings:
            self._findings[finding.element].append(finding)

    def of_members(self, ids: Sequence[str], others: Sequence[Finding] = ()) -> Values:
        """The worst of the members that one element stands for. `others` are findings that name the element itself."""
        checks = [check for member in ids for check in self._checks[member]]
        findings = [*(finding for member in ids for finding in self._findings[member]), *others]
        failed = [member for member in ids if member in self._design.failed]
        fails = bool(failed) or any(finding.severity == "error" for finding in findings)
        status = "fails" if fails else "passes" if checks else "unchecked"
        values = {
            "Status": Value("IfcLabel", say(f"ifc.status.{status}", self._language)),
            "Passes": Value("IfcBoolean", None if status == "unchecked" else not fails),
            "Members": listed(ids),
            "FailedMembers": listed(failed),
            "Findings": self._texts(findings),
        }
        worst = max(checks, key=lambda check: (not check.passes, check.utilisation), default=None)
        # A low figure beside a member that could not be designed would read as a pass.
        if worst and not (fails and worst.passes):
            values |= {
                "Utilisation": Value("IfcRatioMeasure", round(worst.utilisation, 4)),
                "GoverningMember": Value("IfcIdentifier", worst.element),
                "GoverningCheck": Value("IfcLabel", label(self._title(worst))),
                "Clause": Value("IfcLabel", label(worst.rule.clause)),
            }
        return values

    def of_building(self, unplaced: Sequence[Finding]) -> Values:
        """`unplaced` are the findings that no element carries."""
        design, project = self._design, self._design.settings.project
        return {
            "Passes": Value("IfcBoolean", design.passes),
            "Verdict": Value("IfcText", say(f"ifc.verdict.{'passes' if design.passes else 'fails'}", self._language)),
            "FailedMembers": listed(sorted(design.failed)),
            "Errors": self._texts(f for f in design.findings if f.severity == "error"),
            "NotChecked": self._texts(f for f in design.findings if states_scope(f)),
            "Findings": self._texts(f for f in unplaced if f.severity != "error" and not states_scope(f)),
            "ChecksMade": listed(sorted({self._title(check) for check in design.checks}), "; "),
            "RulesToConfirm": listed(sorted({c.rule.clause for c in design.checks if not c.rule.confirmed}), "; "),
            "Notice": Value("IfcText", say("ifc.verdict.notice", self._language)),
            "Engineer": Value("IfcLabel", label(project.engineer)),
            "Registration": Value("IfcLabel", label(project.registration)),
            "Revision": Value("IfcLabel", label(project.revision)),
            "MovedMembers": listed(move.element for move in design.moves),
            "WindSpeedMetresPerSecond": Value("IfcReal", design.bracing.speed_m_s if design.bracing else None),
            "BlockCount": Value("IfcInteger", sum(len(wall.blocks) for one in design.storeys for wall in one.walls)),
            "SteelMass": Value("IfcMassMeasure", sum(bar.mass_kg for bar in design.bars)),
        }

    def _title(self, check: Check) -> str:
        return say(f"check.{check.name}", self._language)

    def _texts(self, findings: Iterable[Finding]) -> Value:
        return listed((finding.text(self._language) for finding in findings), " | ")


def listed(items: Iterable[str], separator: str = ", ") -> Value:
    return Value("IfcText", separator.join(dict.fromkeys(items)))
