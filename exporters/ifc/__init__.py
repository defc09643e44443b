"""Writes the design into the architect's IFC model, or into a new one."""
