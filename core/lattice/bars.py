"""The loose bars of lattice panels. Levels are from the top of the slab."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import shapely

from fiada.core.detailing.bands import Axes
from fiada.core.detailing.rows import WALL_INSET_M, room_in
from fiada.core.lattice.assembly import placed
from fiada.core.lattice.layout import STRIP_M
from fiada.core.lattice.panel import Solved
from fiada.core.lattice.rib import MESH_MM, TOP_MM, WIRE_MM
from fiada.core.lattice.strips import CROSS_RIB_M
from fiada.core.model.bars import Bar, BarRole, Path3, bar_area_m2
from fiada.core.model.geometry import Point, Segment
from fiada.core.shapes import band, common, grown, inside, union
from fiada.core.standards.nbr6118.materials import ConcreteClass, anchorage_m

INNER_REACH, EDGE_REACH = 0.25, 0.15  # of the span
MESH_CM2_M = 0.6  # in a 4 cm topping; a thicker one keeps the ratio
WIDEST_MESH_M = 0.33
MESH_PAST_M = 0.25  # into the next panel, over a side wall
CROSS_RIB_MM = 6.3
STRIP_PAST_M = 0.05
SHORTEST_M = 0.2
ALIKE_M = 0.006


class Kind(NamedTuple):
    role: BarRole
    diameter_mm: float
    z: float
    hooks_m: tuple[float, float] = (0.0, 0.0)  # upwards is positive
    place: int = 0  # keeps the two bars of one joist in separate rows


class Laid(NamedTuple):
    """One straight bar along u."""

    kind: Kind
    v: float
    start: float
    end: float


@dataclass(frozen=True)
class TopBar:
    laid: Laid
    over: Point | None  # where it crosses into the next panel, in the plan's frame
    reach_m: tuple[float, float]  # from there: into its own span, and into the next


def room_of(solved: Solved) -> shapely.Geometry:
    """Where bars may lie: the slab less its cover, and the tops of its supports."""
    bay = solved.bay
    slab = union([grown(bay.outline, 1e-3), bay.beyond])
    tops = union(band(one, one.width_m, one.width_m / 2) for one in bay.supports)
    lined = [band(one, one.width_m, one.width_m / 2) for one in bay.supports if one.edge_strip]
    return room_in(slab, tops, lined, solved.profile.cover_m)


def own_bars(solved: Solved, room: shapely.Geometry) -> list[Bar]:
    """All but the top bars, which a panel shares with its neighbours."""
    profile = solved.profile
    added = [
        Laid(
            Kind("joist", size, profile.cover_m + size / 2000 - profile.height_m, place=index),
            joist.v + 0.035 * (index - (len(joist.design.steel.added_mm) - 1) / 2),
            *joist.steel,
        )
        for joist in placed(solved)
        for index, size in enumerate(joist.design.steel.added_mm)
    ]
    return [*rows(added, solved.axes, profile.spacing_m), *_mesh(solved, room), *_across(solved, room)]


def top_bars(solved: Solved, room: shapely.Geometry, concrete: ConcreteClass) -> Iterator[TopBar]:
    profile, layout = solved.profile, solved.layout
    hook_m = -math.floor(100 * (profile.height_m - profile.cover_m - profile.base_depth_m) + 1e-6) / 100
    for line, (rib, design) in zip(layout.ribs, solved.ribs, strict=True):
        for end, (top, continuous) in enumerate(zip(design.tops, rib.continuous, strict=True)):
            support, (u, v), hand = layout.supports[line.on[end]], (line.start, line.end)[end], 1 if end else -1
            share, half = INNER_REACH if continuous else EDGE_REACH, support.width_m / 2
            reach = max(share * line.length_m, anchorage_m(concrete, top.diameter_mm) * continuous) + half
            reach = math.ceil(reach * 10 - 1e-6) / 10
            wanted = Segment(
                start=(u - hand * min(reach, line.length_m), v),
                end=(u + hand * (reach if continuous else half - WALL_INSET_M), v),
            )
            inwards = min(reach, line.length_m)
            a, b = min(inside(wanted, room) or [(0.0, inwards)], key=lambda ab: max(ab[0] - inwards, inwards - ab[1]))
            hooked = not continuous or b < wanted.length_m - 1e-3
            hooks = (0.0, hook_m * hooked)[::hand]
            kind = Kind("top", top.diameter_mm, -profile.cover_m - top.diameter_mm / 2000, (hooks[0], hooks[1]), end)
            for index in range(line.joists):
                at = v + (index - (line.joists - 1) / 2) * profile.base_m
                laid = Laid(kind, at, *sorted(wanted.point_at(offset)[0] for offset in (a, b)))
                over = solved.axes.in_plan(u, at, 0)[:2] if continuous and line.joists == 1 else None
                yield TopBar(laid, over, (inwards, b - inwards))


def shared_top_bars(panels: Sequence[tuple[Solved, Sequence[TopBar]]]) -> list[list[Bar]]:
    """One bar serves the joists on both sides of a wall, wherever it is as thick and as long as each needs."""
    ordered = sorted(
        ((index, bar) for index, (_, bars) in enumerate(panels) for bar in bars),
        key=lambda pair: (-pair[1].reach_m[0], -pair[1].laid.kind.diameter_mm),
    )
    kept: list[list[Laid]] = [[] for _ in panels]
    crossing: dict[tuple[int, int], list[tuple[int, TopBar]]] = {}  # by the square metre that they are in

    def serves(owner: int, bar: TopBar, user: int, need: TopBar) -> bool:
        a, b = panels[owner][0], panels[user][0]
        return (
            abs(math.sin(a.axes.angle_rad - b.axes.angle_rad)) < 0.01
            and bar.laid.kind.place != need.laid.kind.place
            and math.dist(bar.over or (0, 0), need.over or (0, 0)) <= a.profile.spacing_m / 2 + 1e-3
            and bar.reach_m[1] >= need.reach_m[0] - 1e-3
            and bar.laid.kind.diameter_mm**2 / a.profile.spacing_m
            >= need.laid.kind.diameter_mm**2 / b.profile.spacing_m
        )

    for index, bar in ordered:
        if bar.over:
            x, y = map(math.floor, bar.over)
            near = (other for dx in (-1, 0, 1) for dy in (-1, 0, 1) for other in crossing.get((x + dx, y + dy), ()))
            if any(serves(*other, index, bar) for other in near):
                continue
            crossing.setdefault((x, y), []).append((index, bar))
        kept[index].append(bar.laid)
    return [list(rows(laid, one.axes, one.profile.spacing_m)) for laid, (one, _) in zip(kept, panels, strict=True)]


def _mesh(solved: Solved, room: shapely.Geometry) -> Iterator[Bar]:
    """Across the joists, under the top bars."""
    profile, outline = solved.profile, solved.bay.outline
    needed_m2 = 1e-4 * MESH_CM2_M * max(profile.topping_m / 0.04, 1.0)
    spacing_m = math.floor(100 * min(bar_area_m2(MESH_MM) / needed_m2, WIDEST_MESH_M)) / 100
    thickest = max((top.diameter_mm for _, design in solved.ribs for top in design.tops), default=TOP_MM[0])
    kind = Kind("mesh", MESH_MM, -profile.cover_m - (thickest + MESH_MM / 2) / 1000)
    u0, v0, u1, v1 = outline.bounds
    count = math.ceil((u1 - u0) / spacing_m - 1e-6)
    reach, laid = common(grown(outline, MESH_PAST_M), room), []
    for u in (u0 + (np.arange(count) + 0.5) * (u1 - u0) / count).tolist():
        line = Segment(start=(u, v0 - MESH_PAST_M), end=(u, v1 + MESH_PAST_M))
        own = inside(line, outline)
        for a, b in inside(line, reach):
            if b - a >= SHORTEST_M and any(min(b, d) - max(a, c) > 0.05 for c, d in own):
                laid.append(Laid(kind, -u, line.start[1] + a, line.start[1] + b))
    for bar in rows(laid, Axes(solved.axes.angle_rad + math.pi / 2), spacing_m):
        yield replace(bar, spacing_m=spacing_m) if bar.count > 1 else bar


def _across(solved: Solved, room: shapely.Geometry) -> Iterator[Bar]:
    """In cross ribs and strips, on the joists' bases. A strip's bars are hooked up past what carries it."""
    profile = solved.profile
    hook_m = math.floor(100 * (profile.height_m - profile.cover_m - profile.base_depth_m) - 0.5) / 100
    members = [(line, CROSS_RIB_M, 2, CROSS_RIB_MM, 0.0) for line in solved.cross_ribs]
    members += [(one.line, STRIP_M, one.chord.count, one.chord.diameter_mm, hook_m) for one in solved.strips]
    for line, width_m, count, size, hook in members:
        wanted = Segment(start=line.point_at(-STRIP_PAST_M), end=line.point_at(line.length_m + STRIP_PAST_M))
        a, b = max(inside(wanted, room), key=lambda ab: ab[1] - ab[0], default=(0.0, wanted.length_m))
        b = a + math.floor(100 * (b - a) + 1e-3) / 100
        z, side = profile.base_depth_m + size / 2000 - profile.height_m, width_m / 2 - WALL_INSET_M
        corners = [(a, z + hook)] * bool(hook) + [(a, z), (b, z)] + [(b, z + hook)] * bool(hook)
        first, last = (
            tuple(solved.axes.in_plan(*wanted.point_at(offset, left), up) for offset, up in corners)
            for left in (-side, side)
        )
        yield Bar(host="", role="rib", diameter_mm=size, count=count, first=first, last=last)


def rows(bars: Iterable[Laid], axes: Axes, widest_m: float) -> Iterator[Bar]:
    """Gathers bars that are evenly spaced and whose ends lie in line."""
    runs: list[list[Laid]] = []
    for bar in sorted(bars, key=lambda bar: (round(bar.v, 4), bar.start)):
        run = next((run for run in reversed(runs) if _follows(run, bar, widest_m)), None)
        if run is None:
            runs.append([bar])
        else:
            run.append(bar)
    for run in runs:
        kind = run[0].kind
        yield Bar(
            host="",
            role=kind.role,
            diameter_mm=kind.diameter_mm,
            grade="CA-60" if kind.diameter_mm <= WIRE_MM else "CA-50",
            count=len(run),
            spacing_m=math.ceil(100 * (run[1].v - run[0].v) - 0.05) / 100 if len(run) > 1 else None,
            first=_path(run[0], axes),
            last=_path(run[-1], axes) if len(run) > 1 else None,
        )


def _follows(run: Sequence[Laid], bar: Laid, widest_m: float) -> bool:
    last = run[-1]
    if bar.kind != last.kind or not 1e-3 < bar.v - last.v <= widest_m + 1e-3:
        return False
    if len(run) == 1:  # two bars make a row only if they are alike, or an edge slopes gently between them
        return max(abs(bar.start - last.start), abs(bar.end - last.end)) <= bar.v - last.v + ALIKE_M
    ahead = [b + (b - a) / (len(run) - 1) for a, b in zip(run[0][1:], last[1:], strict=True)]
    slack = (1e-3, 2 * ALIKE_M, 2 * ALIKE_M)
    return all(abs(wanted - given) <= most for wanted, given, most in zip(ahead, bar[1:], slack, strict=True))


def _path(bar: Laid, axes: Axes) -> Path3:
    """In whole centimetres, so that the bar drawn is the bar cut."""
    z, (first, last) = bar.kind.z, bar.kind.hooks_m
    spare = (bar.end - bar.start + 1e-4) % 0.01 - 1e-4
    start, end = bar.start + spare / 2, bar.end - spare / 2
    corners = [(start, z + first)] * bool(first) + [(start, z), (end, z)] + [(end, z + last)] * bool(last)
    return tuple(axes.in_plan(u, bar.v, up) for u, up in corners)
