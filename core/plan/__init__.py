"""From what the architect drew to a structure: storeys, joined walls, openings and slab panels."""

from fiada.core.plan.finder import find_plan
from fiada.core.plan.junctions import find_junctions

__all__ = ["find_junctions", "find_plan"]
