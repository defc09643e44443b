"""What the buttons do."""

import importlib
import sys
import traceback
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, ClassVar

import bpy
from bpy.props import StringProperty

from fiada.blender import bonsai, dialog, objects, view
from fiada.blender.words import CONTEXT, label, language, tip, words
from fiada.core.errors import InputError
from fiada.host import properties
from fiada.host.client import POLL_S, Run
from fiada.host.display import Task, to_override
from fiada.host.form import Form, drawing_form, options_form, override_form
from fiada.host.libraries import Lack, lacks


@dataclass
class Status:
    run: Run | None = None
    message: str = ""
    failed: bool = False


status = Status()


def lacking() -> list[Lack]:
    return _lacking(len(bpy.context.preferences.addons))


@lru_cache(maxsize=1)
def _lacking(_add_ons: int) -> list[Lack]:
    """Looked for again when an add-on comes or goes, since it may bring libraries."""
    importlib.invalidate_caches()
    return list(lacks())


def _refuse_unsaved(context: Any) -> None:
    for thing in context.scene.objects:
        if bonsai.global_id(thing) and bonsai.is_unsaved(thing):
            raise InputError("host-unsaved", name=thing.name)


class Operator(bpy.types.Operator):
    bl_translation_context = CONTEXT

    @classmethod
    def poll(cls, context: Any) -> bool:
        return status.run is None and context.mode == "OBJECT" and not lacking()

    def end(self, context: Any, message: str = "", *, failed: bool = False) -> set[str]:
        status.message, status.failed = message, failed
        if message:
            self.report({"WARNING" if failed else "INFO"}, message)
        for region in (region for area in view.views(context) for region in area.regions if region.type == "UI"):
            region.tag_redraw()
        return {"CANCELLED" if failed else "FINISHED"}


class Job(Operator):
    """Follows the worker from a timer. Finishing as an operator makes the new objects one step of undo."""

    bl_options: ClassVar = {"UNDO"}
    task: ClassVar[Task]

    def execute(self, context: Any) -> set[str]:
        try:
            choice, text = context.scene.fiada.choice(), ""
            if not choice.model and choice.opened is not None:
                _refuse_unsaved(context)
                text = bonsai.model().to_string()
            self._run = status.run = Run(sys.executable, self.task, choice, language(), text)
        except InputError as error:
            return self.end(context, error.text(language()), failed=True)
        self._scene, self._shown = context.scene.session_uid, self._run.step
        self._timer = context.window_manager.event_timer_add(POLL_S, window=context.window)
        context.window_manager.modal_handler_add(self)
        self.end(context)
        return {"RUNNING_MODAL"}

    def modal(self, context: Any, event: Any) -> set[str]:
        if event.type != "TIMER":
            return {"PASS_THROUGH"}
        # In another mode, a step of undo would hold only what that mode edits.
        if (outcome := self._run.poll()) is None or (outcome.display and context.mode != "OBJECT"):
            if self._shown != self._run.step:
                self._shown = self._run.step
                self.end(context)
            return {"PASS_THROUGH"}
        self._stop(context)
        scene = next((scene for scene in bpy.data.scenes if scene.session_uid == self._scene), None)
        if outcome.display is None or scene is None:
            sys.stderr.write(outcome.log and f"{outcome.log}\n")
            return self.end(context, outcome.failure or words("closed"), failed=True)
        report, earlier = outcome.display["report"], objects.report_of(scene)
        storey = scene.fiada.storey
        try:
            objects.replace(scene, outcome.display)
        except Exception as error:
            traceback.print_exc()
            return self.end(context, words("not-shown", cause=str(error)), failed=True)
        scene.fiada.storey = storey if storey in report["storeys"] else view.ALL_STOREYS
        if earlier is None or earlier["model"] != report["model"]:
            view.frame(context, report, report["extent"])
        return self.end(context)

    def cancel(self, context: Any) -> None:
        """Blender calls this when it closes the file."""
        self._run.cancel()
        self._stop(context)

    def _stop(self, context: Any) -> None:
        status.run = None
        context.window_manager.event_timer_remove(self._timer)


class Inspect(Job):
    bl_idname, bl_label, bl_description, task = "fiada.inspect", label("inspect"), tip("inspect"), "inspect"


class Design(Job):
    bl_idname, bl_label, bl_description, task = "fiada.design", label("design"), tip("design"), "design"


class Export(Job):
    bl_idname, bl_label, bl_description, task = "fiada.export", label("export"), tip("export"), "export"


class Cancel(Operator):
    bl_idname, bl_label, bl_description = "fiada.cancel", label("cancel"), tip("cancel")

    @classmethod
    def poll(cls, context: Any) -> bool:
        return status.run is not None

    def execute(self, context: Any) -> set[str]:
        if status.run:
            status.run.cancel()
        return {"FINISHED"}


class Dialog(Operator):
    refusal: StringProperty(options={"HIDDEN", "SKIP_SAVE"})  # reopens the form as it was typed
    width_px: ClassVar[int] = dialog.WIDTH_PX

    def form(self, context: Any) -> Form:
        raise NotImplementedError

    def invoke(self, context: Any, _: Any) -> Any:
        try:
            if not self.refusal:
                dialog.open_form(self.form(context))
        except InputError as error:
            return self.end(context, error.text(language()), failed=True)
        return context.window_manager.invoke_props_dialog(self, width=self.width_px, title=dialog.current().title)

    def draw(self, _: Any) -> None:
        dialog.paragraph(self.layout, self.refusal, self.width_px, "ERROR", alert=True)
        dialog.draw(self.layout, self.width_px)

    def execute(self, context: Any) -> set[str]:
        try:
            return self.end(context, words("saved") if dialog.save() else "")
        except InputError as error:
            again = getattr(bpy.ops.fiada, type(self).bl_idname.partition(".")[2])
            again("INVOKE_DEFAULT", refusal=error.text(language()))
            return self.end(context, error.text(language()), failed=True)


class Options(Dialog):
    bl_idname, bl_label, bl_description = "fiada.options", label("options"), tip("options")
    width_px = 2 * dialog.WIDTH_PX

    def form(self, context: Any) -> Form:
        return options_form(context.scene.fiada.choice(), language())


class Drawing(Dialog):
    bl_idname, bl_label, bl_description = "fiada.drawing", label("drawing"), tip("drawing")

    @classmethod
    def poll(cls, context: Any) -> bool:
        return Operator.poll(context) and context.scene.fiada.choice().is_drawing

    def form(self, context: Any) -> Form:
        return drawing_form(context.scene.fiada.choice(), objects.report_of(context.scene), language())


class Override(Dialog):
    bl_idname, bl_label, bl_description = "fiada.override", label("override"), tip("override")

    @classmethod
    def poll(cls, context: Any) -> bool:
        report = objects.report_of(context.scene)
        return Operator.poll(context) and bool(report and to_override(report, view.selected_keys(context)))

    def form(self, context: Any) -> Form:
        report = objects.report_of(context.scene)
        assert report
        return override_form(report, view.selected_keys(context), language())


class Open(Operator):
    bl_idname, bl_label, bl_description = "fiada.open", label("open"), tip("open")
    kind: StringProperty(options={"HIDDEN"})

    @classmethod
    def poll(cls, context: Any) -> bool:
        return True

    def execute(self, context: Any) -> set[str]:
        paths = context.scene.fiada.choice().to_open(objects.report_of(context.scene))
        if self.kind in paths:
            bpy.ops.wm.path_open(filepath=str(paths[self.kind]))
        return {"FINISHED"}


class WriteSets(Operator):
    bl_idname, bl_label, bl_description = "fiada.write_sets", label("write_sets"), tip("write_sets")
    bl_options: ClassVar = {"UNDO"}
    transaction_key, transaction_data = "", None  # Bonsai's

    @classmethod
    def poll(cls, context: Any) -> bool:
        report = objects.report_of(context.scene)
        return Operator.poll(context) and bonsai.model() is not None and bool(report and report["design"])

    def execute(self, context: Any) -> set[str]:
        report = objects.report_of(context.scene)
        assert report
        try:
            _refuse_unsaved(context)
            self._design = properties.design_for(report, bonsai.model())
        except InputError as error:
            return self.end(context, error.text(language()), failed=True)
        bonsai.execute_undoably(self, context)
        return self.end(context, self._done.text(language()))

    def _execute(self, _: Any) -> None:
        self._done = properties.write_into(bonsai.model(), self._design)


CLASSES = (Inspect, Design, Export, Cancel, Options, Drawing, Override, Open, WriteSets)
