"""A walk-up with two flats on each floor, mirrored about the stair. The street is at y = 0."""

from dataclasses import replace

from home import (
    BEARING_M,
    PARTITION_M,
    Beam,
    Floor,
    Home,
    Opening,
    Railing,
    Rectangle,
    Room,
    Slab,
    Stair,
    Tank,
    Wall,
    door,
    grown,
    passage,
    window,
)

HALL, LIVING, CORE, LENGTH = 2.75, 4.50, 7.85, 18.25  # where each bay starts, and the far end
MIDDLE, DEPTH = 3.15, 6.50
BATHROOM, LAUNDRY = 1.95, 4.55  # the two partitions
BALCONY = -0.80  # the axis of its guard
FAR_CORE = LENGTH - CORE
FACE_M = BEARING_M / 2
PARAPET_M = 1.00

# The left flat.
FRONT = (window(0.67), window(3.22, 0.81, 1.6), door(5.57, 1.21))
REAR = (window(0.67), window(3.22, 0.81, 1.2), window(5.57, 1.21, 1.2))
FLAT_WALLS = (
    Wall((0, 0), (0, DEPTH)),
    Wall((HALL, 0), (HALL, DEPTH), (door(2.07), door(3.62))),
    Wall((LIVING, 0), (LIVING, DEPTH), (passage(2.07, 0.81), door(5.02))),
    Wall((CORE, 0), (CORE, DEPTH), (door(1.47, 1.01),)),
    Wall((0, MIDDLE), (HALL, MIDDLE)),
    Wall((LIVING, MIDDLE), (CORE, MIDDLE), (passage(1.07, 1.21),)),
    Wall((HALL, BATHROOM), (LIVING, BATHROOM), (door(0.47),), PARTITION_M, name="Divisória"),
    Wall((HALL, LAUNDRY), (LIVING, LAUNDRY), (), PARTITION_M, name="Divisória"),
)
FLAT_ROOMS = (
    Room("Sala", (LIVING, 0, CORE, MIDDLE)),
    Room("Cozinha", (LIVING, MIDDLE, CORE, DEPTH)),
    Room("Quarto 1", (0, 0, HALL, MIDDLE)),
    Room("Quarto 2", (0, MIDDLE, HALL, DEPTH)),
    Room("Banheiro", (HALL, 0, LIVING, BATHROOM)),
    Room("Circulação", (HALL, BATHROOM, LIVING, LAUNDRY)),
    Room("Área de serviço", (HALL, LAUNDRY, LIVING, DEPTH)),
    Room("Varanda", (LIVING, BALCONY, CORE, 0)),
)
BALCONY_SLAB = grown((LIVING, BALCONY, CORE, 0), 0.05)
GUARD = (LIVING, BALCONY, CORE, -FACE_M)
PARAPETS = tuple(
    Wall(start, end, height_m=PARAPET_M, name="Platibanda")
    for start, end in (((0, 0), (CORE, 0)), ((0, DEPTH), (CORE, DEPTH)), ((0, 0), (0, DEPTH)))
)

# The stair core.
ENTRANCE, CORE_WINDOW = door(8.52, 1.21), window(8.52)
STAIRWELL = (CORE + FACE_M, MIDDLE + 0.07, FAR_CORE - FACE_M, DEPTH - FACE_M)
STAIR_BEAM = Beam(grown((CORE, MIDDLE, FAR_CORE, MIDDLE), 0.07), depth_m=0.30)
CORE_ROOMS = (
    Room("Hall comum", (CORE, 0, FAR_CORE, MIDDLE)),
    Room("Escada comum", (CORE, MIDDLE, FAR_CORE, DEPTH)),
)
TOWER_WALLS = (
    Wall((CORE, 0), (FAR_CORE, 0), (window(0.67),)),
    Wall((CORE, DEPTH), (FAR_CORE, DEPTH)),
    Wall((CORE, 0), (CORE, DEPTH), (door(1.47),)),
    Wall((FAR_CORE, 0), (FAR_CORE, DEPTH), (door(1.47),)),
)
TANK = Tank((LENGTH / 2, DEPTH / 2), diameter_m=2.1, height_m=1.4)


def walk_up(storeys: int = 4) -> Home:
    roof = Floor("Cobertura", _slab("Laje de cobertura"), TOWER_WALLS + _both(PARAPETS), CORE_ROOMS)
    tank_slab = Slab("Laje da caixa d'água", (grown((CORE, 0, FAR_CORE, DEPTH), FACE_M),), thickness_m=0.12)
    return Home(
        "Edifício residencial", (*map(_floor, range(storeys)), roof, Floor("Reservatório", tank_slab, tank=TANK))
    )


def _floor(number: int) -> Floor:
    front = (*FRONT, CORE_WINDOW if number else ENTRANCE, *_mirrored_openings(FRONT, LENGTH))
    facades = (
        Wall((0, 0), (LENGTH, 0), front),
        Wall((0, DEPTH), (LENGTH, DEPTH), REAR + _mirrored_openings(REAR, LENGTH)),
    )
    return Floor(
        f"{number}º pavimento" if number else "Térreo",
        _slab("Laje") if number else replace(_slab("Piso"), voids=()),
        facades + _both(FLAT_WALLS),
        FLAT_ROOMS + tuple(Room(room.name, _mirrored(room.bounds)) for room in FLAT_ROOMS) + CORE_ROOMS,
        Stair(STAIRWELL),
        (STAIR_BEAM,),
        (Railing(GUARD), Railing(_mirrored(GUARD))),
    )


def _slab(name: str) -> Slab:
    return Slab(name, (grown((0, 0, LENGTH, DEPTH), FACE_M), BALCONY_SLAB, _mirrored(BALCONY_SLAB)), (STAIRWELL,))


def _both(walls: tuple[Wall, ...]) -> tuple[Wall, ...]:
    return walls + tuple(map(_mirrored_wall, walls))


def _mirrored(bounds: Rectangle) -> Rectangle:
    x0, y0, x1, y1 = bounds
    return round(LENGTH - x1, 3), y0, round(LENGTH - x0, 3), y1


def _mirrored_wall(wall: Wall) -> Wall:
    x0, y0, x1, y1 = _mirrored((*wall.start, *wall.end))
    openings = _mirrored_openings(wall.openings, x1 - x0) if y0 == y1 else wall.openings
    return replace(wall, start=(x0, y0), end=(x1, y1), openings=openings)


def _mirrored_openings(openings: tuple[Opening, ...], length_m: float) -> tuple[Opening, ...]:
    return tuple(replace(o, offset_m=round(length_m - o.offset_m - o.width_m, 3)) for o in reversed(openings))
