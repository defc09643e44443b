"""`fiada sample`: a plan to try."""

from enum import StrEnum
from importlib import resources
from pathlib import Path
from typing import Annotated

import typer

from fiada.core.text import Language, say
from fiada.folder import Folder
from fiada.terminal import STYLES, Lang, Spoken, help_text, refusing, show


class Sample(StrEnum):
    house = "house"
    walk_up = "walk-up"


FILES = {Sample.house: ("house.ifc", "house.dxf"), Sample.walk_up: ("walk-up.ifc",)}

Name = Annotated[Sample, typer.Argument(case_sensitive=False, help=help_text("sample-name"))]
Where = Annotated[Path, typer.Option("--output", "-o", metavar="DIR", help=help_text("output"))]


def sample(name: Name = Sample.house, output: Where = Path(), lang: Spoken = None) -> None:
    language: Language = "en" if lang == Lang.en else "pt"
    with refusing(lambda: language):
        folder = Folder(output, [])
        with folder.writing("", lambda _: False) as new:
            for file in FILES[name]:
                (new / file).write_bytes(resources.files("fiada.samples").joinpath(file).read_bytes())
    for note in folder.notes:
        show(note.text(language), STYLES["warning"])
    show(say("summary.files", language, folder=str(output.resolve()), names=FILES[name]))
    show(say("summary.try", language, model=str(output / FILES[name][0])))
