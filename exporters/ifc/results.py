"""What is written about each kind of member."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from fiada.core.model.design import Design, LintelDesign, PanelDesign, StoreyDesign, Strength, WallDesign
from fiada.core.model.plan import Opening
from fiada.core.text import Language, say
from fiada.exporters.ifc.properties import Value, Values

LENGTH = "IfcPositiveLengthMeasure"
KPA_PER_MPA = 1000


@dataclass(frozen=True)
class Member:
    id: str
    sources: tuple[str, ...]
    kind: str  # names its set: Fiada_Wall
    values: Values = field(default_factory=dict)
    bears: bool | None = None
    parts: tuple[str, ...] = ()  # members that it cannot pass without: a wall's openings


def members_of(design: StoreyDesign, language: Language) -> Iterator[Member]:
    lintels: Mapping[str, LintelDesign] = {lintel.seat.opening: lintel for lintel in design.lintels}
    for built in design.walls:
        wall, values = built.wall, _wall(built, design.strength, language)
        yield Member(wall.id, wall.sources, "Wall", values, wall.role == "bearing", tuple(o.id for o in wall.openings))
        for opening in wall.openings:
            yield Member(opening.id, opening.sources, "Opening", _opening(opening, opening.id in lintels))
    for slab in design.panels:
        yield Member(slab.panel.id, slab.panel.sources, "Slab", _slab(slab, language), bears=True)
    for beam in design.storey.beams:
        size = {"Width": Value(LENGTH, beam.width_m), "Depth": Value(LENGTH, beam.depth_m)}
        yield Member(beam.id, beam.sources, "Beam", size, bears=True)
    for column in design.storey.columns:
        yield Member(column.id, column.sources, "Column")


def masonry(strength: Strength) -> Values:
    strengths = {
        "BlockStrength": strength.block_mpa,
        "MortarStrength": strength.mortar_mpa,
        "GroutStrength": strength.grout_mpa,
        "PrismStrength": strength.prism_mpa,
        "GroutedPrismStrength": strength.grouted_prism_mpa,
    }
    return {name: Value("IfcPressureMeasure", mpa * KPA_PER_MPA) for name, mpa in strengths.items()}


def lintel_values(lintel: LintelDesign) -> Values:
    return {
        "Wall": Value("IfcIdentifier", lintel.wall),
        "Courses": Value("IfcInteger", lintel.seat.courses),
        "CastWithSlab": Value("IfcBoolean", lintel.concrete),
        "Span": Value(LENGTH, lintel.span_m),
        "DesignMoment": Value("IfcTorqueMeasure", lintel.design_moment_knm),
        "DesignShear": Value("IfcForceMeasure", lintel.design_shear_kn),
    }


def concrete(design: Design, schema: str, *, slab: bool) -> Values:
    """Pset_ConcreteElementGeneral, whose properties have other names in each schema."""
    exposure = Value("IfcLabel", design.settings.concrete.exposure)
    cover = {"ConcreteCoverAtMainBars" if schema == "IFC2X3" else "ConcreteCover": Value(LENGTH, design.cover_m)}
    if schema == "IFC2X3":
        values = {"EnvironmentalClass": exposure, "ConstructionType": Value("IfcLabel", "In-Situ")}
    else:
        values = {
            "ExposureClass": exposure,
            "StrengthClass": Value("IfcLabel", f"C{design.settings.concrete.fck_mpa:g}"),
        }
        if schema == "IFC4":
            values["ConstructionMethod"] = Value("IfcLabel", "In-Situ")
        else:
            values["CastingMethod"] = Value("IfcLabel", "INSITU", choice=True)
    return values | cover if slab else values


def _wall(design: WallDesign, strength: Strength, language: Language) -> Values:
    wall = design.wall
    values = {
        "Role": Value("IfcLabel", say(f"ifc.role.{wall.role}", language)),
        "MemberLength": Value(LENGTH, wall.length_m),
        "MemberWeight": Value("IfcForceMeasure", design.weight_kn),
        "MemberFoundationLoad": Value("IfcForceMeasure", design.foundation_kn),
    }
    if wall.role != "bearing":
        return values
    loads = design.base_loads
    return {
        **values,
        **masonry(strength),
        "BlockThickness": Value(LENGTH, wall.thickness_m),
        "MaxPermanentLoad": Value("IfcLinearForceMeasure", max((load.g_kn_m for load in loads), default=None)),
        "MaxLiveLoad": Value("IfcLinearForceMeasure", max((load.q_kn_m for load in loads), default=None)),
        "MemberBlockCount": Value("IfcInteger", len(design.blocks)),
        "MemberGroutVolume": Value("IfcVolumeMeasure", sum(fill.volume_m3 for fill in design.fills)),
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
    return {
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
