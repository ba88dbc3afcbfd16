"""Long computations that show a rough answer at once, and improve it on each rerun."""

import threading
import time
from functools import lru_cache
from weakref import WeakValueDictionary

import pandas as pd

from core import Scenario
from core.teaching.show import simulations
from pages.widgets import scheduler

# One simulation advances at a time, so that many visitors cost no more memory than one.
_TURN = threading.Lock()


class Job:
    """Visitors who ask for the same thing share one job. It runs only while someone is looking."""

    def __init__(self, stages: simulations.Stages, goal: int) -> None:
        self._stages, self.goal = stages, goal
        self.state = 0, pd.DataFrame()

    @property
    def finished(self) -> bool:
        return self.state[0] >= self.goal

    def advance(self) -> tuple[int, pd.DataFrame]:
        """The first call returns after one stage, so that the figure follows the slider."""
        scheduler.leave_queue()
        end = time.monotonic() + (0.8 if self.state[0] else 0)
        while not self.finished:
            with _TURN:
                self.state = next(self._stages, self.state)
            if time.monotonic() > end:
                break
        return self.state


_started: "WeakValueDictionary[object, Job]" = WeakValueDictionary()


@lru_cache(maxsize=32)
def simulation(scenario: Scenario, rules: tuple[str, ...], replicates: int) -> Job:
    job = Job(simulations.risks(scenario, rules, replicates, scheduler.give_way), replicates)
    _started[scenario, rules, replicates] = job
    return job


def so_far(scenario: Scenario, rules: tuple[str, ...], replicates: int) -> tuple[int, pd.DataFrame]:
    """The state of this simulation. No replicates are done unless some page has started it."""
    job = _started.get((scenario, rules, replicates))
    return job.state if job else (0, pd.DataFrame())


@lru_cache(maxsize=1)
def table1() -> Job:
    return Job(simulations.table1(scheduler.give_way), simulations.TABLE_COLUMNS)
