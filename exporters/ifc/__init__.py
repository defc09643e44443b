"""Writes the design into the architect's IFC model, or into a new one."""

from pathlib import Path

import ifcopenshell

from fiada.core.model.design import Design
from fiada.exporters.ifc.architecture import Architecture
from fiada.exporters.ifc.blank import add_storey, new_model
from fiada.exporters.ifc.drafts import Drafts
from fiada.exporters.ifc.earlier import added_elements, remove_results
from fiada.exporters.ifc.enrich import Enricher
from fiada.exporters.ifc.members import Hosts, draw_members
from fiada.exporters.ifc.places import Places

__all__ = ["added_elements", "write_ifc", "write_properties"]


def write_ifc(design: Design, source: ifcopenshell.file | None, path: Path) -> None:
    """`source` is the model that the plan was read from, and is spoilt. Without one, a new model is drawn."""
    if source is None:
        model, drawn = _draw_model(design)
    else:
        model, drawn = source, {}
        remove_results(model)
    enricher, drafts = Enricher(model, design, drawn), Drafts(model)
    enricher.run(drafts)
    # Through Python, so that a full disk raises.
    path.write_text(drafts.file_text(), encoding="utf-8", newline="\n")


def write_properties(design: Design, model: ifcopenshell.file) -> int:
    """Replaces the results on the architect's elements in an open model, and returns how many now carry some.

    It adds and removes no product, so any `added_elements` of an earlier run stay as they were.
    """
    remove_results(model, keep_elements=True)
    return Enricher(model, design, {}, add_elements=False).run()


def _draw_model(design: Design) -> tuple[ifcopenshell.file, Hosts]:
    language = design.settings.project.language
    author, building = new_model(design.name, language)
    architecture, places = Architecture(author, language), Places(author, design.frame)
    drawn: Hosts = {}
    for built in design.storeys:
        storey = add_storey(author, building, built.storey.name, built.storey.base_m)
        drawn |= {built.storey.id: [storey]} | draw_members(architecture, places, storey, built, lambda _: True)
    author.close()
    return author.model, drawn
