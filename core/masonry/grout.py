"""The grout that was really laid, as a share of a stretch of wall."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from fiada.core.masonry.piers import Pier
from fiada.core.model.masonry import Fill
from fiada.core.model.plan import COURSE_M, JOINT_M, Wall

WEB_M = 0.045  # what a cell has of the webs and head joint beside it
LONGEST_CELL_M = 0.20  # with its webs
WIDEST_SPACING_M = 1.0  # of cells that still share a pier's load evenly
EVERY_CELL = 10**6


def grouted_cells(wall: Wall, fills: Iterable[Fill], start_m: float, end_m: float) -> list[Fill]:
    """The columns of grout that rise from the foot of a stretch to its bond beam, or to the lintels that it carries."""
    heads = [o.head_m for o in wall.openings if min(abs(o.offset_m - end_m), abs(o.end_m - start_m)) < 1e-3]
    height = min(wall.height_at(start_m), wall.height_at(end_m))
    top = min(max(heads, default=height), height - COURSE_M) - 2 * JOINT_M
    return [
        fill
        for fill in fills
        if fill.kind == "cell"
        and start_m - LONGEST_CELL_M / 2 < middle_m(fill) < end_m + LONGEST_CELL_M / 2
        and fill.z_m <= 2 * JOINT_M
        and fill.z_m + fill.height_m >= top
    ]


def middle_m(fill: Fill) -> float:
    return fill.offset_m + fill.length_m / 2


def covered_share(cells: Iterable[Fill], start_m: float, end_m: float) -> float:
    """A cell stands for what is open through every course, and its webs, as far as that lies in the stretch."""
    halves = ((middle_m(cell), min(cell.length_m + WEB_M, LONGEST_CELL_M) / 2) for cell in cells)
    covered = sum(max(min(middle + half, end_m) - max(middle - half, start_m), 0.0) for middle, half in halves)
    return min(covered / (end_m - start_m), 1.0)


def pier_share(pier: Pier, fills: Sequence[Fill]) -> float:
    """Cells that are far apart leave hollow wall to carry its load alone, and are not counted."""
    cells = grouted_cells(pier.wall, fills, pier.start_m, pier.end_m)
    marks = [pier.start_m - WIDEST_SPACING_M / 2, *sorted(map(middle_m, cells)), pier.end_m + WIDEST_SPACING_M / 2]
    even = pier.stub or all(b - a <= WIDEST_SPACING_M + JOINT_M for a, b in pairwise(marks))
    # The square that a crossing wall counts is taken to be one of the grouted parts.
    own_m = pier.area_m2 / pier.wall.thickness_m
    hollow_m = (1 - covered_share(cells, pier.start_m, pier.end_m)) * pier.length_m
    return max(1 - hollow_m / own_m, 0.0) if even and cells else 0.0
