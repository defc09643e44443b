"""Turns the design's m, kN, kPa and kg into the units that a file declares."""

import math
from typing import NamedTuple

import ifcopenshell
import ifcopenshell.util.unit

from fiada.exporters.ifc.shapes import Entity

SIGNIFICANT_DIGITS = 10  # a survey coordinate keeps its millimetres


class Kind(NamedTuple):
    unit_type: str
    to_si: float  # from the design's unit
    si_name: str = ""
    metres: int = 0  # where there is no SI name: the power of the metre that multiplies the newton


KINDS = {
    "IfcLengthMeasure": Kind("LENGTHUNIT", 1, "METRE"),
    "IfcPositiveLengthMeasure": Kind("LENGTHUNIT", 1, "METRE"),
    "IfcNonNegativeLengthMeasure": Kind("LENGTHUNIT", 1, "METRE"),
    "IfcAreaMeasure": Kind("AREAUNIT", 1, "SQUARE_METRE"),
    "IfcVolumeMeasure": Kind("VOLUMEUNIT", 1, "CUBIC_METRE"),
    "IfcMassMeasure": Kind("MASSUNIT", 1, "GRAM"),
    "IfcForceMeasure": Kind("FORCEUNIT", 1e3, "NEWTON"),
    "IfcPressureMeasure": Kind("PRESSUREUNIT", 1e3, "PASCAL"),
    "IfcLinearForceMeasure": Kind("LINEARFORCEUNIT", 1e3, metres=-1),
    "IfcPlanarForceMeasure": Kind("PLANARFORCEUNIT", 1e3, metres=-2),
    "IfcTorqueMeasure": Kind("TORQUEUNIT", 1e3, metres=1),
}


def size_in_si(unit: Entity | None) -> float:
    """How many SI units one `unit` is, with the kilogram for mass. NaN where the file does not say."""
    if unit is None:
        return math.nan
    if unit.is_a("IfcSIUnit"):
        # A prefix belongs to the metre: MILLI SQUARE_METRE is mm².
        power = {"SQUARE_METRE": 2, "CUBIC_METRE": 3}.get(unit.Name, 1)
        prefix: float = ifcopenshell.util.unit.get_prefix_multiplier(unit.Prefix)
        return prefix**power * (1e-3 if unit.Name == "GRAM" else 1)
    if unit.is_a("IfcDerivedUnit") and unit.Elements:
        return math.prod(size_in_si(element.Unit) ** int(element.Exponent) for element in unit.Elements)
    if unit.is_a("IfcConversionBasedUnit") and (factor := unit.ConversionFactor):
        value = getattr(factor.ValueComponent, "wrappedValue", None)
        if isinstance(value, int | float) and value > 0:
            return value * size_in_si(factor.UnitComponent)
    return math.nan


class Units:
    def __init__(self, model: ifcopenshell.file) -> None:
        self._model = model
        assignments = [project.UnitsInContext for project in model.by_type("IfcProject")[:1]]
        declared = [unit for assignment in assignments if assignment for unit in assignment.Units or ()]
        sizes = {getattr(unit, "UnitType", ""): size_in_si(unit) for unit in declared}
        self._sizes = {unit_type: size for unit_type, size in sizes.items() if size > 0}
        self._stated: dict[str, Entity] = {}

    def number(self, measure: str, value: float) -> float:
        kind = KINDS[measure]
        return float(f"{value * kind.to_si / self._sizes.get(kind.unit_type, 1.0):.{SIGNIFICANT_DIGITS}g}")

    def unit(self, measure: str) -> Entity | None:
        """The SI unit to state beside a value where the project declares none."""
        kind = KINDS[measure]
        if kind.unit_type in self._sizes:
            return None
        if kind.unit_type not in self._stated:
            self._stated[kind.unit_type] = self._si_unit(kind)
        return self._stated[kind.unit_type]

    def _si_unit(self, kind: Kind) -> Entity:
        create = self._model.create_entity
        if kind.si_name:
            return create("IfcSIUnit", None, kind.unit_type, "KILO" if kind.si_name == "GRAM" else None, kind.si_name)
        powers = (("IfcForceMeasure", 1), ("IfcLengthMeasure", kind.metres))
        elements = [create("IfcDerivedUnitElement", self._si_unit(KINDS[name]), power) for name, power in powers]
        return create("IfcDerivedUnit", elements, kind.unit_type)
