import re
import shlex

from support.command import fiada
from support.shared import ROOT


def test_the_tutorial_runs_as_it_is_written(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    project = ""
    for kind, text in re.findall(r"```(sh|toml)\n(.*?)```", (ROOT / "docs/tutorial.md").read_text("utf-8"), re.DOTALL):
        if kind == "toml":
            project += text
            (tmp_path / "house/project.toml").write_text(project)
        for line in text.splitlines() if kind == "sh" else ():
            run = fiada(*shlex.split(line)[1:])
            assert run.exit_code == 0, f"{line}\n{run.output}"
    assert "Sheets to reissue" in run.output
    assert {"report.html", "sheets.pdf", "findings.bcf"} < {file.name for file in (tmp_path / "house/rev-b").iterdir()}
