"""A small sweep around the page's settings, run in short turns that all tabs share."""

import contextlib
import itertools
import math
import threading
import time
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, NamedTuple

from hrgviz.dashboard import jobs
from hrgviz.dashboard.settings import Settings
from hrgviz.errors import InputError
from hrgviz.experiments import PersistentWorker, Row, Task, to_frame
from hrgviz.plots.charts.phase_means import PhaseMeans, phase_means
from hrgviz.plots.charts.sweeps import Chart, cactus_chart, trend_chart
from hrgviz.utils.progress import Cancelled, Watcher, report, watching

# One worker for the sweeps of all tabs: they take no other work's place, and at most one core.
_QUEUE, _WORKER = jobs.JobQueue(1), PersistentWorker()
_TURN_SECONDS = 1.5

_SIZES = 5
_MAX_VERTICES = 100_000
_MAX_EDGES = 2_000_000
_MAX_RUN_SECONDS = 1.0
_NEIGHBOURS: dict[str, Callable[[float], tuple[float, float]]] = {
    "alpha": lambda alpha: (round(alpha - 0.1, 6), round(alpha + 0.1, 6)),
    "avg_degree": lambda degree: (degree / 2, degree * 2),
}


class Sweep(NamedTuple):
    """A sweep so far: the rows of its first `done` tasks, and their figures."""

    tasks: list[Task]
    centre: tuple[float, float]  # the α and the degree at which methods are compared
    done: int = 0
    rows: tuple[Row, ...] = ()
    figures: Mapping[str, Chart | PhaseMeans] = {}


def plan_sweep(settings: Settings, varied: str, seeds: int) -> Sweep:
    """Several n, for the setting `varied` and a value on either side of it.

    The page's methods run where `varied` is as on the page. Elsewhere `auto` finds the kernel.
    """
    (low, high), middle = settings.fields()[varied].limits, getattr(settings, varied)
    values = sorted({middle, *(min(max(v, low), high) for v in _NEIGHBOURS[varied](middle))})
    compared = tuple(dict.fromkeys(("auto", *settings.methods)))
    limit = min(settings.time_limit, _MAX_RUN_SECONDS)
    centre = Task(*settings.model[:4], "exact", 0, compared, limit)
    changes: list[dict[str, Any]] = [
        {} if value == middle else {varied: value, "methods": ("auto",)} for value in values
    ]
    series = [centre._replace(**change) for change in changes]
    sizes = _sizes(settings.n, max(task.avg_degree for task in series))
    points = list(filter(_is_reachable, (task._replace(n=n) for n in sizes for task in series)))
    tasks = [point._replace(seed=seed) for seed in range(seeds) for point in points]
    return Sweep(tasks, (settings.alpha, settings.avg_degree))


class SweepJob(jobs.LatestJob[Sweep]):
    """Queues the turns of one sweep. Cancelling ends it, also between two turns."""

    def __init__(self, sweep: Sweep, on_done: Callable[[], None]) -> None:
        super().__init__(on_done)
        self.sweep = sweep
        self._stop = threading.Event()
        self.advance()

    def advance(self) -> None:
        """Take the finished turn, and go to the back of the queue for the next."""
        if self.busy:
            return
        self.sweep = self.value or self.sweep
        if self.sweep.done < len(self.sweep.tasks) and not (
            self._stop.is_set() or self.job.failure
        ):
            stop = threading.Event()  # a new one, since `need` cancels the last turn
            self.need(stop, _QUEUE, "Sweeping", partial(_take_turn, self.sweep, stop))
            self._stop = stop

    def cancel(self) -> None:
        self._stop.set()
        super().cancel()


def _sizes(n: int, degree: float) -> list[int]:
    """Half decades from n upwards, or from below it where they would grow too large."""
    largest = min(_MAX_VERTICES, 2 * _MAX_EDGES / degree)
    top = min(_SIZES - 1, math.floor(2 * math.log10(largest / n) + 1e-9))
    steps = range(top - _SIZES + 1, top + 1)
    return [int(float(f"{n * 10 ** (step / 2):.2g}")) if step else n for step in steps]


def _is_reachable(task: Task) -> bool:
    try:
        task.plan()
    except InputError:
        return False
    return True


def _take_turn(sweep: Sweep, stop: threading.Event) -> Sweep:
    report("Sweeping", sweep.done / len(sweep.tasks))
    done, rows, end = sweep.done, list(sweep.rows), time.monotonic() + _TURN_SECONDS
    # A watcher of its own keeps the steps of single runs out of the status line.
    with contextlib.suppress(Cancelled), watching(Watcher(cancel=stop)):
        for task in itertools.islice(sweep.tasks, done, None):
            rows += _WORKER.run(task)
            done += 1
            if time.monotonic() > end:
                break
    return sweep._replace(done=done, rows=tuple(rows), figures=_figures(rows, sweep.centre))


def _figures(rows: list[Row], centre: tuple[float, float]) -> dict[str, Chart | PhaseMeans]:
    everywhere = to_frame(row for row in rows if row.method == "auto")
    compared = to_frame(row for row in rows if (row.alpha, row.avg_degree) == centre)
    return {
        "kernel sizes": trend_chart(everywhere, "kernel_size", across="n"),
        "cactus": cactus_chart(everywhere, "kernel_size"),
        "running times": trend_chart(compared, "TOTAL", "median", across="n"),
        "phases": phase_means(compared),
    }
