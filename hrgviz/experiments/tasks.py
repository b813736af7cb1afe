"""Run one task of a sweep, which samples a graph and runs each method on it."""

import functools
from collections.abc import Iterator
from typing import Any, NamedTuple

from hrgviz.clique import Result, max_clique
from hrgviz.clique.result import has_kernel
from hrgviz.errors import InputError, quoted
from hrgviz.experiments.measures import PickledMeasures, Value, column_values, unpickled
from hrgviz.experiments.rows import Row, RunKey
from hrgviz.graph import Graph
from hrgviz.inner import sample_inner
from hrgviz.inner.planning import InnerPlan, plan_inner
from hrgviz.model import SamplePlan, plan, sample
from hrgviz.utils.progress import Cancelled, checkpoint, unreported
from hrgviz.utils.threads import using_threads

_MAX_ERROR_LENGTH = 500


class SweepTask(NamedTuple):
    """A `SweepTask` holds the parameters of one graph, and the methods to run on it."""

    n: int
    alpha: float
    avg_degree: float | None
    temperature: float
    calibration: str
    seed: int
    methods: tuple[str, ...]
    time_limit: float | None
    measures: PickledMeasures = ()
    inner: bool = False
    C: float | None = None

    def key(self, method: str) -> RunKey:
        """Return the key of the row that `method` will give."""
        return RunKey(**self._model_arguments(), method=method, inner=self.inner)

    def plan(self) -> SamplePlan | InnerPlan:
        """Return the graph's expected size, or raise InputError if it cannot be sampled here."""
        return (plan_inner if self.inner else plan)(**self._model_arguments())

    def sample(self) -> Graph:
        """Sample the task's graph, or its inner subgraph."""
        return (sample_inner if self.inner else sample)(**self._model_arguments())

    def _model_arguments(self) -> dict[str, Any]:
        """Return the keyword arguments for sampling and planning."""
        return {
            "n": self.n,
            "alpha": self.alpha,
            "avg_degree": self.avg_degree,
            "C": self.C,
            "temperature": self.temperature,
            "calibration": self.calibration,
            "seed": self.seed,
        }


def run_task(task: SweepTask) -> list[Row]:
    """Run a task on this thread alone, and return a row for each of its methods.

    An exception gives a row with the status "failed". Raises `Cancelled` if the thread's watcher
    cancels.
    """
    with using_threads(1), unreported():
        return list(task_rows(task))


def task_rows(task: SweepTask) -> Iterator[Row]:
    """Yield the row of each method as soon as it is finished."""
    try:
        graph = task.sample()
    except Cancelled:
        raise
    except Exception as error:
        yield from failed_rows(task, error)
        return
    graph.degrees  # noqa: B018 (cache it now, so that it is not in the first method's time)
    for method in task.methods:
        try:
            _warm_up(method)
            result = max_clique(graph, method, time_limit=task.time_limit)
            row = _with_measures(_result_row(task, result), task.measures, graph, result)
        except Cancelled:
            raise
        except Exception as error:
            [row] = failed_rows(task._replace(methods=(method,)), error)
        checkpoint("Running the methods")  # or a cancelled search would be kept as a timeout
        yield row._replace(m=graph.m)


@functools.cache
def _warm_up(method: str) -> None:
    """Run the method on a small graph, once in each process.

    A process's first run is some milliseconds slower, which would distort the timings at small n.
    """
    # This graph's initial clique is not maximum, so the search after the peeling runs too.
    max_clique(sample(160, avg_degree=24, seed=23), method)


def failed_rows(task: SweepTask, error: BaseException) -> list[Row]:
    """Return a "failed" row for each method of the task, with `error` as its reason."""
    text = _one_line(error)
    return [
        Row(**task.key(method)._asdict(), status="failed", error=text) for method in task.methods
    ]


def _one_line(error: BaseException) -> str:
    """Return the error's message as one line of limited length, for the `error` column."""
    text = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
    return " ".join(text.encode(errors="replace").decode().split())[:_MAX_ERROR_LENGTH]


def _with_measures(row: Row, measures: PickledMeasures, graph: Graph, result: Result) -> Row:
    """Return the row with the values of the measures.

    If a measure raises, the row's status becomes "failed", but it keeps all its other values.
    """
    values: dict[str, Value] = {}
    names, errors = {name for name, _ in measures}, []
    for name, function in measures:
        try:
            values |= column_values(name, unpickled(function)(graph, result), names)
        except Cancelled:
            raise
        except (Exception, SystemExit) as error:
            errors.append(f"measure {quoted(name)}: {_one_line(error)}")
    row = row._replace(measures=values)
    return row._replace(status="failed", error=errors[0]) if errors else row


def _result_row(task: SweepTask, result: Result) -> Row:
    """Return the row for a result, with None for each value that the run did not determine."""
    peeled = "KERNEL" in result.timings
    left_known = result.method.startswith("nogeo") and not result.stopped
    timings: dict[str, Any] = {**result.timings, "TOTAL": round(sum(result.timings.values()), 9)}
    return Row(
        **task.key(result.method)._asdict(),
        status="timeout" if result.stopped else "ok",
        initial_size=len(result.initial_clique) if peeled else None,
        kernel_size=len(result.kernel) if has_kernel(result) else None,
        clique_size=result.size,
        exact=bool(result.exact),
        upper_bound=int(result.upper_bound),
        left_vertices=int(result.left_vertices) if left_known else None,
        left_edges=int(result.left_edges) if left_known else None,
        timeout=task.time_limit if result.stopped else None,
        **timings,
    )
