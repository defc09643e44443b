"""Rewrites docs/published-cases.md from the comparisons that the tests make."""

import json
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
PAGE = ROOT / "docs" / "published-cases.md"
RECORDS = re.compile(r"support\.(published|references)")
HEAD = """# Published cases

`make validation` writes this page from the tests. The cases, with their sources and tolerances, are in
`tests/reference`. Where a source holds a mistake, the value expected is the corrected one.
"""


def recorded() -> list[dict[str, Any]]:
    files = [file for file in sorted(ROOT.glob("tests/**/test_*.py")) if RECORDS.search(file.read_text("utf-8"))]
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "pytest", "-q", "-n", "auto", *map(str, files)]
        subprocess.run(command, cwd=ROOT, env=os.environ | {"FIADA_RECORD": folder}, check=True)
        lines = {line for file in Path(folder).iterdir() for line in file.read_text("utf-8").splitlines()}
    return [json.loads(line) for line in sorted(lines)]


def _difference(row: dict[str, Any]) -> float:
    return abs(row["ours"] / row["expected"] - 1) if row["expected"] else float(abs(row["ours"]) > 1e-9)


def tables(rows: list[dict[str, Any]]) -> Iterator[str]:
    compared = [row for row in rows if "reason" not in row]
    yield f"\n{len(compared)} values are compared. Each case is shown by the one that differs most.\n"
    yield "\n| Case | Values | Quantity | Expected | Ours | Difference |\n|---|--:|---|--:|--:|--:|\n"
    for case, group in groupby(compared, key=lambda row: row["case"]):
        values = list(group)
        row = max(values, key=_difference)
        ours, expected = row["ours"], row["expected"]
        by = f"{100 * (ours / expected - 1):+.1f} %" if expected else f"{ours:+.2g}"
        yield f"| {case} | {len(values)} | {row['quantity']} | {expected:.4g} | {ours:.4g} | {by} |\n"
    yield "\n## Left out\n\n| Case | Reason |\n|---|---|\n"
    yield from (f"| {row['case']} | {row['reason']} |\n" for row in rows if "reason" in row)


if __name__ == "__main__":
    PAGE.write_text(HEAD + "".join(tables(recorded())), encoding="utf-8")
