"""Time and memory of the probabilistic and one-way analyses of the worked study. Needs Linux and two idle cores.

The draws are timed as the whole `hcvdash psa` command, start-up and files included, in a process that is held
to its cores. Memory is the peak of that process and its helpers together.
"""

import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from statistics import median

import psutil

from benchmarks.goals import at_least, at_most, holds
from hcvdash.analysis.results import evaluate
from hcvdash.analysis.uncertainty.one_way import one_way
from hcvdash.export.opening import load_study

STUDY = Path(__file__).parents[1] / "tests" / "data" / "worked-study.yaml"


def psa(draws: int, cores: int, folder: Path) -> tuple[float, float]:
    """Seconds and megabytes."""
    allowed = sorted(os.sched_getaffinity(0))[:cores]
    command = [sys.executable, "-m", "hcvdash", "psa", str(STUDY), "--draws", str(draws), "--out", str(folder)]
    started, peak = time.perf_counter(), 0
    child = psutil.Popen(command, stdout=subprocess.DEVNULL, preexec_fn=lambda: os.sched_setaffinity(0, allowed))
    while child.poll() is None:
        with suppress(psutil.Error):
            peak = max(peak, sum(one.memory_info().rss for one in (child, *child.children())))
            child.wait(0.25)
    if child.returncode:
        raise RuntimeError(f"hcvdash psa exited with {child.returncode}")
    return time.perf_counter() - started, peak / 2**20


def main() -> int:
    study = load_study(STUDY)
    evaluate(study)  # compiles the model, once for all processes
    started = time.perf_counter()
    inputs = len(one_way(study).swings)
    tornado = time.perf_counter() - started
    with tempfile.TemporaryDirectory() as name:
        one, two, many = (Path(name, part) for part in ("one", "two", "many"))
        turns = [(psa(1000, 1, one)[0], psa(1000, 2, two)[0]) for _ in range(5)]
        (alone, shared), (longer, megabytes) = map(median, zip(*turns, strict=True)), psa(10_000, 2, many)
        same = all(path.read_bytes() == (two / path.name).read_bytes() for path in one.iterdir())
    met = [
        at_most("1,000 draws on two cores (median of five)", shared, 5, "s"),
        at_least("Two cores against one", alone / shared, 1.6, "times as fast"),
        holds("The files from one core and from two are the same", same),
        at_most("10,000 draws against 1,000", longer / shared, 11, "times as long"),
        at_most("Their memory", megabytes, 1000, "MB"),
        at_most(f"A tornado of {inputs} inputs", tornado, 2, "s"),
    ]
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main())
