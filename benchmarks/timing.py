"""What the benchmarks share: timing, the reference generator, public data, and printing."""

import os
import platform
import statistics
import time
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path


def median_seconds(work: Callable[[], object], runs: int = 3) -> float:
    """The median wall time of `work`."""
    seconds = []
    for _ in range(runs):
        start = time.perf_counter()
        work()
        seconds.append(time.perf_counter() - start)
    return statistics.median(seconds)


def networkit_seconds(threads: int = 2, runs: int = 3) -> float | None:
    """NetworKit's time to sample n = 10⁶, α = 0.75, degree 10; None if it is not installed."""
    try:
        import networkit
    except ImportError:
        return None
    networkit.setNumberOfThreads(threads)
    return median_seconds(networkit.generators.HyperbolicGenerator(10**6, 10, 2.5).generate, runs)


def public_data(name: str) -> Path | None:
    """A path in the folder of published data, if HRGVIZ_PUBLIC_DATA names one."""
    folder = os.environ.get("HRGVIZ_PUBLIC_DATA")
    return Path(folder, name) if folder else None


def print_machine() -> None:
    """Name the hardware, which every published figure needs beside it."""
    name = platform.processor() or platform.machine()
    if (cpuinfo := Path("/proc/cpuinfo")).exists():
        models = [line for line in cpuinfo.read_text().splitlines() if "model name" in line]
        name = models[0].partition(":")[2].strip() if models else name
    print(f"{name}, {os.cpu_count()} cores, Python {platform.python_version()}\n")


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a Markdown table, each row as soon as it is known."""
    print("| " + " | ".join(header) + " |\n|" + " --- |" * len(header))
    for row in rows:
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
    print()
