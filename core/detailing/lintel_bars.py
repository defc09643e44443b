"""The bars of a channel-block lintel."""

import math
from collections.abc import Iterator

from fiada.core.masonry.lintels import BAR_HEIGHT_M, END_COVER_M, HOOK_DIAMETERS, Lintel
from fiada.core.model.bars import Bar, Path3
from fiada.core.model.plan import Opening, Wall

PAIR_HALF_GAP_M = 0.02
TOP_COVER_M = 0.025
STIRRUP_HOOKS_M = 0.05, 0.06  # round one bar, and round a pair
HANGER_MM = 6.3


def lintel_bars(wall: Wall, opening: Opening, lintel: Lintel) -> Iterator[Bar]:
    soffit = wall.base_m + opening.head_m

    def path(*corners: tuple[float, float, float]) -> Path3:
        return tuple((*wall.point_at(offset, left), soffit + z) for offset, left, z in corners)

    start = opening.offset_m - max(lintel.span.seats_m[0] - END_COVER_M, 0)
    end = start + math.floor(100 * (opening.end_m + max(lintel.span.seats_m[1] - END_COVER_M, 0) - start) + 1e-6) / 100
    top = lintel.depth_m - TOP_COVER_M
    hook = min(math.ceil(HOOK_DIAMETERS * lintel.bar_mm / 10), math.floor(100 * (top - BAR_HEIGHT_M))) / 100
    corners = [(start, BAR_HEIGHT_M + hook)] * lintel.hooked(0) + [(start, BAR_HEIGHT_M), (end, BAR_HEIGHT_M)]
    corners += [(end, BAR_HEIGHT_M + hook)] * lintel.hooked(1)
    sides = (0.0,) if lintel.bar_count == 1 else (-PAIR_HALF_GAP_M, PAIR_HALF_GAP_M)
    first, *others = (path(*((offset, left, z) for offset, z in corners)) for left in sides)
    last = others[0] if others else None
    yield Bar(host=opening.id, role="lintel", diameter_mm=lintel.bar_mm, count=lintel.bar_count, first=first, last=last)
    if not lintel.stirrup_mm:
        return

    # Each stirrup is one leg, hooked under the main bars and over a hanger bar.
    low, half = BAR_HEIGHT_M - 0.015, STIRRUP_HOOKS_M[lintel.bar_count > 1] / 2
    leg = ((half, low), (-half, low), (-half, top), (half, top))
    first, last = (path(*((offset, left, z) for left, z in leg)) for offset in (opening.offset_m, opening.end_m))
    yield Bar(
        host=opening.id,
        role="stirrup",
        diameter_mm=lintel.stirrup_mm,
        grade="CA-60" if lintel.stirrup_mm == 5 else "CA-50",
        count=math.ceil(opening.width_m / lintel.stirrup_spacing_m - 1e-6) + 1,
        spacing_m=lintel.stirrup_spacing_m,
        first=first,
        last=last,
    )
    yield Bar(
        host=opening.id, role="lintel", diameter_mm=HANGER_MM, first=path((start, 0, top - 0.01), (end, 0, top - 0.01))
    )
