"""Graphs from networkx."""

from __future__ import annotations

import itertools
import numbers
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from hrgviz.errors import InputError
from hrgviz.graph import Graph
from hrgviz.io.formats.node_records import missing_coordinates_note
from hrgviz.io.graph_building import build_graph, with_coordinates
from hrgviz.io.tables.vertex_names import label_array

if TYPE_CHECKING:
    import networkx


def from_networkx(G: networkx.Graph) -> Graph:
    """Make a graph from any networkx graph, with its nodes as labels.

    Integer nodes are numbered in ascending order, and any others in networkx's order. Direction,
    self-loops and parallel edges are dropped, and counted in `Graph.notes`. If every node has the
    attributes `r` and `phi` (or `theta`), they become the coordinates, with `G.graph["R"]` as R.

    >>> import hrgviz, networkx
    >>> graph = hrgviz.from_networkx(networkx.les_miserables_graph())
    >>> graph, graph.labels[0]
    (Graph(n=77, m=254), 'Napoleon')
    """
    import networkx

    if not isinstance(G, networkx.Graph):
        raise InputError(f"G must be a networkx graph, not {type(G).__name__}")
    nodes = list(G)
    if all(isinstance(node, numbers.Integral) and not isinstance(node, bool) for node in nodes):
        nodes = sorted(map(int, nodes))
    index = {node: vertex for vertex, node in enumerate(nodes)}
    ends = map(index.__getitem__, itertools.chain.from_iterable(G.edges()))
    graph = build_graph(label_array(nodes), np.fromiter(ends, np.int32))

    radii = networkx.get_node_attributes(G, "r")
    angles = networkx.get_node_attributes(G, "phi") or networkx.get_node_attributes(G, "theta")
    if not (radii and angles):
        return graph
    if missing := len(nodes) - len(radii.keys() & angles.keys()):
        return replace(graph, notes=(*graph.notes, missing_coordinates_note(missing)))
    r, phi = ([values[node] for node in nodes] for values in (radii, angles))
    return with_coordinates(graph, r, phi, G.graph.get("R"))
