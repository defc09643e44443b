"""Opens a DXF file, repairing what ezdxf can and refusing what is not a DXF or is too large."""

import io
import logging
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ezdxf import recover
from ezdxf.audit import AuditError, ErrorEntry
from ezdxf.document import Drawing as Document
from ezdxf.lldxf.tagger import binary_tags_loader

from fiada.core.errors import InputError
from fiada.core.model.evidence import Finding

MAX_FILE_MB = 200
MAX_RECORDS = 500_000  # entities, table entries and objects

_BINARY = b"AutoCAD Binary DXF"
_DWG = re.compile(rb"AC(10\d\d|[12]\.\d)")
_HOUSEKEEPING = re.compile(
    "OWNER_HANDLE|LINETYPE|STYLE|DICTIONARY|GROUP|UNSUPPORTED|DECODING|DIMENSION|COLOR|LINEWEIGHT"
)
_ENTITIES = re.compile(rb"SECTION[\s\d\x00\x02]+ENTITIES")
_RECORD = re.compile(rb"\n *0\r?\n[A-Z3]")


def open_dxf(path: Path) -> tuple[Document, list[Finding]]:
    data = _contents(path)
    try:
        with _quiet_ezdxf():
            document, repairs = _load(data)
            document.modelspace()
    except InputError as error:
        error.file = path
        raise
    except Exception as error:  # on a damaged file the parser raises nearly every built-in kind
        raise InputError("dxf-unreadable", file=path, cause=str(error)[:200] or type(error).__name__) from error
    repairs += b"EOF" not in data[data.rfind(b"ENDSEC") :]
    return document, [Finding("dxf-repaired", "warning", {"file": path.name, "count": repairs})] if repairs else []


def _contents(path: Path) -> bytes:
    try:
        if path.stat().st_size > MAX_FILE_MB * 1e6:
            raise InputError("dxf-too-large", file=path, limit=MAX_FILE_MB)
        data = path.read_bytes()
    except (OSError, ValueError) as error:
        raise InputError("dxf-not-opened", file=path) from error
    if _DWG.match(data):
        raise InputError("dxf-is-dwg", file=path)
    if b"SECTION" not in data:
        raise InputError("dxf-not-dxf", file=path)
    return data.removeprefix(b"\xef\xbb\xbf")


def _load(data: bytes) -> tuple[Document, int]:
    """The document, and how many of its drawn entities had to be repaired or dropped."""
    binary = data.startswith(_BINARY)
    records = sum(tag.code == 0 for tag in binary_tags_loader(data)) if binary else len(_RECORD.findall(data))
    if records > MAX_RECORDS:
        raise InputError("dxf-too-many-entities", limit=MAX_RECORDS)
    if (entities := _ENTITIES.search(data)) and data.find(b"ENDSEC", entities.end()) < 0:
        raise InputError("dxf-cut-short")
    if binary:
        document = Document.load(binary_tags_loader(data))
        auditor = document.audit()
    else:
        document, auditor = recover.read(io.BytesIO(data))
    return document, len(auditor.errors) + sum(map(_may_change_plan, auditor.fixes))


def _may_change_plan(fix: ErrorEntry) -> bool:
    """Most sound files need some repair to their styles, groups or dimensions, which the reader never uses."""
    return not _HOUSEKEEPING.search(f"{AuditError(fix.code).name} {fix.message}")


@contextmanager
def _quiet_ezdxf() -> Iterator[None]:
    """Its log would reach the terminal in English; repairs are reported as a finding instead."""
    logger = logging.getLogger("ezdxf")
    level = logger.level
    logger.setLevel(logging.CRITICAL)
    try:
        yield
    finally:
        logger.setLevel(level)
