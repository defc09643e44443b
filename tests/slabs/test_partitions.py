"""A 4.2 x 5.1 m room with another over it, in which the partitions stand."""

import json
from dataclasses import replace
from functools import cache
from typing import get_args

import numpy as np
import pytest

from fiada.core.engine import design_plan
from fiada.core.errors import InputError
from fiada.core.model.geometry import Frame
from fiada.core.model.plan import Plan
from fiada.core.partitions.layouts import arrangements
from fiada.core.partitions.study import study_partitions
from fiada.core.partitions.weight import partition_kn_m2
from fiada.core.settings import Settings, Slabs
from fiada.core.settings.slabs import AddedMaterial, Layout, Material, Partitions
from fiada.core.standards.partitions import allowance_1980_kn_m2, allowance_2019_kn_m2
from fiada.core.text import catalogue
from fiada.exporters.partition_study import write_partition_study
from support.buildings import room
from support.command import fiada
from support.plans import wall
from support.shared import ROOT

LX, LY = 4.2, 5.1
ACROSS = Layout(name="across", storey="P1", walls=(((0.1, LY / 2), (LX - 0.1, LY / 2)),))
ALONG = Layout(name="<along>", storey="p1", walls=(((1.0, 0.1), (1.0, LY - 0.1)),), height_m=2.0)


def plan(line=None, size=(LX, LY)):
    fields = {"role": "partition", "thickness_m": 0.11, "finished_m": 0.11, "base_m": 2.7, "on_ground": False}
    extra = [wall("P2-PAR5", *line, top="free", **fields)] if line else []
    return Plan(storeys=(room(1, size=size), room(2, size=size, extra=extra)))


@cache
def designed(line=None, size=(LX, LY), **table):
    """Every design is first checked for equilibrium."""
    design = design_plan(plan(line, size), Settings(partitions=Partitions(**table)))
    walls = [one for level in design.storeys for one in level.walls]
    panels = [one for level in design.storeys for one in level.panels]
    applied = sum(p.panel.outline.area * (p.g_kn_m2 + p.q_kn_m2) for p in panels) + sum(w.weight_kn for w in walls)
    assert foundation_kn(design).sum() == pytest.approx(applied + design.other_loads_kn, rel=1e-5)
    return design


def foundation_kn(design):
    return np.array([one.foundation_kn for one in design.storeys[0].walls])


def floor(design):
    return design.storeys[0].panels[0]


def demands(design):
    found = {}
    for check in design.checks:
        if check.element == "P1-L1":
            found[check.name] = max(found.get(check.name, 0), check.demand)
    return found


def test_every_material_has_a_weight_and_a_name():
    for material in get_args(Material):
        assert 0.5 <= partition_kn_m2(0.11, Settings(), material) <= 3.3
        assert f"partitions.material.{material}" in catalogue()


@pytest.mark.parametrize(
    ("table", "finished_m", "expected"),
    [
        ({}, 0.13, 1.6),  # the table's 9 cm unit with 2 cm a side
        ({"material": "structural_concrete_block"}, 0.30, 3.4 + 0.07 * 19),
        ({"material": "aerated_concrete"}, 0.12, 0.10 * 5.8 + 0.02 * 19),
        ({"material": "gypsum"}, 0.08, 1.0),
        ({"material": "drywall", "face_kn_m2": 0.27}, 0.10, 0.27),
    ],
)
def test_weights_by_hand(table, finished_m, expected):
    assert partition_kn_m2(finished_m, Settings(partitions=Partitions(**table))) == pytest.approx(expected)


def test_the_two_allowances():
    assert [allowance_2019_kn_m2(w) for w in (0.7, 1.0, 1.3, 3.0, 3.1)] == [0.5, 0.5, 0.75, 1.0, None]
    assert allowance_2019_kn_m2(2.0, live_kn_m2=4.0) == 0
    assert [allowance_1980_kn_m2(w) for w in (1.5, 4.5)] == [1.0, 1.5]


def test_a_spread_wall_bends_the_slab_as_an_even_load_of_its_weight_does():
    bare, placed, spread = designed(), designed(ACROSS.walls[0]), designed(ACROSS.walls[0], mode="spread")
    even = 4.0 * 2.6 * 1.1 / (LX * LY)
    per_load = [
        floor(one).span_moment_knm_m / (floor(one).g_kn_m2 + 1.5 + added)
        for one, added in ((bare, 0), (spread, even), (placed, even))
    ]
    assert per_load[1] == pytest.approx(per_load[0], rel=2e-3)
    assert per_load[2] > 1.03 * per_load[0]


def test_a_wall_on_a_one_way_panel_is_never_spread():
    line, size = ((0.1, 2.5), (2.0, 2.5)), (2.1, 5.1)
    assert demands(designed(line, size, mode="spread")) == demands(designed(line, size))


@pytest.mark.parametrize(
    ("table", "g", "q"),
    [
        ({}, 0.0, 1.0),
        ({"material": "drywall"}, 0.0, 0.75),
        ({"standard": "NBR 6120:1980", "thickness_cm": 13}, 4.16 / 3, 0.0),
    ],
)
def test_unplaced_partitions_load_the_floor_but_not_the_roof(table, g, q):
    plain = plan()
    roof = replace(plain.storeys[1], panels=(replace(plain.storeys[1].panels[0], use="roof"),))
    settings = Settings(partitions=Partitions(mode="unplaced", **table))
    lower, upper = design_plan(replace(plain, storeys=(plain.storeys[0], roof)), settings).storeys
    loads = lower.maps[0].loads
    assert (loads.g.sum(), loads.q.sum()) == pytest.approx((g * LX * LY, q * LX * LY))
    assert not len(upper.maps[0].loads)
    under = "deflection-under-drywall" if table.get("material") else "deflection-under-walls"
    assert [name for name in demands(designed(mode="unplaced", **table)) if "under" in name] == [under]


def test_the_envelope_covers_each_layout_in_the_slab_and_in_every_wall():
    table = {"face_kn_m2": 2.0}
    drawn = ((3.0, 0.1), (3.0, LY - 0.1))
    envelope = designed(drawn, mode="envelope", layouts=(ACROSS, replace(ALONG, height_m=None)), **table)
    apart = [designed(line, **table) for line in (drawn, ACROSS.walls[0], ALONG.walls[0])]
    worst = max(apart, key=lambda one: floor(one).thickness_m)
    assert floor(envelope).thickness_m == floor(worst).thickness_m
    for name in ("bottom-bending", "deflection", "deflection-under-walls", "shear"):
        alike = [demands(one)[name] for one in apart if floor(one).thickness_m == floor(worst).thickness_m]
        assert demands(envelope)[name] == pytest.approx(max(alike), rel=0.02), name
    for one in apart:
        assert (foundation_kn(envelope) >= foundation_kn(one) - 0.05).all()


def test_an_envelope_on_a_lattice_floor_makes_solid_only_the_panels_under_its_layouts():
    settings = Settings(partitions=Partitions(mode="envelope", layouts=(ACROSS,)), slabs=Slabs(type="lattice"))
    design = design_plan(plan(), settings)
    assert [bool(level.panels[0].lattice) for level in design.storeys] == [False, True]
    (finding,) = (one for one in design.findings if one.code == "lattice-kept-solid")
    assert finding.values["reason"].key == "lattice.reason.layouts"
    assert "deflection-under-walls" in demands(design)


@pytest.mark.parametrize(
    ("table", "slabs", "code"),
    [
        ({"mode": "unplaced", "material": "solid_brick"}, {}, "unplaced-heavy"),
        ({"mode": "envelope"}, {}, "no-layouts"),
        ({"mode": "envelope", "layouts": (replace(ACROSS, storey="P9"),)}, {}, "layout-storey"),
        ({"mode": "envelope", "layouts": (replace(ACROSS, walls=(((1, 1), (9, 1)),)),)}, {}, "layout-off-slab"),
        ({"mode": "envelope", "layouts": (replace(ACROSS, walls=(((1, 1), (1, 1)),)),)}, {}, "layout-off-slab"),
    ],
)
def test_what_cannot_be_designed_is_refused(table, slabs, code):
    with pytest.raises(InputError) as refusal:
        design_plan(plan(), Settings(partitions=Partitions(**table), slabs=Slabs(**slabs)))
    assert refusal.value.code == f"override-{code}"
    assert refusal.value.text("pt")


def test_layouts_are_given_in_the_coordinates_of_the_source():
    turned = replace(plan(), frame=Frame(origin=(100.0, 50.0), angle_rad=np.pi / 2))
    settings = Settings(partitions=Partitions(layouts=(replace(ACROSS, walls=(((99.0, 51.0), (97.0, 51.0)),)),)))
    ((screen,),) = (one.screens for one in arrangements(turned, turned.storeys[0], settings))
    assert (*screen.start, *screen.end) == pytest.approx((1, 1, 1, 3))


def test_the_study(tmp_path):
    own = (AddedMaterial(name="heavy", face_kn_m2=2.0),)
    (study,) = study_partitions(designed(layouts=(ACROSS, ALONG), add_materials=own))
    trials = {(one.name, one.material): one for one in study.trials}
    assert len(study.pairs) == 4
    heavy = trials["across", "heavy"]
    assert study.governing == heavy
    assert (heavy.wall_kn_m, heavy.most("spread_kn_m2")) == pytest.approx((5.2, 5.2 * 4 / (LX * LY)))
    assert heavy.allowances_kn_m2 == {"NBR 6120:2019": None, "NBR 6120:1980": pytest.approx(5.2 / 3)}
    assert ("NBR 6120:2019", "heavy") not in trials
    assert trials["NBR 6120:2019", "clay_block"].most("spread_kn_m2") == pytest.approx(1.0)
    assert trials["NBR 6120:2019", "clay_block"].equal_effect_kn_m2 == pytest.approx(1.0, rel=0.01)
    # The pair is what a whole design with that wall drawn gives.
    drawn = floor(designed(ACROSS.walls[0], face_kn_m2=2.0))
    assert (heavy.most("thickness_m"), heavy.most("span_moment_knm_m")) == pytest.approx(
        (drawn.thickness_m, drawn.span_moment_knm_m), rel=1e-3
    )
    assert heavy.steel_kg > trials["", ""].steel_kg
    assert heavy.concrete_m3 == pytest.approx(LX * LY * drawn.thickness_m)

    # Navier's series for the deflection at the centre, under the wall and under an even load.
    m, n = np.meshgrid(np.arange(1, 80, 2), np.arange(1, 80, 2))
    centre = np.sin(m * np.pi / 2) * np.sin(n * np.pi / 2) / ((m / LX) ** 2 + (n / LY) ** 2) ** 2
    line = 8 * 5.2 * np.cos(m * np.pi * 0.1 / LX) * np.sin(n * np.pi / 2) / (np.pi * m * LY)
    expected = (centre * line).sum() / (centre * 16 / (np.pi**2 * m * n)).sum()
    assert heavy.panels[0].equal_effect.deflection == pytest.approx(expected, rel=0.02)

    write_partition_study([study], tmp_path, "en")
    assert "&lt;along&gt;" in (tmp_path / "partitions.html").read_text(encoding="utf-8")
    (written,) = json.loads((tmp_path / "partitions.json").read_text(encoding="utf-8"))["floors"]
    assert [one["kind"] for one in written["trials"]] == ["bare", *["layout"] * 4, *["allowance"] * 3]


def test_the_command_reads_layouts_from_the_project_file(tmp_path):
    project, house = tmp_path / "project.toml", ROOT / "samples" / "house.ifc"
    refused = fiada("study", "partitions", house, "-o", tmp_path / "none", "--lang", "en")
    assert (refused.exit_code, (tmp_path / "none").exists()) == (2, False)
    project.write_text(
        '[partitions]\nmaterials = ["clay_block"]\n'
        '[[partitions.layouts]]\nname = "A"\nstorey = "P1"\nwalls = [[[1, 1], [2.5, 1]]]\n'
    )
    run = fiada("study", "partitions", house, "-c", project, "-o", tmp_path / "out", "--lang", "en")
    assert run.exit_code == 0
    assert "A, clay infill block" in run.output
    assert (tmp_path / "out" / "partitions.html").exists()
