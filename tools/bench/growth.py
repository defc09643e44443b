"""How the cost of the whole job grows with the building."""

import tempfile
from collections.abc import Iterator
from itertools import product
from pathlib import Path

from home import BEARING_M, PARTITION_M, Floor, Home, Room, Slab, Wall, door, grown, window
from ifc_builder import build
from measure import Cost, Figure, cost, design_cost

BAY_X_M, BAY_Y_M = 3.95, 3.75  # forty of these are 593 m²
IMPORTS = "import fiada.cli, fiada.pipeline, fiada.importers.ifc, fiada.exporters.sheets, fiada.exporters.ifc"


def with_storeys() -> Iterator[Figure]:
    low, high = _net_cost(8, 5, 2), _net_cost(8, 5, 20)
    yield Figure("ten times the storeys", high.seconds / low.seconds, 11, _basis(high, low))
    yield Figure("GB for twenty storeys of 593 m²", high.gigabytes, 1.5, "the peak resident size")


def with_area() -> Iterator[Figure]:
    small, large = _net_cost(3, 2, 2), _net_cost(10, 6, 2)
    yield Figure("ten times the floor area", large.seconds / small.seconds, 20, _basis(large, small))


def _basis(large: Cost, small: Cost) -> str:
    return f"{large.seconds:.1f} s against {small.seconds:.1f} s, less the imports"


def _net_cost(across: int, deep: int, storeys: int) -> Cost:
    """Imports would flatter a ratio, by padding the smaller time."""
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder, "block.ifc")
        model.write_text(build(block(across, deep, storeys)).to_string(), encoding="ascii")
        whole = design_cost(model)
    return whole._replace(seconds=whole.seconds - cost("-c", IMPORTS).seconds)


def block(across: int, deep: int, storeys: int) -> Home:
    """A grid of rooms. Each storey has its doors and a partition in other places, so no work can be shared."""
    slab = Slab("Laje", (grown((0, 0, across * BAY_X_M, deep * BAY_Y_M), BEARING_M / 2),))
    cells = list(product(range(across), range(deep)))
    rooms = tuple(Room("Quarto", (i * BAY_X_M, j * BAY_Y_M, (i + 1) * BAY_X_M, (j + 1) * BAY_Y_M)) for i, j in cells)
    floors = [Floor(f"Pavimento {n + 1}", slab, tuple(_walls(across, deep, n)), rooms) for n in range(storeys)]
    return Home("Bloco", (*floors, Floor("Cobertura", slab)))


def _walls(across: int, deep: int, storey: int) -> Iterator[Wall]:
    for j in range(deep + 1):
        outer = j in (0, deep)
        offsets = [i * BAY_X_M + (1.27 if outer else 0.67 + 0.2 * ((storey + i) % 3)) for i in range(across)]
        yield Wall((0, j * BAY_Y_M), (across * BAY_X_M, j * BAY_Y_M), tuple(map(window if outer else door, offsets)))
    for i, j in product(range(across + 1), range(deep)):
        doors = () if i in (0, across) else (door(0.67 + 0.2 * (storey // 3 % 7)),)
        yield Wall((i * BAY_X_M, j * BAY_Y_M), (i * BAY_X_M, (j + 1) * BAY_Y_M), doors)
    x = storey % across * BAY_X_M + 2.7 + 0.02 * storey
    yield Wall((x, 0), (x, BAY_Y_M), thickness_m=PARTITION_M)
