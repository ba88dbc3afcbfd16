"""Clocks, memory gauges, and the command line that several benchmarks share."""

import argparse
import importlib
import multiprocessing
import statistics
import time
import warnings
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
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


def run_parts(about: str | None, draws: int, *parts: Callable[[argparse.Namespace], None]) -> None:
    """Each in turn, or the one that --only names. They get a `folder`, or None, and `draws`."""
    parser = argparse.ArgumentParser(description=about)
    parser.add_argument("folder", type=Path, nargs="?", help="of your own tables")
    parser.add_argument("--draws", type=int, default=draws)
    parser.add_argument("--only", choices=[part.__name__ for part in parts])
    args = parser.parse_args()
    warnings.simplefilter("ignore")
    for part in parts:
        if args.only in (None, part.__name__):
            part(args)


def show(title: str, rows: Any, digits: int = 2) -> None:
    table = pd.DataFrame(rows).to_string(index=False, float_format=f"{{:,.{digits}f}}".format)
    print(f"{title}\n{table}\n", flush=True)
