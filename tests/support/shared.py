"""The real plans and the outside audit, which live beside the repository and never in it."""

import importlib.util
import os
from pathlib import Path
from unittest import mock

import pytest
from ifcopenshell.util.element import get_psets

ROOT = Path(__file__).resolve().parents[2]
SAMPLES = ROOT / "samples"
SHARED = ROOT.parent / "shared"


def shared_file(relative):
    path = SHARED / relative
    if not path.exists():
        stop = pytest.fail if os.environ.get("CI") else pytest.skip
        stop(f"../shared/{relative} is absent")
    return path


def real_model(name):
    """A real plan by its file name, such as fzk-haus.ifc."""
    return shared_file(f"models/{Path(name).suffix[1:]}/{name}")


def audit_misses(model, folder, *groups):
    """The figures that miss their limits in the outside audit; all groups if none is named."""
    spec = importlib.util.spec_from_file_location("audit", shared_file("audit.py"))
    audit = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(audit)
    with mock.patch("ifcopenshell.util.element.get_psets", _named_sets):
        return [figure for figure in audit.audit(Path(model), Path(folder), list(groups)) if not figure.holds]


def _named_sets(*arguments, **options):
    """The audit crashes on a set with no name. IFC allows those, ArchiCAD writes them, and we keep them as they are."""
    return {name or "": values for name, values in get_psets(*arguments, **options).items()}
