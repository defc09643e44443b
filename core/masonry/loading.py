"""Puts the loads of a storey on its piers, lintels and seats, for one way of laying and grouting its walls."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from shapely import Polygon

from fiada.core.loads.points import PointLoads
from fiada.core.loads.weights import face_kn_m2, wall_weight
from fiada.core.masonry.groups import LoadedPier, PierLoad, find_links, share_loads
from fiada.core.masonry.lintels import LintelSpan, SlabOver
from fiada.core.masonry.piers import find_piers, wall_piers
from fiada.core.masonry.seats import Seat, beam_seats, column_seat
from fiada.core.masonry.spans import OverOpenings, lintel_spans
from fiada.core.masonry.wall_loads import sort_loads, under_sills
from fiada.core.model.masonry import LaidWall
from fiada.core.model.plan import Opening, Storey, Wall
from fiada.core.model.walls import BaseLoad, Strength
from fiada.core.settings import Settings
from fiada.core.standards.edition import Edition


@dataclass(frozen=True, kw_only=True)
class Overhead:
    """What the walls of a storey carry, by wall id."""

    loads: Mapping[str, Sequence[PointLoads]]  # all of it
    reactions: Mapping[str, Sequence[PointLoads]]  # the part that comes from its own slab and beams
    moments: Mapping[str, Sequence[PointLoads]]  # from walls above that stand off the axis
    columns: Sequence[tuple[Wall, Polygon, float]]
    slabs: Mapping[str, SlabOver]


@dataclass
class Loaded:
    laid: Mapping[str, LaidWall]
    weights: dict[str, float] = field(default_factory=dict)
    spans: dict[str, dict[Opening, LintelSpan]] = field(default_factory=lambda: defaultdict(dict))  # by wall
    piers: list[LoadedPier] = field(default_factory=list)
    base_loads: dict[str, list[BaseLoad]] = field(default_factory=dict)


class Loading:
    """Holds what does not depend on the grout."""

    def __init__(self, storey: Storey, overhead: Overhead, settings: Settings, edition: Edition) -> None:
        self.storey, self.overhead, self.settings, self.edition = storey, overhead, settings, edition
        self.piers = find_piers(storey, edition, grouped=settings.masonry.load_sharing == "groups")
        self.links = list(find_links(self.piers, storey.junctions, settings.masonry))
        self.carried = {wall.id: PointLoads.join(overhead.loads.get(wall.id, ())) for wall in storey.walls}
        self.seats: dict[str, list[Seat]] = {
            wall.id: [
                *beam_seats(storey, wall, PointLoads.join(overhead.reactions.get(wall.id, ()))),
                *(column_seat(wall, outline, kn) for under, outline, kn in overhead.columns if under.id == wall.id),
            ]
            for wall in storey.bearing_walls
        }

    def load(self, laid_walls: Sequence[LaidWall], strength: Strength) -> Loaded:
        storey = self.storey
        laid = {wall.id: LaidWall(wall=wall.id) for wall in storey.walls} | {one.wall: one for one in laid_walls}
        loaded = Loaded(laid)
        on_piers: list[PierLoad] = []
        for wall in storey.walls:
            face, carried = face_kn_m2(wall, self.settings, strength), self.carried[wall.id]
            upper, lower = wall_weight(wall, laid[wall.id].fills, face)
            loaded.weights[wall.id] = upper.total_kn + lower.total_kn
            base_loads = loaded.base_loads[wall.id] = under_sills(wall, lower)
            if wall.role == "partition":
                own = list(wall_piers(wall, self.edition))
                sorted_ = sort_loads(wall, own, carried=carried, weight=upper)
                base_loads += [pier.base_load(*load[:2]) for pier, load in zip(own, sorted_.on_piers, strict=True)]
            else:
                own = [pier for pier in self.piers if pier.wall.id == wall.id]
                moments = PointLoads.join(self.overhead.moments.get(wall.id, ()))
                sorted_ = sort_loads(wall, own, carried=carried, weight=upper, moments=moments)
                on_piers += sorted_.on_piers
                slab = self.overhead.slabs.get(wall.id)
                loads = PointLoads.join([upper, carried])
                over = OverOpenings(loads=loads, face_kn_m2=face, seats=self.seats[wall.id], slab=slab)
                loaded.spans[wall.id] = dict(lintel_spans(storey, wall, laid[wall.id], over))
            base_loads += sorted_.between_piers
        junction_kpa = self.edition.junction_kpa(strength) / self.edition.gamma_f
        loaded.piers = share_loads(self.piers, self.links, on_piers, junction_kpa=junction_kpa)
        for one in loaded.piers:
            loaded.base_loads[one.pier.wall.id].append(one.pier.base_load(one.g_kn, one.q_kn))
        return loaded
