"""report.html (memorial de cálculo): one file, with no script and nothing to fetch, that prints on A4."""

from collections.abc import Iterable, Iterator
from importlib import resources
from pathlib import Path

from lxml import etree

from fiada.core.model.design import Design
from fiada.exporters.report import annexes, opening
from fiada.exporters.report.checks import CheckTables
from fiada.exporters.report.page import Node, Words, tag
from fiada.exporters.report.storeys import MASONRY, SLABS, other_checks, storey_sections
from fiada.exporters.report.symbols import glossary
from fiada.exporters.report.wind import wind_sections

__all__ = ["write_report"]


def write_report(design: Design, path: Path) -> None:
    words = Words(design.settings.project.language)
    sections: list[Node] = []
    contents = []
    for key, content in _chapters(design, words):
        if nodes := list(content):
            name = words(f"chapter.{key}")
            sections.append(tag("section", tag("h2", f"{len(sections) + 1}. {name}"), *nodes, id=key))
            contents.append(tag("li", tag("a", name, href=f"#{key}")))
    head = tag(
        "head",
        tag("meta", charset="utf-8"),
        tag("meta", http_equiv="Content-Security-Policy", content="default-src 'none'; style-src 'unsafe-inline'"),
        tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
        tag("title", f"{words('title')} - {design.name}"),
        tag("style", resources.files(__name__).joinpath("report.css").read_text(encoding="utf-8")),
    )
    first, *rest = sections
    body = tag("body", opening.heading(design, words), first, tag("nav", tag("ol", *contents)), *rest)
    body.append(opening.closing(design, words))
    page = tag("html", head, body, lang="pt-BR" if words.language == "pt" else "en")
    path.write_bytes(etree.tostring(page, method="html", encoding="utf-8", doctype="<!DOCTYPE html>") + b"\n")


def _chapters(design: Design, words: Words) -> Iterator[tuple[str, Iterable[Node]]]:
    """A chapter with nothing to say is left out."""
    tables = CheckTables(words)
    yield "verdict", opening.verdict(design, words)
    yield "revision", annexes.revision(design, words)
    yield "assumptions", opening.assumptions(design, words)
    yield "standards", opening.standards(design, words)
    yield "to_confirm", opening.to_confirm(design, words)
    yield "limits", opening.limits(design, words)
    yield "warnings", opening.warnings(design, words)
    yield "moves", annexes.moves(design, words)
    yield "reading", [*(tag("p", line) for line in words("reading").splitlines()), *glossary(design.checks, words)]
    yield "slabs", storey_sections(design, SLABS, tables, words)
    yield "wind", wind_sections(design.bracing, words) if design.bracing else ()
    yield "building", tables.of(other_checks(design), "", str)
    yield "masonry", storey_sections(design, MASONRY, tables, words)
    yield "tests", annexes.site_tests(design, words)
    yield "quantities", annexes.quantities(design, words)
    yield "settings", annexes.settings(design, words)
