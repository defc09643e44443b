"""How the building stands up to wind and out-of-plumb."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Bracing:
    speed_m_s: float
