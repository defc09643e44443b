"""Lay small plans, draw random ones, and measure the result without the solver's help."""

import random
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely

from fiada.core.model.masonry import LintelSeat
from fiada.core.model.plan import Junction, Plan
from fiada.core.modulation import lay_storey, modulate
from fiada.core.settings import Masonry, Settings
from fiada.core.settings.modulation import Modulation
from support.plans import opening, panel, storey, wall


class Built:
    """A storey taken through both steps, with a one-course lintel over each opening unless `seats` says otherwise."""

    def __init__(self, drawn, seats=None, needs=(), material="concrete", **modulation):
        settings = Settings(modulation=Modulation(**modulation), masonry=Masonry(material=material))
        plan = modulate(Plan(storeys=(drawn,)), settings)
        self.storey = plan.storeys[0]
        self.walls = {w.id: w for w in self.storey.walls}
        if seats is None:
            seats = [
                LintelSeat(opening=o.id, courses=1, start_m=o.offset_m - 0.2, end_m=o.end_m + 0.2)
                for w in self.storey.bearing_walls
                for o in w.openings
                if w.has_lintel(o)
            ]
        self.laid = {laid.wall: laid for laid in lay_storey(self.storey, seats, settings, needs)}
        self.findings = [*plan.findings, *(f for laid in self.laid.values() for f in laid.findings)]
        self.blocks = [(self.walls[id], block) for id, laid in self.laid.items() for block in laid.blocks]

    def found(self, code):
        return [finding for finding in self.findings if finding.code == code]

    def course(self, id, number):
        return [block for block in self.laid[id].blocks if block.course == number]

    def units(self, id, number):
        return [block.unit for block in self.course(id, number)]

    def fills(self, id, kind):
        return [fill for fill in self.laid[id].fills if fill.kind == kind]

    def bars(self, role):
        return [bar for laid in self.laid.values() for bar in laid.bars if bar.role == role]

    def block_solids(self):
        return Solids((w, b.offset_m, b.length_m, w.thickness_m, b.z_m, b.height_m) for w, b in self.blocks)

    def hollows(self):
        return Solids(
            (w, b.offset_m + start, length, w.thickness_m - 0.05, b.z_m, b.height_m)
            for w, b in self.blocks
            for start, length in b.cells
        )

    def grout(self):
        return Solids(
            (w, f.offset_m, f.length_m, w.thickness_m - 0.05, f.z_m, f.height_m)
            for id, w in self.walls.items()
            for f in self.laid[id].fills
        )


class Solids:
    """Boxes on wall axes, each given as (wall, offset, length, width, height above the base, height)."""

    def __init__(self, boxes):
        boxes = list(boxes)
        sides = ((0, -0.5), (1, -0.5), (1, 0.5), (0, 0.5))
        self.walls = [box[0].id for box in boxes]
        self.shapes = shapely.polygons([[w.point_at(s + a * n, b * t) for a, b in sides] for w, s, n, t, _, _ in boxes])
        self.levels = np.array([(w.base_m + z, w.base_m + z + h) for w, _, _, _, z, h in boxes])
        self.tree = shapely.STRtree(self.shapes)

    def hits(self, points, reach=0.0):
        """For each point (x, y, z), the boxes that hold it."""
        points = np.reshape(points, (-1, 3))
        found = [[] for _ in points]
        point, box = self.tree.query(shapely.points(points[:, :2]), predicate="dwithin", distance=reach + 1e-9)
        level = (self.levels[box, 0] - reach <= points[point, 2]) & (points[point, 2] <= self.levels[box, 1] + reach)
        for p, b in zip(point[level], box[level], strict=True):
            found[p].append(b)
        return found

    def missed(self, points, reach=0.0):
        return [point for point, boxes in zip(points, self.hits(points, reach), strict=True) if not boxes]

    def clashes(self):
        a, b = self.tree.query(shapely.buffer(self.shapes, -0.001, join_style="mitre"), predicate="intersects")
        common = np.minimum(self.levels[a, 1], self.levels[b, 1]) - np.maximum(self.levels[a, 0], self.levels[b, 0])
        return [
            (self.walls[i], self.walls[j]) for i, j in zip(a[common > 0.001], b[common > 0.001], strict=True) if i < j
        ]


def _random_openings(rng, id, length_m):
    at, openings = rng.choice([0.06, 0.12, 0.17, 0.22, rng.uniform(0.1, 2)]), []
    while at + (width_m := round(rng.uniform(0.5, 1.8), 3)) < length_m - 0.05:
        if rng.random() < 0.45:
            sill_m, head_m = rng.choice([0, 0, 0.9, 1.1, 1.55]), rng.choice([2.1, 2.1, 2.25, 2.5])
            openings.append(opening(f"{id}-A{len(openings)}", round(at, 3), width_m, sill_m, head_m))
        at += width_m + rng.choice([0.1, 0.2, 0.33, rng.uniform(0.2, 1.5)])
    return openings


def random_storey(seed):
    """Rooms cut from a rectangle at any millimetre, in both thicknesses, with a gable, a stub and a skewed wall."""
    rng = random.Random(seed)
    width, depth = (round(rng.uniform(4, 7), 3) for _ in range(2))
    lines = [((0, 0), (width, 0)), ((0, depth), (width, depth)), ((0, 0), (0, depth)), ((width, 0), (width, depth))]
    rooms = [(0, 0, width, depth)]
    for _ in range(rng.randint(2, 4)):
        x0, y0, x1, y1 = rooms.pop(0)
        x, y = (round(low + (high - low) * rng.uniform(0.25, 0.75), 3) for low, high in ((x0, x1), (y0, y1)))
        lines.append(((x, y0), (x, y1)) if x1 - x0 > y1 - y0 else ((x0, y), (x1, y)))
        rooms += [(x0, y0, x, y1), (x, y0, x1, y1)] if x1 - x0 > y1 - y0 else [(x0, y0, x1, y), (x0, y, x1, y1)]
    x = round(rng.uniform(0.5, width - 0.5), 3)
    lines.append(((x, -round(rng.uniform(0.15, 1.2), 3)), (x, 0)))
    walls = []
    for number, (start, end) in enumerate(lines):
        fields = {"thickness_m": rng.choice([0.14, 0.14, 0.19]), "height_m": rng.choice([2.6, 2.6, 2.58, 2.67, 2.8])}
        length_m = end[0] - start[0] + end[1] - start[1]
        if number == 2 and rng.random() < 0.5:
            profile = (0, fields["height_m"]), (length_m / 2, 4.0), (length_m, fields["height_m"])
            fields |= {"top_profile": profile, "top": "roof"}
        walls.append(wall(f"W{number}", start, end, *_random_openings(rng, f"W{number}", length_m), **fields))
    square = storey(walls, [panel(f"L{n}", room, level_m=2.9) for n, room in enumerate(rooms)])
    at = (width, round(rng.uniform(0.5, depth - 0.5), 3))
    skewed = wall("S", at, (width + 1.5, at[1] + rng.uniform(0.3, 1.2)))
    junctions = (*square.junctions, Junction(at=at, kind="skew", walls=("W3", "S")))
    return replace(square, walls=(*walls, skewed), junctions=junctions)


def joint_widths_mm(blocks):
    """Between neighbours in one course; wider spaces are openings or other walls."""
    gaps = (round(1000 * (b.offset_m - a.offset_m - a.length_m)) for a, b in pairwise(blocks))
    return [gap for gap in gaps if gap < 40]
