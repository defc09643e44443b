"""Move jambs outwards, as little as will let each pier be built without a cut block."""

from dataclasses import replace
from functools import lru_cache

from fiada.core.model.plan import Wall
from fiada.core.modulation import costs
from fiada.core.modulation.bond import least_bay_cost
from fiada.core.modulation.measures import JOINT_PLAY_MM, ROUNDING_MM, STEP_MM, Span, mm, steps, without
from fiada.core.modulation.openings import span_of, with_span
from fiada.core.modulation.rules import Rules
from fiada.core.modulation.strips import Bay, Strip

# What a pier costs where it is, so a move that leaves it so is not made.
BOTH_COURSES_CUT = 2 * (costs.PIER_WEIGHT - 1) * costs.CUT // costs.STACKED


def pier_faults(strip: Strip, bay: Bay, pier: Span, size: int) -> float:
    """The cuts and stacked joints of a pier, were it exactly `size` steps long."""
    family = strip.family
    if size == 0:
        return 0  # the wall that crosses there makes the jamb
    if min(family.plain) == 1 and size >= family.whole.size + family.half_size:
        return 0  # there is room for a compensator in each course
    at_start, at_end = pier[0] == bay.span[0], pier[1] == bay.span[1]
    low = pier[1] - STEP_MM * size if at_end else pier[0]
    high = low + STEP_MM * size
    # The pier alone, with the start of each opening beside it for the pattern to run into.
    reach = STEP_MM * 2 * family.whole.size
    voids = ((low - reach, low),) * (not at_start) + ((high, high + reach),) * (not at_end)
    alone = Bay(
        (low - reach * (not at_start), high + reach * (not at_end)),
        (bay.squares[0] if at_start else None, bay.squares[1] if at_end else None),
        (at_start and bay.butts[0], at_end and bay.butts[1]),
        voids,
    )
    moved = tuple((high if a == pier[1] else a, low if b == pier[0] else b) for a, b in strip.voids)
    cost = min(least_bay_cost(replace(strip, voids=moved), alone), costs.CUT**2)
    # A stub of two compensators would stack a joint as soon as the junction's other side is short too.
    return cost // costs.STACKED + (size < family.half_size and size not in family.plain)


def _shortening(strip: Strip, bay: Bay, pier: Span, limit_mm: int) -> int:
    family, length_mm = strip.family, pier[1] - pier[0]
    jambs = (pier[0] != bay.span[0]) + (pier[1] != bay.span[1])
    backed = (pier[0] == bay.span[0] and bay.butts[0]) or (pier[1] == bay.span[1] and bay.butts[1])
    # A stub too short for a half block is only compensators, and may lose one more step.
    stub = backed and length_mm < STEP_MM * family.half_size
    most_mm = jambs * limit_mm + STEP_MM * stub
    options = []
    for size in range(steps(length_mm), -1 if backed else family.half_size - 1, -1):
        slack_mm = length_mm - STEP_MM * size
        play_mm = ROUNDING_MM + JOINT_PLAY_MM * (max(size - 1, 0) // family.whole.size)
        if slack_mm - play_mm > most_mm:
            break
        if slack_mm >= -play_mm:
            shift_mm = 0 if slack_mm <= play_mm else min(slack_mm, most_mm)
            options.append((pier_faults(strip, bay, pier, size), shift_mm))
            if not options[-1][0]:
                break
    faults, shift_mm = min(options, default=(0, 0))
    return shift_mm if faults < BOTH_COURSES_CUT else 0


@lru_cache(maxsize=1024)
def jamb_shifts(strip: Strip, limit_mm: int) -> list[Span]:
    """For each opening, how far its near and its far jamb move outwards."""
    shifts: dict[int, int] = {}
    for bay in strip.bays:
        for pier in without(bay.span, bay.voids) if bay.voids else ():
            jambs = [at for at in pier if at not in bay.span]
            shift_mm = _shortening(strip, bay, pier, limit_mm)
            shifts |= {at: (shift_mm + index) // len(jambs) for index, at in enumerate(jambs)}
    return [(shifts.get(low, 0), shifts.get(high, 0)) for low, high in strip.voids]


def eased(wall: Wall, strip: Strip, rules: Rules) -> Wall:
    openings = []
    for opening, (near, far) in zip(wall.openings, jamb_shifts(strip, mm(rules.jamb_shift_cm / 100)), strict=True):
        low, high = span_of(opening)
        openings.append(with_span(opening, (low - near, high + far)))
    return replace(wall, openings=tuple(openings))
