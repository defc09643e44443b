"""What the commands and the dock do."""

import traceback
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

from fiada.core.errors import InputError
from fiada.freecad import libraries, native_ifc, objects, view
from fiada.freecad.dock import Dock
from fiada.freecad.task import Task as TaskPanel
from fiada.freecad.words import language, words
from fiada.host.client import POLL_S, Choice, Outcome, Run
from fiada.host.display import Display, Report, Task, captions_of, switches_for, to_override
from fiada.host.form import Form, drawing_form, options_form, override_form
from fiada.host.libraries import lacks

COMMANDS = ("inspect", "drawing", "override", "options", "design", "export")


def _identity(document: Any) -> str:
    """A name is free again once its document is closed, and copies of one file share their Uid."""
    return f"{document.Name} {document.Uid}"


class Session:
    def __init__(self) -> None:
        self.run: Run | None = None
        self.report: Report | None = None  # the one in the dock
        self._document = ""  # in the dock
        self._target = ""  # of the run; none if it is to make its own
        self._lacking = list(lacks())
        self.dock = dock = Dock(COMMANDS)
        advice, line = libraries.advice(self._lacking) if self._lacking else ("", "")
        for widget, text in ((dock.advice, advice), (dock.install_line, line)):
            widget.setText(text)
            widget.setVisible(bool(text))
        for name, button in dock.buttons.items():
            button.clicked.connect(partial(self.do, name))
        for kind, button in dock.files.items():
            button.clicked.connect(partial(self._open, kind))
        for switch in dock.switches.values():
            switch.clicked.connect(self._show)
        dock.storey.currentIndexChanged.connect(self._show)
        dock.remarks.itemClicked.connect(self._go_to)
        dock.remarks.itemActivated.connect(self._go_to)
        dock.cancel.clicked.connect(lambda: self.run and self.run.cancel())
        dock.tell("")
        dock.show_report(None)
        # Like FreeCAD's own commands, the dock looks at the document on a timer, and so follows undo and selection.
        self.timer = QtCore.QTimer(dock, interval=round(1000 * POLL_S), timeout=self._tick)
        self.timer.start()
        self._refresh()

    def can(self, command: str) -> bool:
        if self._lacking or self.run or FreeCADGui.Control.activeDialog():
            return False
        if command == "override":
            return bool(self.report and to_override(self.report, view.selected_keys()))
        return command != "drawing" or self._choice().is_drawing

    def do(self, command: str, *_: object) -> None:
        self.dock.show()
        self.dock.raise_()
        self._refresh()
        report = self.report
        actions: dict[str, Callable[[], None]] = {
            "inspect": lambda: self._start("inspect"),
            "design": lambda: self._start("design"),
            "export": lambda: self._start("export"),
            "options": lambda: self._ask(command, options_form(self._choice(), language())),
            "drawing": lambda: self._ask(command, drawing_form(self._choice(), report, language())),
        }
        if report:
            actions["override"] = lambda: self._ask(command, override_form(report, view.selected_keys(), language()))
        try:
            if self.can(command):
                self.dock.tell("")
                actions[command]()
        except InputError as error:
            self.dock.tell(error.text(language()), failed=True)
        self._refresh()

    def _choice(self) -> Choice:
        model, folder = (line.text().strip().strip('"') for line in (self.dock.model, self.dock.folder))
        return Choice(model, folder, native_ifc.path(FreeCAD.ActiveDocument))

    def _ask(self, command: str, form: Form) -> None:
        FreeCADGui.Control.showDialog(TaskPanel(form, command, lambda: self.dock.tell(words("saved"))))

    def _start(self, task: Task) -> None:
        choice, document = self._choice(), FreeCAD.ActiveDocument
        text = "" if choice.model or choice.opened is None else native_ifc.text(document)
        self.run = Run(libraries.python(), task, choice, language(), text)
        self._target = _identity(document) if document else ""

    def _tick(self) -> None:
        # A task that is open may have a transaction under way, which ours would end.
        if self.run and (outcome := self.run.poll()) and not FreeCADGui.Control.activeDialog():
            self.run = None
            self._finish(outcome)
        if self.dock.isVisible():
            self._refresh()

    def _finish(self, outcome: Outcome) -> None:
        if outcome.display is None:
            FreeCAD.Console.PrintMessage(outcome.log and f"{outcome.log}\n")
            self.dock.tell(outcome.failure, failed=True)
            return
        found = (document for document in FreeCAD.listDocuments().values() if _identity(document) == self._target)
        if (document := next(found, None) if self._target else FreeCAD.newDocument(objects.NAME)) is None:
            self.dock.tell(words("closed"), failed=True)
            return
        try:
            self._put(document, outcome.display)
        except Exception as error:
            FreeCAD.Console.PrintMessage(traceback.format_exc())
            self.dock.tell(words("not-shown", cause=str(error)), failed=True)

    def _put(self, document: Any, display: Display) -> None:
        report, earlier = display["report"], objects.report_of(document)
        objects.replace(document, display)
        self.dock.tell("")
        self._refresh()
        if earlier is None or earlier["model"] != report["model"]:
            view.frame(document, report, report["extent"], from_above=True)

    def _refresh(self) -> None:
        dock, document = self.dock, FreeCAD.ActiveDocument
        report, name = objects.report_of(document), document.Name if document else ""
        if name != self._document and (report or self.report):  # each document has its own model and folder
            dock.model.setText(report["model"] if report else "")
            dock.folder.setText(report["chosen_folder"] if report else "")
        if report is not self.report or name != self._document:
            self.report, self._document = report, name
            dock.show_report(report)
            self._show()
        choice = self._choice()
        opened = words("open-model", name=Path(choice.opened or "IFC").name)
        dock.model.setPlaceholderText(words("no-open-model") if choice.opened is None else opened)
        for command, button in dock.buttons.items():
            button.setEnabled(self.can(command))
        paths = choice.to_open(report)
        for kind, button in dock.files.items():
            button.setVisible(kind in paths)
        dock.progress.setVisible(self.run is not None)
        dock.cancel.setVisible(self.run is not None)
        if self.run:
            dock.progress.setValue(round(100 * self.run.share))
            dock.tell(self.run.step)
        if report:
            dock.captions.setText("\n".join(captions_of(report, view.selected_keys(), language())))

    def _show(self, *_: object) -> None:
        if self.report and FreeCAD.ActiveDocument:
            switches = {name: switch.isChecked() for name, switch in self.dock.switches.items()}
            view.show(FreeCAD.ActiveDocument, self.dock.storey.currentData(), switches)

    def _go_to(self, item: Any) -> None:
        if self.report:
            remark = self.report["remarks"][self.dock.remarks.row(item)]
            for name, shown in switches_for(self.report, remark).items():
                self.dock.switches[name].setChecked(shown)
            self.dock.storey.setCurrentIndex(self.dock.storey.findData(remark["storey"]))
            self._show()
            view.select(FreeCAD.ActiveDocument, remark["elements"] or remark["sources"])
            view.frame(FreeCAD.ActiveDocument, self.report, remark["extent"])

    def _open(self, kind: str, *_: object) -> None:
        path = self._choice().to_open(self.report).get(kind)
        if path and not QtGui.QDesktopServices.openUrl(QtCore.QUrl.fromLocalFile(str(path))):
            self.dock.tell(words("not-opened", path=str(path)), failed=True)
