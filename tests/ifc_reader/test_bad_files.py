"""A bad file ends in a refusal that names it, or in a plan with a finding; never in a traceback."""

import random
import re
import zipfile

import pytest

from fiada.core.errors import InputError
from fiada.core.plan import find_plan
from fiada.core.settings import Settings
from fiada.importers.ifc import file, read_ifc
from support.drawn import check_promises
from support.drawn_ifc import Model
from support.shared import SAMPLES


@pytest.fixture
def path(tmp_path):
    model = Model()
    model.room()
    model.box("IfcSpace", (0, 0, 5, 4), LongName="Sala")
    return model.save(tmp_path)


def refusal(path):
    with pytest.raises(InputError) as caught:
        read_ifc(path)
    assert all(path.name in caught.value.text(language) for language in ("pt", "en"))
    return caught.value.code


def zipped(path, *names):
    target = path.with_suffix(".ifczip")
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in names:
            archive.writestr(name, path.read_bytes())
    return target


@pytest.mark.parametrize(
    ("damage", "code"),
    [
        (lambda text: "", "ifc-empty"),
        (lambda text: "0\nSECTION\n", "ifc-not-ifc"),
        (lambda text: text.replace("'IFC4'", "'AUTOMOTIVE_DESIGN'"), "ifc-not-ifc"),
        (lambda text: text.replace("'IFC4'", "'IFC2X2_FINAL'"), "ifc-schema"),
        (lambda text: text[: text.rindex("#")], "ifc-truncated"),
        (lambda text: text.replace("IFCWALL(", "IFCMEMBER("), "no-walls"),
        (lambda text: re.sub(r"#\d+=IFCLOCALPLACEMENT\(\$.*", "", text), "ifc-broken-link"),
        (lambda text: re.sub(r"(#\d+)=IFCLOCALPLACEMENT\(\$", r"\1=IFCLOCALPLACEMENT(\1", text), "ifc-loop"),
    ],
)
def test_a_damaged_file_is_refused_with_its_cause(path, damage, code):
    path.write_text(damage(path.read_text()))
    assert refusal(path) == code


def test_a_missing_file_or_a_folder_is_refused(tmp_path):
    assert refusal(tmp_path / "absent.ifc") == refusal(tmp_path) == "ifc-missing"


def test_a_zip_is_read_if_it_holds_one_whole_model(path):
    assert read_ifc(zipped(path, "pasta/Casa.IFC")) == read_ifc(path)
    assert refusal(zipped(path, "a.ifc", "b.ifc")) == refusal(zipped(path, "a.txt")) == "ifc-zip-members"
    archive = zipped(path, "a.ifc")
    archive.write_bytes(archive.read_bytes()[:-40])
    assert refusal(archive) == "ifc-zip-damaged"


@pytest.mark.parametrize(
    ("limit", "value", "code"),
    [
        ("MAX_MEGABYTES", 0.003, "ifc-too-large"),
        ("MAX_ENTITIES", 20, "ifc-too-many"),
        ("MAX_NESTING", 2, "ifc-nesting"),
    ],
)
def test_limits_hold_for_a_file_and_for_what_a_zip_holds(path, monkeypatch, limit, value, code):
    archive = zipped(path, "a.ifc")
    assert archive.stat().st_size < 3000 < path.stat().st_size
    monkeypatch.setattr(file, limit, value)
    assert refusal(path) == refusal(archive) == code


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252"])
def test_raw_accents_are_read(path, encoding):
    path.write_bytes(path.read_text().replace("Sala", "Área de serviço").encode(encoding))
    assert read_ifc(path).rooms[0].name == "Área de serviço"


def test_stars_written_for_unset_values_are_mended(path):
    before = read_ifc(path)
    path.write_text(path.read_text().replace(".AREA.,$", ".AREA.,*"))
    assert read_ifc(path) == before


def test_an_entity_that_cannot_be_parsed_is_reported(path):
    path.write_text(path.read_text().replace("IFCSPACE(", "IFCSPICE("))
    assert [found.code for found in read_ifc(path).findings] == ["ifc-faults"]


def mutated(text, seed):
    pick = random.Random(seed)
    lines = text.splitlines()
    entities = [index for index, line in enumerate(lines) if line.startswith("#")]
    for index in pick.sample(entities, 12):
        tokens = list(re.finditer(r"(?<=[(,])(#\d+|-?\d+\.[\dE-]*|\$)", lines[index]))
        if not tokens or pick.random() < 0.1:
            lines[index] = ""
            continue
        token = pick.choice(tokens)
        other = f"#{pick.randrange(1, len(entities))}"
        new = pick.choice(
            ["$", other, other] if token[0][0] == "#" else ["0.", "-1.", "0.37", "7.5", "1.E12", "'x'", "$"]
        )
        lines[index] = lines[index][: token.start()] + new + lines[index][token.end() :]
    return "\n".join(lines)


@pytest.mark.parametrize(("sample", "seed"), [*(("house", seed) for seed in range(24)), ("walk-up", 0), ("walk-up", 1)])
def test_a_mutated_sample_ends_in_a_sound_plan_or_a_refusal(tmp_path, sample, seed):
    path = tmp_path / "mutant.ifc"
    path.write_text(mutated((SAMPLES / f"{sample}.ifc").read_text(), seed))
    try:
        drawn = read_ifc(path)
        plan = find_plan(drawn, Settings())
    except InputError as error:
        error.text("pt")
    else:
        check_promises(drawn, plan)
