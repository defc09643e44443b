"""Lay bearing walls out in real blocks.

`modulate` makes the plan buildable (`openings`, then `jambs` or `snap`). `lay_storey` then finds how walls meet
(`junctions`), solves the odd and even course of the whole storey (`bond`, over `runs`), repeats them up
each wall (`courses`, `walls`), and adds what is poured (`troughs`, `columns`, `pouring`) and its `steel`.
"""

from fiada.core.modulation.as_built import modulate
from fiada.core.modulation.dowels import with_dowels
from fiada.core.modulation.laying import lay_storey

__all__ = ["lay_storey", "modulate", "with_dowels"]
