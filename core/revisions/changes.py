"""What differs between two designs. It compares them as results.json holds them, which is all that an issue keeps."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from fiada.core.model.revision import Json, Roll
from fiada.core.revisions.matching import pair_rolls

Aspect = Literal["place", "size", "role", "blocks", "steel", "strength", "loads", "verdict"]

FIELDS: dict[Aspect, tuple[str, ...]] = {
    "place": ("start", "end", "jambs", "base_m", "outline", "holes", "level_m"),
    "size": ("thickness_m", "finished_m", "height_m", "width_m", "depth_m", "sill_m", "head_m", "camber_mm"),
    "role": ("role", "kind", "type", "use"),
    "blocks": ("blocks", "fills", "boxes", "control_joints_m"),
    "steel": ("bars", "joists"),
    "strength": ("masonry",),
    "loads": ("g_kn_m2", "q_kn_m2", "foundation_kn"),
    "verdict": ("passes",),
}
SAME_M = 0.002
SAME_LOAD_SHARE = 0.01


@dataclass(frozen=True, kw_only=True)
class MemberChange:
    id: str  # in the new design, unless it was removed
    was: str | None  # in the old one
    kind: str
    change: Literal["added", "removed", "changed"]
    aspects: tuple[Aspect, ...] = ()

    @property
    def is_drawn(self) -> bool:
        """Whether the member itself is built differently, and so is worth a cloud."""
        return self.change == "added" or bool(set(self.aspects) - {"loads"})


@dataclass(frozen=True, kw_only=True)
class QuantityChange:
    material: str
    item: str
    strength_mpa: float | None
    unit: str
    old: float
    new: float


def member_changes(old: Json, new: Json, old_roll: Roll, new_roll: Roll) -> list[MemberChange]:
    """The rolls pair the members, so the two designs need not share their ids."""
    pairing = pair_rolls(old_roll, new_roll)
    earlier, was = _members(old), pairing.storeys | pairing.members
    changes = []
    for id, (kind, now) in _members(new).items():
        if was.get(id) not in earlier:
            changes.append(MemberChange(id=id, was=None, kind=kind, change="added"))
            continue
        _, then = earlier.pop(was[id])
        aspects = tuple(
            aspect
            for aspect, names in FIELDS.items()
            if not all(_same(then.get(name), now.get(name), SAME_LOAD_SHARE * (aspect == "loads")) for name in names)
        )
        if aspects:
            changes.append(MemberChange(id=id, was=was[id], kind=kind, change="changed", aspects=aspects))
    return changes + [MemberChange(id=id, was=id, kind=kind, change="removed") for id, (kind, _) in earlier.items()]


def quantity_changes(old: Json, new: Json) -> list[QuantityChange]:
    totals: dict[tuple[str, str, float | None, str], list[float]] = defaultdict(lambda: [0, 0])
    for side, results in enumerate((old, new)):
        for line in results["quantities"]:
            totals[line["material"], line["item"], line["strength_mpa"], line["unit"]][side] += line["net"]
    return [
        QuantityChange(material=material, item=item, strength_mpa=strength, unit=unit, old=then, new=now)
        for (material, item, strength, unit), (then, now) in totals.items()
        if not math.isclose(then, now, abs_tol=1e-3)
    ]


def sheet_changes(old: Sequence[Json], new: Sequence[Json]) -> tuple[list[str], list[str]]:
    """The names of the sheets to reissue, and of those to withdraw."""
    drawn, kept = {(sheet["key"], sheet["digest"]) for sheet in old}, {sheet["key"] for sheet in new}
    return (
        [sheet["name"] for sheet in new if (sheet["key"], sheet["digest"]) not in drawn],
        [sheet["name"] for sheet in old if sheet["key"] not in kept],
    )


def _members(results: Json) -> dict[str, tuple[str, Json]]:
    bars: dict[str, Counter[tuple[object, ...]]] = defaultdict(Counter)
    for bar in results["bars"]:
        bars[bar["host"]][bar["role"], bar["diameter_mm"], bar["length_m"]] += bar["count"]
    failed = {check["element"] for check in results["checks"] if not check["passes"]}
    failed |= {finding["element"] for finding in results["findings"] if finding["severity"] == "error"}
    return {
        member["id"]: (kind, member | {"bars": dict(bars[member["id"]]), "passes": member["id"] not in failed})
        for storey in results["storeys"]
        for kind, member in _in_storey(storey)
    }


def _in_storey(storey: Json) -> Iterator[tuple[str, Json]]:
    yield "storey", storey
    for wall in storey["walls"]:
        yield "wall", wall
        (x0, y0), (x1, y1) = wall["start"], wall["end"]
        length = math.dist(wall["start"], wall["end"])
        for opening in wall["openings"]:
            shares = (opening["offset_m"] / length, (opening["offset_m"] + opening["width_m"]) / length)
            yield "opening", opening | {"jambs": [[x0 + t * (x1 - x0), y0 + t * (y1 - y0)] for t in shares]}
    for panel in storey["panels"]:
        # An outline may start at any corner.
        corners = sorted(([round(x, 3), round(y, 3)] for x, y in panel["outline"]))
        joists = Counter((j["truss"], round(j["length_m"], 2)) for j in (panel.get("lattice") or {}).get("joists", ()))
        yield "panel", panel | {"outline": corners, "joists": dict(joists)}
    yield from (("beam", beam) for beam in storey["beams"])


def _same(old: Any, new: Any, share: float) -> bool:
    if old == new:
        return True
    if isinstance(old, float | int) and isinstance(new, float | int):
        return math.isclose(old, new, rel_tol=share, abs_tol=SAME_M)
    if isinstance(old, Mapping) and isinstance(new, Mapping):
        return old.keys() == new.keys() and all(_same(old[key], new[key], share) for key in old)
    if isinstance(old, list) and isinstance(new, list):
        return len(old) == len(new) and all(_same(a, b, share) for a, b in zip(old, new, strict=True))
    return False
