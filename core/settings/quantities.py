"""The `[quantities]` table: waste and unit prices."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Quantities:
    pass
