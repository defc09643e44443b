"""Puts a design into a model: sets on the elements that it has, and new elements for the rest."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import ifcopenshell

from fiada.core.model.design import Design, LintelDesign, StoreyDesign
from fiada.core.model.evidence import Finding
from fiada.core.model.plan import Wall
from fiada.core.modulation.catalogue import family_for
from fiada.core.modulation.rules import rules_of
from fiada.exporters.ifc.architecture import Architecture
from fiada.exporters.ifc.author import PREFIX, Author
from fiada.exporters.ifc.bars import Bars
from fiada.exporters.ifc.channels import Channels
from fiada.exporters.ifc.drafts import Drafts
from fiada.exporters.ifc.members import Hosts, draw_members
from fiada.exporters.ifc.pieces import Pieces
from fiada.exporters.ifc.places import Places, holder_of
from fiada.exporters.ifc.properties import Properties, Value
from fiada.exporters.ifc.results import (
    KPA_PER_MPA,
    Member,
    concrete,
    in_common,
    lintel_values,
    masonry,
    members_of,
    moves,
    precast,
)
from fiada.exporters.ifc.shapes import Entity
from fiada.exporters.ifc.verdicts import Verdicts

CHECK_SET = f"{PREFIX}Check"
COMMON_SETS = {"IfcWall": "Pset_WallCommon", "IfcSlab": "Pset_SlabCommon", "IfcBeam": "Pset_BeamCommon"}


class Enricher:
    """`drawn` gives the elements of a model made for this design; in any other they are found by GlobalId."""

    def __init__(self, model: ifcopenshell.file, design: Design, drawn: Hosts, *, add_elements: bool = True) -> None:
        self.design, self.add_elements = design, add_elements
        self.language = design.settings.project.language
        self.author = Author(model, "".join(str(project.GlobalId) for project in model.by_type("IfcProject")))
        self.places = Places(self.author, design.frame, add_building=add_elements)
        self.properties = Properties(self.author)
        self.verdicts = Verdicts(design)
        self.architecture = Architecture(self.author, self.language)
        self.channels = Channels(self.properties, self.places, self.language, self._shell_m)
        self.pieces = Pieces(self.properties, self.places, self.language)
        self.bars = Bars(self.properties, self.places, self.language)
        self.hosts = dict(drawn)
        self.members: dict[Entity, list[Member]] = defaultdict(list)

    def run(self, drafts: Drafts | None = None) -> int:
        """Returns the number of the model's elements that it described. `drafts` takes all that it can."""
        storeys: dict[Entity, list[Member]] = defaultdict(list)
        moved = moves(self.design)
        for design in self.design.storeys:
            storey = design.storey
            place = self.hosts[storey.id][0] if storey.id in self.hosts else self.places.storey_of(storey)
            members = list(members_of(design, self.language, moved))
            self.hosts[storey.id] = [place]
            self._find_hosts(design, place, members)
            ids = tuple(member.id for member in members if member.id in self.design.failed)
            storeys[place].append(Member(storey.id, (), "Storey", masonry(design.strength, self.language), parts=ids))
        for element, members in self.members.items():
            self._fill_standard_sets(element, members)
        # From here on nothing that the model has is changed.
        self.author.shapes.drafts = drafts
        for design in self.design.storeys if self.add_elements else ():
            self._add_elements(design, self.hosts[design.storey.id][0])
        described = self._describe_elements()
        for place, members in storeys.items():
            self._describe(place, members)
        self._describe_buildings()
        self.author.close()
        return described

    def _find_hosts(self, design: StoreyDesign, place: Entity, members: Sequence[Member]) -> None:
        """A slab that was assumed, or a wall or beam that the drafter added, gets an element of its own."""
        self.hosts |= {m.id: self.places.find(m.sources) for m in members if m.id not in self.hosts}
        if self.add_elements and any(not self.hosts[member.id] for member in members):
            added = draw_members(self.architecture, self.places, place, design, lambda name: not self.hosts[name])
            for member in members:
                for element in added.get(member.id, ()):
                    element.ObjectType = PREFIX + member.kind
            self.hosts |= added
        for member in members:
            for element in self.hosts[member.id]:
                self.members[element].append(member)

    def _add_channels(self, design: StoreyDesign, place: Entity) -> dict[str, Entity]:
        """Returns the lintels, by the id of their opening."""
        walls = {built.wall.id: built.wall for built in design.walls}
        # Openings that are close together share one lintel.
        shared: dict[tuple[object, ...], list[LintelDesign]] = defaultdict(list)
        for lintel in design.lintels:
            head_m = next(o.head_m for o in walls[lintel.wall].openings if o.id == lintel.seat.opening)
            shared[lintel.wall, head_m, replace(lintel.seat, opening="")].append(lintel)
        lintels: dict[str, Entity] = {}
        for lintel, *others in shared.values():
            beam = self.channels.add_lintel(place, walls[lintel.wall], lintel)
            members = [Member(one.seat.opening, (), "Lintel", lintel_values(one)) for one in (lintel, *others)]
            lintels |= {member.id: beam for member in members}
            self._describe(beam, members)
            if lintel.concrete:
                values = concrete(self.design, self.author.schema, slab=False)
                self.properties.add(beam, "Pset_ConcreteElementGeneral", values)
            self._assign(beam, self.hosts[lintel.wall])
        for built in design.walls:
            for beam in self.channels.add_courses(place, built):
                self._assign(beam, self.hosts[built.wall.id])
        return lintels

    def _add_elements(self, design: StoreyDesign, place: Entity) -> None:
        lintels = self._add_channels(design, place)
        # A slab belongs to the storey that carries it, but architects file it under the one above.
        overhead = [*(slab.panel.id for slab in design.panels), *(beam.id for beam in design.storey.beams)]
        holders = {name: holder_of(self.hosts[name][0]) for name in overhead}
        for slab in design.panels:
            name, fails = slab.panel.id, slab.panel.id in self.design.failed
            if slab.lattice:
                for joist in self.pieces.add_joists(holders[name] or place, slab, slab.lattice, host_fails=fails):
                    self._assign(joist, self.hosts[name])
        for built in design.walls:
            if built.blocks and self.design.settings.ifc.blocks:
                made_of = f"{design.strength.material}_block"
                laid = self.pieces.add_masonry(place, built, self._shell_m(built.wall), made_of)
                self._assign(laid, self.hosts[built.wall.id])
        for bar in design.bars:
            row = self.bars.add(holders.get(bar.host) or place, bar, host_fails=bar.host in self.design.failed)
            self._assign(row, [lintels[bar.host]] if bar.host in lintels else self.hosts.get(bar.host, []))

    def _shell_m(self, wall: Wall) -> float:
        """Of a wall's blocks, if they are drawn."""
        settings = self.design.settings
        return family_for(wall, rules_of(settings)).shell_mm / 1000 if settings.ifc.blocks else 0.0

    def _assign(self, element: Entity, hosts: Sequence[Entity]) -> None:
        for host in hosts:
            self.author.relate("IfcRelAssignsToProduct", host, element)

    def _describe_elements(self) -> int:
        # A finding with no member is about what was read, such as a wall that was left out.
        findings: dict[Entity, list[Finding]] = defaultdict(list)
        for finding in self.design.findings:
            if finding.element not in self.hosts:
                for element in self.places.find(finding.sources):
                    findings[element].append(finding)
        elements = dict.fromkeys([*self.members, *findings])
        for element in elements:
            self._describe(element, self.members[element], findings[element])
        return len(elements)

    def _describe_buildings(self) -> None:
        unplaced = [f for f in self.design.findings if f.element not in self.hosts and not self.places.find(f.sources)]
        strength = Value("IfcPressureMeasure", self.design.settings.concrete.fck_mpa * KPA_PER_MPA)
        values = {**self.verdicts.of_building(unplaced), "ConcreteStrength": strength}
        for building in self.places.buildings:
            self.properties.add(building, f"{PREFIX}Design", values)

    def _describe(self, element: Entity, members: Sequence[Member], findings: Sequence[Finding] = ()) -> None:
        """Of several members, the plain set holds only what is true of them all, and each has a set of its own."""
        self.properties.add(element, CHECK_SET, self.verdicts.of_members(_ids(members), findings))
        for kind in dict.fromkeys(member.kind for member in members):
            alike = [member for member in members if member.kind == kind]
            self.properties.add(element, PREFIX + kind, in_common([member.values for member in alike]))
            for member in alike if len(alike) > 1 else ():
                values = {**self.verdicts.of_members(_ids([member])), **member.values}
                self.properties.add(element, f"{PREFIX}{kind}_{member.id}", values)

    def _fill_standard_sets(self, element: Entity, members: Sequence[Member]) -> None:
        roles = [member.bears for member in members if member.bears is not None]
        for kind, name in COMMON_SETS.items():
            if roles and element.is_a(kind):
                self.properties.merge(element, name, {"LoadBearing": Value("IfcBoolean", any(roles))})
                if kind != "IfcWall":
                    slabs = [member.slab for member in members if member.slab and kind == "IfcSlab"]
                    joists = any(slab.lattice for slab in slabs)
                    values = concrete(self.design, self.author.schema, slab=kind == "IfcSlab", joists=joists)
                    self.properties.merge(element, "Pset_ConcreteElementGeneral", values)
                    if values := precast(slabs, self.author.schema):
                        self.properties.merge(element, "Pset_PrecastSlab", values)


def _ids(members: Sequence[Member]) -> list[str]:
    return [name for member in members for name in (member.id, *member.parts)]
