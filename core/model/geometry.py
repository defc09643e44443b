"""Points, straight members, and the frame in which a plan stands square."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from shapely import LineString

Point = tuple[float, float]
Point3 = tuple[float, float, float]
Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Flags = NDArray[np.bool_]


@dataclass(frozen=True, kw_only=True)
class Segment:
    """A straight line in plan. Offsets along it run from `start`."""

    start: Point
    end: Point

    @property
    def length_m(self) -> float:
        return math.dist(self.start, self.end)

    @property
    def direction(self) -> Point:
        length = self.length_m
        return (self.end[0] - self.start[0]) / length, (self.end[1] - self.start[1]) / length

    @property
    def axis(self) -> LineString:
        return LineString([self.start, self.end])

    def point_at(self, offset_m: float, left_m: float = 0.0) -> Point:
        ux, uy = self.direction
        return self.start[0] + offset_m * ux - left_m * uy, self.start[1] + offset_m * uy + left_m * ux

    def offset_of(self, point: Point) -> float:
        ux, uy = self.direction
        return (point[0] - self.start[0]) * ux + (point[1] - self.start[1]) * uy


@dataclass(frozen=True)
class Frame:
    """Where the plan's own axes lie in the source file's world. Levels are the same in both."""

    origin: Point = (0.0, 0.0)
    angle_rad: float = 0.0

    def to_world(self, point: Point) -> Point:
        cos, sin = math.cos(self.angle_rad), math.sin(self.angle_rad)
        return self.origin[0] + point[0] * cos - point[1] * sin, self.origin[1] + point[0] * sin + point[1] * cos

    def to_plan(self, point: Point) -> Point:
        cos, sin = math.cos(self.angle_rad), math.sin(self.angle_rad)
        x, y = point[0] - self.origin[0], point[1] - self.origin[1]
        return x * cos + y * sin, y * cos - x * sin
