"""The layers, from the bottom of the pile to the top. Each one's name is `layer.<key>` in the catalogue."""

from typing import NamedTuple

Rgb = tuple[int, int, int]

# Index colours, which an office's pen table can map. Each shows on a white page and on a black screen,
# except CHARCOAL, which is only used over a tint.
INK, GREY, SILVER, CHARCOAL, RED, MAROON, BLUE, GREEN, BROWN, PURPLE = 7, 8, 253, 250, 1, 12, 152, 94, 32, 202
MAGENTA = 6

DASHES_MM = {"DASHED": (1.6, 0.9), "DASHDOT": (5.0, 1.0, 0.6, 1.0)}


class Hatch(NamedTuple):
    angles: tuple[float, ...]
    pitch_mm: float


SLANTING, CROSSED = Hatch((45.0,), 1.0), Hatch((45.0, 135.0), 2.0)


class Layer(NamedTuple):
    colour: int
    weight_mm: float
    tint: Rgb | None = None  # of its areas; without one they are hatched
    dashes: str = ""
    hatch: Hatch = SLANTING


LAYERS = {
    "panel": Layer(GREEN, 0.18, (240, 246, 236)),
    "source": Layer(SILVER, 0.13),
    "wall": Layer(GREY, 0.18, (222, 222, 222)),
    "bearing": Layer(INK, 0.25, (90, 100, 115)),
    "filler": Layer(GREY, 0.13, (250, 240, 220)),
    "slab": Layer(INK, 0.35, (205, 205, 205)),
    "joist": Layer(INK, 0.18, (175, 175, 175)),
    "rib": Layer(GREEN, 0.18, (205, 232, 205)),
    "beam": Layer(PURPLE, 0.35, (226, 212, 240)),
    "column": Layer(INK, 0.35, (140, 140, 140)),
    "crossing": Layer(GREY, 0.18),
    "block_whole": Layer(INK, 0.18),
    "block_half": Layer(GREY, 0.18, (255, 238, 160)),
    "block_bond": Layer(GREY, 0.18, (178, 216, 246)),
    "block_long": Layer(GREY, 0.18, (176, 226, 176)),
    "block_compensator": Layer(GREY, 0.18, (240, 165, 90)),
    "block_channel": Layer(GREY, 0.18, (232, 224, 244)),
    "block_j": Layer(GREY, 0.18, (200, 176, 228)),
    "block_cut": Layer(GREY, 0.18, (250, 165, 185)),
    "block_cell": Layer(GREY, 0.09),
    "block_text": Layer(CHARCOAL, 0.18),
    "partition": Layer(BROWN, 0.18),
    "grout": Layer(GREY, 0.09),
    "concrete_lintel": Layer(PURPLE, 0.13, hatch=CROSSED),
    "grouted_cell": Layer(GREY, 0.09, (125, 125, 125)),
    "outline": Layer(INK, 0.35),
    "box": Layer(GREEN, 0.35, (255, 255, 255)),
    "conduit": Layer(GREEN, 0.25, dashes="DASHED"),
    "opening": Layer(BLUE, 0.18, (160, 210, 250)),
    "opening_above": Layer(BLUE, 0.25, dashes="DASHED"),
    "hidden": Layer(GREY, 0.13, dashes="DASHED"),
    "load": Layer(BROWN, 0.18, dashes="DASHED"),
    "axis": Layer(GREY, 0.18, dashes="DASHDOT"),
    "prop": Layer(BLUE, 0.35, dashes="DASHDOT"),
    "step": Layer(GREEN, 0.5),
    "beam_seat": Layer(PURPLE, 0.5),
    "joint": Layer(GREEN, 0.7),
    "bar_range": Layer(GREY, 0.09),
    "bar": Layer(MAROON, 0.4, (165, 0, 0)),
    "bar_elsewhere": Layer(MAROON, 0.25, dashes="DASHED"),
    "dowel": Layer(BLUE, 0.35),
    "mesh": Layer(BLUE, 0.25),
    "distribution": Layer(MAROON, 0.18),
    "bar_layer": Layer(MAROON, 0.25),
    "stirrup": Layer(MAROON, 0.18),
    "bar_text": Layer(INK, 0.18),
    "dimension": Layer(BLUE, 0.13),
    "symbol": Layer(INK, 0.18, (110, 110, 110)),
    "table": Layer(INK, 0.13),
    "text": Layer(INK, 0.18),
    "panel_text": Layer(GREEN, 0.25),
    "load_text": Layer(BROWN, 0.18),
    "title": Layer(INK, 0.35),
    "set_aside": Layer(GREY, 0.13, dashes="DASHED"),
    "left_out": Layer(RED, 0.35),
    "failed": Layer(RED, 0.5, dashes="DASHED"),
    "as_drawn": Layer(GREEN, 0.18, dashes="DASHED"),
    "move": Layer(GREEN, 0.25),
    "revision": Layer(MAGENTA, 0.35),
    "frame": Layer(INK, 0.5),
}
