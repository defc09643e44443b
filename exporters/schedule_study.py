"""schedule.json and schedule.png: the deflection of a design under several construction schedules."""

from pathlib import Path

from matplotlib.figure import Figure

from fiada.core.slabs.schedules import ScheduleStudy
from fiada.core.text import Language, say
from fiada.exporters.results import check_json, write_json


def write_schedule_study(study: ScheduleStudy, folder: Path, language: Language) -> None:
    trials = [
        {
            **dict(
                zip(
                    ("props_out_days", "walls_days", "finishes_days", "occupation_days"),
                    trial.schedule.days,
                    strict=True,
                )
            ),
            "passes": trial.passes,
            "checks": [check_json(check) for check in trial.checks],
            "curve_day_mm": trial.curve,
        }
        for trial in study.trials
    ]
    earliest = {"earliest_props_day": study.earliest_props_day, "earliest_walls_day": study.earliest_walls_day}
    write_json(folder / "schedule.json", {"member": study.member, **earliest, "schedules": trials})

    figure = Figure(figsize=(9, 5.5), layout="constrained")
    axes = figure.subplots()
    for index, trial in enumerate(study.trials):
        days = " / ".join(map(str, trial.schedule.days))
        label = say("study.curve" if index else "study.own-curve", language, days=days)
        axes.plot(*zip(*trial.curve, strict=True), label=label, linewidth=1.2 if index else 2.6)
    axes.set_xscale("log")
    axes.xaxis.set_major_formatter("{x:g}")
    axes.set_xlim(left=5)
    axes.set_ylim(bottom=0)
    axes.set(title=say("study.title", language, member=study.member), xlabel=say("study.days", language), ylabel="mm")
    axes.grid(which="both", alpha=0.3)
    axes.legend(title=say("study.legend", language), loc="lower right")
    figure.savefig(folder / "schedule.png", dpi=120)
