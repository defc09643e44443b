"""What to build, with its checks. Loads are characteristic unless a name says `design`."""

from dataclasses import dataclass
from functools import cached_property

from fiada.core.model.bars import Bar
from fiada.core.model.evidence import Check, Finding
from fiada.core.model.geometry import Frame
from fiada.core.model.moves import Move
from fiada.core.model.plan import BEAM_END_COVER_M, Beam, Storey
from fiada.core.model.revision import Revision, Roll
from fiada.core.model.slabs import PanelDesign, Sagging, SlabMap
from fiada.core.model.walls import BaseLoad, LintelDesign, Strength, WallDesign
from fiada.core.model.wind import Bracing
from fiada.core.settings import Settings

__all__ = ["BaseLoad", "Design", "LintelDesign", "PanelDesign", "Sagging", "StoreyDesign", "Strength", "WallDesign"]


@dataclass(frozen=True, kw_only=True)
class StoreyDesign:
    storey: Storey  # as built
    strength: Strength
    walls: tuple[WallDesign, ...]
    lintels: tuple[LintelDesign, ...] = ()
    panels: tuple[PanelDesign, ...] = ()
    saggings: tuple[Sagging, ...] = ()
    maps: tuple[SlabMap, ...] = ()
    bars: tuple[Bar, ...] = ()
    checks: tuple[Check, ...] = ()

    def cast_between(self, beam: Beam) -> tuple[float, float]:
        """The offsets of a beam's two ends. It runs on into its supports, to cover the bends of its bars."""
        bars = (bar for bar in self.bars if bar.host == beam.id and bar.role == "beam")
        bends = [beam.offset_of(point[:2]) for bar in bars for point in bar.first[1:-1]]
        ends = [0.0, beam.length_m, *(bend + side * BEAM_END_COVER_M for bend in bends for side in (1, -1))]
        return round(min(ends), 4), round(max(ends), 4)


@dataclass(frozen=True, kw_only=True)
class Design:
    name: str
    frame: Frame
    settings: Settings
    storeys: tuple[StoreyDesign, ...]  # from the lowest up
    findings: tuple[Finding, ...]  # of every stage
    cover_m: float  # to the slab bars
    other_loads_kn: float = 0.0  # roofs, tanks, stairs, slab edges: whatever is not a wall or a panel
    other_supports_kn: float = 0.0  # what reaches the ground other than through walls
    moves: tuple[Move, ...] = ()  # of `snap` mode
    bracing: Bracing | None = None
    roll: Roll = Roll()  # noqa: RUF009 - it is frozen
    revision: Revision | None = None  # None in a first issue

    @property
    def bars(self) -> tuple[Bar, ...]:
        return tuple(bar for storey in self.storeys for bar in storey.bars)

    @property
    def checks(self) -> tuple[Check, ...]:
        return tuple(check for storey in self.storeys for check in storey.checks)

    @cached_property
    def failed(self) -> frozenset[str]:
        """Ids of members that fail a check or could not be designed. No output may show them as passing."""
        failing = {check.element for check in self.checks if not check.passes}
        return frozenset(failing | {f.element for f in self.findings if f.severity == "error" and f.element})

    @property
    def passes(self) -> bool:
        return not self.failed and all(finding.severity != "error" for finding in self.findings)
