"""Make a graph of pairs of names."""

import numbers
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from hrgviz.conversion.building import Labels, in_vertex_order
from hrgviz.conversion.edge_weights import (
    NO_WEIGHTS,
    ListedWeights,
    with_weights,
)
from hrgviz.conversion.edges import from_edges
from hrgviz.errors import InputError, brief_repr
from hrgviz.graph import Graph
from hrgviz.utils.arrays import Int32s
from hrgviz.utils.text import count_of


def from_iterable(thing: Any) -> Graph:
    """Make a graph of an array or any other iterable, which must hold pairs of names."""
    rows = np.asarray(thing) if hasattr(thing, "__array__") and np.ndim(thing) > 1 else list(thing)
    if _is_square_of_numbers(rows):
        raise InputError(
            f"an array of shape {(len(rows),) * 2} could be edges or an adjacency matrix; call "
            "from_edges(edges) for vertex indices, as_graph(map(tuple, edges)) for names, or "
            "from_adjacency(matrix)"
        )
    if isinstance(rows, np.ndarray):
        if rows.shape[1:] != (2,):
            hint = "; transpose it" if rows.ndim == len(rows) == 2 else ""
            raise InputError(f"an array of edges must have shape (m, 2), not {rows.shape}{hint}")
        rows = plain_names(rows)
        return from_name_pairs(rows if rows.dtype.kind == "i" else rows.tolist())
    for number, row in enumerate(rows):
        if isinstance(row, str | bytes | Mapping) or not hasattr(row, "__len__") or len(row) != 2:
            shown = brief_repr(row)
            raise InputError(
                f"a graph's edges must be pairs of names, but item {number} is {shown}"
            )
    return from_name_pairs(rows)


def from_name_pairs(pairs: Any, weights: ListedWeights = NO_WEIGHTS) -> Graph:
    """Make a graph of an (m, 2) array of integers, or of an iterable of pairs of any names."""
    labels, ends = number_pairs(pairs)
    return with_weights(replace(from_edges(ends, n=len(labels)), _labels=labels), ends, weights)


def number_pairs(pairs: Any) -> tuple[Labels, Int32s]:
    """Return the labels of the vertices, and the pairs as an (m, 2) array of indices into those."""
    if isinstance(pairs, np.ndarray):
        labels, ends = np.unique(pairs.ravel(), return_inverse=True)
        return labels, ends.astype(np.int32).reshape(-1, 2)
    index: dict[Any, int] = {}
    try:
        places = [index.setdefault(name, len(index)) for pair in pairs for name in pair]
    except TypeError as error:
        raise InputError(f"a vertex's name must be hashable: {error}") from None
    if gaps := sum(name is None or name != name for name in index):  # NaN differs from itself
        raise InputError(f"an edge needs two vertices, but {count_of(gaps, 'name')} is missing")
    labels, order = in_vertex_order(list(index))
    return labels, np.argsort(order).astype(np.int32)[np.array(places, np.intp)].reshape(-1, 2)


def plain_names(names: Any) -> Any:
    """Return an array of names as int64 if they are signed integers or whole floats, else as it is.

    pandas stores integers as floats in a column that has, or once had, a missing value.
    """
    is_whole = names.dtype.kind == "f" and (np.abs(names) < 2**53).all() and (names % 1 == 0).all()
    return names.astype(np.int64) if is_whole or names.dtype.kind == "i" else names


def _is_square_of_numbers(rows: Any) -> bool:
    """Return whether the rows form a square of numbers, which could be an adjacency matrix."""
    if isinstance(rows, np.ndarray):
        return rows.shape == (len(rows),) * 2 and rows.dtype.kind in "biuf"
    # A list of two tuples is how people write two edges, and not how they write a matrix.
    kinds = (list, np.ndarray) if len(rows) == 2 else (list, np.ndarray, tuple)
    is_square = bool(rows) and all(isinstance(row, kinds) and len(row) == len(rows) for row in rows)
    return is_square and all(isinstance(cell, numbers.Real) for row in rows for cell in row)
