"""Time and memory of `sample`, beside hypergirgs.

python -m benchmarks.sampling [--genhrg PATH]
"""

import argparse
import multiprocessing
import re
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TypeVar

import numpy as np
import psutil

import hrgviz
from benchmarks.timing import median_seconds, print_machine, print_table
from hrgviz.model.expected_degrees import edge_probability
from hrgviz.utils.threads import using_threads

Output = TypeVar("Output")

THREADS = 2
ALPHA, DEGREE = 0.75, 10


def sampling_seconds(n: int, temperature: float) -> float:
    """The time of a warm `sample`, with its calibration and adjacency."""
    hrgviz.sample(100, temperature=temperature)
    edge_probability.cache_clear()
    return median_seconds(lambda: hrgviz.sample(n, ALPHA, DEGREE, temperature=temperature), runs=1)


def genhrg_seconds(genhrg: Path, n: int, temperature: float) -> float:
    """The sum of the stage times that genhrg prints: radii, angles and an edge list in memory."""
    options = {"n": n, "alpha": ALPHA, "deg": DEGREE, "t": temperature, "threads": THREADS}
    command = [str(genhrg.resolve())]
    command += [word for name, value in options.items() for word in (f"-{name}", str(value))]
    with tempfile.TemporaryDirectory() as folder:
        printed = subprocess.run(command, capture_output=True, text=True, check=True, cwd=folder)
    return sum(map(int, re.findall(r"done in (\d+)ms", printed.stdout))) / 1000


def peer_rows(genhrg: Path | None) -> Iterator[list[str]]:
    for temperature in (0.0, 0.5):
        ours, theirs = [], []
        for _ in range(5):  # in turns, so that a drifting machine treats both alike
            ours.append(sampling_seconds(10**6, temperature))
            theirs += [genhrg_seconds(genhrg, 10**6, temperature)] if genhrg else []
        seconds = statistics.median(ours)
        peer = statistics.median(theirs) if theirs else None
        versus = [f"{peer:.3f} s", f"{peer / seconds:.2f}"] if peer else ["absent", ""]
        yield [f"{temperature:g}", f"{seconds:.3f} s", *versus]


def scaling_rows() -> Iterator[list[str]]:
    works = {
        "`sample`": lambda n: hrgviz.sample(n, ALPHA, DEGREE),
        "`sample`, T = 0.5": lambda n: hrgviz.sample(n, ALPHA, DEGREE, temperature=0.5),
        "`sample` and `max_clique`": lambda n: hrgviz.max_clique(hrgviz.sample(n, ALPHA, DEGREE)),
    }
    for name, work in works.items():
        work(10**4)
        runs = {10**4: 21, 10**5: 11, 10**6: 5, 10**7: 3}
        seconds = [median_seconds(partial(work, n), count) for n, count in runs.items()]
        growth = f"{seconds[-1] / seconds[-2]:.1f}"
        yield [name, *(f"{each * 1000:,.1f} ms" for each in seconds), growth]


def in_new_process(work: Callable[[], Output]) -> Output:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh:
        return fresh.submit(work).result()


def peak_gigabytes(n: int) -> float:
    """The peak resident memory of this process after it has sampled and solved one graph."""
    with using_threads(THREADS):
        hrgviz.max_clique(hrgviz.sample(n, ALPHA, DEGREE))
    if sys.platform == "win32":
        return psutil.Process().memory_info().peak_wset / 1e9
    import resource

    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e9


def memory_rows() -> Iterator[list[str]]:
    # This one fills the compile cache, so that the others do not hold a compiler's memory.
    in_new_process(partial(peak_gigabytes, 10**4))
    for n in (10**6, 10**7):
        yield [f"{n:,}", f"{in_new_process(partial(peak_gigabytes, n)):.2f} GB"]


def refusal_rows() -> list[list[str]]:
    """Caps the address space of this process for good, where the system can."""
    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (6 * 10**9, 6 * 10**9))
    requests = {
        "n = 10¹²": lambda: hrgviz.sample(10**12),
        "n = 10⁷, degree 10⁵": lambda: hrgviz.sample(10**7, ALPHA, 10**5),
        "`from_points`, 10⁶ equal points": lambda: hrgviz.from_points(*np.ones((2, 10**6)), 1),
    }

    def refuse(request: Callable[[], object]) -> None:
        with using_threads(THREADS), suppress(hrgviz.InputError):
            raise SystemExit(f"not refused: {request()}")

    return [
        [name, f"{median_seconds(partial(refuse, request), runs=1):.3f} s"]
        for name, request in requests.items()
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--genhrg", type=Path, help="the generator of hypergirgs")
    genhrg = parser.parse_args().genhrg
    print_machine()
    print(f"α = {ALPHA}, average degree {DEGREE}, {THREADS} threads\n")
    # First, while this process is small: a child starts with its parent's peak.
    print_table(["n", "peak memory, sampling and solving"], memory_rows())
    with using_threads(THREADS):
        header = ["temperature, n = 10⁶", "`sample`", "hypergirgs", "speed-up"]
        print_table(header, peer_rows(genhrg))
        header = ["work", "n = 10⁴", "10⁵", "10⁶", "10⁷", "10⁷ over 10⁶"]
        print_table(header, scaling_rows())
    print_table(["request past the limits, in 6 GB", "refused after"], in_new_process(refusal_rows))


if __name__ == "__main__":
    main()
