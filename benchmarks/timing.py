"""Times several ways of doing one job in turn, so that all meet the same machine."""

import os
import subprocess
import sys
import time
import tracemalloc
from collections.abc import Callable, Mapping
from statistics import median
from typing import Any

Job = Callable[[], Any]

_BATCH_SECONDS = 0.02  # long enough to outlast the cold caches that the job before leaves
_ROUNDS = 41
_PATIENCE_SECONDS = 8


def _seconds(job: Job, count: int = 1) -> float:
    start = time.perf_counter()
    for _ in range(count):
        job()
    return (time.perf_counter() - start) / count


def times_by_round(jobs: Mapping[str, Job]) -> dict[str, list[float]]:
    """Return each job's time in every round, after one run that fills the caches."""
    deadline = time.perf_counter() + _PATIENCE_SECONDS
    for job in jobs.values():
        job()
    times = {name: [_seconds(job)] for name, job in jobs.items()}
    for _ in range(_ROUNDS - 1):
        if time.perf_counter() > deadline:
            break
        for name, job in jobs.items():
            times[name].append(_seconds(job, max(1, int(_BATCH_SECONDS / times[name][-1]))))
    return times


def median_time(job: Job) -> float:
    return median(times_by_round({"": job})[""])


def cold_start(code: str) -> Job:
    """Return a job that runs `code` in a new interpreter."""
    # pip has compiled the peers; a checkout gets its bytecode in the first run.
    environment = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}
    return lambda: subprocess.run([sys.executable, "-c", code], check=True, env=environment)


def peak_bytes(job: Job) -> int:
    tracemalloc.start()
    try:
        job()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
