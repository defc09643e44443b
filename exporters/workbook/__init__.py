"""quantities.xlsx: the bill of quantities, and the lists that the site cuts and orders from."""

import errno
import os
from collections import Counter, defaultdict
from datetime import datetime
from io import BytesIO
from pathlib import Path
from string import ascii_uppercase
from zipfile import ZipFile

from lxml.etree import SerialisationError
from openpyxl import Workbook
from openpyxl.writer.excel import ExcelWriter

from fiada.core.model.design import Design
from fiada.core.model.lattice import Joist
from fiada.core.quantities import BY_PART, MATERIALS, UNITS, Line, block_item, take_off
from fiada.core.text import say
from fiada.exporters.documents import NO_DATE, bill_remarks, write_archive, xml_text
from fiada.exporters.workbook.cutting import cuts
from fiada.exporters.workbook.sheet import HUNDREDTHS, TENTHS, TEXT, THOUSANDTHS, WHOLE, Column, Sheet, Value

__all__ = ["write_workbook"]


def write_workbook(design: Design, path: Path) -> None:
    lists = _Lists(design)
    for add in (lists.summary, lists.order, lists.by_storey, lists.blocks, lists.cut_and_bend, lists.joists):
        add()
    properties = lists.book.properties
    properties.creator, properties.title = "Fiada", xml_text(design.name)[:255]
    properties.created = properties.modified = datetime(*NO_DATE)
    # Not through `save`, which reads the clock.
    stream = BytesIO()
    try:
        ExcelWriter(lists.book, ZipFile(stream, "w")).save()
    except SerialisationError as error:
        # openpyxl goes through temporary files, and lxml has its own names for a full disk: IO_ENOSPC.
        if not str(error).startswith("IO_"):
            raise
        code = getattr(errno, str(error).removeprefix("IO_"), errno.EIO)
        raise OSError(code, os.strerror(code)) from error
    with ZipFile(stream) as archive:
        write_archive(path, {name: archive.read(name) for name in archive.namelist()})


class _Lists:
    def __init__(self, design: Design) -> None:
        self.design, self.bill, self.language = design, take_off(design), design.settings.project.language
        self.book = Workbook()
        self.book.remove(self.book.active)

    def summary(self) -> None:
        bill, storeys = self.bill, [built.storey for built in self.design.storeys]
        columns = self._columns(storey=TEXT, name=TEXT)
        for material in MATERIALS:
            head = f"{say(f'material.{material}', self.language)} ({UNITS[material]})"
            columns.append(Column(head, WHOLE if UNITS[material] == "un" else HUNDREDTHS))
        rows: list[list[Value]] = [
            [s.id, s.name, *(bill.net(m, s.id) for m in MATERIALS), _cost([x for x in bill.lines if x.storey == s.id])]
            for s in storeys
        ]
        sheet = self._sheet("summary")
        total: list[Value] = [self._word("total"), None, *map(bill.net, MATERIALS), bill.cost]
        sheet.table([*columns, *self._columns(cost=HUNDREDTHS)], rows, total)
        sheet.notes(bill_remarks(bill, self.language))

    def order(self) -> None:
        alike: dict[tuple[object, ...], list[Line]] = defaultdict(list)
        for line in sorted(self.bill.lines, key=lambda line: line.rank):
            alike[line.rank].append(line)
        columns = self._line_columns()
        total: list[Value] = [self._word("total"), *[None] * (len(columns) - 2), self.bill.cost]
        self._sheet("order").table(columns, map(self._row, alike.values()), total if self.bill.cost else ())

    def by_storey(self) -> None:
        rows = ([line.storey, *self._row([line])] for line in self.bill.lines)
        self._sheet("by_storey").table([*self._columns(storey=TEXT), *self._line_columns()], rows)

    def blocks(self) -> None:
        walls = [(storey.storey.id, built) for storey in self.design.storeys for built in storey.walls if built.blocks]
        counts = [Counter(block_item(b.unit, built.wall.thickness_m) for b in built.blocks) for _, built in walls]
        totals: Counter[str] = sum(counts, Counter())
        units = sorted(totals)
        cut = [sum(block.cut for block in built.blocks) for _, built in walls]
        rows: list[list[Value]] = [
            [storey, built.wall.id, *(count.get(unit) for unit in units), count.total(), sawn]
            for (storey, built), count, sawn in zip(walls, counts, cut, strict=True)
        ]
        columns = [*self._columns(storey=TEXT, wall=TEXT), *(Column(unit, WHOLE) for unit in units)]
        total: list[Value] = [self._word("total"), None, *(totals[unit] for unit in units), totals.total(), sum(cut)]
        self._sheet("blocks").table([*columns, *self._columns(total=WHOLE, cut=WHOLE)], rows, total)

    def cut_and_bend(self) -> None:
        listed = [(built.storey.id, cut) for built in self.design.storeys for cut in cuts(built.bars)]
        most = max((len(cut.legs_cm) for _, cut in listed), default=1)
        rows: list[list[Value]] = []
        for storey, cut in listed:
            bar, hosts = cut.rows[0], dict.fromkeys(row.host for row in cut.rows)
            roles = dict.fromkeys(say(f"ifc.bar_role.{row.role}", self.language) for row in cut.rows)
            failed = [host for host in hosts if host in self.design.failed]
            rows.append(
                [
                    *(storey, bar.mark, bar.grade, bar.diameter_mm, cut.count, sum(cut.legs_cm)),
                    *(cut.length_m, cut.mass_kg, *cut.legs_cm, *[None] * (most - len(cut.legs_cm))),
                    " ".join(f"{degrees}°" for degrees in cut.bends),
                    ", ".join(roles),
                    self._word("do_not_cut", members=failed) if failed else None,
                    ", ".join(hosts),
                ]
            )
        columns = [
            *self._columns(storey=TEXT, mark=TEXT, grade=TEXT, diameter=TENTHS, count=WHOLE, each_cm=WHOLE),
            *self._columns(total_m=HUNDREDTHS, mass=HUNDREDTHS),
            *(Column(f"{ascii_uppercase[leg % 26]} (cm)", WHOLE) for leg in range(most)),
            *self._columns(bends=TEXT, role=TEXT, warning=TEXT, members=TEXT),
        ]
        sums = sum(cut.length_m for _, cut in listed), sum(cut.mass_kg for _, cut in listed)
        sheet = self._sheet("cut_and_bend")
        sheet.table(columns, rows, [self._word("total"), *[None] * 5, *sums, *[None] * (most + 4)])
        sheet.notes(self._word("cut_notes").splitlines())

    def joists(self) -> None:
        alike: dict[tuple[str, str, str], list[Joist]] = defaultdict(list)
        for built in self.design.storeys:
            for slab in built.panels:
                for joist in slab.lattice.joists if slab.lattice else ():
                    alike[built.storey.id, slab.panel.id, joist.mark].append(joist)
        rows: list[list[Value]] = []
        for (storey, panel, mark), joists in alike.items():
            one = joists[0]
            added = " + ".join(f"{count} Ø{mm:.1f}" for mm, count in Counter(one.added_mm).items())
            sums = sum(joist.length_m for joist in joists), sum(joist.truss_kg for joist in joists)
            warning = self._word("do_not_cut", members=panel) if panel in self.design.failed else None
            rows.append(
                [storey, panel, mark, one.truss, added, one.camber_mm, 100 * one.length_m, len(joists), *sums, warning]
            )
        if rows:
            columns = [
                *self._columns(storey=TEXT, panel=TEXT, mark=TEXT, truss=TEXT, added=TEXT, camber=WHOLE, each_cm=WHOLE),
                *self._columns(count=WHOLE, total_m=HUNDREDTHS, truss_mass=HUNDREDTHS, warning=TEXT),
            ]
            self._sheet("joists").table(columns, rows)

    def _line_columns(self) -> list[Column]:
        return [
            *self._columns(material=TEXT, code=TEXT, item=TEXT, strength=TENTHS, unit=TEXT, net=THOUSANDTHS),
            *self._columns(waste=TENTHS, gross=THOUSANDTHS, price=HUNDREDTHS, cost=HUNDREDTHS),
        ]

    def _row(self, alike: list[Line]) -> list[Value]:
        line = alike[0]
        return [
            say(f"material.{line.material}", self.language),
            line.item,
            say(f"item.{line.item}", self.language) if line.material in BY_PART else line.item,
            line.strength_mpa,
            UNITS[line.material],
            sum(one.net for one in alike),
            line.waste_percent,
            sum(one.gross for one in alike),
            line.price,
            _cost(alike),
        ]

    def _sheet(self, key: str) -> Sheet:
        design, name = self.design, self._word(f"sheet.{key}")
        title = self._word("title", project=design.name, sheet=name, revision=design.settings.project.revision)
        verdict = say(f"ifc.verdict.{'notice' if design.passes else 'fails'}", self.language)
        return Sheet(self.book, name, title, verdict, passes=design.passes)

    def _columns(self, **formats: str) -> list[Column]:
        currency = self.design.settings.quantities.currency
        return [Column(self._word(f"head.{key}", currency=currency), style) for key, style in formats.items()]

    def _word(self, key: str, **values: object) -> str:
        return say(f"workbook.{key}", self.language, **values)


def _cost(lines: list[Line]) -> float | None:
    costs = [line.cost for line in lines if line.cost is not None]
    return sum(costs) if costs else None
