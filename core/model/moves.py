"""What `snap` mode asks of the architect."""

from dataclasses import dataclass

from fiada.core.model.geometry import Segment


@dataclass(frozen=True, kw_only=True)
class Move:
    """A wall's axis, or an opening from jamb to jamb, as drawn and as designed."""

    storey: str
    element: str
    sources: tuple[str, ...] = ()
    drawn: Segment
    built: Segment
    distance_m: float  # the most that a wall moves sideways, or a jamb along its wall
