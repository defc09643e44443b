"""What a design changes in the one issued before it."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True, kw_only=True)
class Revision:
    changed: frozenset[str] = frozenset()  # ids of the members added or changed
    # The earlier set: each sheet's digest and revision number, by its name.
    sheets: Mapping[str, tuple[str, str]] = field(default_factory=dict, hash=False)
