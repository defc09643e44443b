"""An office's own title block and layers."""

from dataclasses import replace

import ezdxf
import pytest
import shapely
from ezdxf.enums import TextEntityAlignment

from fiada.core.errors import InputError
from fiada.core.settings.sheets import OwnLayer, Sheets
from fiada.exporters.sheets import read_office
from fiada.exporters.sheets.paper.shapes import Area, Text
from fiada.importers.project import read_settings


def drawn_block(file, *, per_mm=1.0, units=4, size=(200, 90)):
    """Away from the origin, in a block, with a divided top row, a logo, and fields of three kinds."""
    document = ezdxf.new("R2010", units=units)
    block, (width, height) = document.blocks.new("CARIMBO"), size
    block.add_lwpolyline([(0, 0), (width, 0), (width, height), (0, height)], close=True)
    block.add_line((100, 60), (100, height))
    block.add_hatch().paths.add_edge_path().add_arc((20, 20), 8)
    block.add_text("Souza Engenharia", height=4).set_placement((40, 20))
    block.add_text("Obra: {project}", height=4).set_placement((5, 75))
    block.add_text("{TITLE}", height=3).set_placement((100, 45), align=TextEntityAlignment.MIDDLE_CENTER)
    block.add_mtext("{\\C1;Folha \\{number\\}}\\PEsc. \\{scale\\}", {"char_height": 3, "insert": (150, 30)})
    block.add_attdef("CLIENT", (105, 75), "-", dxfattribs={"height": 3})
    scales = {"xscale": per_mm, "yscale": per_mm}
    document.modelspace().add_blockref("CARIMBO", (500, -300), scales).add_auto_attribs({"CLIENT": "?"})
    document.saveas(file)
    return Sheets(title_block=str(file))


@pytest.fixture(scope="module")
def own_sheets(one_storey, issue, tmp_path_factory):
    folder = tmp_path_factory.mktemp("office")
    drawn_block(folder / "carimbo.dxf")
    (folder / "project.toml").write_text(
        f"""
        [project]
        name = "Residencial {"muito " * 20}longo"
        client = "Ana %%c"
        [sheets]
        title_block = "{(folder / "carimbo.dxf").as_posix()}"
        layers = [
          {{ layer = "alv-bloco-inteiro", name = "A-Blocos", colour = 3 }},
          {{ layer = "MAS-OPENING-ABOVE", name = "A-BLOCOS" }},
          {{ layer = "DES-COTA", name = "Cotas 50%" }},
        ]
        """,
        encoding="utf-8",
    )
    return issue(replace(one_storey, settings=read_settings(folder / "project.toml")))


def test_the_offices_block_stands_in_the_corner_with_its_fields_filled(own_sheets):
    sheet = own_sheets["02-cargas"]
    width_mm = sheet.paperspace("02-cargas").dxf.paper_width
    texts = {text.dxf.text: text for text in sheet.modelspace().query("TEXT")}
    assert {"Cargas na fundação", f"Folha 02/{len(own_sheets):02}", "Esc. 1:50", "Ana % %c"} <= set(texts)
    assert "OBRA" not in texts
    # At 1:50 a millimetre is 5 cm. The block is 200 mm wide, and the frame 10 mm inside the paper.
    assert tuple(texts["Souza Engenharia"].dxf.insert.vec2) == pytest.approx((5 * (width_mm - 210 + 40), 5 * (10 + 20)))
    assert "REVISÃO: 00" in texts  # the block has no place for it
    assert any("assinatura do responsável técnico" in text for text in texts)


def test_nothing_else_is_drawn_over_the_offices_block(own_sheets):
    for name, sheet in own_sheets.items():
        layout = sheet.paperspace(name)
        cm = layout.viewports()[1].dxf.view_height / layout.dxf.paper_height
        right = layout.dxf.paper_width - 10
        block = shapely.box((right - 200) * cm, 10 * cm, right * cm, 100 * cm)
        inside = [
            t for t in sheet.modelspace().query("TEXT INSERT") if block.contains(shapely.Point(t.dxf.insert.vec2))
        ]
        assert len(inside) == 6, name


def test_a_long_value_stays_in_its_cell(tmp_path):
    block = read_office(drawn_block(tmp_path / "a.dxf")).title_block
    values = dict.fromkeys(block.fields, "W" * 200)
    [text] = [shape for shape in block.filled(values) if isinstance(shape, Text) and shape.text.startswith("Obra")]
    assert text.height == 1.8
    assert 90 < max(x for x, _ in text.points) < 100
    [logo] = [shape for shape in block.shapes if isinstance(shape, Area)]
    assert shapely.Polygon(logo.points).area == pytest.approx(3.1416 * 8**2, rel=0.01)


def test_layers_take_the_offices_names_and_merged_ones_keep_their_dashes(own_sheets):
    sheet = own_sheets["03-fiadas"]
    auditor = sheet.audit()
    assert not auditor.errors + auditor.fixes
    names = {layer.dxf.name for layer in sheet.layers}
    assert {"A-Blocos", "Cotas 50%"} <= names
    assert not names & {"ALV-BLOCO-INTEIRO", "ALV-VAO-ACIMA", "DES-COTA"}
    assert sheet.layers.get("A-Blocos").dxf.color == 3
    assert {entity.dxf.layer for entity in sheet.modelspace().query("DIMENSION")} == {"Cotas 50%"}
    assert sheet.modelspace().query("LWPOLYLINE[layer=='A-Blocos' & linetype=='DASHED']")


@pytest.mark.parametrize(("per_mm", "units"), [(1, 4), (1, 6), (1, 0), (0.1, 5), (0.001, 6)])
def test_a_block_is_read_in_millimetres_or_else_in_its_files_unit(tmp_path, per_mm, units):
    drawn_block(tmp_path / "a.dxf", per_mm=per_mm, units=units)
    assert read_office(Sheets(title_block="a.dxf"), tmp_path).title_block.size == pytest.approx((200, 90))


def with_image(file):
    document = ezdxf.new()
    document.modelspace().add_image(document.add_image_def("logo.png", (10, 10)), (0, 0), (100, 50))
    document.saveas(file)


def holding_itself(file):
    document = ezdxf.new()
    document.blocks.new("A").add_blockref("A", (0, 0))
    document.modelspace().add_blockref("A", (0, 0))
    document.saveas(file)


@pytest.mark.parametrize(
    ("make", "code"),
    [
        (lambda file: None, "unreadable"),
        (lambda file: file.mkdir(), "unreadable"),
        (lambda file: file.write_bytes(b"AC1032\x00\x01"), "empty"),
        (holding_itself, "unreadable"),
        (lambda file: ezdxf.new().saveas(file), "empty"),
        (lambda file: drawn_block(file, size=(841, 594)), "size"),
        (with_image, "entity"),
    ],
)
def test_a_block_that_cannot_be_used_is_refused_by_name(tmp_path, make, code):
    make(tmp_path / "a.dxf")
    with pytest.raises(InputError) as refusal:
        read_office(Sheets(title_block="a.dxf"), tmp_path)
    assert refusal.value.code == f"title-block-{code}"
    assert "a.dxf" in refusal.value.text("pt")


@pytest.mark.parametrize(
    ("pairs", "code"),
    [
        ([("DES-COTAS", "A")], "unknown"),
        ([("DES-COTA", "A"), ("DRW-DIMENSION", "B")], "twice"),
        *(([("DES-COTA", name)], "name") for name in ("", "A/B", " A", "Defpoints", "folha-janela")),
        ([("FOLHA-JANELA", "DES-COTA")], "name"),
    ],
)
def test_layers_that_would_spoil_the_file_are_refused(pairs, code):
    with pytest.raises(InputError) as refusal:
        read_office(Sheets(layers=tuple(OwnLayer(layer=layer, name=name) for layer, name in pairs)))
    assert refusal.value.code == f"sheet-layer-{code}"
    assert "sheets.layers" in refusal.value.text("en")
