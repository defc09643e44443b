"""Drafting tools that know nothing of buildings. Lengths are millimetres on paper, unless a name ends in `_m`."""
