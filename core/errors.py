"""Refusals. A flaw that the design can carry on past is a `Finding` instead."""

from pathlib import Path

from fiada.core.text import Language, Phrase


class InputError(Exception):
    """Input that cannot be used. Its words are `refusal.<code>` in the catalogue.

    The pipeline fills in `file` with the model's path where the raiser left it out.
    """

    def __init__(self, code: str, /, *, file: Path | None = None, **values: object) -> None:
        super().__init__(code)
        self.code = code
        self.file = file
        self.cause = Phrase(f"refusal.{code}", values)

    def text(self, language: Language) -> str:
        cause = self.cause.text(language)
        return f"{self.file}: {cause}" if self.file else cause

    def __str__(self) -> str:
        return self.text("en")
