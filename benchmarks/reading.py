"""Compare `read` with `pandas.read_csv` on large edge lists, and time the other formats.

pandas 3.1 reads a large file on several threads, and older versions on one. Each list is therefore
read by both on one thread, and again by both on all cores if pandas can use them.

python -m benchmarks.reading [TABLE ...] [--n N]
"""

import argparse
import contextlib
import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

import networkx
import numpy as np
import pandas
import pyarrow as pa
import pyarrow.csv

import hrgviz
from benchmarks.options import count, new_parser, parse_options
from benchmarks.tables import median_and_range, milliseconds, print_table
from benchmarks.timing import median_seconds, paired_rounds, ratios, timed
from hrgviz.utils.threads import thread_count

EXTENSIONS = (".txt", ".clq", ".csv", ".graphml", ".gexf")
PANDAS_HAS_THREADS = "max_threads" in dir(pandas.options.mode)
# Reads its first file to warm up, then prints the seconds and added peak bytes to read its second.
MEASURING_SCRIPT = """
import sys, threading, time, hrgviz, psutil
hrgviz.read(sys.argv[1])
memory = psutil.Process().memory_info
base = peak = memory().rss
reader, start = threading.Thread(target=hrgviz.read, args=sys.argv[2:]), time.perf_counter()
reader.start()
while reader.is_alive():
    peak = max(peak, memory().rss)
    reader.join(0.002)
print(time.perf_counter() - start, max(peak - base, 1))
"""


def _named_edges(graph: hrgviz.Graph) -> pandas.DataFrame:
    """Return the edges as a DataFrame of names such as "user_7"."""
    return "user_" + graph.to_pandas().astype(str)


def _write_node_link(graph: hrgviz.Graph, path: Path) -> None:
    """Write the graph as node-link JSON."""
    nodes, links = [{"id": v} for v in range(graph.n)], graph.to_pandas().to_dict("records")
    path.write_text(json.dumps({"nodes": nodes, "links": links}))


# The files of the table `growth`, each as (writer, share, power). The smaller graph has share · n
# vertices. The larger has 10^power times as many, which makes its file ten times as large.
OTHER_FORMATS = {
    "names.csv": (lambda g, path: _named_edges(g).to_csv(path, index=False), 0.1, 1),
    "names.parquet": (lambda g, path: _named_edges(g).to_parquet(path), 0.1, 1),
    "names.xlsx": (lambda g, path: _named_edges(g).to_excel(path, index=False), 0.002, 1),
    "matrix.csv": (
        lambda g, path: pandas.DataFrame(g.to_scipy().toarray()).to_csv(path),
        0.001,
        0.5,
    ),
    "lists.adjlist": (lambda g, path: networkx.write_adjlist(g.to_networkx(), path), 0.03, 1),
    "links.json": (_write_node_link, 0.01, 1),
}


def edge_lists(graph: hrgviz.Graph, folder: Path, rounds: int) -> Iterator[tuple[str, ...]]:
    """Write the graph as each kind of edge list, and yield rows with the times to read it.

    pandas only parses the file, while `read` also builds the graph and orders its weights.
    """
    random = np.random.default_rng(0)
    edges = random.permutation(graph.n)[graph.edges()]
    by_source, shuffled = edges[np.argsort(edges[:, 0])], random.permutation(edges)
    ids = pa.array(np.arange(graph.n))
    sparse_ids = pa.array(10**12 + random.choice(10**12, graph.n, replace=False))
    names = pa.array([f"user_{vertex:x}" for vertex in range(graph.n)])
    weights = {"weight": random.integers(1, 100, graph.m)}
    fractions = {"weight": random.random(graph.m).round(6)}
    for title, labels, pairs, separator, extra in (
        ("integers, sorted by source", ids, by_source, "\t", {}),
        ("integers, shuffled", ids, shuffled, " ", {}),
        ("integers and a weight, shuffled", ids, shuffled, ",", weights),
        ("integers and a real weight, shuffled", ids, shuffled, " ", fractions),
        ("13-digit ids, shuffled", sparse_ids, shuffled, "\t", {}),
        ("names in CSV, shuffled", names, shuffled, ",", {}),
        ("names under Source,Target,Weight", names, shuffled, ",", weights),
    ):
        path, has_header = folder / "edges.txt", "Source" in title
        table = pa.table({"u": labels.take(pairs[:, 0]), "v": labels.take(pairs[:, 1]), **extra})
        style = {"include_header": False, "delimiter": separator, "quoting_style": "none"}
        with path.open("wb") as file:
            file.write(b"Source,Target,Weight\n" if has_header else b"")
            pyarrow.csv.write_csv(table, file, pyarrow.csv.WriteOptions(**style))
        if hrgviz.read(path).m != graph.m:
            raise AssertionError(f"{title}: the edges were misread")
        read_csv = partial(pandas.read_csv, path, sep=separator, header=0 if has_header else None)
        for threads in sorted({1, thread_count() if PANDAS_HAS_THREADS else 1}):
            with _library_threads(threads):
                sides = timed(partial(hrgviz.read, path)), timed(read_csv)
                own, theirs = paired_rounds(*sides, rounds=rounds, threads=threads)
            times = map(milliseconds, (own, theirs))
            yield (
                title,
                _megabytes(path),
                str(threads),
                *times,
                median_and_range(ratios(own, theirs)),
            )


@contextlib.contextmanager
def _library_threads(threads: int) -> Iterator[None]:
    """Limit pandas, and Arrow, which both sides use, to this many threads inside the block."""
    with contextlib.ExitStack() as stack:
        stack.callback(pa.set_cpu_count, pa.cpu_count())
        pa.set_cpu_count(threads)
        if PANDAS_HAS_THREADS:
            stack.enter_context(pandas.option_context("mode.max_threads", threads))
        yield


def written_formats(graph: hrgviz.Graph, folder: Path) -> Iterator[tuple[str, ...]]:
    """Yield a row for each output format: the file's size, and the times to write and read it."""
    result = hrgviz.max_clique(graph)
    for extension in EXTENSIONS:
        path = folder / f"graph{extension}"
        writing = median_seconds(partial(hrgviz.write, graph, path, result=result), runs=1)
        reading = median_seconds(partial(hrgviz.read, path), runs=1)
        yield extension, _megabytes(path), f"{writing:.2f}", f"{reading:.2f}"
        path.unlink()


def growth(n: int, folder: Path, names: Sequence[str]) -> Iterator[tuple[str, ...]]:
    """Yield a row for each file: the time and memory to read it, and how both grow.

    Growth is the ratio to a file a tenth as large. Each file is read in a new process, which has
    first read a tiny file of the same format.
    """
    for name in names:
        write, share, power = OTHER_FORMATS[name]
        paths = [folder / f"{size}-{name}" for size in range(3)]
        small = n * share
        for path, size in zip(paths, (50, small, small * 10**power), strict=True):
            write(hrgviz.sample(round(size)), path)
        command = [sys.executable, "-c", MEASURING_SCRIPT, paths[0]]
        (small_seconds, small_peak), (seconds, peak) = (
            map(float, subprocess.check_output([*command, path]).split()) for path in paths[1:]
        )
        factors = (f"{seconds / small_seconds:.1f}", f"{peak / small_peak:.1f}")
        yield name, _megabytes(paths[2]), f"{seconds:.2f}", f"{peak / 1e6:.0f}", *factors


def _megabytes(path: Path) -> str:
    return f"{path.stat().st_size / 1e6:.0f}"


def print_lists(options: argparse.Namespace, folder: Path) -> None:
    """Print the times of `read` and `pandas.read_csv` on edge lists of a sample."""
    graph = hrgviz.sample(options.n)
    print(f"{graph.n:,} vertices, {graph.m:,} edges, pandas {pandas.__version__}\n")
    header = ("edge list", "MB", "threads of each", "`read`, ms", "pandas, ms", "`read` ÷ pandas")
    print_table(header, edge_lists(graph, folder, options.rounds))


def print_formats(options: argparse.Namespace, folder: Path) -> None:
    """Print the times to write and read each output format, for a sample of n / 10 vertices."""
    graph = hrgviz.sample(options.n // 10)
    print(f"{graph.n:,} vertices, {graph.m:,} edges\n")
    print_table(("format", "MB", "write, s", "read, s"), written_formats(graph, folder))


def print_growth(options: argparse.Namespace, folder: Path) -> None:
    """Print how the time and memory of reading grow with the size of the file."""
    header = ("file", "MB", "read, s", "memory, MB", "time over a tenth's", "memory over a tenth's")
    print_table(header, growth(options.n, folder, options.files))


TABLES = {"lists": print_lists, "formats": print_formats, "growth": print_growth}


def main() -> None:
    """Parse the command line, and print the chosen tables."""
    parser = new_parser(__doc__, tables=TABLES, rounds=5)
    add = parser.add_argument
    add("--n", type=count, default=10**6, help="vertices, of average degree 10")
    add("--files", nargs="+", choices=OTHER_FORMATS, default=[*OTHER_FORMATS], help="for growth")
    options = parse_options(parser, rounds=2, n=2000, files=["names.csv"])
    with tempfile.TemporaryDirectory() as folder:
        for table in options.tables:
            TABLES[table](options, Path(folder))


if __name__ == "__main__":
    main()
