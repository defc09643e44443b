import re
import runpy

from support.shared import ROOT


def test_the_settings_page_is_up_to_date():
    tool = runpy.run_path(str(ROOT / "tools" / "settings_page.py"))
    assert tool["page"]() == tool["PAGE"].read_text(encoding="utf-8"), "run tools/settings_page.py"


def test_every_link_leads_to_a_file():
    for page in [*ROOT.glob("README*.md"), *ROOT.glob("docs/*.md"), *ROOT.glob("samples/*.md")]:
        for link in re.findall(r"\]\(([^)#:]+)[)#]", page.read_text(encoding="utf-8")):
            assert (page.parent / link).exists(), f"{page.name}: {link}"
