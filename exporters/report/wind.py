"""Wind and out-of-plumb: the forces on each floor, and each wall's share."""

from collections.abc import Iterator

from fiada.core.model.wind import Bracing
from fiada.exporters.report.page import Node, Words, table, tag


def wind_sections(bracing: Bracing, words: Words) -> Iterator[Node]:
    fixed = words.fixed
    speed = words("wind.assumed" if bracing.speed_assumed else "wind.given", speed=float(bracing.speed_m_s))
    site = words("wind.site", terrain=bracing.terrain, s1=float(bracing.s1), s3=float(bracing.s3))
    yield tag("p", f"{speed} {site} {words('wind.coupled' if bracing.coupled else 'wind.isolated')}")
    for part in bracing.parts:
        for sway in part.sways:
            which = words("wind.part", number=part.number) if len(bracing.parts) > 1 else ""
            yield tag("h4", words("wind.along", axis=sway.axis), tag("span.clause", " ", which))
            values = {
                "height": fixed(part.height_m),
                "width": fixed(sway.width_m),
                "depth": fixed(sway.depth_m),
                "size": sway.size_class,
                "drag": fixed(sway.drag),
                "eccentricity": fixed(sway.eccentricity_m),
                "plumb": words.figure(part.plumb_rad),
                "gamma": fixed(sway.gamma_z, 3),
                "alpha": fixed(sway.alpha, 3),
            }
            magnified = words("wind.magnified", factor=fixed(sway.magnified, 3)) if sway.magnified > 1 else ""
            yield tag("p", f"{words('wind.sway', **values)} {magnified}".strip())
            rows = [
                [
                    floor.storey,
                    *map(fixed, (floor.level_m, floor.area_m2)),
                    fixed(floor.pressure_kpa, 3),
                    *map(fixed, (floor.wind_kn, floor.weight_kn, floor.plumb_kn, floor.shear_kn, floor.moment_knm)),
                    fixed(floor.drift_mm, 3),
                ]
                for floor in reversed(sway.floors)
            ]
            yield table(words.heads("floors"), rows)
    rows = [
        [
            wall.wall,
            f"{fixed(wall.start_m)} – {fixed(wall.end_m)}",
            *map(words.figure, (wall.area_m2, wall.inertia_m4)),
            *(fixed(100 * share, 1) for share in (wall.share_x, wall.share_y)),
            *map(fixed, (wall.shear_kn, wall.moment_knm, wall.axial_kn, wall.stated_steel_cm2)),
        ]
        for wall in bracing.walls
        if wall.on_foundation
    ]
    if rows:
        yield tag("h4", words("wind.walls"))
        yield words.note("wind.walls_note")
        yield table(words.heads("shares"), rows, "values")
