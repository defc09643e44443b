"""How a setting is declared. Its type, default and range drive the reader, the starter file and the manual.

Its description is `setting.<table>.<name>` in the catalogue.
"""

from typing import NamedTuple


class Between(NamedTuple):
    """The allowed range of a number, ends included: `Annotated[float, Between(20, 50)]`."""

    low: float
    high: float
