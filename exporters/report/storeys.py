"""The slabs and the masonry of each storey. Storeys whose part is the same share a section."""

from collections import defaultdict
from collections.abc import Hashable, Iterator

import shapely

from fiada.core.model.design import Design, StoreyDesign
from fiada.core.model.evidence import Check
from fiada.exporters.report.checks import CheckTables, title, usage, worst
from fiada.exporters.report.curves import deflection_curves
from fiada.exporters.report.maps import slab_maps
from fiada.exporters.report.page import NONE, Child, Node, Words, short, table, tag
from fiada.exporters.report.plans import utilisation_plan
from fiada.exporters.report.slab_tables import classical_tables, lattice_table
from fiada.exporters.whereabouts import spots

SLABS = ("panel", "beam")
MASONRY = ("wall", "opening", "column")


class Part:
    """The members of some kinds in one storey."""

    def __init__(self, design: Design, built: StoreyDesign, kinds: tuple[str, ...], words: Words) -> None:
        self.design, self.built, self.kinds, self.words = design, built, kinds, words
        self.spots = list(spots(built))
        self.ids = [spot.id for spot in self.spots if spot.kind in kinds]
        own: dict[str, list[Check]] = {name: [] for name in self.ids}
        self.checks = [check for check in built.checks if check.element in own]
        for check in self.checks:
            own[check.element].append(check)
        self.worst = {name: one for name, checks in own.items() if (one := worst(checks))}
        self.tables = list(self._slab_tables() if kinds == SLABS else self._masonry_tables()) if self.ids else []

    @property
    def key(self) -> Hashable:
        """Equal for two storeys if all that their sections would print is."""
        figure = self.words.figure
        return (
            tuple(
                (short(c.element), c.name, c.rule, *map(figure, (c.demand, c.capacity, *c.terms.values())))
                for c in self.checks
            ),
            tuple(text for node in self.tables for text in node.itertext()),
            tuple((short(spot.id), spot.id in self.design.failed) for spot in self.spots if spot.kind in self.kinds),
            (shapely.get_coordinates([s.outline for s in self.spots if s.kind != "burden"]).round(3) + 0.0).tobytes(),
        )

    def figures(self) -> Iterator[Node]:
        built, words = self.built, self.words
        yield utilisation_plan(self.spots, self.kinds, self.worst, self.design.failed, words)
        if self.kinds == SLABS and built.maps:
            solved = {slab.panel.id for slab in built.panels if not slab.lattice and slab.panel.id in self.worst}
            yield tag("div.maps", *slab_maps(built.maps, self.spots, solved, words))
        if self.kinds == SLABS and (saggings := [member for member in built.saggings if member.sags]):
            yield deflection_curves(saggings, self.design.settings.schedule, words)

    def _row(self, name: str, *cells: Child) -> list[Child]:
        check, failed = self.worst.get(name), name in self.design.failed
        governing = title(check, self.words) if check and not (failed and check.passes) else NONE
        return [short(name), governing, *cells, usage(check, self.words, failed=failed)]

    def _slab_tables(self) -> Iterator[Node]:
        words, fixed, rows = self.words, self.words.fixed, []
        for slab in self.built.panels:
            solved = slab.panel.id in self.worst
            results = [fixed(slab.span_moment_knm_m), fixed(slab.deflection_mm, 1), fixed(slab.camber_mm, 0)]
            loads = map(fixed, (slab.panel.outline.area, slab.g_kn_m2, slab.q_kn_m2))
            depth = slab.lattice.name if slab.lattice else words.figure(100 * slab.thickness_m)
            use = words.of(f"use.{slab.panel.use}")
            rows.append(self._row(slab.panel.id, use, depth, *loads, *(results if solved else [NONE] * 3)))
        if rows:
            yield table(words.heads("panels"), rows, "members", text_columns=3)
        if beams := self.built.storey.beams:
            sizes = [(b.id, fixed(b.length_m), fixed(100 * b.width_m, 0), fixed(100 * b.depth_m, 0)) for b in beams]
            yield table(words.heads("beams"), [self._row(*size) for size in sizes], "members", text_columns=2)
        yield from lattice_table(self.built.panels, words)
        yield from classical_tables(self.built.panels, words)

    def _masonry_tables(self) -> Iterator[Node]:
        words, fixed, strength = self.words, self.words.fixed, self.built.strength
        values = strength.block_mpa, strength.mortar_mpa, strength.grout_mpa, strength.prism_mpa
        yield tag(
            "p", words("strengths", **dict(zip(("block", "mortar", "grout", "prism"), map(float, values), strict=True)))
        )
        rows = []
        for built in self.built.walls:
            if (wall := built.wall).role == "bearing":
                g = max((load.g_kn_m for load in built.base_loads), default=None)
                q = max((load.q_kn_m for load in built.base_loads), default=None)
                size = fixed(wall.length_m), fixed(wall.height_m), fixed(100 * wall.thickness_m, 0)
                rows.append(
                    self._row(wall.id, *size, *(fixed(x, 1) for x in (built.weight_kn, g, q, built.foundation_kn)))
                )
        if rows:
            yield table(words.heads("walls"), rows, "members", text_columns=2)
        yield from self._piers()
        rows = [
            self._row(
                lintel.seat.opening,
                short(lintel.wall),
                words.of("ifc.material.concrete" if lintel.concrete else "ifc.material.grout"),
                str(lintel.seat.courses),
                *map(fixed, (lintel.span_m, lintel.design_moment_knm, lintel.design_shear_kn)),
            )
            for lintel in self.built.lintels
        ]
        if rows:
            yield table(words.heads("lintels"), rows, "members", text_columns=4)

    def _piers(self) -> Iterator[Node]:
        words, fixed = self.words, self.words.fixed
        rows = [
            [
                short(built.wall.id),
                f"{fixed(pier.start_m)} – {fixed(pier.end_m)}",
                str(pier.group),
                *(fixed(value, 1) for value in (pier.g_kn, pier.q_kn, pier.slenderness)),
                fixed(100 * pier.grouted_share, 0),
                words.percent(pier.utilisation),
            ]
            for built in self.built.walls
            for pier in built.piers
        ]
        if rows:
            yield words.note("piers")
            yield table(words.heads("piers"), rows, "values")


def storey_sections(design: Design, kinds: tuple[str, ...], tables: CheckTables, words: Words) -> Iterator[Node]:
    """From the top down, as the loads go."""
    alike: dict[Hashable, list[Part]] = defaultdict(list)
    for built in reversed(design.storeys):
        if (part := Part(design, built, kinds, words)).ids:
            alike[part.key].insert(0, part)
    for parts in alike.values():
        storeys = [part.built.storey for part in parts]
        ids, part = ", ".join(storey.id for storey in storeys), parts[0]
        heading = tag("h3", ids, tag("span.clause", " ", ", ".join(storey.name for storey in storeys)))
        repeated = words.note("alike", count=len(parts)) if len(parts) > 1 else None
        yield tag(
            "section.storey", heading, repeated, *part.figures(), *part.tables, *tables.of(part.checks, ids, short)
        )


def other_checks(design: Design) -> list[Check]:
    """Those of no slab, beam or wall: of a whole storey, say."""
    found = []
    for built in design.storeys:
        placed = {spot.id for spot in spots(built) if spot.kind in SLABS + MASONRY}
        found += [check for check in built.checks if check.element not in placed]
    return found
