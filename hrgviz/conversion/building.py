"""Put a `Graph` together from labels, edges, coordinates and notes."""

import numbers
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hrgviz.conversion.edges import checked_coordinates
from hrgviz.conversion.notes import INFERRED_NOTE
from hrgviz.errors import require_number
from hrgviz.graph import INNER_NOTE, Graph
from hrgviz.utils.limits import MAX_RADIUS

Labels = NDArray[Any]


def label_array(labels: Sequence[Any]) -> Labels:
    """Return the labels as int64 if that holds them all, and otherwise as Python objects."""
    if all(type(label) is int and -(2**63) <= label < 2**63 for label in labels):
        return np.array(labels, np.int64)
    return np.fromiter(labels, object, len(labels))


def in_vertex_order(names: Sequence[Any]) -> tuple[Labels, list[int]]:
    """Return the names in the order of the vertices, and the index that each had in `names`.

    If all names are integers, they are sorted. Otherwise they keep their order.
    """
    if not all(isinstance(name, numbers.Integral) and not isinstance(name, bool) for name in names):
        return label_array(names), list(range(len(names)))
    order = sorted(range(len(names)), key=names.__getitem__)
    return label_array([int(names[place]) for place in order]), order


def with_coordinates(graph: Graph, r: ArrayLike, phi: ArrayLike, R: object = None) -> Graph:
    """Check the coordinates, and return the graph with them. R defaults to the largest radius."""
    radii, angles = checked_coordinates(r, phi)
    radius = require_number("R", radii.max(initial=0.0) if R is None else R, 0, MAX_RADIUS)
    return marked_inferred(replace(graph, r=radii, phi=angles, R=radius), False)


def marked_inner(graph: Graph, is_inner: bool) -> Graph:
    """Return the graph with the note of an inner subgraph if it is one, and else unchanged."""
    return replace(graph, notes=(*graph.notes, INNER_NOTE)) if is_inner else graph


def marked_inferred(graph: Graph, is_inferred: bool) -> Graph:
    """Return the graph with `is_inferred` set, and the note on inferred coordinates to match.

    A graph without coordinates is never marked as inferred.
    """
    notes = tuple(note for note in graph.notes if note != INFERRED_NOTE)
    if is_inferred and graph.r is not None:
        return replace(graph, is_inferred=True, notes=(*notes, INFERRED_NOTE))
    return replace(graph, is_inferred=False, notes=notes)


def with_notes_first(graph: Graph, notes: Sequence[str]) -> Graph:
    """Return the graph with these notes before its own, each note once."""
    return replace(graph, notes=tuple(dict.fromkeys((*notes, *graph.notes))))
