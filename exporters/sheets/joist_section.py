"""The cross-section of a lattice slab: two ribs, and the filler between them."""

import shapely

from fiada.core.model.lattice import LatticePanel
from fiada.exporters.sheets.drawing import caption
from fiada.exporters.sheets.paper.dimensions import chain, dimension
from fiada.exporters.sheets.paper.lettering import NORMAL
from fiada.exporters.sheets.paper.view import View
from fiada.exporters.sheets.words import Words

SCALE = 10
STUB_M = 0.14  # of slab shown past each rib's axis
TRUSS_HALF_M = 0.035


def section_view(lattice: LatticePanel, cover_m: float, words: Words) -> View:
    view, spacing, filler = View(SCALE), lattice.spacing_m, lattice.filler_height_m
    height, base, web = filler + lattice.topping_m, lattice.base_m / 2, lattice.web_m / 2
    left, right = -STUB_M, spacing + STUB_M
    bases = shapely.union_all([shapely.box(x - base, 0, x + base, lattice.base_depth_m) for x in (0, spacing)])
    poured = [shapely.box(x - web, 0, x + web, height) for x in (0, spacing)]
    concrete = shapely.union_all([shapely.box(left, filler, right, height), *poured]) - bases
    view.outline("filler", shapely.box(left, 0, right, filler) - concrete - bases)
    view.outline("wall", concrete, filled=True)
    view.outline("joist", bases, filled=True)
    for x in (0.0, spacing):
        corners = (x - TRUSS_HALF_M, cover_m), (x, filler + 0.005), (x + TRUSS_HALF_M, cover_m)
        view.line("stirrup", *map(view.at, corners))
    view.line("bar", *(view.at((x, height - cover_m - 0.01)) for x in (left, right)))
    view.label([lattice.filler], [view.at((spacing / 2, filler / 2))], NORMAL)
    chain(view, [(-base, 0.0), (base, 0.0)], -5, words.language)
    dimension(view, (0.0, height), (spacing, height), 5, words.language)
    chain(view, [(right, 0.0), (right, filler), (right, height)], -5, words.language)
    caption(view, lattice.name, [words("scale", scale=SCALE)])
    return view
