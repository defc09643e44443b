"""Textbook plates, solved by the product's elements and by the Navier series."""

import numpy as np
import shapely

from fiada.core.slabs.contact import Solver
from fiada.core.slabs.meshing import triangulate
from fiada.core.slabs.plate import Plate

RIGID = 1e12


class Solved:
    """A plate with D = 1 under a load of 1, on rigid supports that hold it both ways."""

    def __init__(self, outline, size_m, pinned, clamped=(), poisson=0.2):
        self.mesh = mesh = triangulate([outline], size_m, pinned)
        plate = Plate(mesh, poisson)
        held = {3 * node for line in pinned for node in mesh.edges_on(line).ravel()}
        held |= {3 * node + k for line in clamped for node in mesh.edges_on(line).ravel() for k in range(3)}
        loads = np.zeros((plate.size, 1))
        np.add.at(loads[:, 0], 3 * mesh.triangles, mesh.areas[:, None] / 3)
        rigidity = np.ones(1)
        moved = Solver(plate.stiffness(rigidity), np.array(sorted(held)), np.full(len(held), RIGID)).held(loads)
        self.w = moved[::3, 0]
        self.mx, self.my, self.mxy = plate.moments(moved, rigidity)[:, :, 0].T

    def at(self, field, *points):
        xy = np.array(points, dtype=float)
        return self.mesh.interpolation(xy, self.mesh.nearest_triangles(xy)) @ field


def rectangle(lx, ly, divisions, long_clamped=0, short_clamped=0):
    long = [shapely.LineString([(x, 0), (x, ly)]) for x in (0, lx)]
    short = [shapely.LineString([(0, y), (lx, y)]) for y in (0, ly)]
    return Solved(shapely.box(0, 0, lx, ly), lx / divisions, long + short, long[:long_clamped] + short[:short_clamped])


def navier(lx, ly, x, y, poisson=0.2):
    """(w, mx, my, mxy) of a simply supported plate with D = 1 under a load of 1."""
    m, n = np.meshgrid(np.arange(1, 200, 2), np.arange(1, 200, 2))
    a, b = m * np.pi / lx, n * np.pi / ly
    amplitude = 16 / (np.pi**2 * m * n * (a**2 + b**2) ** 2)
    w = amplitude * np.sin(a * x) * np.sin(b * y)
    twist = -(1 - poisson) * amplitude * a * b * np.cos(a * x) * np.cos(b * y)
    return w.sum(), (w * (a**2 + poisson * b**2)).sum(), (w * (b**2 + poisson * a**2)).sum(), twist.sum()
