"""Settings that name a member which the architect has since removed."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import fields, is_dataclass, replace
from typing import Any

from fiada.core.model.evidence import Finding
from fiada.core.settings import Settings


def without_orphans(settings: Settings, gone: Collection[str]) -> tuple[Settings, list[Finding]]:
    findings: list[Finding] = []

    def holds(table: str, *entry: object) -> bool:
        missing = [id for id in _words(entry) if id in gone]
        # A panel's loads would be lost with it, on a floor that is still there.
        severity: Any = "error" if table == "panels" else "warning"
        findings.extend(Finding("override-orphaned", severity, {"table": table, "id": id}) for id in missing)
        return not missing

    def cleaned(value: Any, table: str) -> Any:
        if is_dataclass(value) and not isinstance(value, type):
            names = (field.name for field in fields(value))
            return replace(value, **{n: cleaned(getattr(value, n), f"{table}.{n}".lstrip(".")) for n in names})
        if isinstance(value, Mapping):
            return {id: entry for id, entry in value.items() if holds(table, id)}
        if isinstance(value, tuple):
            return tuple(entry for entry in value if holds(table, entry))
        return value

    return cleaned(settings, "") if gone else settings, findings


def _words(entry: Any) -> Iterator[str]:
    if isinstance(entry, str):
        yield entry.strip().upper()
    elif isinstance(entry, tuple) or is_dataclass(entry):
        for part in entry if isinstance(entry, tuple) else vars(entry).values():
            yield from _words(part)
