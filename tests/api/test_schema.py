import json
from importlib import resources

import jsonschema
import pytest

import fiada
from support.shared import SAMPLES

SCHEMA = json.loads(resources.files("fiada").joinpath("results.schema.json").read_bytes())


def closed(schema):
    """Readers must allow new fields, but the schema should describe every one that is written today."""
    objects = {name: closed(one) if "properties" in one else one for name, one in schema.get("$defs", {}).items()}
    return schema | {"additionalProperties": False} | ({"$defs": objects} if objects else {})


EVERYTHING = """
[modulation]
mode = "snap"
family = "15x30"
[panels.P1-L1]
type = "lattice"
[[add_beams]]
storey = "P1"
start = [3.75, 7.5]
end = [6.9, 7.5]
"""


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    project = tmp_path_factory.mktemp("schema") / "project.toml"
    project.write_text(EVERYTHING)
    return fiada.design(fiada.read(SAMPLES / "house.ifc", project=project)).to_dict()


def test_the_schema_describes_every_field_that_is_written(results):
    (storey,) = results["storeys"]
    assert all(
        [results["moves"], storey["beams"], *(any(p[k] for p in storey["panels"]) for k in ("lattice", "classical"))]
    )
    jsonschema.Draft202012Validator.check_schema(SCHEMA)
    assert [error.message[:200] for error in jsonschema.Draft202012Validator(closed(SCHEMA)).iter_errors(results)] == []


def test_the_schema_refuses_a_missing_field(results):
    with pytest.raises(jsonschema.ValidationError, match="checks"):
        jsonschema.validate({name: value for name, value in results.items() if name != "checks"}, SCHEMA)
