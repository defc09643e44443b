"""The four-storey example of Oliveira Junior (1992), taken down by the code that takes a building down.

Its plan cannot be recovered. Each group is therefore drawn apart, as a star of walls bonded at one junction.
"""

import tomllib
from collections import defaultdict
from itertools import chain
from pathlib import Path

import numpy as np

from fiada.core.loads.points import PointLoads
from fiada.core.loads.take_down import TakeDown
from fiada.core.masonry.grouted_lintels import AllowableLintel
from fiada.core.masonry.lintels import LintelSpan
from fiada.core.masonry.loading import Loading, Overhead
from fiada.core.model.plan import Junction, Plan, Storey
from fiada.core.model.walls import Strength
from fiada.core.settings import Masonry, Settings
from fiada.core.standards.allowable import AllowableStress
from support.plans import wall

REFERENCE = Path(__file__).parents[1] / "reference"
BOOK = tomllib.loads((REFERENCE / "masonry.toml").read_text(encoding="utf-8"))
CASES = {case["id"]: case for case in BOOK["case"]}
EDITION = AllowableStress()
# As specified, and weighing the example's 7.72 kN/m.
STRENGTH = Strength(
    block_mpa=6, mortar_mpa=12.5, grout_mpa=14, prism_mpa=5, grouted_prism_mpa=8, weight_kn_m2=7.72 / 2.6
)
DIRECTIONS = ((1, 0), (0, 1), (-1, 0), (0, -1))


def lintel(given, bar_mm=10.0):
    length, steps = given["span_m"], 1000
    load = sum(given[f"{part}_kN_m"] for part in ("self", "masonry", "slab", "tank"))
    courses, extra_cm = divmod(given["h_cm"] + 1, 20)
    span = LintelSpan(
        width_m=given["b_cm"] / 100,
        clear_m=length,
        most_courses=courses,
        make_up_m=extra_cm / 100,
        bearings_m=(0, 0),
        seats_m=(0.4, 0.4),
        offsets=(np.arange(steps) + 0.5) * length / steps,
        loads=np.full(steps, load * length / steps),
    )
    parts = {"courses": courses, "bar_count": 1, "bar_mm": bar_mm, "with_make_up": True}
    return AllowableLintel(span=span, edition=EDITION, strength=STRENGTH, **parts)


def lintel_reactions(prefix):
    on = defaultdict(float)
    for entry in BOOK["building"]["openings"]["lintels"]:
        shear = lintel(CASES[f"lintel-{prefix}{entry['n']:02}"]["input"]).reactions_kn[0]
        for name, share in zip(entry["bears_on"], entry["share"], strict=True):
            on[name] += share * shear
    return on


def storey(number, groups):
    walls, junctions = [], []
    for place, segments in enumerate(groups):
        x, own = 10.0 * place, []
        for segment, (dx, dy) in zip(segments, DIRECTIONS, strict=False):
            end = x + dx * segment["length_m"], dy * segment["length_m"]
            fields = {"base_m": 2.7 * number, "on_ground": number == 0, "finished_m": 0.14}
            own.append(wall(f"P{number}-{segment['name']}", (x, 0.0), end, **fields))
        walls += own
        junctions += [Junction(at=(x, 0.0), kind="L", walls=tuple(one.id for one in own))] * (len(own) > 1)
    return Storey(id=f"P{number}", name="", base_m=2.7 * number, walls=tuple(walls), junctions=tuple(junctions))


def taken_down(groups, load_sharing="groups"):
    """From the roof down, each storey's loaded piers by the name of their segment."""
    settings = Settings(masonry=Masonry(standard="allowable_stress", load_sharing=load_sharing, min_render_cm=0))
    plan = Plan(storeys=tuple(storey(number, groups) for number in range(4)))
    take_down, storeys = TakeDown(plan, settings), []
    for index in (3, 2, 1, 0):
        landing, floor = take_down.landings[index], "roof" if index == 3 else "typical"
        for one, segment in zip(landing.storey.walls, chain(*groups), strict=True):
            line = segment[f"{floor}_slab_kN_m"] + segment.get(f"{floor}_extra_kN_m", 0)
            length = one.length_m
            landing.on_supports[one.id] += [
                PointLoads.along(one, (0, length), g_kn=line * length),
                PointLoads.along(one, (length - 0.2, length), g_kn=segment[f"{floor}_P_kN"]),
            ]
        overhead = Overhead(loads=landing.on_supports, reactions={}, moments=landing.off_axis, columns=(), slabs={})
        loaded = Loading(landing.storey, overhead, settings, EDITION).load((), STRENGTH)
        for one in landing.storey.walls:
            take_down.hand_down_wall(index, one, loaded.base_loads[one.id])
        storeys.append(defaultdict(list))
        for pier in loaded.piers:
            storeys[-1][pier.pier.wall.id.split("-")[1]].append(pier)
    assert not take_down.findings
    return storeys


def line_load(piers):
    return sum(one.g_kn + one.q_kn for one in piers) / sum(one.pier.length_m for one in piers)
