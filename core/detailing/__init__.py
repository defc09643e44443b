"""Turns sized steel into bars that a crew can cut, bend and place."""
