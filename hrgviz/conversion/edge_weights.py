"""Give a graph the weights that its source lists, and combine those of repeated edges.

Weights that repeat an edge in one direction are added up. An edge that is listed in both directions
gets the total that is farther from 0, so a source that lists every edge twice keeps its weights.
Measures that cannot be added up, such as distances and correlations, are averaged instead.
"""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hrgviz.graph import Graph
from hrgviz.utils.arrays import Floats, Int64s
from hrgviz.utils.limits import require_memory
from hrgviz.utils.progress import checkpoint
from hrgviz.utils.text import count_of, excerpt

_NEGATIVE = " Some are negative; a threshold can compare their absolute values."


class ListedWeights(NamedTuple):
    """`ListedWeights` holds a weight for each pair of vertices that a source lists.

    Attributes
    ----------
    values
        The weights in the order of the pairs, with NaN for a missing one, or None if none are read.
    origin
        Where they are from, as a note says it, such as "the column 'score'".
    remark
        A further note, such as why there are no values.
    one_means_edge
        Whether 1 is merely the source's way to mark an edge. If all are 1, there are no weights.
    is_mirrored
        Whether the source is expected to list each edge in both directions, as a matrix does.
    is_averaged
        Whether repeats are averaged, since the title says that a sum would mean nothing.
    """

    values: Floats | None = None
    origin: str = ""
    remark: str = ""
    one_means_edge: bool = False
    is_mirrored: bool = False
    is_averaged: bool = False

    def of_rows(self, rows: NDArray[Any] | slice) -> "ListedWeights":
        """Return the weights of only these pairs, which are given as an index of NumPy."""
        return self if self.values is None else self._replace(values=self.values[rows])


NO_WEIGHTS = ListedWeights()
COMPLEX_WEIGHTS = ListedWeights(remark="Took no edge weights from the matrix, which is complex.")


def not_numeric(origin: str, example: object) -> ListedWeights:
    """Return no weights, with a note that `origin` holds something other than numbers."""
    return ListedWeights(
        remark=f"Took no edge weights from {origin}: {excerpt(example)} is not a number."
    )


def matrix_weights(values: NDArray[Any]) -> ListedWeights:
    """Return the entries of a matrix as weights, unless they are complex numbers."""
    if values.dtype.kind == "c":
        return COMPLEX_WEIGHTS
    if (values == 1).all():
        return NO_WEIGHTS
    origin = "the entries of the matrix"
    return ListedWeights(values.astype(np.float64), origin, one_means_edge=True, is_mirrored=True)


def with_weights(graph: Graph, pairs: NDArray[Any], weights: ListedWeights) -> Graph:
    """Return the graph with these weights on its edges, and with the notes on them.

    `pairs` are the (k, 2) vertex indices that the graph was made of, with any self-loops and
    repeats. An infinite weight counts as missing.
    """
    remarks = [weights.remark] if weights.remark else []
    if weights.values is None:
        return replace(graph, notes=(*graph.notes, *remarks)) if remarks else graph
    values = np.where(np.isinf(weights.values), np.nan, weights.values)
    if (is_loop := pairs[:, 0] == pairs[:, 1]).any():
        pairs, values = pairs[~is_loop], values[~is_loop]
    is_missing = np.isnan(values)
    if weights.one_means_edge and (is_missing | (values == 1)).all():
        return graph
    checkpoint("Combining the weights")
    require_memory("the weights of the edges", 64 * len(values))
    keys = _edge_keys(pairs)
    if len(keys) == graph.m:  # no edge is repeated
        combined, on_repeats = values[np.argsort(keys)], ""
    elif weights.is_averaged:
        combined, on_repeats = _averaged(keys, values)
    else:
        combined, on_repeats = _combined(keys, pairs[:, 0] > pairs[:, 1], values, weights)
    notes = [
        f"Took the edge weights from {weights.origin}.{_NEGATIVE if (combined < 0).any() else ''}",
        *remarks,
        on_repeats,
        _note_on_missing(int(is_missing.sum())),
    ]
    return replace(graph, weights=combined, notes=(*graph.notes, *filter(None, notes)))


def renumbered_weights(graph: Graph, places: NDArray[Any]) -> Floats | None:
    """Return the graph's weights in the order of its edges once each vertex v is `places[v]`."""
    if graph.weights is None:
        return None
    return graph.weights[np.argsort(_edge_keys(places[graph.edges()]))]


def _edge_keys(pairs: NDArray[Any]) -> Int64s:
    """Return a number for each pair that ignores its direction, and sorts as `Graph.edges` does."""
    first, second = pairs.T
    return np.asarray(np.minimum(first, second).astype(np.int64) << 32 | np.maximum(first, second))


def _combined(
    keys: Int64s, is_reversed: NDArray[np.bool_], values: Floats, weights: ListedWeights
) -> tuple[Floats, str]:
    """Return one weight for each distinct key, and the note that says how repeats were combined.

    A missing weight takes no part, so an edge lacks a weight only if all of its pairs do.
    """
    distinct, edges = np.unique(keys, return_inverse=True)
    is_given = ~np.isnan(values)
    arcs, size = (2 * edges + is_reversed)[is_given], 2 * len(distinct)
    # Each of these has a row for each edge, and a column for each direction.
    counts = np.bincount(arcs, minlength=size).reshape(-1, 2)
    sums = np.bincount(arcs, values[is_given], size).reshape(-1, 2)
    forward, backward = np.where((counts > 0) & np.isfinite(sums), sums, np.nan).T

    sentences = []
    if added := int((np.maximum(*counts.T) > 1).sum()):
        sentences.append(
            f"Added up the weights of {count_of(added, 'edge')} listed more than once in the same "
            "direction."
        )
    is_mutual = np.minimum(*counts.T) > 0
    # A computed matrix, such as one of correlations, is symmetric only up to rounding.
    with np.errstate(over="ignore"):
        is_alike = np.isclose(forward, backward, rtol=1e-12, atol=0)
    if differing := int((is_mutual & ~is_alike).sum()):
        sentences.append(
            f"Took the larger weight for {count_of(differing, 'edge')} whose two directions differ"
            + (", by absolute value." if (values < 0).any() else ".")
        )
    elif is_mutual.any() and not weights.is_mirrored:
        sentences.append("An edge that is listed in both directions with one weight keeps it.")
    is_backward = np.isnan(forward) | (np.abs(backward) > np.abs(forward))
    is_tied = np.abs(backward) == np.abs(forward)
    larger = np.where(is_tied, np.fmax(forward, backward), np.where(is_backward, backward, forward))
    return larger, " ".join(sentences)


def _averaged(keys: Int64s, values: Floats) -> tuple[Floats, str]:
    """Return the mean of each distinct key's weights, in either direction, and a note on that."""
    distinct, edges = np.unique(keys, return_inverse=True)
    edges, values = edges[~np.isnan(values)], values[~np.isnan(values)]
    counts, one_of = np.bincount(edges, minlength=len(distinct)), np.full(len(distinct), np.nan)
    one_of[edges] = values
    # Averaging the differences from one of them leaves equal weights exactly as they are.
    differences = np.bincount(edges, values - one_of[edges], len(distinct))
    repeated = count_of(int((counts > 1).sum()), "edge")
    note = f"Took the mean weight for {repeated} listed more than once, in either direction."
    return one_of + differences / np.maximum(counts, 1), note if (counts > 1).any() else ""


def _note_on_missing(count: int) -> str:
    """Return the note that counts the missing weights, or "" if there are none."""
    if not count:
        return ""
    return (
        f"{count_of(count, 'weight is', 'weights are')} missing or infinite. A threshold leaves "
        "out an edge without a weight."
    )
