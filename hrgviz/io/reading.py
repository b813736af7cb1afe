"""Read SNAP edge lists and DIMACS files."""

import os
from dataclasses import replace
from pathlib import Path

import numpy as np

from hrgviz.graph import Graph, from_edges


def read(path: str | os.PathLike[str], *, coordinates: None = None, format: None = None) -> Graph:
    """Read a SNAP edge list or a DIMACS file."""
    path = Path(path)
    if ".clq" not in path.suffixes:
        ids = np.loadtxt(path, np.int64, usecols=(0, 1), ndmin=2)
        labels, pairs = np.unique(ids, return_inverse=True)
        return replace(from_edges(pairs.reshape(-1, 2)), _labels=labels)
    data, bits = path.read_bytes(), b""
    if path.suffix == ".b":
        length, _, data = data.partition(b"\n")
        data, bits = data[: int(length)], data[int(length) :]
    rows = [line.split() for line in data.splitlines()]
    n = next(int(row[2]) for row in rows if row[:1] == [b"p"])
    edges = [(int(row[1]) - 1, int(row[2]) - 1) for row in rows if row[:1] == [b"e"]]
    for v in range(n if bits else 0):
        row, bits = np.frombuffer(bits[: v // 8 + 1], np.uint8), bits[v // 8 + 1 :]
        edges += [(v, int(u)) for u in np.flatnonzero(np.unpackbits(row))]
    return replace(from_edges(edges, n=n), _labels=np.arange(1, n + 1))
