"""The sheet of junction, bond-beam and slab-bearing details, each drawn from a real place in the building."""

from fiada.core.model.design import Design
from fiada.exporters.sheets.bearings import SCALE, bearing_details
from fiada.exporters.sheets.drawing import Series, legend_of, levelled, swatch
from fiada.exporters.sheets.junctions import junction_details
from fiada.exporters.sheets.notes import guide_notes
from fiada.exporters.sheets.words import Words


def detail_series(design: Design, words: Words) -> Series:
    drawings = levelled(junction_details(design, words)) + levelled(bearing_details(design, words))
    samples = {"grout": swatch("grout"), "make_up": swatch("slab"), "opening": swatch("opening", filled=False)}
    guides = [
        *legend_of(samples, drawings, words),
        guide_notes(["details"], words),
    ]
    return Series("details", SCALE, drawings, guides)
