"""Times several ways of doing one job in turn, so that all meet the same machine."""

import os
import subprocess
import sys
import time
import tracemalloc
from collections.abc import Callable, Mapping
from typing import Any

Job = Callable[[], Any]

_BATCH_SECONDS = 0.03
_ROUNDS = 15
_PATIENCE_SECONDS = 8


def _seconds(job: Job, count: int = 1) -> float:
    start = time.perf_counter()
    for _ in range(count):
        job()
    return (time.perf_counter() - start) / count


def best_times(jobs: Mapping[str, Job]) -> dict[str, float]:
    """Return the best time of each job, after one run that fills the caches."""
    deadline = time.perf_counter() + _PATIENCE_SECONDS
    for job in jobs.values():
        job()
    best = {name: _seconds(job) for name, job in jobs.items()}
    for _ in range(_ROUNDS):
        if time.perf_counter() > deadline:
            break
        for name, job in jobs.items():
            count = max(1, int(_BATCH_SECONDS / best[name]))
            best[name] = min(best[name], _seconds(job, count))
    return best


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
