"""What is written about each kind of member."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from fiada.core.model.design import Design, LintelDesign, PanelDesign, StoreyDesign, Strength, WallDesign
from fiada.core.model.plan import Opening
from fiada.core.text import Language, say
from fiada.exporters.global_ids import label
from fiada.exporters.ifc.properties import Value, Values

LENGTH = "IfcPositiveLengthMeasure"
NON_NEGATIVE = "IfcNonNegativeLengthMeasure"
KPA_PER_MPA = 1000


@dataclass(frozen=True)
class Member:
    id: str
    sources: tuple[str, ...]
    kind: str  # names its set: Fiada_Wall
    values: Values = field(default_factory=dict)
    bears: bool | None = None
    parts: tuple[str, ...] = ()  # members that it cannot pass without: a wall's openings
    slab: PanelDesign | None = None


def members_of(design: StoreyDesign, language: Language, moved: Mapping[str, Values]) -> Iterator[Member]:
    lintels: Mapping[str, LintelDesign] = {lintel.seat.opening: lintel for lintel in design.lintels}
    for built in design.walls:
        wall, values = built.wall, {**_wall(built, design.strength, language), **moved.get(built.wall.id, {})}
        yield Member(wall.id, wall.sources, "Wall", values, wall.role == "bearing", tuple(o.id for o in wall.openings))
        for opening in wall.openings:
            values = {**_opening(opening, opening.id in lintels), **moved.get(opening.id, {})}
            yield Member(opening.id, opening.sources, "Opening", values)
    for slab in design.panels:
        yield Member(slab.panel.id, slab.panel.sources, "Slab", _slab(slab, language), bears=True, slab=slab)
    for beam in design.storey.beams:
        size = {"Width": Value(LENGTH, beam.width_m), "Depth": Value(LENGTH, beam.depth_m)}
        yield Member(beam.id, beam.sources, "Beam", size, bears=True)
    for column in design.storey.columns:
        yield Member(column.id, column.sources, "Column")


def masonry(strength: Strength, language: Language) -> Values:
    strengths = {
        "BlockStrength": strength.block_mpa,
        "MortarStrength": strength.mortar_mpa,
        "GroutStrength": strength.grout_mpa,
        "PrismStrength": strength.prism_mpa,
        "GroutedPrismStrength": strength.grouted_prism_mpa,
    }
    values = {name: Value("IfcPressureMeasure", mpa * KPA_PER_MPA) for name, mpa in strengths.items()}
    return {"BlockMaterial": Value("IfcLabel", say(f"ifc.material.{strength.material}_block", language)), **values}


def moves(design: Design) -> dict[str, Values]:
    """Where `snap` mode put a wall's axis, or an opening's jambs, in the file's world."""
    found: dict[str, Values] = {}
    for move in design.moves:
        ends = (*design.frame.to_world(move.built.start), *design.frame.to_world(move.built.end))
        names = ("MovedStartX", "MovedStartY", "MovedEndX", "MovedEndY")
        found[move.element] = {
            name: Value("IfcLengthMeasure", metres)
            for name, metres in (("MovedBy", move.distance_m), *zip(names, ends, strict=True))
        }
    return found


def precast(slabs: Sequence[PanelDesign], schema: str) -> Values:
    """Pset_PrecastSlab, which IFC2X3 lacks: what is true of all the panels, if all are of joists."""
    lattices = [(slab, slab.lattice) for slab in slabs if slab.lattice]
    if schema == "IFC2X3" or not slabs or len(lattices) < len(slabs):
        return {}
    designation, depth = ("TypeDesignator", LENGTH) if schema == "IFC4" else ("TypeDesignation", NON_NEGATIVE)
    return in_common(
        [
            {
                designation: Value("IfcLabel", lattice.name),
                "DistanceBetweenComponentAxes": Value(LENGTH, lattice.spacing_m),
                "NominalThickness": Value(depth, slab.thickness_m),
                "NominalToppingThickness": Value(LENGTH, lattice.topping_m),
            }
            for slab, lattice in lattices
        ]
    )


def in_common(sets: Sequence[Values]) -> Values:
    return {name: value for name, value in sets[0].items() if all(other.get(name) == value for other in sets)}


def lintel_values(lintel: LintelDesign) -> Values:
    return {
        "Wall": Value("IfcIdentifier", lintel.wall),
        "Courses": Value("IfcInteger", lintel.seat.courses),
        "CastWithSlab": Value("IfcBoolean", lintel.concrete),
        "Span": Value(LENGTH, lintel.span_m),
        "DesignMoment": Value("IfcTorqueMeasure", lintel.design_moment_knm),
        "DesignShear": Value("IfcForceMeasure", lintel.design_shear_kn),
    }


def concrete(design: Design, schema: str, *, slab: bool, joists: bool = False) -> Values:
    """Pset_ConcreteElementGeneral, whose properties have other names in each schema."""
    cast = Value("IfcLabel", "Composite" if joists else "In-Situ")
    exposure = Value("IfcLabel", design.settings.concrete.exposure)
    cover = {"ConcreteCoverAtMainBars" if schema == "IFC2X3" else "ConcreteCover": Value(LENGTH, design.cover_m)}
    if schema == "IFC2X3":
        values = {"EnvironmentalClass": exposure, "ConstructionType": cast}
    else:
        values = {
            "ExposureClass": exposure,
            "StrengthClass": Value("IfcLabel", f"C{design.settings.concrete.fck_mpa:g}"),
        }
        if schema != "IFC4":
            values["CastingMethod"] = Value("IfcLabel", "MIXED" if joists else "INSITU", choice=True)
        elif not joists:  # IFC4 has no word for a mixture
            values["ConstructionMethod"] = cast
    return values | cover if slab else values


def _wall(design: WallDesign, strength: Strength, language: Language) -> Values:
    wall = design.wall
    values = {
        "Role": Value("IfcLabel", say(f"ifc.role.{wall.role}", language)),
        "MemberLength": Value(LENGTH, wall.length_m),
        "MemberWeight": Value("IfcForceMeasure", design.weight_kn),
        "MemberFoundationLoad": Value("IfcForceMeasure", design.foundation_kn),
    }
    laid = {
        "MemberBlockCount": Value("IfcInteger", len(design.blocks)),
        "MemberGroutVolume": Value("IfcVolumeMeasure", sum(f.volume_m3 for f in design.fills if not f.concrete)),
    }
    if wall.role != "bearing":
        return values | laid if design.blocks else values
    loads = design.base_loads
    return {
        **values,
        **masonry(strength, language),
        "BlockThickness": Value(LENGTH, wall.thickness_m),
        "MaxPermanentLoad": Value("IfcLinearForceMeasure", max((load.g_kn_m for load in loads), default=None)),
        "MaxLiveLoad": Value("IfcLinearForceMeasure", max((load.q_kn_m for load in loads), default=None)),
        **laid,
    }


def _opening(opening: Opening, has_lintel: bool) -> Values:
    return {
        "Width": Value(LENGTH, opening.width_m),
        "SillHeight": Value("IfcLengthMeasure", opening.sill_m),
        "HeadHeight": Value(LENGTH, opening.head_m),
        "HasLintel": Value("IfcBoolean", has_lintel),
    }


def _slab(slab: PanelDesign, language: Language) -> Values:
    solved = slab.span_moment_knm_m > 0 or slab.deflection_mm > 0
    values = {
        "SlabType": Value("IfcLabel", say(f"ifc.slab.{'lattice' if slab.lattice else 'solid'}", language)),
        "Thickness": Value(LENGTH, slab.thickness_m),
        "DrawnThickness": Value(LENGTH, slab.panel.drawn_thickness_m),
        "Use": Value("IfcLabel", say(f"use.{slab.panel.use}", language)),
        "PermanentLoad": Value("IfcPlanarForceMeasure", slab.g_kn_m2),
        "LiveLoad": Value("IfcPlanarForceMeasure", slab.q_kn_m2),
        # kN·m per metre is a force. IfcLinearMomentMeasure has a unit that few files declare.
        "SpanMomentPerLength": Value("IfcForceMeasure", slab.span_moment_knm_m if solved else None),
        "LongTermDeflection": Value("IfcLengthMeasure", slab.deflection_mm / 1000 if solved else None),
        "Camber": Value("IfcLengthMeasure", slab.camber_mm / 1000 or None),
    }
    if lattice := slab.lattice:
        values |= {
            "Section": Value("IfcLabel", lattice.name),
            "JoistSpacing": Value(LENGTH, lattice.spacing_m),
            "ToppingThickness": Value(LENGTH, lattice.topping_m),
            "Filler": Value("IfcLabel", label(lattice.filler)),
            "MemberJoistCount": Value("IfcInteger", len(lattice.joists)),
            "MemberFillerCount": Value("IfcInteger", lattice.filler_count),
            "MemberSiteConcreteVolume": Value("IfcVolumeMeasure", lattice.concrete_m3),
        }
    return values
