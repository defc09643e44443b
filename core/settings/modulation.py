"""The `[modulation]` table: how walls are laid out in blocks."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True, kw_only=True)
class Modulation:
    mode: Literal["keep"] = "keep"
