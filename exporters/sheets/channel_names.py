"""Writes each channel's name on an elevation, in whichever part of it the bars leave clear."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from fiada.exporters.sheets.face import Laid
from fiada.exporters.sheets.paper.lettering import SMALL, plain, width_of
from fiada.exporters.sheets.paper.shapes import Box, Line
from fiada.exporters.sheets.paper.view import View
from fiada.exporters.sheets.words import Words

STEEL = "bar", "bar_elsewhere", "dowel", "stirrup", "beam_seat", "joint"
EDGE_MM = 0.5  # from the name to the edge of its block
CLEAR_MM = 0.45  # and to a bar
# As shares of the room along the block and up it.
PLACES = np.array([(x, y) for x in (0.5, 0.25, 0.75, 0.0, 1.0) for y in (1.0, 0.0, 0.5, 0.75)])


def name_channels(view: View, blocks: Sequence[Laid], words: Words) -> None:
    """Where stirrups leave no clear place, a name goes where the fewest cross it."""
    lines = [s.points + s.points[:1] * s.closed for s in view.shapes if isinstance(s, Line) and s.layer in STEEL]
    legs = [leg for line in lines for leg in pairwise(line)]
    ends = np.array(legs).reshape(-1, 2, 2)
    low, high = ends.min(axis=1) - CLEAR_MM, ends.max(axis=1) + CLEAR_MM
    named = []
    for laid in blocks:
        piece = laid.piece
        text = words.cm(piece.length_m) if piece.cut else plain(piece.unit)
        box = Box(
            *view.at((laid.offset_m, laid.z_m)), *view.at((laid.offset_m + piece.length_m, laid.z_m + piece.height_m))
        )
        if width_of(text, SMALL) >= box.width:
            text = words.cm(piece.length_m)
        if (width := width_of(text, SMALL)) < box.width and box.height > 2 * SMALL:
            named.append((text, box, width))
    if not named:
        return
    boxes = np.array([box for _, box, _ in named])
    halves = np.array([(width / 2, SMALL / 2) for _, _, width in named])[:, None]
    first = boxes[:, None, :2] + halves + EDGE_MM
    centres = first + PLACES * (boxes[:, None, 2:] - halves - EDGE_MM - first)
    x0, y0, x1, y1 = np.concatenate([centres - halves, centres + halves], axis=2).transpose(2, 0, 1)[..., None]
    crossed = (x0 < high[:, 0]) & (x1 > low[:, 0]) & (y0 < high[:, 1]) & (y1 > low[:, 1])
    best = np.count_nonzero(crossed, axis=2).argmin(axis=1)
    for (text, _, _), (x, y) in zip(named, centres[np.arange(len(named)), best].tolist(), strict=True):
        view.text(text, (x, y), SMALL, layer="block_text", align="center")
