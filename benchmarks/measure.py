"""Clocks and memory gauges."""

import importlib
import multiprocessing
import statistics
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from typing import Any

import pandas as pd
import psutil


def seconds(work: Callable[[], object], repeats: int = 5) -> float:
    """The median of some runs."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def megabytes(pid: int) -> float:
    """Held now by a process and its children."""
    process = psutil.Process(pid)
    return sum(p.memory_info().rss for p in (process, *process.children(recursive=True))) / 1e6


def _timed(module: str, work: Callable[..., object], *args: object) -> tuple[float, float]:
    importlib.import_module(module)
    elapsed = seconds(lambda: work(*args), 1)
    with open("/proc/self/status") as status:
        peak = next(line for line in status if line.startswith("VmHWM"))
    return elapsed, int(peak.split()[1]) * 1024 / 1e6


def alone(work: Callable[..., object], *args: object, module: str = "core") -> tuple[float, float]:
    """Seconds once `module` is loaded, and peak megabytes, in a new process. Needs Linux."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return process.submit(_timed, module, work, *args).result()


def show(title: str, rows: Any, digits: int = 2) -> None:
    table = pd.DataFrame(rows).to_string(index=False, float_format=f"{{:,.{digits}f}}".format)
    print(f"{title}\n{table}\n", flush=True)
