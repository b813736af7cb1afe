"""Run a small sweep around the page's settings, in short turns so that all tabs get a share."""

import contextlib
import math
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from hrgviz.dashboard.engine.evaluation import Input
from hrgviz.dashboard.engine.queues import Queue
from hrgviz.dashboard.engine.work import Partial, Work
from hrgviz.dashboard.settings import MODEL_KEYS, Settings
from hrgviz.dashboard.stages.picture import is_drawing
from hrgviz.dashboard.tab import Tab
from hrgviz.dashboard.views.experiments.exponent_lines import ExponentLine, exponent_lines
from hrgviz.errors import InputError
from hrgviz.experiments import PersistentWorker, Row, SweepTask, to_frame
from hrgviz.experiments.column_pair import column_pair
from hrgviz.experiments.line_fit import FitOptions
from hrgviz.experiments.predictions import is_in_papers_range
from hrgviz.model import Model
from hrgviz.plots.charts.columns import column_chart
from hrgviz.plots.charts.phase_means import PhaseMeans, phase_means
from hrgviz.plots.charts.sweeps import Chart, cactus_chart, trend_chart
from hrgviz.utils.progress import Cancelled, report, unreported

# One worker for the sweeps of all tabs: they take no other work's place, and at most one core.
_QUEUE, _WORKER = Queue(workers=1), PersistentWorker()
_TURN_SECONDS = 1.5

_SIZES = 5
_MAX_VERTICES = 100_000
_MAX_EDGES = 2_000_000
_MAX_RUN_SECONDS = 1.0
_NEIGHBOURS: dict[str, Callable[[float], tuple[float, float]]] = {
    "alpha": lambda alpha: (round(alpha - 0.1, 6), round(alpha + 0.1, 6)),
    "avg_degree": lambda degree: (degree / 2, degree * 2),
}


@dataclass(frozen=True, eq=False)
class SweepPlan:
    """A `SweepPlan` lists a sweep's graphs. Methods are compared at `centre`: (α, degree)."""

    tasks: list[SweepTask]
    centre: tuple[float, float]

    @property
    def are_in_papers_range(self) -> set[bool]:
        """Return {True} if the paper's bounds hold for all graphs, {False} if for none, or both."""
        return {is_in_papers_range(task.alpha, task.temperature) for task in self.tasks}


@dataclass(frozen=True, eq=False)
class Sweep:
    """A `Sweep` holds the rows of the first `done` tasks of a plan, and what they show."""

    plan: SweepPlan
    done: int = 0
    rows: tuple[Row, ...] = ()
    figures: Mapping[str, Chart | PhaseMeans] = field(default_factory=dict)
    exponents: Sequence[ExponentLine] = ()

    def runs_of(self, name: str, sliders: Model | None) -> pd.DataFrame:
        """Return the points of a chart that belong to the sample with these settings, if any."""
        chart = self.figures[name]
        assert isinstance(chart, Chart)
        if sliders is None:
            return chart.runs.iloc[:0]
        return chart.runs[
            (chart.runs[list(MODEL_KEYS)] == pd.Series(sliders._asdict(), dtype=object)).all(axis=1)
        ]


# The plan does not follow the settings, so the sweep stays while the user opens its graphs.
PLAN: Input[SweepPlan | None] = Input(None)


def plan_sweep(settings: Settings, varied: str, seeds: int) -> SweepPlan:
    """Plan a sweep over several n, with the setting `varied` as it is and on either side of that.

    The page's methods run only at the present value of `varied`. At the other two values only
    `auto` runs, to find the size of the kernel.
    """
    (low, high), middle = settings.fields()[varied].limits, getattr(settings, varied)
    values = sorted({middle, *(min(max(v, low), high) for v in _NEIGHBOURS[varied](middle))})
    compared = tuple(dict.fromkeys(("auto", *settings.methods)))
    limit = min(settings.time_limit, _MAX_RUN_SECONDS)
    centre = SweepTask(
        **settings.model._replace(seed=0)._asdict(),
        calibration="exact",
        methods=compared,
        time_limit=limit,
    )
    changes: list[dict[str, Any]] = [
        {} if value == middle else {varied: value, "methods": ("auto",)} for value in values
    ]
    series = [centre._replace(**change) for change in changes]
    sizes = _sizes(settings.n, max(values) if varied == "avg_degree" else settings.avg_degree)
    points = list(filter(_is_reachable, (task._replace(n=n) for n in sizes for task in series)))
    tasks = [point._replace(seed=seed) for seed in range(seeds) for point in points]
    return SweepPlan(tasks, (settings.alpha, settings.avg_degree))


def sweep(tab: Tab) -> Work[Sweep] | None:
    """Run the sweep that the user has asked for, once the disks are drawn."""
    if (plan := tab.get(PLAN)) is None:
        return None
    return Work(_take_turn, (plan,), _QUEUE, "Sweeping", "the sweep", is_held=tab.get(is_drawing))


def _sizes(n: int, degree: float) -> list[int]:
    """Return five values of n, a factor of √10 apart, for graphs of up to this average degree.

    They start at `n`, or lower if the largest graph would otherwise exceed the sweep's limits.
    """
    largest = min(_MAX_VERTICES, 2 * _MAX_EDGES / degree)
    top = min(_SIZES - 1, math.floor(2 * math.log10(largest / n) + 1e-9))
    steps = range(top - _SIZES + 1, top + 1)
    return [int(float(f"{n * 10 ** (step / 2):.2g}")) if step else n for step in steps]


def _is_reachable(task: SweepTask) -> bool:
    """Return whether the model can be sampled with a task's parameters."""
    try:
        task.plan()
    except InputError:
        return False
    return True


def _take_turn(plan: SweepPlan, so_far: Sweep | None = None) -> Sweep | Partial[Sweep]:
    """Run the plan's next tasks for about `_TURN_SECONDS`, and return the sweep so far."""
    done, rows = (so_far.done, list(so_far.rows)) if so_far else (0, [])
    end = time.monotonic() + _TURN_SECONDS
    report("Sweeping", done / max(len(plan.tasks), 1))
    with contextlib.suppress(Cancelled), unreported():
        while done < len(plan.tasks) and time.monotonic() < end:
            rows += _WORKER.run(plan.tasks[done])
            done += 1
    result = _summarised(plan, done, rows) if rows else Sweep(plan, done)
    return result if done == len(plan.tasks) else Partial(result)


def _summarised(plan: SweepPlan, done: int, rows: list[Row]) -> Sweep:
    """Return the sweep of these rows, with its figures and its exponents."""
    everywhere = to_frame(row for row in rows if row.method == "auto")
    compared = to_frame(row for row in rows if (row.alpha, row.avg_degree) == plan.centre)
    cliques = column_pair(everywhere, "n", "clique_size", None)
    figures: dict[str, Chart | PhaseMeans] = {
        "kernel sizes": trend_chart(everywhere, "kernel_size", across="n"),
        "exponents": column_chart(cliques, "clique_size", "n", FitOptions(), is_brief=True),
        "cactus": cactus_chart(everywhere, "kernel_size"),
        "running times": trend_chart(compared, "TOTAL", "median", across="n"),
        "phases": phase_means(compared),
    }
    return Sweep(plan, done, tuple(rows), figures, exponent_lines(everywhere))
