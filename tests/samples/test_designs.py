import pytest
from generate import HOMES

from fiada.core.engine import design_plan
from fiada.core.plan import find_plan
from fiada.core.settings import Settings
from fiada.importers.ifc import read_ifc
from support.shared import SAMPLES


@pytest.mark.parametrize("name", HOMES)
def test_the_sample_passes_every_check_in_whole_blocks(name):
    design = design_plan(find_plan(read_ifc(SAMPLES / name), Settings()), Settings())
    blocks = [block for storey in design.storeys for wall in storey.walls for block in wall.blocks]
    assert design.passes
    assert blocks
    assert not any(block.cut for block in blocks)
    assert sum(block.kind == "compensator" for block in blocks) < 0.005 * len(blocks)
