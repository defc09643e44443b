"""Small buildings, designed and checked for equilibrium."""

import pytest

from fiada.core.engine import design_plan
from fiada.core.model.plan import Plan
from fiada.core.settings import Settings
from support.plans import panel, room_walls, storey


def room(number, *openings, size=(3.15, 3.15), extra=(), burdens=(), **fields):
    id, base = f"P{number}", 2.7 * (number - 1)
    walls = room_walls(*size, *openings, id=id, base_m=base, on_ground=number == 1, **fields)
    level = base + fields.get("height_m", 2.6) + 0.1
    return storey([*walls, *extra], [panel(f"{id}-L1", (0, 0, *size), level_m=level)], id=id, burdens=burdens)


def designed(*storeys, settings=None):
    design = design_plan(Plan(storeys=storeys), settings or Settings())
    walls = [one for level in design.storeys for one in level.walls]
    panels = [one for level in design.storeys for one in level.panels]
    applied = sum(p.panel.outline.area * (p.g_kn_m2 + p.q_kn_m2) for p in panels) + sum(w.weight_kn for w in walls)
    carried = sum(w.foundation_kn for w in walls) + design.other_supports_kn
    assert carried == pytest.approx(applied + design.other_loads_kn, rel=1e-5)
    return design


def check(design, element, name):
    return next(check for check in design.checks if (check.element, check.name) == (element, name))


def codes(design, severity):
    return {finding.code for finding in design.findings if finding.severity == severity}
