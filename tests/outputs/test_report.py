import math
import os
import re
import shutil
import subprocess
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image
from scipy.spatial import Delaunay

from fiada.core.model.evidence import Finding, Rule
from fiada.core.model.revision import Revision
from fiada.exporters.report.maps import region_over, rim_of
from support.buildings import designed, room
from support.documents import in_english, report_of, table_rows
from support.ifc_output import check, room_design
from support.plans import opening


@pytest.fixture(scope="module")
def page(design, tmp_path_factory):
    return report_of(design, tmp_path_factory.mktemp("report"))


def chapter(page, name):
    return page.get_element_by_id(name)


def worked_out(text):
    """Both sides of a printed inequality, in either language."""
    python = text.replace(",", ".").replace(";", ",") if ";" in text or re.search(r"\d,\d", text) else text
    python = python.replace("·", "*").replace("−", "-").replace("^", "**")
    return [eval(side, {"__builtins__": {}, "min": min, "max": max}) for side in python.split("≤")]


def test_it_opens_with_the_verdict_and_what_to_do(tmp_path):
    error = Finding("slab-unsupported", "error", element="P1-L1")
    design = room_design(checks=[check("P1-PAR2", 10.001, "slenderness")], findings=(error,))
    page = report_of(in_english(design), tmp_path)
    verdict = page.find(".//section")
    assert verdict.findtext(".//strong").startswith("DO NOT BUILD")
    unsupported, slender = (item.text for item in verdict.findall(".//li"))
    assert "Add a bearing wall" in unsupported
    assert "P1-PAR2" in slender
    assert "use a 19 cm block" in slender
    # The slab passes the one check that it has, and the wall fails by a hair.
    assert table_rows(chapter(page, "slabs"))[0][-1] == "fails"
    assert table_rows(chapter(page, "masonry"))[1][-1] == "101\N{NO-BREAK SPACE}% ✗"
    assert [path.findtext("title").split(":")[0] for path in page.xpath("//path[contains(@class, 'fails')]")] == [
        "L1",
        "PAR2",
    ]


@pytest.mark.parametrize("demand", [math.nan, math.inf])
def test_a_check_with_no_figure_is_shown_failing(demand, tmp_path):
    page = report_of(room_design(checks=[check("P1-L1", demand)]), tmp_path)
    assert chapter(page, "slabs").find(".//tbody/tr")[-1].get("class") == "fails"


def test_rules_to_confirm_are_listed_and_no_others(tmp_path):
    doubtful = replace(check("P1-L1", 8, "punching"), rule=Rule("NBR 2 3.4", confirmed=False))
    page = report_of(in_english(room_design(checks=[doubtful])), tmp_path)
    assert table_rows(chapter(page, "to_confirm")) == [["NBR 2 3.4", "Punching", "P1-L1", "80\N{NO-BREAK SPACE}%"]]


def test_clauses_and_members_are_listed_in_the_order_of_their_numbers(tmp_path):
    checks = [replace(check("P1-L1", 8, "punching"), rule=Rule(f"NBR 2 {n}", confirmed=False)) for n in ("11.5", "6.2")]
    checks += [check(f"P1-PAR{number}", number, "slenderness") for number in (3, 1)]
    page = report_of(room_design(checks=checks), tmp_path)
    assert [row[0] for row in table_rows(chapter(page, "to_confirm"))] == ["NBR 2 6.2", "NBR 2 11.5"]
    [block] = [block for block in page.find_class("check") if block.findtext("h4") == "Esbeltez"]
    assert [row[0] for row in table_rows(block)] == ["PAR1", "PAR3"]
    assert block.find_class("where")[0].text.strip() == "P1"


def test_every_symbol_of_a_check_is_in_the_glossary(page):
    def names(nodes):
        return {"".join([var.text, var.findtext("sub", "")]) for node in nodes for var in node.iter("var")}

    used = names(page.find_class("check"))
    assert len(used) > 30
    assert used - names(page.find_class("glossary")) == set()


def test_a_revision_lists_what_changed(tmp_path):
    design = replace(room_design(), revision=Revision(changed=frozenset({"P1-PAR10", "P1-PAR2", "P1-L1"})))
    assert "P1-L1, P1-PAR2, P1-PAR10" in chapter(report_of(design, tmp_path), "revision").text_content()


def test_it_has_every_chapter_and_every_finding(page, design):
    assert [section.get("id") for section in page.findall("body/section")] == [
        *("verdict", "assumptions", "standards", "to_confirm", "limits", "warnings", "moves", "reading"),
        *("slabs", "wind", "building", "masonry", "tests", "quantities", "settings"),
    ]
    text = page.text_content()
    assert all(finding.text("pt") in text for finding in design.findings)
    assert "fundações" in chapter(page, "limits").text_content()
    assert len(chapter(page, "slabs").findall(".//svg")) == 5  # utilisation, two moments, deflection, curves
    assert "Lajes treliçadas" in text


def test_every_check_is_printed_with_its_figures(page, design):
    printed = set()
    for block in page.find_class("check"):
        for members, *_, demand, capacity, _ in table_rows(block):
            figures = (float(cell.replace(",", ".").replace("−", "-")) for cell in (demand, capacity))
            printed |= {(name, *figures) for figures in [tuple(figures)] for name in members.split(", ")}
    for one in design.checks:
        name, figures = one.element.partition("-")[2] or one.element, (one.demand, one.capacity)
        assert any(row[0] == name and row[1:] == pytest.approx(figures, rel=1e-3, abs=1e-9) for row in printed), one


@pytest.mark.parametrize("language", ["pt", "en"])
def test_each_worked_line_gives_the_figures_of_its_row(language, design, page, tmp_path):
    blocks = (page if language == "pt" else report_of(in_english(design), tmp_path)).find_class("check")
    assert len(blocks) > 15
    for block in blocks:
        name, _, inequality = block.find_class("worked")[0].text_content().partition(": ")
        demand, capacity = worked_out(inequality)
        rows = [row[-3:-1] for row in table_rows(block) if name in row[0].split(", ")]
        figures = [tuple(worked_out("≤".join(row))) for row in rows]
        # Four figures in each term leave about three in a result.
        wanted = pytest.approx((max(demand, 0), max(capacity, 0)), abs=0.005 * abs(capacity))
        assert any((max(a, 0), b) == wanted for a, b in figures), inequality


def test_it_needs_no_script_and_no_other_file(page):
    assert not page.xpath("//script | //link | //img | //iframe | //*[@src] | //@*[starts-with(name(), 'on')]")
    assert not re.search(r"url\(|@import", page.findtext(".//style"))
    assert {link[1:] for link in page.xpath("//@href")} <= set(page.xpath("//@id"))


def test_like_slabs_are_printed_once_and_unlike_ones_never_merged(tmp_path):
    design = designed(*(room(number, opening(f"P{number}-P1", 1.07, 0.81)) for number in (1, 2, 3)))

    def headings(design, name):
        return [heading.text for heading in chapter(report_of(design, tmp_path), name).findall(".//h3")]

    assert headings(design, "slabs") == ["P1, P2, P3"]
    assert headings(design, "masonry") == ["P3", "P2", "P1"]
    error = Finding("slab-unsupported", "error", element="P2-L1")
    assert headings(replace(design, findings=(error,)), "slabs") == ["P1, P3", "P2"]


def test_a_contour_encloses_the_area_where_the_field_is_over_its_level():
    nodes = np.array([(x, y) for x in np.linspace(-2, 2, 41) for y in np.linspace(-2, 2, 41)])
    triangles, radius = Delaunay(nodes).simplices, np.hypot(*nodes.T)

    def area(values, level):
        return region_over(nodes, triangles, rim_of(triangles), values, level).area

    assert area(nodes[:, 0], 0.55) == pytest.approx(4 * 1.45)
    assert area(radius, 1.03) == pytest.approx(16 - math.pi * 1.03**2, rel=0.002)  # with a hole
    assert area(-abs(radius - 1), -0.42) == pytest.approx(math.pi * (1.42**2 - 0.58**2), rel=0.005)  # a ring
    assert area(radius, 9) == 0


def program(name):
    if not (path := shutil.which(name)):
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not installed")
    return path


def chromium(tmp_path, *arguments):
    quiet = ["--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"]
    as_root = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    command = [program("chromium"), "--headless", "--disable-gpu", "--no-first-run", *quiet, *as_root]
    subprocess.run(
        [*command, f"--user-data-dir={tmp_path / 'profile'}", *arguments], check=True, capture_output=True, timeout=600
    )


def test_chromium_shows_a_failure_in_red_on_the_first_screen(tmp_path):
    report_of(room_design(checks=[check("P1-L1", 12)]), tmp_path)
    picture = tmp_path / "screen.png"
    chromium(tmp_path, f"--screenshot={picture}", "--window-size=1000,700", (tmp_path / "report.html").as_uri())
    colours = {colour: count for count, colour in Image.open(picture).convert("RGB").getcolors(10**6)}
    assert colours[0xFC, 0xEC, 0xEB] > 30_000


def test_chromium_prints_it_on_a4_at_full_size_and_inside_the_margins(folder, tmp_path):
    pdf = tmp_path / "report.pdf"
    chromium(tmp_path, f"--print-to-pdf={pdf}", "--no-pdf-header-footer", (folder / "report.html").as_uri())
    text = subprocess.run([program("pdftotext"), "-bbox", pdf, "-"], check=True, capture_output=True).stdout.decode()
    sizes = {(round(float(w)), round(float(h))) for w, h in re.findall(r'<page width="(.*?)" height="(.*?)"', text)}
    assert sizes == {(595, 842)}
    words = re.findall(r'yMin="(.*?)" xMax="(.*?)" yMax="(.*?)">(.*?)<', text)
    assert max(float(right) for _, right, _, _ in words) < 595 - 14 / 25.4 * 72 + 2
    # A table too wide for the page would make Chromium shrink all of it. The first heading is 11.2 pt.
    top, _, bottom, _ = next(word for word in words if word[3] == "Resultado")
    assert float(bottom) - float(top) > 11.2
    assert "concrete.fck_mpa" in text
