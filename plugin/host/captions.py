"""The lines that a host shows for a selected element, and for a check."""

from collections.abc import Iterator

from fiada.core.advice import advice
from fiada.core.loads.weights import live_kn_m2
from fiada.core.model.design import StoreyDesign
from fiada.core.model.evidence import Check
from fiada.core.model.plan import Storey
from fiada.core.text import Phrase


def as_read(storey: Storey) -> Iterator[tuple[str, Phrase]]:
    for wall in storey.walls:
        sizes = {"length": wall.length_m, "height": wall.height_m, "finished": 100 * wall.finished_m}
        yield wall.id, Phrase("host.read.wall", {"role": Phrase(f"host.colour.{wall.role}"), **sizes})
        for opening in wall.openings:
            sizes = {"width": opening.width_m, "sill": opening.sill_m, "head": opening.head_m}
            yield opening.id, Phrase("host.read.opening", {"kind": Phrase(f"host.colour.{opening.kind}"), **sizes})
    for panel in storey.panels:
        values = {"use": Phrase(f"use.{panel.use}"), "area": panel.outline.area, "live": live_kn_m2(panel)}
        yield panel.id, Phrase("host.read.panel", values)
    for beam in storey.beams:
        sizes = {"length": beam.length_m, "width": 100 * beam.width_m, "depth": 100 * beam.depth_m}
        yield beam.id, Phrase("host.read.beam", sizes)


def as_designed(storey: StoreyDesign) -> Iterator[tuple[str, Phrase]]:
    for built in storey.walls:
        if built.blocks:
            values = {"count": len(built.blocks), "block": storey.strength.block_mpa, "weight": built.weight_kn}
            yield built.wall.id, Phrase("host.built.wall", values)
    for lintel in storey.lintels:
        values = {"span": lintel.span_m, "moment": lintel.design_moment_knm, "shear": lintel.design_shear_kn}
        yield lintel.seat.opening, Phrase("host.built.lintel", values)
    for slab in storey.panels:
        values = {
            "thickness": 100 * slab.thickness_m,
            "g": slab.g_kn_m2,
            "sag": slab.deflection_mm,
            "camber": slab.camber_mm,
        }
        yield slab.panel.id, Phrase("host.built.panel", values)
        if slab.lattice:
            joists = {"name": slab.lattice.name, "count": len(slab.lattice.joists)}
            yield slab.panel.id, Phrase("host.built.lattice", joists)


def of_check(check: Check, *, listed: bool = False) -> Phrase:
    """In the list of failures, an icon says that it fails."""
    values = {
        "check": Phrase(f"check.{check.name}"),
        "demand": float(f"{check.demand:.4g}"),
        "capacity": float(f"{check.capacity:.4g}"),
        "unit": f" {check.unit}".rstrip(),
        "share": 100.0 * check.utilisation,
    }
    if check.passes:
        return Phrase("host.check.passes", values)
    failure = Phrase("host.check.exceeded", values | {"mend": advice(check)})
    return failure if listed else Phrase("host.check.fails", {"failure": failure})
