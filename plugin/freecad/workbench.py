"""What FreeCAD loads as it starts. The rest is imported when the workbench is first chosen."""

from typing import TYPE_CHECKING

import FreeCADGui

from fiada.freecad.words import icon, words

if TYPE_CHECKING:
    from fiada.freecad.session import Session


class Command:
    def __init__(self, name: str, workbench: "FiadaWorkbench") -> None:
        self.name, self.workbench = name, workbench

    def GetResources(self) -> dict[str, str]:
        return {
            "Pixmap": icon(self.name),
            "MenuText": words(f"label.{self.name}"),
            "ToolTip": words(f"tip.{self.name}"),
        }

    def IsActive(self) -> bool:
        return self.workbench.session is not None and self.workbench.session.can(self.name)

    def Activated(self) -> None:
        if self.workbench.session:
            self.workbench.session.do(self.name)


class FiadaWorkbench(FreeCADGui.Workbench):
    MenuText = words("name")
    ToolTip = words("about")
    Icon = icon("fiada")
    session: "Session | None" = None

    def Initialize(self) -> None:
        from fiada.freecad.session import COMMANDS

        commands = {f"Fiada_{name.title()}": Command(name, self) for name in COMMANDS}
        for name, command in commands.items():
            FreeCADGui.addCommand(name, command)
        self.appendToolbar(words("name"), list(commands))
        self.appendMenu(words("name"), list(commands))

    def Activated(self) -> None:
        from PySide.QtCore import Qt

        from fiada.freecad.session import Session

        if self.session is None:
            self.session = Session()
            FreeCADGui.getMainWindow().addDockWidget(Qt.RightDockWidgetArea, self.session.dock)
        self.session.dock.show()

    def Deactivated(self) -> None:
        if self.session and not self.session.run:
            self.session.dock.hide()

    def GetClassName(self) -> str:
        return "Gui::PythonWorkbench"
