"""Which of the engine's libraries a host lacks, found without importing any."""

import re
from collections.abc import Iterator
from importlib import metadata, util
from typing import NamedTuple

from fiada.core.text import Language, say


class Library(NamedTuple):
    name: str
    module: str
    least: str = ""

    @property
    def requirement(self) -> str:
        return f"{self.name}>={self.least}" if self.least else self.name


LIBRARIES = (
    Library("ezdxf", "ezdxf", "1.4"),
    Library("fonttools", "fontTools", "4.43"),
    Library("ifcopenshell", "ifcopenshell"),  # some hosts' builds call themselves 0.0.0
    Library("lxml", "lxml", "4.9"),
    Library("matplotlib", "matplotlib", "3.8"),
    Library("numpy", "numpy", "1.26"),
    Library("openpyxl", "openpyxl", "3.1"),
    Library("pillow", "PIL", "10"),
    Library("scipy", "scipy", "1.11"),
    Library("shapely", "shapely", "2.0"),
)


class Lack(NamedTuple):
    library: Library
    found: str = ""  # the version that is too old

    def text(self, language: Language) -> str:
        if self.found:
            return say("host.too-old", language, name=self.library.name, found=self.found, least=self.library.least)
        return say("host.missing", language, name=self.library.name)


def lacks() -> Iterator[Lack]:
    for library in LIBRARIES:
        if not _is_there(library.module):
            yield Lack(library)
        elif (found := version_of(library.name)) and _numbers(found) < _numbers(library.least):
            yield Lack(library, found)


def version_of(name: str) -> str:
    try:
        return metadata.version(name) or ""
    except metadata.PackageNotFoundError:
        return ""


def _is_there(module: str) -> bool:
    try:
        spec = util.find_spec(module)
    except ValueError:  # imported already, by a loader that leaves no spec
        return True
    return spec is not None and spec.origin is not None  # an emptied folder has no origin


def _numbers(version: str) -> tuple[int, ...]:
    return tuple(map(int, re.findall(r"\d+", version)[:2]))
