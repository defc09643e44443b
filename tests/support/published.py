"""Comparisons with published cases. With FIADA_RECORD set to a folder, they are noted for the validation page."""

import json
import os
from pathlib import Path

import pytest


def agrees(case, quantity, ours, expected, *, rel=None, abs=None):
    _record(case=case, quantity=quantity, ours=float(ours), expected=float(expected))
    assert ours == pytest.approx(expected, rel=rel, abs=abs), f"{case}: {quantity}"


def left_out(case, reason):
    _record(case=case, reason=reason)


def _record(**row):
    if folder := os.environ.get("FIADA_RECORD"):
        with (Path(folder) / f"{os.getpid()}.jsonl").open("a", encoding="utf-8") as file:
            print(json.dumps(row), file=file)
