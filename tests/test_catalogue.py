import re
from dataclasses import is_dataclass
from string import Formatter
from typing import get_args

from fiada.core.settings import Settings
from fiada.core.settings.declare import declared
from fiada.core.text import catalogue, say
from support.shared import ROOT

SOURCE = "\n".join(
    file.read_text(encoding="utf-8")
    for folder in ("core", "importers", "exporters", "plugin")
    for file in (ROOT / folder).rglob("*.py")
)


def test_both_languages_take_the_same_values():
    for key, entry in catalogue().items():
        pt, en = ({name for _, name, _, _ in Formatter().parse(entry[language]) if name} for language in ("pt", "en"))
        assert pt == en, key


def test_every_code_in_the_source_has_its_words():
    wanted = {f"finding.{code}" for code in re.findall(r'Finding\(\s*"([\w-]+)"', SOURCE)}
    wanted |= {f"refusal.{code}" for code in re.findall(r'(?:InputError|_refusal)\(\s*"([\w-]+)"', SOURCE)}
    wanted |= set(re.findall(r'(?:say|Phrase)\(\s*"([\w.-]+)"', SOURCE))
    wanted |= {
        f"{kind}.{name}"
        for name in re.findall(r'(?:Check\(\s*name=|\bcheck\()"([\w-]+)"', SOURCE)
        for kind in ("check", "mend")
    }
    assert not wanted - set(catalogue())


def test_every_setting_is_described():
    wanted = set()
    for table in declared(Settings):
        for kind in filter(is_dataclass, (table.kind, *get_args(table.kind))):
            wanted |= {f"setting.{table.name}.{setting.name}" for setting in declared(kind)}
    assert not wanted - set(catalogue())


def test_portuguese_numbers_take_a_decimal_comma_and_names_stay_as_typed():
    assert "2,5 m" in say("finding.wall-over-nothing", "pt", element="v1.2 {x}", length=2.5)
    assert "v1.2 {x}" in say("finding.wall-over-nothing", "pt", element="v1.2 {x}", length=2.5)
