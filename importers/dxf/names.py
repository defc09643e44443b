"""What the name of a layer or block suggests, in the languages in which plans commonly arrive."""

import re
from functools import lru_cache
from typing import Literal

from fiada.core.plan.words import plain

Meaning = Literal["wall", "column", "door", "window", "opening", "other", "unknown"]

_WALL = re.compile(
    r"\b(pared|alv|divisori|tabiq|muros?\b|murs?\b|muri\b|muratur|paret[ei]|tramezz|cloison|partition|masonry)"
    r"|wall|mauer|wand\b|waende|wande"
)
_COLUMN = re.compile(r"\b(pilar|pillar|colum|colun|cols?\b|poteau|pilastr|stue?tze)")
_DOOR = re.compile(r"\b(port(as?|es?|ao|oes)\b|puerta|doors?|tuer|tur(en)?\b|deur)")
_WINDOW = re.compile(r"\b(jan(elas?)?\b|ventana|fenetre|finestr|glaz|win\b|basculante|vitro)|window|fenster")
_OPENING = re.compile(
    r"\b(esq\b|esquad|caixilh|abertura|vaos?\b|carp(int\w*)?\b|opening|menuis|ouvertur|serrament|infiss)"
)
_SERVICES = r"ele[ct]|el\b|elight|dutos?\b|conduit|condut|tomada|lumin|ilumin|hidr|plumb|esgoto"
# Words that make a layer something else even if it names walls or doors: their tags, services, foundations...
_NOT_CUT = re.compile(
    r"\b(te?xt|anno|notes?\b|tags?\b|iden\b|label|cotas?\b|dim|bemass|legend|simb|symb"
    rf"|{_SERVICES}"
    r"|stem|found|fundac|foot(er|ing)|baldrame|sapata|cimenta|head|beam|viga|verga"
    r"|half|low\b|meia|baix[ao]|mureta|parapet|platibanda|retaining|arrimo|boundary|divisa\b|fence|site\b|lote"
    r"|demol|elev|fachada|vista|vs\b|proj(ecao|ection|eccion)?\b|eixo|axis|axes\b|grid"
    r"|revest|finish|acabam|tile|schraff|patt)"
)
_OTHER = re.compile(
    r"\b(mob|movei|mueble|meuble|furn|moebel|case\b|fixture|equip|san\b|sanit|louca|stair|escad|escal|trepp"
    r"|roof|telha|cobert|tree|plants?\b|veget|arvor|topo|carimbo|title|defpoints|viewport"
    r"|circuit|interrupt|glass|vidro)"
)
# In Portuguese a "muro" bounds the plot; in Spanish it is any wall.
_PORTUGUESE_WALL = re.compile(r"\b(paredes?\b|alv)")
_MURO = re.compile(r"\bmuros?\b")


@lru_cache(maxsize=4096)
def meaning(name: str) -> Meaning:
    words = plain(re.split(r"\$\d+\$|\|", name)[-1])  # an external reference puts its own name first
    if _NOT_CUT.search(words):
        return "other"
    door, window = _DOOR.search(words), _WINDOW.search(words)
    if door and not window:
        return "door"
    if window and not door:
        return "window"
    if door or _OPENING.search(words):
        return "opening"
    if _OTHER.search(words):
        return "other"
    if _WALL.search(words):
        return "wall"
    return "column" if _COLUMN.search(words) else "unknown"


def is_services(layer: str) -> bool:
    """Wiring and plumbing, whose boxes and pipes carry sizes that look like those of windows."""
    return re.search(rf"\b({_SERVICES})", plain(layer)) is not None


def wall_layers(layers: list[str]) -> list[str]:
    named = [layer for layer in layers if meaning(layer) == "wall"]
    if any(_PORTUGUESE_WALL.search(plain(layer)) for layer in named):
        return [layer for layer in named if not _MURO.search(plain(layer))]
    return named
