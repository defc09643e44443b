"""The stages of finding a plan, in order."""

from collections.abc import Sequence
from dataclasses import replace

from shapely import Geometry, Polygon

from fiada.core.errors import InputError
from fiada.core.model.building import Building
from fiada.core.model.geometry import Frame
from fiada.core.model.plan import Plan, Storey
from fiada.core.model.revision import Roll
from fiada.core.plan.accounts import account_for, unmended
from fiada.core.plan.burdens import find_burdens
from fiada.core.plan.corrections import Corrections
from fiada.core.plan.cutting import cut_walls, up_through_beams
from fiada.core.plan.floors import Floor, find_floors, is_basement, landings_as_stairs, level_named, with_ceiling
from fiada.core.plan.merging import merge_pieces
from fiada.core.plan.naming import Namer, area_order
from fiada.core.plan.notes import Notes
from fiada.core.plan.openings import as_hole
from fiada.core.plan.panels import Deck
from fiada.core.plan.roles import Footing
from fiada.core.plan.services import with_services
from fiada.core.plan.square import find_frame, squared
from fiada.core.plan.storeys import Built, Draft, build_storey
from fiada.core.plan.uses import with_uses
from fiada.core.revisions.orphans import without_orphans
from fiada.core.revisions.register import Register
from fiada.core.settings import Settings
from fiada.core.shapes import band, grown, polygons, union

MAX_STOREYS = 100
MAX_WALLS = 20_000
MAX_EXTENT_M = 1000
LEAST_WALL_M = 0.01


def find_plan(building: Building, settings: Settings, earlier: Roll | None = None, *, presumed: bool = False) -> Plan:
    """Members keep the ids that they have on an `earlier` roll; if that is `presumed`, only in the same building."""
    notes = Notes()
    building = _within_limits(building, notes)
    frame = find_frame(building.walls)
    building = up_through_beams(squared(building, frame))
    building = landings_as_stairs(building, find_floors(building, Notes()))
    floors = find_floors(building, notes)
    if len(floors) > MAX_STOREYS + 1:
        raise InputError("too-many-storeys", limit=MAX_STOREYS)

    register = Register(earlier or Roll(), frame, presumed=presumed)
    drafts, built, read_notes = _first_reading(building, floors, settings, register)
    if not any(one.storey.panels for one in built):
        floors = with_ceiling(building, floors)
        drafts, built, read_notes = _first_reading(building, floors, settings, register)
    if not any(one.storey.panels for one in built):
        raise InputError("no-room")
    if register.settle([one.storey for one in built]):
        drafts, built, read_notes = _first_reading(building, floors, settings, register)
    settings, orphans = without_orphans(settings, register.gone)

    # Ids are given above, before any correction, so that no correction renumbers anything.
    storeys, corrections = _second_reading(drafts, built, building, settings, frame, read_notes)
    if register.settle_added(storeys):
        drafts, built, read_notes = _first_reading(building, floors, settings, register)
        storeys, corrections = _second_reading(drafts, built, building, settings, frame, read_notes)
    for index, burdens in enumerate(find_burdens(building, storeys)):
        storey, namer = storeys[index], drafts[index].namer
        named = namer.named(burdens, "C", area_order) + namer.named(corrections.added_loads(storey), "C", area_order)
        storeys[index] = replace(storey, burdens=tuple(named))
    basements = {draft.storey.id: draft.deck.floor.level_m for draft in drafts if draft.deck and draft.deck.at_ground}
    chosen = corrections.panels_with_loads()
    storeys = with_uses(storeys, building, settings.loads.default_use, chosen, basements, read_notes)
    storeys = with_services(corrections.finished(storeys), building)
    notes.include(read_notes)

    account_for(building, storeys, max([storeys[0].base_m, *basements.values()]), notes)
    findings = (*unmended(building, storeys), *notes.findings(), *register.findings(), *orphans)
    return Plan(name=building.name, frame=frame, storeys=tuple(storeys), findings=findings, roll=register.roll(storeys))


def _within_limits(building: Building, notes: Notes) -> Building:
    walls = []
    for wall in building.walls:
        if wall.length_m >= LEAST_WALL_M and wall.thickness_m > 0.001 and wall.top_m > wall.bottom_m:
            walls.append(wall)
        else:
            notes.add("wall-tiny", "info", wall.sources, label=wall.name)
    if not walls:
        raise InputError("no-walls")
    if len(walls) > MAX_WALLS:
        raise InputError("too-many-walls", limit=MAX_WALLS)
    ends = [(*point, level) for w in walls for point, level in ((w.start, w.bottom_m), (w.end, w.top_m))]
    extent = max(max(values) - min(values) for values in zip(*ends, strict=True))
    if extent > MAX_EXTENT_M:
        raise InputError("too-wide", extent=round(extent), limit=MAX_EXTENT_M)
    slits = [opening for opening in building.openings if opening.length_m < LEAST_WALL_M]
    for opening in slits:
        notes.add("opening-small", "info", opening.sources)
    return replace(building, walls=tuple(walls), openings=tuple(o for o in building.openings if o not in slits))


def _is_corrected(settings: Settings) -> bool:
    additions = settings.add_walls or settings.add_beams or settings.add_voids
    return bool(settings.walls or settings.openings or settings.panels or additions)


def _first_reading(
    building: Building, floors: Sequence[Floor], settings: Settings, register: Register
) -> tuple[list[Draft], list[Built], Notes]:
    notes = Notes()
    drafts = _drafts(building, floors, settings, register, notes)
    built: list[Built] = []
    for index, draft in enumerate(drafts):
        footing = _footing(draft, drafts[:index], built, notes)
        built.append(build_storey(draft, footing, building, settings.masonry, notes))
    return drafts, built, notes


def _second_reading(
    drafts: Sequence[Draft],
    first: Sequence[Built],
    building: Building,
    settings: Settings,
    frame: Frame,
    notes: Notes,
) -> tuple[list[Storey], Corrections]:
    corrections = Corrections(settings, frame, [one.storey for one in first], notes)
    if not _is_corrected(settings):
        return [one.storey for one in first], corrections
    notes.forget("wall-on-slab", "slab-out-of-reach", "slab-beside-basement", "wall-ground-assumed")
    corrected = [corrections.corrected(draft, one) for draft, one in zip(drafts, first, strict=True)]
    built: list[Built] = []
    for index, draft in enumerate(corrected):
        if draft.deck and index + 1 < len(corrected):
            draft = replace(draft, deck=replace(draft.deck, upper_runs=corrected[index + 1].runs))
        one = build_storey(draft, _footing(draft, drafts[:index], built, notes), building, settings.masonry, notes)
        built.append(replace(one, storey=corrections.checked(draft, one.storey)))
    return [one.storey for one in built], corrections


def _drafts(
    building: Building, floors: Sequence[Floor], settings: Settings, register: Register, notes: Notes
) -> list[Draft]:
    holes = [as_hole(opening) for opening in building.openings]
    merged = [
        merge_pieces(pieces, building.openings, settings.masonry, notes)
        for pieces in cut_walls(building, floors, notes)
    ]
    drafts: list[Draft] = []
    for index, (floor, (runs, voids)) in enumerate(zip(floors, merged, strict=True)):
        if not runs:
            if drafts and any(upper for upper, _ in merged[index:]):
                notes.add("storey-without-walls", "error", label=f"{floor.level_m:+.2f} m", level_m=floor.level_m)
            continue
        deck = None
        if index + 1 < len(floors):
            above = floors[index + 1]
            deck = Deck(above, floor.level_m, merged[index + 1][0], is_basement(floor, above, building.levels))
        namer = Namer(len(drafts) + 1, register.id_for)
        id, level = namer.storey, level_named(floor, building.levels)
        storey = Storey(
            id=id, name=level.name if level else id, sources=level.sources if level else (), base_m=floor.level_m
        )
        top = max(run.top_m for run in runs)
        own = [hole for hole in holes if hole.top_m > floor.level_m - 2 and hole.bottom_m < top]
        drafts.append(Draft(storey=storey, namer=namer, runs=runs, holes=[*own, *map(as_hole, voids)], deck=deck))
    return drafts


def _footing(draft: Draft, lower: Sequence[Draft], built: Sequence[Built], notes: Notes) -> Footing:
    if not built:
        return Footing()
    deck = lower[-1].deck
    if deck and deck.at_ground:
        return Footing(built[-1].storey, everywhere=True)
    ground = union([grown(built[-1].ground, 0.3), _detached(draft, built)])
    for run in draft.runs:
        if run.axis.intersection(ground).length > run.length_m / 2:
            run.report(notes, "wall-ground-assumed", "warning")
    return Footing(built[-1].storey, ground=ground)


def _detached(draft: Draft, built: Sequence[Built]) -> Geometry:
    """Where walls stand apart from everything on the storeys under them: on higher ground."""
    under = union(
        shape
        for one in built
        for shape in (*(panel.outline for panel in one.storey.panels), *(run.footprint for run in one.runs))
    )
    groups = polygons(union(band(run, run.finished_m + 0.4, 0.2) for run in draft.runs))
    return union(Polygon(group.exterior) for group in groups if not Polygon(group.exterior).intersects(under))
