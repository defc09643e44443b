"""A two-bedroom house of 65 m², with a ceiling slab under a tiled hip roof. The street is at y = 0."""

from home import BEARING_M, PARTITION_M, Floor, HipRoof, Home, Room, Slab, Wall, door, grown, passage, window

SPINE, WIDTH = 3.75, 6.90
FRONT, BACK, DEPTH = 3.35, 5.90, 9.05
LAUNDRY, BATHROOM = 1.45, 5.20  # the two partitions

WALLS = (
    Wall((0, 0), (WIDTH, 0), (window(0.67, 1.21), door(2.47, 1.01), window(4.62, 1.41))),
    Wall((0, DEPTH), (WIDTH, DEPTH), (door(0.47), window(2.07, 1.21, 1.2), window(4.62, 1.41))),
    Wall((0, 0), (0, DEPTH), (window(1.07), window(4.02), window(7.17, 0.81, 1.4))),
    Wall((WIDTH, 0), (WIDTH, DEPTH), (window(4.22, 0.81, 1.6),)),
    Wall((SPINE, 0), (SPINE, DEPTH), (passage(4.02, 1.21),)),
    Wall((0, FRONT), (SPINE, FRONT), (passage(1.47, 1.61),)),
    Wall((SPINE, FRONT), (WIDTH, FRONT), (door(0.47),)),
    Wall((0, BACK), (SPINE, BACK), (door(2.27),)),
    Wall((SPINE, BACK), (WIDTH, BACK), (door(0.47),)),
    Wall((BATHROOM, FRONT), (BATHROOM, BACK), (door(0.87),), PARTITION_M, name="Divisória"),
    Wall((LAUNDRY, BACK), (LAUNDRY, DEPTH), (door(1.87),), PARTITION_M, name="Divisória"),
)
ROOMS = (
    Room("Sala de estar", (0, 0, SPINE, FRONT)),
    Room("Sala de jantar", (0, FRONT, SPINE, BACK)),
    Room("Cozinha", (LAUNDRY, BACK, SPINE, DEPTH)),
    Room("Área de serviço", (0, BACK, LAUNDRY, DEPTH)),
    Room("Quarto 1", (SPINE, 0, WIDTH, FRONT)),
    Room("Circulação", (SPINE, FRONT, BATHROOM, BACK)),
    Room("Banheiro", (BATHROOM, FRONT, WIDTH, BACK)),
    Room("Quarto 2", (SPINE, BACK, WIDTH, DEPTH)),
)
OUTLINE = grown((0, 0, WIDTH, DEPTH), BEARING_M / 2)

HOUSE = Home(
    "Casa térrea",
    (
        Floor("Térreo", Slab("Piso", (OUTLINE,)), WALLS, ROOMS),
        Floor("Cobertura", Slab("Laje de forro", (OUTLINE,)), roof=HipRoof(OUTLINE, eaves_m=0.6, slope=0.35)),
    ),
)
