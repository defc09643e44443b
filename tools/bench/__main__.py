"""`make bench`: each figure is a ratio of two times taken in this run. Name some parts to run only those."""

import os
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "samples"))

# Before numpy is imported, so that both plate solvers run on one thread, as the command does.
os.environ["OPENBLAS_NUM_THREADS"] = "1"

import growth
import plate
import whole_job

PARTS = {
    "job": whole_job.against_tessellation,
    "plate": plate.against_pynite,
    "storeys": growth.with_storeys,
    "area": growth.with_area,
}

for name in sys.argv[1:] or PARTS:
    for figure in PARTS[name]():
        print(figure, flush=True)
