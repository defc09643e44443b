"""Stiffness of the plate triangle and of the beam element, for unit rigidity.

A node has three freedoms: the deflection w, downwards, and its slopes dw/dx and dw/dy.

The triangle is the discrete Kirchhoff one (DKT). Its slopes vary quadratically, through the three corners and
three mid-sides. Along each side w is cubic and the normal slope linear, which fixes the mid-side slopes.
"""

from itertools import product

import numpy as np

from fiada.core.model.geometry import Floats

_SIDES = ((0, 1), (1, 2), (2, 0))


def bending_law(poisson: float) -> Floats:
    """Takes the curvatures (wxx, wyy, 2 wxy) to moments, for D = 1."""
    return np.array([[1, poisson, 0], [poisson, 1, 0], [0, 0, (1 - poisson) / 2]], dtype=float)


def corner_curvatures(corners: Floats, areas: Floats) -> Floats:
    """Takes a triangle's nine freedoms to the curvatures at each corner: (triangle, corner, 3, 9)."""
    xy = np.ascontiguousarray(corners.transpose(1, 2, 0))  # the triangle is the last axis until the end
    opposite = np.roll(xy, -2, axis=0) - np.roll(xy, -1, axis=0)
    gradients = np.stack([-opposite[:, 1], opposite[:, 0]], axis=1) / (2 * areas)  # of the area coordinates
    curvatures = np.zeros((3, 3, 9, len(areas)))

    def add(corner: int, freedom: int, gradient: Floats, slope: Floats) -> None:
        """A unit freedom gives this slope at a point whose shape has this gradient at the corner."""
        curvatures[corner, :2, freedom] += gradient * slope
        curvatures[corner, 2, freedom] += gradient[0] * slope[1] + gradient[1] * slope[0]

    unit = np.eye(2)[:, :, None]
    for corner, node, axis in product(range(3), range(3), range(2)):
        add(corner, 3 * node + 1 + axis, (3 if node == corner else -1) * gradients[node], unit[axis])
    for i, j in _SIDES:
        edge = xy[j] - xy[i]
        per_length = edge / (edge**2).sum(axis=0)
        from_slopes = unit / 2 - 0.75 * edge[:, None] * per_length
        # A mid-side's shape is level at the opposite corner.
        for (corner, other), (end, sign) in product(((i, j), (j, i)), ((i, -1), (j, 1))):
            for freedom, slope in enumerate((1.5 * sign * per_length, *from_slopes), start=3 * end):
                add(corner, freedom, 4 * gradients[other], slope)
    return np.ascontiguousarray(np.moveaxis(curvatures, 3, 0))


def triangle_stiffness(curvatures: Floats, areas: Floats, poisson: float) -> Floats:
    """Curvature is linear, and the product of two linear shapes integrates to a sixth or a twelfth of the area."""
    at_corners, weights = curvatures.reshape(-1, 9, 9), np.kron((1 + np.eye(3)) / 12, bending_law(poisson))
    energy = np.ascontiguousarray(at_corners.swapaxes(1, 2)) @ (weights @ at_corners)
    return np.asarray(energy * areas[:, None, None], dtype=float)


def beam_end_curvatures(ends: Floats) -> Floats:
    """Takes a beam element's six freedoms to the curvature at each end: (element, end, 6). Torsion is ignored."""
    edge = ends[:, 1] - ends[:, 0]
    squared = (edge**2).sum(axis=1, keepdims=True)
    w, slope = 6 / squared, edge / squared
    return np.stack([np.hstack([-w, -4 * slope, w, -2 * slope]), np.hstack([w, 2 * slope, -w, 4 * slope])], axis=1)


def beam_stiffness(curvatures: Floats, lengths: Floats) -> Floats:
    linear = np.array([[2.0, 1.0], [1.0, 2.0]]) / 6
    return np.asarray(curvatures.swapaxes(1, 2) @ linear @ curvatures * lengths[:, None, None], dtype=float)
