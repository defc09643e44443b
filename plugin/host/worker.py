"""The child process: `python -m fiada.host.worker FOLDER` does the job that the folder asks for.

It talks through files in that folder, which need no thread in the host and behave alike on every system.
"""

import _thread
import json
import os
import pickle
import sys
import threading
import time
from collections.abc import Sequence
from pathlib import Path

from fiada import pipeline, summary
from fiada.core.errors import InputError
from fiada.core.model.geometry import Frame
from fiada.core.text import Phrase, say
from fiada.exporters.results import write_plan
from fiada.exporters.starter import write_starter
from fiada.host.client import ANSWER, CANCEL, PROGRESS, PROJECT, REQUEST, Request
from fiada.host.details import instanced
from fiada.host.display import Display, Remark, Report
from fiada.host.scene import DESIGN_LEGEND, PLAN_LEGEND, Scene
from fiada.importers.project import read_settings
from fiada.importers.stored import PLAN
from fiada.outputs import OUTPUTS
from fiada.process import tune_process

# How much of a full run is done when a step starts. Any other step takes a share of what is left.
STARTS = {"progress.plan": 0.15, "progress.modulating": 0.2, "progress.sheets": 0.55, "progress.ifc": 0.8}
STEP_SHARE = 0.08


class Worker:
    def __init__(self, work: Path) -> None:
        self.work = work
        self.request: Request = json.loads((work / REQUEST).read_text(encoding="utf-8"))
        self.language = self.request["language"]
        self.output = Path(self.request["folder"])
        self.share = 0.0
        self.stoppable = True
        self.interrupted = False

    def run(self) -> None:
        threading.Thread(target=self._watch, daemon=True).start()
        answer: dict[str, object]
        try:
            job = self._job()
            answer = {"display": self._inspect(job) if self.request["task"] == "inspect" else self._design(job)}
        except InputError as error:
            self._stop_if_interrupted()
            if error.file and error.file.parent.parent == self.work:  # the user never saw our copy of the open model
                error.file = Path(self.request["opened"] or error.file.name)
            answer = {"failure": error.text(self.language)}
        self.stoppable = False
        (self.work / ANSWER).write_text(json.dumps(answer), encoding="utf-8")

    def _watch(self) -> None:
        """As an exception, a request to stop unwinds and leaves the output folder as it was."""
        host = os.getppid()
        while self.work.exists() and not (self.work / CANCEL).exists() and os.getppid() == host:
            time.sleep(0.1)
        if self.stoppable:
            _thread.interrupt_main()
            self.interrupted = True

    def _stop_if_interrupted(self) -> None:
        """A library may swallow the interruption, or turn it into an error of its own."""
        if self.interrupted and self.stoppable:
            raise KeyboardInterrupt

    def _tell(self, step: Phrase) -> None:
        self._stop_if_interrupted()
        self.share = max(STARTS.get(step.key, 0), self.share + STEP_SHARE * (1 - self.share))
        with (self.work / PROGRESS).open("a", encoding="utf-8") as file:
            print(json.dumps([self.share, step.text(self.language)]), file=file)

    def _job(self) -> pipeline.Job:
        project = self.output / PROJECT if (self.output / PROJECT).exists() else None
        model, settings = Path(self.request["model"]), read_settings(project)
        return pipeline.Job(model=model, settings=settings, output=self.output, project=project, progress=self._tell)

    def _inspect(self, job: pipeline.Job) -> Display:
        folder = job.folder()
        building, plan = pipeline.read(job)
        scene = Scene.of_plan(plan, self.language)
        report = self._report(scene, plan.frame, ("plain", say("host.inspected", self.language)), PLAN_LEGEND)
        report["detected"] = dict(building.detected)
        report["drawing_layers"] = _layers(job.model) if job.from_drawing else []
        with folder.writing(job.fingerprint(), lambda _: False) as new:
            write_plan(plan, new / PLAN, job.settings.project.language)  # later runs keep its ids
            if job.project is None:
                write_starter(plan, job.settings, building.detected, new / PROJECT)
        self.stoppable = False
        return Display(report=report, bodies=scene.bodies, shapes={}, batches=[])

    def _design(self, job: pipeline.Job) -> Display:
        kinds = list(OUTPUTS) if self.request["task"] == "export" else ["json"]
        for path in (self.output / OUTPUTS[kind] for kind in kinds):
            if self.request["opened"] and path.exists() and path.resolve() == Path(self.request["opened"]).resolve():
                raise InputError("output-over-input", file=path)
        design, written = pipeline.design(job, kinds)
        self.stoppable = False  # the files are in place, and the view must agree with them
        self._tell(Phrase("host.drawing"))
        scene = Scene.of_design(design, self.language)
        # The plan.json of our own inspection is older after any change of options, and misleads nobody.
        notes = [note for note in written.notes if note.values.get("names") != [PLAN]]
        *_, verdict = summary.design_summary(design, self.language)
        report = self._report(scene, design.frame, verdict, DESIGN_LEGEND, notes)
        report["outputs"] = kinds
        if self.request["digest"]:
            report["design"] = str(self.work / "design.pickle")
            Path(report["design"]).write_bytes(pickle.dumps(design))
        shapes, batches = instanced(design)
        return Display(report=report, bodies=scene.bodies, shapes=shapes, batches=batches)

    def _report(
        self, scene: Scene, frame: Frame, verdict: tuple[str, str], legend: list[str], notes: Sequence[Phrase] = ()
    ) -> Report:
        request, extent = self.request, scene.extent()
        about_files = [
            Remark(severity="warning", text=note.text(self.language), storey="", elements=[], sources=[], extent=extent)
            for note in notes
        ]
        return Report(
            task=request["task"],
            model="" if request["digest"] else request["model"],
            folder=request["folder"],
            chosen_folder=request["chosen_folder"],
            digest=request["digest"],
            design="",
            origin=frame.origin,
            angle_rad=frame.angle_rad,
            extent=extent,
            storeys={storey.id: storey.name for storey in scene.storeys},
            elements=scene.elements,
            remarks=sorted([*about_files, *scene.remarks], key=lambda remark: remark["severity"] != "error"),
            verdict=verdict,
            colours=legend,
            outputs=[],
            detected={},
            drawing_layers=[],
        )


def _layers(drawing: Path) -> list[str]:
    from fiada.importers.dxf.file import open_dxf

    document, _ = open_dxf(drawing)
    return sorted({entity.dxf.layer for entity in document.modelspace() if entity.dxf.is_supported("layer")})


if __name__ == "__main__":
    import signal

    signal.signal(signal.SIGINT, signal.default_int_handler)  # a host started in the background hands it down ignored
    tune_process()
    Worker(Path(sys.argv[1])).run()
