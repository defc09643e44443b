"""The Fiada tab of the 3D view's sidebar."""

import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import bpy

from fiada.blender import bonsai, dialog, view
from fiada.blender.objects import collection_of, report_of
from fiada.blender.operators import lacking, status
from fiada.blender.words import CONTEXT, label, language, words
from fiada.host.display import COLOURS, SWITCHES, Report, captions_of

FROM_BONSAI = {"ezdxf", "ifcopenshell", "lxml", "shapely"}
ICONS = {"error": "CANCEL", "warning": "ERROR", "info": "INFO", "plain": "INFO", "good": "CHECKMARK"}
FILE_ICONS = {"dxf": "FILE_FOLDER", "ifc": "FILE_3D", "report": "URL", "xlsx": "SPREADSHEET", "project": "FILE_TEXT"}
MARGINS_PX, ROW_MARGINS_PX = 45, 55


def advice() -> Iterator[str]:
    names = {lack.library.name for lack in lacking()}
    yield from (lack.text(language()) for lack in lacking())
    if names & FROM_BONSAI:
        yield words("get-bonsai")
    if names - FROM_BONSAI - {"numpy"}:
        yield words("get-zip", python=f"{sys.version_info.major}.{sys.version_info.minor}")
    if "numpy" in names:
        yield words("get-newer-host", host="Blender")


def _width_px() -> float:
    return float(bpy.context.region.width / bpy.context.preferences.system.ui_scale - MARGINS_PX)


class Panel(bpy.types.Panel):
    bl_space_type, bl_region_type, bl_category = "VIEW_3D", "UI", "Fiada"
    bl_translation_context = CONTEXT

    def paragraph(self, text: str, icon: str = "NONE", *, alert: bool = False) -> None:
        dialog.paragraph(self.layout, text, _width_px(), icon, alert=alert)


class Main(Panel):
    bl_idname, bl_label = "FIADA_PT_main", "Fiada"

    def draw(self, context: Any) -> None:
        layout, choices = self.layout, context.scene.fiada
        for line in advice():
            self.paragraph(line, "ERROR", alert=True)
        if bonsai.model() is None:
            source = words("no-open-model")
        else:
            source = words("open-model", name=Path(bonsai.path()).name or "IFC")
        column = layout.column(align=True)
        column.prop(choices, "model", text="", icon="FILE_3D", placeholder=source)
        column.prop(choices, "folder", text="", icon="OUTPUT", placeholder=words("label.folder"))
        grid = layout.grid_flow(row_major=True, columns=2, even_columns=True, align=True)
        grid.operator("fiada.inspect", icon="VIEWZOOM")
        grid.operator("fiada.drawing", icon="RENDERLAYERS")
        grid.operator("fiada.override", icon="GREASEPENCIL")
        grid.operator("fiada.options", icon="PREFERENCES")
        grid.operator("fiada.design", icon="PLAY")
        grid.operator("fiada.export", icon="EXPORT")
        if status.run:
            layout.progress(factor=status.run.share, text=status.run.step, translate=False)
            layout.operator("fiada.cancel", icon="X")
        elif status.message:
            self.paragraph(status.message, "ERROR" if status.failed else "INFO", alert=status.failed)
        if report := report_of(context.scene):
            tone, verdict = report["verdict"]
            self.paragraph(verdict, ICONS[tone], alert=tone == "error")


class Files(Panel):
    bl_idname, bl_label = "FIADA_PT_files", label("files")

    @classmethod
    def poll(cls, context: Any) -> bool:
        return bool(context.scene.fiada.choice().to_open(report_of(context.scene)))

    def draw(self, context: Any) -> None:
        grid = self.layout.grid_flow(row_major=True, columns=2, even_columns=True, align=True)
        for kind in context.scene.fiada.choice().to_open(report_of(context.scene)):
            icon = FILE_ICONS.get(kind, "FILE")
            grid.operator("fiada.open", text=words(f"open.{kind}"), icon=icon, translate=False).kind = kind
        if bonsai.model() is not None:
            self.layout.operator("fiada.write_sets", icon="PROPERTIES")


class OfReport(Panel):
    @classmethod
    def poll(cls, context: Any) -> bool:
        return collection_of(context.scene) is not None

    def draw(self, context: Any) -> None:
        if report := report_of(context.scene):
            self.show(context, report)

    def show(self, context: Any, report: Report) -> None:
        raise NotImplementedError


class View(OfReport):
    bl_idname, bl_label = "FIADA_PT_view", label("view")

    def show(self, context: Any, report: Report) -> None:
        self.layout.prop(context.scene.fiada, "storey", text="", icon="LINENUMBERS_ON")
        grid = self.layout.grid_flow(row_major=True, columns=3, even_columns=True, align=True)
        for switch in list(SWITCHES)[: 3 if report["task"] == "inspect" else None]:
            grid.prop(context.scene.fiada, f"show_{switch}", toggle=True)
        legend = self.layout.grid_flow(row_major=True, columns=2, align=True)
        legend.scale_y = 0.8
        for colour in report["colours"]:
            row = legend.row(align=True)
            row.template_node_socket(color=(*COLOURS[colour], 1))
            row.label(text=words(f"colour.{colour}"), translate=False)


class RemarkList(bpy.types.UIList):
    bl_idname = "FIADA_UL_remarks"

    def draw_item(self, context: Any, layout: Any, data: Any, item: Any, icon: int, active: Any, name: str) -> None:
        # Blender would cut the middle out of a long line, and the check's name with it.
        letters = max(int((_width_px() - ROW_MARGINS_PX) / dialog.LETTER_PX), 12)
        text = item.name if len(item.name) <= letters else f"{item.name[: letters - 1]}…"
        layout.label(text=text, icon=ICONS[item.severity], translate=False)


class Remarks(OfReport):
    bl_idname, bl_label = "FIADA_PT_remarks", label("remarks")

    def show(self, context: Any, report: Report) -> None:
        result = collection_of(context.scene).fiada
        self.layout.template_list(RemarkList.bl_idname, "", result, "remarks", result, "index", rows=3)
        if 0 <= result.index < len(report["remarks"]):
            self.paragraph(report["remarks"][result.index]["text"])


class Selected(OfReport):
    bl_idname, bl_label = "FIADA_PT_selected", label("selected")

    def show(self, context: Any, report: Report) -> None:
        for line in captions_of(report, view.selected_keys(context), language()):
            self.paragraph(line, "OBJECT_DATA" if line in report["elements"] else "NONE")


CLASSES = (RemarkList, Main, Files, View, Remarks, Selected)
