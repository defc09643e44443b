"""The few lines that end a run, each with a tone that a terminal or a host may colour."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Literal

from fiada.core.advice import advice
from fiada.core.model.design import Design, StoreyDesign
from fiada.core.model.evidence import Finding
from fiada.core.model.plan import Plan
from fiada.core.slabs.schedules import ScheduleStudy
from fiada.core.text import Language, Phrase, say

Tone = Literal["plain", "good", "warning", "error"]
Line = tuple[Tone, str]

MOST_LISTED = 12


def plan_summary(plan: Plan, language: Language) -> Iterator[Line]:
    for storey in plan.storeys:
        bearing = len(storey.bearing_walls)
        counts = {
            "bearing": bearing,
            "partitions": len(storey.walls) - bearing,
            "openings": sum(len(wall.openings) for wall in storey.walls),
            "panels": len(storey.panels),
        }
        yield "plain", say("summary.plan-storey", language, id=storey.id, name=storey.name, **counts)
    yield from _findings(plan.findings, language, "plan.json")


def design_summary(design: Design, language: Language) -> Iterator[Line]:
    for storey in design.storeys:
        yield "plain", _storey(storey, language)
    totals = {
        "blocks": sum(len(wall.blocks) for storey in design.storeys for wall in storey.walls),
        "steel": sum(bar.mass_kg for bar in design.bars),
        "load": sum(wall.foundation_kn for storey in design.storeys for wall in storey.walls)
        + design.other_supports_kn,
    }
    yield "plain", say("summary.totals", language, **totals)
    yield from _findings(design.findings, language, "results.json")
    failing = sorted((check for check in design.checks if not check.passes), key=lambda check: -check.utilisation)
    for check in failing[:MOST_LISTED]:
        words = {
            "check": Phrase(f"check.{check.name}"),
            "mend": advice(check),
            "unit": f" {check.unit}".rstrip(),
        }
        yield (
            "error",
            say(
                "summary.failure",
                language,
                element=check.element,
                demand=check.demand,
                capacity=check.capacity,
                **words,
            ),
        )
    if len(failing) > MOST_LISTED:
        yield "error", say("summary.more", language, count=len(failing) - MOST_LISTED, file="results.json")
    if design.passes:
        yield "good", say("summary.passes", language, count=len(design.checks))
    else:
        errors = sum(finding.severity == "error" for finding in design.findings)
        yield "error", say("summary.fails", language, failing=len(failing), count=len(design.checks), errors=errors)


def schedule_summary(study: ScheduleStudy, language: Language) -> Iterator[Line]:
    for trial in study.trials:
        worst = max(trial.checks, key=lambda check: check.utilisation)
        values = {"element": worst.element, "check": Phrase(f"check.{worst.name}"), "share": 100 * worst.utilisation}
        yield "plain" if trial.passes else "error", say("study.trial", language, days=trial.schedule.days, **values)
    for key, day in (("props", study.earliest_props_day), ("walls", study.earliest_walls_day)):
        yield "plain", say(f"study.earliest-{key}", language, day=day or Phrase("study.never"))


def _storey(storey: StoreyDesign, language: Language) -> str:
    sizes = sorted({round(100 * panel.thickness_m) for panel in storey.panels})
    slabs = Phrase("summary.slabs", {"count": len(storey.panels), "sizes": "/".join(map(str, sizes))})
    return say(
        "summary.design-storey",
        language,
        id=storey.storey.id,
        name=storey.storey.name,
        walls=len(storey.storey.bearing_walls),
        block=storey.strength.block_mpa,
        prism=storey.strength.prism_mpa,
        lintels=len(storey.lintels),
        slabs=slabs if sizes else Phrase("summary.no-slab"),
    )


def _findings(findings: Sequence[Finding], language: Language, file: str) -> Iterator[Line]:
    """One example of each kind of warning and error; the file has them all."""
    if notes := sum(finding.severity == "info" for finding in findings):
        yield "plain", say("summary.notes", language, count=notes, file=file)
    for severity in ("warning", "error"):
        by_code = defaultdict(list)
        for finding in findings:
            if finding.severity == severity:
                by_code[finding.code].append(finding)
        for first, *others in by_code.values():
            more = say("summary.like-it", language, count=len(others)) if others else ""
            yield severity, f"{say(f'summary.{severity}', language)}: {first.text(language)} {more}".rstrip()
