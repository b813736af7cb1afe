"""Build a `Graph` from what a reader has found, and check the counts that its file declares."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hrgviz.errors import require_number
from hrgviz.graph import Graph, checked_coordinates, from_edges
from hrgviz.io.notes import WEIGHTS_NOTE
from hrgviz.io.parse_error import ParseError, at_offset
from hrgviz.io.read_limits import require_capacity, require_counts
from hrgviz.io.tables.vertex_names import Labels
from hrgviz.utils.arrays import Int32s
from hrgviz.utils.limits import MAX_RADIUS
from hrgviz.utils.text import count_of


def build_graph(labels: Labels, pairs: Int32s) -> Graph:
    """The graph on these labels whose edges are pairs of indices."""
    require_counts(n=len(labels))
    graph = from_edges(pairs.reshape(-1, 2), n=len(labels))
    require_counts(m=graph.m)
    return replace(graph, _labels=labels)


def from_matrix_entries(n: int, pairs: NDArray[Any], values: NDArray[Any]) -> Graph:
    """The graph of a matrix's entries that are not 0. Mirrored entries are no repeats."""
    is_loop = pairs[:, 0] == pairs[:, 1]
    graph, loops = from_edges(pairs[~is_loop], n=n), int(is_loop.sum())
    above = int((pairs[:, 0] < pairs[:, 1]).sum())
    is_one_sided = above in (0, len(pairs) - loops)
    notes = {
        f"Dropped {count_of(loops, 'self-loop')} on the diagonal.": loops,
        "The matrix is not symmetric; an entry on either side of the diagonal is an edge.": (
            not is_one_sided and 2 * graph.m != len(pairs) - loops
        ),
        WEIGHTS_NOTE: (values[~is_loop] != 1).any(),
    }
    return replace(graph, notes=tuple(note for note, applies in notes.items() if applies))


def concatenate_edges(parts: Iterable[Int32s]) -> Int32s:
    """Join blocks of edges, and stop as soon as they are too many."""
    kept, count = [np.empty((0, 2), np.int32)], 0
    for part in parts:
        kept.append(part)
        count += len(part)
        require_capacity(listed_edges=count)
    return np.concatenate(kept)


def require_declared(n: int, m: int, offset: int) -> None:
    """Refuse the counts of a header before anything is allocated for them."""
    with at_offset(offset):
        require_capacity(n, m)


def require_as_declared(declared: int, found: int, noun: str, offset: int) -> None:
    """Refuse a file that does not hold as many things as its header at `offset` says."""
    if declared != found:
        plural = {"vertex": "vertices", "entry": "entries"}.get(noun)
        hint = "; it may be cut short" if found < declared else ""
        raise ParseError(
            f"{count_of(declared, noun, plural)} declared, but the file has {found:,}{hint}", offset
        )


def with_coordinates(graph: Graph, r: ArrayLike, phi: ArrayLike, R: object = None) -> Graph:
    """The graph with these coordinates. R defaults to the largest radius."""
    radii, angles = checked_coordinates(r, phi)
    radius = require_number("R", radii.max(initial=0.0) if R is None else R, 0, MAX_RADIUS)
    return replace(graph, r=radii, phi=angles, R=radius)
