"""The widgets of the dock. `Session` gives them their behaviour."""

from collections.abc import Callable, Iterable
from typing import Any

from PySide import QtGui, QtWidgets
from PySide.QtCore import Qt

from fiada.freecad.task import RED, plain_label, tooltip
from fiada.freecad.words import icon, words
from fiada.host.client import TO_OPEN
from fiada.host.display import COLOURS, SWITCHES, Report

Style = QtWidgets.QStyle
SEVERITY_ICONS = {
    "error": "SP_MessageBoxCritical",
    "warning": "SP_MessageBoxWarning",
    "info": "SP_MessageBoxInformation",
}


class Dock(QtWidgets.QDockWidget):
    def __init__(self, commands: Iterable[str]) -> None:
        super().__init__(words("name"), objectName="FiadaDock")
        self.advice = plain_label("advice")
        self.advice.setStyleSheet(RED)
        self.install_line = QtWidgets.QLineEdit(objectName="install_line", readOnly=True)
        self.model, self.folder = (
            _tipped(QtWidgets.QLineEdit(clearButtonEnabled=True), n) for n in ("model", "folder")
        )
        self.folder.setPlaceholderText(words("beside-model"))
        self.buttons = {name: _button(name) for name in commands}
        self.progress = QtWidgets.QProgressBar(objectName="progress", textVisible=False)
        self.cancel = _button("cancel")
        self.message, self.verdict, self.captions = map(plain_label, ("message", "verdict", "captions"))
        self.files = {kind: _file_button(kind) for kind in (*TO_OPEN, "project")}
        self.storey = _tipped(QtWidgets.QComboBox(), "storey")
        self.switches = {name: _switch(name) for name in SWITCHES}
        self.legend = QtWidgets.QLabel(objectName="legend", wordWrap=True)
        self.remarks = _tipped(QtWidgets.QListWidget(wordWrap=True, minimumHeight=110), "remarks")
        self.remarks.setHorizontalScrollBarPolicy(Qt.ScrollBarAlwaysOff)
        self.remarks.setVerticalScrollMode(QtWidgets.QAbstractItemView.ScrollPerPixel)

        self.results = _column(
            self.storey,
            _grid(self.switches.values(), 3),
            self.legend,
            _heading("remarks"),
            self.remarks,
            _heading("selected"),
            self.captions,
        )
        page = _column(
            self.advice,
            self.install_line,
            self._paths(),
            _grid(self.buttons.values(), 2),
            _grid([self.progress, self.cancel], 2),
            self.message,
            self.verdict,
            _grid(self.files.values(), 3),
            self.results,
        )
        page.layout().setContentsMargins(6, 6, 6, 6)
        page.layout().setStretchFactor(self.results, 100)
        page.layout().addStretch(1)
        scroller = QtWidgets.QScrollArea(widgetResizable=True, minimumWidth=380)
        scroller.setWidget(page)
        self.setWidget(scroller)

    def tell(self, message: str, *, failed: bool = False) -> None:
        _say(self.message, message, red=failed)

    def show_report(self, report: Report | None) -> None:
        tone, verdict = report["verdict"] if report else ("", "")
        _say(self.verdict, verdict, red=tone == "error")
        self.results.setVisible(report is not None)
        if report is None:
            return
        storey = self.storey.currentData()
        self.storey.blockSignals(True)
        self.storey.clear()
        self.storey.addItem(words("all-storeys"), "")
        for id, name in report["storeys"].items():
            self.storey.addItem(f"{id} {name}", id)
        self.storey.setCurrentIndex(max(self.storey.findData(storey), 0))
        self.storey.blockSignals(False)
        for name in ("blocks", "grout", "bars"):
            self.switches[name].setEnabled(report["task"] != "inspect")
        self.legend.setText(" &nbsp; ".join(map(_swatch, report["colours"])))
        self.remarks.clear()
        for remark in report["remarks"]:
            picture = self.style().standardIcon(getattr(Style, SEVERITY_ICONS[remark["severity"]]))
            self.remarks.addItem(QtWidgets.QListWidgetItem(picture, remark["text"]))

    def _paths(self) -> Any:
        dialogs = QtWidgets.QFileDialog
        plans = f"{words('plans')} (*.ifc *.IFC *.ifczip *.dxf *.DXF)"
        pickers = {
            self.model: lambda title: dialogs.getOpenFileName(self, title, self.model.text(), plans)[0],
            self.folder: lambda title: dialogs.getExistingDirectory(self, title, self.folder.text()),
        }
        widgets = []
        for line, pick in pickers.items():
            widgets += [QtWidgets.QLabel(words(f"label.{line.objectName()}")), line, _picker(line, pick)]
        return _grid(widgets, 3)


def _picker(line: Any, pick: Callable[[str], str]) -> Any:
    button = QtWidgets.QToolButton(text="…", toolTip=line.toolTip())
    button.clicked.connect(lambda: line.setText(pick(words(f"label.{line.objectName()}")) or line.text()))
    return button


def _say(label: Any, text: str, *, red: bool) -> None:
    label.setText(text)
    label.setStyleSheet(RED if red else "")
    label.setVisible(bool(text))


def _tipped(widget: Any, name: str) -> Any:
    widget.setObjectName(name)
    widget.setToolTip(tooltip(words(f"tip.{name}")))
    return widget


def _button(name: str) -> Any:
    return _tipped(QtWidgets.QPushButton(QtGui.QIcon(icon(name)), words(f"label.{name}")), name)


def _file_button(kind: str) -> Any:
    return QtWidgets.QPushButton(words(f"open.{kind}"), objectName=f"open_{kind}", toolTip=words("tip.open"))


def _switch(name: str) -> Any:
    text = words(f"switch.{name}")
    return QtWidgets.QCheckBox(text, objectName=f"show_{name}", checked=SWITCHES[name], toolTip=words("tip.switch"))


def _heading(name: str) -> Any:
    return QtWidgets.QLabel(f"<b>{words(f'label.{name}')}</b>")


def _swatch(colour: str) -> str:
    name = words(f"colour.{colour}").replace(" ", "&nbsp;")
    return f'<font color="{QtGui.QColor.fromRgbF(*COLOURS[colour]).name()}">■</font>&nbsp;{name}'


def _grid(widgets: Iterable[Any], columns: int) -> Any:
    grid = QtWidgets.QGridLayout()
    for index, widget in enumerate(widgets):
        grid.addWidget(widget, *divmod(index, columns))
    return grid


def _column(*parts: Any) -> Any:
    widget = QtWidgets.QWidget()
    column = QtWidgets.QVBoxLayout(widget)
    column.setContentsMargins(0, 0, 0, 0)
    for part in parts:
        (column.addLayout if isinstance(part, QtWidgets.QLayout) else column.addWidget)(part)
    return widget
