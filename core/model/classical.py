"""A rectangular panel by the classical table method. Its x is along the short span, and figures are per metre."""

from dataclasses import dataclass
from typing import Literal

from fiada.core.model.geometry import Segment

Fixity = Literal["simple", "clamped", "partial"]  # a partial edge is solved both ways


@dataclass(frozen=True, kw_only=True)
class Flexure:
    """One equilibrium in the two usual notations. Kx onwards are None where no tension steel is enough."""

    md_knm: float
    d_m: float
    kmd: float  # Md / (b d² fcd)
    kc_cm2_kn: float | None  # b d² / Md; None with no moment
    kx: float | None  # x / d
    kz: float | None
    ks_cm2_kn: float | None
    steel_cm2: float | None  # before the minimum


@dataclass(frozen=True, kw_only=True)
class TableMoment:
    """Characteristic."""

    alone_knm_m: float  # of the panel by itself
    shared_knm_m: float  # once the moments over its supports agree with those of its neighbours
    plate_knm_m: float  # the plate's, at the same place
    flexure: Flexure  # for the shared moment


@dataclass(frozen=True, kw_only=True)
class TableEdge(Segment):
    fixity: Fixity
    reaction_kn_m: float
    hogging: TableMoment | None  # None where the slab does not go on


@dataclass(frozen=True, kw_only=True)
class Classical:
    lx_m: float
    ly_m: float
    cases: tuple[int, ...]  # of the nine; several where an edge is partial
    p_kn_m2: float  # g + q, with what stands on the panel spread over it
    mx: TableMoment
    my: TableMoment
    edges: tuple[TableEdge, ...]  # the two long ones first
    sizes_steel: bool  # false where the plate sized it
