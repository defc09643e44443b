"""The tables that go with a first course plan."""

from collections.abc import Sequence

from fiada.core.model.design import WallDesign
from fiada.core.model.plan import Storey, Wall
from fiada.exporters.sheets import footprints
from fiada.exporters.sheets.paper.tables import tables
from fiada.exporters.sheets.paper.view import View
from fiada.exporters.sheets.plans import Part
from fiada.exporters.sheets.words import Words, short


def wall_table(walls: Sequence[WallDesign], storey: Storey, part: Part, words: Words) -> list[View]:
    """The two ends of each wall's left face (its lower one, if it runs across the sheet), from the origin."""
    rows = []
    for laid in walls:
        wall, (first, last) = laid.wall, footprints.laid_reach(laid, storey)
        face = wall.thickness_m / 2 * (1 if abs(wall.direction[1]) > abs(wall.direction[0]) else -1)
        ends = [wall.point_at(offset, face)[axis] - part.origin[axis] for offset in (first, last) for axis in (0, 1)]
        sizes = map(words.cm, (wall.thickness_m, last - first, *ends, wall.base_m - storey.base_m))
        rows.append([short(wall.id), words(f"role.{wall.role}"), *sizes])
    heads = words.heads("walls")
    columns = len(heads) - all(row[-1] == "0" for row in rows)
    return tables(words("table.walls"), heads[:columns], [row[:columns] for row in rows], "llrrrrrrr")


def opening_table(walls: Sequence[Wall], words: Words) -> list[View]:
    rows = [
        [short(hole.id), short(wall.id), *map(words.cm, (hole.width_m, hole.head_m - hole.sill_m, hole.sill_m))]
        for wall in walls
        for hole in wall.openings
    ]
    rows.sort(key=lambda row: (row[0][0], len(row[0]), row[0]))
    return tables(words("table.openings"), words.heads("openings"), rows, "llrrr")
