import codecs
import tomllib

import pytest

from fiada.core.errors import InputError
from fiada.core.model.plan import Plan
from fiada.core.settings import Concrete, Project, Settings, Slabs
from fiada.core.settings.overrides import AddedWall, WallOverride
from fiada.exporters.starter import write_starter
from fiada.importers.project import read_settings
from support.plans import opening, panel, room_walls, storey

TEXT = """\
[project]
name = "Edifício São João"  # obra

[concrete]
fck_mpa = 30
exposure = "III"

[slabs]
mesh_m = 0.2

[walls."P1-PAR2"]
role = "partition"
exists = true

[[add_walls]]
storey = "Térreo"
start = [0.5, 1]
end = [4, 1]
"""
EXPECTED = Settings(
    project=Project(name="Edifício São João"),
    concrete=Concrete(fck_mpa=30, exposure="III"),
    slabs=Slabs(mesh_m=0.2),
    walls={"P1-PAR2": WallOverride(role="partition")},
    add_walls=(AddedWall(storey="Térreo", start=(0.5, 1), end=(4, 1)),),
)


@pytest.fixture
def read(tmp_path):
    def read(content):
        path = tmp_path / "Construção" / "opções.toml"
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_settings(path)

    return read


SAVED = {
    "plain": TEXT,
    "bom": codecs.BOM_UTF8 + TEXT.encode(),
    "utf-16": TEXT.replace("\n", "\r\n").encode("utf-16"),
    "utf-16 with no mark": TEXT.encode("utf-16-be"),
    "cp1252": TEXT.replace("\n", "\r\n").encode("cp1252"),
    "old mac": TEXT.replace("\n", "\r"),
    "hard spaces": TEXT.replace(" ", "\xa0"),
    "letter case": TEXT.replace("[concrete]", "[Concrete]")
    .replace("fck_mpa", "FCK_MPa")
    .replace("III", "iii")
    .replace("P1-PAR2", "p1-par2")
    .replace("partition", "Partition")
    .replace("true", "True"),
}


@pytest.mark.parametrize("content", SAVED.values(), ids=SAVED)
def test_however_it_was_saved_it_says_the_same(read, content):
    assert read(content) == EXPECTED


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("0.2", "0,2", ["line 9", "mesh_m = 0.2"]),
        ("0.2", '"0,2"', ["line 9", "decimal point"]),
        ("0.5, 1", "0,5, 1", ["line 17", "2 numbers"]),
        ("fck_mpa", "fck_map", ["line 5", "Did you mean fck_mpa?"]),
        ("fck_mpa", "fck", ["line 5", "Did you mean fck_mpa?"]),
        ("[slabs]", "[slab]", ["line 8", "Did you mean slabs?"]),
        ("mesh_m = 0.2", "props_out_days = 28", ["line 9", "[schedule]"]),
        ("= 30", "= 300", ["line 5", "20 to 50"]),
        ("= 30", "= nan", ["line 5", "20 to 50"]),
        ("= 30", "= true", ["line 5", "a number"]),
        ("= 30", "= 25", ["line 5", "30 or more"]),
        ("= 30", "= 30\nFCK_MPA = 35", ["twice"]),
        ('"III"', "III", ["line 6", 'exposure = "III"']),
        ('"III"', "“III”", ["line 6", 'exposure = "III"']),
        ('"partition"', '"divisória"', ["line 12", '"bearing", "partition"']),
        ("Edifício São João", r"C:\Users\obra", ["line 2", r"'C:\Users\obra'"]),
        ("Edifício São João", r"obra\terreo", ["line 2", "single quotes"]),
        ("end = [4, 1]", "", ["line 15", "add_walls.end is missing"]),
        ("mesh_m = 0.2", "min_thickness_cm = 30", ["line 9", "30 cm", "25 cm"]),
        ("[project]", "format = 2\n[project]", ["line 1", "this version takes 1"]),
    ],
)
def test_a_slip_is_refused_with_its_line_and_its_mend(read, old, new, words):
    with pytest.raises(InputError) as refusal:
        read(TEXT.replace(old, new))
    for word in ["opções.toml", *words]:
        assert word in refusal.value.text("en")
    assert "linha" in refusal.value.text("pt")


@pytest.mark.parametrize(
    "content", [bytes(range(256)), b"#" * 3_000_000, b"a = " + b"[" * 5000], ids=["binary", "huge", "nested"]
)
def test_what_is_no_project_file_is_refused(read, content):
    with pytest.raises(InputError):
        read(content)


@pytest.mark.parametrize("settings", [Settings(), EXPECTED], ids=["defaults", "given"])
def test_the_starter_repeats_the_run_and_its_offers_are_valid(read, tmp_path, settings):
    level = storey(
        room_walls(3, 4, opening("P1-J1", 1, 1.2, 1.0)), [panel("P1-L1", (0, 0, 3, 4), rooms=('Sala\n"x" = 1',))]
    )
    write_starter(Plan(storeys=(level,)), settings, {"dxf.unit": "cm"}, tmp_path / "starter.toml")
    text = (tmp_path / "starter.toml").read_text(encoding="utf-8")
    assert read(text) == settings

    head, offers = text.split("# ===== P1: P1 =====")
    offers = offers.split("\n\n\n")[0].replace("\n# ", "\n")
    assert tomllib.loads(offers)["openings"] == {"P1-J1": {"width_m": 1.2, "sill_m": 1.0, "head_m": 2.21}}
    taken = read(head.replace('# unit = "cm"', 'unit = "cm"') + offers)
    assert (taken.dxf.unit, taken.panels["P1-L1"].use, taken.walls["P1-PAR1"].thickness_cm) == ("cm", "dwelling", 16)


def test_one_stray_byte_in_utf_8_is_refused_rather_than_garbling_every_accent(read):
    with pytest.raises(InputError, match="line 16"):
        read(TEXT.encode().replace("é".encode(), b"\xe9"))
