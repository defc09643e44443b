"""Structural masonry and slab design from an architect's plan.

The public API is the names in `__all__` here and in `fiada.checks`. Every other module is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from fiada.api import InputError, Reading, Result, design, export, read

__version__ = "0.1.0"
__all__ = ["InputError", "Reading", "Result", "design", "export", "read"]


def __getattr__(name: str) -> object:
    """The engine is imported on first use, so that `fiada --help` and a host's start-up stay instant."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module("fiada.api"), name)
