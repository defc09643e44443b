"""Entities that go straight into the file's text.

ifcopenshell takes about 50 µs to make an entity, and a building's bars and blocks need some hundred thousand.
A draft may refer to the model's entities, but none of those may refer to a draft.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import Any

import ifcopenshell
from ifcopenshell.util.attribute import get_primitive_type

_NOT_ASCII = re.compile(r"[^ -~]+")


class _Layout:
    """What the schema says of one class."""

    def __init__(self, schema: str, kind: str) -> None:
        declaration = ifcopenshell.ifcopenshell_wrapper.schema_by_name(schema).declaration_by_name(kind)
        self.keyword, self.is_entity = kind.upper(), declaration.as_entity() is not None
        attributes = declaration.all_attributes() if self.is_entity else ()
        self.places = {attribute.name(): place for place, attribute in enumerate(attributes)}
        self.types = [get_primitive_type(attribute) for attribute in attributes] or [None]
        self.ancestry = {kind}
        while self.is_entity and (declaration := declaration.supertype()):
            self.ancestry.add(declaration.name())


_layout = cache(_Layout)


class Draft:
    """Answers as much of `entity_instance` as the writers use."""

    __slots__ = ("layout", "number", "values")

    def __init__(self, layout: _Layout, number: int, values: list[object]) -> None:
        self.layout, self.number, self.values = layout, number, values

    def id(self) -> int:
        return -self.number

    def is_a(self, kind: str) -> bool:
        return kind in self.layout.ancestry

    def __getitem__(self, place: int) -> object:
        return self.values[place]


class Drafts:
    def __init__(self, model: ifcopenshell.file) -> None:
        self._model, self._schema = model, model.schema_identifier
        self._drafts: list[Draft] = []
        self._first = 0

    def create(self, kind: str, values: Sequence[object], named: Mapping[str, object]) -> Draft:
        layout = _layout(self._schema, kind)
        slots = [*values, *[None] * (len(layout.types) - len(values))]
        for name, value in named.items():
            if value is not None:
                slots[layout.places[name]] = value
        draft = Draft(layout, len(self._drafts) + 1, slots)
        if layout.is_entity:  # a typed value is written where it is used
            self._drafts.append(draft)
        return draft

    def file_text(self) -> str:
        """The model, with the drafts at the end of its data."""
        probe = self._model.create_entity("IfcCartesianPoint")
        self._first = probe.id() - 1
        self._model.remove(probe)
        data, end, rest = self._model.to_string().rpartition("ENDSEC;")
        return "".join([data, *self._lines(), end, rest])

    def _lines(self) -> Iterator[str]:
        for draft in self._drafts:
            values = ",".join(map(self._written, draft.values, draft.layout.types))
            yield f"#{self._first + draft.number}={draft.layout.keyword}({values});\n"

    def _written(self, value: Any, primitive: object = None) -> str:
        if value is None:
            return "$"
        if isinstance(value, Draft):
            if value.layout.is_entity:
                return f"#{self._first + value.number}"
            return f"{value.layout.keyword}({self._written(value.values[0])})"
        if isinstance(value, str):
            return f".{value}." if primitive == "enum" else _quoted(value)
        if isinstance(value, bool):
            return ".T." if value else ".F."
        if isinstance(value, int | float):
            return _real(value) if isinstance(value, float) or primitive == "float" else str(value)
        if isinstance(value, list | tuple):
            return f"({','.join(map(self._written, value))})"
        return f"#{value.id()}"


def _real(value: float) -> str:
    digits, _, exponent = repr(float(value)).partition("e")
    return digits + "." * ("." not in digits) + (f"E{exponent}" if exponent else "")


def _quoted(text: str) -> str:
    def encoded(run: re.Match[str]) -> str:
        size = 4 if max(run[0]) > "\uffff" else 2
        digits = run[0].encode(f"utf-{8 * size}-be").hex().upper()
        return f"\\X{size}\\{digits}\\X0\\"

    return "'" + _NOT_ASCII.sub(encoded, text.replace("\\", "\\\\").replace("'", "''")) + "'"
