"""Nogueira's floor of four 10 x 8 m panels on beams and nine columns, by the product and by PyNiteFEA."""

from functools import cache
from itertools import pairwise, product

import numpy as np
import shapely
from Pynite import FEModel3D

from fiada.core.loads.points import PointLoads
from fiada.core.slabs.floor import BeamLine, Floor
from fiada.core.slabs.loading import Case
from fiada.core.standards.nbr6118.materials import ConcreteClass
from support.floors import bay, solved
from support.published import agrees
from support.references import cases_of, meets

CASE = cases_of("solid-slabs")["nogueira-grillage-1kN"]
H, LOAD, WIDTH, MODULUS = 0.18, 7.22, 0.30, 26838400.0
DEPTH_ALONG_X, DEPTH_ALONG_Y = 0.80, 0.65
STEP = 0.5


@cache
def ours():
    beams = [BeamLine(start=(0.0, y), end=(20.0, y), width_m=WIDTH, depth_m=DEPTH_ALONG_X) for y in (0.0, 8.0, 16.0)]
    beams += [BeamLine(start=(x, 0.0), end=(x, 16.0), width_m=WIDTH, depth_m=DEPTH_ALONG_Y) for x in (0.0, 10.0, 20.0)]
    floor = Floor(
        bays=tuple(
            bay((x, y, x + 10, y + 8), finishes_kn_m2=LOAD - 25 * H, live_kn_m2=0.0)
            for x, y in product((0, 10), (0, 8))
        ),
        walls=(),
        beams=tuple(beams),
        columns=tuple(shapely.Point(at).buffer(0.15) for at in product((0, 10, 20), (0, 8, 16))),
    )
    own = (PointLoads.along(b, (0, b.length_m), g_kn=25 * WIDTH * b.depth_m * b.length_m) for b in beams)
    state = solved(floor, H, PointLoads.join(own), concrete=ConcreteClass(30))
    mesh = state.model.mesh

    def moment(angle, at):
        xy = np.array([at], dtype=float)
        return (mesh.interpolation(xy, mesh.nearest_triangles(xy)) @ state.bending(angle)[0, :, Case.TOTAL])[0]

    beam = state.beam_moments[0, state.model.supports.beam_of_edge == 1, :, Case.TOTAL]
    return state, {
        "deflection": state.deflection[:, Case.TOTAL].max(),
        "mx in the span": moment(0.0, (4, 3.5)),
        "my in the span": moment(np.pi / 2, (4, 3.5)),
        "mx over the inner beam": moment(0.0, (10, 3.5)),
        "my over the inner beam": moment(np.pi / 2, (4, 8)),
        "sagging of the inner beam": beam.max(),
        "hogging of the inner beam": -beam.min(),
        "centre column": state.column_reactions()[4, Case.TOTAL],
    }


def pynite():
    """A quarter of the floor, held against turning on its two lines of symmetry, where it has half of each beam."""
    model, xs, ys = FEModel3D(), range(21), range(17)
    model.add_material("C30", MODULUS, MODULUS / 2.4, 0.2, 0.0)
    for i, j in product(xs, ys):
        model.add_node(f"{i},{j}", STEP * i, STEP * j, 0.0)
        model.def_support(f"{i},{j}", True, True, i in (0, 20) and j in (0, 16), j == 16, i == 20, True)
    for i, j in product(xs[:-1], ys[:-1]):
        corners = (f"{i + a},{j + b}" for a, b in ((0, 0), (1, 0), (1, 1), (0, 1)))
        model.add_plate_surface_pressure(model.add_plate(f"{i},{j}", *corners, H, "C30"), LOAD)
    lines = {f"x{j}": ([f"{i},{j}" for i in xs], DEPTH_ALONG_X, 0.5 if j else 1.0) for j in (0, 16)}
    lines |= {f"y{i}": ([f"{i},{j}" for j in ys], DEPTH_ALONG_Y, 0.5 if i else 1.0) for i in (0, 20)}
    for name, (nodes, depth, share) in lines.items():
        inertia = share * WIDTH * depth**3 / 12
        model.add_section(name, 1.0, inertia, inertia, 1e-12)
        for k, ends in enumerate(pairwise(nodes)):
            model.add_member(f"{name}-{k}", *ends, "C30", name)
            model.add_member_dist_load(f"{name}-{k}", "FZ", *[share * 25 * WIDTH * depth] * 2)
    model.analyze_linear(check_stability=False)

    def moment(axis, i, j):
        """The mean of the plates that meet at a node."""
        around = [(f"{i - a},{j - b}", STEP * a, STEP * b) for a, b in product((0, 1), (0, 1))]
        return np.mean([model.plates[name].moment(x, y)[axis] for name, x, y in around if name in model.plates])

    sign = np.sign(moment(0, 8, 7))
    beam = np.array([model.members[f"x16-{k}"].moment("My", x) for k in range(20) for x in (0, STEP)])
    beam *= 2 * np.sign(beam[16])
    return {
        "deflection": max(node.DZ["Combo 1"] for node in model.nodes.values()),
        "mx in the span": sign * moment(0, 8, 7),
        "my in the span": sign * moment(1, 8, 7),
        "mx over the inner beam": sign * moment(0, 20, 7),
        "my over the inner beam": sign * moment(1, 8, 16),
        "sagging of the inner beam": beam.max(),
        "hogging of the inner beam": -beam.min(),
        "centre column": -4 * model.nodes["20,16"].RxnFZ["Combo 1"],
    }


def test_within_5_percent_of_pynite():
    for quantity, expected in pynite().items():
        agrees("nogueira-grillage-by-pynite", quantity, ours()[1][quantity], expected, rel=0.05)


def test_beside_the_published_grillage():
    state, found = ours()
    mx, my = (state.bending(angle)[0, :, Case.TOTAL] for angle in (0.0, np.pi / 2))
    # A grillage bar has no Poisson effect: its moment is E I times the curvature, which is mx - 0.2 my in a plate.
    bars = STEP * np.concatenate([mx - 0.2 * my, my - 0.2 * mx])
    forces = {"w_max_m": found["deflection"], "M_pos_per_bar_kNm": bars.max(), "M_neg_per_bar_kNm": -bars.min()}
    meets(
        CASE, forces, dict.fromkeys(("nodes", "bars"), "They count the source's grillage; the product meshes a plate.")
    )
