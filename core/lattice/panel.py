"""Finds the direction and the lowest section with which a panel of joists passes."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import shapely
from scipy.spatial import KDTree

from fiada.core.detailing.bands import Axes
from fiada.core.lattice.bay import JoistBay, Reason
from fiada.core.lattice.catalogue import Catalogue, Profile
from fiada.core.lattice.layout import Grouping, Layout, NoSpanError, RibLine, lay_out
from fiada.core.lattice.loading import Loaded, add_allowance, load
from fiada.core.lattice.props import props_check
from fiada.core.lattice.rib import Rib, RibDesign, Steel, check_rib, design_rib, whole_mm
from fiada.core.lattice.sharing import Reaction, over
from fiada.core.lattice.strips import StripDesign, design_strip
from fiada.core.loads.points import PointLoads
from fiada.core.model.evidence import Check
from fiada.core.model.geometry import Segment
from fiada.core.settings.lattice import Lattice
from fiada.core.slabs.floor import SlabRules

# More than this within a hand's breadth could break the topping, which is not designed.
HEAVIEST_POINT_KN, POINT_RADIUS_M = 5.0, 0.11
OFF_GRAIN = 1.2  # joists leave the direction of most of a panel's edges only for a clear gain
SHARED_STEEL = 1.25
CONTINUITY_PROBES_M = (0.05, 0.3, 0.6)


class Direction(NamedTuple):
    """A bay and its loads, turned so that the joists run along u."""

    axes: Axes
    bay: JoistBay
    loads: PointLoads


@dataclass(frozen=True, kw_only=True, eq=False)
class Solved:
    """Geometry is in `axes`."""

    axes: Axes
    bay: JoistBay
    profile: Profile
    layout: Layout
    ribs: tuple[tuple[Rib, RibDesign], ...]  # in the layout's order
    strips: tuple[StripDesign, ...]
    cross_ribs: tuple[Segment, ...]
    props: Check
    own_kn: float
    solid_m2: float  # where concrete takes the filler's place
    reactions: tuple[Reaction, ...]  # on each of the bay's supports, the allowance included
    allowance_kn: float

    @property
    def checks(self) -> list[Check]:
        members: list[RibDesign | StripDesign] = [*(design for _, design in self.ribs), *self.strips]
        return [self.props, *(check for member in members for check in member.checks)]

    @property
    def passes(self) -> bool:
        return all(check.passes for check in self.checks)


class PanelSolver:
    def __init__(self, lattice: Lattice, rules: SlabRules) -> None:
        self.lattice, self.rules = lattice, rules
        self.catalogue = Catalogue(lattice, rules.cover_m)
        self._solved: dict[tuple[JoistBay, bytes], Solved | Reason] = {}

    def solve(self, bay: JoistBay, loads: PointLoads) -> Solved | Reason:
        """A panel that no section mends keeps its failing checks."""
        key = bay, loads.fingerprint
        if key not in self._solved:
            self._solved[key] = self._search(bay, loads)
        return self._solved[key]

    def _search(self, bay: JoistBay, loads: PointLoads) -> Solved | Reason:
        if bay.thickness_m:
            profiles = self.catalogue.profiles_of(bay.thickness_m)
        else:
            profiles = self.catalogue.profiles(max(bay.least_m, self.rules.least_m), self.rules.most_m)
        if not profiles:
            return "no-height"
        if _heaviest_on_topping_kn(bay, loads) > HEAVIEST_POINT_KN:
            return "point-load"
        failing: Solved | Reason = "no-span"
        directions = list(_directions(bay, loads, profiles[0]))
        # Joists in pairs throughout are the last resort.
        for groupings in ((Grouping(1, 2), Grouping(1, 3)), (Grouping(2, 3),)):
            for direction in directions:
                found = self._lowest(direction, profiles, groupings)
                if found and found.passes:
                    return found
                failing = found if found and failing == "no-span" else failing
        return failing

    def _lowest(
        self, direction: Direction, profiles: Sequence[Profile], groupings: Sequence[Grouping]
    ) -> Solved | None:
        """The highest is tried second: where it fails too, it is the answer."""
        top_m = profiles[-1].height_m
        highest = next(profile for profile in profiles if profile.height_m == top_m)
        first = self._grouped(direction, profiles[0], groupings, top_m)
        if (first and first.passes) or highest is profiles[0]:
            return first
        last = self._grouped(direction, highest, groupings, top_m)
        if last and not last.passes:
            return last
        for profile in profiles[1 : profiles.index(highest)]:
            if (found := self._grouped(direction, profile, groupings, top_m)) and found.passes:
                return found
        return last or first

    def _grouped(
        self, direction: Direction, profile: Profile, groupings: Sequence[Grouping], top_m: float
    ) -> Solved | None:
        can_thicken = profile.height_m < min(direction.bay.drawn_m, top_m) - 1e-6
        found = None
        for grouping in groupings:
            try:
                found = self._trial(direction, profile, grouping, camber=self.rules.camber and not can_thicken)
            except NoSpanError:
                continue
            # More joists in a group mend nothing else.
            if {rib.joists > 1 for rib, design in found.ribs if not design.passes} != {True}:
                break
        return found

    def _trial(self, direction: Direction, profile: Profile, grouping: Grouping, *, camber: bool) -> Solved:
        rules, (axes, bay, loads) = self.rules, direction
        layout = lay_out(bay, loads[over(bay.supports, loads.xy) < 0], profile, grouping)
        loaded = load(bay, loads, layout, profile, with_cross_ribs=self.lattice.cross_ribs)
        ribs = [_rib(bay, profile, loaded, index) for index in range(len(layout.ribs))]
        designs = _designs(ribs, rules, camber=camber)
        trusses = {design.steel.truss: None for design in designs}
        props = [props_check(profile, truss, self.lattice.prop_spacing_m) for truss in trusses]
        allowance = add_allowance(bay, loaded, designs) if self.lattice.wall_allowance else 0.0
        return Solved(
            axes=axes,
            bay=bay,
            profile=profile,
            layout=layout,
            ribs=tuple(zip(ribs, designs, strict=True)),
            strips=tuple(design_strip(strip, profile, rules) for strip in loaded.strips),
            cross_ribs=loaded.cross_ribs,
            props=min(props, key=lambda check: (check.terms["l"], check.capacity)),
            own_kn=loaded.own_kn,
            solid_m2=loaded.solid_m2,
            reactions=tuple(loaded.sharing.reactions()),
            allowance_kn=allowance,
        )


def _heaviest_on_topping_kn(bay: JoistBay, loads: PointLoads) -> float:
    """What stands on a support or a free edge has solid concrete under it."""
    edges = shapely.MultiLineString([(edge.start, edge.end) for edge in bay.free_edges])
    loads = loads[
        (over(bay.supports, loads.xy) < 0) & ~shapely.dwithin(shapely.points(loads.xy), edges, POINT_RADIUS_M)
    ]
    if loads.total_kn <= HEAVIEST_POINT_KN:
        return loads.total_kn
    weights = loads.g + loads.q
    return max(float(weights[close].sum()) for close in KDTree(loads.xy).query_ball_point(loads.xy, POINT_RADIUS_M))


def _directions(bay: JoistBay, loads: PointLoads, profile: Profile) -> Iterator[Direction]:
    """Those in which joists find supports, from the one that asks least of them."""
    found = []
    for rank, axes in enumerate(map(Axes, bay.angles())):
        turned = bay.turned(axes)
        try:
            effort = lay_out(turned, PointLoads.join([]), profile, Grouping(1, 2)).effort
        except NoSpanError:
            continue
        found.append(
            (
                round(effort * (OFF_GRAIN if rank > 1 else 1.0), 2),
                Direction(axes, turned, replace(loads, xy=axes.points(loads.xy).round(6))),
            )
        )
    return (direction for _, direction in sorted(found, key=lambda pair: pair[0]))


def _rib(bay: JoistBay, profile: Profile, loaded: Loaded, index: int) -> Rib:
    layout = loaded.sharing.layout
    line = layout.ribs[index]
    return Rib(
        span=loaded.spans[index],
        profile=profile,
        gaps_m=loaded.sharing.gaps_m(index),
        seat_m=min(layout.supports[on].seat_m for on in line.on),
        joists=line.joists,
        continuous=(_runs_on(bay, layout, line, 0), _runs_on(bay, layout, line, 1)),
        roof=bay.roof,
        light_partitions=bay.light_partitions,
        on_beams=tuple(sag for on in line.on if (sag := layout.supports[on].sag)),
    )


def _runs_on(bay: JoistBay, layout: Layout, line: RibLine, end: int) -> bool:
    """Whether there is slab at the same level past this end."""
    (u, v), hand = (line.start, line.end)[end], 1 if end else -1
    past = u + hand * np.array(CONTINUITY_PROBES_M)
    slab = shapely.contains_xy(bay.beyond, past, v) | shapely.contains_xy(bay.outline, past, v)
    return line.on[end] < layout.first_strip and bool(slab.all())


def _designs(ribs: Sequence[Rib], rules: SlabRules, *, camber: bool) -> list[RibDesign]:
    """Like ribs are designed once. Those of one length then take the same steel, unless they need more."""
    keys = [_likeness(rib) for rib in ribs]
    distinct = dict(zip(keys, ribs, strict=True))
    designs = {key: design_rib(rib, rules, camber_m=None if camber else 0.0) for key, rib in distinct.items()}
    # Props are set to one camber, which a shorter joist takes only as far as it may.
    most = max(design.camber_m for design in designs.values())
    alike: dict[float, list[Steel]] = defaultdict(list)
    for key, rib in zip(keys, ribs, strict=True):
        alike[round(rib.span.length_m, 2)].append(designs[key].steel)
    for key, rib in distinct.items():
        own, camber_m = designs[key], min(most, whole_mm(rib.span.length_m / 350))
        steel = _shared_steel(own.steel, alike[round(rib.span.length_m, 2)])
        for choice in dict.fromkeys((steel, own.steel)):
            if (choice, camber_m) == (own.steel, own.camber_m):
                break
            if max(choice.added_mm, default=0) / 100 <= rib.seat_m + 1e-6:
                other = check_rib(rib, choice, rules, camber_m=camber_m)
                if other.passes:
                    designs[key] = other
                    break
    return [designs[key] for key in keys]


def _shared_steel(own: Steel, alike: Sequence[Steel]) -> Steel:
    """The heaviest that is not much more than it needs, or than most of its neighbours do: fewer marks to mix up."""
    floor = max(own.mass_kg_m, Counter(alike).most_common(1)[0][0].mass_kg_m)
    return max((one for one in alike if one.mass_kg_m <= SHARED_STEEL * floor), key=lambda one: one.mass_kg_m)


def _likeness(rib: Rib) -> object:
    span = rib.span
    forces = np.concatenate([span.moments, span.reactions.ravel(), [span.length_m]]).round(5) + 0.0
    return bytes(forces), rib.gaps_m, rib.seat_m, rib.joists, rib.continuous, rib.on_beams
