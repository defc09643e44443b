"""Breaks in a wall that may be openings: from each end of each piece, straight on to the next masonry."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import shapely

from fiada.importers.dxf.piece import SLACK_M, Piece
from fiada.importers.dxf.walls import NARROWEST_OPENING_M, Masonry

WIDEST_OPENING_M = 6.5
SCRAP_M = 1.0


@dataclass(frozen=True, kw_only=True)
class Gap:
    span: Piece  # from jamb to jamb
    jambs: int  # how many of its sides are the free end of a wall in line with it, as against a corner or a face
    in_line: bool  # whether the wall goes on beyond it
    from_scrap: bool = False  # a short piece that joins nothing, such as a shelf on the wall layer
    from_nib: bool = False


class Solids:
    def __init__(self, pieces: list[Piece]) -> None:
        self.pieces = pieces
        self.tree = shapely.STRtree([piece.footprint for piece in pieces])

    def ahead(self, ray: Piece, reach_m: float) -> list[tuple[float, Piece]]:
        """The pieces first met on going on from the end of `ray`, with their distance."""
        corridor = ray.band(ray.length_m + 0.002, ray.length_m + reach_m, 0.3 * ray.thickness_m)
        hits = []
        for index in self.tree.query(corridor, "intersects"):
            met = shapely.get_coordinates(corridor.intersection(self.pieces[index].footprint))
            if len(met):
                hits.append((float(ray.local(met)[:, 0].min()) - ray.length_m, self.pieces[index]))
        nearest = min((distance for distance, _ in hits), default=0)
        return sorted((hit for hit in hits if hit[0] < nearest + SLACK_M), key=lambda hit: hit[0])

    def flank(self, span: Piece) -> bool:
        """Whether a wall runs along a span, so that it is a recess between two pilasters and leads nowhere."""
        across = span.band(span.length_m / 2 - SLACK_M, span.length_m / 2 + SLACK_M, span.thickness_m / 2 + SLACK_M)
        return any(span.parallel_to(self.pieces[index]) for index in self.tree.query(across, "intersects"))

    def is_free(self, piece: Piece, offset_m: float) -> bool:
        """Whether no wall leaves a piece sideways at this end of it."""
        tip = piece.band(offset_m - SLACK_M, offset_m + SLACK_M, piece.thickness_m / 2 + 0.06)
        others = (self.pieces[index] for index in self.tree.query(tip, "intersects"))
        return not any(
            abs(piece.sine_to(other)) > 0.2 and other.length_m > piece.thickness_m + 0.06 for other in others
        )


def gaps_in(masonry: Masonry) -> list[Gap]:
    """Likeliest first. A gap between two pieces in line is listed from both sides, the thinner first."""
    solids = Solids(masonry.walls + masonry.nibs)
    gaps = [gap for wall in masonry.walls for gap in _from_ends(wall, solids)]
    gaps += [replace(gap, from_nib=True) for nib in masonry.nibs for gap in _from_ends(nib, solids)]
    return sorted(gaps, key=_rank)


def _rank(gap: Gap) -> tuple[float, ...]:
    return -gap.jambs, not gap.in_line, gap.from_nib, round(gap.span.thickness_m, 3), gap.span.length_m


def _from_ends(piece: Piece, solids: Solids) -> Iterator[Gap]:
    scrap = piece.length_m < SCRAP_M and solids.is_free(piece, 0) and solids.is_free(piece, piece.length_m)
    for ray in (piece, piece.stretch(piece.length_m, 0)):
        hits = solids.ahead(ray, WIDEST_OPENING_M)
        if not hits or hits[0][0] < NARROWEST_OPENING_M - SLACK_M:
            continue
        span = ray.stretch(ray.length_m, ray.length_m + hits[0][0])
        if solids.flank(span):
            continue
        beyond = [other for _, other in hits if other.in_line_with(piece)]
        far_jamb = any(solids.is_free(other, other.offset_of(span.end)) for other in beyond)
        yield Gap(span=span, jambs=solids.is_free(ray, ray.length_m) + far_jamb, in_line=bool(beyond), from_scrap=scrap)
