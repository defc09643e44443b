"""What results.json asks the site to test."""

import json
import math
from pathlib import Path
from typing import Any, get_args

from fiada.core.errors import InputError
from fiada.core.model.control import Material, Sampling, Specification


def read_specification(path: Path) -> Specification:
    try:
        content = json.loads(path.read_bytes())
        control = content["control"]
        if control["standard"] not in ("limit_state", "allowable_stress"):
            raise ValueError(control["standard"])
        return Specification(
            standard=control["standard"],
            storey_names={str(storey["id"]): str(storey["name"]) for storey in content["storeys"]},
            samplings=tuple(map(_sampling, control["sampling"])),
        )
    except OSError as error:
        raise InputError("design-unreadable", file=path, reason=error.strerror) from error
    except (ValueError, KeyError, TypeError, OverflowError, RecursionError) as error:
        raise InputError("not-a-design", file=path) from error


def _sampling(row: dict[str, Any]) -> Sampling:
    specified = float(row["specified_mpa"])
    if row["material"] not in get_args(Material) or not 0 < specified < math.inf:
        raise ValueError(row)
    return Sampling(
        storey=str(row["storey"]),
        material=row["material"],
        specified_mpa=specified,
        lots=int(row["lots"]),
        specimens=int(row["specimens"]),
    )
