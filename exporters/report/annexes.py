"""What follows the calculations: moves, site tests, quantities and the settings in force."""

from collections.abc import Iterator, Mapping
from dataclasses import is_dataclass

from fiada.core.control.lots import sampling_plan
from fiada.core.model.design import Design
from fiada.core.quantities import MATERIALS, UNITS, take_off
from fiada.core.settings import Settings
from fiada.core.settings.declare import declared
from fiada.core.text import catalogue
from fiada.exporters.documents import bill_remarks
from fiada.exporters.report.page import Child, Node, Words, table, tag
from fiada.exporters.starter import toml

NOT_OF_THE_DESIGN = ("format", "project", "sheets", "ifc", "quantities", "study_schedules")


def moves(design: Design, words: Words) -> Iterator[Node]:
    if design.moves:
        yield tag("p", words("moves_note"))
        rows = []
        for move in design.moves:
            lengths = words.fixed(100 * move.drawn.length_m, 1), words.fixed(100 * move.built.length_m, 1)
            rows.append([move.element, words.fixed(100 * move.distance_m, 1), *lengths])
        yield table(words.heads("moves"), rows, "values")


def revision(design: Design, words: Words) -> Iterator[Node]:
    if design.revision:
        changed = sorted(design.revision.changed, key=lambda name: (name.rstrip("0123456789"), len(name), name))
        yield tag("p", words("changed", members=changed) if changed else words("unchanged"))


def site_tests(design: Design, words: Words) -> Iterator[Node]:
    storeys: dict[tuple[str, ...], list[str]] = {}
    for one in sampling_plan(design):
        material = words.of(f"control.material.{one.material}")
        row = material, words.fixed(one.specified_mpa, 1), str(one.lots), str(one.specimens)
        storeys.setdefault(row, []).append(one.storey)
    if storeys:
        means = words("tests_means") if design.settings.masonry.standard == "limit_state" else None
        yield tag("p", words("tests_note"), " ", means)
        rows = [[row[0], ", ".join(storeys[row]), *row[1:]] for row in sorted(storeys, key=lambda row: row[0])]
        yield table(words.heads("tests"), rows, text_columns=2)


def quantities(design: Design, words: Words) -> Iterator[Node]:
    bill = take_off(design)
    used = [material for material in MATERIALS if bill.net(material)]
    heads = [words.of("workbook.head.storey"), *(f"{words.of(f'material.{m}')} ({UNITS[m]})" for m in used)]
    rows = [
        [
            storey or words.of("workbook.total"),
            *(words.fixed(bill.net(m, storey), 2 * (UNITS[m] != "un")) for m in used),
        ]
        for storey in (*(built.storey.id for built in design.storeys), None)
    ]
    yield table(heads, rows, "totalled")
    if bill.cost is not None:
        yield tag("p", words("cost", currency=design.settings.quantities.currency, cost=words.fixed(bill.cost)))
    yield tag("p.note", " ".join(bill_remarks(bill, words.language)))


def settings(design: Design, words: Words) -> Iterator[Node]:
    yield tag("p", words("settings_note"))
    rows: list[list[Child]] = []
    for group in declared(Settings):
        value = getattr(design.settings, group.name)
        if group.name in NOT_OF_THE_DESIGN or (group.name == "dxf" and value == group.default):
            continue
        if is_dataclass(value):
            for setting in declared(type(value)):
                key, chosen = f"setting.{group.name}.{setting.name}", getattr(value, setting.name)
                if chosen is not None and chosen != ():
                    shown = tag("code" if chosen == setting.default else "code.chosen", toml(chosen))
                    meaning = words.of(key) if key in catalogue() else ""
                    rows.append([tag("code", f"{group.name}.{setting.name}"), shown, meaning])
            continue
        for name, entry in value.items() if isinstance(value, Mapping) else enumerate(value, 1):
            rows.append([tag("code", f"{group.name}.{name}"), tag("td", tag("code.chosen", toml(entry)), colspan=2)])
    yield table(words.heads("settings"), rows, "settings", text_columns=3)
