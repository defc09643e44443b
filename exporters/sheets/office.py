"""An office's own title block and layers, from the `[sheets]` table."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from difflib import get_close_matches
from pathlib import Path
from typing import get_args

from fiada.core.errors import InputError
from fiada.core.settings.sheets import OwnLayer, Sheets
from fiada.core.text import Language, catalogue
from fiada.exporters.sheets.own_block import OwnBlock, read_own_block

LAYER_NAME = re.compile(r'[^<>/\\":;?*|=`,]{1,255}')  # what AutoCAD accepts


@dataclass(frozen=True)
class Office:
    title_block: OwnBlock | None = None
    layers: Mapping[str, OwnLayer] = field(default_factory=dict, hash=False)  # by the key of the layer it replaces


def read_office(settings: Sheets, beside: Path = Path()) -> Office:
    """A relative path to the title block starts from the folder `beside`, which is the project file's."""
    block = read_own_block(beside / settings.title_block) if settings.title_block else None
    return Office(block, _layers(settings))


def _layers(settings: Sheets) -> dict[str, OwnLayer]:
    keys = {
        names[language]: key.removeprefix("layer.")
        for key, names in catalogue().items()
        if key.startswith("layer.")
        for language in get_args(Language)
    }
    layers: dict[str, OwnLayer] = {}
    for own in settings.layers:
        given = own.layer.strip().upper()
        if given not in keys:
            raise InputError("sheet-layer-unknown", name=own.layer, close=get_close_matches(given, keys, 3, 0))
        if keys[given] in layers:
            raise InputError("sheet-layer-twice", name=own.layer)
        # Whatever lies on Defpoints is never printed.
        if not LAYER_NAME.fullmatch(own.name) or own.name != own.name.strip() or own.name.upper() == "DEFPOINTS":
            raise InputError("sheet-layer-name", name=own.name)
        layers[keys[given]] = own
    # The viewport's layer is not printed, so nothing else may lie on it.
    hidden = {name for name, key in keys.items() if key == "viewport"}
    taken = {"0", *keys} - hidden
    if viewport := layers.get("viewport"):
        hidden = {viewport.name.upper()}
    for key, own in layers.items():
        if own.name.upper() in (taken if key == "viewport" else hidden):
            raise InputError("sheet-layer-name", name=own.name)
    return layers
