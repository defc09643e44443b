"""Grouted cells and bars that the structure asks for, on top of those placed by rule."""

from collections.abc import Sequence

from fiada.core.model.masonry import GroutNeed
from fiada.core.modulation.columns import Column, Grouting
from fiada.core.modulation.junctions import Meetings
from fiada.core.modulation.measures import mm


def _spread(free: list[Column], grouted: list[Column], need: GroutNeed) -> list[Column]:
    """Those already grouted come first; then, one by one, the cell furthest from any that is."""
    chosen: list[Column] = []
    centre = mm(need.start_m + need.end_m) / 2

    def merit(cell: Column) -> tuple[bool, float, float]:
        apart = min((abs(cell.middle_mm - other.middle_mm) for other in chosen), default=0.0)
        return not cell.boxed, apart, abs(cell.middle_mm - centre)

    for pool in (list(grouted), [cell for cell in free if cell not in grouted]):
        while pool and len(chosen) < need.cells:
            chosen.append(max(pool, key=merit))
            pool.remove(chosen[-1])
    return chosen


def _serving(need: GroutNeed, grouting: Grouting, grouted: Sequence[Column]) -> list[Column]:
    free = [cell for cell in grouting.cells if mm(need.start_m) <= cell.middle_mm <= mm(need.end_m)]
    if need.pack == "spread":
        return _spread(free, [cell for cell in free if cell in grouted], need)
    return sorted(free, reverse=need.pack == "end")[: max(need.cells, 0)]


def with_needs(meetings: Meetings, groutings: Sequence[Grouting], needs: Sequence[GroutNeed]) -> list[Grouting]:
    """Each need gets as many of its cells as are open through every course. A cell's bar is the thickest asked."""
    bars: list[dict[Column, float]] = []
    for wall, grouting in zip(meetings.walls, groutings, strict=True):
        own = {column._replace(bar_mm=0.0): column.bar_mm for column in grouting.columns}
        # Packed needs have no choice, so they go first and the spread ones count their cells.
        for need in sorted((n for n in needs if n.wall == wall.id), key=lambda need: need.pack == "spread"):
            for cell in _serving(need, grouting, list(own)):
                own[cell] = max(own.get(cell, 0.0), need.bar_mm or 0.0)
        bars.append(own)
    # A junction's cell is one cell with one bar, whichever wall asked for it.
    shared: dict[int, float] = {}
    for cell, bar_mm in (item for own in bars for item in own.items()):
        if cell.node is not None:
            shared[cell.node] = max(shared.get(cell.node, 0.0), bar_mm)
    for grouting, own in zip(groutings, bars, strict=True):
        own |= {cell: shared[cell.node] for cell in grouting.cells if cell.node is not None and cell.node in shared}
    return [
        grouting._replace(columns=sorted(cell._replace(bar_mm=bar_mm) for cell, bar_mm in own.items()))
        for grouting, own in zip(groutings, bars, strict=True)
    ]
