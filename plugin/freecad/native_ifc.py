"""The IFC model that NativeIFC has open in a document."""

from typing import Any

from fiada.core.errors import InputError


def path(document: Any) -> str | None:
    """Empty if the model was never saved, and None if there is none."""
    return next((str(project.IfcFilePath) for project in _projects(document)), None)


def text(document: Any) -> str:
    from nativeifc import ifc_tools

    first, *others = _projects(document)
    if others and first is not document:
        raise InputError("host-several-models")
    try:
        model = ifc_tools.get_ifcfile(first)  # reads the file, in a document that was reopened
    except Exception as error:
        raise InputError("host-no-model") from error
    return "" if model is None else str(model.to_string())


def global_id(thing: Any) -> str:
    return str(getattr(thing, "GlobalId", "")) if hasattr(thing, "StepId") else ""


def _projects(document: Any) -> list[Any]:
    """A project is an object of the document or, in a locked document, the document itself."""
    return [holder for holder in ([document, *document.Objects] if document else []) if hasattr(holder, "IfcFilePath")]
