"""Meshing and solving a 20 x 16 m floor of twenty bays on rigid walls, against PyNiteFEA."""

import time
from collections.abc import Callable, Iterator
from itertools import product

import numpy as np
import shapely
from measure import Figure
from Pynite import FEModel3D

from fiada.core.model.geometry import Floats
from fiada.core.slabs.contact import Solver
from fiada.core.slabs.meshing import triangulate
from fiada.core.slabs.plate import Plate

BAYS, BAY_M, MESH_M = (5, 4), 4.0, 0.25
THICKNESS_M, MODULUS_KPA, POISSON, LOAD_KPA = 0.10, 24e6, 0.2, 5.0
CENTRES = BAY_M * (np.array(list(product(*map(range, BAYS)))) + 0.5)


def against_pynite() -> Iterator[Figure]:
    """Ours is so short that one run is mostly noise, so it takes the median of five."""
    times, deflections = zip(
        sorted((_timed(_ours) for _ in range(5)), key=lambda run: run[0])[2], _timed(_pynite), strict=True
    )
    basis = f"{times[1]:.1f} s against {times[0]:.2f} s of processor time"
    yield Figure("times faster than PyNiteFEA", times[1] / times[0], 100, basis, at_least=True)
    difference = 100 * float(np.abs(deflections[0] / deflections[1] - 1).max())
    yield Figure("% difference in deflection", difference, 2, "the worst of the twenty centres")


def _timed(solve: Callable[[], Floats]) -> tuple[float, Floats]:
    start = time.process_time()
    deflections = solve()
    return time.process_time() - start, deflections


def _ours() -> Floats:
    mesh = triangulate([shapely.box(*(at - BAY_M / 2), *(at + BAY_M / 2)) for at in CENTRES], MESH_M)
    plate = Plate(mesh, POISSON)
    on_walls = np.flatnonzero((np.abs(mesh.nodes / BAY_M - np.round(mesh.nodes / BAY_M)) < 1e-9).any(axis=1))
    rigidity = np.full(len(CENTRES), MODULUS_KPA * THICKNESS_M**3 / (12 * (1 - POISSON**2)))
    loads = np.zeros((plate.size, 1))
    loads[::3, 0] = LOAD_KPA * np.bincount(mesh.triangles.ravel(), np.repeat(mesh.areas / 3, 3))
    moved = Solver(plate.stiffness(rigidity), 3 * on_walls, np.full(len(on_walls), 1e12)).held(loads)
    plate.moments(moved, rigidity)
    return np.asarray(mesh.interpolation(CENTRES, mesh.nearest_triangles(CENTRES)) @ moved[::3, 0])


def _pynite() -> Floats:
    model, steps = FEModel3D(), round(BAY_M / MESH_M)
    model.add_material("concrete", MODULUS_KPA, MODULUS_KPA / (2 * (1 + POISSON)), POISSON, 0)
    for i, j in product(*(range(count * steps + 1) for count in BAYS)):
        model.add_node(f"{i},{j}", i * MESH_M, j * MESH_M, 0)
        model.def_support(f"{i},{j}", True, True, i % steps == 0 or j % steps == 0, False, False, True)
    for i, j in product(*(range(count * steps) for count in BAYS)):
        corners = f"{i},{j}", f"{i + 1},{j}", f"{i + 1},{j + 1}", f"{i},{j + 1}"
        model.add_plate(f"p{i},{j}", *corners, THICKNESS_M, "concrete")
        model.add_plate_surface_pressure(f"p{i},{j}", LOAD_KPA)
    model.analyze_linear(check_stability=False)
    return np.array([abs(model.nodes[f"{i},{j}"].DZ["Combo 1"]) for i, j in np.round(CENTRES / MESH_M).astype(int)])
