"""One IfcReinforcingBar for each row of bars. Bars of one shape share one solid."""

from collections import Counter
from itertools import groupby

from fiada.core.model.bars import Bar, Path3, bar_area_m2
from fiada.core.model.geometry import Point3
from fiada.core.text import Language, say
from fiada.exporters.bar_label import bar_label
from fiada.exporters.ifc.architecture import material
from fiada.exporters.ifc.author import PREFIX
from fiada.exporters.ifc.places import Places
from fiada.exporters.ifc.properties import Properties, Value
from fiada.exporters.ifc.shapes import Entity

OBJECT_TYPE = f"{PREFIX}Bar"
IFC_ROLES = {"stirrup": "SHEAR", "tie": "LIGATURE", "trimmer": "EDGE", "bond_beam": "RING"}  # the rest are MAIN
SHAPE_DIGITS = 4  # bars that agree to 0.1 mm are the same shape


class Bars:
    def __init__(self, properties: Properties, places: Places, language: Language) -> None:
        self._properties = properties
        self._author = properties.author
        self._create = self._author.create
        self._schema = self._author.schema
        self._places = places
        self._language = language
        self._steel = material("steel", language)
        self._maps: dict[tuple[float, Path3], Entity] = {}
        self._shifts: dict[Point3, Entity] = {}
        self._rows_of_items: dict[tuple[object, ...], list[Entity]] = {}
        self._types: dict[tuple[object, ...], Entity] = {}
        self._rows: Counter[str] = Counter()

    def add(self, place: Entity, bar: Bar, *, host_fails: bool) -> Entity:
        # Marks are renumbered whenever any bar changes, so the GlobalId does not depend on them.
        key = f"{bar.host}/{bar.role}"
        self._rows[key] += 1
        row = self._author.rooted(
            "IfcReinforcingBar",
            f"{key}/{self._rows[key]}",
            Name=bar_label(bar),
            ObjectType=OBJECT_TYPE,
            Tag=bar.mark or None,
            ObjectPlacement=self._places.placement(place, bar.first[0]),
            Representation=self._author.shapes.body(self._items(bar), "MappedRepresentation"),
            **(self._sizes(bar) | {"SteelGrade": bar.grade, "BarRole": _role(bar)} if self._schema == "IFC2X3" else {}),
        )
        if self._schema != "IFC2X3":
            self._author.relate("IfcRelDefinesByType", self._type(bar), row)
        self._author.contain(place, row)
        self._author.make_of(row, self._steel._replace(name=f"{self._steel.name} {bar.grade}"))
        self._describe(row, bar, host_fails)
        return row

    def _describe(self, row: Entity, bar: Bar, host_fails: bool) -> None:
        sizes = {
            "NominalDiameter": Value("IfcPositiveLengthMeasure", bar.diameter_mm / 1000),
            "BarLength": Value("IfcPositiveLengthMeasure", None if bar.varies else bar.length_m),
            "BarSpacing": Value("IfcPositiveLengthMeasure", bar.spacing_m),
        }
        own = {
            "Mark": Value("IfcIdentifier", bar.mark),
            "Host": Value("IfcIdentifier", bar.host),
            "HostFails": Value("IfcBoolean", host_fails),
            "Role": Value("IfcLabel", say(f"ifc.bar_role.{bar.role}", self._language)),
            "Grade": Value("IfcLabel", bar.grade),
        }
        self._properties.add(row, f"{PREFIX}Bar", own | sizes)
        if self._schema == "IFC4":  # no other schema has this set
            self._properties.add(row, "Pset_ReinforcingBarCommon", sizes)
        totals = {
            "Count": Value("IfcCountMeasure", bar.count),
            "Length": Value("IfcLengthMeasure", bar.count * bar.length_m),
            "Weight": Value("IfcMassMeasure", bar.mass_kg),
        }
        self._properties.add_quantities(row, "Qto_ReinforcingElementBaseQuantities", totals)

    def _sizes(self, bar: Bar) -> dict[str, object]:
        length = self._author.shapes.length
        return {
            "NominalDiameter": length(bar.diameter_mm / 1000),
            "CrossSectionArea": self._properties.units.number("IfcAreaMeasure", bar_area_m2(bar.diameter_mm)),
            "BarLength": None if bar.varies else length(bar.length_m),
        }

    def _type(self, bar: Bar) -> Entity:
        sizes = self._sizes(bar)
        key = (bar.mark, _role(bar), *sizes.values())
        if key not in self._types:
            self._types[key] = self._author.rooted(
                "IfcReinforcingBarType",
                f"{bar.mark}/{_role(bar)}",
                Name=f"{bar.mark} Ø{bar.diameter_mm:g}".strip(),
                ElementType=OBJECT_TYPE,
                PredefinedType=_role(bar),
                **sizes,
            )
        return self._types[key]

    def _items(self, bar: Bar) -> list[Entity]:
        """Rows that are laid alike, as on repeated storeys, share their items."""
        origin = bar.first[0]
        key = (bar.diameter_mm, bar.count, *(_from(origin, point) for point in (*bar.first, *(bar.last or ()))))
        if key not in self._rows_of_items:
            self._rows_of_items[key] = [
                self._create("IfcMappedItem", self._map(path, bar.diameter_mm), self._shift(_from(origin, path[0])))
                for path in bar.paths()
            ]
        return self._rows_of_items[key]

    def _map(self, path: Path3, diameter_mm: float) -> Entity:
        # Bends are sharp, as on the sheets: viewers disagree about arcs in a bar's path.
        shape = tuple(point for point, _ in groupby(_from(path[0], point) for point in path))
        if (diameter_mm, shape) not in self._maps:
            shapes = self._author.shapes
            solid = shapes.paint(shapes.rod(shape, diameter_mm / 1000), self._steel)
            body = shapes.representation("Body", "AdvancedSweptSolid", [solid])
            self._maps[diameter_mm, shape] = self._create("IfcRepresentationMap", shapes.axes(), body)
        return self._maps[diameter_mm, shape]

    def _shift(self, by: Point3) -> Entity:
        if by not in self._shifts:
            origin = self._author.shapes.point(by)
            self._shifts[by] = self._create("IfcCartesianTransformationOperator3D", None, None, origin)
        return self._shifts[by]


def _from(origin: Point3, point: Point3) -> Point3:
    x, y, z = point[0] - origin[0], point[1] - origin[1], point[2] - origin[2]
    return round(x, SHAPE_DIGITS), round(y, SHAPE_DIGITS), round(z, SHAPE_DIGITS)


def _role(bar: Bar) -> str:
    return IFC_ROLES.get(bar.role, "MAIN")
