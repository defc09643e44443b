"""What the report, the workbook and the BCF file have in common: text that XML can hold, and a repeatable archive."""

import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from fiada.core.advice import advice
from fiada.core.model.evidence import Check, Finding
from fiada.core.quantities import Bill
from fiada.core.text import Language, Phrase, say

NO_DATE = (1980, 1, 1, 0, 0, 0)  # the earliest that a zip file can hold: the same input gives the same bytes
_NOT_XML = re.compile("[^\t\n\x20-\x7e\xa0-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


def xml_text(text: str) -> str:
    """A name read from a damaged file may have control codes, or halves of characters."""
    return _NOT_XML.sub("\ufffd", text)


def failure_text(check: Check, language: Language) -> str:
    """What fails, by how much, and what to try."""
    return say(
        "document.failure",
        language,
        element=check.element,
        check=Phrase(f"check.{check.name}"),
        demand=float(f"{check.demand:.4g}"),
        capacity=float(f"{check.capacity:.4g}"),
        unit=f" {check.unit}".rstrip(),
        clause=check.rule.clause,
        mend=advice(check),
    )


def bill_remarks(bill: Bill, language: Language) -> Iterator[str]:
    yield from say("bill.scope", language).splitlines()
    if bill.cost is not None and bill.unpriced:
        yield say("bill.unpriced", language, materials=[Phrase(f"material.{name}") for name in bill.unpriced])
    for rate in bill.unused_rates:
        strength = f"{rate.strength_mpa:g} MPa" if rate.strength_mpa else ""
        yield say("bill.unused_rate", language, rate=list(filter(None, (rate.material, rate.item, strength))))


def write_archive(path: Path, files: Mapping[str, bytes]) -> None:
    """A name that ends in / is a folder."""
    with ZipFile(path, "w") as archive:
        for name, content in files.items():
            entry = ZipInfo(name, NO_DATE)
            entry.create_system = 0
            if entry.is_dir():
                entry.external_attr = 0x10
            else:
                entry.compress_type = ZIP_DEFLATED
            archive.writestr(entry, content)


def states_scope(finding: Finding) -> bool:
    """Whether it says what a run does not check."""
    return finding.code.endswith("not-checked")
