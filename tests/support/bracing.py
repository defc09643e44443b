"""Runs the horizontal analysis on hand-built plans, under an even weight in place of a take-down."""

from dataclasses import replace
from typing import NamedTuple

from fiada.core.loads.landing import masonry_between
from fiada.core.model.plan import Plan
from fiada.core.model.walls import Strength
from fiada.core.model.wind import Bracing
from fiada.core.modulation import lay_storey
from fiada.core.settings import Settings
from fiada.core.settings.masonry import Masonry
from fiada.core.settings.wind import Wind
from fiada.core.wind import Gravity, Lateral
from support.plans import panel, storey, wall

SIX_MPA = Strength(block_mpa=6, mortar_mpa=6, grout_mpa=15, prism_mpa=4.5, grouted_prism_mpa=7.9)
MODULUS_KPA = 3.6e6


class Braced(NamedTuple):
    lateral: Lateral
    stages: list
    laid: list
    bracing: Bracing
    checks: list
    findings: list

    def check(self, element, name):
        return next(check for check in self.checks if (check.element, check.name) == (element, name))

    def shares(self, wall):
        return [share for share in self.bracing.walls if share.wall == wall]

    @property
    def codes(self):
        return {finding.code for finding in self.findings}


def windy(standard="limit_state", **wind):
    return Settings(wind=Wind(**wind), masonry=Masonry(standard=standard))


def level(number, lines, slabs=(), burdens=(), **fields):
    """A storey 2.7 m high. A line is a wall's start, end and openings; walls are named W1, W2... in their order."""
    id, base = f"P{number}", 2.7 * (number - 1)
    walls = [
        wall(f"{id}-W{count}", *line, **{"base_m": base, "on_ground": number == 1, **fields})
        for count, line in enumerate(lines, start=1)
    ]
    walls = [replace(w, openings=tuple(replace(o, id=f"{w.id}-{o.id}") for o in w.openings)) for w in walls]
    panels = [panel(f"{id}-L{count}", slab, level_m=base + 2.7) for count, slab in enumerate(slabs, start=1)]
    return storey(walls, panels, id=id, burdens=tuple(burdens))


def ring(x0, y0, x1, y1, *openings):
    """South, north, west and east; the openings go in the south wall."""
    return [((x0, y0), (x1, y0), *openings), ((x0, y1), (x1, y1)), ((x0, y0), (x0, y1)), ((x1, y0), (x1, y1))]


def tower(count, lines, slabs):
    return [level(number, lines, slabs) for number in range(1, count + 1)]


def braced(
    storeys, settings=None, *, g_kpa=100.0, q_kpa=0.0, ground_kpa=0.0, lay=False, strength=SIX_MPA, magnified=()
):
    """Each storey adds `g_kpa` and `q_kpa` to the stress in every pier. Blocks are laid only on request."""
    settings = settings or Settings()
    lateral = Lateral(Plan(storeys=tuple(storeys)), settings, magnified)
    stages, layouts, checks, findings = [], [], [], []
    for index, one in reversed(list(enumerate(storeys))):
        over = len(storeys) - index
        g = over * g_kpa + ground_kpa * (index == 0)
        gravity = [
            Gravity(w.id, a, b, area := (b - a) * w.thickness_m, g * area, over * q_kpa * area)
            for w in one.bearing_walls
            for a, b in masonry_between(w, w.openings)
        ]
        stage, laid = lateral.stage(index, one, gravity), {}
        if lay:
            needs = stage.needs(strength, {w.wall: w for w in lay_storey(one, [], settings)})
            laid = {w.wall: w for w in lay_storey(one, [], settings, needs)}
        settled = lateral.settle(stage, strength, laid, MODULUS_KPA)
        stages.insert(0, stage)
        layouts.insert(0, laid)
        checks += settled.checks
        findings += settled.findings
    bracing, overall, remarks = lateral.finish()
    return Braced(lateral, stages, layouts, bracing, checks + overall, findings + remarks)
