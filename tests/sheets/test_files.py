"""The sheets as files: valid, to scale, legible, repeatable, and safe from the user's own text."""

import io
import os
import pickle
import re
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import ezdxf
import numpy as np
import pytest
import shapely
from ezdxf import bbox
from ezdxf.disassemble import make_primitive
from ezdxf.lldxf.tagwriter import TagCollector
from PIL import Image

from fiada.core.model.evidence import Check, Rule
from fiada.core.settings import Project
from fiada.core.text import catalogue
from fiada.exporters.sheets import write_sheets
from fiada.exporters.sheets.album import compose
from fiada.exporters.sheets.paper.dxf import Writer
from fiada.exporters.sheets.paper.dxf_blank import Blank

STEEL = "armacao-positiva", "armacao-negativa"
ISO_A = {(420, 297), (594, 420), (841, 594), (1189, 841)}


def lettering(layout):
    for entity in layout:
        if entity.dxftype() == "TEXT":
            yield entity
        elif entity.dxftype() == "DIMENSION":
            yield from entity.get_geometry_block().query("TEXT")


def words_of(sheet):
    return [text.plain_text() for text in lettering(sheet.modelspace())]


def paper_of(name, sheet):
    """The paper's size in mm, and the centimetres of model that its viewport shows in each."""
    layout = sheet.paperspace(name)
    main, viewport = layout.viewports()
    assert main.dxf.id == 1
    assert [entity.dxftype() for entity in layout] == ["VIEWPORT"] * 2  # LibreCAD would draw more over the model
    return (layout.dxf.paper_width, layout.dxf.paper_height), viewport.dxf.view_height / viewport.dxf.height


@pytest.fixture
def every_sheet(sheets, long_sheets):
    return [*sheets.items(), *long_sheets.items()]


def test_every_kind_of_sheet_is_written_and_indexed(sheets):
    kinds = list(dict.fromkeys(name.partition("-")[2] for name in sheets))
    assert kinds == [
        "notas",
        "cargas",
        "fiadas",
        "elevacoes",
        "vergas",
        "cortes",
        "detalhes",
        "formas",
        "armacao-positiva",
        "armacao-negativa",
        "vigas",
    ]
    for name, sheet in sheets.items():
        assert f"{name[:2]}/{len(sheets):02}" in words_of(sheet)
        assert name[:2] in words_of(sheets["01-notas"])


def test_files_pass_the_audit_and_define_what_they_use(sheets):
    for sheet in sheets.values():
        auditor = sheet.audit()
        assert not auditor.errors
        assert not auditor.fixes
        assert sheet.header["$INSUNITS"] == 5  # cm
        assert {entity.dxf.layer for entity in sheet.modelspace()} <= {layer.dxf.name for layer in sheet.layers}
        assert all(layer.dxf.linetype in sheet.linetypes for layer in sheet.layers)


def test_viewport_shows_the_scale_that_the_title_block_states(every_sheet):
    for name, sheet in every_sheet:
        size, cm_per_mm = paper_of(name, sheet)
        assert size in ISO_A
        if "notas" not in name:
            assert round(10 * cm_per_mm, 6) in (10, 20, 25, 50, 100)
            assert f"1:{10 * cm_per_mm:.0f}" in words_of(sheet)


def test_text_is_large_enough_and_clear_of_other_text(every_sheet):
    for name, sheet in every_sheet:
        texts = list(lettering(sheet.modelspace()))
        assert min(text.dxf.height for text in texts) / paper_of(name, sheet)[1] >= 1.8 - 1e-9
        # Measured by ezdxf with this machine's fonts, not by the product's own estimate.
        boxes = np.array(
            [shapely.MultiPoint([v.vec2 for v in make_primitive(t).vertices()]).convex_hull for t in texts]
        )
        a, b = shapely.STRtree(boxes).query(boxes, predicate="intersects")
        assert [(texts[i].dxf.text, texts[j].dxf.text) for i, j in zip(a, b, strict=True) if i < j] == [], name


def test_only_the_trim_line_lies_outside_the_frame(sheets):
    for name, sheet in sheets.items():
        (width, height), cm = paper_of(name, sheet)
        frame = shapely.box(25 * cm, 10 * cm, (width - 10) * cm, (height - 10) * cm).buffer(1e-3)
        boxes = bbox.multi_flat(sheet.modelspace().query("TEXT LWPOLYLINE DIMENSION"), fast=True)
        outside = [box for box in boxes if not frame.contains(shapely.multipoints([*box]))]
        assert [(box.size.x, box.size.y) for box in outside] == [(width * cm, height * cm)], name


def test_a_dimension_shows_what_it_measures_and_would_again_if_moved(every_sheet):
    for _, sheet in every_sheet:
        for dimension in sheet.modelspace().query("DIMENSION"):
            (figure,) = dimension.get_geometry_block().query("TEXT")
            assert float(figure.dxf.text.replace(",", ".")) == pytest.approx(dimension.get_measurement(), abs=0.051)
            style = sheet.dimstyles.get(dimension.dxf.dimstyle).dxf
            assert (dimension.dxf.text, style.dimlfac) == ("<>", 1)
            assert style.dimtxt == sheet.header["$DIMTXT"] == figure.dxf.height


def failing(design, element):
    check = Check(element=element, name="shear", rule=Rule("NBR 6118 19.4.1"), demand=2.0, capacity=1.0, unit="kN")
    return replace(design, storeys=(replace(design.storeys[0], checks=(check,)), *design.storeys[1:]))


@pytest.mark.parametrize(
    ("element", "kinds"),
    [
        ("P1-PAR5", {"cargas", "fiadas", "elevacoes", "cortes", "detalhes", "formas", *STEEL}),
        ("P1-J1", {"cargas", "fiadas", "elevacoes", "vergas", "cortes", "formas", *STEEL}),
        ("P1-L2", {"cortes", "detalhes", "formas", *STEEL}),
        ("P1-VG1", {"cortes", "formas", *STEEL, "vigas"}),
    ],
)
def test_a_failed_member_is_marked_wherever_it_shows(one_storey, issue, element, kinds):
    sheets = {name: words_of(sheet) for name, sheet in issue(failing(one_storey, element)).items()}
    marked = {name[3:] for name, words in sheets.items() if any(text.endswith("NÃO ATENDE") for text in words)}
    assert marked == kinds
    assert all(any("NÃO EXECUTAR" in text for text in words) for words in sheets.values())
    assert any(text.startswith(f"{element}, ") for text in sheets["01-notas"])


def test_a_failed_wall_is_not_drawn_with_its_sound_twins(design, issue):
    words = [text for sheet in issue(failing(design, "P3-PAR5")).values() for text in words_of(sheet)]
    assert {"PAR5 - P3", "1ª FIADA - P3", "1ª FIADA - P4"} <= set(words)


def test_a_passing_design_has_no_failure_marks_but_asks_for_a_signature(design, sheets):
    assert design.passes
    for sheet in sheets.values():
        assert not sheet.modelspace().query("*[layer=='DES-NAO-ATENDE']")
        assert any("assinatura do responsável técnico" in text for text in words_of(sheet))


def test_movement_joints_are_drawn(one_storey, issue):
    (level,) = one_storey.storeys
    walls = [replace(one, sliding_top=one.wall.id == "P1-PAR3") for one in level.walls]
    walls[1] = replace(walls[1], wall=replace(walls[1].wall, control_joints_m=(2.0,)))
    sheets = issue(replace(one_storey, storeys=(replace(level, walls=tuple(walls)),)))
    joints = [
        np.ptp(line.get_points("xy"), axis=0).round().tolist()
        for name, sheet in sheets.items()
        for line in sheet.modelspace().query("LWPOLYLINE[layer=='ALV-JUNTA']")
        if "elevacoes" in name
    ]
    assert [0, 260] in joints  # up PAR2
    assert [434, 0] in joints  # along PAR3


def test_names_from_the_users_file_stay_text(one_storey, issue):
    name = "../a\\P{\\H9x;%%c%<\\AcVar>%^J\n$x^$ " + "long " * 80
    storey = replace(one_storey.storeys[0], storey=replace(one_storey.storeys[0].storey, name=name))
    settings = replace(one_storey.settings, project=Project(language="en", name=name, client="Дом 家"))
    sheets = issue(replace(one_storey, settings=settings, storeys=(storey,)), pdf=True)
    assert all(re.fullmatch(r"\d\d-[a-z-]+", file) for file in sheets)
    stored = [text.dxf.text for sheet in sheets.values() for text in lettering(sheet.modelspace())]
    assert not [text for text in stored if re.search(r"\\|%%|%<|\^[^ ]|\n", text)]
    assert "Дом 家" in stored
    assert "FIRST COURSE - P1" in stored


def test_a_design_with_nothing_to_draw_still_gets_its_notes(one_storey, issue):
    bare = replace(one_storey.storeys[0].storey, walls=(), junctions=(), panels=(), beams=())
    storey = replace(one_storey.storeys[0], storey=bare, walls=(), lintels=(), panels=(), bars=(), checks=())
    assert list(issue(replace(one_storey, storeys=(storey,)))) == ["01-notas"]


def test_pdf_has_the_same_sheets_at_the_same_size(design, sheets, tmp_path):
    write_sheets(design, tmp_path, dxf=False, pdf=True)
    assert [file.name for file in tmp_path.iterdir()] == ["sheets.pdf"]
    pdf = (tmp_path / "sheets.pdf").read_bytes()
    boxes = re.findall(rb"/MediaBox\s*\[\s*0\s+0\s+([\d.]+)\s+([\d.]+)", pdf)
    sizes = [tuple(round(float(points) * 25.4 / 72) for points in box) for box in boxes]
    assert sizes == [paper_of(name, sheet)[0] for name, sheet in sheets.items()]
    assert b"/Subtype /Image" not in pdf


def test_each_object_of_the_pdf_is_where_its_index_says(one_storey_folder):
    pdf = (one_storey_folder / "sheets.pdf").read_bytes()
    index = pdf[int(pdf.split()[-2]) :]
    offsets = re.findall(rb"(\d{10}) 00000 n \n", index)
    assert index.startswith(b"xref\n0 %d\n" % (len(offsets) + 1))
    assert all(pdf.startswith(b"%d 0 obj" % number, int(at)) for number, at in enumerate(offsets, start=1))


def needs(*programs):
    for program in programs:
        if not shutil.which(program):
            (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{program} is not installed")


def test_another_program_reads_the_pdfs_text(one_storey_folder):
    needs("pdftotext")
    read = subprocess.run(["pdftotext", one_storey_folder / "sheets.pdf", "-"], capture_output=True, check=True)
    assert not read.stderr
    assert all(words in read.stdout.decode() for words in ("Edifício Ipê", "1ª FIADA - P1", "Ø6.3", "14×19×39"))


def test_the_pdfs_text_stands_where_the_dxfs_does(one_storey_folder):
    needs("pdftotext")
    command = ["pdftotext", "-bbox", "-f", "2", "-l", "2", one_storey_folder / "sheets.pdf", "-"]
    read = subprocess.run(command, capture_output=True, check=True).stdout.decode()
    found = re.findall(r'xMin="(.+?)" yMin="(.+?)" xMax="(.+?)" yMax="(.+?)">(PAR\d)<', read)
    sheet = ezdxf.readfile(one_storey_folder / "sheets" / "02-cargas.dxf")
    (_, height_mm), cm = paper_of("02-cargas", sheet)
    names = [text for text in sheet.modelspace().query("TEXT") if re.fullmatch(r"PAR\d", text.dxf.text)]
    assert {text.dxf.rotation for text in names} == {0, 90}
    assert len(found) == len(names)
    for text in names:
        at = shapely.Point(text.dxf.insert.x / cm * 72 / 25.4, (height_mm - text.dxf.insert.y / cm) * 72 / 25.4)
        assert any(shapely.box(*map(float, box)).distance(at) < 0.5 for *box, name in found if name == text.dxf.text)


def test_handles_are_unique_and_below_the_next_free_one(one_storey_folder):
    for file in one_storey_folder.glob("sheets/*.dxf"):
        lines = file.read_text(encoding="utf-8").splitlines()
        tags = zip(lines[::2], lines[1::2], strict=True)
        seed, *handles = (int(value, 16) for code, value in tags if int(code) in (5, 105))
        assert len(set(handles)) == len(handles)
        assert max(handles) < seed


def test_two_runs_write_the_same_bytes(one_storey, tmp_path):
    (tmp_path / "design").write_bytes(pickle.dumps(one_storey))
    code = (
        "import pathlib, pickle, sys; from fiada.exporters.sheets import write_sheets;"
        "write_sheets(pickle.load(open('design', 'rb')), pathlib.Path(sys.argv[1]), pdf=True)"
    )
    runs = []
    for seed in "12":
        subprocess.run(
            [sys.executable, "-c", code, seed], cwd=tmp_path, env=os.environ | {"PYTHONHASHSEED": seed}, check=True
        )
        runs.append({file.name: file.read_bytes() for file in (tmp_path / seed).rglob("*.*")})
    assert [name for name in runs[0] if runs[0][name] != runs[1][name]] == []
    assert "sheets.pdf" in runs[0]


def test_librecad_prints_every_kind_of_sheet(one_storey_folder, tmp_path):
    needs("librecad", "pdftoppm")
    kinds = {file.stem[3:]: file for file in one_storey_folder.glob("sheets/*.dxf")}
    sheets = [Path(shutil.copy(file, tmp_path)) for file in kinds.values()]
    environment = os.environ | {"QT_QPA_PLATFORM": "offscreen", "HOME": str(tmp_path)}
    subprocess.run(["librecad", "dxf2pdf", "-a", *sheets], env=environment, check=True, timeout=600)
    assert len(sheets) == 11
    for sheet in sheets:
        picture = subprocess.run(
            ["pdftoppm", "-scale-to", "800", sheet.with_suffix(".pdf")], capture_output=True, check=True
        )
        pixels = np.asarray(Image.open(io.BytesIO(picture.stdout)).convert("L"))
        height, width = pixels.shape
        # Clear of the frame, so that only the drawings count.
        inked = pixels[height // 5 : -height // 5, width // 5 : -width // 5] < 240
        assert 0.002 < inked.mean() < 0.6, sheet.name


def test_stamped_entities_are_those_that_ezdxf_would_have_written(one_storey, tmp_path):
    def tags(layout):
        for entity in layout:
            collector = TagCollector(dxfversion="AC1024", optional=False)
            entity.export_dxf(collector)
            own = (5, 330, 2) if entity.dxftype() == "DIMENSION" else (5, 330)
            yield from (tag for tag in collector.tags if tag.code not in own)

    stencils = {}
    for page, _ in compose(one_storey):
        stamped, built = (Writer(Blank(page, "pt", {}), stencils) for _ in range(2))
        stamped.stamp(stamped.blank.document.modelspace(), page.shapes)
        stamped.blank.document.saveas(tmp_path / "sheet.dxf")
        for shape in page.shapes:
            built.add(built.blank.document.modelspace(), shape)
        read, made = ezdxf.readfile(tmp_path / "sheet.dxf").modelspace(), built.blank.document.modelspace()
        for ours, theirs in zip(tags(read), tags(made), strict=True):
            assert ours == theirs or (ours.code == theirs.code and abs(ours.value - theirs.value) < 2e-4), page.name


def test_heads_and_notes_have_the_same_parts_in_both_languages():
    for key, entry in catalogue().items():
        if key.startswith(("sheet.heads.", "sheet.notes.")):
            parts = "|" if ".heads." in key else "\n"
            assert entry["pt"].count(parts) == entry["en"].count(parts), key
