"""What the table method does about neighbours, walls and steel."""

import math

import numpy as np

from fiada.core.classical.coefficients import ONE_WAY_ASPECT
from fiada.core.model.classical import Fixity, Flexure
from fiada.core.model.geometry import Floats
from fiada.core.standards.nbr6118.flexure import steel_for_moment_m2
from fiada.core.standards.nbr6118.materials import FYD_KPA, ConcreteClass

STRIP_SHARE = 2 / 3  # of a one-way span: the width that carries a wall along it
SECTIONS = np.linspace(0, 1, 11)[1:-1, None]


def fixity(continuous_share: float) -> Fixity:
    """Of an edge past which the slab goes on for this share of its length."""
    return "simple" if continuous_share <= 1 / 3 else "clamped" if continuous_share >= 2 / 3 else "partial"


def shared_moment(one: float, other: float) -> float:
    """Over a support between two panels, each solved alone as clamped there."""
    return max(0.8 * max(one, other), (one + other) / 2)


def span_correction(alone: float, shared: float) -> float:
    """What a span gains when the moment at one of its ends falls. It is never relieved."""
    return max(alone - shared, 0.0) / 2


def spread_kn_m2(xy: Floats, kn: Floats, *, lx: float, ly: float) -> float:
    """The even load that stands for these, which are measured from a corner.

    A two-way panel takes their mean. A one-way panel takes what bends its worst strip as much.
    """
    mean = float(kn.sum()) / (lx * ly)
    if ly <= ONE_WAY_ASPECT * lx or not len(kn):
        return mean
    order, width = np.argsort(xy[:, 1]), STRIP_SHARE * lx
    a, y = (xy[order, 0] / lx).clip(0, 1), xy[order, 1]
    moments = kn[order] * lx * np.minimum(a, SECTIONS) * (1 - np.maximum(a, SECTIONS))
    running = np.pad(moments.cumsum(axis=1), ((0, 0), (1, 0)))
    in_strip = running[:, np.searchsorted(y, y + width - 1e-9)] - running[:, :-1]
    return max(mean, 8 * float(in_strip.max()) / (width * lx**2))


def flexure(concrete: ConcreteClass, *, md: float, b: float, d: float) -> Flexure:
    steel_m2 = steel_for_moment_m2(concrete, md=md, b=b, d=d)
    kx = steel_m2 * FYD_KPA / (0.8 * concrete.block_stress_kpa * b * d)
    kz, solved = 1 - 0.4 * kx, math.isfinite(steel_m2)
    return Flexure(
        md_knm=md,
        d_m=d,
        kmd=md / (b * d**2 * concrete.fcd_kpa),
        kc_cm2_kn=1e4 * b * d**2 / md if md else None,
        kx=kx if solved else None,
        kz=kz if solved else None,
        ks_cm2_kn=1e4 / (kz * FYD_KPA) if solved else None,
        steel_cm2=1e4 * steel_m2 if solved else None,
    )
