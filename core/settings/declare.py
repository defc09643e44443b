"""How a setting is declared. Its type, default and range drive the reader, the starter file and the manual.

Its description is `setting.<table>.<name>` in the catalogue.
"""

from dataclasses import MISSING, dataclass, fields
from types import NoneType, UnionType
from typing import Annotated, Any, NamedTuple, Union, get_args, get_origin, get_type_hints


class Between(NamedTuple):
    """The allowed range of a number, ends included: `Annotated[float, Between(20, 50)]`."""

    low: float
    high: float


@dataclass(frozen=True)
class Declared:
    name: str
    kind: Any  # its type, less `| None` and the range
    limits: Between | None
    default: Any  # MISSING where it must be given

    @property
    def required(self) -> bool:
        return self.default is MISSING


def unwrapped(kind: Any) -> tuple[Any, Between | None]:
    if get_origin(kind) in (Union, UnionType):
        (kind,) = (option for option in get_args(kind) if option is not NoneType)
    if get_origin(kind) is Annotated:
        kind, limits = get_args(kind)
        return kind, limits
    return kind, None


def declared(table: Any) -> tuple[Declared, ...]:
    """The settings of one table, in order."""
    hints = get_type_hints(table, include_extras=True)
    return tuple(
        Declared(f.name, *unwrapped(hints[f.name]), f.default if f.default_factory is MISSING else f.default_factory())
        for f in fields(table)
    )
