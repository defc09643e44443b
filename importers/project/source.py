"""The text of a project file: decoding it, parsing it, and finding the line that a message should name."""

import codecs
import re
import tomllib
import unicodedata
from collections import Counter
from pathlib import Path
from typing import Any

from fiada.core.errors import InputError

MOST_BYTES = 2_000_000

KeyPath = tuple[str | int, ...]

_STRING_OR_COMMENT = r"""  "(?:[^"\\\n]|\\.)*" | '[^'\n]*' | \#.*  """
# True or FALSE as a value, outside strings and comments.
_FORGIVEN = re.compile(rf"({_STRING_OR_COMMENT}) | (?<==)\s*(?:true|false)\b", re.VERBOSE | re.IGNORECASE)
_HEADER = re.compile(r"\s*(\[\[?)([^\]=]+)\]")
_KEY = re.compile(r"\s*([^=#\[]+?)\s*=")
_KEY_PART = re.compile(r""""([^"]*)"|'([^']*)'|([^.\s]+)""")


class Source:
    def __init__(self, text: str) -> None:
        text = unicodedata.normalize("NFC", re.sub(r"\r\n?", "\n", text)).rstrip("\x1a")
        text = text.replace("\xa0", " ")  # hard spaces come with pasted text
        self.text = _FORGIVEN.sub(lambda match: match[1] or match[0].lower(), text)
        self.lines = self.text.split("\n")

    @classmethod
    def read(cls, path: Path) -> "Source":
        try:
            with path.open("rb") as file:
                data = file.read(MOST_BYTES + 1)
        except OSError as error:
            raise InputError("project-unreadable", reason=error.strerror) from error
        if len(data) > MOST_BYTES:
            raise InputError("project-too-large", megabytes=MOST_BYTES // 10**6)
        return cls(_decoded(data))

    def parse(self) -> dict[str, Any]:
        try:
            return tomllib.loads(self.text)
        except tomllib.TOMLDecodeError as error:
            place = re.search(r"line (\d+)", str(error))
            number = int(place[1]) if place else len(self.text.rstrip().split("\n"))
            raise _syntax_error(number, self.lines[number - 1].strip(), str(error)) from error
        except (RecursionError, ValueError) as error:
            raise InputError("project-not-text") from error

    def line_of(self, path: KeyPath) -> int:
        """The line that sets a key or, failing that, the nearest table round it."""
        wanted = tuple(part.casefold() if isinstance(part, str) else part for part in path)
        table: KeyPath = ()
        repeats: Counter[KeyPath] = Counter()
        best, best_line = 0, 1
        for number, line in enumerate(self.lines, 1):
            if header := _HEADER.match(line):
                here = table = _parts(header[2])
                if header[1] == "[[":
                    repeats[table] += 1
                    here = table = (*table, repeats[table] - 1)
            elif key := _KEY.match(line):
                here = (*table, *_parts(key[1]))
            else:
                continue
            shared = min(len(here), len(wanted))
            if shared > best and here[:shared] == wanted[:shared]:
                best, best_line = shared, number
        return best_line


def _parts(key: str) -> KeyPath:
    return tuple("".join(groups).casefold() for groups in _KEY_PART.findall(key))


def _decoded(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encodings = ["utf-32"]
    elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encodings = ["utf-16"]
    elif b"\0" in data[:2]:
        encodings = ["utf-16-be" if data[0] == 0 else "utf-16-le"]
    else:
        _refuse_mixed(data)
        encodings = ["utf-8-sig", "cp1252"]
    for encoding in encodings:
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return text
    raise InputError("project-not-text")


def _refuse_mixed(data: bytes) -> None:
    """Read as cp1252, UTF-8 with one stray byte would have every other accent garbled."""
    try:
        data.decode("utf-8")
    except UnicodeDecodeError as error:
        if re.search(rb"\xc3[\x80-\xbf]", data):
            raise InputError("project-mixed-encoding", line=data.count(b"\n", 0, error.start) + 1) from error


def _syntax_error(number: int, line: str, reason: str) -> InputError:
    mends = (
        (r"(=\s*[-+]?\d+),(\d+)", r"\1.\2", "decimal-comma"),
        ("[“”„‘’]", '"', "curly-quotes"),
        (r'"([^"\']*\\[^"\']*)"', r"'\1'", "backslash"),
        (r"=\s*([^\W\d][^#\"']*?)\s*(#.*)?$", r'= "\1"', "unquoted-text"),
    )
    if not reason.startswith(("Cannot", "Duplicate")):
        for pattern, mend, code in mends:
            if (mended := re.sub(pattern, mend, line)) != line:
                return InputError(code, line=number, mend=mended[:200])
    return InputError("project-syntax", line=number, text=line[:200], reason=re.sub(r" \(at .*", "", reason))
