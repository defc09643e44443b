"""Turns the settled masonry of a storey into walls, lintels, bars, checks and findings."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from fiada.core.detailing.lintel_bars import lintel_bars
from fiada.core.detailing.schedule import spliced
from fiada.core.masonry.concrete_lintels import ConcreteLintel
from fiada.core.masonry.grout import pier_share
from fiada.core.masonry.lintels import Lintel
from fiada.core.masonry.loading import Loading
from fiada.core.masonry.pier_checks import shape_checks
from fiada.core.masonry.storey import Settled, lintel_seat
from fiada.core.model.bars import Bar
from fiada.core.model.evidence import Check, Finding, governing
from fiada.core.model.plan import Opening, Wall
from fiada.core.model.walls import LintelDesign, PierDesign, WallDesign
from fiada.core.standards.nbr16868 import ANCHORAGE_DIAMETERS


@dataclass
class StoreyMasonry:
    walls: list[WallDesign] = field(default_factory=list)
    lintels: list[LintelDesign] = field(default_factory=list)
    bars: list[Bar] = field(default_factory=list)
    checks: list[Check] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)


def account(loading: Loading, settled: Settled) -> StoreyMasonry:
    masonry = StoreyMasonry()
    for wall in loading.storey.walls:
        _add_wall(masonry, loading, settled, wall)
        for opening in settled.loaded.spans.get(wall.id, ()):
            _add_lintel(masonry, wall, opening, settled.lintels[opening])
    masonry.findings += [*settled.findings, *_lintel_notes(loading.storey.id, settled.lintels)]
    return masonry


def _add_wall(masonry: StoreyMasonry, loading: Loading, settled: Settled, wall: Wall) -> None:
    loaded, edition, strength = settled.loaded, loading.edition, settled.strength
    built = loaded.laid[wall.id]
    piers, checks = [], []
    for one, own in zip(loaded.piers, settled.pier_checks, strict=True):
        if one.pier.wall.id == wall.id:
            checks += [*own, *shape_checks(one, edition, strength)]
            piers.append(
                PierDesign(
                    start_m=one.pier.start_m,
                    end_m=one.pier.end_m,
                    group=one.group,
                    g_kn=one.g_kn,
                    q_kn=one.q_kn,
                    slenderness=one.pier.slenderness,
                    grouted_share=pier_share(one.pier, built.fills),
                    utilisation=max(check.utilisation for check in own),
                )
            )
    checks += (seat.check(edition, strength, seat.grouted(built.fills)) for seat in loading.seats.get(wall.id, ()))
    masonry.checks += governing(checks, wall.id)
    masonry.walls.append(
        WallDesign(
            wall=wall,
            blocks=built.blocks,
            fills=built.fills,
            boxes=built.boxes,
            sliding_top=built.sliding_top,
            meshed=built.meshed,
            weight_kn=loaded.weights[wall.id],
            piers=tuple(piers),
            base_loads=tuple(sorted(loaded.base_loads[wall.id], key=lambda load: load.start_m)),
        )
    )
    masonry.bars += built.bars
    masonry.findings += built.findings
    if wall.role == "bearing" and not piers:
        masonry.findings.append(Finding("wall-without-pier", "error", {}, wall.sources, wall.id, wall.start))


def _add_lintel(masonry: StoreyMasonry, wall: Wall, opening: Opening, lintel: Lintel) -> None:
    masonry.lintels.append(
        LintelDesign(
            wall=wall.id,
            seat=lintel_seat(opening, lintel),
            span_m=lintel.length_m,
            depth_m=lintel.depth_m,
            concrete=isinstance(lintel, ConcreteLintel),
            design_moment_knm=lintel.gamma_f * lintel.moment_knm,
            design_shear_kn=lintel.gamma_f * max(lintel.reactions_kn),
        )
    )
    masonry.checks += governing(lintel.checks, opening.id)
    for bar in lintel_bars(wall, opening, lintel):
        masonry.bars += spliced(bar, ANCHORAGE_DIAMETERS * bar.diameter_mm / 1000)


def _lintel_notes(storey: str, lintels: Mapping[Opening, Lintel]) -> Iterator[Finding]:
    each = {opening.id: lintel for opening, lintel in lintels.items()}
    cast = {opening: lintel.slab.depth_m for opening, lintel in each.items() if isinstance(lintel, ConcreteLintel)}
    if banded := [opening for opening, lintel in each.items() if lintel.with_make_up]:
        yield Finding("lintel-takes-make-up", "warning", {"openings": banded}, element=storey)
    if tied := [opening for opening, slab_m in cast.items() if slab_m]:
        yield Finding("lintel-of-concrete", "warning", {"openings": tied}, element=storey)
    if locked := [opening for opening, slab_m in cast.items() if slab_m and each[opening].span.sliding]:
        yield Finding("lintel-joins-sliding-slab", "warning", {"openings": locked}, element=storey)
    if free := [opening for opening, slab_m in cast.items() if not slab_m]:
        yield Finding("lintel-of-concrete-alone", "warning", {"openings": free}, element=storey)
