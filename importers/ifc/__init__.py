"""Reads what an architect drew from an IFC file."""

from fiada.importers.ifc.building import read_ifc
from fiada.importers.ifc.file import open_ifc

__all__ = ["open_ifc", "read_ifc"]
