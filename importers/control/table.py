"""A CSV file as spreadsheets save it: any usual encoding and separator, with titles and empty rows."""

import codecs
import csv
import io
import re
import unicodedata
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from fiada.core.errors import InputError

MOST_BYTES = 20_000_000
SEPARATORS = ";\t,|"
SPREADSHEET_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


class Row(NamedTuple):
    line: int
    cells: list[str]


def folded(text: str) -> str:
    """Lower-case words and numbers without accents or punctuation, one space apart."""
    letters = unicodedata.normalize("NFKD", re.sub("[ºª°]", "", text).casefold())
    return " ".join(re.findall(r"[^\W\d_]+|\d+", "".join(c for c in letters if not unicodedata.combining(c))))


def read_rows(path: Path, fitness: Callable[[Sequence[str]], int]) -> list[Row]:
    """The rows that are not empty, from the header on. The header is the first row of the greatest `fitness`."""
    text, best, rows = _text(path), 0, []
    for separator in SEPARATORS:
        reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
        try:
            split = [Row(reader.line_num, [" ".join(cell.split()) for cell in cells]) for cells in reader]
        except csv.Error:
            continue
        split = [row for row in split if any(row.cells)]
        for number, row in enumerate(split):
            if (fit := fitness(row.cells)) > best:
                best, rows = fit, split[number:]
    return rows


def _text(path: Path) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(MOST_BYTES + 1)
    except OSError as error:
        raise InputError("results-unreadable", reason=error.strerror) from error
    if len(data) > MOST_BYTES or data.startswith(SPREADSHEET_MARKS):
        raise InputError("results-not-csv")
    try:
        text = _decoded(data)
    except UnicodeError as error:
        raise InputError("results-not-csv") from error
    if "\0" in text:
        raise InputError("results-not-csv")
    text = re.sub(r"\r+\n?", "\n", unicodedata.normalize("NFC", text))
    return re.sub("[\ufeff\u200b\x1a]", "", text)


def _decoded(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return data.decode("utf-32")
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16")
    if b"\0" in data[:2]:
        return data.decode("utf-16-be" if data[0] == 0 else "utf-16-le")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return data.decode("cp1252", "replace")
