"""The general notes of the first sheet, and the short notes that each kind of sheet repeats."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby

from fiada.core.control.lots import sampling_plan
from fiada.core.model.design import Design
from fiada.core.model.evidence import Finding, Severity
from fiada.core.text import catalogue, filled, say
from fiada.exporters.sheets.blocks import building_blocks
from fiada.exporters.sheets.paper.lettering import SMALL
from fiada.exporters.sheets.paper.tables import Paragraph, Table, notes, stacked, tables
from fiada.exporters.sheets.paper.view import View
from fiada.exporters.sheets.steel_tables import steel_summary
from fiada.exporters.sheets.subjects import runs, summarised
from fiada.exporters.sheets.words import Words

IN_FULL = 4  # warnings of one kind that are spelt out; the rest are listed by member
LISTED_CHANGES = 6  # of openings in one remark; more are only named
NOT_CHECKED = "not-checked"  # ends the codes of the findings that state the scope of a run
STANDARD = re.compile(r"NBR \d+(?:-\d+)?(?::\d{4})?")
SENTENCE_END = re.compile(r"(?<=\.) (?=[A-ZÀ-Ú])")
FIELD = re.compile(r"\{[^}]*\}")
SETTING = re.compile(r"[a-z]{3}\.[a-z]{2}|[a-z]_[a-z]|\[[a-z]+\]")  # wind.terrain, add_walls or [loads]


def _paragraphs(text: str) -> list[Paragraph]:
    return [Paragraph(line) for line in text.strip().splitlines()]


def _capital(text: str) -> str:
    """Greek symbols keep their case."""
    return text[:1].upper() + text[1:] if text[:1].isascii() or text[:1] in "áâéíóú" else text


def guide_notes(keys: Iterable[str], words: Words, **values: object) -> View:
    paragraphs = [paragraph for key in keys for paragraph in _paragraphs(words(f"notes.{key}", **values))]
    return stacked(notes(words("notes.title"), paragraphs, SMALL))


def partition_notes(design: Design) -> list[str]:
    return ["partitions"] * any(wall.role == "partition" for storey in design.storeys for wall in storey.storey.walls)


def concrete_values(design: Design) -> dict[str, object]:
    return {
        "fck": float(design.settings.concrete.fck_mpa),
        "exposure": design.settings.concrete.exposure,
        "cover": round(design.cover_m * 100, 1),
        "days": design.settings.schedule.props_out_days,
    }


def strength_table(design: Design, words: Words) -> View:
    rows = []
    for strength, like in groupby((s for s in design.storeys if s.storey.bearing_walls), key=lambda s: s.strength):
        ids = [storey.storey.id for storey in like]
        values = strength.block_mpa, strength.mortar_mpa, strength.grout_mpa, strength.prism_mpa
        rows.append(
            [runs(ids, words), *(words.number(value, ".1f") for value in (*values, strength.grouted_prism_mpa))]
        )
    return Table(words("table.strengths"), words.heads("strengths"), rows, "lrrrrr")


def general_notes(design: Design, words: Words) -> list[View]:
    """The verdict first, then what to build with, then what remains for the engineer."""
    verdict = Paragraph(words("notes.passes")) if design.passes else Paragraph(words("notes.fails"), "failed")
    rules = {check.rule for check in design.checks}
    of_loads = {"NBR 6120", "NBR 6123"} if design.bracing else {"NBR 6120"}
    standards = sorted({name for rule in rules for name in STANDARD.findall(rule.clause)} | of_loads)
    general = words("notes.general", standards=standards, **concrete_values(design))
    unconfirmed = sorted({(c.rule.clause, c.name) for c in design.checks if not c.rule.confirmed})
    to_confirm = [
        Paragraph(f"{_capital(say(f'check.{name}', words.language))}: {clause}") for clause, name in unconfirmed
    ]
    not_checked = [Paragraph(f.text(words.language)) for f in design.findings if f.code.endswith(NOT_CHECKED)]
    storeys = [[s.storey.id, s.storey.name, words.level(s.storey.base_m)] for s in design.storeys]
    return [
        *notes(words("notes.general_title"), [verdict, *_paragraphs(general), *_basis(design, words)]),
        *notes(words("notes.errors"), _errors(design, words)),
        *tables(words("table.storeys"), words.heads("storeys"), storeys, "llr"),
        strength_table(design, words),
        *_lot_tables(design, words),
        *_load_tables(design, words),
        steel_summary(words("table.building_steel"), [(bar, 1) for bar in design.bars], words),
        *building_blocks(design, words),
        *notes(words("notes.not_checked_title"), not_checked),
        *notes(words("notes.to_confirm"), to_confirm),
        *notes(words("notes.warnings"), _digest(_findings(design, "warning"), words), SMALL),
        *notes(words("notes.assumptions"), _digest(_findings(design, "info"), words), SMALL),
    ]


def _basis(design: Design, words: Words) -> Iterator[Paragraph]:
    """What the masonry is made of, how it was checked, and under what wind."""
    masonry = design.settings.masonry
    yield Paragraph(f"{words(f'notes.{masonry.material}_blocks')} {words(f'notes.{masonry.standard}')}")
    if wind := design.bracing:
        values = {"speed": float(wind.speed_m_s), "terrain": wind.terrain, "s1": float(wind.s1), "s3": float(wind.s3)}
        yield Paragraph(words("notes.wind", **values) + f" {words('notes.wind_assumed')}" * wind.speed_assumed)


def _lot_tables(design: Design, words: Words) -> list[View]:
    """What the site must test. Storeys that need the same share their rows."""
    storeys: dict[tuple[tuple[str, ...], ...], list[str]] = defaultdict(list)
    for id, samplings in groupby(sampling_plan(design), key=lambda sampling: sampling.storey):
        rows = (
            (
                say(f"control.material.{s.material}", words.language),
                words.number(s.specified_mpa, ".1f"),
                str(s.lots),
                str(s.specimens),
            )
            for s in samplings
        )
        storeys[tuple(rows)].append(id)
    lines = [
        ["" if index else runs(ids, words), *row] for like, ids in storeys.items() for index, row in enumerate(like)
    ]
    return tables(words("table.lots"), words.heads("lots"), lines, "llrrr")


def _load_tables(design: Design, words: Words) -> list[View]:
    """Each combination of use, thickness and loads, and the storeys that have it."""
    alike: dict[tuple[str, str, float], list[tuple[str, float]]] = defaultdict(list)
    for storey in design.storeys:
        for panel in storey.panels:
            size = panel.lattice.name if panel.lattice else words.cm(panel.thickness_m)
            use = say(f"use.{panel.panel.use}", words.language)
            alike[use, size, round(panel.q_kn_m2, 2)].append((storey.storey.id, panel.g_kn_m2))
    rows = []
    for (use, size, live), like in sorted(alike.items()):
        low, high = (words.number(pick(load for _, load in like), ".2f") for pick in (min, max))
        storeys = runs(list(dict.fromkeys(id for id, _ in like)), words)
        permanent = low if low == high else words("range", low=low, high=high)
        rows.append([use, size, permanent, words.number(live, ".2f"), storeys])
    return tables(words("table.loads"), words.heads("loads"), rows, "lrrrl")


def _findings(design: Design, severity: Severity) -> list[Finding]:
    return [
        finding
        for finding in design.findings
        if finding.severity == severity and not finding.code.endswith(NOT_CHECKED)
    ]


def _errors(design: Design, words: Words) -> Iterator[Paragraph]:
    """Every one of them, in full."""
    for text in dict.fromkeys(finding.text(words.language) for finding in _findings(design, "error")):
        yield Paragraph(text, "failed")
    for check in design.checks:
        if not check.passes:
            name = say(f"check.{check.name}", words.language)
            values = {"demand": float(check.demand), "capacity": float(check.capacity), "unit": check.unit}
            yield Paragraph(
                words("notes.check_fails", id=check.element, name=name, clause=check.rule.clause, **values), "failed"
            )


def _for_the_site(finding: Finding, words: Words) -> str:
    """Without the sentences that tell the drafter what to set in the project file. The report keeps those."""
    first, *rest = SENTENCE_END.split(catalogue()[f"finding.{finding.code}"][words.language])
    template = " ".join([first, *(one for one in rest if not SETTING.search(FIELD.sub("x", one)))])
    values: dict[str, object] = {"element": finding.element, **finding.values}
    if isinstance(changes := values.get("changes"), list | tuple) and len(changes) > LISTED_CHANGES:
        values["changes"] = words("notes.many_openings", names=summarised((one.values["id"] for one in changes), words))
    return filled(template, words.language, **values)


def _digest(findings: Iterable[Finding], words: Words) -> Iterator[Paragraph]:
    kinds: dict[str, dict[str, str]] = defaultdict(dict)
    for finding in findings:
        kinds[finding.code][_for_the_site(finding, words)] = finding.element
    for like in kinds.values():
        spelt = IN_FULL + (len(like) == IN_FULL + 1)  # one more takes no more room than to say that there is
        yield from map(Paragraph, list(like)[:spelt])
        if rest := list(like.values())[spelt:]:
            members = ", ".join(dict.fromkeys(filter(None, rest)))
            yield Paragraph(words("notes.more_like_it", count=len(rest), members=f" ({members})" * bool(members)))
