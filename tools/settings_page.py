"""Rewrites the tables of docs/settings.md from the settings' declarations."""

from collections.abc import Iterator
from dataclasses import is_dataclass
from pathlib import Path
from typing import get_args

from fiada.core.settings import Settings
from fiada.core.settings.declare import declared
from fiada.core.text import say
from fiada.exporters.starter import allowed, toml

PAGE = Path(__file__).resolve().parents[1] / "docs" / "settings.md"
MARKER = "<!-- tools/settings_page.py writes the rest of this page. -->\n"


def tables() -> Iterator[str]:
    for table in declared(Settings):
        for kind in filter(is_dataclass, (table.kind, *get_args(table.kind))):
            header = {dict: f'[{table.name}."ID"]', tuple: f"[[{table.name}]]"}.get(
                type(table.default), f"[{table.name}]"
            )
            yield f"\n## `{header}`\n\n| Setting | Default | Allowed | Meaning |\n|---|---|---|---|\n"
            for setting in declared(kind):
                default = (
                    "required" if setting.required else "" if setting.default is None else f"`{toml(setting.default)}`"
                )
                meaning = say(f"setting.{table.name}.{setting.name}", "en")
                yield f"| `{setting.name}` | {default} | {allowed(setting)} | {meaning} |\n"


def page() -> str:
    return PAGE.read_text(encoding="utf-8").split(MARKER)[0] + MARKER + "".join(tables())


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
