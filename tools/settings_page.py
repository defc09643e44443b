"""Rewrites the tables of docs/settings.md from the settings' declarations."""

from collections.abc import Iterator, Mapping
from dataclasses import is_dataclass
from pathlib import Path
from typing import Any, get_args, get_origin

from fiada.core.settings import Settings
from fiada.core.settings.declare import declared
from fiada.core.text import say
from fiada.exporters.starter import allowed, toml

PAGE = Path(__file__).resolve().parents[1] / "docs" / "settings.md"
MARKER = "<!-- tools/settings_page.py writes the rest of this page. -->\n"


def tables(parent: Any = Settings, path: str = "") -> Iterator[str]:
    for table in declared(parent):
        for kind in filter(is_dataclass, (table.kind, *get_args(table.kind))):
            name = path + table.name
            header = {Mapping: f'[{name}."ID"]', tuple: f"[[{name}]]"}.get(get_origin(table.kind), f"[{name}]")
            yield f"\n## `{header}`\n\n| Setting | Default | Allowed | Meaning |\n|---|---|---|---|\n"
            for setting in declared(kind):
                default = (
                    "required" if setting.required else "" if setting.default is None else f"`{toml(setting.default)}`"
                )
                meaning = say(f"setting.{table.name}.{setting.name}", "en")
                yield f"| `{setting.name}` | {default} | {allowed(setting)} | {meaning} |\n"
            yield from tables(kind, f"{name}.")


def page() -> str:
    return PAGE.read_text(encoding="utf-8").split(MARKER)[0] + MARKER + "".join(tables())


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
