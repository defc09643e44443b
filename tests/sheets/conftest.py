"""A small block of flats built by hand, its design, and its sheets as a CAD program would read them."""

from dataclasses import replace

import ezdxf
import pytest
from shapely import Polygon

from fiada.core.engine import design_plan
from fiada.core.model.plan import Beam, Junction, Plan
from fiada.core.settings import Settings, Slabs
from fiada.exporters.sheets import write_sheets
from support.plans import opening, panel, room_walls, storey, wall

STOREY_M = 2.7


def flat(number):
    """Two rooms, 7.20 by 4.20 m between axes, with a partition in one and a beam across the other."""
    id, base_m = f"P{number}", (number - 1) * STOREY_M
    level = {"base_m": base_m, "on_ground": number == 1}
    holes = opening(f"{id}-P1", 0.87, 0.81), opening(f"{id}-J1", 4.47, 1.21, sill_m=1.0)
    walls = [
        *room_walls(7.2, 4.2, *holes, id=id, **level),
        wall(f"{id}-PAR5", (3.6, 0.0), (3.6, 4.2), opening(f"{id}-P2", 1.07, 0.81), **level),
        wall(f"{id}-PAR6", (0.0, 2.8), (2.0, 2.8), role="partition", thickness_m=0.1, finished_m=0.1, **level),
    ]
    panels = [panel(f"{id}-L{i}", (x, 0, x + 3.6, 4.2), level_m=base_m + STOREY_M) for i, x in ((1, 0), (2, 3.6))]
    beam = Beam(id=f"{id}-VG1", start=(3.6, 3.0), end=(7.2, 3.0), width_m=0.14, depth_m=0.4)
    return storey(walls, panels, id=id, beams=(beam,))


@pytest.fixture(scope="session")
def plan():
    return Plan(name="Edifício Ipê", storeys=tuple(map(flat, (1, 2, 3, 4))))


@pytest.fixture(scope="session")
def design(plan):
    return design_plan(plan, Settings())


@pytest.fixture(scope="session")
def one_storey(design):
    return replace(design, storeys=design.storeys[:1], findings=())


@pytest.fixture(scope="session")
def issue(tmp_path_factory):
    """Writes a design's sheets and reads them back, by name."""

    def write_and_read(design, **formats):
        folder = tmp_path_factory.mktemp("sheets")
        write_sheets(design, folder, **formats)
        return {file.stem: ezdxf.readfile(file) for file in sorted(folder.glob("sheets/*.dxf"))}

    return write_and_read


@pytest.fixture(scope="session")
def sheets(design, issue):
    return issue(design)


@pytest.fixture(scope="session")
def one_storey_folder(one_storey, tmp_path_factory):
    folder = tmp_path_factory.mktemp("one-storey")
    write_sheets(one_storey, folder, pdf=True)
    return folder


@pytest.fixture(scope="session")
def long_design():
    """One storey, 52.80 m long, whose last bay is closed by a skew wall."""
    xs = [4.8 * index for index in range(11)]
    walls = [
        wall("P1-PAR1", (0.0, 0.0), (52.8, 0.0)),
        wall("P1-PAR2", (0.0, 3.0), (51.2, 3.0)),
        wall("P1-PAR3", (0.0, 0.0), (0.0, 3.0)),
        wall("P1-PAR4", (52.8, 0.0), (51.2, 3.0)),
        *(wall(f"P1-PAR{4 + i}", (xs[i], 0.0), (xs[i], 3.0), opening(f"P1-P{i}", 1.07, 0.81)) for i in range(1, 11)),
    ]
    panels = [panel(f"P1-L{i}", (xs[i - 1], 0, xs[i], 3)) for i in range(1, 11)]
    panels.append(panel("P1-L11", Polygon([(48, 0), (52.8, 0), (51.2, 3), (48, 3)])))
    square = storey([w for w in walls if w.id != "P1-PAR4"], panels)
    skew = [Junction(at=w.end, kind="skew", walls=(w.id, "P1-PAR4")) for w in walls[:2]]
    whole = replace(square, walls=tuple(walls), junctions=(*square.junctions, *skew))
    return design_plan(Plan(storeys=(whole,)), Settings(slabs=Slabs(mesh_m=0.5)))


@pytest.fixture(scope="session")
def long_sheets(long_design, issue):
    return issue(long_design)
