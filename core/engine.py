"""From a plan to a design: modulation, then each storey from the roof down, then the bar marks."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import pairwise

from fiada.core.detailing.schedule import Marks
from fiada.core.lattice.storey import FloorDesigner
from fiada.core.loads.landing import bearing_stretches
from fiada.core.loads.points import PointLoads
from fiada.core.loads.take_down import TakeDown
from fiada.core.loads.weights import burden_weight, rim_weight
from fiada.core.masonry.account import account
from fiada.core.masonry.caveats import cut_lintels, lost_lintels, storey_caveats
from fiada.core.masonry.groups import check_sharing
from fiada.core.masonry.heights import fitted, floor_over
from fiada.core.masonry.lintels import SlabOver
from fiada.core.masonry.loading import Loading, Overhead
from fiada.core.masonry.materials import catalogue, edition_for, no_weaker
from fiada.core.masonry.storey import design_masonry
from fiada.core.model.design import Design, StoreyDesign
from fiada.core.model.evidence import Finding
from fiada.core.model.plan import Plan, Storey
from fiada.core.modulation import modulate, with_dowels
from fiada.core.partitions.allowance import partition_findings, unplaced_loads
from fiada.core.partitions.layouts import adopted_layouts
from fiada.core.settings import Settings
from fiada.core.slabs.storey import SlabDesigner, StoreySlabs
from fiada.core.standards.nbr6118.creep import creep_factor
from fiada.core.standards.nbr6120 import GUARD_RAIL_KN_M
from fiada.core.wind import Lateral, second_order


def design_plan(plan: Plan, settings: Settings, on_storey: Callable[[Storey], None] = lambda _: None) -> Design:
    """`on_storey` hears of each storey as work on it begins."""
    plan = modulate(plan, settings)
    check_sharing(plan, settings.masonry)
    solid = SlabDesigner(settings, adopted_layouts(plan, settings))
    design = _design(_Run(plan, settings, solid, Lateral(plan, settings)), on_storey)
    # A building that sways enough to add to its own moments is designed again, for magnified loads.
    if design.bracing and (magnified := second_order(design.bracing, settings)):
        return _design(_Run(plan, settings, solid, Lateral(plan, settings, magnified)), on_storey)
    return design


def _design(run: "_Run", on_storey: Callable[[Storey], None]) -> Design:
    plan, settings = run.plan, run.settings
    storeys: list[StoreyDesign] = []
    for index in reversed(range(len(plan.storeys))):
        on_storey(plan.storeys[index])
        storeys.insert(0, run.design_storey(index))
    bracing, sway_checks, wind_findings = run.lateral.finish()
    storeys = [replace(one, bars=tuple(run.lateral.dowels.get(bar, bar) for bar in one.bars)) for one in storeys]
    storeys[1:] = [replace(up, bars=with_dowels(up.bars, low.bars)) for low, up in pairwise(storeys)]
    marks = Marks()
    storeys = [
        replace(
            one,
            bars=tuple(map(marks.marked, one.bars)),
            checks=(*one.checks, *(check for check in sway_checks if check.element == one.storey.id)),
        )
        for one in storeys
    ]
    return Design(
        name=settings.project.name or plan.name,
        frame=plan.frame,
        settings=settings,
        storeys=tuple(storeys),
        findings=(
            *plan.findings,
            *_assumptions(plan, settings),
            *run.findings,
            *run.take_down.findings,
            *wind_findings,
        ),
        bracing=bracing,
        moves=plan.moves,
        cover_m=run.slabs.rules.cover_m,
        other_loads_kn=run.take_down.other_loads_kn,
        other_supports_kn=run.take_down.other_supports_kn,
    )


class _Run:
    def __init__(self, plan: Plan, settings: Settings, solid: SlabDesigner, lateral: Lateral) -> None:
        self.plan, self.settings, self.lateral = plan, settings, lateral
        self.strengths = catalogue(settings.masonry)
        self.take_down = TakeDown(plan, settings)
        self.slabs = FloorDesigner(settings, solid=solid)
        self.findings: list[Finding] = []
        single_storey = sum(any(wall.top != "free" for wall in storey.walls) for storey in plan.storeys) == 1
        self.edition = edition_for(settings.masonry, single_storey=single_storey)

    def design_storey(self, index: int) -> StoreyDesign:
        take_down, landing = self.take_down, self.take_down.landings[index]
        drawn = landing.storey
        take_down.add_burdens(index)
        landing.on_slab.append(take_down.counted(unplaced_loads(drawn.panels, self.settings)))
        storey, slabs = self._slabs_and_heights(index)
        take_down.other_loads_kn += slabs.edge_load_kn
        take_down.place(index, PointLoads.join(slabs.unplaced))
        reactions = defaultdict(list)
        for support, loads in slabs.on_supports:
            reactions[support].append(loads)
            landing.on_supports[support].append(loads)
        rules, over = self.slabs.rules, {}
        for wall in storey.bearing_walls:
            depth = 0.0
            if wall.top == "slab":
                _, depth = floor_over(wall, slabs.panels)
                landing.on_supports[wall.id].append(take_down.counted(rim_weight(wall, depth, slabs.panels)))
            joined = 0.0 if wall.top_profile else depth
            over[wall.id] = SlabOver(joined, rules.concrete, creep_factor(rules.schedule.props_out_days))

        overhead = Overhead(
            loads=landing.on_supports,
            reactions=reactions,
            moments=landing.off_axis,
            columns=landing.columns_on_walls,
            slabs=over,
        )
        loading = Loading(storey, overhead, self.settings, self.edition)
        settled = design_masonry(loading, self.strengths, partial(self.lateral.stage, index, storey))
        # Strength never increases upwards.
        self.strengths = no_weaker(self.strengths, settled.strength)
        masonry = account(loading, settled)
        modulus = self.edition.modulus_kpa(settled.strength)
        blown = self.lateral.settle(settled.stage, settled.strength, settled.loaded.laid, modulus)
        take_down.hand_down_columns(index)
        walls = [replace(w, foundation_kn=take_down.hand_down_wall(index, w.wall, w.base_loads)) for w in masonry.walls]
        self.findings += [*slabs.findings, *masonry.findings, *blown.findings, *storey_caveats(storey, slabs.panels)]
        self.findings += lost_lintels(drawn, storey)
        self.findings += cut_lintels(storey, slabs.panels, masonry.lintels)
        return StoreyDesign(
            storey=storey,
            strength=settled.strength,
            walls=tuple(walls),
            lintels=tuple(masonry.lintels),
            panels=tuple(slabs.panels),
            saggings=tuple(slabs.saggings),
            maps=tuple(slabs.maps),
            bars=(*slabs.bars, *masonry.bars),
            checks=(*slabs.checks, *masonry.checks, *blown.checks),
        )

    def _slabs_and_heights(self, index: int) -> tuple[Storey, StoreySlabs]:
        """A thicker slab can leave no room for a lintel, and the slab must then span that opening itself."""
        landing, slabs = self.take_down.landings[index], StoreySlabs()
        topmost = landing is self.take_down.landings[-1]
        while True:
            storey = landing.storey
            slabs = self.slabs.design(storey, PointLoads.join(landing.on_slab), topmost=topmost, at_least=slabs.panels)
            built = fitted(storey, slabs.panels)
            if list(map(bearing_stretches, built.walls)) == list(map(bearing_stretches, storey.walls)):
                return built, slabs
            self.take_down.lose_lintels(index, replace(storey, walls=built.walls))


def _assumptions(plan: Plan, settings: Settings) -> Iterator[Finding]:
    yield Finding("not-checked", "warning")
    yield from partition_findings(settings)
    if settings.masonry.standard == "allowable_stress":
        yield Finding("allowable-stress", "warning")
    loads = settings.loads
    values = {
        "floor": loads.floor_finishes_kn_m2,
        "roof": loads.flat_roof_finishes_kn_m2,
        "ceiling": loads.ceiling_finishes_kn_m2,
        "rail": GUARD_RAIL_KN_M,
    }
    yield Finding(
        "schedule-assumed",
        "info",
        dict(zip(("props", "walls", "finishes", "use"), settings.schedule.days, strict=True)),
    )
    yield Finding("finishes-assumed", "info", values)
    for storey in plan.storeys:
        for burden in storey.burdens:
            if burden.kind != "added":
                weight = burden_weight(burden, settings)
                totals = {"area": burden.outline.area, "g": float(weight.g.sum()), "q": float(weight.q.sum())}
                yield Finding(f"{burden.kind}-load-assumed", "info", totals, burden.sources, burden.id)
