"""The published cases for slabs and beams, and one way of holding results against them."""

import tomllib
from functools import cache
from pathlib import Path

from support.published import agrees, left_out


@cache
def reference(name):
    return tomllib.loads((Path(__file__).parents[1] / "reference" / f"{name}.toml").read_text(encoding="utf-8"))


def cases_of(name):
    return {case["id"]: case for case in reference(name)["case"]}


def target(expected):
    return expected.get("recomputed", expected.get("printed"))


def meets(case, found, omitted=None):
    """Every expected value is met, or is in `omitted` with the reason."""
    for name, expected in (case.get("expected") or case["expect"]).items():
        if name in (omitted or {}):
            left_out(f"{case['id']}: {name}", omitted[name])
        else:
            agrees(case["id"], name, float(found[name]), float(target(expected)), abs=expected.get("tol", 0) + 1e-9)
