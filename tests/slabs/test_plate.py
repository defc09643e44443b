import tomllib
from pathlib import Path

import numpy as np
import pytest
import shapely
import skfem
from numpy.polynomial import Legendre
from skfem.helpers import dd, ddot, trace

from support.plates import Solved, navier, rectangle

REFERENCE = tomllib.loads((Path(__file__).parents[1] / "reference" / "solid-slabs.toml").read_text("utf-8"))
CASES = [case for case in REFERENCE["case"] if case["id"].startswith("plate-")]
CLAMPED_EDGES = {1: (0, 0), 2: (0, 1), 3: (1, 0), 4: (1, 1), 9: (2, 2)}  # long, short
# These two table values are themselves 2 to 4 % from the exact solution, so the 2 % is held against a Ritz solution.
COARSELY_PRINTED = {("plate-case4", "mu_y_centre"), ("plate-case9", "mu_y_centre")}


@pytest.mark.parametrize("ly", [4.0, 6.0, 10.0])
def test_the_default_mesh_is_within_2_percent_of_the_series(ly):
    plate = rectangle(4.0, ly, divisions=16)
    found = [plate.at(field, (2.0, ly / 2))[0] for field in (plate.w, plate.mx, plate.my)]
    assert found == pytest.approx(navier(4.0, ly, 2.0, ly / 2)[:3], rel=0.02)


def test_twisting_moment_has_the_size_and_sign_of_the_series():
    plate = rectangle(4.0, 6.0, divisions=16)
    assert plate.at(plate.mxy, (1.0, 1.0))[0] == pytest.approx(navier(4.0, 6.0, 1.0, 1.0)[3], rel=0.02)


def convergence(divisions):
    """Root-mean-square errors of w and mx over the nodes, as shares of the values at the centre."""
    plate = rectangle(4.0, 6.0, divisions)
    inner = np.flatnonzero((np.abs(plate.mesh.nodes - (2, 3)) < (1.5, 2.5)).all(axis=1))[:: max(divisions**2 // 128, 1)]
    exact = np.array([navier(4.0, 6.0, *plate.mesh.nodes[node])[:2] for node in inner])
    errors = np.column_stack([plate.w, plate.mx])[inner] - exact
    return np.sqrt((errors**2).mean(axis=0)) / navier(4.0, 6.0, 2.0, 3.0)[:2]


def test_errors_fall_with_the_square_of_the_mesh_size():
    divisions = [8, 16, 32]
    errors = np.array([convergence(count) for count in divisions])
    rates = -np.polyfit(np.log(divisions), np.log(errors), 1)[0]
    print(
        "divisions, % error in w and in mx:",
        *zip(divisions, (100 * errors).round(4).tolist(), strict=True),
        "rates:",
        rates,
    )
    assert min(rates) > 1.8


def ritz_centre_my(aspect, clamped_far_edges, terms=10):
    """By polynomials, for lx = 1. The edges x = 0 and y = 0 are clamped; the far ones are clamped or pinned."""
    t, weights = np.polynomial.legendre.leggauss(30)
    edge = Legendre([1, 1]) ** 2 * Legendre([1, -1]) ** (2 if clamped_far_edges else 1)
    shapes = [edge * Legendre.basis(n) for n in range(terms)]

    def integrals(length):
        f = np.array([[shape.deriv(k)(t) * (2 / length) ** k for shape in shapes] for k in range(3)])
        return (f * weights * length / 2) @ f.swapaxes(1, 2), f[0] @ weights * length / 2

    (x, load_x), (y, load_y) = integrals(1), integrals(aspect)
    stiffness = np.kron(x[2], y[0]) + 2 * np.kron(x[1], y[1]) + np.kron(x[0], y[2])
    amplitudes = np.linalg.solve(stiffness, np.kron(load_x, load_y))
    value, bend = (np.array([shape.deriv(k)(0) * 2**k for shape in shapes]) for k in (0, 2))
    return -amplitudes @ (np.kron(value, bend / aspect**2) + 0.2 * np.kron(bend, value))


@pytest.mark.parametrize("case", CASES, ids=[case["id"] for case in CASES])
def test_published_plates_within_2_percent(case):
    lx, ly = 4.0, 4.0 * case["inputs"]["aspect"]
    plate = rectangle(lx, ly, 32, *CLAMPED_EDGES[case["inputs"]["bares_case"]])
    fields = {
        "alpha": 100 * 12 * (1 - 0.2**2) * plate.w / lx**4,
        "mu_x": 100 * plate.mx / lx**2,
        "mu_y": 100 * plate.my / lx**2,
    }
    for name, expected in case["expected"].items():
        field, where = fields[name.rsplit("_", 1)[0]], name.rsplit("_", 1)[1]
        found = {"centre": plate.at(field, (lx / 2, ly / 2))[0], "max": field.max(), "neg": -field.min()}[where]
        published = expected.get("recomputed", expected.get("printed"))
        if (case["id"], name) in COARSELY_PRINTED:
            assert found == pytest.approx(published, abs=expected["tol"])
            published = 100 * ritz_centre_my(ly / lx, clamped_far_edges=case["id"] == "plate-case9")
        assert found == pytest.approx(published, rel=0.02), name


L_FLOOR = shapely.Polygon([(0, 0), (8, 0), (8, 4), (4, 4), (4, 7), (0, 7)])
VOID = shapely.box(1, 4.5, 2.5, 6)


def morley_solution(step):
    """The same floor by another library and another element: Morley's, on a square grid."""
    mesh = skfem.MeshTri.init_tensor(np.arange(0, 8 + step / 2, step), np.arange(0, 7 + step / 2, step))
    mesh = mesh.restrict(lambda centre: shapely.contains_xy(L_FLOOR - VOID, *centre))
    # The error at the inner corner spreads over the whole plate, so the grid is graded towards it.
    for halving in range(8):
        mesh = mesh.refined(np.flatnonzero(np.hypot(*(mesh.p[:, mesh.t].mean(axis=1) - 4)) < 1.6**-halving))
    basis = skfem.Basis(mesh, skfem.ElementTriMorley())
    stiffness = skfem.BilinearForm(lambda u, v, _: 0.8 * ddot(dd(u), dd(v)) + 0.2 * trace(dd(u)) * trace(dd(v)))
    walls = basis.get_dofs(lambda x: shapely.dwithin(shapely.points(x.T), L_FLOOR.exterior, 1e-6)).nodal["u"]
    w = skfem.solve(
        *skfem.condense(stiffness.assemble(basis), skfem.LinearForm(lambda v, _: v).assemble(basis), D=walls)
    )
    (wxx, _), (_, wyy) = basis.interpolate(w).hess.mean(axis=-1)

    def at(point):
        node = np.linalg.norm(mesh.p.T - point, axis=1).argmin()
        around = (mesh.t == node).any(axis=0)
        return w[basis.nodal_dofs[0, node]], -(wxx + 0.2 * wyy)[around].mean(), -(wyy + 0.2 * wxx)[around].mean()

    return at


def test_l_shaped_floor_with_a_void_within_3_percent_of_an_independent_solver():
    plate = Solved(L_FLOOR - VOID, 0.125, [L_FLOOR.exterior])
    other = morley_solution(0.125)
    for point in [(2, 2), (4, 1.5), (6, 2), (1.5, 3), (3, 1), (7, 2)]:
        found = [plate.at(field, point)[0] for field in (plate.w, plate.mx, plate.my)]
        assert found == pytest.approx(other(point), rel=0.03), point
