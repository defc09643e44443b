"""Bottom and top slab reinforcement: one bar drawn for each row, with a line across the stretch that it covers."""

import math
from collections.abc import Iterable
from functools import partial
from itertools import chain

import shapely

from fiada.core.model.bars import Bar, Path3
from fiada.core.model.design import Design, StoreyDesign
from fiada.core.model.geometry import Point
from fiada.exporters.bar_label import bar_label
from fiada.exporters.sheets import annotations, plans, steel
from fiada.exporters.sheets.drawing import Series, stroke, swatch
from fiada.exporters.sheets.notes import concrete_values, guide_notes
from fiada.exporters.sheets.paper.dimensions import dimension
from fiada.exporters.sheets.paper.lettering import LARGE, NORMAL, width_of
from fiada.exporters.sheets.paper.shapes import Area, Box, Points, bearing, between, step, upright
from fiada.exporters.sheets.paper.tables import legend
from fiada.exporters.sheets.paper.view import View
from fiada.exporters.sheets.plans import Part, PlanView
from fiada.exporters.sheets.slab_outline import draw_slab, name_voids
from fiada.exporters.sheets.words import Words, short

LABEL_RISE_MM = 2.0
ACROSS_ROW = (0.18, 0.82, 0.3, 0.7, 0.1, 0.9, 0.4, 0.6, 0.5, 0.04, 0.96)  # off centre, clear of the panel's name
ALONG_BAR = (0.3, 0.7, 0.2, 0.8, 0.12, 0.88, 0.4, 0.6, 0.5)
SLIDES = (0, -0.35, 0.35, -0.7, 0.7, -1, 1)  # of a label along its bar, as shares of the room that it has
CLOSE_MM = 2.0  # a row narrower than this needs no line across it
OVER_SUPPORT_M = 0.12  # a bar that ends nearer than this to an axis ends in that support
CENTRED_M = 0.03
LOCATING_MM = 4.0
MOST_LABEL_COST = 50.0  # so that the least crowded bar still wins where no label fits
MOST_DISPLACED = 5  # labels on leaders; with more, a plan that is small enough is drawn larger
MOST_LEG_COST = 0.3


def slab_series(design: Design, words: Words, *, top: bool) -> Series:
    key = "top_steel" if top else "bottom_steel"
    for scale in (plans.PLAN_SCALE, plans.closest_scale(design, slab=True)):
        draw = partial(_draw, design, words, scale, top)
        drawings = plans.plan_drawings(design, words(f"title.{key}").upper(), draw, words, slab=True)
        crowded = any(drawing.views[0].displaced > MOST_DISPLACED for drawing in drawings)
        if not crowded or scale == plans.closest_scale(design, slab=True):
            break
    extent = View()
    _draw_range(extent, (0, 0), (8, 0))
    samples = {"bar": stroke("bar"), "bar_range": extent, "bearing_wall": swatch("wall"), "beam": swatch("beam")}
    guides = [
        legend(words("legend.title"), [(view, words(f"legend.{name}")) for name, view in samples.items()]),
        guide_notes([key], words, **concrete_values(design)),
    ]
    return Series(key, scale, drawings, guides)


def slab_bars(storey: StoreyDesign) -> list[Bar]:
    """Every bar that no wall elevation or beam detail shows."""
    plan = storey.storey
    elsewhere = {wall.id for wall in plan.walls} | {beam.id for beam in plan.beams}
    elsewhere |= {hole.id for wall in plan.walls for hole in wall.openings}
    return [bar for bar in storey.bars if bar.host not in elsewhere]


def _draw(design: Design, words: Words, scale: int, top: bool, storey: StoreyDesign, part: Part) -> PlanView | None:
    layer = [bar for bar in slab_bars(storey) if (bar.role == "top") == top]
    bars = [bar for bar in layer if part.own.holds(_middle(bar))]
    panels = [panel for panel in storey.panels if part.clip(panel.panel.outline).area > 0]
    if not bars and (not panels or (top and not layer)):
        return None
    # Bars are drawn whole, so the background must reach as far as they do.
    ends = [point[:2] for bar in bars for point in (*bar.first, *(bar.last or ()))]
    part = Part(part.own, Box(*(round(edge, 6) for edge in Box.around([*part.shown.corners, *ends]))), part.origin)
    view = View(scale)
    draw_slab(view, storey, part)
    # Short rows have the least choice of place, so they choose first.
    rows = sorted(bars, key=lambda bar: round(math.dist(bar.first[0], (bar.last or bar.first)[0]), 2))
    trial = View(scale)
    trial.add(*view.shapes)
    shares = [_choose_bar(trial, bar) for bar in rows]
    # With every bar in place the labels choose again, since a later bar may have crossed one.
    shapes = [_draw_bar(view, bar, share) for bar, share in zip(rows, shares, strict=True)]
    for bar, share in zip(rows, shares, strict=True):
        _label_bar(view, bar, share)
    for bar, share in zip(rows, shares, strict=True):
        _draw_spread(view, bar, share)
    annotations.mark_failures(view, storey.storey, part, design.failed, words, slab=True)
    for panel in panels:
        lines = [short(panel.panel.id), f"h={words.cm(panel.thickness_m)}"]
        view.label(lines, annotations.inside(view, part.clip(panel.panel.outline)), LARGE, layer="panel_text")
    name_voids(view, storey.storey, part, words)
    supports = shapely.MultiLineString(
        [(m.start, m.end) for m in chain(storey.storey.bearing_walls, storey.storey.beams)]
    )
    for bar, shape in zip(rows, shapes, strict=True):
        if top:
            _locate(view, shape[steel.main_leg(bar.first) :][:2], supports, words)
        steel.write_legs(view, bar, shape, steel.main_leg(bar.first), words, most_cost=MOST_LEG_COST)
    view.part_lines_at_text({"bar_range", "hidden"})
    return PlanView(view, bars=bars)


def _middle(bar: Bar) -> Point:
    x, y = between(*_main_leg(_path_at(bar, 0.5)))
    return round(x, 4), round(y, 4)


def _path_at(bar: Bar, share: float) -> Path3:
    return tuple(
        (a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1]), a[2] + share * (b[2] - a[2]))
        for a, b in zip(bar.first, bar.last or bar.first, strict=True)
    )


def _main_leg(path: Path3) -> tuple[Point, Point]:
    main = steel.main_leg(path)
    return path[main][:2], path[main + 1][:2]


def _choose_bar(view: View, bar: Bar) -> float:
    """Draws and labels the bar of the row that has the most room for its label. Returns its place in the row."""
    text = bar_label(bar)
    best, least = ACROSS_ROW[0], math.inf
    for rank, share in enumerate(ACROSS_ROW if bar.count > 1 else ACROSS_ROW[:1]):
        start, end = map(view.at, _main_leg(_path_at(bar, share)))
        angle = upright(bearing(start, end))
        cost = rank * 0.1 + view.crowding(start, end)
        if cost < least:
            cost += 2 * _least_label_cost(view, text, _label_places(start, end, text)[: len(SLIDES)], angle)
        if cost < least:
            best, least = share, cost
        if least <= (rank + 1) * 0.1:
            break
    _draw_bar(view, bar, best)
    _label_bar(view, bar, best)
    return best


def _draw_bar(view: View, bar: Bar, share: float) -> Points:
    path = _path_at(bar, share)
    shape = steel.bent_shape(view, path, steel.main_leg(path), *map(view.at, _main_leg(path)))
    view.line("bar", *shape)
    return shape


def _label_bar(view: View, bar: Bar, share: float) -> None:
    text, (start, end) = bar_label(bar), map(view.at, _main_leg(_path_at(bar, share)))
    view.label([text], _label_places(start, end, text), NORMAL, angle=upright(bearing(start, end)), layer="bar_text")


def _least_label_cost(view: View, text: str, places: Iterable[Point], angle: float) -> float:
    least = MOST_LABEL_COST
    for place in places:
        if not (least := min(least, view.cost([text], place, NORMAL, angle))):
            break
    return least


def _draw_spread(view: View, bar: Bar, drawn_at: float) -> None:
    """The line from the first bar of a row to its last, with a dot on the one that is drawn."""
    first, last = (tuple(map(view.at, _main_leg(_path_at(bar, share)))) for share in (0.0, 1.0))
    lines = [(between(first[0], first[1], share), between(last[0], last[1], share)) for share in ALONG_BAR]
    if math.dist(*lines[0]) > CLOSE_MM:
        a, b = min(lines, key=lambda ends: round(view.crowding(*ends), 1))
        _draw_range(view, a, b)
        view.add(Area("bar", tuple(step(between(a, b, drawn_at), turn, 0.6) for turn in range(0, 360, 45))))


def _locate(view: View, leg: Points, supports: shapely.Geometry, words: Words) -> None:
    """Dimensions a bar that passes over a support from that support's axis, unless it is centred on it."""
    start, end = sorted((round(x * view.scale / 1000, 4), round(y * view.scale / 1000, 4)) for x, y in leg)
    crossed = [
        part for part in shapely.get_parts(supports & shapely.LineString([start, end])) if part.geom_type == "Point"
    ]
    points = sorted(((point.x, point.y) for point in crossed if not point.is_empty), key=partial(math.dist, start))
    if not points:
        return
    before, after = math.dist(start, points[0]), math.dist(points[-1], end)
    if min(before, after) > OVER_SUPPORT_M and abs(before - after) > CENTRED_M:
        length = round(before, 2)
        tip = step(points[0], bearing(end, start), length)
        dimension(view, tip, points[0], -LOCATING_MM, words.language)


def _label_places(start: Point, end: Point, text: str) -> list[Point]:
    """Over the bar, sliding along it; under it; off either end, if the bar is the shorter; and last, astride an end."""
    angle, length, width = upright(bearing(start, end)), math.dist(start, end), width_of(text, NORMAL)
    slack, middle = max(abs(length - width) / 2, 2), between(start, end)
    slides = [share * slack for share in SLIDES]
    places = [step(middle, angle, slide, rise) for rise in (LABEL_RISE_MM, -LABEL_RISE_MM) for slide in slides]
    beyond = [step(middle, angle, side * ((length + width) / 2 + 1.5)) for side in (1, -1)]
    overhanging = [
        step(middle, angle, side * length / 2, rise) for rise in (LABEL_RISE_MM, -LABEL_RISE_MM) for side in (1, -1)
    ]
    return places + beyond * (length < width) + overhanging


def _draw_range(view: View, a: Point, b: Point) -> None:
    view.line("bar_range", a, b)
    for tip, angle in ((a, bearing(a, b)), (b, bearing(b, a))):
        view.line("bar_range", step(tip, angle, 1.2, 0.4), tip, step(tip, angle, 1.2, -0.4))
