"""The report's building blocks. Every string goes in as text, so no name can become markup."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from lxml import etree

from fiada.core.text import Language, number, say
from fiada.exporters.documents import xml_text

Node: TypeAlias = etree._Element
Child: TypeAlias = "Node | str | None"

NONE = "–"
FIGURES = 4
UNBROKEN_ROWS = 8  # a table this short stays on one page


def tag(name: str, /, *children: Child, **attributes: object) -> Node:
    """`tag("p.note", …)` has the class `note`. An underscore in an attribute's name is a hyphen."""
    name, *classes = name.split(".")
    node = etree.Element(name, {key.replace("_", "-"): xml_text(str(value)) for key, value in attributes.items()})
    if any(classes):
        node.set("class", " ".join(classes).strip())
    last = None
    for child in children:
        if isinstance(child, str):
            if last is None:
                node.text = (node.text or "") + xml_text(child)
            else:
                last.tail = (last.tail or "") + xml_text(child)
        elif child is not None:
            node.append(last := child)
    return node


def table(heads: Sequence[Child], rows: Iterable[Sequence[Child]], style: str = "", text_columns: int = 1) -> Node:
    """The first `text_columns` hold words, and the rest figures. A cell may be a ready `td`."""
    body = tag("tbody")
    for row in rows:
        line = etree.SubElement(body, "tr")
        for cell in row:
            if isinstance(cell, str):
                etree.SubElement(line, "td").text = xml_text(cell)
            else:
                line.append(cell if cell is not None and cell.tag == "td" else tag("td", cell))
    head = tag("thead", tag("tr", *(tag("th", cell) for cell in heads)))
    return tag(
        "div.table.short" if len(body) <= UNBROKEN_ROWS else "div.table",
        tag(f"table.words{text_columns}.{style}", head, body),
    )


def bullets(lines: Iterable[Child], style: str = "") -> Node:
    return tag(f"ul.{style}", *(tag("li", line) for line in dict.fromkeys(lines)))


def short(member_id: str) -> str:
    """PAR3 for P1-PAR3, where a section may serve several storeys."""
    return member_id.partition("-")[2] or member_id


def in_order(text: str) -> list[tuple[int, str]]:
    """A key that sorts L2 before L10, and clause 6.2 before 11.5."""
    return [(len(part) if index % 2 else 0, part) for index, part in enumerate(re.split(r"(\d+)", text))]


@dataclass(frozen=True)
class Words:
    language: Language

    def __call__(self, key: str, /, **values: object) -> str:
        return say(f"report.{key}", self.language, **values)

    def of(self, key: str, values: Mapping[str, object] | None = None) -> str:
        """Words of another subject, by their full key."""
        return say(key, self.language, **(values or {}))

    def heads(self, key: str) -> list[str]:
        return self(f"heads.{key}").split("|")

    def note(self, key: str, /, **values: object) -> Node:
        return tag("p.note", self(key, **values))

    def fixed(self, value: float | None, places: int = 2) -> str:
        if value is None or not math.isfinite(value):
            return self.figure(value)
        return number(round(value, places) + 0.0, self.language, f".{places}f").replace("-", "−")

    def figure(self, value: float | None) -> str:
        """To four significant figures, but with every whole digit."""
        if value is None or math.isnan(value):
            return NONE
        if math.isinf(value):
            return "∞" if value > 0 else "−∞"
        value = round(value, 12) + 0.0
        text = number(value, self.language, ".0f" if 9999 < abs(value) < 1e9 else f".{FIGURES}g")
        return "−" + text[1:] if value < 0 else text

    def percent(self, share: float) -> str:
        """Rounded up, so that a failure never reads 100 %."""
        return f"{math.ceil(round(100 * share, 7))}\N{NO-BREAK SPACE}%" if math.isfinite(share) else self.figure(share)
