"""Plays a story in FreeCAD, through its commands and widgets."""

import sys

import FreeCAD
import FreeCADGui
from pivy import coin
from PySide import QtCore, QtWidgets

sys.path.insert(0, "/mnt/inside")

from stories import WORK, Player, said, settle, until


def widget(name):
    return FreeCADGui.getMainWindow().findChild(QtWidgets.QDockWidget, "FiadaDock").findChild(QtWidgets.QWidget, name)


def form():
    return next(
        (w for w in FreeCADGui.getMainWindow().findChildren(QtWidgets.QWidget, "FiadaForm") if w.isVisible()), None
    )


def key(thing):
    return getattr(thing, "FiadaId", "") or getattr(thing, "GlobalId", "")


def things():
    return FreeCAD.ActiveDocument.Objects


class Host:
    REMEDY = "'pip', 'install'"

    def start(self):
        FreeCADGui.getMainWindow().setGeometry(0, 0, 1400, 900)
        assert not {"shapely", "scipy", "ifcopenshell", "ezdxf"} & set(sys.modules)
        FreeCADGui.activateWorkbench("FiadaWorkbench")
        yield from settle()
        assert widget("design").text() == said("Dimensionar", "Design")
        manifest = FreeCAD.Metadata(f"{FreeCAD.getUserAppDataDir()}Mod/Fiada/package.xml")
        assert manifest.Name == "Fiada"
        for name in ("Inspect", "Drawing", "Override", "Options", "Design", "Export"):
            (action,) = FreeCADGui.Command.get(f"Fiada_{name}").getAction()
            assert not action.icon().pixmap(24).isNull()
            assert action.toolTip()

    def open_model(self, path):
        from nativeifc import ifc_import

        document = FreeCAD.newDocument("Obra")
        options = {"strategy": 2, "shapemode": 0, "switchwb": False, "silent": True, "singledoc": False}
        ifc_import.insert(str(path), document.Name, **options)
        yield from settle()

    def press(self, command):
        if command == "cancel":
            widget("cancel").click()
        else:
            FreeCADGui.runCommand(f"Fiada_{command.title()}")

    def can(self, command):
        return FreeCADGui.Command.get(f"Fiada_{command.title()}").isActive()

    def progress(self):
        return widget("progress").value() / 100 if widget("progress").isVisible() else None

    def advice(self):
        return widget("advice").text() + widget("install_line").text()

    def message(self):
        return widget("message").text()

    def verdict(self):
        return widget("verdict").text()

    def captions(self):
        return widget("captions").text()

    def remarks(self):
        return [widget("remarks").item(row).text() for row in range(widget("remarks").count())]

    def click_remark(self, row):
        widget("remarks").setCurrentRow(row)
        widget("remarks").itemClicked.emit(widget("remarks").item(row))

    def pick(self, path):
        widget("model").setText(str(path))

    def open_file(self, kind):
        assert widget(f"open_{kind}").isVisible()
        widget(f"open_{kind}").click()

    def show(self, storey=None, **switches):
        if storey is not None:
            widget("storey").setCurrentIndex(widget("storey").findData(storey))
        for name, shown in switches.items():
            if widget(f"show_{name}").isChecked() != shown:
                widget(f"show_{name}").click()
        if "model" in switches:
            walls = [thing for thing in things() if getattr(thing, "IfcClass", "").startswith("IfcWall")]
            assert {wall.Visibility for wall in walls} == {switches["model"]}

    def open_form(self, command):
        self.press(command)
        yield from until(form, 60)

    def type_in(self, values):
        for name, text in values.items():
            box = form().findChild(QtWidgets.QWidget, name)
            assert box.toolTip()
            if isinstance(box, QtWidgets.QComboBox):
                box.setCurrentIndex(box.findData(text))
            else:
                box.setText(text)

    def accept(self):
        FreeCADGui.Control.activeTaskDialog().accept()
        yield from settle()

    def refusal(self):
        return form().findChild(QtWidgets.QWidget, "refusal").text()

    def report(self):
        from fiada.freecad.objects import report_of

        return report_of(FreeCAD.ActiveDocument)

    def contents(self):
        return {(thing.Name, thing.ID) for thing in things()}

    def bodies(self):
        return {thing.Label: thing.ViewObject.ShapeColor[:3] for thing in things() if hasattr(thing, "FiadaId")}

    def count_of_bodies(self):
        return len({key(thing) for thing in things() if thing.TypeId == "Mesh::Feature" and key(thing) == thing.Label})

    def instances(self, layer):
        """As the viewer has them."""
        total = 0
        for thing in things():
            if getattr(thing, "FiadaLayer", "") == layer and thing.ViewObject.isVisible():
                search = coin.SoSearchAction()
                search.setType(coin.SoMultipleCopy.getClassTypeId())
                search.setInterest(search.ALL)
                search.apply(thing.ViewObject.RootNode)
                total += sum(path.getTail().getField("matrix").getNum() for path in search.getPaths())
        return total

    def extent(self, wanted):
        thing = next(thing for thing in things() if key(thing) == wanted)
        box = (thing.Mesh if hasattr(thing, "Mesh") else thing.Shape).BoundBox
        return [[getattr(box, axis + end) / 1000 for axis in "XYZ"] for end in ("Min", "Max")]

    def select(self, wanted):
        FreeCADGui.Selection.clearSelection()
        FreeCADGui.Selection.addSelection(next(thing for thing in things() if key(thing) == wanted))

    def selection(self):
        return [thing.Label for thing in FreeCADGui.Selection.getSelection()]

    def miss_m(self, point):
        view = FreeCADGui.ActiveDocument.ActiveView
        eye = FreeCAD.Vector(*view.getCameraNode().position.getValue().getValue())
        return (FreeCAD.Vector(*point) * 1000).distanceToLine(eye, view.getViewDirection()) / 1000

    def undo(self):
        FreeCADGui.runCommand("Std_Undo")
        yield from settle()

    def redo(self):
        FreeCADGui.runCommand("Std_Redo")
        yield from settle()

    def own_chapter(self):
        yield

    def save_and_reopen(self):
        from nativeifc import ifc_tools

        project = next(thing for thing in things() if hasattr(thing, "IfcFilePath"))
        assert not project.Modified
        assert "Fiada_" not in ifc_tools.get_ifcfile(project).to_string()
        FreeCAD.ActiveDocument.saveAs(str(WORK / "saved.FCStd"))
        yield from settle()
        FreeCAD.closeDocument(FreeCAD.ActiveDocument.Name)
        yield from settle()
        FreeCAD.openDocument(str(WORK / "saved.FCStd"))
        yield from settle()


def play(player):
    # One step at a time: FreeCAD turns its event loop inside long commands.
    player.step()
    QtCore.QTimer.singleShot(100, lambda: play(player))


QtCore.QTimer.singleShot(1000, lambda: play(Player(Host())))
