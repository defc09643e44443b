"""What the report, the workbook and the BCF file have in common: text that XML can hold, and a repeatable archive."""

import re
from collections.abc import Mapping
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from fiada.core.model.evidence import Check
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
        demand=float(check.demand),
        capacity=float(check.capacity),
        unit=f" {check.unit}".rstrip(),
        clause=check.rule.clause,
        mend=Phrase(f"mend.{check.name}"),
    )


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
