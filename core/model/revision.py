"""What carries over from one issue of a design to the next."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from fiada.core.model.geometry import Frame, Point

FORMAT = 1  # of every JSON file that a run stores

Json = dict[str, Any]
MemberKind = Literal["wall", "opening", "panel", "beam", "column"]


@dataclass(frozen=True, kw_only=True)
class Member:
    """What it takes to know a member again in a revised model."""

    id: str
    kind: MemberKind
    sources: tuple[str, ...]
    points: tuple[Point, ...]  # a line's two ends, or an outline, before any correction
    # A member that is gone keeps its place on the roll, so that its id is never given to another.
    state: Literal["drawn", "added", "gone"] = "drawn"


@dataclass(frozen=True, kw_only=True)
class RolledStorey:
    id: str
    name: str
    sources: tuple[str, ...]
    base_m: float
    members: tuple[Member, ...]


@dataclass(frozen=True)
class Roll:
    """Every id that has been given in a building."""

    frame: Frame = field(default_factory=Frame)
    storeys: tuple[RolledStorey, ...] = ()

    @property
    def gone(self) -> frozenset[str]:
        return frozenset(one.id for storey in self.storeys for one in storey.members if one.state == "gone")


@dataclass(frozen=True, kw_only=True)
class Revision:
    """What a design changes in the one issued before it."""

    changed: frozenset[str] = frozenset()  # ids of the members added or changed
    # The earlier set: each sheet's digest and revision number, by its key.
    sheets: Mapping[str, tuple[str, str]] = field(default_factory=dict, hash=False)
