"""Electrical boxes and conduits. A 3.99 m wall is grouted at 0.1, 1.9 and 3.9 m."""

import pytest

from fiada.core.errors import InputError
from fiada.core.model.masonry import GroutNeed
from fiada.core.plan import find_plan
from fiada.core.settings import Settings
from fiada.core.settings.modulation import ListedBox
from fiada.importers.ifc import read_ifc
from support.drawn_ifc import Model
from support.masonry import Built
from support.plans import opening, storey, wall


def boxed(*openings, needs=(), **fields):
    drawn = storey([wall("W", (0.0, 0.0), (3.99, 0.0), *openings)])
    return Built(drawn, needs=needs, boxes=(ListedBox(**{"wall": "W", "z_m": 1.25, **fields}),))


def codes(built):
    return [finding.code for finding in built.laid["W"].findings]


@pytest.mark.parametrize("offset_m", [1.87, 2.07])
def test_a_column_that_may_go_elsewhere_avoids_a_box(offset_m):
    built = boxed(offset_m=offset_m)
    [box] = built.laid["W"].boxes
    assert (box.offset_m, box.z_m, box.length_m, box.height_m) == (offset_m, 1.25, 0.05, 0.1)
    assert len(built.fills("W", "cell")) == 3
    assert codes(built) == []


def test_grout_for_strength_takes_the_cell_of_a_box_last():
    needs = [[GroutNeed(wall="W", start_m=0, end_m=3.99, cells=cells)] for cells in (19, 20)]
    assert [codes(boxed(offset_m=0.87, needs=one)) for one in needs] == [[], ["box-in-grouted-cell"]]


@pytest.mark.parametrize(
    ("fields", "found"),
    [
        ({"offset_m": 0.07}, ["box-in-grouted-cell"]),
        ({"offset_m": 0.07, "kind": "conduit", "height_m": 2}, ["box-in-grouted-cell"]),
        ({"offset_m": 0.27, "kind": "conduit", "height_m": 2}, []),
        ({"offset_m": 0.27, "z_m": 2.45}, ["box-in-channel"]),
        ({"offset_m": 3.0}, ["box-in-opening"]),
        ({"offset_m": 0.27, "kind": "conduit", "length_m": 0.8, "height_m": 0.025}, ["horizontal-chase"]),
    ],
)
def test_what_is_in_the_way_is_a_finding(fields, found):
    built = boxed(opening("P", 2.79, 0.81), **fields)
    assert codes(built) == found
    assert all("W" in finding.text("pt") for finding in built.laid["W"].findings)


@pytest.mark.parametrize(
    ("fields", "code"), [({"wall": "X"}, "box-wall"), ({"offset_m": 3.97}, "box-place"), ({"z_m": 2.7}, "box-place")]
)
def test_a_box_in_no_wall_is_refused(fields, code):
    with pytest.raises(InputError) as refused:
        boxed(**{"offset_m": 1, **fields})
    assert refused.value.code == code


def add(model, kind, shape):
    if model.file.schema != "IFC2X3":
        return model.add(kind, shape)
    product = model.add("IfcFlowTerminal" if kind == "IfcOutlet" else "IfcFlowSegment", shape)
    model.rooted("IfcRelDefinesByType", RelatedObjects=[product], RelatingType=model.rooted(f"{kind}Type"))
    return product


@pytest.mark.parametrize("schema", ["IFC4", "IFC2X3"])
def test_the_models_boxes_and_conduits_land_on_their_walls(schema, tmp_path):
    model = Model(schema, unit="mm", origin=(300.0, 40.0), angle=0.3)
    model.room()
    model.box("IfcSlab", (-0.1, -0.1, 5.1, 4.1), 2.6, 2.7)
    # A plate on the south wall's inner face, and one in the middle of the room.
    outlet = add(model, "IfcOutlet", model.slice([(1, 0.3), (1.1, 0.3), (1.1, 0.35), (1, 0.35)], 0.1, 0.11))
    add(model, "IfcOutlet", model.slice([(1, 0.3), (1.1, 0.3), (1.1, 0.35), (1, 0.35)], 2, 2.01))
    # An L, down from the slab and along the wall.
    bent = [(2, 1.2), (3, 1.2), (3, 1.23), (2.03, 1.23), (2.03, 2.65), (2, 2.65)]
    add(model, "IfcCableCarrierSegment", model.slice(bent, -0.01, 0.02))
    plan = find_plan(read_ifc(model.save(tmp_path)), Settings())
    [boxes] = [one.boxes for one in plan.storeys[0].walls if one.boxes]
    assert boxes[0].sources == (outlet.GlobalId,)
    assert [box.kind for box in boxes] == ["box", "conduit", "conduit"]
    assert sorted((box.offset_m, box.length_m, box.z_m, box.height_m) for box in boxes) == [
        pytest.approx(sizes, abs=0.003) for sizes in ((1, 0.1, 0.3, 0.05), (2, 0.03, 1.2, 1.4), (2, 1, 1.2, 0.03))
    ]
