"""The lots that a design asks the site to test."""

import math
from collections.abc import Iterator

from fiada.core.control.estimators import LEAST_SPECIMENS
from fiada.core.model.control import Material, Sampling
from fiada.core.model.design import Design, StoreyDesign

LOT_FLOOR_M2 = 200.0
LOT_WALL_M2 = 500.0
LOT_BLOCKS = 100_000
SAMPLE_STEP_BLOCKS = 10_000


def masonry_lots(*, floor_m2: float, wall_m2: float) -> int:
    """How many lots of mortar, grout or prisms one storey makes."""
    return max(math.ceil(floor_m2 / LOT_FLOOR_M2), math.ceil(wall_m2 / LOT_WALL_M2), 1)


def blocks_to_crush(blocks: int) -> int:
    """Six from a lot of up to 10 000 blocks, and one more for each further 10 000 or part of it."""
    return LEAST_SPECIMENS + max(math.ceil(blocks / SAMPLE_STEP_BLOCKS) - 1, 0)


def sampling_plan(design: Design) -> tuple[Sampling, ...]:
    """Each storey's lots and sample sizes, from the lowest up."""
    return tuple(sampling for storey in design.storeys for sampling in _storey_plan(storey))


def _storey_plan(designed: StoreyDesign) -> Iterator[Sampling]:
    storey, strength = designed.storey, designed.strength
    blocks = sum(len(wall.blocks) for wall in designed.walls)
    if not blocks:
        return
    lots = masonry_lots(
        floor_m2=sum(panel.outline.area for panel in storey.panels),
        wall_m2=sum(wall.length_m * wall.height_m for wall in storey.bearing_walls),
    )
    block_lots = math.ceil(blocks / LOT_BLOCKS)
    rows: list[tuple[Material, float, int, int]] = [
        ("block", strength.block_mpa, block_lots, blocks_to_crush(math.ceil(blocks / block_lots))),
        ("mortar", strength.mortar_mpa, lots, LEAST_SPECIMENS),
        ("grout", strength.grout_mpa, lots, LEAST_SPECIMENS),
        ("prism", strength.prism_mpa, lots, LEAST_SPECIMENS),
        ("grouted_prism", strength.grouted_prism_mpa, lots, LEAST_SPECIMENS),
    ]
    for material, mpa, count, specimens in rows:
        yield Sampling(storey=storey.id, material=material, specified_mpa=mpa, lots=count, specimens=specimens)
