import json

import pytest
from ifc_builder import build
from walk_up import walk_up

from fiada.core.engine import design_plan
from fiada.core.plan import find_plan
from fiada.core.settings import Settings
from fiada.core.settings.wind import Wind
from fiada.importers.ifc import read_ifc
from support.command import fiada
from support.shared import SAMPLES, real_model


def test_the_wall_loads_of_tall_building_by_hand():
    # Four storeys of 8 x 8 m: a bay of 4 x 8 m and two of 4 x 4 m, continuous over the inner walls.
    # Lines from the corners, at 45 degrees or at 60 from a continuous edge, split 4 m into 1.464 and 2.536 (NBR 6118):
    short, long = 4 / (1 + 3**0.5), 4 - 4 / (1 + 3**0.5)
    slab_m2 = {
        "PAR1": 2 * (4 * short / 2),
        "PAR3": 2 * (4 * short / 2),
        "PAR6": 2 * (4 * short / 2),
        "PAR2": 2 * (4 * long / 2),
        "PAR4": short * (8 - short),
        "PAR5": long * (8 - short) + 2 * (4 * long / 2),
    }
    face = 2.7 + 2 * 0.01 * 19  # 14 cm blocks with 3 cm of render a side
    design = design_plan(find_plan(read_ifc(real_model("tall-building.ifc")), Settings()), Settings())
    # The lines take both inner walls as clamps. In the plate the large bay pulls load from one to the other.
    apart = [("PAR1",), ("PAR3",), ("PAR4",), ("PAR6",), ("PAR2", "PAR5")]
    # On the ground floor, doors leave stubs at both ends of PAR5, which lean on PAR1 and PAR3.
    on_the_ground = [("PAR4",), ("PAR6",), ("PAR1", "PAR3", "PAR2", "PAR5")]
    by_hand = dict.fromkeys(slab_m2, 0.0)
    for level in reversed(design.storeys):
        depth = sum(p.thickness_m * p.panel.outline.area for p in level.panels) / 64
        load = 25 * depth + (2.05 + 1.0 if level is design.storeys[-1] else 1.25 + 1.5)
        for one in level.walls:
            wall, name = one.wall, one.wall.id.split("-")[1]
            solid = wall.length_m * wall.height_m - sum(o.width_m * (o.head_m - o.sill_m) for o in wall.openings)
            own = face * solid + 24 * sum(fill.volume_m3 for fill in one.fills)
            assert one.weight_kn == pytest.approx(own)
            rim = 0 if name in ("PAR2", "PAR5") else 8 * 0.07 * 25 * depth
            by_hand[name] += own + rim + slab_m2[name] * load
        found = {
            one.wall.id.split("-")[1]: sum((b.end_m - b.start_m) * (b.g_kn_m + b.q_kn_m) for b in one.base_loads)
            for one in level.walls
        }
        assert sum(found.values()) == pytest.approx(sum(by_hand.values()), rel=0.002)
        for names in apart if level is not design.storeys[0] else on_the_ground:
            assert sum(map(found.get, names)) == pytest.approx(sum(map(by_hand.get, names)), rel=0.04), names


def test_twelve_storeys_of_the_walk_up_get_a_graded_schedule(tmp_path):
    model = tmp_path / "twelve.ifc"
    model.write_text(build(walk_up(storeys=12)).to_string(), encoding="ascii")
    settings = Settings(wind=Wind(speed_m_s=30, terrain="IV"))
    design = design_plan(find_plan(read_ifc(model), settings), settings)
    lines = [level.strength for level in design.storeys]
    for name in ("block_mpa", "mortar_mpa", "grout_mpa", "prism_mpa"):
        values = [getattr(line, name) for line in lines]
        assert values == sorted(values, reverse=True)
    assert lines[-1].block_mpa == 4
    assert len(set(lines)) >= 4
    assert design.passes
    assert "second-order" in {finding.code for finding in design.findings}
    assert max(pier.utilisation for one in design.storeys[0].walls for pier in one.piers) > 0.85


def test_a_building_that_cannot_stand_gets_exit_3_and_the_checks_that_govern(tmp_path):
    project = tmp_path / "project.toml"
    project.write_text(
        "[[masonry.blocks]]\nblock_mpa = 4\nmortar_mpa = 4\ngrout_mpa = 15\nprism_mpa = 1\ngrouted_prism_mpa = 1.2\n"
        "[loads]\npitched_roof_kn_m2 = 20\nceiling_finishes_kn_m2 = 10\n"
    )
    run = fiada(
        "design", SAMPLES / "house.ifc", "-c", project, "-o", tmp_path / "out", "--only", "json", "--lang", "en"
    )
    checks = json.loads((tmp_path / "out/results.json").read_text(encoding="utf-8"))["checks"]
    assert run.exit_code == 3
    assert "compression" in run.output
    assert [c for c in checks if c["name"] == "compression" and c["demand"] > 1.5 * c["capacity"]]
