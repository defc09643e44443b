"""Designs the masonry of one storey under known loads."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from shapely import Polygon

from fiada.core.detailing.lintel_bars import lintel_bars
from fiada.core.detailing.schedule import spliced
from fiada.core.loads.points import PointLoads
from fiada.core.loads.weights import wall_weight
from fiada.core.masonry.concrete_lintels import ConcreteLintel
from fiada.core.masonry.lintel_choice import design_lintel
from fiada.core.masonry.lintels import Lintel, LintelSpan, SlabOver
from fiada.core.masonry.piers import LoadedPier, find_piers, pier_checks, share_loads, wall_piers, with_grout
from fiada.core.masonry.seats import Seat, beam_seats, column_seat
from fiada.core.masonry.wall_loads import sort_loads
from fiada.core.model.bars import Bar
from fiada.core.model.design import BaseLoad, LintelDesign, Strength, WallDesign
from fiada.core.model.evidence import Check, Finding, governing
from fiada.core.model.masonry import LaidWall, LintelSeat
from fiada.core.model.plan import Storey, Wall
from fiada.core.modulation import lay_storey
from fiada.core.settings import Settings
from fiada.core.standards.nbr16868 import ANCHORAGE_DIAMETERS, STRENGTHS

# Past this, a lintel or a beam's seat is better mended by itself than by stronger blocks in the whole storey.
MOST_BLOCK_FOR_DETAILS_MPA = 10


@dataclass(frozen=True, kw_only=True)
class StoreyMasonry:
    strength: Strength
    walls: tuple[WallDesign, ...]
    lintels: tuple[LintelDesign, ...]
    bars: tuple[Bar, ...]
    checks: tuple[Check, ...]
    findings: tuple[Finding, ...]


@dataclass(frozen=True, kw_only=True)
class Overhead:
    """What the walls of a storey carry, by wall id."""

    loads: Mapping[str, Sequence[PointLoads]]  # all of it
    reactions: Mapping[str, Sequence[PointLoads]]  # the part that comes from its own slab and beams
    columns: Sequence[tuple[Wall, Polygon, float]]
    slabs: Mapping[str, SlabOver]


@dataclass
class _Loaded:
    weights: dict[str, float] = field(default_factory=dict)
    spans: dict[str, LintelSpan] = field(default_factory=dict)
    piers: list[LoadedPier] = field(default_factory=list)
    seats: dict[str, list[Seat]] = field(default_factory=dict)
    base_loads: dict[str, list[BaseLoad]] = field(default_factory=dict)


def design_masonry(
    storey: Storey, overhead: Overhead, settings: Settings, *, least_block_mpa: float, single_storey: bool
) -> StoreyMasonry:
    """Deeper lintels mean more grout, and grout is load: go round until no lintel deepens."""
    seats: dict[str, LintelSeat] = {}
    while True:
        laid = {wall.wall: wall for wall in lay_storey(storey, list(seats.values()), settings)}
        loaded = _load(storey, laid, overhead, settings)
        strength = _least_strength(loaded, least_block_mpa, single_storey)
        lintels = {
            opening: design_lintel(span, strength, seats[opening].courses if opening in seats else 1)
            for opening, span in loaded.spans.items()
        }
        needed = _seats(storey, lintels)
        if all(opening in seats and seat.courses == seats[opening].courses for opening, seat in needed.items()):
            if needed != seats:  # concrete for grout, or the reverse, in the same channels: no weight changes
                laid = {wall.wall: wall for wall in lay_storey(storey, list(needed.values()), settings)}
            return _report(storey, laid, loaded, strength, lintels, single_storey)
        seats = needed


def _load(storey: Storey, laid: Mapping[str, LaidWall], overhead: Overhead, settings: Settings) -> _Loaded:
    piers = [with_grout(pier, laid[pier.wall.id].fills) for pier in find_piers(storey)]
    loaded = _Loaded()
    on_piers: list[tuple[float, float]] = []
    for wall in storey.walls:
        built = laid.get(wall.id, LaidWall(wall=wall.id))
        upper, lower = wall_weight(wall, built.fills, settings)
        loaded.weights[wall.id] = upper.total_kn + lower.total_kn
        own = [pier for pier in piers if pier.wall is wall] if wall.role == "bearing" else list(wall_piers(wall))
        sorted_ = sort_loads(storey, wall, own, PointLoads.join([upper, *overhead.loads.get(wall.id, ())]), lower)
        loaded.base_loads[wall.id] = sorted_.between_piers
        if wall.role == "partition":
            loaded.base_loads[wall.id] += [
                pier.base_load(*load) for pier, load in zip(own, sorted_.on_piers, strict=True)
            ]
            continue
        # No bar may cross a sliding joint.
        slab = None if built.sliding_top else overhead.slabs.get(wall.id)
        loaded.spans.update({opening: replace(span, slab=slab) for opening, span in sorted_.lintels.items()})
        on_piers += sorted_.on_piers
        loaded.seats[wall.id] = [
            *sorted_.seats,
            *beam_seats(storey, wall, PointLoads.join(overhead.reactions.get(wall.id, ())), built.fills),
            *(
                column_seat(wall, outline, kn, built.fills)
                for under, outline, kn in overhead.columns
                if under.id == wall.id
            ),
        ]
    loaded.piers = share_loads(piers, storey.junctions, on_piers)
    for one in loaded.piers:
        loaded.base_loads[one.pier.wall.id].append(one.pier.base_load(one.g_kn, one.q_kn))
    return loaded


def _least_strength(loaded: _Loaded, least_block_mpa: float, single_storey: bool) -> Strength:
    seats = [seat for own in loaded.seats.values() for seat in own]
    for strength in STRENGTHS:
        if strength.block_mpa < least_block_mpa:
            continue
        checks = [pier_checks(pier, strength, single_storey=single_storey)[0] for pier in loaded.piers]
        details = strength.block_mpa < MOST_BLOCK_FOR_DETAILS_MPA
        checks += [seat.check(strength) for seat in seats if details or seat.name == "local-compression"]
        # No block mends a wall so slender that it has no capacity at all.
        if all(check.passes or check.capacity == 0 for check in checks) and (
            not details or all(design_lintel(span, strength).passes for span in loaded.spans.values())
        ):
            return strength
    return STRENGTHS[-1]


def _seats(storey: Storey, lintels: Mapping[str, Lintel]) -> dict[str, LintelSeat]:
    return {
        opening.id: LintelSeat(
            opening=opening.id,
            courses=lintel.courses,
            concrete=isinstance(lintel, ConcreteLintel),
            start_m=opening.offset_m - lintel.span.seats_m[0],
            end_m=opening.end_m + lintel.span.seats_m[1],
        )
        for wall in storey.bearing_walls
        for opening in wall.openings
        if (lintel := lintels.get(opening.id))
    }


def _report(
    storey: Storey,
    laid: Mapping[str, LaidWall],
    loaded: _Loaded,
    strength: Strength,
    lintels: Mapping[str, Lintel],
    single_storey: bool,
) -> StoreyMasonry:
    seats = _seats(storey, lintels)
    walls, designs = [], []
    bars: list[Bar] = []
    checks: list[Check] = []
    findings: list[Finding] = []
    for wall in storey.walls:
        built = laid.get(wall.id, LaidWall(wall=wall.id))
        base_loads = tuple(sorted(loaded.base_loads[wall.id], key=lambda load: load.start_m))
        walls.append(
            WallDesign(
                wall=wall,
                blocks=built.blocks,
                fills=built.fills,
                boxes=built.boxes,
                sliding_top=built.sliding_top,
                weight_kn=loaded.weights[wall.id],
                base_loads=base_loads,
            )
        )
        bars += built.bars
        findings += built.findings
        piers = [pier for pier in loaded.piers if pier.pier.wall is wall]
        own = [check for pier in piers for check in pier_checks(pier, strength, single_storey=single_storey)]
        checks += governing([*own, *(seat.check(strength) for seat in loaded.seats.get(wall.id, ()))], wall.id)
        if wall.role == "bearing" and not piers:
            findings.append(Finding("wall-without-pier", "error", sources=wall.sources, element=wall.id, at=wall.start))
        for opening in wall.openings:
            if lintel := lintels.get(opening.id):
                designs.append(
                    LintelDesign(
                        wall=wall.id,
                        seat=seats[opening.id],
                        span_m=lintel.span.effective_m(lintel.depth_m),
                        depth_m=lintel.depth_m,
                        concrete=isinstance(lintel, ConcreteLintel),
                        design_moment_knm=lintel.design_moment_knm,
                        design_shear_kn=max(lintel.design_reactions_kn),
                    )
                )
                bars += (
                    piece
                    for bar in lintel_bars(wall, opening, lintel)
                    for piece in spliced(bar, ANCHORAGE_DIAMETERS * bar.diameter_mm / 1000)
                )
                checks += governing(lintel.checks, opening.id)
    if banded := [opening for opening, lintel in lintels.items() if lintel.with_make_up]:
        findings.append(Finding("lintel-takes-make-up", "warning", {"openings": banded}, element=storey.id))
    if cast := [design.seat.opening for design in designs if design.concrete]:
        findings.append(Finding("lintel-of-concrete", "warning", {"openings": cast}, element=storey.id))
    return StoreyMasonry(
        strength=strength,
        walls=tuple(walls),
        lintels=tuple(designs),
        bars=tuple(bars),
        checks=tuple(checks),
        findings=tuple(findings),
    )
