"""What a room is used for, from its name in Portuguese, English, Spanish or German."""

from collections.abc import Sequence

from fiada.core.model.building import Building, DrawnPart
from fiada.core.model.plan import Use
from fiada.core.plan.words import mentions

PRIVATE_PASSAGE_M2 = 10.0
DOOR_REACH_M = 0.3

_KITCHEN = r"cozinha|coz|kitchen|cocina|kuche|kueche|kochen"
_BEDROOM = (
    r"quarto|qto|dormitorio|dorm|suite|bedroom|bed|habitacion|recamara|alcoba|zimmer|schlaf\w*|kinder\w*|kind|eltern"
)
_PASSAGE = (
    r"hall|hallway|corredor|circulacao|circ|corridor|passage|landing|foyer|vestibulo|entrada|entry|entrance|"
    r"pasillo|distribuidor|recibidor|\w*flur|diele|windfang|galerie|gallery|galeria"
)
_STAIR = r"escada|escadaria|stair|stairway|staircase|stairwell|escalera|treppe\w*"
_PRIVATE = r"intim[oa]|privativ[oa]|private|privad[oa]"

_WORDS: dict[Use, str] = {
    "storage": (
        r"deposito|dep|almoxarifado|arquivo|estoque|biblioteca|casa de maquina|barrilete|storage|store|storeroom|"
        r"archive|library|warehouse|plant room|almacen|bodega|trastero|archivo|\w*lager|archiv|abstell\w*|technik\w*"
    ),
    "shop": r"loja|comercio|comercial|shop|retail|tienda|laden|academia|gym|gimnasio|salao de festa|auditorio",
    "garage": r"garagem|estacionamento|vaga|garage|carport|parking|garaje|cochera|estacionamiento",
    "restaurant": r"restaurante|refeitorio|lanchonete|restaurant|cafeteria|canteen|cantina|kantine",
    "classroom": r"aula|laboratorio|classroom|laboratory|lab|labor\w*|seminar\w*|klassen\w*",
    "common_area": r"comum|common|comun|lobby|saguao|portaria|recepcao|reception|recepcion|elevador|treppenhaus",
    "office": (
        r"escritorio|consultorio|reuniao|reunioe|office|study|meeting|oficina|despacho|buro\w*|buero\w*|"
        r"besprechung\w*|arbeit\w*"
    ),
    "balcony": (
        r"varanda|sacada|terraco|balcao|balcony|terrace|porch|deck|veranda|balcon|terraza|balkon|\w*terrasse|loggia"
    ),
    "laundry": (
        r"servico|serv|a s|lavanderia|despensa|laundry|utility|pantry|lavadero|hwr|hauswirtschaft\w*|wasch\w*|"
        r"speisekammer"
    ),
    "attic": r"sotao|attic|loft|atico|desvan|buhardilla|dachboden|spitzboden",
    "dwelling": (
        rf"{_KITCHEN}|{_BEDROOM}|sala|estar|jantar|copa|banheiro|banho|bwc|wc|lavabo|sanitario|closet|living|lounge|"
        r"dining|family|bath|bathroom|toilet|salon|comedor|bano|aseo|vestidor|wohn\w*|essen|bad|dusche|\w*zimmer|gast"
    ),
    "roof": r"cobertura|telhado|roof|cubierta|azotea|dach",
}


def is_one_home(names: Sequence[str]) -> bool:
    """Whether the rooms are those of a single house, whose halls and stairs no neighbour shares."""
    public = "|".join(_WORDS[use] for use in ("shop", "restaurant", "classroom", "common_area"))
    bedrooms = sum(mentions(name, _BEDROOM) for name in names)
    kitchens = sum(mentions(name, _KITCHEN) for name in names)
    return kitchens == 1 and 1 <= bedrooms <= 6 and not any(mentions(name, public) for name in names)


def leads_to_bedroom(room: DrawnPart, building: Building) -> bool:
    """Whether a small passage has a bedroom's door in it, which puts it inside a flat. A hotel's is not small."""
    if room.outline.area > PRIVATE_PASSAGE_M2 or not (mentions(room.name, _PASSAGE) or mentions(room.name, _STAIR)):
        return False
    doors = [
        door.axis.centroid
        for door in building.openings
        if door.kind == "door" and abs(door.bottom_m - room.bottom_m) < 0.5
    ]
    doors = [door for door in doors if door.distance(room.outline) < DOOR_REACH_M]
    return any(
        mentions(other.name, _BEDROOM) and any(door.distance(other.outline) < DOOR_REACH_M for door in doors)
        for other in building.rooms
        if abs(other.bottom_m - room.bottom_m) < 0.5
    )


def uses_named(name: str, *, private: bool) -> list[Use]:
    """Every use that a name speaks of; none if it is not understood."""
    uses = [use for use, words in _WORDS.items() if mentions(name, words)]
    private = private or mentions(name, _PRIVATE)
    if mentions(name, _PASSAGE):
        uses.append("dwelling" if private else "common_area")
    if mentions(name, _STAIR):
        uses.append("private_stair" if private else "common_area")
    return uses
