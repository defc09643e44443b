"""Partitions laid out on request."""

from dataclasses import replace

import numpy as np
import pytest

from fiada.core.engine import design_plan
from fiada.core.errors import InputError
from fiada.core.model.plan import Plan
from fiada.core.modulation import modulate
from fiada.core.settings import Settings
from fiada.core.settings.modulation import Modulation
from fiada.core.settings.slabs import Partitions
from support.buildings import room
from support.masonry import Built, random_storey
from support.plans import opening, room_walls, storey, wall


def partition(id, start, end, *openings, finished_m=0.12):
    return wall(id, start, end, *openings, role="partition", thickness_m=finished_m, finished_m=finished_m)


ACROSS = partition("D", (0.0, 1.5), (3.15, 1.5), opening("DP", 0.47, 0.81, 0, 2.1))
STEM = partition("E", (2.0, 1.5), (2.0, 3.15))
DRAWN = storey([*room_walls(3.15, 3.15), ACROSS, STEM])


def test_partitions_are_not_laid_unless_asked_for():
    assert set(Built(DRAWN).laid) == {one.id for one in DRAWN.bearing_walls}


def test_a_partition_runs_from_face_to_face_in_its_own_units_and_leaves_the_bearing_walls_alone():
    built = Built(DRAWN, lay_partitions=True)
    assert (built.walls["D"].thickness_m, built.walls["D"].finished_m) == (0.09, 0.12)
    top = built.course("D", 13)
    assert (top[0].offset_m, top[-1].offset_m + top[-1].length_m) == pytest.approx((0.08, 3.07), abs=0.003)
    assert all(block.unit.startswith("V") and block.kind != "channel" for block in top)
    assert built.laid["P1-PAR3"] == Built(DRAWN).laid["P1-PAR3"]
    assert built.block_solids().clashes() == []


def test_partitions_interlock_with_each_other():
    blocks = Built(DRAWN, lay_partitions=True).block_solids()
    owners = [blocks.walls[box] for [box] in blocks.hits([(2.0, 1.5, z) for z in (0.1, 0.3, 0.5)])]
    assert owners in (["D", "E", "D"], ["E", "D", "E"])


def test_a_door_gets_a_channel_lintel_with_a_bar_and_nothing_else_is_grouted():
    laid = Built(DRAWN, lay_partitions=True).laid["D"]
    [fill], [bar] = laid.fills, laid.bars
    assert (fill.kind, fill.z_m, bar.role, bar.diameter_mm) == ("lintel", 2.21, "lintel", 8)
    assert fill.offset_m <= 0.47 - 0.3 < 1.28 + 0.3 <= fill.offset_m + fill.length_m


def test_what_cannot_be_done_by_rule_is_said():
    thin, wide = partition("T", (1.0, 0.0), (1.0, 1.5), finished_m=0.05), opening("V", 0.5, 2.0, 0, 2.1)
    built = Built(storey([*room_walls(3.15, 3.15), replace(ACROSS, openings=(wide,)), thin]), lay_partitions=True)
    assert built.found("partitions-too-thin")[0].values == {"walls": ["T"]}
    assert built.found("partition-lintels-wide")[0].values == {"openings": ["V"]}
    settings = Settings(modulation=Modulation(lay_partitions=True), partitions=Partitions(material="drywall"))
    with pytest.raises(InputError, match="drywall"):
        modulate(Plan(storeys=(DRAWN,)), settings)


@pytest.mark.parametrize("seed", range(3))
def test_random_partitions_neither_overlap_nor_leave_gaps(seed):
    drawn = random_storey(seed)
    inner = {one.id for one in drawn.walls[4:-2]}
    walls = [replace(w, role="partition", finished_m=0.12, openings=()) if w.id in inner else w for w in drawn.walls]
    junctions = tuple(junction for junction in drawn.junctions if not inner & set(junction.walls))
    built = Built(replace(drawn, walls=tuple(walls), junctions=junctions), lay_partitions=True)
    points = [
        (*built.walls[id].point_at(at), z)
        for id in sorted(inner)
        for at in np.arange(0.12, built.walls[id].length_m - 0.12, 0.03)
        for z in (0.1, 0.3)
    ]
    assert built.block_solids().clashes() == []
    assert built.block_solids().missed(points, reach=0.011) == []


def test_a_design_keeps_the_partitions_blocks():
    plan = Plan(storeys=(room(1, extra=(ACROSS, STEM)),))
    design = design_plan(plan, Settings(modulation=Modulation(lay_partitions=True)))
    assert all(built.blocks for built in design.storeys[0].walls)
