"""Writes a finished design's property sets into the model that a host has open."""

import pickle
from pathlib import Path
from typing import TYPE_CHECKING, Any

from fiada.core.errors import InputError
from fiada.core.text import Phrase
from fiada.host.client import digest_of, scratch
from fiada.host.display import Report

if TYPE_CHECKING:
    from fiada.core.model.design import Design


def design_for(report: Report, model: Any) -> "Design":
    """The design behind a report, provided that `model` is still what was designed."""
    path = Path(report["design"])
    # A report may come from someone else's document: only what this session's own worker wrote is unpickled.
    if not path.resolve().is_relative_to(scratch().resolve()) or not path.is_file():
        raise InputError("host-design-first")
    if digest_of(model.to_string()) != report["digest"]:
        raise InputError("host-model-changed")
    design: Design = pickle.loads(path.read_bytes())
    return design


def write_into(model: Any, design: "Design") -> Phrase:
    from fiada.exporters.ifc import added_elements, write_properties

    values = {"count": write_properties(design, model)}
    return Phrase("host.sets-beside-older" if added_elements(model) else "host.sets-written", values)
