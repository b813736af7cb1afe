"""Read a five-million-edge list against pandas.read_csv, and time each format on a tenth.

Usage: python -m benchmarks.reading [--n N] [--lists-only]
"""

import argparse
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas
import pyarrow as pa
import pyarrow.csv

import hrgviz
from benchmarks.timing import median_seconds, print_machine, print_table

EXTENSIONS = (".txt", ".clq", ".csv", ".graphml", ".gexf")


def edge_lists(graph: hrgviz.Graph, folder: Path) -> Iterator[tuple[str, ...]]:
    """pandas only parses. We also number the vertices and build sorted, distinct rows."""
    random = np.random.default_rng(0)
    edges = random.permutation(graph.n)[graph.edges()]
    by_source, shuffled = edges[np.argsort(edges[:, 0])], random.permutation(edges)
    ids = pa.array(np.arange(graph.n))
    sparse_ids = pa.array(10**12 + random.choice(10**12, graph.n, replace=False))
    names = pa.array([f"user_{vertex:x}" for vertex in range(graph.n)])
    weights = {"weight": random.integers(1, 100, graph.m)}
    for title, labels, pairs, separator, extra in (
        ("integers, sorted by source", ids, by_source, "\t", {}),
        ("integers, shuffled", ids, shuffled, " ", {}),
        ("integers and a weight, shuffled", ids, shuffled, ",", weights),
        ("13-digit ids, shuffled", sparse_ids, shuffled, "\t", {}),
        ("names in CSV, shuffled", names, shuffled, ",", {}),
    ):
        path = folder / "edges.txt"
        table = pa.table({"u": labels.take(pairs[:, 0]), "v": labels.take(pairs[:, 1]), **extra})
        style = {"include_header": False, "delimiter": separator, "quoting_style": "none"}
        pyarrow.csv.write_csv(table, path, pyarrow.csv.WriteOptions(**style))
        if hrgviz.read(path).m != graph.m:
            raise AssertionError(f"{title}: the edges were misread")
        ours = median_seconds(partial(hrgviz.read, path))
        theirs = median_seconds(partial(pandas.read_csv, path, sep=separator, header=None))
        yield title, _size(path), f"{ours:.2f}", f"{theirs:.2f}", f"{ours / theirs:.2f}"


def written_formats(graph: hrgviz.Graph, folder: Path) -> Iterator[tuple[str, ...]]:
    result = hrgviz.max_clique(graph)
    for extension in EXTENSIONS:
        path = folder / f"graph{extension}"
        writing = median_seconds(partial(hrgviz.write, graph, path, result=result), runs=1)
        reading = median_seconds(partial(hrgviz.read, path), runs=1)
        yield extension, _size(path), f"{writing:.2f}", f"{reading:.2f}"
        path.unlink()


def _size(path: Path) -> str:
    return f"{path.stat().st_size / 1e6:.0f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--n", type=int, default=10**6, help="vertices, of average degree 10")
    parser.add_argument("--lists-only", action="store_true", help="skip the written formats")
    options = parser.parse_args()
    print_machine()
    graph = hrgviz.sample(options.n)
    print(f"{graph.n:,} vertices, {graph.m:,} edges\n")
    with tempfile.TemporaryDirectory() as folder:
        header = ("edge list", "MB", "read, s", "pandas, s", "ratio")
        print_table(header, edge_lists(graph, Path(folder)))
        if not options.lists_only:
            smaller = hrgviz.sample(options.n // 10)
            print(f"{smaller.n:,} vertices, {smaller.m:,} edges\n")
            titles = ("format", "MB", "write, s", "read, s")
            print_table(titles, written_formats(smaller, Path(folder)))


if __name__ == "__main__":
    main()
