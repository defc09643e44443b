"""The `[dxf]` table: how to read a drawing. Whatever is left out is detected or assumed, and reported."""

from dataclasses import dataclass
from typing import Annotated, Literal

from fiada.core.model.geometry import Point
from fiada.core.settings.declare import Between

Unit = Literal["m", "cm", "mm", "inch", "ft"]


@dataclass(frozen=True, kw_only=True)
class DxfStorey:
    """Where one storey is drawn. Points are in drawing units, as the CAD program shows them."""

    name: str = ""
    file: str = ""  # relative to the model's folder; the model itself if left out
    region: tuple[Point, Point] | None = None  # opposite corners
    base_point: Point | None = None  # the same spot of the building on every storey
    height_m: Annotated[float, Between(2.0, 6.0)] | None = None
    repeat: Annotated[int, Between(1, 40)] = 1


@dataclass(frozen=True, kw_only=True)
class Dxf:
    unit: Unit | None = None
    wall_layers: tuple[str, ...] = ()
    door_layers: tuple[str, ...] = ()
    window_layers: tuple[str, ...] = ()
    single_line_walls_cm: Annotated[float, Between(5, 65)] | None = None
    storey_height_m: Annotated[float, Between(2.0, 6.0)] | None = None
    opening_head_m: Annotated[float, Between(1.5, 5.0)] | None = None
    window_sill_m: Annotated[float, Between(0.0, 3.0)] | None = None
    roof: Literal["flat", "pitched"] | None = None
    eaves_m: Annotated[float, Between(0.0, 2.0)] = 0.5
    storeys: tuple[DxfStorey, ...] = ()  # from the lowest up
