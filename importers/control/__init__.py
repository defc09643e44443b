"""Reads a laboratory's results, and the design's specification to judge them by."""

from fiada.importers.control.results import Readings, read_lots
from fiada.importers.control.specification import read_specification

__all__ = ["Readings", "read_lots", "read_specification"]
