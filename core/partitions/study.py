"""Designs a floor's slabs for every layout of partitions in every material, and for the standard's allowance."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
import shapely

from fiada.core.loads.landing import nearest_of
from fiada.core.loads.points import PointLoads
from fiada.core.model.design import Design, StoreyDesign
from fiada.core.model.geometry import Floats
from fiada.core.model.plan import Plan
from fiada.core.partitions.allowance import allowance_kn_m2, allowance_on, unplaced_kn_m
from fiada.core.partitions.equal_effect import EqualEffect, Influence
from fiada.core.partitions.layouts import Arrangement, arrangements
from fiada.core.partitions.weight import materials_compared
from fiada.core.settings import Settings
from fiada.core.slabs.loading import partition_loads
from fiada.core.slabs.members import continuous_groups
from fiada.core.slabs.storey import SlabDesigner
from fiada.core.standards.nbr6118.sag import WHOLE_LOAD

STANDARDS = ("NBR 6120:2019", "NBR 6120:1980")

Kind = Literal["bare", "drawn", "layout", "allowance"]


@dataclass(frozen=True, kw_only=True)
class PanelTrial:
    """Moments are characteristic, under every load."""

    id: str
    divided: bool  # whether a partition stands on it in any layout
    spread_kn_m2: float  # its partitions over its area
    equal_effect: EqualEffect | None  # None where its floor cannot stand
    thickness_m: float
    span_moment_knm_m: float
    support_moment_knm_m: float
    deflection_mm: float


@dataclass(frozen=True, kw_only=True)
class Trial:
    kind: Kind
    name: str = ""  # of the layout, or of the standard
    material: str = ""
    wall_kn_m: float = 0.0  # the heaviest
    load_kn: float
    panels: tuple[PanelTrial, ...]
    steel_kg: float  # of slabs and beams
    concrete_m3: float  # of slabs
    passes: bool

    def most(self, name: str) -> float:
        """Of the panels on which partitions may stand: a larger one elsewhere would hide what they do."""
        return float(max((getattr(panel, name) for panel in self.panels if panel.divided), default=0.0))

    @property
    def equal_effect_kn_m2(self) -> float:
        return max((panel.equal_effect.greatest for panel in self.panels if panel.equal_effect), default=0.0)

    @property
    def allowances_kn_m2(self) -> dict[str, float | None]:
        """By standard, for walls of this weight. None where the standard has them placed."""
        return {standard: allowance_kn_m2(self.wall_kn_m, standard) for standard in STANDARDS if self.wall_kn_m}


@dataclass(frozen=True)
class PartitionStudy:
    storey: str
    trials: tuple[Trial, ...]

    @property
    def pairs(self) -> list[Trial]:
        return [trial for trial in self.trials if trial.kind in ("drawn", "layout")]

    @property
    def governing(self) -> Trial:
        return max(self.pairs, key=lambda trial: trial.most("span_moment_knm_m"))


def study_partitions(design: Design, on_trial: Callable[[str], None] = lambda _: None) -> list[PartitionStudy]:
    """One for each storey that a layout names; with no layouts, for the one with the most partitions drawn on it.

    What else stands on the slab, and the walls under it, stay as they are in the design.
    """
    plan = Plan(frame=design.frame, storeys=tuple(one.storey for one in design.storeys))
    floors = [(one, arrangements(plan, one.storey, design.settings)) for one in design.storeys]
    floors = [(one, found) for one, found in floors if found and one.maps]
    if design.settings.partitions.layouts:
        floors = [(one, found) for one, found in floors if found[-1].name is not None]
    else:
        floors = sorted(floors, key=lambda floor: -round(sum(one.face_m2 for one in floor[1][0].screens), 3))[:1]
    return [
        PartitionStudy(one.storey.id, tuple(_Floor(one, found, design.settings, on_trial).trials()))
        for one, found in floors
    ]


class _Floor:
    def __init__(
        self, designed: StoreyDesign, found: list[Arrangement], settings: Settings, on_trial: Callable[[str], None]
    ) -> None:
        solid = [one for one in designed.panels if one.lattice is None]
        self.settings, self.on_trial = settings, on_trial
        self.storey = replace(designed.storey, panels=tuple(one.panel for one in solid))
        self.outlines = [panel.outline for panel in self.storey.panels]
        self.found, self.slab = found, shapely.union_all(self.outlines)
        lines = [line for one in found for line in one.weighed(settings.partitions.material, settings)]
        self.divided = self._by_panel(partition_loads(lines, self.slab)) > 0
        standing = PointLoads.join(solved.loads for solved in designed.maps)
        self.others = standing[~standing.partition]
        # A designer needs to know of the material only whether it is drywall.
        self.designers = {
            material == "drywall": SlabDesigner(
                replace(settings, partitions=replace(settings.partitions, material=material))
            )
            for material in ("drywall", "clay_block")
        }
        thickness, solved = {one.panel.id: one.thickness_m for one in solid}, {one.element for one in designed.saggings}
        self.influences = [
            Influence(self.storey, group, thickness, settings)
            for group in continuous_groups(self.storey.panels)
            if self.storey.panels[group[0]].id in solved
        ]

    def _by_panel(self, loads: PointLoads) -> Floats:
        return np.bincount(nearest_of(self.outlines, loads.xy)[0], loads.g + loads.q, len(self.outlines)).astype(float)

    def trials(self) -> Iterator[Trial]:
        materials = materials_compared(self.settings, or_usual=True)
        yield self._trial(PointLoads.join([]), "bare")
        for one in self.found:
            for material in materials:
                lines = one.weighed(material, self.settings)
                heaviest = max((line.kn / line.length_m for line in lines), default=0.0)
                kind: Kind = "drawn" if one.name is None else "layout"
                yield self._trial(partition_loads(lines, self.slab), kind, one.name or "", material, heaviest)
        for standard in STANDARDS:
            for material in materials:
                kn_m = unplaced_kn_m(self.settings, material)
                if len(loads := allowance_on(self.storey.panels, kn_m, standard)):
                    yield self._trial(loads, "allowance", standard, material, kn_m)

    def _trial(self, loads: PointLoads, kind: Kind, name: str = "", material: str = "", kn_m: float = 0.0) -> Trial:
        self.on_trial(f"{self.storey.id} {name} {material}".strip())
        designer = self.designers[material == "drywall"]
        slabs = designer.design(self.storey, PointLoads.join([self.others, loads]), topmost=False)
        equal = {id: effect for floor in self.influences for id, effect in floor.equal_effects(loads).items()}
        hogging = {
            one.element: max([0.0, *(bent.moments[WHOLE_LOAD] for bent in one.sags[0].at_supports)])
            for one in slabs.saggings
        }
        return Trial(
            kind=kind,
            name=name,
            material=material,
            wall_kn_m=kn_m,
            load_kn=loads.total_kn,
            panels=tuple(
                PanelTrial(
                    id=one.panel.id,
                    divided=bool(divided),
                    spread_kn_m2=float(kn) / one.panel.outline.area,
                    equal_effect=equal.get(one.panel.id),
                    thickness_m=one.thickness_m,
                    span_moment_knm_m=one.span_moment_knm_m,
                    support_moment_knm_m=hogging.get(one.panel.id, 0.0),
                    deflection_mm=one.deflection_mm,
                )
                for one, kn, divided in zip(slabs.panels, self._by_panel(loads), self.divided, strict=True)
            ),
            steel_kg=sum(bar.mass_kg for bar in slabs.bars),
            concrete_m3=sum(one.panel.outline.area * one.thickness_m for one in slabs.panels),
            passes=all(check.passes for check in slabs.checks) and all(one.panel.id in hogging for one in slabs.panels),
        )
