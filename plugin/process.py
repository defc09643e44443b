"""Settings for a process that runs only Fiada. The Python API leaves its caller's process alone."""

import gc
import os

# The matrices are small, so more threads only wait for each other. Read once, as numpy is imported.
ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1"}


def tune_process() -> None:
    for name, value in ONE_THREAD.items():
        os.environ.setdefault(name, value)
    gc.set_threshold(100_000, 10, 10)  # a design keeps most of what it makes, so frequent sweeps find little
