"""Deflection against time, for the members that sag most."""

import math
from collections import defaultdict
from collections.abc import Sequence

from fiada.core.model.slabs import Sagging
from fiada.core.settings.schedule import Schedule
from fiada.core.slabs.schedules import CURVE_DAYS, deflection_curve
from fiada.exporters.report.maps import round_step
from fiada.exporters.report.page import Node, Words, short, tag
from fiada.exporters.report.plans import PAGE

MOST_CURVES = 5
LEFT, RIGHT, TOP, BOTTOM = 110, PAGE - 60, 50, 480
FIRST_DAY = 5
TICK_DAYS = (7, 14, 30, 60, 120, 365, 730, 1825)


def deflection_curves(members: Sequence[Sagging], schedule: Schedule, words: Words) -> Node:
    # Members that sag alike, such as those of a mirrored flat, would hide each other's curves.
    alike: dict[float, list[Sagging]] = defaultdict(list)
    for member in members:
        alike[round(1000 * member.sags[0].deflection_m(schedule), 1)].append(member)
    groups = [alike[key] for key in sorted(alike, reverse=True)[:MOST_CURVES]]
    shown = [group[0] for group in groups]
    curves = [[(day, mm) for day, mm in deflection_curve(member, schedule) if day >= FIRST_DAY] for member in shown]
    days = max(CURVE_DAYS, *schedule.days)
    sags = [0.0, *(mm for curve in curves for _, mm in curve if math.isfinite(mm))]
    step = round_step((max(sags) - min(sags)) / 5)
    low, high = math.floor(min(sags) / step), max(math.ceil(max(sags) / step), 1)

    def x(day: float) -> int:
        return round(LEFT + (RIGHT - LEFT) * math.log(day / FIRST_DAY) / math.log(days / FIRST_DAY))

    def y(mm: float) -> int:
        return round(TOP + (BOTTOM - TOP) * (mm / step - low) / (high - low))  # downwards, as it sags

    shapes = [tag("text.start", words("curves.axes"), x=LEFT, y=BOTTOM + 60)]
    for mm in (index * step for index in range(low, high + 1)):
        shapes += [
            tag("path.grid", d=f"M{LEFT} {y(mm)}H{RIGHT}"),
            tag("text.end", words.figure(mm), x=LEFT - 12, y=y(mm)),
        ]
    for day in TICK_DAYS:
        shapes += [tag("path.grid", d=f"M{x(day)} {TOP}V{BOTTOM}"), tag("text", str(day), x=x(day), y=BOTTOM + 24)]
    keys = []
    for index, (group, curve) in enumerate(zip(groups, curves, strict=True)):
        points = " ".join(f"{x(day)} {y(mm)}" for day, mm in curve if math.isfinite(mm))
        shapes.append(tag(f"path.curve.c{index}", d=f"M{points}"))
        text = f"{', '.join(short(member.element) for member in group)}: {words.fixed(curve[-1][1], 1)} mm"
        keys.append(tag("span.key", tag(f"i.c{index}"), text))
    name = words("curves.title", **dict(zip(("props", "walls", "finishes", "use"), schedule.days, strict=True)))
    picture = tag("svg", *shapes, viewBox=f"0 0 {PAGE} {BOTTOM + 80}", role="img", aria_label=name)
    return tag("figure", picture, tag("figcaption", name, *keys))
