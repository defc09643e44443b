"""The search gives each bay the thinnest slab that passes beside the others."""

from dataclasses import replace
from itertools import pairwise

import pytest

from fiada.core.slabs.design import STEP_M, design_floor
from fiada.core.slabs.floor import Floor
from support.floors import NO_LOADS, RULES, bay, wall_line


def passes(design):
    return all(check.passes for sized in design.bays for check in sized.checks)


@pytest.mark.parametrize("lines", [[0, 4.6, 11.6], [0, 6.5, 11.3, 17.8], [0, 5, 10.5, 15]])
def test_no_bay_of_a_continuous_strip_passes_a_centimetre_thinner(lines):
    rules = replace(RULES, mesh_m=0.5, camber=False)
    walls = tuple(wall_line((x, 0.0), (x, 2.0)) for x in lines)
    floor = Floor(bays=tuple(bay((a, 0, b, 2)) for a, b in pairwise(lines)), walls=walls)
    design = design_floor(floor, NO_LOADS, rules)
    assert passes(design)
    found = design.state.thickness
    assert found.max() > rules.least_m
    for index in (found > rules.least_m + 1e-6).nonzero()[0]:
        sizes = [round(h - STEP_M * (other == index), 4) for other, h in enumerate(found)]
        bays = tuple(replace(one, thickness_m=h) for one, h in zip(floor.bays, sizes, strict=True))
        assert not passes(design_floor(replace(floor, bays=bays), NO_LOADS, rules))
