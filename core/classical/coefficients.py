"""A thin rectangular plate under an even load, on supports that do not settle, in the nine usual cases."""

import math
from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np
from numpy.polynomial import legendre

from fiada.core.model.geometry import Floats
from fiada.core.standards.nbr6118.materials import POISSON

# How many of the long edges, and of the short ones, are clamped.
CLAMPED = {1: (0, 0), 2: (0, 1), 3: (1, 0), 4: (1, 1), 5: (0, 2), 6: (2, 0), 7: (1, 2), 8: (2, 1), 9: (2, 2)}
CASES = {edges: case for case, edges in CLAMPED.items()}
ONE_WAY_ASPECT = 2.0
ENDLESS_ASPECT = 6.0  # the middle of so long a plate bends as a strip does
TERMS = 12  # across; along there are more in a long plate
STATIONS = np.linspace(-1, 1, 121)
CLAMPED_WEIGHT = math.sqrt(3)  # tan 60 degrees


@dataclass(frozen=True, kw_only=True)
class Coefficients:
    """m = mu p lx² / 100 and a = alpha p lx⁴ / (100 E h³), where lx is the short span."""

    mu_x: float
    mu_y: float
    mu_x_neg: float = 0.0  # at a clamped long edge
    mu_y_neg: float = 0.0
    alpha: float = 0.0

    def moments(self, *, p: float, lx: float) -> tuple[float, float, float, float]:
        """Sagging along x and y, then hogging along x and y."""
        scale = p * lx**2 / 100
        return self.mu_x * scale, self.mu_y * scale, self.mu_x_neg * scale, self.mu_y_neg * scale

    def deflection_m(self, *, p: float, lx: float, rigidity: float) -> float:
        """`rigidity` is E I for a metre of width."""
        return self.alpha * p * lx**4 / (1200 * rigidity)


@lru_cache(maxsize=4096)
def coefficients(case: int, aspect: float, *, at_centre: bool = False, poisson: float = POISSON) -> Coefficients:
    """The greatest values in the plate, by Ritz's method. Past an aspect of 2 they are those of an endless plate.

    Printed tables mostly give the span's values `at_centre`, which are up to a tenth lower along x, and more along y.
    """
    if not aspect >= 1:
        raise ValueError(f"ly/lx = {aspect} is under 1: lx is the short span")
    length = aspect if aspect <= ONE_WAY_ASPECT else ENDLESS_ASPECT
    long_clamped, short_clamped = CLAMPED[case]
    x_energy, x_load, x = _strip(long_clamped, TERMS, 1.0)
    y_energy, y_load, y = _strip(short_clamped, TERMS + round(3 * (length - 1)), length)
    stiffness = sum(factor * np.kron(x_energy[2 - k], y_energy[k]) for k, factor in enumerate((1, 2, 1)))
    amplitudes = np.linalg.solve(stiffness, np.kron(x_load, y_load)).reshape(len(x_load), -1)
    w, wxx, wyy = (x[i] @ amplitudes @ y[j].T for i, j in ((0, 0), (2, 0), (0, 2)))
    mx, my = -(wxx + poisson * wyy), -(wyy + poisson * wxx)

    def in_span(field: Floats) -> float:
        return 100 * float(field[len(field) // 2, len(field) // 2] if at_centre else field.max())

    return Coefficients(
        mu_x=in_span(mx),
        mu_y=in_span(my),
        mu_x_neg=-100 * float(mx[0].min()) if long_clamped else 0.0,
        mu_y_neg=-100 * float(my[:, 0].min()) if short_clamped else 0.0,
        alpha=12 * (1 - poisson**2) * in_span(w),
    )


def _strip(clamped: int, terms: int, length: float) -> tuple[Floats, Floats, Floats]:
    """By order of derivative: the shapes' products integrated; their integrals; and their values at the stations."""
    energy, load, values = _shapes(clamped, terms)
    scale = ((2 / length) ** np.arange(3))[:, None, None]
    return energy * scale**2 * length / 2, load * length / 2, values * scale


@cache
def _shapes(clamped: int, terms: int) -> tuple[Floats, Floats, Floats]:
    """Polynomials on [-1, 1] that are zero at both ends, and level at the first end or at both."""
    edge = legendre.legfromroots([-1, 1, -1, 1][: 2 + clamped])
    series = np.zeros((terms + 4, terms))
    for n in range(terms):
        product = legendre.legmul(edge, [0] * n + [1])
        series[: len(product), n] = product

    def at(t: Floats) -> Floats:
        return np.array([legendre.legval(t, legendre.legder(series, k)).T for k in range(3)])

    t, weights = legendre.leggauss(terms + 5)
    sampled = at(t)
    return (sampled * weights[:, None]).swapaxes(1, 2) @ sampled, weights @ sampled[0], at(STATIONS)


def reaction_coefficient(case: int, aspect: float, *, long: bool, clamped: bool) -> float:
    """k in q = k p lx / 10. Lines leave each corner at 45 degrees between like edges, or at 60 from a clamped one."""
    across, along = (2 + count * (CLAMPED_WEIGHT - 1) for count in CLAMPED[case])
    reach = min(1 / across, aspect / along)
    cut_off = along * reach / (2 * aspect) if long else across * reach / 2
    return 10 * (CLAMPED_WEIGHT if clamped else 1.0) * reach * (1 - cut_off)
