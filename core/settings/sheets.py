"""The `[project]`, `[sheets]` and `[ifc]` tables: how the design is issued. None changes a number."""

from dataclasses import dataclass

from fiada.core.text import Language


@dataclass(frozen=True, kw_only=True)
class Project:
    language: Language = "pt"
    name: str = ""
    client: str = ""
    engineer: str = ""
    registration: str = ""
    revision: str = "00"


@dataclass(frozen=True, kw_only=True)
class Sheets:
    pass


@dataclass(frozen=True, kw_only=True)
class Ifc:
    pass
