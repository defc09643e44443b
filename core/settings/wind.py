"""The `[wind]` table."""

from dataclasses import dataclass
from typing import Annotated

from fiada.core.settings.declare import Between


@dataclass(frozen=True, kw_only=True)
class Wind:
    speed_m_s: Annotated[float, Between(20, 70)] | None = None
