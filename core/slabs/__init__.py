"""Solid slabs and their beams. A whole floor is solved as one thin plate; `design.design_floor` is the way in."""
