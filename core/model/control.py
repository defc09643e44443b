"""What the site must test. Strengths are on the gross area."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from fiada.core.model.evidence import Check

Material = Literal["block", "mortar", "grout", "prism", "grouted_prism"]


@dataclass(frozen=True, kw_only=True)
class Sampling:
    """The tests of one material in one storey. Its name is `control.material.<material>` in the catalogue."""

    storey: str
    material: Material
    specified_mpa: float  # characteristic; but under NBR 16868 the mortar's is a mean
    lots: int
    specimens: int  # to crush, in each lot


@dataclass(frozen=True, kw_only=True)
class Specification:
    """What a design asks, as read back from its results."""

    standard: Literal["limit_state", "allowable_stress"]
    storey_names: Mapping[str, str]  # by id
    samplings: tuple[Sampling, ...]


@dataclass(frozen=True, kw_only=True)
class Lot:
    """The results of one lot."""

    sampling: Sampling
    name: str  # empty where the storey's results are not divided
    results_mpa: tuple[float, ...]


@dataclass(frozen=True, kw_only=True)
class Verdict:
    lot: Lot
    mean_mpa: float
    strength_mpa: float  # to set against the specified one
    checks: tuple[Check, ...]

    @property
    def accepted(self) -> bool:
        return all(check.passes for check in self.checks)
