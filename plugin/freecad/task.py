"""A form, as a task panel."""

import html
from collections.abc import Callable
from typing import Any

import FreeCADGui
from PySide import QtGui, QtWidgets
from PySide.QtCore import Qt

from fiada.core.errors import InputError
from fiada.freecad.words import icon, language
from fiada.host.form import Field, Form

RED = "color: #d62020"


def plain_label(name: str, text: str = "") -> Any:
    """Qt would take a name from the user's file for markup."""
    label = QtWidgets.QLabel(text, objectName=name, wordWrap=True, textFormat=Qt.PlainText)
    label.setTextInteractionFlags(Qt.TextSelectableByMouse)
    label.setSizePolicy(QtWidgets.QSizePolicy.Ignored, QtWidgets.QSizePolicy.Preferred)  # a long path does not wrap
    return label


def tooltip(text: str) -> str:
    return f"<p>{html.escape(text)}</p>"


class Task:
    def __init__(self, form: Form, picture: str, on_saved: Callable[[], None]) -> None:
        self._form, self._on_saved = form, on_saved
        self._inputs = {field.name: _input(field) for field in form.fields}
        self._refusal = plain_label("refusal")
        self._refusal.setStyleSheet(RED)
        self._refusal.hide()
        self.form = QtWidgets.QWidget(objectName="FiadaForm", windowTitle=form.title)
        self.form.setWindowIcon(QtGui.QIcon(icon(picture)))
        rows, heading = QtWidgets.QFormLayout(self.form), ""
        rows.addRow(self._refusal)
        if form.note:
            rows.addRow(plain_label("note", form.note))
        for field in form.fields:
            if field.heading != heading:
                heading = field.heading
                rows.addRow(QtWidgets.QLabel(f"<b>{heading}</b>"))
            rows.addRow(field.label, self._inputs[field.name])

    def accept(self) -> bool:
        texts = {
            name: box.currentData() if isinstance(box, QtWidgets.QComboBox) else box.text()
            for name, box in self._inputs.items()
        }
        try:
            if self._form.save(texts):
                self._on_saved()
        except InputError as error:
            self._refusal.setText(error.text(language()))
            self._refusal.show()
            return False
        return self.reject()

    def reject(self) -> bool:
        FreeCADGui.Control.closeDialog()
        return True


def _input(field: Field) -> Any:
    if field.choices:
        box = QtWidgets.QComboBox()
        for text, label in field.choices.items():
            box.addItem(label, text)
        box.setCurrentIndex(box.findData(field.text))
    else:
        box = QtWidgets.QLineEdit(field.text, placeholderText=field.default)
        box.setCursorPosition(0)
    box.setObjectName(field.name)
    box.setToolTip(tooltip(field.tooltip))
    return box
