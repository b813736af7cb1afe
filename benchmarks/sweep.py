"""Throughput of `sweep` on two one-thread workers against one, and what they do to its timings.

python -m benchmarks.sweep [--graphs COUNT] [--rounds COUNT]
"""

import argparse
import contextlib
import importlib.util
import statistics
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager
from typing import Any

import hrgviz
from benchmarks.timing import print_machine, print_table
from hrgviz.utils.threads import using_threads

POINT = {"n": 10**6, "alpha": 0.75, "avg_degree": 10, "progress": False}

Workers = Callable[[int], AbstractContextManager[Any]]


@contextlib.contextmanager
def dask_client(workers: int) -> Iterator[Any]:
    """A cluster on this machine, whose workers have loaded the kernels."""
    from distributed import Client, LocalCluster

    options = {"threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=workers, **options) as cluster, Client(cluster) as client:
        client.run(compile_solver)
        yield client


def compile_solver() -> None:
    hrgviz.max_clique(hrgviz.sample(1000))


def measure(workers: AbstractContextManager[Any], graphs: int) -> tuple[float, float]:
    """Graphs a second, and the median of the solver's own times."""
    with workers as executor:
        start = time.perf_counter()
        rows = hrgviz.sweep(**POINT, seeds=graphs, executor=executor)
        return graphs / (time.perf_counter() - start), rows["TOTAL"].median()


def compare(name: str, workers: Workers, graphs: int, rounds: int) -> list[str]:
    """One worker and two take turns, so that a slow spell of the machine falls on both."""
    results = []
    for _ in range(rounds):
        (one, alone), (two, shared) = (measure(workers(count), graphs) for count in (1, 2))
        results.append((one, two, two / one, shared / alone))
    return [name, *(median_and_range(column) for column in zip(*results, strict=True))]


def median_and_range(values: Sequence[float]) -> str:
    return f"{statistics.median(values):.2f} ({min(values):.2f}–{max(values):.2f})"


def result_rows(graphs: int, rounds: int) -> Iterator[list[str]]:
    yield compare("default, with the start of its workers", using_threads, graphs, rounds)
    if importlib.util.find_spec("distributed"):
        yield compare("running Dask cluster", dask_client, graphs, rounds)
    else:
        yield ["running Dask cluster", "absent", "", "", ""]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--graphs", type=int, default=50, help="graphs in each sweep")
    parser.add_argument("--rounds", type=int, default=5, help="sweeps of each kind")
    options = parser.parse_args()
    print_machine()
    print(f"{options.graphs} graphs of n = 10⁶, α = 0.75, degree 10\n")
    compile_solver()  # compiled once, for every worker
    header = ["executor", "graphs/s, 1 worker", "2 workers", "speed-up", "`TOTAL`, 2 workers / 1"]
    print_table(header, result_rows(options.graphs, options.rounds))


if __name__ == "__main__":
    main()
