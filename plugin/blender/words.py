"""Blender wants labels declared in English, with a table to translate them. Other words are said as they are drawn."""

import bpy

from fiada.core.text import Language, catalogue, say

# Blender's own translations come first in the usual context, and its "Walls" or "Options" may not be ours.
CONTEXT = "Fiada"
DECLARED = ("host.label.", "host.tip.", "host.switch.")


def language() -> Language:
    translated = bpy.context.preferences.view.use_translate_interface
    return "pt" if translated and bpy.app.translations.locale.startswith("pt") else "en"


def words(key: str, **values: object) -> str:
    return say(f"host.{key}", language(), **values)


def label(name: str) -> str:
    return say(f"host.label.{name}", "en")


def tip(name: str) -> str:
    return say(f"host.tip.{name}", "en")


def translations() -> dict[str, dict[tuple[str, str], str]]:
    table = {
        (context, entry["en"]): entry["pt"]
        for key, entry in catalogue().items()
        if key.startswith(DECLARED)
        for context in ((bpy.app.translations.contexts.default or "*",) if ".tip." in key else (CONTEXT,))
    }
    return {"pt_BR": table, "pt_PT": table, "pt": table}
