"""Reads an architect's DXF floor plan.

`file` and `flatten` reduce the file to strokes and texts. `trace` reads them under one unit and one choice of
layers (`faces`, `walls`, `gaps`, `openings`, `masses`, `site`), and `detect` keeps the likeliest reading.
`floor` adds what `labels` say and the `account` of what was left out; `building` stacks the storeys.
"""

from fiada.importers.dxf.building import read_dxf

__all__ = ["read_dxf"]
