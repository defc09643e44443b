"""Chooses the block of one storey, and the grout and lintels that go with it."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from fiada.core.masonry.concrete_lintels import ConcreteLintel
from fiada.core.masonry.grout import pier_share
from fiada.core.masonry.grouting import Grouting, PierChecks
from fiada.core.masonry.lintel_choice import design_lintel, passing_lintel
from fiada.core.masonry.lintels import SEAT_M, Lintel
from fiada.core.masonry.loading import Loaded, Loading
from fiada.core.masonry.materials import with_best_mortar
from fiada.core.masonry.pier_checks import edge_check, strength_checks
from fiada.core.model.evidence import Check, Finding
from fiada.core.model.masonry import GroutNeed, LaidWall, LintelSeat
from fiada.core.model.plan import JOINT_M, Opening
from fiada.core.model.walls import Strength
from fiada.core.modulation import lay_storey
from fiada.core.wind import Gravity, Stage

# Past this, a lintel or a beam's seat is better mended by itself than by stronger blocks in the whole storey.
MOST_BLOCK_FOR_DETAILS_MPA = 10
COSTLY_STEP_MPA = 4


@dataclass(frozen=True, kw_only=True)
class Settled:
    """A storey's masonry once its grout, its lintels and their weight agree."""

    strength: Strength
    loaded: Loaded
    stage: Stage
    lintels: Mapping[Opening, Lintel]
    pier_checks: Sequence[list[Check]]  # of each pier, with the cells really laid
    findings: Sequence[Finding] = ()


Blow = Callable[[Sequence[Gravity]], Stage]  # puts the wind on a storey whose piers carry these loads


def design_masonry(loading: Loading, strengths: Sequence[Strength], blow: Blow) -> Settled:
    """With the weakest of these that works; failing that, with the strongest."""
    return _Search(loading, strengths, blow).run()


def lintel_seat(opening: Opening, lintel: Lintel) -> LintelSeat:
    return LintelSeat(
        opening=opening.id,
        courses=lintel.courses,
        concrete=isinstance(lintel, ConcreteLintel),
        with_slab=isinstance(lintel, ConcreteLintel) and lintel.slab.depth_m > 0,
        start_m=opening.offset_m - lintel.span.seats_m[0],
        end_m=opening.end_m + lintel.span.seats_m[1],
    )


class _Search:
    def __init__(self, loading: Loading, strengths: Sequence[Strength], blow: Blow) -> None:
        self.blow = blow
        self.loading, self.strengths, self.edition = loading, strengths, loading.edition
        self.grouting = Grouting(loading)
        self.by_rule = self._lay((), ())
        self._loads: dict[tuple[float, float], tuple[Loaded, Stage]] = {}

    def run(self) -> Settled:
        for strength, last in self._lines():
            bare, stage = self._bare(strength)
            if last or self._promises(bare, stage, strength):
                settled = self._settle(bare, stage, strength)
                # The grout that was added is load too.
                if last or self._works(settled, bare):
                    return replace(settled, findings=list(self._costly_stubs(strength)))
        raise ValueError("no strength to choose from")

    def _lines(self) -> Iterator[tuple[Strength, bool]]:
        """Each with whether it is the last. Where the wind asks for it, a better mortar comes before a better block."""
        for line in self.strengths[:-1]:
            yield line, False
            richer = with_best_mortar(line, self.loading.settings.masonry)
            if richer != line and not self._bare(line)[1].allows(line):
                yield richer, False
        yield self.strengths[-1], True

    def _bare(self, strength: Strength) -> tuple[Loaded, Stage]:
        key = strength.weight_kn_m2, self.edition.junction_kpa(strength)  # all that loads take from a strength
        if key not in self._loads:
            self._loads[key] = self._load(self.by_rule, strength)
        return self._loads[key]

    def _costly_stubs(self, chosen: Strength) -> Iterator[Finding]:
        """Names the stubs that alone keep a storey from a much weaker block."""
        for line in self.strengths:
            if line.block_mpa > chosen.block_mpa - COSTLY_STEP_MPA or chosen.block_mpa <= MOST_BLOCK_FOR_DETAILS_MPA:
                return
            bare, stage = self._bare(line)
            checks = self._pier_checks(bare, stage, line)
            stubs = self.grouting.lost_stubs(bare, checks)
            if stubs and self.grouting.can_mend(bare, checks, without=stubs):
                for pier in (bare.piers[index].pier for index in stubs):
                    values = {"cm": 100 * pier.length_m, "block": chosen.block_mpa, "rest": line.block_mpa}
                    at = pier.wall.point_at((pier.start_m + pier.end_m) / 2)
                    yield Finding("stub-sets-block", "warning", values, pier.wall.sources, pier.wall.id, at)
                return

    def _lay(self, seats: Iterable[LintelSeat], needs: Iterable[GroutNeed]) -> tuple[LaidWall, ...]:
        return lay_storey(self.loading.storey, list(seats), self.loading.settings, list(needs))

    def _load(self, laid: Sequence[LaidWall], strength: Strength) -> tuple[Loaded, Stage]:
        loaded, usual = self.loading.load(laid, strength), self.edition.usual_slenderness_limit
        gravity = [
            Gravity(pier.wall.id, pier.start_m, pier.end_m, pier.area_m2, g_kn, q_kn, pier.slenderness > usual)
            for pier, g_kn, q_kn in ((one.pier, one.g_kn, one.q_kn) for one in loaded.piers)
        ]
        return loaded, self.blow(gravity)

    def _pier_checks(self, loaded: Loaded, stage: Stage, strength: Strength) -> PierChecks:
        def checks(index: int, grouted: float) -> list[Check]:
            given = loaded.piers[index], self.edition, strength, grouted
            return [*strength_checks(*given), edge_check(stage, index, *given)]

        return checks

    def _suits_wind(self, stage: Stage, strength: Strength) -> bool:
        """Shear depends on the mortar, so once that is as good as it gets, a stronger block is no help."""
        if stage.allows(strength):
            return True
        ours, best = ([one.capacity for one in stage.shear_checks(line)] for line in (strength, self.strengths[-1]))
        return strength.block_mpa >= MOST_BLOCK_FOR_DETAILS_MPA and ours == best

    def _promises(self, bare: Loaded, stage: Stage, strength: Strength) -> bool:
        mendable = self.grouting.can_mend(bare, self._pier_checks(bare, stage, strength))
        if not (mendable and self._suits_wind(stage, strength)):
            return False
        spans = (span for own in bare.spans.values() for span in own.values() if span.is_seated)
        return strength.block_mpa >= MOST_BLOCK_FOR_DETAILS_MPA or (
            self.grouting.can_mend_seats(bare, strength)
            and all(passing_lintel(span, self.edition, strength) for span in spans)
        )

    def _works(self, settled: Settled, bare: Loaded) -> bool:
        loaded, stage, strength = settled.loaded, settled.stage, settled.strength
        return (
            all(check.passes or check.capacity == 0 for checks in settled.pier_checks for check in checks)
            and self.grouting.can_mend(replace(loaded, laid=bare.laid), self._pier_checks(loaded, stage, strength))
            and self._suits_wind(stage, strength)
            and (
                strength.block_mpa >= MOST_BLOCK_FOR_DETAILS_MPA
                or all(one.passes for one in settled.lintels.values() if one.span.is_seated)
            )
        )

    def _settle(self, loaded: Loaded, stage: Stage, strength: Strength) -> Settled:
        """Goes round until the grout and lintels that were weighed are those that are needed. Needs only grow."""
        seats: dict[str, LintelSeat] = {}
        needs: dict[tuple[object, ...], GroutNeed] = {}
        tried = [(seats, needs)]
        while True:
            checks = self._pier_checks(loaded, stage, strength)
            lintels = self._lintels(loaded, strength, seats)
            wanted = {opening.id: lintel_seat(opening, lintel) for opening, lintel in lintels.items()}
            asked = [*self.grouting.pier_needs(loaded, checks), *self.grouting.seat_needs(loaded, strength)]
            grown = _grown(needs, [*asked, *stage.needs(strength, loaded.laid)])
            if (wanted, grown) in tried:
                if wanted != seats:  # a lintel on the edge between two makes, which differ little in weight
                    relaid = {one.wall: one for one in self._lay(wanted.values(), needs.values())}
                    loaded = replace(loaded, laid={**loaded.laid, **relaid})
                shares = (pier_share(one.pier, loaded.laid[one.pier.wall.id].fills) for one in loaded.piers)
                found = [checks(index, share) for index, share in enumerate(shares)]
                return Settled(strength=strength, loaded=loaded, stage=stage, lintels=lintels, pier_checks=found)
            seats, needs = wanted, grown
            tried.append((seats, needs))
            loaded, stage = self._load(self._lay(seats.values(), needs.values()), strength)

    def _lintels(self, loaded: Loaded, strength: Strength, seats: Mapping[str, LintelSeat]) -> dict[Opening, Lintel]:
        lintels: dict[Opening, Lintel] = {}
        least = {opening: seat.courses for opening, seat in seats.items()}
        for spans in loaded.spans.values():
            for opening, span in spans.items():
                lintels[opening] = design_lintel(span, self.edition, strength, least.get(opening.id, 1))
            for row in _rows(list(spans)):
                deepest = max(
                    (lintels[r].courses for r in row if not isinstance(lintels[r], ConcreteLintel)), default=0
                )
                for opening in (opening for opening in row if lintels[opening].courses < deepest):
                    lintels[opening] = (
                        passing_lintel(spans[opening], self.edition, strength, deepest) or lintels[opening]
                    )
        return lintels


def _rows(openings: Sequence[Opening]) -> list[list[Opening]]:
    """Lintels at one height whose seats meet are built as one, to one depth, with their bars lapped over the piers."""
    rows = [[opening] for opening in openings[:1]]
    for before, opening in pairwise(openings):
        if opening.offset_m - before.end_m < 2 * SEAT_M and abs(opening.head_m - before.head_m) <= JOINT_M:
            rows[-1].append(opening)
        else:
            rows.append([opening])
    return rows


def _grown(
    needs: Mapping[tuple[object, ...], GroutNeed], asked: Iterable[GroutNeed]
) -> dict[tuple[object, ...], GroutNeed]:
    grown = dict(needs)
    for need in asked:
        place = need.wall, need.start_m, need.end_m, need.pack, need.bar_mm is None
        had = grown.get(place, need)
        bar_mm = max(need.bar_mm or 0, had.bar_mm or 0) or None
        grown[place] = replace(need, cells=max(need.cells, had.cells), bar_mm=bar_mm)
    return grown
