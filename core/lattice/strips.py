"""The solid parts across the joists: strips that trim openings, and ribs that make joists work together."""

from collections.abc import Iterator
from dataclasses import dataclass

from fiada.core.detailing.bands import bands
from fiada.core.lattice.bay import JoistBay
from fiada.core.lattice.catalogue import Profile
from fiada.core.lattice.layout import STRIP_M
from fiada.core.lattice.rib import end_anchorage, web_shear
from fiada.core.lattice.sharing import Strip
from fiada.core.lattice.statics import FREQUENT, WHOLE
from fiada.core.model.bars import bar_area_m2
from fiada.core.model.evidence import Check
from fiada.core.model.geometry import Segment
from fiada.core.shapes import band, less, union
from fiada.core.slabs.beam_steel import Chord
from fiada.core.slabs.floor import SlabRules
from fiada.core.standards.nbr6118.checks import bending, crack_width, least_steel
from fiada.core.standards.nbr6118.sag import Sag
from fiada.core.standards.nbr6118.service import Section
from fiada.core.standards.nbr6120 import GAMMA_F

CROSS_RIB_M = 0.10
STRIP_SEAT_M = 0.095  # of a strip's bars in the narrowest rib
ONE_RIB_FROM_M, TWO_RIBS_FROM_M = 4.0, 6.0
CHORDS = sorted((Chord(count, size) for count in (3, 4, 5) for size in (6.3, 8.0, 10.0)), key=lambda one: one.steel_m2)


@dataclass(frozen=True, kw_only=True)
class StripDesign:
    line: Segment
    chord: Chord
    sag: Sag
    checks: tuple[Check, ...]


def design_strip(strip: Strip, profile: Profile, rules: SlabRules) -> StripDesign:
    """A slab without stirrups, whose bars lie on the joists' bases."""
    span = strip.span
    vd = GAMMA_F * float(span.reactions.sum(axis=1).max())
    for chord in CHORDS:
        d = profile.height_m - profile.base_depth_m - chord.diameter_mm / 2000
        steel_m2 = chord.count * bar_area_m2(chord.diameter_mm)
        section = Section(concrete=rules.concrete, b=STRIP_M, h=profile.height_m, d=d, steel_m2=steel_m2)
        sag, frequent = span.sag(section), float(span.moments[FREQUENT])
        checks = (
            bending(section, md=GAMMA_F * float(span.moments[WHOLE])),
            least_steel(section),
            crack_width(
                section, frequent_moment=frequent, diameter_mm=chord.diameter_mm, limit_mm=rules.crack_limit_mm
            ),
            web_shear(section, vd),
            end_anchorage(section, [(chord.diameter_mm, False)] * chord.count, vd=vd, seat_m=STRIP_SEAT_M),
            *sag.checks(rules.schedule),
        )
        if all(check.passes for check in checks):
            break
    return StripDesign(line=strip.line, chord=chord, sag=sag, checks=checks)


def cross_ribs(bay: JoistBay, profile: Profile, *, under_walls: bool) -> Iterator[Segment]:
    cuts = union(band(one, 4e-3) for one in bay.supports if not one.along_joists)
    for part in bands(less(bay.outline, cuts)):
        span = max(right - left for left, right in zip(part.left, part.right, strict=True))
        count = 2 if span > TWO_RIBS_FROM_M else int(span > ONE_RIB_FROM_M or (under_walls and span > 1.0))
        for index in range(count if part.high - part.low > 2 * profile.spacing_m else 0):
            share = (index + 1) / (count + 1)
            low, high = (left + share * (right - left) for left, right in zip(part.left, part.right, strict=True))
            yield Segment(start=(low, part.low), end=(high, part.high))
