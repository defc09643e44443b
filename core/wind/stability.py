"""Drift, and whether the building is stiff enough for second-order effects to be left out."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from fiada.core.model.evidence import Check, Rule
from fiada.core.model.geometry import Floats
from fiada.core.model.wind import Bracing, FloorForce, Sway
from fiada.core.settings import Settings
from fiada.core.wind.floors import Floor, Floors
from fiada.core.wind.flow import PER_FLOOR, StoreyFlow
from fiada.core.wind.loads import Exposure
from fiada.core.wind.rules import Method

DRIFT = Rule("NBR 6118 13.3", confirmed=False)  # the limits are confirmed, but not the cracked modulus
FREQUENT_WIND = 0.3
TOTAL_DRIFT, STOREY_DRIFT = 1700, 850
CRACKED = 0.6  # of the modulus
SHEAR_MODULUS = 0.4  # of the modulus
SECOND_ORDER = 0.1  # of the first-order moment, up to which it may be left out
MOST_MAGNIFIED = 1.3  # the gamma_z up to which magnifying the horizontal loads stands in for a second-order analysis
BUCKLES = 0.99  # the share of second-order moment from which gamma_z has no meaning
LOWEST_STOREY_M = 2.0


def stability_parameter(*, height_m: float, weight_kn: float, stiffness_knm2: float) -> float:
    """Alpha, from the whole weight and the EI of all the walls together."""
    return height_m * math.sqrt(weight_kn / stiffness_knm2)


def stability_limit(storeys: int) -> float:
    """The alpha up to which a first-order analysis is enough."""
    return min(0.2 + 0.1 * storeys, 0.6)


def gamma_z(*, added_knm: float, overturning_knm: float) -> float:
    """How much the weights, carried sideways by the sway, magnify the overturning moment. It stops at 100."""
    return 1 / (1 - min(added_knm / overturning_knm, BUCKLES))


def second_order(bracing: Bracing, settings: Settings) -> list[list[float]]:
    """By how much to magnify each part's loads along each axis in a second design. Empty if there is no need."""

    def factor(sway: Sway) -> float:
        # The second design has more grout to carry, and so a little margin.
        needed = 1 + SECOND_ORDER < sway.gamma_z <= MOST_MAGNIFIED
        return min(math.ceil(100 * sway.gamma_z + 1) / 100, MOST_MAGNIFIED) if needed else 1.0

    factors = [[factor(sway) for sway in part.sways] for part in bracing.parts]
    wanted = settings.masonry.standard == "limit_state" and any(max(own) > 1 for own in factors)
    return factors if wanted else []


def flexibility(flow: StoreyFlow, modulus_kpa: float) -> Floats:
    """A storey's part in the floors' movements under unit loads, by virtual work: bending, stretching and shear."""
    if not flow.legs:
        return np.zeros((flow.shear.shape[1],) * 2)
    areas, _, inertias = np.transpose([leg.section for leg in flow.legs])
    webs = np.array([leg.length_m * leg.wall.thickness_m for leg in flow.legs])
    h = flow.heights_m
    middle = flow.moment - h[:, None] / 2 * flow.shear
    terms = (middle, h / inertias), (flow.axial, h / areas)
    racking = h**3 / (12 * inertias) + 1.2 * h / (SHEAR_MODULUS * webs)
    return np.asarray(sum(a.T @ (weight[:, None] * a) for a, weight in (*terms, (flow.shear, racking))) / modulus_kpa)


@dataclass(frozen=True, kw_only=True)
class Swaying:
    """One part under wind along one axis."""

    floors: Floors
    own: Sequence[Floor]
    storey_ids: Sequence[str]
    exposure: Exposure
    plumb: Floats
    weights: Floats  # by floor: the weight, and its first moments in x and y
    flexibility: Floats
    method: Method
    magnified: float

    def _forces(self, loads: Floats) -> tuple[Floats, Floats]:
        table = loads.reshape(-1, PER_FLOOR)
        return table[:, self.exposure.axis], table[:, 3 + self.exposure.axis]

    def _drift_m(self, floor: Floor, lower: Floor | None = None, corners_of: Floor | None = None) -> float:
        """The greatest of any corner, along the wind."""
        moves = (self.flexibility @ self.exposure.cases).reshape(-1, PER_FLOOR, 2) * FREQUENT_WIND / CRACKED
        move = moves[floor.index] - (moves[lower.index] if lower else 0)
        x, y = shapely.get_coordinates((corners_of or floor).outline.convex_hull).T
        axis = self.exposure.axis
        return float(np.abs(move[axis] + np.outer(x if axis else -y, move[2])).max())

    def _second_order(self) -> tuple[float, float, float, float]:
        """The first-order moment and what the weights add to it, then the equivalent EI and the height."""
        indices, axis = [floor.index for floor in self.own], self.exposure.axis
        base = min(map(self.floors.base_m, self.own))
        heights = np.array([floor.level_m - base for floor in self.own])
        loads = self.exposure.centred + self.plumb
        forces, lifted = (values[indices] for values in self._forces(loads))
        moves = (self.flexibility @ loads).reshape(-1, PER_FLOOR)[indices]
        weight, first_x, first_y = self.weights[indices].T
        leaning = np.abs(weight * moves[:, axis] + (first_x if axis else -first_y) * moves[:, 2])
        # The uniform cantilever on which these forces would do the same work.
        low, high = np.minimum.outer(heights, heights), np.maximum.outer(heights, heights)
        table = loads.reshape(-1, PER_FLOOR)[indices] * [1, 1, 1, 0, 0, 0]
        pushed = np.zeros((len(self.floors.all), PER_FLOOR))
        pushed[indices] = table
        work = float(pushed.ravel() @ self.flexibility @ pushed.ravel())
        stiffness = float(forces @ (low**2 * (3 * high - low) / 6) @ forces) / max(work, 1e-15)
        added = self.method.gamma_f * float(leaning.sum()) / CRACKED
        return float(forces @ heights + lifted.sum()), added, stiffness, float(heights.max())

    def _above(self, floor: Floor) -> list[Floor]:
        above = [floor]
        for other in self.own:
            lower = self.floors.beneath(other)
            above += [other] if lower and any(lower is one for one in above) else []
        return above

    def sway(self) -> Sway:
        exposure = self.exposure
        (wind, _), (plumb, _) = self._forces(exposure.centred), self._forces(self.plumb)
        forces, lifted = self._forces(exposure.centred + self.plumb)
        rows = []
        for floor in self.own:
            i, above, base = floor.index, self._above(floor), self.floors.base_m(floor)
            rows.append(
                FloorForce(
                    storey=self.storey_ids[floor.storey],
                    level_m=floor.level_m,
                    area_m2=float(exposure.areas_m2[i]),
                    pressure_kpa=float(wind[i] / exposure.areas_m2[i] / exposure.drag),
                    wind_kn=float(wind[i]),
                    weight_kn=float(self.weights[i, 0]),
                    plumb_kn=float(plumb[i]),
                    shear_kn=float(sum(forces[f.index] for f in above)),
                    moment_knm=float(sum(forces[f.index] * (f.level_m - base) + lifted[f.index] for f in above)),
                    drift_mm=1000 * self._drift_m(floor),
                )
            )
        moment, added, stiffness, height = self._second_order()
        weight = sum(row.weight_kn for row in rows)
        return Sway(
            axis="y" if exposure.axis else "x",
            width_m=exposure.width_m,
            depth_m=exposure.depth_m,
            size_class=exposure.size,
            drag=exposure.drag,
            eccentricity_m=exposure.eccentricity * exposure.width_m,
            floors=tuple(rows),
            gamma_z=gamma_z(added_knm=added, overturning_knm=moment),
            magnified=self.magnified,
            alpha=stability_parameter(height_m=height, weight_kn=weight, stiffness_knm2=stiffness),
        )

    def checks(self, sway: Sway) -> Iterator[Check]:
        moment, added, stiffness, height = self._second_order()
        lowest = self.storey_ids[self.own[0].storey]
        if self.method.limit_state:
            demand, limit = sway.gamma_z - 1, max(SECOND_ORDER, self.magnified - 1)
            formula = f"gamma_z − 1 ≤ max({SECOND_ORDER}, magnified − 1); gamma_z = 1/(1 − min(dM/M1, {BUCKLES}))"
            terms = {"dM": self.method.gamma_f * added, "M1": self.method.gamma_f * moment, "gamma_z": sway.gamma_z}
            terms["magnified"] = self.magnified
        else:
            storeys = len({floor.storey for floor in self.own})
            demand, limit, formula = sway.alpha, stability_limit(storeys), "H·(N/EI)^0.5 ≤ min(0.2 + 0.1·n, 0.6)"
            terms = {"H": height, "N": sum(row.weight_kn for row in sway.floors), "EI": stiffness, "n": float(storeys)}
        rule = self.method.clauses.stability
        yield Check(
            element=lowest,
            name="stability",
            rule=rule,
            demand=demand,
            capacity=limit,
            unit="",
            formula=formula,
            terms=terms,
        )
        base = min(map(self.floors.base_m, self.own))
        for floor in self.own:
            if (rise := floor.level_m - self.floors.base_m(floor)) >= LOWEST_STOREY_M:
                lower, total = self.floors.all_beneath(floor), self._drift_m(floor)
                drifts = (self._drift_m(floor, one, one if len(lower) > 1 else floor) for one in lower)
                relative = max(drifts, default=total)
                yield self._drift_check("storey-drift", floor, relative, rise, STOREY_DRIFT)
                yield self._drift_check("drift", floor, total, floor.level_m - base, TOTAL_DRIFT)

    def _drift_check(self, name: str, floor: Floor, drift_m: float, height_m: float, ratio: int) -> Check:
        return Check(
            element=self.storey_ids[floor.storey],
            name=name,
            rule=DRIFT,
            demand=1000 * drift_m,
            capacity=1000 * height_m / ratio,
            unit="mm",
            formula=f"psi1·u_mm ≤ 1000·H/{ratio}",
            terms={"psi1": FREQUENT_WIND, "u_mm": 1000 * drift_m / FREQUENT_WIND, "H": height_m, "E_share": CRACKED},
        )
