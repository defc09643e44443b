"""`fiada diff`: what changed between two issues."""

import json
from collections.abc import Iterator
from dataclasses import asdict
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from fiada.core.text import Language, Phrase, catalogue, say
from fiada.terminal import Lang, Spoken, help_text, refusing, show

if TYPE_CHECKING:
    from fiada.earlier import Difference

Old = Annotated[Path, typer.Argument(metavar="OLD", help=help_text("old"), show_default=False)]
New = Annotated[Path, typer.Argument(metavar="NEW", help=help_text("new"), show_default=False)]
AsJson = Annotated[bool, typer.Option("--json", help=help_text("json"))]


def diff(old: Old, new: New, as_json: AsJson = False, lang: Spoken = None) -> None:
    from fiada.core.model.revision import FORMAT
    from fiada.earlier import difference

    language: Language = "en" if lang == Lang.en else "pt"
    with refusing(lambda: language):
        found = difference(old, new)
    if as_json:
        typer.echo(json.dumps({"format": FORMAT, **asdict(found)}, indent=1))
    else:
        for line in _lines(found, language):
            show(line)


def _lines(found: "Difference", language: Language) -> Iterator[str]:
    if not found.members:
        yield say("diff.no-members", language)
    for change in ("added", "removed"):
        if ids := [member.id for member in found.members if member.change == change]:
            yield say(f"diff.{change}", language, ids=ids)
    changed = sorted((member for member in found.members if member.change == "changed"), key=lambda one: one.aspects)
    for aspects, members in groupby(changed, key=lambda member: member.aspects):
        names = [m.id if m.id == m.was else Phrase("diff.was", {"id": m.id, "was": m.was}) for m in members]
        yield say("diff.changed", language, aspects=[Phrase(f"aspect.{aspect}") for aspect in aspects], ids=names)

    yield ""
    yield say("diff.quantities" if found.quantities else "diff.no-quantities", language)
    for line in found.quantities:
        item = Phrase(f"item.{line.item}") if f"item.{line.item}" in catalogue() else line.item
        grade = Phrase("diff.strength", {"mpa": float(line.strength_mpa)}) if line.strength_mpa else ""
        old, new = (round(float(amount), 3) for amount in (line.old, line.new))
        values = {"item": item, "grade": grade, "old": old, "new": new, "by": round(new - old, 3), "unit": line.unit}
        yield say("diff.quantity", language, material=Phrase(f"material.{line.material}"), **values)

    yield ""
    if found.reissue is None:
        yield say("diff.sheets-unknown", language)
    else:
        yield say("diff.reissue" if found.reissue else "diff.no-sheets", language, names=found.reissue)
    if found.withdraw:
        yield say("diff.withdraw", language, names=found.withdraw)
