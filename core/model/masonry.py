"""A wall as the mason builds it. Offsets run from the wall's start, and heights from its base."""

from dataclasses import dataclass
from typing import Literal

from fiada.core.model.bars import Bar
from fiada.core.model.evidence import Finding

BlockKind = Literal["whole", "half", "bond", "compensator", "channel", "j"]


@dataclass(frozen=True, kw_only=True, slots=True)
class Block:
    """One unit, as wide as its wall. A junction block belongs to exactly one wall."""

    unit: str  # name in the catalogue, such as B39
    kind: BlockKind
    course: int  # from 1
    offset_m: float
    length_m: float  # as cut, if it is cut
    z_m: float
    height_m: float = 0.19
    cut: bool = False
    cells: tuple[tuple[float, float], ...] = ()  # each hollow's (start, length) from the block's near end
    clean_out: bool = False  # has a window at the foot of a grouted column
    # A J block's long leg rises beside the slab, beyond `height_m`.
    leg_m: float = 0.0
    leg_side: Literal[-1, 0, 1] = 0  # 1 on the wall's left, looking from its start


@dataclass(frozen=True, kw_only=True)
class Fill:
    """A rectangle of the wall's elevation that is poured.

    `cell` is a grouted column of cells; `lintel`, `sill` and `bond_beam` are grouted channel courses;
    `make_up` is solid concrete where no whole block fits under a slab or a sloping top.
    """

    kind: Literal["cell", "lintel", "sill", "bond_beam", "make_up"]
    offset_m: float
    length_m: float
    z_m: float
    height_m: float
    volume_m3: float  # what it adds, so that the fills of a storey sum to its grout
    concrete: bool = False  # of a lintel that is poured with the slab, in its concrete
    bar_mm: float | None = None  # of the bar in a cell; at a junction both walls give it, and one hosts it


@dataclass(frozen=True, kw_only=True)
class LintelSeat:
    """The channel courses that a lintel needs, upwards from its opening's head."""

    opening: str
    courses: int
    start_m: float
    end_m: float
    concrete: bool = False  # cast with the slab: every course above the opening is then its permanent formwork
    with_slab: bool = False  # its depth includes the slab


@dataclass(frozen=True, kw_only=True)
class Box:
    """An electrical box or a run of conduit, as a rectangle of the wall's elevation."""

    kind: Literal["box", "conduit"]
    sources: tuple[str, ...] = ()
    offset_m: float
    length_m: float
    z_m: float
    height_m: float


@dataclass(frozen=True, kw_only=True)
class GroutNeed:
    """What the structure asks of a stretch of wall: so many full-height grouted cells, with a bar in each or none."""

    wall: str
    start_m: float
    end_m: float
    cells: int  # those grouted by rule count towards it
    bar_mm: float | None = None
    pack: Literal["spread", "start", "end"] = "spread"  # tension steel works best at an end


@dataclass(frozen=True, kw_only=True)
class LaidWall:
    wall: str
    blocks: tuple[Block, ...] = ()
    fills: tuple[Fill, ...] = ()
    bars: tuple[Bar, ...] = ()  # those placed by rule; a lintel's bars come with its design
    boxes: tuple[Box, ...] = ()
    findings: tuple[Finding, ...] = ()
    sliding_top: bool = False  # a roof slab rests on it through a sliding joint
    meshed: tuple[tuple[float, float], ...] = ()  # offset and height of each bed joint between stacked head joints
