"""Storeys posed directly to the designer of lattice slabs."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from fiada.core.lattice.storey import FloorDesigner
from fiada.core.loads.points import PointLoads
from fiada.core.model.geometry import Segment
from fiada.core.settings import Loads, Settings
from fiada.core.settings.lattice import Lattice
from fiada.core.settings.slabs import Slabs
from support.plans import wall


def lattice_settings(**lattice):
    return Settings(slabs=Slabs(type="lattice"), lattice=Lattice(**lattice), loads=Loads(floor_finishes_kn_m2=1.0))


def walls_on(corners):
    return [wall(f"P1-PAR{n}", a, b) for n, (a, b) in enumerate(pairwise([*corners, corners[0]]), start=1)]


def partition(start, end, kn_m):
    line = Segment(start=start, end=end)
    loads = PointLoads.along(line, (0, line.length_m), g_kn=kn_m * line.length_m)
    return replace(loads, masonry=np.ones(len(loads), dtype=bool))


def slabs_of(storey, *loads, topmost=False, **lattice):
    """Without the allowance on walls unless it is asked for; every load must reach a support."""
    settings, loads = lattice_settings(**{"wall_allowance": False, **lattice}), PointLoads.join(loads)
    slabs = FloorDesigner(settings).design(storey, loads, topmost=topmost)
    applied = sum(one.panel.outline.area * (one.g_kn_m2 + one.q_kn_m2) for one in slabs.panels) + loads.total_kn
    carried = PointLoads.join([*(part for _, part in slabs.on_supports), *slabs.unplaced])
    assert carried.total_kn == pytest.approx(applied + slabs.edge_load_kn, rel=1e-6)
    return slabs


def on(slabs, support):
    return PointLoads.join(loads for name, loads in slabs.on_supports if name == support)


def kept_solid(slabs):
    found = [finding for finding in slabs.findings if finding.code == "lattice-kept-solid"]
    assert all(finding.text("pt") != finding.text("en") for finding in found)
    return {finding.element: finding.values["reason"].key.rpartition(".")[2] for finding in found}


def greatest(slabs, element, name):
    return max((one for one in slabs.checks if (one.element, one.name) == (element, name)), key=lambda one: one.demand)
