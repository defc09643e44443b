"""What the reader needs first: the verdict, what to mend, and on what the design rests."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator

from fiada.core.model.design import Design
from fiada.core.model.evidence import Check, Finding, Severity
from fiada.exporters.documents import failure_text, states_scope
from fiada.exporters.report.checks import title, usage, worst
from fiada.exporters.report.page import Child, Node, Words, bullets, in_order, table, tag

STANDARD = re.compile(r"NBR \d+(?:-\d+)?(?::\d{4})?|^\D+\(\d{4}\)")  # or an author and a year


def heading(design: Design, words: Words) -> Node:
    project = design.settings.project
    facts = {key: getattr(project, key) for key in ("client", "engineer", "registration", "revision")}
    lines = [tag("span", f"{words(f'project.{key}')}: ", tag("b", value)) for key, value in facts.items() if value]
    return tag("header", tag("p.kind", words("title")), tag("h1", design.name), tag("p.facts", *lines))


def verdict(design: Design, words: Words) -> Iterator[Node]:
    failing = [check for check in design.checks if not check.passes]
    errors = list(_texts(_findings(design, "error"), words))
    counts = {"checks": len(design.checks), "failing": len(failing), "errors": len(set(errors))}
    counts["warnings"] = len(set(_texts(_findings(design, "warning"), words)))
    yield tag(
        f"div.verdict.{'good' if design.passes else 'bad'}",
        tag("strong", words.of(f"ifc.verdict.{'passes' if design.passes else 'fails'}")),
        tag("p", words("counts", **counts)),
        tag("p", words.of("ifc.verdict.notice"), " ", tag("a", words("see_limits"), href="#limits")),
    )
    if failing or errors:
        yield tag("h3", words("to_mend"))
        failing.sort(key=lambda check: -check.utilisation)
        yield bullets([*errors, *(failure_text(check, words.language) for check in failing)], "failures")
    alike: dict[str, list[Check]] = defaultdict(list)
    for check in design.checks:
        alike[check.name].append(check)
    rows: list[list[Child]] = []
    for checks in alike.values():
        check = worst(checks) or checks[0]
        tally = str(len(checks)), str(sum(not one.passes for one in checks))
        rows.append([title(check, words), check.element, *tally, usage(check, words)])
    if rows:
        yield tag("h3", words("worst"))
        yield table(words.heads("worst"), rows, text_columns=2)


def assumptions(design: Design, words: Words) -> Iterator[Node]:
    concrete = design.settings.concrete
    values = {"fck": float(concrete.fck_mpa), "exposure": concrete.exposure, "cover": round(100.0 * design.cover_m, 1)}
    blocks = words.of(f"ifc.material.{design.settings.masonry.material}_block")
    yield tag(
        "p", words("materials", blocks=blocks, grades=sorted({bar.grade for bar in design.bars}) or "CA-50", **values)
    )
    rows = []
    for built in reversed(design.storeys):
        s, storey = built.strength, built.storey
        strengths = s.block_mpa, s.mortar_mpa, s.grout_mpa, s.prism_mpa, s.grouted_prism_mpa
        shown = (words.fixed(mpa if storey.bearing_walls else None, 1) for mpa in strengths)
        rows.append([storey.id, storey.name, words.fixed(storey.base_m), *shown])
    yield table(words.heads("storeys"), rows, text_columns=2)
    walls = [wall for built in design.storeys for wall in built.walls]
    slabs = [slab for built in design.storeys for slab in built.panels]
    totals = {
        "walls": sum(wall.weight_kn for wall in walls),
        "g": sum(slab.panel.outline.area * slab.g_kn_m2 for slab in slabs),
        "q": sum(slab.panel.outline.area * slab.q_kn_m2 for slab in slabs),
        "other": design.other_loads_kn,
        "foundation": sum(wall.foundation_kn for wall in walls),
        "elsewhere": design.other_supports_kn,
    }
    yield tag("p", words("balance", **{key: words.fixed(kn, 1) for key, kn in totals.items()}))
    yield bullets(_texts(_findings(design, "info"), words))


def standards(design: Design, words: Words) -> Iterator[Node]:
    yield tag("p", words("standards_note"))
    clauses: dict[str, dict[str, None]] = defaultdict(dict)
    for check in design.checks:
        clauses[check.rule.clause][words.of(f"check.{check.name}")] = None
    names = {name for clause in clauses for name in STANDARD.findall(clause)}
    loads = ["NBR 6120", *(["NBR 6123"] if design.bracing else [])]
    yield tag("p", words("standards_used", checks=sorted(names), loads=loads))
    yield table(
        words.heads("clauses"),
        ([c, ", ".join(clauses[c])] for c in sorted(clauses, key=in_order)),
        "clauses",
        text_columns=2,
    )


def to_confirm(design: Design, words: Words) -> Iterator[Node]:
    alike: dict[tuple[str, str], list[Check]] = defaultdict(list)
    for check in design.checks:
        if not check.rule.confirmed:
            alike[check.rule.clause, check.name].append(check)
    yield tag("p", words("to_confirm_note" if alike else "nothing_to_confirm"))
    rows: list[list[Child]] = []
    for key in sorted(alike, key=lambda key: (in_order(key[0]), key[1])):
        check = worst(alike[key]) or alike[key][0]
        rows.append([check.rule.clause, title(check, words), check.element, usage(check, words)])
    if rows:
        yield table(words.heads("to_confirm"), rows, text_columns=3)


def limits(design: Design, words: Words) -> Iterator[Node]:
    scope = _texts(filter(states_scope, design.findings), words)
    yield bullets([*scope, words("partitions_unchecked")])


def warnings(design: Design, words: Words) -> Iterator[Node]:
    if findings := _findings(design, "warning"):
        codes = list(dict.fromkeys(finding.code for finding in findings))
        yield bullets(_texts(sorted(findings, key=lambda finding: codes.index(finding.code)), words))


def closing(design: Design, words: Words) -> Node:
    project = design.settings.project
    signer = " - ".join(filter(None, (project.engineer, project.registration))) or words("project.engineer")
    return tag("footer", tag("p.signature", signer), tag("p.note", words("made_with")))


def _findings(design: Design, severity: Severity) -> list[Finding]:
    return [f for f in design.findings if f.severity == severity and (severity == "error" or not states_scope(f))]


def _texts(findings: Iterable[Finding], words: Words) -> Iterator[str]:
    return (finding.text(words.language) for finding in findings)
