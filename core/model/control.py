"""What the site must test. Strengths are on the gross area."""

from dataclasses import dataclass
from typing import Literal

Material = Literal["block", "mortar", "grout", "prism", "grouted_prism"]


@dataclass(frozen=True, kw_only=True)
class Sampling:
    """The tests of one material in one storey. Its name is `control.material.<material>` in the catalogue."""

    storey: str
    material: Material
    specified_mpa: float  # the mean, for mortar; otherwise the characteristic strength
    lots: int
    specimens: int  # to crush, in each lot
