"""Rewrites the IFC samples beside this file: `python samples/generate.py`."""

from pathlib import Path

from house import HOUSE
from ifc_builder import build
from walk_up import walk_up

HOMES = {"house.ifc": HOUSE, "walk-up.ifc": walk_up()}

if __name__ == "__main__":
    for name, home in HOMES.items():
        Path(__file__).with_name(name).write_text(build(home).to_string(), encoding="ascii", newline="\n")
