"""What the wall checks take for granted, wherever a plan makes that doubtful."""

from collections.abc import Iterator, Sequence

import shapely

from fiada.core.model.design import PanelDesign, Strength
from fiada.core.model.evidence import Check, Finding, governing
from fiada.core.model.plan import Beam, Storey
from fiada.core.standards import nbr16868
from fiada.core.standards.nbr6120 import GAMMA_F

REACH_M = 0.02


def storey_caveats(storey: Storey, panels: Sequence[PanelDesign]) -> Iterator[Finding]:
    slab = shapely.union_all([panel.outline for panel in storey.panels]).buffer(REACH_M)
    for wall in storey.bearing_walls:
        if wall.top == "slab":
            bare = max(shapely.get_parts(wall.axis - slab), key=lambda part: part.length, default=None)
            # A bond beam braces sideways over about the length at which a wall is too slender.
            if bare is not None and bare.length > nbr16868.SLENDERNESS_LIMIT * wall.thickness_m:
                middle = bare.centroid.x, bare.centroid.y
                yield Finding("wall-beside-void", "warning", {"length": bare.length}, wall.sources, wall.id, middle)
    if under_roof := [wall for wall in storey.bearing_walls if wall.top == "roof"]:
        sources = tuple(source for wall in under_roof for source in wall.sources)
        yield Finding("roof-braces-walls", "warning", {"walls": [wall.id for wall in under_roof]}, sources, storey.id)
    thicker = [p for p in panels if p.panel.drawn_thickness_m and p.thickness_m > p.panel.drawn_thickness_m + 0.005]
    for designed in thicker:
        panel = designed.panel
        values = {"designed": 100 * designed.thickness_m, "drawn": 100 * (panel.drawn_thickness_m or 0)}
        yield Finding("slab-thicker-than-drawn", "warning", values, panel.sources, panel.id)


def beam_seat_checks(storey: Storey, beam: Beam, reactions_kn: tuple[float, float], strength: Strength) -> list[Check]:
    """A beam's end on a wall bears on a grouted course, over the width of the beam."""
    fd = nbr16868.fd_kpa(strength.grouted_prism_mpa)
    checks = []
    for end, reaction in zip((beam.start, beam.end), reactions_kn, strict=True):
        spot = shapely.Point(end)
        seats = [wall.thickness_m for wall in storey.bearing_walls if wall.axis.distance(spot) < REACH_M]
        if seats and not any(column.outline.intersects(spot) for column in storey.columns):
            area = max(seats) * beam.width_m
            terms = {"A": area, "fd_MPa": fd / 1000}
            checks.append(
                Check(
                    name="beam-bearing",
                    rule=nbr16868.BEARING,
                    demand=GAMMA_F * reaction,
                    capacity=fd * area,
                    unit="kN",
                    terms=terms,
                )
            )
    return governing(checks, beam.id)
