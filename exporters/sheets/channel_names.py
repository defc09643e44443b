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
WHOLE_M = 0.39
EDGE_MM = 0.5  # from the name to the edge of its block
CLEAR_MM = 0.45  # and to a bar
# As shares of the room along the block and up it.
PLACES = np.array([(x, y) for x in (0.5, 0.25, 0.75, 0.0, 1.0) for y in (1.0, 0.0, 0.5, 0.75)])


def name_channels(view: View, blocks: Sequence[Laid], words: Words) -> None:
    """With no clear place, a whole channel goes unnamed among stirrups; any other name goes where fewest bars cross."""
    lines = [s.points + s.points[:1] * s.closed for s in view.shapes if isinstance(s, Line) and s.layer in STEEL]
    legs = [leg for line in lines for leg in pairwise(line)]
    ends = np.array(legs).reshape(-1, 2, 2)
    low, high = ends.min(axis=1) - CLEAR_MM, ends.max(axis=1) + CLEAR_MM
    stirrups = [s.points[0] for s in view.shapes if isinstance(s, Line) and s.layer == "stirrup"]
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
            among = sum(box.left < x < box.right and abs(y - box.centre[1]) < 3 * box.height for x, y in stirrups) > 1
            named.append((text, box, width, among and piece.length_m == WHOLE_M))
    if not named:
        return
    boxes = np.array([box for _, box, *_ in named])
    halves = np.array([(width / 2, SMALL / 2) for _, _, width, _ in named])[:, None]
    first = boxes[:, None, :2] + halves + EDGE_MM
    centres = first + PLACES * (boxes[:, None, 2:] - halves - EDGE_MM - first)
    x0, y0, x1, y1 = np.concatenate([centres - halves, centres + halves], axis=2).transpose(2, 0, 1)[..., None]
    crossed = (x0 < high[:, 0]) & (x1 > low[:, 0]) & (y0 < high[:, 1]) & (y1 > low[:, 1])
    counts = np.count_nonzero(crossed, axis=2)
    for (text, _, _, optional), places, count in zip(named, centres.tolist(), counts, strict=True):
        if not (optional and count.min()):
            x, y = places[count.argmin()]
            view.text(text, (x, y), SMALL, layer="block_text", align="center")
