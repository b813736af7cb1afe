"""Graphs from networkx."""

from dataclasses import replace
from typing import Any

import numpy as np

from hrgviz.graph import Graph, from_edges


def from_networkx(G: Any) -> Graph:
    """Make a graph from a networkx graph, keeping its nodes as labels."""
    nodes = list(G)
    if all(type(node) is int for node in nodes):
        labels = np.array(nodes := sorted(nodes), np.int64)
    else:
        labels = np.fromiter(nodes, object, len(nodes))
    index = {node: i for i, node in enumerate(nodes)}
    graph = from_edges([(index[u], index[v]) for u, v in G.edges()], n=len(nodes))
    return replace(graph, _labels=labels)
