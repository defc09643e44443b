import tomllib

import pytest

from fiada.core.errors import InputError
from fiada.core.text import catalogue
from fiada.host.client import Choice
from fiada.host.form import drawing_form, options_form, override_form
from fiada.host.project_file import save
from fiada.importers.project import read_settings

FCK = ("concrete", "fck_mpa")
ROLE = ("walls", "P1-PAR1", "role")


@pytest.mark.parametrize(
    ("before", "key", "value", "after"),
    [
        ("[concrete]\nfck_mpa = 25  # do laudo\n", FCK, 30, "[concrete]\nfck_mpa = 30  # do laudo\n"),
        ("[Concrete]\n FCK_mpa=25\n", FCK, 30, "[Concrete]\n FCK_mpa=30\n"),
        ("[concrete]\nfck_mpa = 30 # laudo\n", FCK, None, "[concrete]\n# fck_mpa = 30 # laudo\n"),
        ("[concrete]\n# fck_mpa = 25\n# x\n", FCK, 30, "[concrete]\n# fck_mpa = 25\nfck_mpa = 30\n# x\n"),
        ("[concrete]\n\n# lajes\n[slabs]\n", FCK, 30, "[concrete]\nfck_mpa = 30\n\n# lajes\n[slabs]\n"),
        ("# [concrete]\n", FCK, 30, "# [concrete]\n\n[concrete]\nfck_mpa = 30\n"),
        ("concrete.exposure = 'I'\n[slabs]\n", FCK, 30, "concrete.exposure = 'I'\nconcrete.fck_mpa = 30\n[slabs]\n"),
        ("concrete = {exposure='I'} # a\n", FCK, 30, 'concrete = { exposure = "I", fck_mpa = 30 } # a\n'),
        ("[project]\nname = 'Bloco #2' # a\n", ("project", "name"), 'A "B"', '[project]\nname = "A \\"B\\"" # a\n'),
        ("[walls.p1-par1]\nrole = 'bearing'\n", ROLE, "partition", '[walls.p1-par1]\nrole = "partition"\n'),
        ("[walls.P1-PAR1]\nrole = 'bearing'\n", ROLE, None, "# [walls.P1-PAR1]\n# role = 'bearing'\n"),
        (
            "[walls]\nP1-PAR2.exists = false\n",
            ROLE,
            "bearing",
            '[walls]\nP1-PAR2.exists = false\n\n[walls."P1-PAR1"]\nrole = "bearing"\n',
        ),
        (
            "[walls]\nP1-PAR1.exists = true\n",
            ROLE,
            "bearing",
            '[walls]\nP1-PAR1.exists = true\n"P1-PAR1".role = "bearing"\n',
        ),
        (
            "[dxf]\nwall_layers = [\n 'A', # térreo\n]\n",
            ("dxf", "wall_layers"),
            ["B"],
            "[dxf]\n# wall_layers = [\n#  'A', # térreo\n# ]\nwall_layers = [\"B\"]\n",
        ),
        (
            "[[dxf.storeys]]\nname = 'T'\n",
            ("dxf", "unit"),
            "cm",
            "[[dxf.storeys]]\nname = 'T'\n\n[dxf]\nunit = \"cm\"\n",
        ),
    ],
)
def test_a_setting_changes_and_the_rest_of_the_file_stays(tmp_path, before, key, value, after):
    project = tmp_path / "project.toml"
    project.write_text(before, encoding="utf-8")
    save(project, {key: value})
    assert project.read_text(encoding="utf-8") == after


@pytest.mark.parametrize("encoding", ["cp1252", "utf-16", "utf-8-sig"])
def test_a_file_from_notepad_keeps_its_accents_and_line_ends(tmp_path, encoding):
    project = tmp_path / "project.toml"
    project.write_bytes("# fundação\r\n[concrete]\r\n".encode(encoding))
    save(project, {FCK: 30})
    assert project.read_bytes().decode() == "# fundação\r\n[concrete]\r\nfck_mpa = 30\r\n"


@pytest.mark.parametrize(
    ("typed", "code"),
    [
        ({"concrete.fck_mpa": "trinta"}, "host-not-number"),
        ({"concrete.fck_mpa": "nan"}, "host-not-number"),
        ({"concrete.fck_mpa": "5"}, "host-out-of-range"),
        ({"concrete.exposure": "IV", "project.name": "A"}, "concrete-too-weak"),
        ({"schedule.walls_days": "30,5"}, "setting-type"),
    ],
)
def test_what_the_command_line_would_refuse_is_not_saved(tmp_path, typed, code):
    (tmp_path / "project.toml").write_text("# mine\n")
    with pytest.raises(InputError) as refusal:
        options_form(Choice(folder=str(tmp_path)), "pt").save(typed)
    assert refusal.value.code == code
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("project.toml", "# mine\n")]


def test_every_choice_of_the_options_reaches_the_settings(tmp_path):
    choice = Choice(model=str(tmp_path / "casa.ifc"))
    assert not options_form(choice, "pt").save({})
    assert not choice.output().exists()
    options_form(choice, "pt").save({"concrete.fck_mpa": "42,5", "wind.speed_m_s": "35"})
    for field in options_form(choice, "pt").fields:
        for text in field.choices:
            options_form(choice, "pt").save({field.name: text})
            table, name = field.key
            assert getattr(getattr(read_settings(choice.project()), table), name) == (text or None)
    options_form(choice, "en").save({"wind.speed_m_s": " "})
    settings = read_settings(tmp_path / "casa-fiada/project.toml")
    assert (settings.concrete.fck_mpa, settings.wind.speed_m_s) == (42.5, None)


def test_a_line_typed_while_the_form_is_open_is_kept(tmp_path):
    form = options_form(Choice(folder=str(tmp_path)), "en")
    form.project.write_text("[concrete]\nfck_mpa = 35\n")
    form.save({"concrete.fck_mpa": "25", "project.client": "Obra & Cia"})
    assert read_settings(form.project).concrete.fck_mpa == 35


def test_saving_the_drawing_form_confirms_the_unit_and_layers_and_no_assumption(tmp_path):
    choice = Choice(model="/a.dxf", folder=str(tmp_path))
    detected = {"dxf.unit": "cm", "dxf.wall_layers": ["A, 1", "B"], "dxf.storey_height_m": 2.7}
    report = {"model": "/a.dxf", "detected": detected, "drawing_layers": ["A, 1", "B"]}
    assert not drawing_form(choice, report | {"model": "/other.dxf"}, "pt").save({})
    drawing_form(choice, report, "pt").save({})
    assert tomllib.loads(choice.project().read_text())["dxf"] == {"unit": "cm", "wall_layers": ["A, 1", "B"]}


def report_in(folder):
    ids = {"P1-PAR1": "walls", "P1-L1": "panels", "P1-L2": "panels", "P1-J1": "openings"}
    return {"folder": str(folder), "elements": {id: {"table": table, "sources": [table]} for id, table in ids.items()}}


def test_an_override_is_set_and_taken_back(tmp_path):
    report = report_in(tmp_path)
    override_form(report, {"walls"}, "en").save({"walls.role": "partition", "walls.exists": "false"})
    form = override_form(report, {"P1-PAR1"}, "en")
    assert [field.text for field in form.fields if field.text] == ["partition", "false"]
    form.save({"walls.role": "", "walls.exists": "true"})
    assert read_settings(form.project).walls == {}


def test_a_slab_that_became_two_panels_is_not_overridden_at_a_guess(tmp_path):
    with pytest.raises(InputError, match="just one"):
        override_form(report_in(tmp_path), {"panels"}, "en")


def test_every_field_has_a_label_and_a_tooltip(tmp_path):
    choice, report = Choice(folder=str(tmp_path)), report_in(tmp_path)
    forms = [options_form(choice, "pt"), drawing_form(choice, None, "pt")]
    forms += [override_form(report, {id}, "pt") for id in report["elements"]]
    fields = [field for form in forms for field in form.fields]
    assert [field.name for field in fields if f"host.field.{field.name}" not in catalogue()] == []
    assert [label for field in fields for label in field.choices.values() if "_" in label] == []
    assert all(field.tooltip for field in fields)
