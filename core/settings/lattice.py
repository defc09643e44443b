"""The `[lattice]` table: slabs of precast lattice joists."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Lattice:
    pass
