"""Reads project.toml, as people type and save it."""

from dataclasses import replace
from pathlib import Path

from fiada.core.errors import InputError
from fiada.core.settings import Settings
from fiada.core.standards.nbr6118.materials import LEAST_FCK_MPA
from fiada.importers.project.source import Source
from fiada.importers.project.values import read_table

__all__ = ["read_settings"]


def read_settings(path: Path | None) -> Settings:
    if path is None:
        return Settings()
    try:
        source = Source.read(path)
        settings: Settings = read_table(Settings, source.parse(), (), source)
        _check_together(settings, source)
    except InputError as error:
        error.file = path
        raise
    if block := settings.sheets.title_block:
        # It must still be found from a starter written in another folder.
        return replace(settings, sheets=replace(settings.sheets, title_block=str((path.parent / block).absolute())))
    return settings


def _check_together(settings: Settings, source: Source) -> None:
    slabs, concrete = settings.slabs, settings.concrete
    if slabs.min_thickness_cm > slabs.max_thickness_cm:
        line = source.line_of(("slabs", "min_thickness_cm"))
        raise InputError("thickness-range", line=line, low=slabs.min_thickness_cm, high=slabs.max_thickness_cm)
    if concrete.fck_mpa < (least := LEAST_FCK_MPA[concrete.exposure]):
        line = source.line_of(("concrete", "fck_mpa"))
        raise InputError("concrete-too-weak", line=line, exposure=concrete.exposure, least=least)
