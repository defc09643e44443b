"""A drawing reduced to what the reader needs: strokes and texts in plan, in drawing units."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from fiada.core.model.geometry import Floats, Ints, Point


@dataclass(frozen=True, kw_only=True, eq=False)
class Stroke:
    """A chain of straight lines. A curved one stands for a single arc, ellipse or spline."""

    points: Floats
    layer: str
    source: str = ""  # handle of the entity in model space
    blocks: tuple[str, ...] = ()  # the blocks that it lies in, innermost first
    curved: bool = False
    filled: bool = False  # the edge of a hatch or solid
    dashed: bool = False
    width: float = 0.0  # of the wide polyline whose edge it is


@dataclass(frozen=True, kw_only=True)
class Text:
    words: str
    at: Point
    layer: str
    source: str = ""


@dataclass(frozen=True, kw_only=True, eq=False)
class Drawing:
    strokes: tuple[Stroke, ...]
    texts: tuple[Text, ...] = ()
    hidden_layers: frozenset[str] = frozenset()  # switched off or frozen
    header_unit: int = 0  # $INSUNITS

    @cached_property
    def segments(self) -> Floats:
        """Every straight line, as an array of shape (lines, 2 ends, 2)."""
        chains = [np.stack([stroke.points[:-1], stroke.points[1:]], axis=1) for stroke in self.strokes]
        return np.concatenate(chains) if chains else np.empty((0, 2, 2))

    @cached_property
    def owners(self) -> Ints:
        """The stroke of each segment."""
        return np.repeat(np.arange(len(self.strokes)), [len(stroke.points) - 1 for stroke in self.strokes])

    @cached_property
    def tree(self) -> shapely.STRtree:
        return shapely.STRtree(shapely.linestrings(self.segments))

    @cached_property
    def layers(self) -> tuple[str, ...]:
        return tuple(sorted({stroke.layer for stroke in self.strokes}))

    def within(self, region: tuple[Point, Point]) -> "Drawing":
        """What lies in a rectangle. Strokes are cut at its edge, since one polyline may run through several plans."""
        low, high = np.min(region, axis=0), np.max(region, axis=0)
        frame = shapely.box(*low, *high)
        strokes = []
        for index in np.unique(self.owners[self.tree.query(frame)]):
            stroke = self.strokes[index]
            if (stroke.points >= low).all() and (stroke.points <= high).all():
                strokes.append(stroke)
                continue
            parts = shapely.get_parts(shapely.LineString(stroke.points).intersection(frame))
            strokes += [replace(stroke, points=shapely.get_coordinates(part)) for part in parts if part.length > 0]
        texts = tuple(text for text in self.texts if (low <= text.at).all() and (text.at <= high).all())
        return replace(self, strokes=tuple(strokes), texts=texts)


def lengths(segments: Floats) -> Floats:
    spans: Floats = np.hypot(*(segments[:, 1] - segments[:, 0]).T)
    return spans
