"""Tells whether a sheet has changed since the last issue, numbers its revision, and clouds what changed."""

import hashlib
import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain, pairwise

import numpy as np
import shapely

from fiada.core.model.design import Design
from fiada.core.model.geometry import Point
from fiada.exporters.sheets.paper.lettering import SMALL, plain, width_of
from fiada.exporters.sheets.paper.shapes import Area, Box, Dimension, Insert, Line, Points, Shape, Text, bearing, step
from fiada.exporters.sheets.paper.view import View

STEPS_PER_MM = 100  # a smaller move does not show on paper
OFF_GRID = 0.137  # drawings favour round figures, so the steps are cut between them
CLEAR_MM = 1.5  # from a member to its cloud; with the puffs, less than the margin inside the frame
PUFF_MM = 6.0
PUFF = (0.15, 0.17), (0.37, 0.27), (0.63, 0.27), (0.85, 0.17)  # along and outside its chord, in chords


@dataclass(frozen=True, kw_only=True)
class IssuedSheet:
    """What the next revision needs to know of a sheet."""

    name: str  # of its file, less the suffix
    key: str  # its kind and its place among them, such as elevations-2: the same in any language and numbering
    digest: str  # of what is drawn, less its revision, its clouds and its number in the set
    revision: str


def digest(shapes: Iterable[Shape]) -> str:
    names: list[str] = []
    points: list[Point] = []
    for shape in shapes:
        match shape:
            case Line():
                names.append(f"{shape.layer} {shape.closed:d}")
                points += shape.points
            case Insert():
                names.append(shape.symbol.name)
                points += shape.at, (shape.angle, 0)
            case Text():
                names.append(f"{shape.layer} {shape.align} {shape.text}")
                points += shape.at, (shape.angle, shape.height)
            case Area():
                names.append(shape.layer)
                points += chain(shape.points, *shape.holes)
            case Dimension():
                names.append(shape.text)
                points += shape.start, shape.end, shape.text_at, (shape.offset, 0)
    steps = np.floor(np.fromiter(chain.from_iterable(points), float) * STEPS_PER_MM + OFF_GRID).astype("<i8")
    return hashlib.sha256("\n".join(names).encode(errors="replace") + steps.tobytes()).hexdigest()


def revision_of(design: Design, key: str, drawn: str) -> tuple[str, bool]:
    """The revision of the sheet whose digest is `drawn`, and whether it differs from an earlier issue."""
    if design.revision is None or key not in design.revision.sheets:
        return design.settings.project.revision, design.revision is not None
    earlier, number = design.revision.sheets[key]
    return (number, False) if earlier == drawn else (following(number), True)


def following(number: str) -> str:
    """01 after 00, R10 after R09, B after A; anything else gains a count."""
    if found := re.fullmatch(r"(.*?)([0-9]{1,9})", number):
        return f"{found[1]}{int(found[2]) + 1:0{len(found[2])}}"
    if re.fullmatch(r"(.*[^A-Za-z])?[A-Ya-y]", number):
        return number[:-1] + chr(ord(number[-1]) + 1)
    return f"{number}1"


def draw_clouds(page: View, changed: Sequence[Points], number: str, frame: Box) -> None:
    """One cloud round each group of these outlines, with the revision's number in a triangle beside it."""
    hulls = [shapely.MultiPoint(points).convex_hull for points in changed]
    groups = shapely.get_parts(shapely.union_all(shapely.buffer(hulls, CLEAR_MM, quad_segs=2)))
    clouds = [_cloud(shapely.Polygon(group.exterior).normalize().exterior) for group in groups]
    page.add(*(Line("revision", cloud, closed=True) for cloud in clouds))
    number = plain(number)
    half = max(width_of(number, SMALL), 2.0) / 2 + 2.6
    for cloud in clouds:
        centre = Box.around(cloud).centre
        places = [step(point, bearing(centre, point), half) for point in cloud[:: len(PUFF) + 1]]
        places = sorted(filter(frame.grown(-half - 1).holds, places), key=lambda at: -round(at[0] + at[1], 2))
        costs = [page.cost(["", f"M{number}M", ""], place, SMALL) for place in places]
        if costs and min(costs) < math.inf:
            x, y = places[costs.index(min(costs))]
            page.line("revision", (x - half, y - 2.4), (x + half, y - 2.4), (x, y + 4), closed=True)
            page.text(number, (x, y - 0.8), SMALL, layer="revision", align="center")
    page.part_lines_at_text({"revision"})


def _cloud(clockwise: shapely.LinearRing) -> Points:
    count = max(4, round(clockwise.length / PUFF_MM))
    ends = shapely.line_interpolate_point(clockwise, np.linspace(0, 1, count + 1), normalized=True)
    points: list[Point] = []
    for (x0, y0), (x1, y1) in pairwise(shapely.get_coordinates(ends).tolist()):
        dx, dy = x1 - x0, y1 - y0
        points += [(x0, y0), *((x0 + along * dx - out * dy, y0 + along * dy + out * dx) for along, out in PUFF)]
    return tuple(points)
