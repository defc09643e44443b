"""Versions, encodings, damage and limits, and the faults that users met in other tools."""

import random
import shutil

import pytest
from dxf.drafting import Style, assert_reads_as, codes, drawn, in_unit, moved, random_walls, read
from ezdxf.math import Matrix44
from house import HOUSE
from house_dxf import draw

from fiada.core.errors import InputError
from fiada.core.plan import find_plan
from fiada.core.settings import Settings
from fiada.importers.dxf import file, read_dxf, trace
from support.shared import SAMPLES

WALLS = random_walls(0)


def refusal(call, *arguments, **keywords):
    with pytest.raises(InputError) as caught:
        call(*arguments, **keywords)
    assert caught.value.text("pt") != caught.value.text("en")
    return caught.value


@pytest.mark.parametrize("form", ["asc", "bin"])
@pytest.mark.parametrize("version", ["R12", "R2000", "R2007", "R2018"])
@pytest.mark.filterwarnings("ignore")
def test_each_version_as_text_and_binary(version, form, tmp_path):
    document = drawn(WALLS, Style("polylines", layers=("Paredes térreo", "PORTAS", "JANELAS")), version)
    document.saveas(tmp_path / "plan.dxf", fmt=form)
    building = read_dxf(tmp_path / "plan.dxf", Settings())
    assert_reads_as(building, WALLS)
    assert building.detected["dxf.wall_layers"] == ("Paredes térreo",)


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8", "utf-8-sig"])
@pytest.mark.parametrize("version", ["R2000", "R2018"])
def test_accents_survive_whichever_encoding_the_file_claims(version, encoding, tmp_path):
    document = drawn(WALLS, Style(layers=("Alvenaria vedação", "PORTAS", "JANELAS")), version)
    document.modelspace().add_text("ÁREA DE SERVIÇO", height=0.05).set_placement((1, 1))
    document.modelspace().add_mtext("{\\fArial;DORMIT\\U+00D3RIO}", {"insert": (1, 2), "char_height": 0.05})
    document.saveas(tmp_path / "plan.dxf", encoding=encoding)
    building = read_dxf(tmp_path / "plan.dxf", Settings())
    assert building.detected["dxf.wall_layers"] == ("Alvenaria vedação",)
    assert {room.name for room in building.rooms} == {"ÁREA DE SERVIÇO", "DORMITÓRIO"}


@pytest.mark.parametrize(("by_scale", "by_normal"), [(False, False), (True, False), (False, True), (True, True)])
def test_a_mirrored_door_is_found_in_the_same_wall(by_scale, by_normal, tmp_path):
    # The wall is unbroken, so only the swing can place the door: from x = 1.0 to 1.8 along y = 0.
    document = drawn([type(wall)(wall.start, wall.end, (), 0.15) for wall in WALLS[:4]])
    side = -1 if by_normal else 1  # with the normal down, x runs the other way
    door = document.blocks.new("PORTA")
    door.add_arc((0, 0), 0.8, *((90, 180) if by_normal else (0, 90)), dxfattribs={"extrusion": (0, 0, side)})
    door.add_line((0, 0), (0, 0.8))
    document.modelspace().add_blockref("PORTA", (1.8 if by_scale else 1.0, 0.075), {"xscale": -1 if by_scale else 1})
    [opening] = read(document, tmp_path, unit="m").openings
    assert (opening.kind, *opening.start, *opening.end) == pytest.approx(("door", 1.0, 0, 1.8, 0), abs=1e-6)


def test_entities_stored_with_their_normal_down(tmp_path):
    flip = Matrix44.y_rotate(3.141592653589793)
    document = moved(drawn(WALLS, Style("wide", "arc", "block")), flip)
    assert document.modelspace().query("ARC").first.dxf.extrusion.z == pytest.approx(-1)
    assert_reads_as(read(document, tmp_path), WALLS, flip)


@pytest.mark.parametrize("unit", ["m", "cm", "mm"])
def test_each_unit_gives_the_same_rooms_and_the_outline_is_none_of_them(unit, tmp_path):
    document = draw(HOUSE.floors[0])
    for dimension in document.modelspace().query("DIMENSION"):
        dimension.destroy()
    [storey] = find_plan(read(in_unit(document, unit), tmp_path), Settings()).storeys
    # By hand, between the axes of the bearing walls: bays 3.75 and 3.15 wide, and 3.35, 2.55 and 3.15 deep.
    areas = sorted(width * depth for width in (3.75, 3.15) for depth in (3.35, 2.55, 3.15))
    assert sorted(panel.outline.area for panel in storey.panels) == pytest.approx(areas, rel=0.001)


@pytest.mark.parametrize("hide", ["off", "freeze"])
def test_hidden_layers_load_and_are_left_out_unless_named_or_needed(hide, tmp_path):
    document = drawn(WALLS)
    getattr(document.layers.add("PAREDES ANTIGAS"), hide)()
    old = document.modelspace().add_lwpolyline([(1, 1), (3, 1), (3, 1.15), (1, 1.15)], close=True)
    old.dxf.layer = "PAREDES ANTIGAS"
    building = read(document, tmp_path)
    assert_reads_as(building, WALLS)
    assert [f.sources for f in building.findings if f.code == "dxf-layers-hidden"] == [(old.dxf.handle,)]
    assert len(read(document, tmp_path, wall_layers=("paredes", "paredes antigas")).walls) == len(WALLS) + 1
    old.destroy()
    getattr(document.layers.add("PAREDES"), hide)()
    assert_reads_as(read(document, tmp_path), WALLS)


@pytest.mark.parametrize(
    ("name", "data", "code"),
    [
        ("plan.dwg", b"AC1032\0\0\0\0\0", "dxf-is-dwg"),
        ("renamed.dxf", b"AC1015\0\0\0\0\0", "dxf-is-dwg"),
        ("empty.dxf", b"", "dxf-not-dxf"),
        ("page.dxf", b"<html>Not found</html>", "dxf-not-dxf"),
        ("noise.dxf", b"0\nSECTION\nnoise\n\x00\x01", "dxf-unreadable"),
        ("binary.dxf", b"AutoCAD Binary DXF\r\n\x1a\0\0\0SECTION\0\xff", "dxf-unreadable"),
    ],
)
def test_what_is_not_a_dxf_is_refused_by_name(name, data, code, tmp_path):
    (tmp_path / name).write_bytes(data)
    error = refusal(read_dxf, tmp_path / name, Settings())
    assert (error.code, error.file.name) == (code, name)


def test_a_drawing_with_no_walls_is_refused(tmp_path):
    document = drawn(())
    assert refusal(read, document, tmp_path).code == "dxf-no-walls"
    document.modelspace().add_circle((0, 0), 5)
    assert refusal(read, document, tmp_path).code == "dxf-no-walls"


def test_a_misspelt_layer_is_refused_with_the_nearest_first(tmp_path):
    error = refusal(read, drawn(WALLS), tmp_path, wall_layers=("PAREDE",))
    assert (error.code, error.cause.values["layers"][0]) == ("dxf-no-such-layer", "PAREDES")


def test_a_file_cut_short_is_refused_unless_the_drawing_is_whole(tmp_path):
    data, path = (SAMPLES / "house.dxf").read_bytes(), tmp_path / "cut.dxf"
    path.write_bytes(data[: data.index(b"  0\nDIMENSION")])
    assert refusal(read_dxf, path, Settings()).code == "dxf-cut-short"
    path.write_bytes(data[: data.index(b"  0\nMLINESTYLE")])
    building = read_dxf(path, Settings())
    assert "dxf-repaired" in codes(building)
    assert building.walls == read_dxf(SAMPLES / "house.dxf", Settings()).walls


def test_what_cannot_be_read_as_lines_is_reported(tmp_path):
    document = drawn(WALLS)
    document.add_xref_def("other.dwg", "OTHER")
    space = document.modelspace()
    skipped = {
        "dxf-block-missing": space.add_blockref("OTHER", (0, 0)),
        "dxf-entity-opaque": space.add_mesh(),
        "dxf-entity-broken": space.add_line((0, 0), (1e300, 0), {"layer": "PAREDES"}),
    }
    skipped["dxf-entity-opaque"].vertices = [(0, 0, 0), (1, 0, 0), (0, 1, 0)]
    skipped["dxf-entity-opaque"].faces = [(0, 1, 2)]
    building = read(document, tmp_path)
    assert_reads_as(building, WALLS)
    reported = {finding.code: finding.sources for finding in building.findings if finding.code in skipped}
    assert reported == {code: (entity.dxf.handle,) for code, entity in skipped.items()}


def test_a_file_over_the_size_limit_is_refused_unread(tmp_path):
    with (tmp_path / "huge.dxf").open("wb") as sparse:
        sparse.truncate(200_000_001)
    assert refusal(read_dxf, tmp_path / "huge.dxf", Settings()).code == "dxf-too-large"


def test_too_many_entities_are_refused_before_they_are_parsed(tmp_path):
    (tmp_path / "many.dxf").write_bytes(b"0\nSECTION\n2\nENTITIES\n" + b"0\nPOINT\n" * (file.MAX_RECORDS + 1))
    assert refusal(read_dxf, tmp_path / "many.dxf", Settings()).code == "dxf-too-many-entities"


def test_too_many_wall_lines_are_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(trace, "MAX_WALL_LINES", 10)
    assert refusal(read, drawn(WALLS), tmp_path).code == "dxf-too-many-wall-lines"


def nested(depth, copies):
    document = drawn(WALLS)
    document.blocks.new("B0").add_point((0, 0))
    for level in range(1, depth):
        block = document.blocks.new(f"B{level}")
        for _ in range(copies):
            block.add_blockref(f"B{level - 1}", (0, 0))
    document.modelspace().add_blockref(f"B{depth - 1}", (0, 0))
    return document


def test_nesting_and_expansion_are_limited(tmp_path):
    assert_reads_as(read(nested(32, 1), tmp_path), WALLS)
    assert refusal(read, nested(33, 1), tmp_path).code == "dxf-nested-too-deep"
    assert refusal(read, nested(12, 10), tmp_path).code == "dxf-expands-too-far"
    array = nested(1, 1)
    array.modelspace().add_blockref("B0", (0, 0)).grid((30000, 30000), (1, 1))
    assert refusal(read, array, tmp_path).code == "dxf-expands-too-far"
    loop = nested(2, 1)
    loop.blocks["B0"].add_blockref("B1", (0, 0))
    assert refusal(read, loop, tmp_path).code == "dxf-nested-too-deep"


def mutated(data, rng):
    """A few values, lines or stretches spoilt, mostly among the blocks and entities."""
    lines = data.split(b"\n")
    first, last = lines.index(b"BLOCKS"), lines.index(b"OBJECTS")
    odd = [
        b"nan",
        b"inf",
        b"-1",
        b"0",
        b"1e308",
        b"1e11",
        b"1e-300",
        b"99999999",
        b"",
        b"PORTA",
        b"INSERT",
        b"\xff\xfe",
    ]
    for _ in range(rng.choice([1, 3, 30])):
        at = rng.randrange(first, last) if rng.random() < 0.8 else rng.randrange(last)
        at = min(at | 1, len(lines) - 1)  # a value, not its group code
        choice = rng.random()
        if choice < 0.7:
            lines[at] = rng.choice(odd)
        elif choice < 0.85:
            lines[at] = lines[rng.randrange(len(lines)) - 1 | 1]
        elif choice < 0.99:
            del lines[at : at + 2 * rng.randrange(1, 20)]
        else:
            del lines[at]
    return b"\n".join(lines)


@pytest.mark.parametrize("seed", range(30))
def test_a_spoilt_sample_ends_in_a_plan_or_a_clear_refusal(seed, tmp_path):
    path = shutil.copy(SAMPLES / "house.dxf", tmp_path / "house.dxf")
    path.write_bytes(mutated(path.read_bytes(), random.Random(seed)))
    try:
        words = find_plan(read_dxf(path, Settings()), Settings()).findings
    except InputError as error:
        words = [error]
    assert words
    assert all(item.text(language).encode("utf-8") for item in words for language in ("pt", "en"))
