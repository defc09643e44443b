"""Wind, out-of-plumb and stability.

`sections` cuts the walls into flanged legs and `floors` finds what ties them together. `loads` puts the wind on the
floors, and `flow` takes it to the ground by `sharing`. A `stage` checks one storey, with its `ties` and `faces`, and
`stability` checks the whole. `Lateral` runs them for the engine.
"""

from fiada.core.wind.lateral import Lateral
from fiada.core.wind.stability import second_order
from fiada.core.wind.stage import Stage
from fiada.core.wind.stresses import Gravity

__all__ = ["Gravity", "Lateral", "Stage", "second_order"]
