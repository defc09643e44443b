"""FreeCAD's language, and our icons."""

from pathlib import Path

import FreeCADGui

from fiada.core.text import Language, say


def language() -> Language:
    return "pt" if FreeCADGui.getLocale().startswith("Portuguese") else "en"


def words(key: str, **values: object) -> str:
    return say(f"host.{key}", language(), **values)


def icon(name: str) -> str:
    return str(Path(__file__).with_name("icons") / f"{name}.svg")
