"""The FreeCAD workbench: a toolbar, a dock for progress and results, and task panels for the forms."""
