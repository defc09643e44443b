"""The method and the blocks that the settings ask for."""

import tomllib
from dataclasses import asdict, replace
from functools import lru_cache
from importlib import resources
from itertools import pairwise

from fiada.core.errors import InputError
from fiada.core.model.walls import Strength
from fiada.core.settings.masonry import Masonry
from fiada.core.standards.allowable import AllowableStress, prism_from_block_mpa
from fiada.core.standards.edition import Edition
from fiada.core.standards.nbr16868 import LimitState

NET_SHARE = {"concrete": 0.51, "clay": 0.40}  # two cells of a 14 x 39 block; a low figure for clay
MOST_MORTAR_SHARE = 1.5  # of the block's strength: a harder joint makes the wall brittle


def edition_for(masonry: Masonry, *, single_storey: bool = False) -> Edition:
    method = LimitState if masonry.standard == "limit_state" else AllowableStress
    return method(single_storey=single_storey)


@lru_cache(maxsize=8)
def catalogue(masonry: Masonry) -> tuple[Strength, ...]:
    """What may be specified, from the weakest up."""
    lines = sorted(_own(masonry) or _usual(masonry), key=lambda line: line.block_mpa)
    for weaker, line in pairwise(lines):
        drops = any(getattr(line, name) < getattr(weaker, name) for name in ("prism_mpa", "grouted_prism_mpa"))
        if drops or line.block_mpa == weaker.block_mpa:
            raise InputError("blocks-out-of-order", block=line.block_mpa, weaker=weaker.block_mpa)
    for line in lines:
        if line.grouted_prism_mpa < line.prism_mpa:
            raise InputError("grout-weakens-prism", block=line.block_mpa)
    if masonry.min_block_mpa > lines[-1].block_mpa:
        raise InputError("no-block-strong-enough", least=masonry.min_block_mpa, strongest=lines[-1].block_mpa)
    edition = edition_for(masonry)
    return tuple(edition.specified(line) for line in lines if line.block_mpa >= masonry.min_block_mpa)


def no_weaker(lines: tuple[Strength, ...], above: Strength) -> tuple[Strength, ...]:
    """What a storey may have under this one."""
    stronger = (line for line in lines if line.block_mpa >= above.block_mpa)
    return tuple(replace(line, mortar_mpa=max(line.mortar_mpa, above.mortar_mpa)) for line in stronger)


def with_best_mortar(line: Strength, masonry: Masonry) -> Strength:
    """With the weakest mortar of the method's best class, if the block can take it. Its prisms are not raised."""
    mortar = edition_for(masonry).best_mortar_mpa
    fits = not masonry.blocks and line.mortar_mpa < mortar <= MOST_MORTAR_SHARE * line.block_mpa
    return replace(line, mortar_mpa=mortar) if fits else line


def _own(masonry: Masonry) -> list[Strength]:
    usual = {"material": masonry.material, "net_share": NET_SHARE[masonry.material]}
    return [Strength(**asdict(block), **usual) for block in masonry.blocks]  # type: ignore[arg-type]


def _usual(masonry: Masonry) -> list[Strength]:
    table = tomllib.loads(resources.files(__package__).joinpath("blocks.toml").read_text(encoding="utf-8"))
    material, net = masonry.material, NET_SHARE[masonry.material]
    lines = [
        Strength(**dict(zip(table["columns"], map(float, row), strict=True)), material=material, net_share=net)
        for row in table[material]
    ]
    if (masonry.standard, material) != ("allowable_stress", "concrete"):
        return lines
    # That method expects less of a prism than today's guide does.
    older = [round(prism_from_block_mpa(line.block_mpa, net_share=net), 1) for line in lines]
    return [replace(line, prism_mpa=min(line.prism_mpa, prism)) for line, prism in zip(lines, older, strict=True)]
