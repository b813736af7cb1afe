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
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from pathlib import Path

import numpy as np
import psutil

import hrgviz
from benchmarks.timing import median_seconds, print_machine, print_table
from hrgviz.threads import using_threads

THREADS = 2
ALPHA, DEGREE = 0.75, 10


def sampling_seconds(n: int, temperature: float = 0.0, runs: int = 5) -> float:
    """The median time of a warm `sample`, with its calibration and adjacency."""
    hrgviz.sample(100, temperature=temperature)
    return median_seconds(lambda: hrgviz.sample(n, ALPHA, DEGREE, temperature=temperature), runs)


def genhrg_seconds(genhrg: Path, n: int, temperature: float) -> float:
    """The sum of the stage times that genhrg prints: radii, angles and an edge list in memory."""
    options = {"n": n, "alpha": ALPHA, "deg": DEGREE, "t": temperature, "threads": THREADS}
    command = [str(genhrg.resolve())]
    command += [word for name, value in options.items() for word in (f"-{name}", str(value))]
    with tempfile.TemporaryDirectory() as folder:
        printed = subprocess.run(command, capture_output=True, text=True, check=True, cwd=folder)
    return sum(map(int, re.findall(r"done in (\d+)ms", printed.stdout))) / 1000


def peer_rows(genhrg: Path | None) -> Iterator[list[str]]:
    for temperature, target in ((0.0, "at least 1"), (0.5, "at least 0.5")):
        ours, theirs = [], []
        for _ in range(5):  # in turns, so that a drifting machine treats both alike
            ours.append(sampling_seconds(10**6, temperature, runs=1))
            theirs += [genhrg_seconds(genhrg, 10**6, temperature)] if genhrg else []
        seconds = statistics.median(ours)
        peer = statistics.median(theirs) if theirs else None
        versus = [f"{peer:.3f} s", f"{peer / seconds:.2f}"] if peer else ["absent", ""]
        yield [f"{temperature:g}", f"{seconds:.3f} s", *versus, target]


def scaling_rows() -> Iterator[list[str]]:
    previous = None
    for exponent in range(4, 8):
        seconds = sampling_seconds(10**exponent, runs=21 if exponent < 6 else 5)
        growth = f"{seconds / previous:.1f}" if previous else ""
        yield [f"{10**exponent:,}", f"{seconds * 1000:,.1f} ms", growth]
        previous = seconds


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
    # The first process fills the kernel cache, so that the others do not hold a compiler's memory.
    for n, target in ((10**4, ""), (10**6, "0.5 GB"), (10**7, "2.5 GB")):
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh:
            peak = fresh.submit(peak_gigabytes, n).result()
        if target:
            yield [f"{n:,}", f"{peak:.2f} GB", target]


def refusal_rows() -> Iterator[list[str]]:
    requests = {
        "n = 10¹²": lambda: hrgviz.sample(10**12),
        "n = 10⁷, degree 10⁵": lambda: hrgviz.sample(10**7, ALPHA, 10**5),
        "`from_points`, 10⁶ equal points": lambda: hrgviz.from_points(*np.ones((2, 10**6)), 1),
    }
    for name, request in requests.items():

        def refuse(request=request) -> None:
            with suppress(hrgviz.InputError):
                raise SystemExit(f"not refused: {request()}")

        yield [name, f"{median_seconds(refuse, runs=1):.3f} s"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--genhrg", type=Path, help="the generator of hypergirgs")
    genhrg = parser.parse_args().genhrg
    print_machine()
    print(f"α = {ALPHA}, average degree {DEGREE}, {THREADS} threads\n")
    # First, while this process is small: a child starts with its parent's peak.
    print_table(["n", "peak memory, sampling and solving", "at most"], memory_rows())
    with using_threads(THREADS):
        header = ["temperature, n = 10⁶", "`sample`", "hypergirgs", "speed-up", "target"]
        print_table(header, peer_rows(genhrg))
        print_table(["n", "`sample`", "growth"], scaling_rows())
        print_table(["request past the limits", "refused after"], refusal_rows())


if __name__ == "__main__":
    main()
