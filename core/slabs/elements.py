"""Stiffness of the plate triangle and of the beam element, for unit rigidity.

A node has three freedoms: the deflection w, downwards, and its slopes dw/dx and dw/dy.

The triangle is the discrete Kirchhoff one (DKT). Its slopes vary quadratically, through the three corners and
three mid-sides. Along each side w is cubic and the normal slope linear, which fixes the mid-side slopes.
"""

import numpy as np

from fiada.core.model.geometry import Floats

_SIDES = ((0, 1), (1, 2), (2, 0))


def bending_law(poisson: float) -> Floats:
    """Takes the curvatures (wxx, wyy, 2 wxy) to moments, for D = 1."""
    return np.array([[1, poisson, 0], [poisson, 1, 0], [0, 0, (1 - poisson) / 2]], dtype=float)


def corner_curvatures(corners: Floats, areas: Floats) -> Floats:
    """Takes a triangle's nine freedoms to the curvatures at each corner: (triangle, corner, 3, 9)."""
    count = len(corners)
    slopes = np.zeros((count, 6, 2, 9))
    for corner in range(3):
        slopes[:, corner, :, 3 * corner + 1 : 3 * corner + 3] = np.eye(2)
    for side, (i, j) in enumerate(_SIDES):
        edge = corners[:, j] - corners[:, i]
        per_length = edge / (edge**2).sum(axis=1, keepdims=True)
        from_slopes = np.eye(2) / 2 - 0.75 * edge[:, :, None] * per_length[:, None, :]
        for end, sign in ((i, -1), (j, 1)):
            slopes[:, 3 + side, :, 3 * end] = 1.5 * sign * per_length
            slopes[:, 3 + side, :, 3 * end + 1 : 3 * end + 3] = from_slopes

    opposite = np.roll(corners, -2, axis=1) - np.roll(corners, -1, axis=1)
    area_gradients = np.stack([-opposite[..., 1], opposite[..., 0]], axis=-1) / (2 * areas[:, None, None])
    shape_gradients = np.zeros((count, 3, 6, 2))
    for corner, at in enumerate(np.eye(3)):
        shape_gradients[:, corner, :3] = (4 * at - 1)[:, None] * area_gradients
        for side, (i, j) in enumerate(_SIDES):
            shape_gradients[:, corner, 3 + side] = 4 * (at[i] * area_gradients[:, j] + at[j] * area_gradients[:, i])

    # d[t, corner, a, b] is the derivative along axis a of the slope along axis b.
    d = (shape_gradients.swapaxes(2, 3) @ slopes.reshape(count, 1, 6, 18)).reshape(count, 3, 2, 2, 9)
    return np.stack([d[:, :, 0, 0], d[:, :, 1, 1], d[:, :, 0, 1] + d[:, :, 1, 0]], axis=2)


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
