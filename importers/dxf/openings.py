"""Decides which gaps are openings, and finds those that are drawn over an unbroken wall or with no jambs."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np
import shapely

from fiada.core.model.geometry import Flags, Floats
from fiada.importers.dxf.gaps import Gap, Solids, gaps_in
from fiada.importers.dxf.piece import SLACK_M, Piece, merged, united
from fiada.importers.dxf.symbols import Ink, Nearby, Swing, Symbols
from fiada.importers.dxf.walls import WINDOW_WIDTHS_M, Masonry, jamb_offsets

FRAME_M = 0.16  # how far a hinge or a frame may be from its jamb, or from the wall's face
WIDE_FRAME_M = 0.3
DOORWAY_M = (0.5, 1.3)
WIDEST_BARE_M = 4.0
WIDEST_BETWEEN_NIBS_M = 2.0  # further apart, they are posts or pilasters that happen to face each other
OVERRUN_M = 0.35  # how far past a jamb the lines of a symbol may run
# Shares of a gap that its symbol must span. A pocket door is drawn half shut.
POCKET_COVER, MOST_COVER, FULL_COVER = 0.45, 0.6, 0.8

# What shows an opening: a door's symbol, a window's, lines along it that may be either, or nothing.
Sign = Literal["door", "window", "panes", "bare"]


@dataclass(frozen=True, kw_only=True)
class Hole:
    span: Piece
    sign: Sign
    strokes: frozenset[int] = frozenset()


def find_holes(masonry: Masonry, symbols: Symbols) -> list[Hole]:
    finder = _Finder(symbols, Solids(masonry.walls))
    gaps = gaps_in(masonry)
    finder.holes += [Hole(span=sill, sign="panes") for sill in masonry.sills]
    finder.try_each(finder.hinged, gaps)
    finder.doors_between(Solids(masonry.walls + masonry.nibs))
    finder.try_each(finder.paned, gaps)
    finder.try_each(finder.bare, [gap for gap in gaps if not _is_masonry(gap.span, masonry, symbols)])
    for wall in masonry.walls:
        finder.doors_over(wall)
    for wall in masonry.walls:
        finder.windows_over(wall)
    return finder.holes


def _is_masonry(span: Piece, masonry: Masonry, symbols: Symbols) -> bool:
    """A stretch whose faces are not parallel, such as a chamfered corner, lies inside the wall's outline."""
    inside = shapely.contains_xy(masonry.enclosed, *span.middle)
    return bool(inside) and len(united(np.repeat(jamb_offsets(span, symbols.wall_lines), 2).reshape(-1, 2))) < 2


def windows_between(masonry: Masonry, symbols: Symbols, holes: list[Hole]) -> Iterator[Hole]:
    """Glazing that runs from the face of one wall to the face of another, with no jamb to show its wall."""
    used = [stroke for hole in holes for stroke in hole.strokes]
    owners = symbols.drawing.owners
    chosen = np.isin(symbols.ink[owners], (Ink.WINDOW, Ink.EITHER)) & ~np.isin(owners, used)
    lines = (symbols.drawing.segments[chosen & ~symbols.survey.curved[owners]] * symbols.scale).tolist()
    solids = Solids(masonry.walls + masonry.nibs + [hole.span for hole in holes])
    panes = [Piece(start=tuple(start), end=tuple(end), thickness_m=SLACK_M) for start, end in lines]
    for pane in merged([pane for pane in panes if pane.length_m > WINDOW_WIDTHS_M[0]]):
        if span := _between(pane, solids):
            near = symbols.near(span, FRAME_M)
            along = near.only(near.parallel & (near.ink >= Ink.EITHER) & (near.length > span.length_m / 3))
            if _distinct(along.across) > 1:
                left = float(along.across.min() + along.across.max()) / 2
                start, end = span.point_at(0, left), span.point_at(span.length_m, left)
                span = Piece(start=start, end=end, thickness_m=span.thickness_m)
                yield Hole(span=span, sign="window", strokes=frozenset(owners[along.ids].tolist()))


def _between(line: Piece, solids: Solids) -> Piece | None:
    """The clear span along a line, if both its ends come to masonry; as thick as the thinner wall met."""
    half = line.length_m / 2
    hits = [solids.ahead(line.stretch(end, half), half + WIDE_FRAME_M) for end in (line.length_m, 0)]
    if not all(found and found[0][0] > half - FRAME_M for found in hits):
        return None
    (back, first), (on, second) = hits[0][0], hits[1][0]
    thickness = min(first.thickness_m, second.thickness_m)
    return Piece(start=line.point_at(half - back), end=line.point_at(half + on), thickness_m=thickness)


def _cover(span: Piece, lines: Nearby) -> float:
    return sum(high - low for low, high in united(np.clip(lines.along, 0, span.length_m))) / span.length_m


def _distinct(across: Floats) -> int:
    """How many different lines there are among parallel ones."""
    return len(united(across, 0.004))


class _Finder:
    """Each symbol is spent on one opening, so that an open leaf does not also close the corridor beside it."""

    def __init__(self, symbols: Symbols, walls: Solids) -> None:
        self.symbols, self.walls = symbols, walls
        self.holes: list[Hole] = []
        self.spent_lines = np.zeros(len(symbols.drawing.segments), dtype=bool)
        self.spent_swings: set[int] = set()

    def try_each(self, test: Callable[[Gap], None], gaps: list[Gap]) -> None:
        for gap in gaps:
            if self.is_clear(gap.span):
                test(gap)

    def is_clear(self, span: Piece) -> bool:
        core = span.band(0.1, span.length_m - 0.1, span.thickness_m / 2 + SLACK_M)
        return not shapely.intersects(core, [hole.span.footprint for hole in self.holes]).any()

    def _near(self, span: Piece) -> Nearby:
        near = self.symbols.near(span, FRAME_M)
        return near.only(~self.spent_lines[near.ids])

    def _add(self, span: Piece, sign: Sign, lines: Nearby, swings: tuple[Swing, ...] = ()) -> None:
        self.spent_lines[lines.ids] = True
        self.spent_swings.update(swing.stroke for swing in swings)
        strokes = {*self.symbols.drawing.owners[lines.ids].tolist(), *(swing.stroke for swing in swings)}
        self.holes.append(Hole(span=span, sign=sign, strokes=frozenset(strokes)))

    def _swings(self, span: Piece) -> Iterator[tuple[Swing, float, float]]:
        """Swings hinged on this line that close along it, with the offsets of the hinge and the latch."""
        reach = span.thickness_m / 2 + FRAME_M
        for swing in self.symbols.swings_near(span.grown(FRAME_M)):
            hinge, *ends = span.local(swing.points)
            shut, ajar = sorted(ends, key=lambda end: abs(end[1] - hinge[1]))
            lies_along = abs(shut[1]) < reach and abs(shut[1] - hinge[1]) < 0.25 * swing.radius
            if swing.stroke not in self.spent_swings and lies_along and abs(ajar[1] - hinge[1]) > 0.3 * swing.radius:
                yield swing, float(hinge[0]), float(shut[0])

    def hinged(self, gap: Gap) -> None:
        span, width = gap.span, gap.span.length_m
        swings = [found for found in self._swings(span) if -FRAME_M < found[2] < width + FRAME_M]
        near = self._near(span)
        leaves = near.only(self._leaves(span, near))
        shut = np.array([found[1:] for found in swings]).reshape(-1, 2)
        if swings:  # glazing may fill the rest
            shut = np.concatenate([shut, self._panes(span, near.only(near.ink >= Ink.EITHER)).along])
        by_swing = sum(high - low for low, high in united(shut)) > MOST_COVER * width
        by_leaf = (leaves.ink >= Ink.EITHER) & (leaves.ink != Ink.WINDOW)
        if by_swing or (by_leaf.any() and gap.jambs + gap.in_line > 0):
            self._add(span, "door", leaves, tuple(found[0] for found in swings))

    @staticmethod
    def _leaves(span: Piece, near: Nearby) -> Flags:
        """Lines that stand out from a jamb, as long as the gap or, from both jambs, as half of it."""
        width = span.length_m
        at_face = np.abs(near.across) < span.thickness_m / 2 + FRAME_M / 2
        left = (at_face & (near.along > -SLACK_M) & (near.along < FRAME_M)).any(axis=1)
        right = (at_face & (near.along < width + SLACK_M) & (near.along > width - FRAME_M)).any(axis=1)
        standing = (np.ptp(near.across, axis=1) > 0.25 * near.length) & (near.ink != Ink.WALL)
        standing &= np.abs(near.across).max(axis=1) > span.thickness_m / 2 + FRAME_M / 2
        whole = standing & (left | right) & (near.length > 0.75 * width) & (near.length < width + FRAME_M / 2)
        half = standing & (near.length > 0.35 * width) & (near.length < 0.55 * width)
        paired = bool((half & left).any() and (half & right).any())
        leaves: Flags = (whole | (half & (left | right) & paired)) & (near.length < 1.5)
        return leaves

    @staticmethod
    def _panes(span: Piece, near: Nearby) -> Nearby:
        """Lines along the gap that stop near its jambs. A sliding leaf may run on by its own length."""
        overrun = np.where(near.ink >= Ink.EITHER, np.maximum(OVERRUN_M, 0.6 * near.length), OVERRUN_M)
        low, high = near.along.min(axis=1), near.along.max(axis=1)
        inside = np.minimum(high, span.length_m) - np.maximum(low, 0)
        on_wall = np.abs(near.across).max(axis=1) < span.thickness_m / 2 + 0.07
        stops = (low > -overrun) & (high < span.length_m + overrun)
        return near.only(near.parallel & on_wall & stops & (inside > 0.12))

    def paned(self, gap: Gap) -> None:
        span = gap.span
        panes = self._panes(span, self._near(span))
        named = panes.only(panes.ink >= Ink.EITHER)
        glazed = (np.abs(panes.across) < span.thickness_m / 2 - SLACK_M).any()
        # The fewer jambs a gap has, the more lines it takes. On no particular layer and only along the faces,
        # they are as likely a step or a beam overhead.
        named_needed = 1 if gap.jambs == 2 else 2
        any_needed = 2 if gap.jambs else 3
        unnamed_will_do = gap.jambs == 2 or (glazed and (gap.jambs or gap.in_line))
        if _distinct(named.across) >= named_needed and _cover(span, named) > (
            POCKET_COVER if gap.jambs else FULL_COVER
        ):
            self._add(span, _sign(named), named)
        elif (
            unnamed_will_do
            and _distinct(panes.across) >= any_needed
            and _cover(span, panes) > (MOST_COVER if gap.jambs else FULL_COVER)
        ):
            self._add(span, _sign(panes), panes)

    def bare(self, gap: Gap) -> None:
        width = gap.span.length_m
        between_jambs = gap.jambs == 2 and width < (WIDEST_BETWEEN_NIBS_M if gap.from_nib else WIDEST_BARE_M)
        doorway = gap.jambs == 1 and not (gap.from_nib or gap.from_scrap) and DOORWAY_M[0] < width < DOORWAY_M[1]
        if between_jambs or doorway:
            self.holes.append(Hole(span=gap.span, sign="bare"))

    def doors_over(self, wall: Piece) -> None:
        """Swings that close onto an unbroken wall. Off a door layer or block, its jambs or leaf must show too."""
        swings = [
            found
            for found in self._swings(wall)
            if (self.symbols.ink[found[0].stroke] >= Ink.EITHER or self._is_borne_out(found, wall))
            and 0 < min(found[1:]) < max(found[1:]) < wall.length_m
            and not self._stands_along(found[0], wall)
        ]
        for low, high in united(np.array([found[1:] for found in swings]).reshape(-1, 2), FRAME_M / 2):
            span = wall.stretch(low, high)
            if high - low > DOORWAY_M[0] and self.is_clear(span):
                near = self._near(span)
                own = tuple(swing for swing, hinge, _ in swings if low <= hinge <= high)
                self._add(span, "door", near.only(self._leaves(span, near)), own)

    def windows_over(self, wall: Piece) -> None:
        near = self._near(wall)
        depth = np.abs(near.across).max(axis=1)
        named = near.only(near.parallel & (near.ink >= Ink.EITHER) & (depth < wall.thickness_m / 2 + 0.005))
        inner = near.only(near.parallel & (near.ink < Ink.EITHER) & (depth < wall.thickness_m / 2 - SLACK_M))
        jambs = np.array(jamb_offsets(wall, self.symbols.drawing.segments[near.ids] * self.symbols.scale))
        for lines in (named, inner):
            for low, high in united(lines.along):
                fits = WINDOW_WIDTHS_M[0] - 0.05 < high - low < WINDOW_WIDTHS_M[1]
                if not (fits and low > -SLACK_M and high < wall.length_m + SLACK_M):
                    continue
                own = lines.only((lines.along.min(axis=1) >= low) & (lines.along.max(axis=1) <= high))
                span = wall.stretch(low, high)
                framed = all((np.abs(jambs - end) < 0.06).any() for end in (low, high))
                if lines is named:
                    drawn = framed or _distinct(own.across) > 1
                else:  # the joint between two leaves also runs inside a wall, but right up to its ends
                    drawn = framed and low > wall.thickness_m and high < wall.length_m - wall.thickness_m
                    drawn = drawn and not self._is_joint(wall, inner, own)
                if drawn and self.is_clear(span):
                    self._add(span, _sign(own), own)

    @staticmethod
    def _is_joint(wall: Piece, inner: Nearby, own: Nearby) -> bool:
        at_end = (inner.along < wall.thickness_m) | (inner.along > wall.length_m - wall.thickness_m)
        joints = inner.across[at_end.any(axis=1) & (inner.length > wall.thickness_m), 0]
        return all((np.abs(joints - across) < 0.005).any() for across in own.across[:, 0])

    def doors_between(self, solids: Solids) -> None:
        """Doors hung between the faces of two walls, as at the end of a corridor."""
        for swing in self.symbols.swings:
            if swing.stroke in self.spent_swings or self.symbols.ink[swing.stroke] < Ink.EITHER:
                continue
            for line in self._radii(swing):
                for leaves in (1, 2):
                    span = _between(line.stretch(0, leaves * line.length_m), solids)
                    if span and swing.stroke not in self.spent_swings and self.is_clear(span):
                        self.hinged(Gap(span=span, jambs=0, in_line=False))

    def _radii(self, swing: Swing) -> list[Piece]:
        """The two ends of a swing, the shut one first: the leaf is drawn open."""
        hinge, *ends = (tuple(point) for point in swing.points.tolist())
        return sorted((Piece(start=hinge, end=end, thickness_m=SLACK_M) for end in ends), key=self._ink_along)

    def _stands_along(self, swing: Swing, wall: Piece) -> bool:
        """Whether it is the open leaf that lies along a wall."""
        shut, ajar = self._radii(swing)
        return self._ink_along(ajar) > self._ink_along(shut) and abs(wall.sine_to(ajar)) < abs(wall.sine_to(shut))

    def _is_borne_out(self, found: tuple[Swing, float, float], wall: Piece) -> bool:
        swing, *ends = found
        jambs = np.array(jamb_offsets(wall, self.symbols.wall_lines))
        return all((np.abs(jambs - end) < FRAME_M / 2).any() for end in ends) or self._has_open_leaf(swing, wall)

    def _has_open_leaf(self, swing: Swing, wall: Piece) -> bool:
        """Whether a line of the swing's length stands out from the wall, and is not the face of another."""
        leaf = max(self._radii(swing), key=lambda radius: abs(wall.sine_to(radius)))
        near = self.symbols.near(leaf, 0.05)
        drawn = near.only(near.parallel & (np.abs(near.length - leaf.length_m) < 0.08))
        middles = shapely.points(self.symbols.drawing.segments[drawn.ids].mean(axis=1) * self.symbols.scale)
        on_walls = self.walls.tree.query(middles, "dwithin", SLACK_M / 4)[0]
        return abs(wall.sine_to(leaf)) > 0.9 and len(set(on_walls)) < len(middles)

    def _ink_along(self, radius: Piece) -> float:
        near = self.symbols.near(radius, 0.05)
        drawn = near.parallel & (near.ink >= Ink.EITHER) & (np.abs(near.length - radius.length_m) < 0.05)
        return float(drawn.sum())


def _sign(lines: Nearby) -> Sign:
    door, window = (lines.ink == Ink.DOOR).any(), (lines.ink == Ink.WINDOW).any()
    return "window" if window else "door" if door else "panes"
