"""The settings that a layout depends on, as one hashable value."""

from dataclasses import dataclass

from fiada.core.settings import Settings
from fiada.core.settings.modulation import Modulation


@dataclass(frozen=True, kw_only=True)
class Rules(Modulation):
    material: str = "concrete"


def rules_of(settings: Settings) -> Rules:
    return Rules(**vars(settings.modulation), material=settings.masonry.material)
