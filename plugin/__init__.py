"""Structural masonry and slab design from an architect's plan."""

__version__ = "0.1.0"
