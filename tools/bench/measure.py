"""Times a child process, and sets a figure against its goal."""

import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}


@dataclass(frozen=True)
class Figure:
    name: str
    value: float
    goal: float
    basis: str
    at_least: bool = False

    def __str__(self) -> str:
        met = self.value >= self.goal if self.at_least else self.value <= self.goal
        goal = f"{'at least' if self.at_least else 'at most'} {self.goal:g}"
        return f"{self.name}: {self.value:.3g} ({goal}: {'met' if met else 'MISSED'}); {self.basis}"


class Cost(NamedTuple):
    seconds: float
    gigabytes: float


def cost(*arguments: object) -> Cost:
    """Of a new Python, from its start to its exit."""
    start = time.perf_counter()
    quiet = subprocess.DEVNULL
    command = [sys.executable, *map(str, arguments)]
    child = subprocess.Popen(command, env=os.environ | ONE_THREAD, stdout=quiet, stderr=quiet)
    _, status, usage = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode not in (0, 3):
        raise subprocess.CalledProcessError(child.returncode, command)
    return Cost(time.perf_counter() - start, usage.ru_maxrss / (1e9 if sys.platform == "darwin" else 1e6))


def design_cost(model: Path) -> Cost:
    with tempfile.TemporaryDirectory() as folder:
        return cost("-m", "fiada", "design", model, "-o", folder, "--only", "dxf,ifc,json")
