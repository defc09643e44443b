"""The sheet of junction, bond-beam and slab-bearing details, each drawn from a real place in the building."""

from fiada.core.model.design import Design
from fiada.exporters.sheets.bearings import SCALE, bearing_details
from fiada.exporters.sheets.drawing import Series, levelled, swatch
from fiada.exporters.sheets.junctions import junction_details
from fiada.exporters.sheets.notes import guide_notes
from fiada.exporters.sheets.paper.tables import legend
from fiada.exporters.sheets.words import Words


def detail_series(design: Design, words: Words) -> Series:
    samples = {"grouted_cell": swatch("grouted_cell"), "grout": swatch("grout"), "make_up": swatch("slab")}
    guides = [
        legend(words("legend.title"), [(view, words(f"legend.{name}")) for name, view in samples.items()]),
        guide_notes(["details"], words),
    ]
    drawings = levelled(junction_details(design, words)) + levelled(bearing_details(design, words))
    return Series("details", SCALE, drawings, guides)
