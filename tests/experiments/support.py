"""What the tests of sweeps share."""

import time
from concurrent.futures import Executor, Future

import hrgviz
from hrgviz.clique import PHASES

GRID = {"n": [300, 1000], "alpha": [0.6, 0.8], "avg_degree": 10, "seeds": 2}
TIMINGS = [*PHASES, "TOTAL"]


class Inline(Executor):
    """Runs each task as it is submitted, and remembers it."""

    def __init__(self):
        self.tasks = []

    def submit(self, function, task):
        self.tasks.append(task)
        future = Future()
        future.set_result(function(task))
        return future

    @property
    def runs(self):
        return [(task.n, task.seed, method) for task in self.tasks for method in task.methods]


def sweep(**changes):
    """A small sweep, on this thread unless an executor is given."""
    return hrgviz.sweep(**(GRID | {"executor": Inline(), "progress": False} | changes))


def untimed(rows):
    return rows.drop(columns=TIMINGS)


def wait_until(condition, seconds=240):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.005)
    return value


def rows_in(path):
    """The number of whole rows in a sweep's file."""
    return max(path.read_bytes().count(b"\n") - 1, 0) if path.exists() else 0
