"""One storey under its vertical and horizontal loads: what it needs, and its checks."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from fiada.core.model.evidence import Check
from fiada.core.model.geometry import Floats
from fiada.core.model.masonry import Fill, GroutNeed, LaidWall
from fiada.core.model.plan import Storey, Wall
from fiada.core.model.walls import Strength
from fiada.core.modulation import lay_storey
from fiada.core.settings import Settings
from fiada.core.wind import ties
from fiada.core.wind.faces import RIB_BAR_MM, Bay, find_bays
from fiada.core.wind.flow import StoreyFlow
from fiada.core.wind.rules import Method
from fiada.core.wind.stresses import HEAVY_WALL_KN_M3, LIGHT_WALL_KN_M3, Gravity, Stresses
from fiada.core.wind.ties import Bars, Pull, Tie

MOST_BLOCK_FOR_FACES_MPA = 10  # past this, a wall is better held than made stronger
CELL_SLACK_M = 0.02
EVERY_CELL = 10**6
USUAL = Strength(block_mpa=6, mortar_mpa=6, grout_mpa=15, prism_mpa=4.5, grouted_prism_mpa=7.9)


@dataclass(frozen=True, kw_only=True, eq=False)
class Stage:
    index: int
    storey: Storey
    gravity: Sequence[Gravity]
    holding: Sequence[Gravity]  # the same piers, with only what can be relied on to hold them down
    flow: StoreyFlow
    wind: Floats  # a column for each case
    plumb: Floats
    from_above: Sequence[Pull]
    bars_above: Sequence[Tie]
    face_kpa: Callable[[int], float]  # the wind on a leg's face, and any push on a parapet; 0 indoors
    psi_live: float
    method: Method
    cells: Callable[[], Bars]  # those open, which are found only if a bar is needed

    @cached_property
    def stresses(self) -> Stresses:
        return Stresses(self.flow, self.holding, self.wind + self.plumb)

    def _slender(self, index: int, low_m: float = -np.inf, high_m: float = np.inf) -> bool:
        return any(p.slender and p.start_m < high_m and p.end_m > low_m for p in self.stresses.piers[index])

    def _method(self, index: int) -> Method:
        return self.method.for_slender() if self._slender(index) else self.method

    @cached_property
    def _edges(self) -> list[tuple[float, float]]:
        """For each pier, the greatest stress from bending, with wind leading and with live load leading."""
        lesser = Stresses(self.flow, self.gravity, self.method.psi_wind * self.wind + self.plumb)
        edges = []
        for pier, leg in zip(self.gravity, self.stresses.leg_of, strict=True):
            if leg is None:
                edges.append((0.0, 0.0))
            else:
                at = self.stresses.stations(leg, pier)
                edges.append((float(self.stresses.total(leg, at).max()), float(lesser.total(leg, at).max())))
        return edges

    @cached_property
    def _face_stresses(self) -> list[float]:
        """For each pier, the stress of spanning upwards. Ribs take what the masonry cannot, and are checked apart."""
        stresses = [0.0] * len(self.gravity)
        for bay in self._bays:
            check = bay.plain(self.method, USUAL)
            moment = min(check.utilisation, 1.0) * check.terms["mv"] / self.method.gamma_f
            for i, pier in enumerate(self.gravity):
                if pier.wall == bay.wall.id and pier.start_m < bay.high_m - 0.1 and pier.end_m > bay.low_m + 0.1:
                    stresses[i] = max(stresses[i], 6 * moment / bay.wall.thickness_m**2)
        return stresses

    def edge_check(
        self, index: int, *, allowed_kpa: float, flexural_kpa: float = 0.0, terms: Mapping[str, float] | None = None
    ) -> Check:
        """The most compressed edge of `gravity[index]`, under whichever of wind and live load is worse leading."""
        pier, method, face = self.gravity[index], self.method, self._face_stresses[index]
        g, q, (leading, following) = pier.g_kn / pier.area_m2, pier.q_kn / pier.area_m2, self._edges[index]
        given = {**(terms or {}), "from": pier.start_m, "to": pier.end_m, "sigma_g": g, "sigma_q": q, "Fc": allowed_kpa}
        if method.limit_state:
            options = (self.psi_live, leading, face), (1.0, following, method.psi_wind * face)
            psi, edge, face = max(options, key=lambda option: option[0] * q + option[1] + option[2])
            demand = method.gamma_f * (g + psi * q + edge + face)
            formula = "gamma_f·(sigma_g + psi·sigma_q + sigma_w + sigma_face) ≤ Fc"
            given |= {"gamma_f": method.gamma_f, "psi": psi}
        else:
            edge = leading
            demand = g + q + (edge + face) * (allowed_kpa / flexural_kpa if flexural_kpa else 1.0)
            formula = "sigma_g + sigma_q + (sigma_w + sigma_face)·Fc/Ff ≤ Fc"
            given |= {"Ff": flexural_kpa or allowed_kpa}
        return Check(
            element=pier.wall,
            name="wind-compression",
            rule=method.clauses.edge,
            demand=demand,
            capacity=allowed_kpa,
            unit="kPa",
            formula=formula,
            terms=given | {"sigma_w": edge, "sigma_face": face},
        )

    def shear_checks(self, strength: Strength) -> list[Check]:
        """In each web, and between it and its flanges."""
        return [check for index in range(len(self.flow.legs)) for check in self._shear(index, strength)]

    @cached_property
    def _weights_kpa(self) -> list[float]:
        """At the top of each leg, where the shear is as great and the friction least."""
        feet = (sum(p.g_kn for p in own) / sum(p.area_m2 for p in own) if own else 0.0 for own in self.stresses.piers)
        walls = (HEAVY_WALL_KN_M3 * leg.wall.height_m for leg in self.flow.legs)
        return [max(foot - wall, 0.0) for foot, wall in zip(feet, walls, strict=True)]

    def _shear(self, index: int, strength: Strength) -> Iterator[Check]:
        leg, method, shears = self.flow.legs[index], self._method(index), np.abs(self.stresses.shear[index])
        if shears.max() < 1e-9:
            return
        t, (area, centroid, inertia) = leg.wall.thickness_m, leg.section
        sigmas = method.relief * self._weights_kpa[index] + method.gamma_f * self.stresses.axial[index] / area
        cases = zip(shears.tolist(), (method.shear(strength, sigma) for sigma in sigmas.clip(0).tolist()), strict=True)
        shear, limit = max(cases, key=lambda case: case[0] / (case[1].value + 1e-9))
        terms = {"from": leg.start_m, "to": leg.end_m, "gamma_f": method.gamma_f, "t": t}
        yield Check(
            element=leg.wall.id,
            name="wind-shear",
            rule=method.clauses.shear,
            demand=method.gamma_f * shear / (t * leg.length_m),
            capacity=limit.value,
            unit="kPa",
            formula=f"gamma_f·V/(t·L) ≤ fv; {limit.definitions}",
            terms=terms | {"V": shear, "L": leg.length_m, **limit.terms},
        )
        if leg.flanges:
            first = max(t * (flange.high_m - flange.low_m) * abs(flange.at_m - centroid) for flange in leg.flanges)
            shear, fv = float(shears.max()), method.junction_kpa(strength)
            yield Check(
                element=leg.wall.id,
                name="flange-shear",
                rule=method.edition.rules.junction_shear,
                demand=method.gamma_f * shear * first / (inertia * t),
                capacity=fv,
                unit="kPa",
                formula="gamma_f·V·S/(I·t) ≤ fv",
                terms=terms | {"V": shear, "S": first, "I": inertia, "fv": fv},
            )

    @cached_property
    def _bays(self) -> list[Bay]:
        built = {wall.id: wall for wall in self.storey.walls}
        bays: list[Bay] = []
        for index, leg in enumerate(self.flow.legs):
            if pressure := self.method.gamma_f * self.face_kpa(index):
                wall = built[leg.wall.id]
                found = find_bays(leg, wall, pressure, partial(self._precompression_kpa, index, wall))
                bays += (replace(bay, slender=self._slender(index, bay.low_m, bay.high_m)) for bay in found)
        return bays

    def _precompression_kpa(self, index: int, wall: Wall, low_m: float, high_m: float) -> float:
        """At mid-height, or at the foot of a free wall."""
        at = np.linspace(low_m, high_m, 9)
        weight = float(self.stresses.permanent(index, at).mean())
        if wall.top != "free":
            half = wall.height_at((low_m + high_m) / 2) / 2
            weight = max(weight - HEAVY_WALL_KN_M3 * half, min(LIGHT_WALL_KN_M3 * half, weight / 2))
        lifted = -float(self.stresses.total(index, at).mean(axis=0).min())
        return self.method.relief * weight - self.method.gamma_f * lifted

    def allows(self, strength: Strength) -> bool:
        """Whether the shear passes, and the faces can be made to with bars in their cells."""
        method = self.method
        if not all(check.passes for check in self.shear_checks(strength)):
            return False
        return strength.block_mpa >= MOST_BLOCK_FOR_FACES_MPA or all(
            check.passes
            for bay in self._bays
            if not bay.plain(method, strength).passes
            for check in bay.checks(method, strength, self.cells()[bay.wall.id])
        )

    def tensions(self, strength: Strength) -> tuple[list[Check], list[Pull]]:
        checks, pulls = [], list(self.from_above)
        for index, leg in enumerate(self.flow.legs):
            if self.stresses.moment[index].any() or self.stresses.axial[index].any():
                check, own = ties.tension(self.stresses, index, self._method(index), strength)
                checks += [replace(check, element=leg.wall.id)] if check else []
                pulls += own
        return checks, pulls

    def needs(self, strength: Strength, laid: Mapping[str, LaidWall]) -> list[GroutNeed]:
        """The bars to add to those already laid, each in a cell that is known to be open."""
        before, bars = laid_bars(laid), laid_bars(laid)
        for above in self.bars_above:
            if found := ties.cell_under(above, self.storey.bearing_walls, self.cells()):
                (wall, at, size), _ = found
                bars[wall.id][at] = max(bars[wall.id].get(at, 0.0), size)
        for pull in sorted(self.tensions(strength)[1], key=lambda pull: -pull.force_kn):
            if not ties.steel_check(pull, self.flow.legs, bars, self.method, strength).passes:
                ties.add_bars(pull, self.flow.legs, bars, self.cells(), self.method, strength)
        for bay in self._bays:
            own = bars.setdefault(bay.wall.id, {})
            if not all(check.passes for check in bay.checks(self.method, strength, own)):
                bay.add_ribs(self.method, strength, own, list(self.cells()[bay.wall.id]))
        return [
            GroutNeed(wall=wall, start_m=at - CELL_SLACK_M, end_m=at + CELL_SLACK_M, cells=1, bar_mm=size, pack="start")
            for wall, own in bars.items()
            for at, size in sorted(own.items())
            if size > before.get(wall, {}).get(at, 0.0)
        ]

    def face_checks(self, strength: Strength, bars: Bars) -> Iterator[Check]:
        for bay in self._bays:
            for check in bay.checks(self.method, strength, bars.get(bay.wall.id, {})):
                yield replace(check, element=bay.wall.id)

    def spandrel_checks(self, strength: Strength) -> Iterator[Check]:
        """The masonry that couples two legs. Its bars are left to the vertical load."""
        method = self.method
        for wall, opening, depth, unit in self.flow.spandrels:
            shear, t = float(np.abs(unit @ (self.wind + self.plumb)).max()), wall.thickness_m
            terms = {"at": opening.offset_m, "gamma_f": method.gamma_f, "V": shear, "t": t, "h": depth}
            fv, ft = method.shear(strength, 0.0).value, method.tension_kpa(strength, parallel=True)
            yield Check(
                element=wall.id,
                name="spandrel-shear",
                rule=method.clauses.shear,
                demand=method.gamma_f * shear / (t * depth),
                capacity=fv,
                unit="kPa",
                formula="gamma_f·V/(t·h) ≤ fv",
                terms=terms | {"fv": fv},
            )
            yield Check(
                element=wall.id,
                name="spandrel-bending",
                rule=method.clauses.face,
                demand=method.gamma_f * shear * opening.width_m / 2,
                capacity=ft * t * depth**2 / 6,
                unit="kN.m",
                formula="gamma_f·V·b/2 ≤ ft·t·h^2/6",
                terms=terms | {"b": opening.width_m, "ft": ft},
            )


def laid_bars(laid: Mapping[str, LaidWall]) -> Bars:
    return {
        id: {_middle_m(f): f.bar_mm for f in wall.fills if f.kind == "cell" and f.bar_mm} for id, wall in laid.items()
    }


def open_cells(storey: Storey, settings: Settings) -> Bars:
    """Every cell that is open from foot to top, as if it had a rib's bar."""
    every = [
        GroutNeed(wall=wall.id, start_m=-1, end_m=wall.length_m + 1, cells=EVERY_CELL, pack="start")
        for wall in storey.bearing_walls
    ]
    return {
        laid.wall: {_middle_m(fill): RIB_BAR_MM for fill in laid.fills if fill.kind == "cell"}
        for laid in lay_storey(storey, [], settings, every)
    }


def _middle_m(fill: Fill) -> float:
    return round(fill.offset_m + fill.length_m / 2, 4)
