import json

import pytest

from fiada.exporters.results import write_results
from support.buildings import designed, room
from support.command import fiada

HEADER = "Pavimento;Material;Lote;Resistência (MPa)"
PRISMS = ["9,0", "6,0", "8", "6,2", "9,0", "6,4"]  # fpk = 6.0 + 6.2 - 6.4 = 5.8


@pytest.fixture
def folder(tmp_path):
    sampling = [
        {"storey": storey, "material": material, "specified_mpa": mpa, "lots": 1, "specimens": 6}
        for storey, prism in (("P1", 6.0), ("P2", 4.5))
        for material, mpa in (("prism", prism), ("grout", 15))
    ]
    storeys = [{"id": "P1", "name": "Térreo"}, {"id": "P2", "name": "1º Pavimento"}]
    content = {"storeys": storeys, "control": {"standard": "limit_state", "sampling": sampling}}
    (tmp_path / "results.json").write_text(json.dumps(content))
    return tmp_path


def table(storey="P2", results=PRISMS, header=HEADER):
    return "\r\n".join([header, *(f"{storey};Prisma;A;{result}" for result in results)])


def control(folder, content, *options):
    path = folder / "ensaios.csv"
    path.write_bytes(content if isinstance(content, bytes) else content.encode("cp1252"))
    return fiada("control", path, "--lang", "en", *options)


def test_a_design_states_its_lots_and_is_the_specification(tmp_path):
    design = designed(room(1))
    write_results(design, tmp_path / "results.json")
    sampling = json.loads((tmp_path / "results.json").read_text(encoding="utf-8"))["control"]["sampling"]
    assert [(row["material"], row["lots"], row["specimens"]) for row in sampling] == [
        (material, 1, 6) for material in ("block", "mortar", "grout", "prism", "grouted_prism")
    ]
    run = control(tmp_path, "Ensaio;CP 1;CP 2;CP 3;CP 4;CP 5;CP 6\nprisma oco;" + ";".join(PRISMS))
    assert run.exit_code == 0
    assert f"estimated 5.80, specified {design.storeys[0].strength.prism_mpa:g} MPa" in run.output
    assert "no results yet: 4" in run.output


def test_a_weak_lot_is_rejected_and_recorded(folder):
    run = control(folder, table("térreo"), "-o", folder / "out")
    assert (run.exit_code, "P1, hollow prism, lot A: REJECTED" in run.output) == (3, True)
    record = json.loads((folder / "out" / "control.json").read_text(encoding="utf-8"))
    assert (record["passes"], record["lots"][0]["strength_mpa"], len(record["untested"])) == (False, 5.8, 3)


@pytest.mark.parametrize(
    "content",
    [
        "Obra São João;;;\r\nMaterial;Concreto;;\r\n;;;\r\n\r\n" + table("1° PAVIMENTO") + "\r\n;;;\r\n",
        table().encode("utf-8-sig"),
        table().replace(";", "\t").encode("utf-16"),
        table().replace(",", ".").replace(";", ","),
        "sep=;\n" + table(results=[f'" {result} MPa"' for result in PRISMS]),
        table(results=PRISMS[:3]) + "\r\n" + table(results=PRISMS[3:]) + "\r\nEng. responsável",
        table(header=f"{HEADER};Idade (dias)", results=[*(f"{result};28" for result in PRISMS), "3,0;7"]),
        table(header=f"{HEADER};Resistência especificada", results=[f"{result};4,5" for result in PRISMS]),
    ],
)
def test_the_ways_that_spreadsheets_save_a_table(folder, content):
    run = control(folder, content)
    assert (run.exit_code, "6 results, mean 7.43; estimated 5.80" in run.output) == (0, True)


def test_twin_grout_specimens_count_once_at_their_highest(folder):
    rows = [f"P1;Graute;{number};{result}" for number in range(6) for result in (10, 20)]
    run = control(folder, "\n".join(["Pavimento;Material;Exemplar;MPa", *rows]))
    assert "6 results, mean 20.00; estimated 17.00" in run.output


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (table(results=PRISMS[:5]), "P2, hollow prism, lot A: too few specimens. There are 5 results"),
        (table(results=[*PRISMS, "rompeu"]), 'line 8: "rompeu" is not a strength'),
        (table(results=[*PRISMS, "-3"]), "line 8"),
        (table(results=[*PRISMS, "6500"]), "line 8"),
        (table("P9"), "P1 (Térreo), P2 (1º Pavimento)"),
        (table() + "\n;Média;;7,4", 'line 8: material "Média"'),
        (table().replace(";", ","), "line 2: it has more cells"),
        (table(header="Pavimento;Material;Lote;Resistência (kgf/cm2)"), 'no column "Strength (MPa)"'),
        (table(header=f"{HEADER};Tensão"), "say the same thing"),
        (table(header=f"{HEADER};Idade", results=[f"{result};7" for result in PRISMS]), "no result is of 28 days"),
        (HEADER, "no results"),
        (b"", "no column"),
        (b"PK\x03\x04", "Save as"),
    ],
)
def test_a_table_that_cannot_be_judged_is_refused_with_its_cause(folder, content, cause):
    run = control(folder, content, "-o", folder / "out")
    assert (run.exit_code, cause in run.output, "ensaios.csv" in run.output) == (2, True, True)
    assert not (folder / "out").exists()


def test_a_missing_or_foreign_design_is_refused(folder, monkeypatch):
    monkeypatch.chdir(folder)
    assert control(folder, table(), "--design", folder).exit_code == 0
    assert "cannot be opened" in control(folder, table(), "--design", folder / "other.json").output
    (folder / "results.json").write_text("[1]")
    assert "not a results.json" in control(folder, table()).output
    (folder / "results.json").unlink()
    run = control(folder, table())
    assert (run.exit_code, "--design" in run.output) == (2, True)
