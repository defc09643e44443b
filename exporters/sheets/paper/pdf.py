"""Writes pages as a vector PDF whose text can be searched. Operators and objects are those of PDF 1.4."""

import io
import zlib
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from pathlib import Path

from fontTools import subset  # type: ignore[import-untyped]

from fiada.exporters.sheets.paper import ink
from fiada.exporters.sheets.paper.ink import CAPITAL_EM, POINTS_PER_MM, Plates
from fiada.exporters.sheets.paper.layers import DASHES_MM, LAYERS
from fiada.exporters.sheets.paper.page import Page
from fiada.exporters.sheets.paper.shapes import Points, Text, heading

FONT_NAME = "/FIADAS+DejaVuSans"  # six capitals and a plus mark a subset
COMPRESSION = 3  # of 9: higher levels are slower and save little


def write_pdf(pages: Sequence[Page], path: Path, title: str) -> None:
    file, letters = _File(), _Letters()
    tree, font = file.reserve(), file.reserve()
    leaves = []
    for page in pages:
        content = file.stream("\n".join(_paint(Plates(page.shapes), letters)).encode("ascii"))
        size = f"{page.paper.width * POINTS_PER_MM:.4f} {page.paper.height * POINTS_PER_MM:.4f}"
        leaves.append(
            file.add(
                f"<< /Type /Page /Parent {tree} /MediaBox [0 0 {size}] /Contents {content}"
                f" /Resources << /Font << /F1 {font} >> >> >>"
            )
        )
    file.define(tree, f"<< /Type /Pages /Kids [{' '.join(leaves)}] /Count {len(leaves)} >>")
    file.define(font, _embed_font(file, list(letters.codes)))
    info = file.add(f"<< /Title <FEFF{_utf16(title)}> /Creator (Fiada) >>")
    path.write_bytes(file.whole(root=file.add(f"<< /Type /Catalog /Pages {tree} >>"), info=info))


class _File:
    """Numbered objects. Each method that makes one returns the reference to it."""

    def __init__(self) -> None:
        self._objects: dict[str, bytes] = {}

    def reserve(self) -> str:
        reference = f"{len(self._objects) + 1} 0 R"
        self._objects[reference] = b""
        return reference

    def define(self, reference: str, text: str, data: bytes = b"") -> str:
        self._objects[reference] = text.encode("ascii") + data
        return reference

    def add(self, text: str, data: bytes = b"") -> str:
        return self.define(self.reserve(), text, data)

    def stream(self, data: bytes, entries: str = "") -> str:
        packed = zlib.compress(data, COMPRESSION)
        return self.add(f"<< /Length {len(packed)} /Filter /FlateDecode {entries}>>\nstream\n", packed + b"\nendstream")

    def whole(self, *, root: str, info: str) -> bytes:
        data, size = bytearray(b"%PDF-1.4\n%\xe2\xe3\xcf\xd3\n"), len(self._objects) + 1
        index = f"xref\n0 {size}\n0000000000 65535 f \n"
        for number, body in enumerate(self._objects.values(), start=1):
            index += f"{len(data):010} 00000 n \n"
            data += b"%d 0 obj\n%b\nendobj\n" % (number, body)
        trailer = f"trailer\n<< /Size {size} /Root {root} /Info {info} >>\nstartxref\n{len(data)}\n%%EOF\n"
        return bytes(data) + (index + trailer).encode("ascii")


class _Letters:
    """Numbers the letters from 1 as they are met, so that the file needs no others of its font."""

    def __init__(self) -> None:
        self.codes: dict[str, str] = {}

    def spell(self, text: str) -> str:
        codes = self.codes
        return "".join([codes.get(letter) or codes.setdefault(letter, f"{len(codes) + 1:04X}") for letter in text])


def _paint(plates: Plates, letters: _Letters) -> Iterator[str]:
    yield f"{POINTS_PER_MM:.8f} 0 0 {POINTS_PER_MM:.8f} 0 0 cm 1 j"
    for key, layer in LAYERS.items():
        inserts = plates.inserts.get(key, ())
        if not (inserts or key in plates.fills or key in plates.strokes):
            continue
        dashes = " ".join(map(str, DASHES_MM.get(layer.dashes, ())))
        yield f"{_rgb(ink.pen_colour(key))} RG {layer.weight_mm} w [{dashes}] 0 d"
        if layer.tint:
            yield f"{_rgb(ink.shares(layer.tint))} rg"
        for painted in (_filled, _stroked):
            yield painted(plates, key)
            symbols = {name: painted(symbol, key) for name, symbol in plates.symbols.items()}
            for insert in inserts:
                if symbol := symbols[insert.symbol.name]:
                    yield f"q {_turn(insert.angle)} {insert.at[0]:.3f} {insert.at[1]:.3f} cm {symbol} Q"
    yield from _written(plates.texts, letters)


def _filled(plates: Plates, layer: str) -> str:
    rings = plates.fills.get(layer)
    return "".join([_path(ring, closed=True) for ring in rings]) + "f" if rings else ""


def _stroked(plates: Plates, layer: str) -> str:
    lines = plates.strokes.get(layer)
    return "".join([_path(line.points, closed=line.closed) for line in lines]) + "S" if lines else ""


def _path(points: Points, *, closed: bool) -> str:
    return "".join([f"{x:.3f} {y:.3f} l " for x, y in points]).replace("l", "m", 1) + ("h\n" if closed else "\n")


def _written(texts: Iterable[Text], letters: _Letters) -> Iterator[str]:
    yield "BT"
    style = None
    for text in texts:
        if style != (text.layer, text.height):
            style = text.layer, text.height
            yield f"{_rgb(ink.pen_colour(text.layer))} rg /F1 {text.height / CAPITAL_EM:.4f} Tf"
        x, y = ink.text_start(text)
        yield f"{_turn(text.angle)} {x:.3f} {y:.3f} Tm <{letters.spell(text.text)}> Tj"
    yield "ET"


@cache
def _rgb(colour: tuple[float, float, float]) -> str:
    return " ".join(f"{share:.4f}" for share in colour)


def _turn(angle: float) -> str:
    if not angle:
        return "1 0 0 1"
    cos, sin = heading(angle)
    return f"{cos:z.6f} {sin:z.6f} {-sin:z.6f} {cos:z.6f}"


def _utf16(text: str) -> str:
    return text.encode("utf-16-be", "replace").hex().upper()


def _embed_font(file: _File, letters: Sequence[str]) -> str:
    """The font's dictionary. Code n shows the nth letter, or a box if the font lacks it."""
    font = ink.open_font()
    cutter = subset.Subsetter(subset.Options(notdef_outline=True))
    cutter.populate(unicodes=[ord(letter) for letter in letters])
    cutter.subset(font)
    font.save(program := io.BytesIO())
    names, head, lines = font.getBestCmap() or {}, font["head"], font["hhea"]
    glyphs = [0, *(font.getGlyphID(names.get(ord(letter), ".notdef")) for letter in letters)]

    def thousandths(*lengths: int) -> str:
        return " ".join(str(round(1000 * length / head.unitsPerEm)) for length in lengths)

    descriptor = file.add(
        f"<< /Type /FontDescriptor /FontName {FONT_NAME} /Flags 32 /ItalicAngle 0 /StemV 80"
        f" /FontBBox [{thousandths(head.xMin, head.yMin, head.xMax, head.yMax)}] /CapHeight {1000 * CAPITAL_EM:.0f}"
        f" /Ascent {thousandths(lines.ascent)} /Descent {thousandths(lines.descent)}"
        f" /FontFile2 {file.stream(program.getvalue(), f'/Length1 {len(program.getvalue())} ')} >>"
    )
    widths = " ".join(f"{1000 * ink.advance_em(letter):.1f}" for letter in letters)
    face = file.add(
        f"<< /Type /Font /Subtype /CIDFontType2 /BaseFont {FONT_NAME} /FontDescriptor {descriptor} /W [1 [{widths}]]"
        " /CIDSystemInfo << /Registry (Adobe) /Ordering (Identity) /Supplement 0 >>"
        f" /CIDToGIDMap {file.stream(b''.join(glyph.to_bytes(2) for glyph in glyphs))} >>"
    )
    return (
        f"<< /Type /Font /Subtype /Type0 /BaseFont {FONT_NAME} /Encoding /Identity-H /DescendantFonts [{face}]"
        f" /ToUnicode {file.stream(_meanings(letters).encode('ascii'))} >>"
    )


def _meanings(letters: Sequence[str]) -> str:
    """The table by which a reader turns codes back into letters."""
    rows = [f"1 beginbfchar <{code:04X}> <{_utf16(letter)}> endbfchar\n" for code, letter in enumerate(letters, 1)]
    return (
        "/CIDInit /ProcSet findresource begin 12 dict begin begincmap\n"
        "/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def\n"
        "/CMapName /Adobe-Identity-UCS def /CMapType 2 def\n1 begincodespacerange <0000> <FFFF> endcodespacerange\n"
        f"{''.join(rows)}endcmap CMapName currentdict /CMap defineresource pop end end"
    )
