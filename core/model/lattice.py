"""A panel of precast lattice joists (laje treliçada), as it is assembled."""

from dataclasses import dataclass

from fiada.core.model.geometry import Segment


@dataclass(frozen=True, kw_only=True)
class Joist(Segment):
    """One precast joist: the centre line of its concrete base from end to end, bearings included."""

    mark: str = ""  # VT1: joists made alike share it in the whole building
    truss: str  # TR08644
    added_mm: tuple[float, ...] = ()  # the diameter of each bar cast into its base; each is also a `Bar`
    steel_m: float  # the length of the truss and those bars, which stick out of the base at both ends
    truss_kg: float
    camber_mm: float = 0.0


@dataclass(frozen=True, kw_only=True)
class LatticePanel:
    joists: tuple[Joist, ...]
    angle_rad: float  # of the joists, from the plan's x axis
    spacing_m: float  # of the joists, where no filler is cut
    base_m: float  # the width of a joist
    base_depth_m: float
    web_m: float  # the width of a rib between its fillers
    filler: str  # its name in the catalogue
    filler_material: str  # "ceramic" or "eps"
    filler_height_m: float
    filler_count: int  # a cut one counts as whole
    topping_m: float
    concrete_m3: float  # poured on site, within the panel's outline: it leaves out the joists' bases
    props: tuple[Segment, ...] = ()
    prop_spacing_m: float = 0.0  # the most allowed between those lines
    ribs: tuple[Segment, ...] = ()  # across the joists
    rib_width_m: float = 0.10
    strips: tuple[Segment, ...] = ()  # of solid slab, which carry the joists that an opening cuts short
    strip_width_m: float = 0.30

    @property
    def name(self) -> str:
        """LT 12 (8+4), as the trade writes it."""
        filler, topping = round(100 * self.filler_height_m, 1), round(100 * self.topping_m, 1)
        return f"LT {filler + topping:g} ({filler:g}+{topping:g})"

    @property
    def truss_kg(self) -> float:
        """Trusses are bought whole, so they are not among the design's bars."""
        return sum(joist.truss_kg for joist in self.joists)
