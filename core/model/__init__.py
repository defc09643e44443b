"""Frozen data passed between stages: `building` (as drawn), `plan` (as understood), `design` (to build).

Units are m, kN and kPa, unless a name says otherwise.
"""
