"""Measure the time to make and to check a certificate, beside the solver's, and its size.

python -m benchmarks.certificates [TABLE ...]
"""

import argparse
import itertools
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import hrgviz
from benchmarks.options import new_parser, parse_options
from benchmarks.public_data import public_data
from benchmarks.tables import NO_FIGURE, figure, milliseconds, print_table
from benchmarks.timing import paired_rounds, timed
from hrgviz.certificates.files import certificate_bytes


class CertificatesScale(NamedTuple):
    """A `CertificatesScale` holds the samples of the benchmark, for a full run or a tiny one."""

    n: int
    sparse: Sequence[tuple[float, float, int]]  # α, T and the number of seeds
    dense: Sequence[tuple[int, float, float, float]]  # n, α, the average degree and T


FULL = CertificatesScale(
    n=10**6,
    sparse=(
        (0.55, 0, 3),
        (0.55, 0.25, 3),
        (0.55, 0.5, 10),
        (0.65, 0.5, 3),
        (0.75, 0, 3),
        (0.75, 0.5, 3),
        (0.95, 0.5, 3),
    ),
    dense=(
        (20_000, 0.75, 500, 0),
        (10**5, 0.55, 100, 0),
        (20_000, 0.75, 100, 0.5),
        (10**5, 0.55, 100, 0.5),
    ),
)
TINY = CertificatesScale(n=1000, sparse=[(0.55, 0.5, 2)], dense=[(300, 0.75, 50, 0.5)])

HEADER = ("ω", "`max_clique`, ms", "`certify`, ms", "`verify`, ms", "file, kB")


class Measurement(NamedTuple):
    """A `Measurement` holds the cells of one graph's row, and the size of its certificate."""

    cells: list[object]
    size: float


def measure(graph: hrgviz.Graph, options: argparse.Namespace) -> Measurement:
    """Certify and verify a graph. Without a proof, the cells say which limit was reached."""
    result = hrgviz.max_clique(graph, time_limit=options.limit)
    if not result.exact:
        return Measurement([f"≥ {result.size}", "over the limit", *[NO_FIGURE] * 3], 0)
    solve = timed(partial(hrgviz.max_clique, graph))
    try:
        certificate = hrgviz.certify(graph, result, time_limit=options.limit)
    except hrgviz.InputError as error:
        cause = "too large" if "too large" in str(error) else "over the limit"
        seconds = figure(1000 * sum(result.timings.values()))
        return Measurement([result.size, seconds, cause, NO_FIGURE, NO_FIGURE], 0)
    works = partial(hrgviz.certify, graph, result), partial(hrgviz.verify, graph, certificate)
    times = paired_rounds(solve, *map(timed, works), rounds=options.rounds)
    size = len(certificate_bytes(certificate)) / 1000
    return Measurement([result.size, *map(milliseconds, times), figure(size)], size)


def samples(options: argparse.Namespace) -> None:
    """Print a row for each setting at degree 10: that of the seed with the largest certificate."""

    def row(alpha: float, temperature: float, seeds: int) -> list[object]:
        sample = partial(hrgviz.sample, options.scale.n, alpha, temperature=temperature)
        measured = [measure(sample(seed=seed), options) for seed in range(seeds)]
        measured.sort(key=lambda each: each.size or float("inf"))
        median = figure(measured[len(measured) // 2].size)
        return [alpha, temperature, seeds, *measured[-1].cells, median]

    header = (f"α at n = {options.scale.n:,}", "T", "seeds", *HEADER, "median file, kB")
    print_table(header, itertools.starmap(row, options.scale.sparse))


def dense_samples(options: argparse.Namespace) -> None:
    """Print a row for each sample with a high average degree."""

    def row(n: int, alpha: float, degree: float, temperature: float) -> list[object]:
        graph = hrgviz.sample(n, alpha, degree, temperature=temperature)
        return [f"{n:,}", alpha, degree, temperature, *measure(graph, options).cells]

    print_table(("n", "α", "degree", "T", *HEADER), itertools.starmap(row, options.scale.dense))


def files(folder: str, pattern: str, options: argparse.Namespace) -> None:
    """Print a row for each graph in a folder of the public data."""
    path = public_data(f"corpus/{folder}", options.tiny)
    paths = sorted(path.glob(pattern)) if path else ()
    rows = ([each.name, *measure(hrgviz.read(each), options).cells] for each in paths)
    print_table(("graph", *HEADER), rows)


TABLES = {
    "samples": samples,
    "snap": partial(files, "snap", "*"),
    "dense": dense_samples,
    "dimacs": partial(files, "dimacs", "*.clq"),
}


def main() -> None:
    """Parse the command line, and print the chosen tables."""
    parser = new_parser(__doc__, tables=TABLES, rounds=3)
    parser.add_argument("--limit", type=float, default=30, help="seconds for a search (30)")
    parser.set_defaults(scale=FULL)
    options = parse_options(parser, rounds=1, scale=TINY)
    for table in options.tables:
        TABLES[table](options)


if __name__ == "__main__":
    main()
