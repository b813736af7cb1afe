"""Build a `Graph` from what a reader has found, and check the counts that its file declares."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from hrgviz.conversion.building import Labels
from hrgviz.conversion.edge_weights import NO_WEIGHTS, ListedWeights, with_weights
from hrgviz.conversion.edges import from_edges
from hrgviz.graph import Graph
from hrgviz.io.parse_error import ParseError, at_offset
from hrgviz.io.read_limits import require_capacity, require_counts
from hrgviz.utils.arrays import Int32s
from hrgviz.utils.text import count_of


def build_graph(labels: Labels, pairs: Int32s, weights: ListedWeights = NO_WEIGHTS) -> Graph:
    """Return the graph with these labels, whose edges are pairs of indices into `labels`.

    `weights` has a weight for each pair. Raise an InputError if the graph has more vertices or
    edges than the limits allow.
    """
    require_counts(n=len(labels))
    graph = from_edges(pairs.reshape(-1, 2), n=len(labels))
    require_counts(m=graph.m)
    return with_weights(replace(graph, _labels=labels), pairs.reshape(-1, 2), weights)


def concatenate_edges(parts: Iterable[Int32s]) -> Int32s:
    """Join arrays of edges into one, and raise an InputError as soon as they exceed the limits."""
    kept, count = [np.empty((0, 2), np.int32)], 0
    for part in parts:
        kept.append(part)
        count += len(part)
        require_capacity(listed_edges=count)
    return np.concatenate(kept)


def require_declared(n: int, m: int, offset: int) -> None:
    """Raise a ParseError at `offset` if a file declares more vertices or edges than can be read.

    A reader calls this before it allocates anything for the declared counts.
    """
    with at_offset(offset):
        require_capacity(n, m)


def require_as_declared(declared: int, found: int, noun: str, offset: int) -> None:
    """Raise a ParseError at `offset` if the count that a file declares is not the one found.

    `noun` says what was counted, in the singular, such as "edge".
    """
    if declared != found:
        plural = {"vertex": "vertices", "entry": "entries"}.get(noun)
        hint = "; it may be cut short" if found < declared else ""
        raise ParseError(
            f"{count_of(declared, noun, plural)} declared, but the file has {found:,}{hint}", offset
        )
