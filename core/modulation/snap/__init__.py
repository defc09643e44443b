"""`snap` mode: move walls and openings as little as will close the whole building.

`layout` finds what may move and how those things are tied; `choosing` picks the moves; `following` carries the
rest of the plan along; `search` lays the result and forbids whatever still came out cut or stacked.
"""

from fiada.core.modulation.snap.report import move_findings, moves_between
from fiada.core.modulation.snap.search import snapped

__all__ = ["move_findings", "moves_between", "snapped"]
