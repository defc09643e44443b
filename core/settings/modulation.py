"""The `[modulation]` table: how walls are laid out in blocks."""

from dataclasses import dataclass
from typing import Annotated, Literal

from fiada.core.model.masonry import BlockKind
from fiada.core.settings.declare import Between


@dataclass(frozen=True, kw_only=True)
class AddedUnit:
    """A unit of the office's own. It replaces, and so renames, one of the same kind and size."""

    name: str
    kind: BlockKind
    length_cm: Annotated[int, Between(4, 59)]
    width_cm: Literal[14, 19] = 14


@dataclass(frozen=True, kw_only=True)
class ControlJoint:
    wall: str
    offset_m: Annotated[float, Between(0, 500)]


@dataclass(frozen=True, kw_only=True)
class PinnedJunction:
    wall: str  # runs through in odd courses
    other: str


@dataclass(frozen=True, kw_only=True)
class PinnedRun:
    wall: str
    course: Literal["odd", "even"]
    offset_m: Annotated[float, Between(-1, 500)]  # to the near edge of the first unit
    units: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class PinnedCell:
    wall: str
    offset_m: Annotated[float, Between(-1, 500)]
    grouted: bool = True


@dataclass(frozen=True, kw_only=True)
class ListedBox:
    wall: str
    kind: Literal["box", "conduit"] = "box"
    offset_m: Annotated[float, Between(0, 500)]
    z_m: Annotated[float, Between(0, 10)]
    length_m: Annotated[float, Between(0.01, 50)] = 0.05
    height_m: Annotated[float, Between(0.01, 10)] = 0.10


@dataclass(frozen=True, kw_only=True)
class Modulation:
    mode: Literal["keep", "snap"] = "keep"
    wall_move_cm: Annotated[float, Between(0, 20)] = 10
    opening_move_cm: Annotated[float, Between(0, 30)] = 15
    family: Literal["15x40", "15x30", "20x40"] = "15x40"  # 19 cm walls are always 20x40
    frame_allowance_cm: Annotated[float, Between(0, 10)] = 0
    jamb_shift_cm: Annotated[float, Between(0, 15)] = 5
    grout_spacing_m: Annotated[float, Between(0.4, 12)] = 2.4
    bar_mm: Annotated[float, Between(8, 16)] = 10
    lay_partitions: bool = False
    build_proposed_joints: bool = False
    disabled_units: tuple[str, ...] = ()
    add_units: tuple[AddedUnit, ...] = ()
    control_joints: tuple[ControlJoint, ...] = ()
    pinned_junctions: tuple[PinnedJunction, ...] = ()
    pinned_runs: tuple[PinnedRun, ...] = ()
    pinned_cells: tuple[PinnedCell, ...] = ()
    boxes: tuple[ListedBox, ...] = ()
