from dataclasses import replace

from fiada.core.model.design import Sagging
from fiada.core.settings import Settings
from fiada.core.settings.schedule import Schedule
from fiada.core.slabs.schedules import study_schedules
from fiada.core.standards.nbr6118.sag import Sag
from support.buildings import designed, room


def studied(elastic_m, under_walls_m=None):
    """A 5 m member (20 mm in all, 10 mm under walls) that only its own weight bends."""
    under_walls = (under_walls_m,) * 4 if under_walls_m else None
    sag = Sag(span_m=5, elastic=(elastic_m,) * 4, elastic_whole=elastic_m, under_walls=under_walls)
    design = designed(room(1))
    storey = replace(design.storeys[0], saggings=(Sagging("P1-L1", (sag,)),))
    return study_schedules(replace(design, settings=Settings(schedule=Schedule(props_out_days=14)), storeys=(storey,)))


def test_the_earliest_day_for_props_out_by_hand():
    # 8.6 x (3 - xi) <= 20 needs xi >= 0.6744; xi is 0.6701 at 29 days and 0.6773 at 30.
    study = studied(0.0086)
    assert (study.earliest_props_day, study.trials[0].passes) == (30, False)
    assert studied(0.019).earliest_props_day is None


def test_the_earliest_day_for_walls_by_hand():
    # The creep left after the walls, 8 x (2 - xi) <= 10, needs xi >= 0.75; xi is 0.7474 at 41 days and 0.7531 at 42.
    assert studied(0.008, 0.008).earliest_walls_day == 42
