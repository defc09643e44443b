"""The `[project]`, `[sheets]` and `[ifc]` tables: how the design is issued. None changes a number."""

from dataclasses import dataclass
from typing import Annotated

from fiada.core.settings.declare import Between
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
class OwnLayer:
    """An office's name for one of the sheets' layers."""

    layer: str
    name: str
    colour: Annotated[int, Between(1, 255)] | None = None


@dataclass(frozen=True, kw_only=True)
class Sheets:
    title_block: str = ""
    layers: tuple[OwnLayer, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Ifc:
    blocks: bool = False
