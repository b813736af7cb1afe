"""What the tests of reading and writing share."""

import numpy as np


def named_edges(graph):
    """The edges as a set of unordered pairs of labels."""
    return {frozenset(pair) for pair in graph.labels[graph.edges()].tolist()}


def pairs(*edges):
    return {frozenset(edge) for edge in edges}


def assert_same_graph(found, expected):
    assert found.labels.tolist() == expected.labels.tolist()
    assert found.labels.dtype.kind == expected.labels.dtype.kind
    assert np.array_equal(found.edges(), expected.edges())
    assert found.R == expected.R
    assert np.array_equal(found.r, expected.r)
    assert np.array_equal(found.phi, expected.phi)
