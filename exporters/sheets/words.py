"""The words and figures of the sheets, in the project's language."""

from dataclasses import dataclass

from fiada.core.text import Language, number, say
from fiada.exporters.sheets.paper.dimensions import cm


@dataclass(frozen=True)
class Words:
    language: Language

    def __call__(self, key: str, /, **values: object) -> str:
        return say(f"sheet.{key}", self.language, **values)

    def heads(self, key: str) -> list[str]:
        return self(f"heads.{key}").split("|")

    def number(self, value: float, spec: str = "g") -> str:
        return number(value, self.language, spec)

    def cm(self, length_m: float) -> str:
        return cm(length_m, self.language)

    def level(self, level_m: float) -> str:
        return self.number(round(level_m, 2) + 0.0, "+.2f")


def short(member_id: str) -> str:
    """PAR3 for P1-PAR3: a drawing may serve several storeys, and its caption names them."""
    return member_id.partition("-")[2] or member_id
