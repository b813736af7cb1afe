"""Run methods over a grid of parameters and seeds."""

from __future__ import annotations

import contextlib
import os
import warnings
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import TYPE_CHECKING, Any

from hrgviz.experiments.executors.local import run_locally
from hrgviz.experiments.executors.remote import run_remotely
from hrgviz.experiments.grid import Numbers, grid_tasks
from hrgviz.experiments.rows import Table, to_frame
from hrgviz.experiments.tasks import SweepTask
from hrgviz.utils.executors import CallersExecutor
from hrgviz.utils.progress_bar import progress_bar

if TYPE_CHECKING:
    import pandas

    from hrgviz.clique import Result
    from hrgviz.graph import Graph

_KEPT_IN_THE_ERROR = (
    "this error's attribute rows (at a prompt, sys.last_value.rows), but in no file"
)


def sweep(
    *,
    n: Numbers,
    alpha: Numbers,
    avg_degree: Numbers | None = None,
    C: Numbers | None = None,
    temperature: Numbers = 0.0,
    seeds: int | Iterable[int] = 100,
    methods: str | Iterable[str] = ("auto",),
    calibration: str = "exact",
    time_limit: float | None = None,
    executor: Any = None,
    out: str | os.PathLike[str] | None = None,
    progress: bool = True,
    measures: Mapping[str, Callable[[Graph, Result], Any]] | None = None,
    inner: bool = False,
) -> pandas.DataFrame:
    """Sample a grid of graphs, run each method on each graph, and return a row for each run.

    The grid has every combination of `n`, `alpha`, `avg_degree` or `C`, and `temperature`, and a
    graph is sampled at each of these points for each seed. There may be at most a million graphs.
    Timings aside, the rows do not depend on where the sweep ran or on whether it was resumed,
    unless a time limit stops some runs.

    Parameters
    ----------
    n : float or iterable of float
        The numbers of vertices. Each is rounded to a whole number, so that `numpy.logspace` can
        give them. Values that round to the same n run once.
    alpha : float or iterable of float
        The values of α, as for `sample`.
    avg_degree : float or iterable of float, optional
        The expected average degrees, as for `sample`. The default is 10, unless `C` is given. A
        point whose n cannot reach its degree gives failed rows.
    C : float or iterable of float, optional
        Sets R = 2 ln n + C in place of `avg_degree`, as for `sample`.
    temperature : float or iterable of float, default 0.0
        The temperatures, as for `sample`.
    seeds : int or iterable of int, default 100
        A number k for the seeds 0 … k − 1, or the seeds themselves, each below 2⁵³.
    methods : str or iterable of str, default ("auto",)
        Methods of `max_clique`. Each graph is sampled once for all of them.
    calibration : {"exact", "asymptotic"}, default "exact"
        How the degree sets the disk's radius, as for `sample`. The experiments of Oh and Oh use
        "asymptotic".
    time_limit : float, optional
        The seconds allowed for each run of a method. By default there is no limit.
    executor : concurrent.futures.Executor or dask.distributed.Client, optional
        Where to run the sweep. By default each core gets a worker process with one thread, and
        fewer run at a time if memory is short. Runs on the same machine share its caches and memory
        bandwidth, which affects their timings.
    out : str or path-like, optional
        A CSV file to which each row is added as it finishes. Repeat the call to resume: rows that
        the file has are not run again, unless they failed, timed out under a shorter limit, or lack
        a measure. The file is compressed if its name ends in .gz, .bz2 or .xz.
    progress : bool, default True
        Whether to show a progress bar.
    measures : dict of str to callable, optional
        Further columns. Each name maps to a function of `(graph, result)` that returns a number, a
        truth value, a line of text or None. It may also return a dict of those, which gives a
        column `NAME.KEY` for each key. A function that raises marks its row as failed. The file
        `out` identifies a measure by its name alone, so rename one whose function you change.
    inner : bool, default False
        Whether each graph comes from `sample_inner`, which allows a far larger n but needs
        temperature 0. The clique's size and its bound are then the whole graph's. `m`, the other
        sizes, the times and the measures are of the inner subgraph alone. A file may hold rows of
        both kinds, and resuming never takes one for the other.

    Returns
    -------
    pandas.DataFrame
        A row for each method on each graph, sorted by parameters, seed and method. A value that a
        run did not determine is missing. The columns are:

        - `n`, `alpha`, `avg_degree`, `temperature`, `calibration`, `seed`: the arguments of
          `sample` that give the graph.
        - `C`: only a sweep with `C` has this column, and its `avg_degree` is missing.
        - `inner`: the argument of that name. Only a sweep with `inner=True` or `C` has this column.
        - `method`: the method that was run.
        - `status`: "ok", "timeout" or "failed".
        - `m`: the number of edges.
        - `initial_size`, `kernel_size`: the sizes of the greedy initial clique, and of the
          kernel that peeling leaves.
        - `clique_size`, `exact`, `upper_bound`: the size of the best clique found, whether it is
          proven maximum, and a size that no clique exceeds.
        - `left_vertices`, `left_edges`: the size of the graph left when `nogeo` or `nogeo-skip`
          gets stuck.
        - `INIT`, `KERNEL`, `ORDER`, `CNEEO`, `CONST`, `INDEP`, `BRANCH`, `OTHER`, `TOTAL`: the
          seconds in each phase of the solver, and their sum.
        - `timeout`: the time limit, if it stopped the run.
        - `error`: the reason for a failure.
        - `release`: the version of hrgviz that made the row.
        - A column for each measure, or for each key of its dicts.
        - `format`: the version of this table.

    Raises
    ------
    InputError
        If an argument is invalid, if both `avg_degree` and `C` are given, if no point of the grid
        can be sampled, or if `out` cannot be written or resumed.
    KeyboardInterrupt
        On Ctrl-C. Its attribute `rows` is the DataFrame of the finished rows.

    Warns
    -----
    UserWarning
        If any run failed.

    See Also
    --------
    exponents : Fits a power law to any column of the result.
    plot_sweep : Plots any column of the result against another.

    Examples
    --------
    >>> import hrgviz
    >>> rows = hrgviz.sweep(n=[300, 1000], alpha=0.75, avg_degree=10, seeds=2, progress=False)
    >>> rows[["n", "seed", "method", "status", "exact"]]
          n  seed method status  exact
    0   300     0   auto     ok   True
    1   300     1   auto     ok   True
    2  1000     0   auto     ok   True
    3  1000     1   auto     ok   True
    """
    from hrgviz.experiments.resumable_store import open_store  # workers need no file locks

    tasks = grid_tasks(
        n=n,
        alpha=alpha,
        avg_degree=avg_degree,
        C=C,
        temperature=temperature,
        seeds=seeds,
        methods=methods,
        calibration=calibration,
        time_limit=time_limit,
        measures=measures,
        inner=inner,
    )
    run = run_locally if executor is None else partial(run_remotely, CallersExecutor(executor))
    errors = []
    with open_store(out, Table(list(measures or ()), tasks[0].inner, C is not None)) as store:
        tasks = store.with_stored_parameters(tasks)
        unfinished = [task for task in map(store.unfinished, tasks) if task.methods]
        try:
            with (
                progress_bar(_run_count(tasks), _run_count(unfinished), "run", progress) as bar,
                contextlib.closing(run(unfinished)) as new_rows,
            ):
                for row in map(store.within_column_limit, new_rows):
                    store.add(row)
                    bar.update()
                    if row.status == "failed":
                        errors.append(row.error)
        except BaseException as stop:
            rows = store.rows_of(tasks)
            stop.rows = to_frame(rows, store.table.measures)  # type: ignore[attr-defined]
            place = _KEPT_IN_THE_ERROR if out is None else f"{out}; the same call resumes"
            stop.add_note(f"{len(rows):,} of {_run_count(tasks):,} rows are kept in {place}.")
            raise
    rows = store.rows_of(tasks)
    if errors:
        warnings.warn(f"{len(errors):,} of {len(rows):,} runs failed: {errors[0]}", stacklevel=2)
    return to_frame(rows, store.table.measures)


def _run_count(tasks: list[SweepTask]) -> int:
    return sum(len(task.methods) for task in tasks)
