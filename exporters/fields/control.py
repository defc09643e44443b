"""Site control, in results.json and control.json."""

from dataclasses import asdict
from typing import Any

from fiada.core.control.lots import sampling_plan
from fiada.core.model.control import Verdict
from fiada.core.model.design import Design


def control_json(design: Design) -> dict[str, Any]:
    return {"standard": design.settings.masonry.standard, "sampling": list(map(asdict, sampling_plan(design)))}


def verdict_json(verdict: Verdict) -> dict[str, Any]:
    lot = verdict.lot
    return {
        "storey": lot.sampling.storey,
        "material": lot.sampling.material,
        "lot": lot.name,
        "results_mpa": lot.results_mpa,
        "mean_mpa": verdict.mean_mpa,
        "strength_mpa": verdict.strength_mpa,
        "specified_mpa": lot.sampling.specified_mpa,
        "accepted": verdict.accepted,
    }
