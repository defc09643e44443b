"""What must hold on any floor. The bars are measured from their geometry, not from the detailer's own figures."""

import math
from dataclasses import replace
from functools import cache
from itertools import pairwise, product

import numpy as np
import pytest
import shapely
from shapely import affinity

from fiada.core.detailing.bottom_bars import bottom_bars, trimmers
from fiada.core.detailing.rows import room_for_bars
from fiada.core.detailing.schedule import Marks, spliced
from fiada.core.detailing.top_bars import plain_moment_knm_m, top_bars
from fiada.core.model.bars import Bar, bar_area_m2
from fiada.core.settings.schedule import Schedule
from fiada.core.slabs.design import design_floor
from fiada.core.slabs.floor import Floor
from fiada.core.slabs.loading import Case
from support.floors import NO_LOADS, RULES, bay, wall_line, walls_round

SEEDS = range(6)


def random_floor(seed):
    """Rooms on a grid, some joined into an L, one with a void; a wall that ends free; odd seeds are skewed."""
    random = np.random.default_rng(seed)
    xs, ys = (np.cumsum([0, *random.uniform(1.8, 4.2, count)]).round(2) for count in (3, 2))
    rooms = [shapely.box(x0, y0, x1, y1) for x0, x1 in pairwise(xs) for y0, y1 in pairwise(ys)]
    rooms = [shapely.union_all(rooms[:3]).simplify(0), *rooms[3:]] if seed % 3 else rooms
    shear = 20 * (seed % 2)
    rooms = [affinity.skew(room, shear, origin=(0, 0)) for room in rooms]
    lines = shapely.get_parts(shapely.union_all([room.exterior for room in rooms]))
    walls = [wall_line(a, b) for line in lines for a, b in pairwise(line.coords)]
    rooms[-1] = rooms[-1] - rooms[-1].centroid.buffer(0.35, cap_style="square")
    return Floor(bays=tuple(bay(room) for room in rooms), walls=tuple(walls))


def detailed(floor, rules=RULES):
    design = design_floor(floor, NO_LOADS, rules)
    room = room_for_bars(floor, rules.cover_m)
    return design, [*bottom_bars(design, room), *trimmers(design, room), *top_bars(design.state, room)[0]]


@cache
def seeded(seed):
    return detailed(random_floor(seed))


@pytest.mark.parametrize("seed", SEEDS)
def test_reactions_equal_loads_and_none_pulls(seed):
    design, _ = seeded(seed)
    reactions, _ = design.state.wall_reactions()
    areas = np.array([one.outline.area for one in design.state.model.floor.bays])
    assert reactions.total_kn == pytest.approx(areas @ (25 * design.state.thickness + 2.5), rel=1e-5)
    assert min(reactions.g.min(), reactions.q.min()) >= 0


def resisted(bars, role, angle, xy, thickness):
    """The design moment that the best row of bars at each point resists, by the rectangular block for C25."""
    best = np.zeros(len(xy))
    for bar in bars:
        paths = np.array(list(bar.paths()))
        leg = int(np.argmax(bar.legs_cm))
        (dx, dy, _), z = paths[0, leg + 1] - paths[0, leg], paths[0, leg, 2]
        if bar.role == role and abs(math.sin(math.atan2(dy, dx) - angle)) < 1e-3:
            spacing = bar.spacing_m
            force = bar_area_m2(bar.diameter_mm) / spacing * 500e3 / 1.15
            depth = -z if role == "bottom" else thickness + z
            near = shapely.dwithin(shapely.points(xy), shapely.multilinestrings(paths[:, :, :2]), max(spacing, 0.15))
            best[near] = np.maximum(best[near], force * (depth - force / (2 * 0.85 * 25e3 / 1.4)))
    return best


@pytest.mark.parametrize("seed", SEEDS)
def test_steel_provided_covers_steel_required_at_every_node(seed):
    design, bars = seeded(seed)
    state = design.state
    for index, (span, sized) in enumerate(zip(state.model.spans, design.bays, strict=True)):
        xy, own = state.model.mesh.nodes[span.nodes], [bar for bar in bars if bar.host == str(index)]
        for layer in sized.bottom:
            needed = 1.4 * state.demand(layer.angle_rad).sagging[span.nodes, Case.TOTAL :].max(axis=1)
            # The last few centimetres of a sharp corner, over the walls, hold no bar.
            clear = ~shapely.dwithin(
                shapely.points(xy), shapely.multipoints(state.model.floor.bays[index].outline.exterior.coords), 0.1
            )
            assert (resisted(own, "bottom", layer.angle_rad, xy, sized.thickness_m) >= needed * clear - 1e-6).all()
        for angle in state.top_angles:
            needed = 1.4 * state.demand(angle).hogging[span.nodes, Case.TOTAL :].max(axis=1)
            provided = np.maximum(resisted(bars, "top", angle, xy, sized.thickness_m), plain_moment_knm_m(state, index))
            assert (provided >= needed * clear - 1e-6).all()


@pytest.mark.parametrize("seed", SEEDS)
def test_bars_keep_their_cover_their_spacing_and_out_of_voids(seed):
    design, bars = seeded(seed)
    floor = design.state.model.floor
    concrete = shapely.union_all([floor.outline, *(wall.axis.buffer(0.07, cap_style="square") for wall in floor.walls)])
    inside = concrete.buffer(-0.025 + 0.013)
    for bar in bars:
        paths = np.array(list(bar.paths()))
        assert inside.contains(shapely.multilinestrings(paths[:, :, :2]))
        assert -design.state.thickness.max() + 0.0249 <= paths[:, :, 2].min() <= paths[:, :, 2].max() <= -0.0249
        if bar.spacing_m and bar.count > 1:
            assert shapely.distance(*shapely.linestrings(paths[:2, :, :2])) <= bar.spacing_m + 0.005 * bar.varies + 1e-5
            assert bar.spacing_m <= (0.33 if bar.role == "distribution" else 0.20)


@pytest.mark.parametrize("seed", [0, 2])
def test_halving_the_mesh_moves_the_steel_by_under_3_percent(seed):
    _, fine = detailed(random_floor(seed), replace(RULES, mesh_m=0.125))
    assert sum(bar.mass_kg for bar in seeded(seed)[1]) == pytest.approx(sum(bar.mass_kg for bar in fine), rel=0.03)


def test_bottom_bars_of_one_room_by_hand():
    # 10 cm, 3 x 4 m: minimum steel, 6.3 mm at 20 cm. Bars pass each axis by 4 cm and turn up.
    _, bars = detailed(Floor(bays=(bay((0, 0, 3, 4)),), walls=walls_round((0, 0, 3, 4))))
    rows = [(bar.count, bar.diameter_mm, bar.legs_cm[1]) for bar in bars if bar.role == "bottom"]
    assert [(count >= least, mm, cm) for (count, mm, cm), least in zip(rows, (20, 15), strict=True)] == [
        (True, 6.3, 308),
        (True, 6.3, 408),
    ]


def test_a_long_bar_is_cut_to_stock_lengths_with_full_laps():
    bar = Bar(host="L", role="bottom", diameter_mm=10, first=((0, 0, 0.1), (0, 0, 0), (26, 0, 0), (26, 0, 0.1)))
    pieces = list(spliced(bar, 0.8))
    assert max(piece.length_m for piece in pieces) <= 12
    assert sum(piece.length_m for piece in pieces) == pytest.approx(26.2 + 0.8 * (len(pieces) - 1), abs=0.02)


def test_like_bars_share_a_mark_and_a_u_differs_from_a_z():
    def mark(*path):
        return marks.marked(Bar(host="L", role="top", diameter_mm=8, first=path)).mark

    marks = Marks()
    assert mark((0, 0, 0.3), (0, 0, 0), (1, 0, 0)) == mark((5, 6, 2), (5, 5, 2), (5, 5, 1.7)) == "N1"
    assert mark((0, 0, 0.3), (0, 0, 0), (1, 0, 0), (1, 0, 0.3)) != mark((0, 0, 0.3), (0, 0, 0), (1, 0, 0), (1, 0, -0.3))


@pytest.mark.parametrize("seed", SEEDS)
def test_in_every_bay_equal_dates_agree_and_a_later_load_never_deflects_more(seed):
    random, methods = np.random.default_rng(seed), ("single_date", "weighted_age", "staged")
    for sag in (sag for sized in seeded(seed)[0].bays for sag in sized.sags):
        days = np.sort(random.integers(7, 200, 4))
        at_once = [sag.deflection_m(Schedule(method=method).on((days[0],) * 4)) for method in methods]
        assert at_once == pytest.approx([at_once[0]] * 3)
        for method, delay in product(methods, 40 * np.eye(4, dtype=int)):
            sooner, later = (sag.deflection_m(Schedule(method=method).on(tuple(one))) for one in (days, days + delay))
            # A small bay that its neighbours lift has no sag to speak of.
            assert later <= max(sooner, 0) + 1e-9
